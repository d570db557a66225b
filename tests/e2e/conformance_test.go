package e2e

import (
	"encoding/xml"
	"maps"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

func TestTheWholeSuitePassesAsTheTableSays(t *testing.T) {
	table := filepath.Join(t.TempDir(), "requirements.md")
	testenv.Contains(t, string(testenv.Run(t, binary, "conformance", "--table", table)), " 0 failed, 0 not applicable")
	if string(testenv.Read(t, table)) != string(testenv.Read(t, "../../docs/testers/requirements.md")) {
		t.Error("run: go run ./cmd/connector conformance --table docs/testers/requirements.md")
	}
}

// readVerdicts returns those in a JUnit file, by scenario.
func readVerdicts(t *testing.T, file string) map[string]string {
	var report struct {
		Cases []struct {
			Name    string  `xml:"name,attr"`
			Failure *string `xml:"failure"`
			Error   *string `xml:"error"`
			Skipped *string `xml:"skipped"`
		} `xml:"testsuite>testcase"`
	}
	testenv.OK(t, xml.Unmarshal(testenv.Read(t, file), &report))
	verdicts := map[string]string{}
	for _, c := range report.Cases {
		verdicts[c.Name] = "passed"
		for verdict, note := range map[string]*string{"failed": c.Failure, "inconclusive": c.Error, "not applicable": c.Skipped} {
			if note != nil {
				verdicts[c.Name] = verdict
			}
		}
	}
	return verdicts
}

func having(verdicts map[string]string, verdict string) string {
	return strings.Join(slices.DeleteFunc(slices.Sorted(maps.Keys(verdicts)), func(id string) bool { return verdicts[id] != verdict }), " ")
}

// A connector with the defaults, in a process of its own, and the manual's scenario made wrong.
func TestAnotherConnectorIsTestedByItsMetadata(t *testing.T) {
	folder, base := t.TempDir(), "http://"+testenv.FreeAddress(t)+"/idp"
	at := func(name string) string { return filepath.Join(folder, name) }
	_, example, _ := strings.Cut(string(testenv.Read(t, "../../docs/testers/scenarios.md")), "```yaml\n")
	example, _, _ = strings.Cut(example, "```")
	testenv.Write(t, folder, "mine/right.yaml", example)
	testenv.Write(t, folder, "mine/wrong.yml", strings.NewReplacer("short: mine", "short: wrong", "sn: Müller", "sn: <script>").Replace(example))
	suite := []string{"conformance", "--dir", at("suite"), "--scenarios", at("mine")}
	target := append(slices.Clone(suite), "--idp-metadata", base+"/metadata/idp.xml", "--sp-metadata", base+"/metadata/sp", "--junit", at("junit.xml"), "--html", at("report.html"))
	run := func(more ...string) string {
		output, err := exec.CommandContext(t.Context(), binary, append(target, more...)...).CombinedOutput()
		testenv.Refused(t, err, "exit status 1")
		return string(output)
	}
	testenv.Run(t, binary, append(suite, "--prepare")...)
	testenv.Run(t, binary, "init", at("node"), "--base-url", base)
	launch(t, []string{
		"CONNECTOR_ADMIN_LISTEN=127.0.0.1:0", "CONNECTOR_EIDAS_COUNTRIES_XG_SKIP_SCOPING=true",
		"CONNECTOR_ORGANIZATION_SUPPORT_EMAIL=a@example.se", "CONNECTOR_ORGANIZATION_TECHNICAL_EMAIL=b@example.se",
		"CONNECTOR_NATIONAL_METADATA_0_LOCATION=../suite/service-providers.xml", "CONNECTOR_NATIONAL_METADATA_0_TRUST=../suite/signer.crt",
		"CONNECTOR_EIDAS_METADATA_0_LOCATION=../suite/countries.xml", "CONNECTOR_EIDAS_METADATA_0_TRUST=../suite/signer.crt",
	}, binary, "serve", "--config", at("node/connector.yaml"))
	awaitPage(t, mock.NewBrowser(), base+"/metadata/idp.xml")
	testenv.Contains(t, run("--dir", at("strangers")), "A plain login does not work", "inconclusive")
	testenv.Contains(t, string(testenv.Read(t, at("report.html"))), "A plain login does not work", "&lt;saml2p:AuthnRequest")
	testenv.Contains(t, run("--run", "wallet/"), "no scenario applied")
	testenv.Contains(t, run("--idp-metadata", base+"/missing"), "metadata can't be used")
	edit := strings.NewReplacer("short: mine", "short: typo", "person: {CurrentFamilyName: Müller}", "request: {//Isuer: x}")
	testenv.Contains(t, run("--scenarios", testenv.Write(t, folder, "typo.yaml", edit.Replace(example)), "--run", "typo/"),
		"typo.yaml, line 9: there is no //Isuer to edit", "a file of scenarios has a mistake")

	testenv.Contains(t, run(), "FAILED wrong/umlaut (MUST Our own rules, § 1)", `expected: ["<script>"]`, `actual:   ["Müller"]`)

	verdicts := readVerdicts(t, at("junit.xml"))
	testenv.Contains(t, having(verdicts, "not applicable"), "attributes/number-with-binding ", "optional/hub-login ")
	// It has no TLS, and takes what older nodes send.
	const failing = "eidas/https-entity-id eidas/pkcs1-response eidas/tls-1.3 eidas/tls-forward-secrecy eidas/tls-versions profile/tls wrong/umlaut"
	if failed := having(verdicts, "failed") + having(verdicts, "inconclusive"); failed != failing {
		t.Errorf("these failed: %s", failed)
	}
	page := string(testenv.Read(t, at("report.html")))
	testenv.Contains(t, page, "mine/umlaut", "&lt;saml2p:AuthnRequest", "&lt;saml2:Assertion")
	if outside := regexp.MustCompile(`<(script|link|img|iframe)`).FindString(page); outside != "" {
		t.Errorf("the report has %s", outside)
	}
}
