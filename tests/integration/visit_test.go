package integration

import (
	"crypto"
	"encoding/base64"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

const (
	postSSO     = "/profile/SAML2/POST/SSO"
	redirectSSO = "/profile/SAML2/Redirect/SSO"
	consumer    = "/extauth/saml2/post"
	swedishLoA  = "http://id.elegnamnden.se/loa/1.0/"

	// spRelayState must come back exactly, through one round of escaping.
	spRelayState = `https://sp.invalid/?a=1&b="<å>"+%20&amp;`
)

// visit is one login in one browser tab.
type visit struct {
	*rig
	testing.TB
	tab       *mock.Browser
	page      *mock.Page
	requestID string
	logStart  int

	state *mock.MemberState
	asked mock.Request
	sent  *element // the request to the member state
}

func (r *rig) visit() *visit { return r.in(r.t) }

// in starts a visit for a subtest.
func (r *rig) in(t testing.TB) *visit {
	return &visit{rig: r, TB: t, tab: r.browser(), logStart: len(r.log.String())}
}

func spSigner() xmlsec.Signer {
	pair := testenv.Key(keys.RSA2048, "SP")
	return xmlsec.Signer{Key: pair.Key, Certificates: pair.Chain, Method: xmlsec.RSASHA256, Digest: xmlsec.SHA256}
}

// request returns an unsigned request for eidas-nf-sub.
func (v *visit) request(edits ...func(*element)) *element {
	request := protocol.NewMessage(protocol.SAMLP, "AuthnRequest", protocol.NewID(), spID, time.Now()).Set("Destination", v.url+postSSO)
	request.Add(protocol.SAMLP, "RequestedAuthnContext").Add(protocol.SAML, "AuthnContextClassRef").SetText(swedishLoA + "eidas-nf-sub")
	both(edits...)(request)
	v.requestID = request.Attr("ID")
	return request
}

func (v *visit) signedRequest(edits ...func(*element)) *element {
	request := v.request(edits...)
	testenv.OK(v, spSigner().Sign(request))
	return request
}

func (v *visit) open(target string) *visit {
	v.page = testenv.Must(v.tab.Get(v.Context(), target))
	return v
}

func (v *visit) post(path, field string, message []byte, relayState string) *visit {
	form := url.Values{field: {base64.StdEncoding.EncodeToString(message)}, "RelayState": {relayState}}
	v.page = testenv.Must(v.tab.Post(v.Context(), v.url+path, form))
	return v
}

func (v *visit) send(request *element) *visit {
	return v.post(postSSO, "SAMLRequest", xmltree.Marshal(request), spRelayState)
}

func (v *visit) begin(edits ...func(*element)) *visit { return v.send(v.signedRequest(edits...)) }

func (v *visit) press(name, value string) *visit {
	v.Helper()
	page, err := v.page.Press(v.Context(), name, value)
	if err != nil {
		v.Fatalf("%v\n%s", err, v.logged())
	}
	v.page = page
	return v
}

func (v *visit) choose(country eidas.Country) *visit {
	v.Helper()
	return v.press("country", string(country)).arriveAt(country)
}

// arriveAt lets a member state verify the request that the page hands over.
func (v *visit) arriveAt(country eidas.Country) *visit {
	v.Helper()
	message, err := protocol.FromPost(v.page.Fields, protocol.RequestField)
	if v.page.Status == http.StatusSeeOther {
		message, err = protocol.FromRedirect(testenv.Must(url.Parse(v.page.Header.Get("Location"))).RawQuery, protocol.RequestField)
	}
	if err != nil {
		v.Fatalf("%v\n%s", err, v.logged())
	}
	v.state, v.sent = v.states[country], testenv.Must(message.Parse("AuthnRequest"))
	v.asked, err = v.state.ReadRequest(message)
	testenv.OK(v, err)
	return v
}

func (v *visit) draft() *mock.Draft {
	return v.state.Authenticate(v.asked, mock.Personas(v.state.Country)[0])
}

func (v *visit) sealed(draft *mock.Draft) []byte {
	testenv.OK(v, draft.Seal())
	return xmltree.Marshal(draft.Response)
}

func (v *visit) deliver(response []byte) *visit {
	return v.post(consumer, "SAMLResponse", response, v.asked.RelayState)
}

// answer has the member state authenticate the user, with the assertion edited.
func (v *visit) answer(edits ...func(*element)) *visit {
	draft := v.draft()
	both(edits...)(draft.Assertion)
	return v.deliver(v.sealed(draft))
}

func (v *visit) logged() string { return v.log.String()[v.logStart:] }

func (v *visit) rawResponse() []byte {
	v.Helper()
	if !v.page.Fields.Has("SAMLResponse") {
		v.Fatalf("the page (status %d) has no SAMLResponse\n%s", v.page.Status, v.logged())
	}
	return testenv.Must(xmltree.DecodeBase64(v.page.Fields.Get("SAMLResponse")))
}

// response returns the Response to the SP, which must be signed and well addressed.
func (v *visit) response() *element {
	v.Helper()
	verified, err := xmlsec.Verify(parse(v.rawResponse()), []crypto.PublicKey{v.ownKeys["idp"].Key.Public()}, xmlsec.Supported())
	testenv.OK(v, err)
	equal(v, "Destination", verified.Element().Attr("Destination"), v.page.Action)
	equal(v, "RelayState", v.page.Fields.Get("RelayState"), spRelayState)
	return verified.Element()
}

func (v *visit) rawAssertion(recipient keys.Pair) []byte {
	v.Helper()
	data := find(v.response(), "EncryptedData")
	if data == nil {
		v.Fatalf("no assertion was issued\n%s", v.logged())
	}
	return testenv.Must(xmlsec.DecryptUnverified(data, []xmlsec.PrivateKey{recipient.Key}, xmlsec.Supported()))
}

// assertion returns the assertion, once stock crewjam/saml has accepted the response.
func (v *visit) assertion() *element {
	v.Helper()
	assertion := parse(v.rawAssertion(testenv.Key(keys.RSA2048, "SP")))
	sp := *v.sp
	sp.AcsURL = *testenv.Must(url.Parse(v.page.Action))
	_, err := sp.Accept(v.page.Fields.Get("SAMLResponse"), v.requestID)
	testenv.OK(v, err)
	return assertion
}

// released returns the attributes by friendly name, with several values joined by "|".
func (v *visit) released() map[string]string {
	v.Helper()
	attributes := map[string]string{}
	for _, attribute := range all(v.assertion(), "Attribute") {
		var values []string
		for value := range attribute.Elements() {
			values = append(values, value.Text())
		}
		attributes[attribute.Attr("FriendlyName")] = strings.Join(values, "|")
	}
	return attributes
}

// wantStatus requires a signed error with no assertion, and its cause in the log.
func (v *visit) wantStatus(status, subStatus, cause string) {
	v.Helper()
	response := v.response()
	if find(response, "EncryptedAssertion") != nil || find(response, "Assertion") != nil {
		v.Fatal("an assertion was issued")
	}
	code := find(response, "StatusCode")
	equal(v, "the status", code.Attr("Value"), status)
	equal(v, "the second status", code.Child(protocol.SAMLP, "StatusCode").Attr("Value"), subStatus)
	testenv.Contains(v, v.logged(), cause)
}

func (v *visit) wantRefusal(cause string) {
	v.Helper()
	v.wantStatus(saml.StatusResponder, saml.StatusAuthnFailed, cause)
}

// wantDeadEnd requires an error page that sends nothing anywhere.
func (v *visit) wantDeadEnd(cause string) {
	v.Helper()
	if v.page.Status != http.StatusBadRequest || v.page.Action != "" {
		v.Fatalf("got status %d and a form to %q", v.page.Status, v.page.Action)
	}
	testenv.Contains(v, v.logged(), cause)
}

// offered returns the countries on the page, with a disabled one in brackets.
func (v *visit) offered() string {
	var codes []string
	for _, button := range v.page.Buttons {
		if button.Name == "country" && button.Disabled {
			codes = append(codes, "["+button.Value+"]")
		} else if button.Name == "country" {
			codes = append(codes, button.Value)
		}
	}
	return strings.Join(codes, " ")
}

func levels(comparison string, names ...string) func(*element) {
	return func(request *element) {
		context := find(request, "RequestedAuthnContext")
		context.Nodes = nil
		if comparison != "" {
			context.Set("Comparison", comparison)
		}
		for _, name := range names {
			context.Add(protocol.SAML, "AuthnContextClassRef").SetText("\n  " + swedishLoA + name + "\n")
		}
	}
}

func attributeNamed(assertion *element, name eidas.AttributeName) *element {
	for _, attribute := range all(assertion, "Attribute") {
		if attribute.Attr("Name") == string(name) {
			return attribute
		}
	}
	return nil
}

// values replaces an attribute's values with AttributeValue elements, or with plain texts.
func values(name eidas.AttributeName, sources ...string) func(*element) {
	return func(assertion *element) {
		attribute := attributeNamed(assertion, name)
		if attribute == nil {
			attribute = protocol.AddAttribute(find(assertion, "AttributeStatement"), string(name))
		}
		attribute.Nodes = nil
		for _, source := range sources {
			if strings.HasPrefix(source, "<") {
				attribute.Append(fragment(source))
			} else {
				attribute.Add(protocol.SAML, "AttributeValue").SetText(source)
			}
		}
	}
}

// hold gives the browser cookies for the whole site. A jar would keep them to the folder of the address that it is given.
func (v *visit) hold(cookies []*http.Cookie) {
	v.tab.Client.Jar.SetCookies(testenv.Must(url.Parse(v.url)), cookies)
}
