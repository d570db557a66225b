package e2e

import (
	"strings"
	"testing"

	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

// startNodeSP serves one of the Node.js libraries with the manual's settings.
func startNodeSP(t *testing.T, product, npmPackage string) integration {
	t.Helper()
	node, modules := testenv.Program(t, "node", "nodejs"), testenv.NodeModule(t, npmPackage)
	testenv.Program(t, "xmllint", "libxml2-utils")
	sp := startNode(t).integrate()
	sp.write("connector.xml", string(awaitPage(t, mock.NewBrowser(), sp.node.url+"/metadata/idp.xml?WantAuthnRequestsSigned=true")))
	_, port, _ := strings.Cut(sp.address, ":")
	launch(t, []string{"NODE_PATH=" + modules}, node, "testdata/node_sp.cjs", product, sp.example(product+"/saml.cjs"), port)
	sp.register("/metadata")
	return sp
}

func logInByEachBinding(t *testing.T, sp integration) {
	t.Helper()
	for _, binding := range []string{"/redirect", "/bare", "/post"} {
		testenv.Contains(t, binding+logIn(t, sp.url+binding).Body, `"urn:oid:1.2.752.201.3.4":"`+wantPrid+`"`)
	}
	testenv.Contains(t, logIn(t, sp.url+"/redirect", mock.Button{Name: "action", Value: "cancel"}).Body, "refused:")
}

func TestNodeSAML(t *testing.T) {
	sp := startNodeSP(t, "node-saml", "@node-saml/node-saml")
	logInByEachBinding(t, sp)
	testenv.Contains(t, logIn(t, sp.url+"/passive").Body, "nobody is logged in")
}

func TestSamlify(t *testing.T) {
	logInByEachBinding(t, startNodeSP(t, "samlify", "samlify"))
}
