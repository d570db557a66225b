package browser

import (
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

// The manual's service on npm's openid-client, as a fourth site.
func TestOpenIDClientLogsInThroughChromium(t *testing.T) {
	axeCore(t)
	node, modules := testenv.Program(t, "node", "nodejs"), testenv.NodeModule(t, "openid-client")
	folder, service := t.TempDir(), "http://"+testenv.FreeAddress(t)
	example := func(name string) string {
		text := string(testenv.Read(t, "../../configs/sp/openid-client/"+name))
		return testenv.Write(t, folder, name, strings.ReplaceAll(text, "https://sp.example.se", service))
	}
	testenv.WriteKey(t, folder, "sp", testenv.Key(keys.RSA2048, "SP"))
	testenv.OK(t, os.Symlink(modules, filepath.Join(folder, "node_modules")))
	s := startSites(t, "CONNECTOR_OIDC_CLIENTS_0_LOCATION="+example("client.json"))
	process := exec.CommandContext(t.Context(), node, example("service.mjs"), s.connector, service, testenv.Must(url.Parse(service)).Port())
	testenv.OK(t, process.Start())
	t.Cleanup(func() { _ = process.Wait() })
	testenv.Eventually(t, "the service answers", func() bool { _, err := mock.NewBrowser().Get(t.Context(), service+"/jwks"); return err == nil })

	b := open(t, s, 360, true)
	shows := func(text string) {
		t.Helper()
		testenv.Eventually(t, "the page shows "+text, func() bool { return strings.Contains(b.text(), text) })
	}
	b.MustNavigate(service)
	b.await(countryPage).inspect("country").press("[value=FI]").await(statePage).press("[name=persona]")
	shows("Logged in: Alfa Testperson, prid FI:1234567890")

	b.MustNavigate(service)
	b.await(countryPage).press("[value=cancel]")
	shows("Refused: access_denied the user cancelled")

	b.MustNavigate(service)
	b.await(countryPage).press("[value=FI]").await(statePage).press("[value=none]").await("You could not be logged in").inspect("error").press("#return")
	shows("Refused: access_denied")
}
