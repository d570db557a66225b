package integration

import (
	"encoding/base64"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/protocol"
)

func forSP(settings string) string {
	return "release: {service_providers: {'" + spID + "': {" + settings + "}}}\n"
}

func TestTheForeignAssertionIsReleasedWithItsSignatureIntact(t *testing.T) {
	r := newRig(t, setup{sp: requests(attrsets.AuthServerSignature, false)})
	v := r.visit().begin().choose("XA")
	draft := v.draft()
	testenv.OK(t, draft.Signer.Sign(draft.Assertion, "eidas-natural"))
	original := testenv.Must(base64.StdEncoding.DecodeString(v.deliver(v.sealed(draft)).released()["authServerSignature"]))
	equal(t, "its ID", parse(original).Attr("ID"), draft.Assertion.Attr("ID"))
	testenv.XMLSec1Verify(t, v.state.Signing.CertificatePEM(), "Assertion", original)
}

func TestTheForeignAssertionIsNoWayAroundTheReleaseRules(t *testing.T) {
	asks, mail := requests(attrsets.AuthServerSignature, false), values(eidas.EmailAddress, "alfa@example.org")
	for name, c := range map[string]struct {
		setup     setup
		assertion func(*element)
		want      bool
	}{
		"requested":            {setup{sp: asks}, nil, true},
		"not requested":        {setup{config: forSP("allow_foreign_assertion: true")}, nil, false},
		"with more than asked": {setup{sp: asks}, mail, false},
		"with the unknown":     {setup{sp: asks}, values("urn:x:taxNumber", "1"), false},
		"with Advice":          {setup{sp: asks}, insert("Assertion", 3, "<saml2:Advice/>"), false},
		"for the name alone":   {setup{sp: both(setText("AttributeValue", "http://id.swedenconnect.se/ec/1.0/loa3-name"), asks)}, nil, false},
		"allowed":              {setup{sp: asks, config: forSP("allow_foreign_assertion: true")}, mail, true},
	} {
		equal(t, name, newRig(t, c.setup).visit().logIn(c.assertion).released()["authServerSignature"] != "", c.want)
	}
	required := requests(attrsets.AuthServerSignature, true)
	newRig(t, setup{sp: required}).visit().logIn(mail).wantStatus(saml.StatusResponder, saml.StatusRequestDenied, "may not get")
	newRig(t, setup{sp: both(remove("EntityAttributes"), required)}).visit().begin().wantStatus(saml.StatusRequester, saml.StatusRequestUnsupported, "can't supply")
}

func TestOnlyAListedSPCanPing(t *testing.T) {
	ping, pong := setText("AuthnContextClassRef", login.TestLevel), setText("AuthnContextClassRef", login.TestLevel)
	for _, s := range []setup{{}, {config: forSP("allow_ping: true"), sp: signs}} {
		newRig(t, s).visit().begin(ping).wantStatus(saml.StatusRequester, saml.StatusNoAuthnContext, "none of the requested")
	}
	r := withBindings(t, setup{config: forSP("allow_ping: true"), env: singleSignOn})
	v := r.visit().begin(ping)
	testenv.Contains(t, v.page.Body, "test of the connection")
	equal(t, "the countries", v.offered(), "XA XB XC")
	equal(t, "the request", v.choose("XA").askedLevels(), "exact LoA/test")
	equal(t, "the level", texts(v.answer(pong).assertion(), "AuthnContextClassRef"), login.TestLevel)
	equal(t, "the number", v.number(), "")
	equal(t, "a ping has made a session", v.begin().reused(), false)
	v.choose("XA").answer(pong).wantStatus(saml.StatusResponder, saml.StatusNoAuthnContext, "requested level")
	v.begin(ping).choose("XA").answer(setText("AuthnContextClassRef", notifiedHigh.URI())).wantStatus(saml.StatusResponder, saml.StatusNoAuthnContext, "requested level")
}

func TestTheMetadataDeclaresWhatIsOffered(t *testing.T) {
	r := withBindings(t, setup{env: []string{"NATIONAL_HIDE_FROM_DISCOVERY=true"}, config: `organization:
  number: "5560000000"
  support_email: support@example.se
  contacts: [{type: security, email: cert@example.se, telephone: "+46701740605"}, {type: administrative, given_name: Test, surname: Person, email: a@example.se}]`})
	document := r.get("/metadata/idp.xml")
	metadata := parse(document)
	testenv.Contains(t, texts(metadata, "AttributeValue"), "http://id.elegnamnden.se/sprop/1.0/scal2",
		"http://id.swedenconnect.se/general-ec/1.0/supports-user-message", "http://refeds.org/category/hide-from-discovery")
	var selectable []string
	for _, match := range all(metadata, "MatchValue") {
		selectable = append(selectable, attrsets.Name(match.Attr("Name")).FriendlyName())
	}
	equal(t, "RequestedPrincipalSelection", strings.Join(selectable, " "), "c prid eidasPersonIdentifier personalIdentityNumber mappedPersonalIdentityNumber")
	equal(t, "the number", texts(metadata, "OrganizationNumber"), "5560000000")
	equal(t, "the contacts", texts(metadata, "EmailAddress"), "mailto:support@example.se mailto:cert@example.se mailto:a@example.se")
	testenv.Contains(t, string(document), `remd:contactType="http://refeds.org/metadata/contactType/security"`)
	equal(t, "hidden by default", strings.Contains(string(newRig(t, setup{}).get("/metadata/idp.xml")), "hide-from"), false)
	testenv.SchemaValid(t, document, r.get("/metadata/sp"))
}

func userMessage(mimeType string, languagesAndTexts ...string) func(*element) {
	var messages string
	for i := 0; i < len(languagesAndTexts); i += 2 {
		messages += fmt.Sprintf(`<Message xml:lang="%s">%s</Message>`, languagesAndTexts[i], base64.StdEncoding.EncodeToString([]byte(languagesAndTexts[i+1])))
	}
	return extension(`<UserMessage xmlns="` + protocol.UserMessage.URI + `" mimeType="` + mimeType + `">` + messages + "</UserMessage>")
}

func TestAUserMessageIsShownBeforeAuthentication(t *testing.T) {
	r := newRig(t, setup{sp: set("SPSSODescriptor", "AuthnRequestsSigned", "false")})
	v := r.visit().begin(userMessage("text/markdown", "de", "**Hallo**", "sv-SE", "**Hej**"), scoping("XA"))
	testenv.Contains(t, v.page.Body, `lang="de"><div><p><strong>Hallo</strong>`)
	testenv.Contains(t, v.open(v.page.URL.String()+"&lang=sv").page.Body, "<strong>Hej</strong>")
	v.choose("XA").answer().assertion()
	testenv.Contains(t, r.visit().begin(userMessage("text/plain; charset=UTF-8", "en", "**a**\n<b>")).page.Body, "**a**<br/>&lt;b&gt;")

	for cause, begin := range map[string]func(*visit) *visit{
		"not signed": func(v *visit) *visit { return v.send(v.request(userMessage("text/plain", "en", "Call us"))) },
		"mimeType":   func(v *visit) *visit { return v.begin(userMessage("text/html", "en", "Call us")) },
		"limit": func(v *visit) *visit {
			return v.begin(userMessage("text/plain", "en", strings.Repeat("Call us", 2000)))
		},
	} {
		v := begin(r.visit())
		testenv.Contains(t, v.logged(), cause)
		equal(t, "shown although "+cause, strings.Contains(v.page.Body, "Call us"), false)
		equal(t, "the countries", v.offered(), usualOffer)
	}
}

func TestAfterACountryFallsShortTheUserMayChooseAgainOrGoBack(t *testing.T) {
	r := newRig(t, setup{})
	v := r.visit().begin().choose("XB")
	shortfall, cookies := v.sealed(v.state.Decline(v.asked, saml.StatusNoAuthnContext)), v.tab.Client.Jar.Cookies(v.page.URL)
	v.deliver(shortfall)
	testenv.Contains(t, v.open(v.page.URL.String()).page.Body, "Test country XB could not identify you", "Return to the service")
	v.wantStatus(saml.StatusResponder, saml.StatusNoAuthnContext, "may choose again")
	equal(t, "the countries, the last first", v.offered(), "XB XA [XC]")

	stale := r.visit()
	stale.hold(cookies)
	stale.asked = v.asked
	stale.deliver(shortfall).wantDeadEnd("has ended")
	equal(t, "the second try", v.choose("XA").answer().released()["c"], "XA")

	late := r.visit().begin().choose("XB")
	r.ahead.Store(int64(4 * time.Minute))
	late.deliver(late.sealed(late.state.Decline(late.asked, saml.StatusNoAuthnContext)))
	r.ahead.Store(int64(21 * time.Minute))
	late.press("country", "XA").wantDeadEnd("timed out")
}
