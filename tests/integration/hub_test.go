package integration

import (
	"strings"
	"testing"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/source/hub/ida"
)

// Worked out with Python's hashlib from the formula in docs/contributors/formats.md. They must never change.
const (
	hubIdentifier = "GB/SE/223c00a0b2efe299437f65c20badb2052fe04e8a5607dde0f1ece89ef41e6a0b"
	hubPrid       = "GB:ec6a4e6fb76db145440c686240450b"
)

var anySubstantial = levels("exact", "eidas-sub")

// withHub adds GB, whose provider Post reaches level 3, and Bank level 2.
func withHub(s setup) setup {
	s.env = append(s.env, "EIDAS_COUNTRIES_GB_PROFILE=ida-hub")
	s.states = func(states map[eidas.Country]*mock.MemberState) {
		for i, name := range []string{"Post", "Bank"} {
			provider := mock.NewMemberState("GB", "https://"+strings.ToLower(name)+".invalid", testenv.Key(keys.P256, name))
			provider.Name, provider.Kind.Providers, provider.Levels = name, []string{name}, ida.Levels[:3-i]
			states[eidas.Country(name)] = provider
		}
	}
	return s
}

// pick presses one of a provider's two buttons. The page lists Bank before Post.
func (v *visit) pick(button, provider string) *visit {
	v.Helper()
	var values []string
	for _, b := range v.page.Buttons {
		if b.Name == button {
			values = append(values, b.Value)
		}
	}
	if len(values) != 2 {
		v.Fatalf("the page has %d providers\n%s", len(values), v.logged())
	}
	return v.press(button, values[map[string]int{"Bank": 0, "Post": 1}[provider]]).arriveAt(eidas.Country(provider))
}

func (v *visit) toPost() *visit {
	return v.begin(anySubstantial).press("country", "GB").pick("provider", "Post")
}

func (v *visit) spoiled(fault string) *visit {
	return v.answerWith(func(d *mock.Draft) { testenv.OK(v, v.state.Spoil(d, fault)) })
}

func TestALoginThroughAHubsProvider(t *testing.T) {
	r := newRig(t, withHub(setup{env: singleSignOn}))
	equal(t, "at a notified level", r.visit().begin().offered(), "XA XB [XC] [GB]")
	v := r.visit().toPost()
	equal(t, "the request's ID", v.sent.Attr("ID"), v.requestID)
	equal(t, "the level asked for", find(v.sent, "RequestedAuthnContext").Attr("Comparison")+" "+texts(v.sent, "AuthnContextClassRef"), "minimum "+ida.Levels[1])
	equal(t, "SPNameQualifier", find(v.sent, "NameIDPolicy").Attr("SPNameQualifier"), r.url+"/metadata/sp")
	equal(t, "the SP is named", strings.Contains(string(xmltree.Marshal(v.sent))+v.asked.RelayState, "sp.invalid"), false)
	equal(t, "registration", v.page.Fields.Has("registration"), false)
	request := testenv.Must(xmltree.DecodeBase64(v.page.Fields.Get("SAMLRequest")))

	released := v.answer().released()
	for name, want := range map[string]string{
		"prid": hubPrid, "eidasPersonIdentifier": hubIdentifier, "c": "GB", "givenName": "Alfa", "sn": "Testperson", "dateOfBirth": "1980-05-17", "gender": "F", "birthName": "",
		"eidasNaturalPersonAddress": "Thoroughfare=22%20Example%20Street%2C%20Testville;PostCode=123%2045",
	} {
		equal(t, name, released[name], want)
	}
	equal(t, "the level", texts(v.assertion(), "AuthnContextClassRef"), swedishLoA+"eidas-sub")
	equal(t, "a session", v.begin(anySubstantial).reused(), false)

	v.press("country", "GB").pick("register", "Bank")
	equal(t, "registration", v.page.Fields.Get("registration"), "true")
	equal(t, "two providers give one prid", v.answer().released()["prid"] == hubPrid, false)
	testenv.SchemaValid(t, request)
	testenv.XMLSec1Verify(t, r.ownKeys["sp"].CertificatePEM(), "AuthnRequest", request)
}

func TestOnlyProvidersThatReachTheLevelAreOffered(t *testing.T) {
	r := newRig(t, withHub(setup{}))
	v := r.visit().begin(levels("exact", "eidas-high"))
	testenv.Contains(t, v.page.Body, "No eID yet? Register in United Kingdom")
	countries := v.page
	if body := v.open(v.page.URL.String() + "&hub=GB").page.Body; !strings.Contains(body, "Post") || strings.Contains(body, "Bank") {
		t.Errorf("the providers are wrong:\n%s", body)
	}
	v.page = countries
	v.press("country", "GB").arriveAt("Post").answer().assertion()
	r.visit().begin(scoping("GB"), anySubstantial).pick("provider", "Bank").answer().assertion()

	// Bank's own key and entityID, with a level above what it publishes.
	v = r.visit().begin(levels("exact", "eidas-sub", "eidas-high")).press("country", "GB").pick("provider", "Bank")
	v.asked.Level = ida.Levels[3]
	equal(t, "the level", texts(v.answer().assertion(), "AuthnContextClassRef"), swedishLoA+"eidas-sub")

	mapped := newRig(t, withHub(setup{env: []string{"EIDAS_COUNTRIES_GB_LEVELS_LEVEL2=none", "EIDAS_COUNTRIES_GB_LEVELS_LEVEL3=eidas-nf-sub"}}))
	v = mapped.visit().begin().press("country", "GB").arriveAt("Post")
	equal(t, "the level asked for", v.asked.Level, ida.Levels[2])
	equal(t, "the level", texts(v.answer().assertion(), "AuthnContextClassRef"), swedishLoA+"eidas-nf-sub")
}

func TestAProviderWithOnlyOtherLevelsReachesNone(t *testing.T) {
	s := withHub(setup{})
	addProviders := s.states
	s.states = func(states map[eidas.Country]*mock.MemberState) {
		addProviders(states)
		states["Bank"].Levels = []string{"http://eidas.europa.eu/LoA/low"}
	}
	v := newRig(t, s).visit().begin(anySubstantial)
	if body := v.open(v.page.URL.String() + "&hub=GB").page.Body; !strings.Contains(body, "Post") || strings.Contains(body, "Bank") {
		t.Errorf("the providers are wrong:\n%s", body)
	}
}

func TestAFaultyHubResponseIsRefused(t *testing.T) {
	r := newRig(t, withHub(setup{}))
	onEvent := func(edit func(*element)) func(*mock.Draft) { return func(d *mock.Draft) { edit(d.Event) } }
	onDataset := func(edit func(*element)) func(*mock.Draft) { return func(d *mock.Draft) { edit(d.Assertion) } }
	mark := func(name, value string) func(*element) {
		return func(a *element) {
			all(attributeNamed(a, "MDS_surname"), "AttributeValue")[1].SetQualified(ida.Namespace, name, value)
		}
	}
	for name, c := range map[string]struct {
		bend  func(*mock.Draft)
		cause string
	}{
		"two people":         {onEvent(setText("NameID", "another")), "different people"},
		"one assertion":      {func(d *mock.Draft) { d.Event = nil }, "exactly two"},
		"unsigned":           {func(d *mock.Draft) { d.SignAssertions = false }, "not signed"},
		"two datasets":       {func(d *mock.Draft) { mock.AddHubValue(d.Event, ida.Surname, "PersonNameType", "Other") }, "one matching dataset"},
		"transient":          {onDataset(set("NameID", "Format", string(saml.TransientNameIDFormat))), "persistent"},
		"another login's":    {onDataset(set("SubjectConfirmationData", "InResponseTo", "_other")), "InResponseTo"},
		"another hub's":      {onEvent(set("SubjectConfirmationData", "Recipient", "urn:other")), "Recipient"},
		"expired":            {onEvent(set("SubjectConfirmationData", "NotOnOrAfter", in(-time.Hour))), "expired"},
		"another issuer":     {onDataset(setText("Issuer", "https://bank.invalid/metadata")), "Issuer"},
		"an old login":       {onEvent(set("AuthnStatement", "AuthnInstant", in(-time.Hour))), "before this login"},
		"history alone":      {onDataset(mark("To", "2020")), "both current and verified"},
		"unverified":         {onDataset(mark("Verified", "false")), "both current and verified"},
		"the other's key":    {func(d *mock.Draft) { d.Signer.Key = r.states["Bank"].Signing.Key }, "signature"},
		"fraud with no code": {onEvent(setText("AuthnContextClassRef", ida.FraudLevel)), "fraud event"},
	} {
		t.Run(name, func(t *testing.T) { r.in(t).toPost().answerWith(c.bend).wantRefusal(c.cause) })
	}
	r.visit().toPost().answerWith(func(d *mock.Draft) { d.Assertion, d.Event = d.Event, d.Assertion }).assertion()
	r.wantNothingPersonal(r.log.String() + r.audit.String())
}

func TestAFraudEventNeverYieldsAnAssertion(t *testing.T) {
	r := newRig(t, withHub(setup{}))
	v := r.visit().toPost().spoiled("fraud")
	v.wantRefusal("fraud event")
	equal(t, "the detail", texts(v.response(), "StatusValue"), "FI01")
	equal(t, "the user is told", strings.Contains(v.page.Body, "raud"), false)
	testenv.Contains(t, r.audit.String(), `"event":"fraud"`, `"status":"FI01"`, `"fraud_event_id":"MOCK20260101-1"`)
	testenv.SchemaValid(t, v.rawResponse())
}

func TestAfterAProviderFallsShortTheUserChoosesAgain(t *testing.T) {
	r := newRig(t, withHub(setup{}))
	for _, c := range []struct {
		answer           func(*visit) *visit
		words, subStatus string
	}{
		{func(v *visit) *visit { return v.spoiled("cancel") }, "You cancelled", protocol.StatusCancel},
		{func(v *visit) *visit { return v.spoiled("pending") }, "still being verified", saml.StatusNoAuthnContext},
		{func(v *visit) *visit { v.asked.Level = ida.Levels[0]; return v.answer() }, "could not identify", saml.StatusNoAuthnContext},
		{func(v *visit) *visit { return v.deliver(v.sealed(v.state.Decline(v.asked, saml.StatusNoAuthnContext))) }, "could not identify", saml.StatusNoAuthnContext},
	} {
		v := c.answer(r.visit().toPost())
		testenv.Contains(t, v.page.Body, c.words)
		v.wantStatus(saml.StatusResponder, c.subStatus, "may choose again")
		v.pick("provider", "Bank").answer().assertion()
	}
	v := r.visit().toPost()
	v.deliver(v.sealed(v.state.Decline(v.asked, saml.StatusAuthnFailed))).wantRefusal("did not authenticate")
}
