package integration

import (
	"html"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

const (
	walletAccess = "wallet:\n  access: {cert: wallet.crt, key: wallet.key}\n"
	// XW has only wallets, and XA a node too.
	usualProviders = `  providers:
    xw-pid: {country: XW, trust: xw-pid.crt, level: eidas-nf-high}
    xa-pid: {country: XA, trust: xa-pid.crt, level: eidas-nf-sub}
`
	// alfaByWallet was computed with Python's hashlib, from the rule in the manual.
	alfaByWallet = "XW/SE/84358f160dd20e49ebbed69ef35c16f8cfe217b9abcf2df784bd86589305d5ee"
)

var formats = []string{mock.SDJWT, mock.Mdoc}

func newIssuer(t *testing.T, country eidas.Country, keyName string) *mock.Issuer {
	lists := httptest.NewUnstartedServer(nil)
	issuer := testenv.Must(mock.NewIssuer(country, "http://"+lists.Listener.Addr().String(),
		testenv.Key(keys.P256, keyName+" CA"), testenv.Key(keys.P256, keyName+" signer")))
	lists.Config.Handler = issuer
	lists.Start()
	t.Cleanup(lists.Close)
	return issuer
}

type walletRig struct {
	*rig
	xw, xa *mock.Issuer
}

// newWalletRig takes the inside of the wallet section, after the access key.
func newWalletRig(t *testing.T, section string, s setup) walletRig {
	t.Helper()
	return startWalletRig(t, section, s, newRig)
}

func startWalletRig(t *testing.T, section string, s setup, start func(*testing.T, setup) *rig) walletRig {
	t.Helper()
	xw, xa := newIssuer(t, "XW", "XW"), newIssuer(t, "XA", "XA")
	files := map[string]string{"xw-pid.crt": string(xw.CA.CertificatePEM()), "xa-pid.crt": string(xa.CA.CertificatePEM())}
	pairFiles(files, "wallet", testenv.Key(keys.P256, "wallet"))
	for name, content := range s.files {
		files[name] = content
	}
	s.files, s.config = files, walletAccess+section+s.config
	return walletRig{start(t, s), xw, xa}
}

// holder is a user at the wallet page, with their phone.
type holder struct {
	*visit
	issuer  *mock.Issuer
	request mock.WalletRequest
	answer  mock.WalletAnswer
}

// openWallet goes on from the country page, and has the wallet read the request.
func (v *visit) openWallet(issuer *mock.Issuer) *holder {
	v.Helper()
	v.press("country", string(issuer.Country))
	if v.page.Links["wallet-link"] == "" {
		v.press("method", "wallet")
	}
	return v.followLink(issuer)
}

func (v *visit) followLink(issuer *mock.Issuer) *holder {
	v.Helper()
	request, err := mock.OpenWalletLink(v.Context(), v.browser(), v.page.Links["wallet-link"])
	testenv.OK(v, err)
	return &holder{visit: v, issuer: issuer, request: request}
}

func (h *holder) showing(format string, changes members) *mock.Showing {
	return testenv.Must(h.issuer.Show(h.request, format, mock.Holders(h.issuer.Country)[0].Claims.With(changes.object())))
}

// respond posts from the phone, which has none of the browser's cookies.
func (h *holder) respond(showing *mock.Showing) *holder {
	h.answer = testenv.Must(showing.Send(h.Context(), h.browser()))
	return h
}

func (h *holder) comeBack() *visit {
	h.Helper()
	if h.answer.Status != http.StatusOK {
		h.Fatalf("the wallet got status %d: %s", h.answer.Status, h.answer.Description)
	}
	return h.open(h.answer.RedirectURI)
}

// show presents Alfa's PID, and returns to the browser.
func (h *holder) show(format string, changes members, edits ...func(*mock.Showing)) *visit {
	h.Helper()
	showing := h.showing(format, changes)
	for _, edit := range edits {
		edit(showing)
	}
	return h.respond(showing).comeBack()
}

func (h *holder) wantRefused(cause string) {
	h.Helper()
	if h.answer.Status != http.StatusBadRequest || h.answer.RedirectURI != "" {
		h.Fatalf("the wallet got status %d, and the address %q", h.answer.Status, h.answer.RedirectURI)
	}
	testenv.Contains(h, h.answer.Description, cause)
}

// wantAnotherChoice requires a page that gives the reason, lets the user go on, and sends the service nothing.
func (v *visit) wantAnotherChoice(reason, cause string) {
	v.Helper()
	if v.page.Fields.Has("SAMLResponse") || !strings.Contains(v.page.Body, `name="action" value="cancel"`) {
		v.Fatalf("the page has an answer for the service, or no way to cancel: %s", v.page.Text)
	}
	testenv.Contains(v, v.page.Text, reason)
	testenv.Contains(v, v.logged(), cause)
}

var browserForm = regexp.MustCompile(`id="wallet-answer" method="post" action="([^"]+)" data-request="([^"]+)"`)

// throughBrowser does what the page's script and the browser's API do.
func (h *holder) throughBrowser(format string, edit func(*mock.Showing)) *visit {
	found := browserForm.FindStringSubmatch(h.page.Body)
	h.request = testenv.Must(mock.ReadWalletRequest(found[2]))
	h.request.Origin = strings.TrimSuffix(h.url, "/idp")
	showing := h.showing(format, nil)
	edit(showing)
	target := testenv.Must(h.page.URL.Parse(html.UnescapeString(found[1])))
	h.page = testenv.Must(h.tab.Post(h.Context(), target.String(), url.Values{"response": {testenv.Must(showing.Seal())}}))
	return h.visit
}

func asIs(*mock.Showing) {}
