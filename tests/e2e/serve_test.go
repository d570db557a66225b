package e2e

import (
	"bufio"
	"crypto/tls"
	"fmt"
	"net"
	"net/http"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

func TestTheDemoServesABrowserAfterItsOwnLogin(t *testing.T) {
	demo := launch(t, nil, binary, "demo")
	address := regexp.MustCompile(`Open (http://127\.0\.0\.1:\d+/)`)
	testenv.Eventually(t, "the demo names its page", func() bool { return address.MatchString(demo.log()) })
	page := testenv.Must(mock.NewBrowser().Get(t.Context(), address.FindStringSubmatch(demo.log())[1]))
	page = testenv.Must(page.Press(t.Context(), "level", "eidas-low"))
	page = logInFrom(t, page, mock.Button{Name: "country", Value: "XC"}, mock.Button{Name: "persona", Value: "1"})
	testenv.Contains(t, page.Body, "XC:0ab-000123", "Dokimi")

	testenv.OK(t, demo.Process.Signal(syscall.SIGINT))
	testenv.OK(t, <-demo.exited)
}

func TestSIGTERMLetsARequestUnderWayFinish(t *testing.T) {
	n := startNode(t)
	address := strings.TrimSuffix(strings.TrimPrefix(n.url, "http://"), "/idp")
	dial := func() (net.Conn, error) { return new(net.Dialer).DialContext(t.Context(), "tcp", address) }
	connection := testenv.Must(dial())
	defer connection.Close()
	answers := bufio.NewReader(connection)
	status := func() int {
		response, err := http.ReadResponse(answers, nil)
		testenv.OK(t, err)
		testenv.OK(t, response.Body.Close())
		return response.StatusCode
	}
	fmt.Fprint(connection, "POST /idp/profile/SAML2/POST/SSO HTTP/1.1\r\nHost: x\r\nContent-Type: application/x-www-form-urlencoded\r\n"+
		"Expect: 100-continue\r\nContent-Length: 3\r\n\r\n")
	if got := status(); got != http.StatusContinue {
		t.Fatalf("got status %d", got)
	}

	testenv.OK(t, n.Process.Signal(syscall.SIGTERM))
	testenv.Eventually(t, "new connections are refused", func() bool {
		other, err := dial()
		return err != nil || other.Close() != nil
	})
	fmt.Fprint(connection, "a=b")
	if got := status(); got != http.StatusBadRequest {
		t.Errorf("got status %d", got)
	}
	testenv.OK(t, <-n.exited)
}

func TestTLSFromVersion12WithForwardSecrecyOnly(t *testing.T) {
	folder, address := t.TempDir(), testenv.FreeAddress(t)
	testenv.Run(t, binary, "init", folder, "--base-url", "https://"+address, "--keys", "p256")
	certificate, key := testenv.WriteKey(t, folder, "tls", testenv.Key(keys.RSA2048, "TLS"))
	launch(t, []string{"CONNECTOR_LISTEN=" + address, "CONNECTOR_ADMIN_LISTEN=", "CONNECTOR_TLS_CERT=" + certificate, "CONNECTOR_TLS_KEY=" + key},
		binary, "serve", "--config", filepath.Join(folder, "connector.yaml"))
	browser := func(version uint16, suites ...uint16) *mock.Browser {
		browser := mock.NewBrowser()
		browser.Client.Transport.(*http.Transport).TLSClientConfig = &tls.Config{
			MinVersion: version, MaxVersion: version, CipherSuites: suites, InsecureSkipVerify: true,
		}
		return browser
	}
	metadata := "https://" + address + "/metadata/sp"
	awaitPage(t, browser(tls.VersionTLS13), metadata)
	awaitPage(t, browser(tls.VersionTLS12), metadata)
	for _, refused := range []*mock.Browser{
		browser(tls.VersionTLS11), browser(tls.VersionTLS12, tls.TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA, tls.TLS_RSA_WITH_AES_128_GCM_SHA256),
	} {
		_, err := refused.Get(t.Context(), metadata)
		testenv.Refused(t, err, "remote error: tls")
	}

	page := testenv.Must(browser(tls.VersionTLS13).Get(t.Context(), "https://"+address+"/profile/SAML2/Redirect/SSO?SAMLRequest="+strings.Repeat("A", 80<<10)))
	if page.Status != http.StatusRequestHeaderFieldsTooLarge {
		t.Errorf("a URL of 80 kB got status %d", page.Status)
	}
}
