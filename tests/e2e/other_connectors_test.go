package e2e

import (
	"cmp"
	"encoding/base64"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/conformance"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

// verdictsOf runs the suite against a target that does not conform.
func verdictsOf(t *testing.T, args ...string) map[string]string {
	t.Helper()
	file := filepath.Join(t.TempDir(), "junit.xml")
	output, err := exec.CommandContext(t.Context(), binary, append([]string{"conformance", "--junit", file}, args...)...).CombinedOutput()
	testenv.Refused(t, err, "exit status 1")
	if folder := os.Getenv("REPORTS"); folder != "" {
		testenv.Write(t, folder, filepath.Base(t.Name())+".txt", output)
	}
	return readVerdicts(t, file)
}

// explained reads a list of "verdict: id id …" under comments that give the reason.
func explained(t *testing.T, file string) map[string]string {
	verdicts := map[string]string{}
	for block := range strings.SplitSeq(string(testenv.Read(t, file)), "\n\n") {
		if !strings.HasPrefix(block, "# ") {
			t.Errorf("there is no reason for %s", block)
		}
		for _, line := range regexp.MustCompile(`(?m)^([a-z ]+): (.*)$`).FindAllStringSubmatch(block, -1) {
			for id := range strings.FieldsSeq(line[2]) {
				verdicts[id] = line[1]
			}
		}
	}
	return verdicts
}

func TestTheSuitesVerdictsOnSimpleSAMLphpAreAllExplained(t *testing.T) {
	php, pages := testenv.Program(t, "php", "php-cli"), testenv.Installed(t, "/usr/share/simplesamlphp/www", "simplesamlphp")
	folder, address := t.TempDir(), testenv.FreeAddress(t)
	testenv.OK(t, os.CopyFS(folder, os.DirFS("testdata/simplesamlphp")))
	testenv.WriteKey(t, folder, "idp", testenv.Key(keys.RSA2048, "idp"))
	testenv.WriteKey(t, folder, "sp", testenv.Key(keys.RSA3072, "sp"))
	suite, base := []string{"--dir", filepath.Join(folder, "suite"), "--plain-rsa"}, "http://"+address
	testenv.Run(t, binary, append([]string{"conformance", "--prepare"}, suite...)...)
	launch(t, []string{"SIMPLESAMLPHP_CONFIG_DIR=" + folder, "PROXY_URL=" + base},
		php, "-d", "error_reporting=E_ERROR", "-S", address, "-t", pages, filepath.Join(folder, "router.php"))
	awaitPage(t, mock.NewBrowser(), base+"/saml2/idp/metadata.php")

	got := verdictsOf(t, append(suite, "--features", "name-set,own-rules", "--idp-metadata", base+"/saml2/idp/metadata.php", "--sp-metadata", base+"/module.php/saml/sp/metadata.php/eidas")...)
	want := explained(t, "testdata/simplesamlphp/verdicts.txt")
	for _, id := range slices.Sorted(maps.Keys(got)) {
		specification, _, _ := strings.Cut(id, "/")
		if expected := cmp.Or(want[id], want[specification+"/*"], "passed"); got[id] != expected {
			t.Errorf("%s: %s, and the list has %s", id, got[id], expected)
		}
	}
}

// crudeFake has a real connector's published documents, and none of its checks.
type crudeFake struct {
	published http.Handler
	accepts   bool
}

func handOver(w http.ResponseWriter, action, field, message string) {
	fmt.Fprintf(w, `<form method="post" action="%s"><input type="hidden" name="%s" value="%s"><button>Go</button></form>`,
		action, field, base64.StdEncoding.EncodeToString([]byte(message)))
}

func (f crudeFake) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	const spaces = `xmlns="urn:oasis:names:tc:SAML:2.0:protocol" xmlns:a="urn:oasis:names:tc:SAML:2.0:assertion" ID="_1" Version="2.0"`
	const status = `<Status><StatusCode Value="urn:oasis:names:tc:SAML:2.0:status:`
	answer, callback := status+`Responder"/></Status>`, "error=access_denied"
	if f.accepts {
		answer, callback = status+`Success"/></Status><a:Assertion/>`, "code=1"
	}
	path := r.URL.Path
	switch {
	case strings.Contains(path, "/metadata/") || strings.Contains(path, "/.well-known/") || strings.HasSuffix(path, "/jwks"):
		f.published.ServeHTTP(w, r)
	case strings.HasSuffix(path, "/SSO") && !f.accepts: // it asks the member state first, as a real refusal would
		handOver(w, "https://conformance.invalid/XA/sso", "SAMLRequest", "<AuthnRequest "+spaces+"/>")
	case strings.HasSuffix(path, "/SSO") || strings.HasSuffix(path, "/post"):
		handOver(w, "https://conformance.invalid/sp/plain/acs", "SAMLResponse", "<Response "+spaces+">"+answer+"</Response>")
	case strings.HasSuffix(path, "/authorize"):
		http.Redirect(w, r, "https://conformance.invalid/client/plain/callback?"+callback, http.StatusSeeOther)
	case f.accepts:
		w.Header().Set("Content-Type", "application/json")
		fmt.Fprint(w, `{"access_token": "a", "id_token": "e30.e30.", "request_uri": "urn:x"}`)
	default:
		http.Error(w, `{"error": "invalid_request"}`, http.StatusBadRequest)
	}
}

func TestNoRefusalPassesAgainstAFakeThatAcceptsOrRefusesEverything(t *testing.T) {
	site, folder := httptest.NewUnstartedServer(nil), t.TempDir()
	base, genuine := "http://"+site.Listener.Addr().String(), testenv.FreeAddress(t)
	testenv.Run(t, binary, "init", folder, "--base-url", base, "--oidc")
	launch(t, []string{"CONNECTOR_LISTEN=" + genuine, "CONNECTOR_ADMIN_LISTEN=127.0.0.1:0"}, binary, "serve", "--config", filepath.Join(folder, "connector.yaml"))
	awaitPage(t, mock.NewBrowser(), "http://"+genuine+"/metadata/sp")
	var accepts atomic.Bool
	published := httputil.NewSingleHostReverseProxy(&url.URL{Scheme: "http", Host: genuine})
	site.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { crudeFake{published, accepts.Load()}.ServeHTTP(w, r) })
	site.Start()
	defer site.Close()

	for _, accepting := range []bool{true, false} {
		accepts.Store(accepting)
		features := slices.DeleteFunc(slices.Clone(conformance.Declared), func(feature string) bool { return feature == "federation" })
		got := verdictsOf(t, "--dir", filepath.Join(folder, "suite"), "--issuer", base, "--anchor", testenv.FreeAddress(t),
			"--idp-metadata", base+"/metadata/idp.xml", "--sp-metadata", base+"/metadata/sp", "--features", strings.Join(features, ","))
		refusals := 0
		for _, scenario := range testenv.Must(conformance.Load()).Scenarios {
			for login := &scenario.Login; login != nil; login = login.Then {
				if outcome := login.Expect.Outcome; outcome == "" || outcome == conformance.Asserted {
					continue
				}
				refusals++
				if verdict := got[scenario.ID]; verdict != "inconclusive" && (verdict != "failed" || !accepting) {
					t.Errorf("%s: %s, against a fake that accepts everything: %t", scenario.ID, verdict, accepting)
				}
			}
		}
		if refusals < 150 {
			t.Errorf("only %d refusals were looked at", refusals)
		}
	}
}
