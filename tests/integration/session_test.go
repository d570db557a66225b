package integration

import (
	"os"
	"strings"
	"testing"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/xmltree"
)

const otherSP = "https://other.invalid/metadata"

var (
	singleSignOn = []string{"NATIONAL_SINGLE_SIGN_ON=2m"}
	passive      = onRequest("IsPassive", "true")
	fromOther    = setText("Issuer", otherSP)
)

// addSP publishes a second SP with the first one's key.
func (r *rig) addSP(edit func(*element)) *rig {
	r.publish("sps/other.xml", r.sp.Metadata(), both(set("EntityDescriptor", "entityID", otherSP), edit))
	testenv.Eventually(r.t, "the second SP is known", func() bool { return strings.Contains(r.log.String(), `other.xml entities=1`) })
	return r
}

func (v *visit) reused() bool {
	return v.offered() == "" && v.page.Fields.Has("SAMLResponse") && find(v.response(), "EncryptedAssertion") != nil
}

func TestSingleSignOnIsOffByDefault(t *testing.T) {
	v := newRig(t, setup{}).visit().logIn()
	equal(t, "the second login", v.begin().offered(), usualOffer)
	v.begin(passive).wantStatus(saml.StatusResponder, saml.StatusNoPassive, "without interaction")
}

func TestASessionAnswersAtOnceUntilItsTimeIsUp(t *testing.T) {
	r := newRig(t, setup{env: singleSignOn})
	v := r.visit().logIn()
	first := v.assertion()
	request := v.signedRequest(passive)
	second := v.send(request).assertion()
	equal(t, "the NameID", texts(second, "NameID"), texts(first, "NameID"))
	equal(t, "the AuthnInstant", find(second, "AuthnStatement").Attr("AuthnInstant"), find(first, "AuthnStatement").Attr("AuthnInstant"))
	testenv.Contains(t, r.audit.String(), `"event":"single_sign_on"`)
	v.send(request).wantStatus(saml.StatusRequester, saml.StatusRequestDenied, "used before")
	r.visit().begin(passive).wantStatus(saml.StatusResponder, saml.StatusNoPassive, "without interaction")

	r.ahead.Store(int64(110 * time.Second))
	equal(t, "reused near the end", v.begin().reused(), true)
	r.ahead.Store(int64(2 * time.Minute))
	equal(t, "reused after the end", v.begin().reused(), false)
}

func TestWhenASessionIsReused(t *testing.T) {
	private := category(mock.PrivateCategory)
	for name, c := range map[string]struct {
		firstSP, secondSP, assertion, request func(*element)
		want                                  bool
	}{
		"another public SP":         {request: fromOther, want: true},
		"its level among others":    {request: levels("exact", "eidas-nf-high", "eidas-nf-sub"), want: true},
		"its country":               {request: scoping("XA"), want: true},
		"its principal":             {request: principal(attrsets.Prid, "XA:1234567890"), want: true},
		"the same private SP":       {firstSP: private, want: true},
		"ForceAuthn":                {request: onRequest("ForceAuthn", "1")},
		"a higher level":            {request: levels("exact", "eidas-nf-high")},
		"a lower level":             {request: levels("exact", "eidas-low")},
		"another country":           {request: scoping("XB", "XC")},
		"another principal":         {request: principal(attrsets.Prid, "XA:0000000000")},
		"a number it can't confirm": {request: principal(attrsets.PersonalIdentityNumber, "197010632391")},
		"a guess at a hidden prid":  {secondSP: setText("AttributeValue", "http://id.swedenconnect.se/ec/1.0/loa3-name"), request: both(fromOther, principal(attrsets.Prid, "XA:1234567890"))},
		"a signature service":       {secondSP: signs, request: fromOther},
		"after a signature service": {firstSP: signs, request: fromOther},
		"a private SP":              {secondSP: private, request: fromOther},
		"after a private SP":        {firstSP: private, request: fromOther},
		"more attributes":           {secondSP: requests(attrsets.Mail, false), request: fromOther},
		"the foreign assertion":     {secondSP: requests(attrsets.AuthServerSignature, false), request: fromOther},
		"for one SP alone":          {assertion: add("Conditions", "<saml2:ProxyRestriction><saml2:Audience>"+spID+"</saml2:Audience></saml2:ProxyRestriction>"), request: fromOther},
		"for one use":               {assertion: add("Conditions", "<saml2:OneTimeUse/>")},
		"the node's session ended":  {assertion: set("AuthnStatement", "SessionNotOnOrAfter", in(-time.Second))},
	} {
		t.Run(name, func(t *testing.T) {
			v := newRig(t, setup{env: singleSignOn, sp: c.firstSP}).addSP(c.secondSP).visit().logIn(c.assertion)
			v.assertion()
			equal(t, "reused", v.begin(c.request).reused(), c.want)
			if !c.want && v.offered() == "" {
				t.Error("no country is offered")
			}
		})
	}
}

func TestASessionEndsWithTrustInItsNode(t *testing.T) {
	r := newRig(t, setup{env: singleSignOn})
	v := r.visit().logIn()
	testenv.OK(t, os.WriteFile(r.folder+"/countries/XA.xml", xmltree.Marshal(r.states["XA"].Metadata().Set("entityID", "https://new.invalid")), 0o600))
	testenv.Eventually(t, "the node has changed", func() bool { return strings.Contains(r.admin("/status").Body.String(), "new.invalid") })
	equal(t, "reused", v.begin().reused(), false)
}

func TestANewAuthenticationEndsTheEarlierUsersSession(t *testing.T) {
	other, forced := values(eidas.PersonIdentifier, "XA/SE/9999999999"), onRequest("ForceAuthn", "true")
	r := newRig(t, setup{env: singleSignOn}).addSP(signs)
	v := r.visit().logIn()
	v.begin(fromOther, mustShow).choose("XA").answer(other)
	equal(t, "reused after another began to sign", v.begin().reused(), false)

	stolen := r.visit()
	stolen.hold(v.logIn().tab.Client.Jar.Cookies(v.page.URL))
	v.begin(forced).choose("XA").answer(other)
	equal(t, "the earlier cookie works", stolen.begin().reused(), false)
	equal(t, "the prid", v.begin().released()["prid"], "XA:9999999999")
	v.begin(forced).choose("XA").answer(add("Conditions", "<saml2:OneTimeUse/>")).assertion()
	equal(t, "reused", v.begin().reused(), false)
}

func TestConsentInASessionHoldsForOneSP(t *testing.T) {
	r := withBindings(t, setup{env: singleSignOn}).addSP(nil)
	v := r.visit().logIn().press("action", "decline")
	equal(t, "the number for a passive request", v.begin(passive).number(), "")
	equal(t, "the number once asked again", v.begin().press("action", "accept").number(), plainNumber)
	equal(t, "the number after that", v.begin(passive).number(), plainNumber)
	testenv.Contains(t, v.begin(fromOther).page.Body, "Share the number")
	r.ahead.Store(int64(2 * time.Minute))
	v.press("action", "accept").wantRefusal("session has ended")
	equal(t, "consent has lengthened the session", v.begin().reused(), false)
}

func TestAnyVerifiedAuthenticationEndsTheEarlierUsersSession(t *testing.T) {
	other, forced := values(eidas.PersonIdentifier, "XA/SE/9999999999"), onRequest("ForceAuthn", "true")
	for name, answer := range map[string]func(*visit){
		"too low a level":      func(v *visit) { v.asked.Level = notifiedLow.URI(); v.answer(other) },
		"NoAuthnContext":       func(v *visit) { v.deliver(v.sealed(v.state.Decline(v.asked, saml.StatusNoAuthnContext))) },
		"no surname":           func(v *visit) { v.answer(other, values(eidas.CurrentFamilyName)) },
		"no prid":              func(v *visit) { v.answer(values(eidas.PersonIdentifier, "XA/SE/1")) },
		"an expired assertion": func(v *visit) { v.answer(other, set("Conditions", "NotOnOrAfter", in(-time.Hour))) },
		"a login that is ended": func(v *visit) {
			v.open(v.url+"/extauth/country?login="+login.IDInToken(v.asked.RelayState)).press("action", "cancel").answer(other)
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, setup{env: singleSignOn})
			v, stolen := r.visit().logIn(), r.visit()
			stolen.hold(v.tab.Client.Jar.Cookies(v.page.URL))
			equal(t, "reused at first, with a copy of the cookie", stolen.begin().reused(), true)
			answer(v.begin(forced).choose("XA"))
			equal(t, "reused", v.begin().reused(), false)
			equal(t, "reused with a copy of the cookie", stolen.begin().reused(), false)
		})
	}
}

func TestAStrangersResponseDoesNotEndASession(t *testing.T) {
	v := newRig(t, setup{env: singleSignOn}).visit().logIn()
	v.begin(onRequest("ForceAuthn", "true")).choose("XA").spoiled("unknown-key").wantRefusal("signature")
	equal(t, "reused", v.begin().reused(), true)
}

func TestAPageLeftOpenDoesNotBringItsPersonsSessionBack(t *testing.T) {
	r := withBindings(t, setup{env: singleSignOn})
	first, second := r.visit().logIn(), r.visit()
	second.tab = first.tab
	second.logIn(values(eidas.PersonIdentifier, "XA/SE/9999999999")).assertion()

	equal(t, "the first login's prid", first.press("action", "accept").released()["prid"], "XA:1234567890")
	equal(t, "the session's prid", second.begin().released()["prid"], "XA:9999999999")
}

func TestAnErrorDoesNotTellWhoHasANumber(t *testing.T) {
	statusOf := func(v *visit) string { return string(xmltree.Marshal(find(v.response(), "Status"))) }
	unbound := values(eidas.PersonIdentifier, "XA/SE/9999999999")
	t.Run("a passive request", func(t *testing.T) {
		r := withBindings(t, setup{env: singleSignOn}).addSP(requests(attrsets.PersonalIdentityNumber, true))
		withNumber := r.in(t).logIn().press("action", "decline").begin(fromOther, passive)
		without := r.in(t).logIn(unbound).begin(fromOther, passive)
		equal(t, "the status without a number", statusOf(without), statusOf(withNumber))
	})
	t.Run("a release that fails for another cause", func(t *testing.T) {
		alsoTheOriginal := add("AttributeConsumingService", `<md:RequestedAttribute Name="`+string(attrsets.AuthServerSignature)+`" isRequired="true"/>`)
		r := withBindings(t, setup{sp: both(requests(attrsets.PersonalIdentityNumber, true), alsoTheOriginal)})
		unasked := values(eidas.EmailAddress, "alfa@example.org")
		equal(t, "the status without a number", statusOf(r.in(t).logIn(unasked, unbound)), statusOf(r.in(t).logIn(unasked)))
	})
}
