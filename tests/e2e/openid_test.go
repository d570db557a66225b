package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

const openIDSettings = "oidc: {clients: [{location: clients}], encryption: {cert: keys/idp-enc.crt, key: keys/idp-enc.key}}"

// registerClient gives the connector the manual's client file for a product.
func (i integration) registerClient(product string) {
	i.t.Helper()
	testenv.Write(i.t, i.node.folder, "clients/sp.json", testenv.Read(i.t, i.example(product+"/client.json")))
	testenv.Eventually(i.t, "the connector has the client", func() bool { return strings.Contains(i.log(), `"added":["`+i.url+`"]`) })
}

func TestModAuthOpenIDC(t *testing.T) {
	apache := testenv.Installed(t, "/usr/sbin/apache2", "apache2")
	module := testenv.Installed(t, apacheModules+"mod_auth_openidc.so", "libapache2-mod-auth-openidc")
	sp := startNode(t, openIDSettings).integrate()
	sp.startApache(apache, "auth_openidc_module "+module, sp.example("mod_auth_openidc/apache.conf"), `REMOTE_USER" --> <!--#echo var="OIDC_CLAIM_family_name`)
	sp.registerClient("mod_auth_openidc")
	awaitPage(t, mock.NewBrowser(), sp.url+"/private/callback?jwks=rsa")

	start := func() *mock.Page {
		return testenv.Must(mock.NewBrowser().With("Accept", "text/html").Get(t.Context(), sp.url+"/private"))
	}
	testenv.Contains(t, logInFrom(t, start()).Body, "prid="+wantPrid+" Testperson")
	testenv.Contains(t, logInFrom(t, start(), mock.Button{Name: "action", Value: "cancel"}).URL.String(), "/not-logged-in?error=access_denied")
}

func TestOpenIDClient(t *testing.T) {
	node, modules := testenv.Program(t, "node", "nodejs"), testenv.NodeModule(t, "openid-client")
	sp := startNode(t, openIDSettings).integrate()
	testenv.OK(t, os.Symlink(modules, filepath.Join(sp.folder, "node_modules")))
	_, port, _ := strings.Cut(sp.address, ":")
	launch(t, nil, node, sp.example("openid-client/service.mjs"), sp.node.url, sp.url, port)
	sp.registerClient("openid-client")
	awaitPage(t, mock.NewBrowser(), sp.url+"/jwks")

	testenv.Contains(t, logIn(t, sp.url).Body, "Logged in: Alfa Testperson, prid "+wantPrid)
	testenv.Contains(t, logIn(t, sp.url, mock.Button{Name: "action", Value: "cancel"}).Body, "Refused: access_denied")
}
