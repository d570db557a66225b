package integration

import (
	"encoding/json"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/go-jose/go-jose/v4"

	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

// walletCauses has why each of the mock's faults is refused. "a|b" is for an SD-JWT VC and for an mdoc.
var walletCauses = map[string]string{
	"unknown-issuer": "no trusted provider's", "forged": "signature is not by", "not-a-signer": "lacks the QcType",
	"stolen": "holder's", "other-nonce": "another request|deviceSignature", "other-verifier": "another verifier|deviceSignature",
	"other-state": "its state", "expired": "has expired", "not-yet-valid": "not valid yet", "no-status": "over 24 hours",
	"other-type": "not that of a PID", "other-country": "its provider speaks for XW", "greek-name": "Latin script",
	"two-presentations": "exactly one presentation", "other-cipher": "A128GCM or A256GCM",

	"revoked": "revoked or suspended", "revoked-identifier": "revoked or suspended", "past-the-list": "past the end",
	"list-down": "status 503", "list-expired": "has expired", "list-another": "another list", "list-stranger": "not one of the provider's",
	"list-forged": "signature is not by", "list-mistyped": "not that of a status list", "list-bomb": "inflate to over",

	"other-typ": "type is not dc+sd-jwt", "no-binding": "no key binding", "binding-typ": "not kb+jwt", "old-binding": "too old", "ancient-binding": "too old",
	"early-binding": "not valid yet", "other-disclosures": "other disclosures", "added-disclosure": "not among those",
	"disclosure-twice": "disclosure stands twice", "digest-twice": "digest stands twice", "name-twice": "name of another claim",
	"reserved-name": "reserved name", "nameless-member": "a salt, a name and a value", "hidden-limit": "nbf comes from a disclosure",
	"weak-digest": "digest algorithm",

	"changed-element": "not among those", "element-twice": "element stands twice", "signed-as-other-type": "docType is not",
	"device-mac": "deviceMac", "error-status": "with status 0", "two-documents": "exactly one document",
}

func TestEachFaultOfAWalletIsRefusedForItsOwnCause(t *testing.T) {
	r := newWalletRig(t, usualProviders, setup{})
	for _, fault := range mock.WalletFaults {
		t.Run(fault.Name, func(t *testing.T) {
			causes := strings.Split(walletCauses[fault.Name], "|")
			if causes[0] == "" {
				t.Fatal("its cause is not listed")
			}
			for i, format := range formats {
				if fault.Format != "" && fault.Format != format {
					continue
				}
				h, fetches := r.in(t).begin().openWallet(r.xw), r.xw.Fetches.Load()
				showing, cause := h.showing(format, nil), causes[i%len(causes)]
				showing.StatusList += "-" + fault.Name // which no cache has
				testenv.OK(t, r.xw.Spoil(showing, fault.Name))
				h.respond(showing)
				if fault.NeedsStatus || fault.Name == "greek-name" {
					h.comeBack().wantAnotherChoice("national eID", cause)
					continue
				}
				h.wantRefused(cause)
				equal(t, "the downloads for a PID that has not verified", r.xw.Fetches.Load(), fetches)
				testenv.Contains(t, r.audit.String(), cause)
				equal(t, "the country at a second try", h.show(format, nil).released()["c"], "XW")
			}
		})
	}
}

func TestWhatWalletsMayDoIsAccepted(t *testing.T) {
	r := newWalletRig(t, usualProviders, setup{})
	for name, edit := range map[string]func(*mock.Showing){
		"A256GCM":          func(s *mock.Showing) { s.Request.Cipher = jose.A256GCM },
		"algorithm -9":     func(s *mock.Showing) { s.Edits.Algorithm = -9 },
		"identifier list":  func(s *mock.Showing) { s.IdentifierList = r.xw.StatusURL + "/identifiers" },
		"a day, no status": func(s *mock.Showing) { s.StatusList, s.Until = "", s.From.Add(24*time.Hour) },
		"no _sd_alg":       func(s *mock.Showing) { s.Edits.Issued = mock.Object{"_sd_alg": nil} },
	} {
		for _, format := range formats {
			equal(t, name, r.visit().begin().openWallet(r.xw).show(format, nil, edit).released()["eidasPersonIdentifier"], alfaByWallet)
		}
	}
	equal(t, "the downloads: a JWT, a CWT and the identifiers", r.xw.Fetches.Load(), 3)
	r.ahead.Store(int64(61 * time.Second))
	r.visit().begin().openWallet(r.xw).show(mock.SDJWT, nil)
	equal(t, "the downloads once the ttl is over", r.xw.Fetches.Load(), 4)
}

func TestOddPresentationsAreRefused(t *testing.T) {
	r := newWalletRig(t, usualProviders, setup{})
	issued := func(name, value string) func(*mock.Showing) {
		return func(s *mock.Showing) { s.Edits.Issued = mock.Object{name: json.RawMessage(value)} }
	}
	for cause, edit := range map[string]func(*mock.Showing){
		"nested deeper":        issued("deep", strings.Repeat("[", 20)+strings.Repeat("]", 20)),
		"issued for another":   issued("aud", `"https://other.invalid"`),
		"no usable cnf.jwk":    issued("cnf", "null"),
		"over 24 hours":        func(s *mock.Showing) { s.StatusList, s.Edits.Issued = "", mock.Object{"exp": nil} },
		"chain of 1 to 6":      func(s *mock.Showing) { s.Edits.Header = mock.Object{"x5c": nil} },
		"no issuing_country":   func(s *mock.Showing) { delete(s.Claims, "issuing_country") },
		"at most 262144 bytes": func(s *mock.Showing) { s.Claims["picture"] = mock.JSON(strings.Repeat("x", 200_000)) },
		"more disclosures":     func(s *mock.Showing) { s.Claims["many"] = mock.JSON(make([]int, 300)) },
	} {
		h := r.visit().begin().openWallet(r.xw)
		showing := h.showing(mock.SDJWT, nil)
		edit(showing)
		h.respond(showing).wantRefused(cause)
	}
	for cause, status := range map[string]string{
		"unknown kind": `{"crl": {}}`, "incomplete": `{"status_list": {"uri": "` + r.xw.StatusURL + `/list"}}`,
		"not https": `{"status_list": {"idx": 5, "uri": "ftp://127.0.0.1/list"}}`,
	} {
		r.visit().begin().openWallet(r.xw).show(mock.SDJWT, nil, issued("status", status)).wantAnotherChoice("could not check", cause)
	}

	h := r.visit().begin().openWallet(r.xw)
	plain := mock.Object{"pid-sd-jwt": mock.JSON([]string{testenv.Must(h.showing(mock.SDJWT, nil).Present())})}
	h.answer = testenv.Must(h.request.Post(t.Context(), r.browser(), url.Values{"vp_token": {string(mock.JSON(plain))}, "state": {h.request.State}}))
	h.wantRefused("one encrypted response")
	h.issuer = r.xa
	h.show(mock.SDJWT, nil).wantAnotherChoice("from another country", "XW was chosen")
}

func TestAWalletThatDeclinesLeavesTheUserAChoice(t *testing.T) {
	r := newWalletRig(t, usualProviders, setup{})
	for code, logged := range map[string]string{"access_denied": "answered access_denied", "Call 555-0100": "an unknown error"} {
		h := r.visit().begin().openWallet(r.xw)
		h.answer = testenv.Must(h.request.Post(t.Context(), r.browser(), url.Values{"error": {code}, "state": {h.request.State}}))
		h.comeBack().wantAnotherChoice("shared no details", logged)
		equal(t, "the status of the answered request", testenv.Must(r.browser().Get(t.Context(), r.url+"/wallet/request/"+h.request.State)).Status, http.StatusNotFound)
	}
}
