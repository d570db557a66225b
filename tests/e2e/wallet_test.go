package e2e

import (
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

// Neither the issuer, the wallet nor the service shares any code with the connector.
func TestAWalletOfOthersPackagesLogsInToPysaml2(t *testing.T) {
	python := testenv.Python(t, "saml2", "python3-pysaml2")
	testenv.Program(t, "xmlsec1", "xmlsec1")
	node, modules := testenv.Program(t, "node", "nodejs"), testenv.NodeModule(t, "@openid4vc/openid4vp")
	folder, address := t.TempDir(), testenv.FreeAddress(t)
	testenv.OK(t, os.Symlink(modules, filepath.Join(folder, "node_modules")))
	launch(t, nil, node, testenv.Write(t, folder, "wallet.mjs", testenv.Read(t, "testdata/wallet.mjs")), strings.Split(address, ":")[1])
	ca := testenv.Write(t, folder, "ca.crt", awaitPage(t, mock.NewBrowser(), "http://"+address+"/ca"))
	certificate, key := testenv.WriteKey(t, folder, "access", testenv.Key(keys.P256, "access"))

	sp := startNode(t, "wallet:", "  access: {cert: "+certificate+", key: "+key+"}", "  providers: {xw-pid: {country: XW, trust: "+ca+", level: eidas-nf-high}}").integrate()
	launch(t, nil, python, "testdata/pysaml2_sp.py", strings.Split(sp.address, ":")[1], sp.folder)
	sp.register("/metadata")

	present := func(format, entry string) string {
		browser := mock.NewBrowser()
		page := logInFrom(t, testenv.Must(browser.Get(t.Context(), sp.url+"/redirect")), mock.Button{Name: "country", Value: "XW"})
		query := url.Values{"link": {page.Links["wallet-link"]}, "format": {format}, "entry": {entry}}
		return testenv.Must(testenv.Must(browser.Get(t.Context(), "http://"+address+"/wallet?"+query.Encode())).Click(t.Context())).Body
	}
	for _, format := range []string{mock.SDJWT, mock.Mdoc} {
		testenv.Contains(t, present(format, "4"), "=XW:9109f7c946a59a2002b6f14c33c640\n", "sn=Testperson\n", "=1980-05-17\n", "Thoroughfare=Example%20Street%2022;PostName=Testville")
		testenv.Contains(t, present(format, "3"), "no longer valid")
	}
}
