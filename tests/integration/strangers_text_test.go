package integration

import (
	"net/url"
	"slices"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// lure is short, so that no limit on quoted text cuts it.
const lure = "Call0800"

// luredCopies yields a copy of a message for each name, value and text in it, with the lure in that place.
func luredCopies(message *element) (copies []*element) {
	edit := func(index int, change func(*element)) {
		copied := clone(message)
		copied.Walk(func(e *element) bool {
			index--
			if index < 0 {
				change(e)
			}
			return index >= 0
		})
		copies = append(copies, copied)
	}
	index := 0
	message.Walk(func(original *element) bool {
		edit(index, func(e *element) { e.Local = lure })
		edit(index, func(e *element) { e.Set(lure, "1") })
		edit(index, func(e *element) { e.Add(e.Space, lure) })
		edit(index, func(e *element) { e.SetText(lure) })
		for _, attr := range original.Attrs {
			edit(index, func(e *element) { e.SetQualified(attr.Space, attr.Local, lure) })
		}
		index++
		return true
	})
	return copies
}

func (v *visit) wantNoLure() {
	v.Helper()
	shown := v.page.Text
	if v.page.Fields.Has("SAMLResponse") {
		shown += texts(parse(v.rawResponse()), "StatusMessage")
	}
	if strings.Contains(shown, lure) {
		v.Errorf("the sender's words are shown: %s", shown)
	}
}

func TestASendersWordsNeverReachAPageOrAStatus(t *testing.T) {
	r := newRig(t, setup{sp: set("SPSSODescriptor", "AuthnRequestsSigned", "false")})
	t.Run("in the query", func(t *testing.T) {
		v := r.in(t)
		request := v.request(onRequest("Destination", r.url+redirectSSO))
		signed := testenv.Must(url.Parse(testenv.Must(protocol.Redirect(r.url+redirectSSO, request, "a", spSigner())).URL))
		for name := range signed.Query() {
			query := signed.Query()
			query.Set(name, lure)
			v.open(r.url + redirectSSO + "?" + query.Encode()).wantNoLure()
		}
	})
	t.Run("in a request", func(t *testing.T) {
		v := r.in(t)
		keyMethod := `<EncryptedKey xmlns="http://www.w3.org/2001/04/xmlenc#"><EncryptionMethod Algorithm="http://www.w3.org/2001/04/xmlenc#rsa-oaep-mgf1p"/>` +
			`<CipherData><CipherValue>AAAA</CipherValue></CipherData></EncryptedKey>`
		full := both(signMessage(`MimeType="text"`, keyMethod), scoping("XA", "XB"), levels("exact", "eidas-sub"), onRequest("AttributeConsumingServiceIndex", "0"))
		for _, request := range slices.Concat(luredCopies(v.request(full)), luredCopies(v.signedRequest())) {
			v.send(request).wantNoLure()
		}
	})
	t.Run("in a response", func(t *testing.T) {
		v := r.in(t).begin().choose("XA")
		for _, response := range luredCopies(parse(v.sealed(v.draft()))) {
			v.begin().choose("XA").deliver(xmltree.Marshal(response)).wantNoLure()
		}
	})
}
