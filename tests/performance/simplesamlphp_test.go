package performance

import (
	"context"
	"encoding/base64"
	"fmt"
	"net/http"
	"net/url"
	"os/exec"
	"strings"
	"testing"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/bench"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
)

// writeProxy sets SimpleSAMLphp up to do a login's six key operations, and no more.
func writeProxy(b *testing.B, folder, base string, sp *mock.ServiceProvider, state *mock.MemberState) {
	testenv.WriteKey(b, folder, "own", testenv.Key(keys.RSA3072, "proxy"))
	const key = `'privatekey' => 'own.key', 'certificate' => 'own.crt'`
	certificate := func(pair keys.Pair) string { return base64.StdEncoding.EncodeToString(pair.Chain[0]) }
	for name, source := range map[string]string{
		"config.php": fmt.Sprintf(`$config = ['baseurlpath' => '%[1]s/', 'tempdir' => '%[2]s', 'certdir' => '%[2]s/', 'metadatadir' => '%[2]s/',
			'secretsalt' => 'for this benchmark only', 'logging.handler' => 'errorlog', 'enable.saml20-idp' => true, 'timezone' => 'UTC',
			'session.phpsession.savepath' => '%[2]s', 'session.cookie.secure' => false, 'metadata.sources' => [['type' => 'flatfile']]];`, base, folder),
		"authsources.php":       fmt.Sprintf(`$config = ['node' => ['saml:SP', 'idp' => '%s', 'sign.authnrequest' => true, 'assertion.encryption' => true, %s]];`, state.EntityID(), key),
		"saml20-idp-hosted.php": fmt.Sprintf(`$metadata['%s/idp'] = ['host' => '__DEFAULT__', 'auth' => 'node', 'saml20.sign.assertion' => false, %s];`, base, key),
		"saml20-idp-remote.php": fmt.Sprintf(`$metadata['%s'] = ['SingleSignOnService' => '%s/sso', 'certData' => '%s'];`, state.EntityID(), state.BaseURL, certificate(state.Signing)),
		"saml20-sp-remote.php": fmt.Sprintf(`$metadata['%s'] = ['AssertionConsumerService' => '%s', 'certData' => '%s', 'validate.authnrequest' => true, 'assertion.encryption' => true];`,
			sp.EntityID, sp.AcsURL.String(), certificate(sp.Pair)),
	} {
		testenv.Write(b, folder, name, "<?php "+source)
	}
}

// BenchmarkSimpleSAMLphp has no country page and no conversion. It uses PKCS#1 v1.5 and SHA-1 in OAEP, as it must.
func BenchmarkSimpleSAMLphp(b *testing.B) {
	const logins = 500
	php, pages := testenv.Program(b, "php", "php-cli"), testenv.Installed(b, "/usr/share/simplesamlphp/www", "simplesamlphp")
	folder, address := b.TempDir(), testenv.FreeAddress(b)
	base := "http://" + address
	sp := testenv.Must(mock.NewServiceProvider("https://sp.invalid", testenv.Key(keys.RSA3072, "SP")))
	state := mock.NewMemberState("XA", "https://xa.invalid", testenv.Key(keys.RSA3072, "XA"))
	state.Method = xmlsec.RSASHA256
	writeProxy(b, folder, base, sp, state)
	server := exec.CommandContext(b.Context(), php, "-d", "error_reporting=E_ERROR", "-d", "opcache.enable_cli=1", "-S", address, "-t", pages)
	server.Env = []string{"SIMPLESAMLPHP_CONFIG_DIR=" + folder}
	testenv.OK(b, server.Start())
	get := func(path string) (*mock.Page, error) { return mock.NewBrowser().Get(b.Context(), base+path) }
	testenv.Eventually(b, "PHP listens", func() bool { _, err := get("/saml2/idp/metadata.php"); return err == nil })
	testenv.OK(b, sp.Trust([]byte(testenv.Must(get("/saml2/idp/metadata.php")).Body)))
	testenv.OK(b, state.Trust([]byte(testenv.Must(get("/module.php/saml/sp/metadata.php/node")).Body)))

	tally := drive(b, bench.Load{Users: 1, Count: logins}, func(ctx context.Context) error {
		browser, request := mock.NewBrowser(), testenv.Must(sp.Request(mock.Wish{Level: "eidas-nf-sub"}))
		browser.Client.CheckRedirect = func(next *http.Request, _ []*http.Request) error {
			if next.URL.Host != address {
				return http.ErrUseLastResponse
			}
			return nil
		}
		_, query, _ := strings.Cut(testenv.Must(browser.Get(ctx, request.URL)).Header.Get("Location"), "?")
		asked, _ := state.ReadRequest(testenv.Must(protocol.FromRedirect(query, protocol.RequestField))) // it is no eIDAS request
		asked.Level = "http://eidas.europa.eu/LoA/high"
		for _, name := range state.Attributes[:8] {
			asked.Attributes = append(asked.Attributes, string(name))
		}
		draft := state.Authenticate(asked, state.Personas()[0])
		draft.Recipient.KeyMethod = xmlsec.KeyMethod{Algorithm: xmlsec.OAEPMGF1P, Digest: xmlsec.SHA1}
		page := testenv.Must(bench.Deliver(ctx, browser, draft, asked))
		assertion, err := sp.Open(page.Fields.Get("SAMLResponse"), testenv.Must(url.Parse(request.URL)).Query().Get("RelayState"), nil)
		if err != nil {
			return fmt.Errorf("%w: %s", err, page.Text)
		}
		return bench.WantAttribute(assertion, string(eidas.PersonIdentifier), "XA/SE/1234567890")
	})
	testenv.OK(b, server.Process.Kill())
	_ = server.Wait() // it was killed
	b.ReportMetric(float64((server.ProcessState.UserTime()+server.ProcessState.SystemTime()).Microseconds())/1000/logins, "cpu-ms/login")
	b.ReportMetric(tally.Percentile(50), "p50-ms")
}
