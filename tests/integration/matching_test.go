package integration

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/matching"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/source/hub/ida"
)

const alfaMatched = "match 195006262546"

func another(number int) func(*element) {
	return values(eidas.PersonIdentifier, fmt.Sprintf("XA/SE/90000000%02d", number))
}

func TestTheMatchingIdentifierOfTheProfilesExample(t *testing.T) {
	equal(t, "the hash", matching.Identifier("partner", "entity", "default-name-id"), "a5fbea969c3837a712cbe9e188804796828f369106478e623a436fa07e8fd298")
}

func TestAnSPReceivesItsMatchingServicesAssertion(t *testing.T) {
	m := withMatcher(t, setup{config: ownMatcher}, alfaRow+strangerRow)
	v := m.visit().logIn()
	equal(t, "the outcome", v.matched(), alfaMatched)
	document := v.rawAssertion(testenv.Key(keys.RSA2048, "SP"))
	assertion := parse(document)
	hash := fmt.Sprintf("%x", sha256.Sum256([]byte("https://xa.invalid/metadata"+matcherID+"XA/SE/1234567890")))
	equal(t, "the assertion", texts(assertion, "Issuer")+" "+texts(assertion, "NameID")+" "+texts(assertion, "Audience")+" "+texts(assertion, "AuthnContextClassRef"),
		matcherID+" "+hash+" "+spID+" "+swedishLoA+"eidas-nf-sub")
	equal(t, "the prid", texts(attributeNamed(assertion, eidas.AttributeName(attrsets.Prid)), "AttributeValue"), "XA:1234567890")
	testenv.Contains(t, m.audit.String(), `"outcome":"asked"`, `"outcome":"match"`, `"assertion_id":"`+assertion.Attr("ID"))
	m.wantNothingPersonal(m.log.String() + m.audit.String() + m.serviceLog.String())

	var stored []byte
	for _, path := range testenv.Must(filepath.Glob(m.dir + "/data/links.db*")) {
		stored = append(stored, testenv.Read(t, path)...)
	}
	equal(t, "the link is stored", bytes.Contains(stored, []byte(hash+"195006262546")), true)
	equal(t, "more is stored", bytes.Contains(stored, []byte("1234567890")) || bytes.Contains(bytes.ToLower(stored), []byte("alfa")), false)

	envelope, answer := m.lastExchange()
	query := find(parse(envelope), "AttributeQuery")
	equal(t, "the query's ID and NameID", query.Attr("ID")+" "+texts(query, "NameID"), v.requestID+" XA/SE/1234567890")
	foreign, own := decrypted(all(query, "EncryptedAssertion")[0], matcherKey()), decrypted(all(query, "EncryptedAssertion")[1], matcherKey())
	equal(t, "our assertion's ID and Audience", parse(own).Attr("ID")+" "+texts(parse(own), "Audience"), v.requestID+" "+matcherID)
	testenv.XMLSec1Verify(t, m.ownKeys["idp"].CertificatePEM(), "AttributeQuery", envelope)
	testenv.XMLSec1Verify(t, m.ownKeys["idp"].CertificatePEM(), "Assertion", own)
	testenv.XMLSec1Verify(t, v.state.Signing.CertificatePEM(), "Assertion", foreign)
	testenv.XMLSec1Verify(t, matcherKey().CertificatePEM(), "Response", answer)
	testenv.XMLSec1Verify(t, matcherKey().CertificatePEM(), "Assertion", document)
	testenv.SchemaValid(t, xmltree.Marshal(query), own, document, xmltree.Marshal(find(parse(answer), "Response")), testenv.Read(t, m.folder+"/sps/matcher.xml"))
}

func TestTheStoredLinkComesBeforeTheName(t *testing.T) {
	m := withMatcher(t, setup{config: ownMatcher}, alfaRow)
	low := func() *visit { return m.visit().begin(levels("exact", "eidas-nf-low")).choose("XA") }
	equal(t, "at first", m.visit().logIn().matched(), alfaMatched)
	equal(t, "at level low", low().answer().matched(), alfaMatched)
	equal(t, "by name at level low", low().answer(another(1)).matched(), "error no-match")
	m.setRegister(alfaRow + namesakeRow)
	equal(t, "under a new name, with a namesake", m.visit().logIn(values(eidas.CurrentFamilyName, "Newname")).matched(), alfaMatched)
	equal(t, "one with no link", m.visit().logIn(another(1)).matched(), "error multiple-match")
	m.setRegister(namesakeRow)
	equal(t, "when the record has gone", m.visit().logIn().matched(), "error no-match")
}

func TestAHubsPersonIsMatchedByAFormerName(t *testing.T) {
	m := withMatcher(t, withHub(setup{config: ownMatcher}), "7,Alfa,Example,1980-05-17\n")
	equal(t, "by MDS_surname's history", m.visit().toPost().answer().matched(), "match 7")
	equal(t, "by BirthName", m.visit().logIn().matched(), "match 7")
	equal(t, "on a partial date", m.visit().logIn(another(1), values(eidas.DateOfBirth, "1980-05-00")).matched(), "error no-match")
	m.visit().toPost().spoiled("fraud").wantRefusal("fraud event")
}

func TestTheUserIsAskedWhenTheNameIsNotEnough(t *testing.T) {
	m := withMatcher(t, setup{config: asksForMore}, alfaRow+namesakeRow+strangerRow)
	v := m.visit().logIn()
	testenv.Contains(t, v.page.Body, "Customer number")
	equal(t, "with her number", v.enter(" k 2").matched(), "match 197309069289")
	equal(t, "the next time", m.visit().logIn().matched(), "match 197309069289")
	equal(t, "without one", m.visit().logIn(another(1)).press("action", "decline").matched(), "error multiple-match")
	equal(t, "with a stranger's", m.visit().logIn(another(1)).enter("K-3").matched(), "error no-match")
	renamed := both(values(eidas.CurrentFamilyName, "Newname"), values(eidas.BirthName, "Other"))
	equal(t, "under a new surname", m.visit().logIn(another(2), renamed).enter("K-1").matched(), alfaMatched)

	m.visit().logIn(another(1)).enter("K-4")
	m.visit().logIn(another(1)).enter("K-5")
	equal(t, "the right one, too late", m.visit().logIn(another(1)).enter("K-1").matched(), "error no-match")
	testenv.Contains(t, m.audit.String(), "no attempt left")
}

func TestALevelThatTheConnectorCountsAsLowFindsNobody(t *testing.T) {
	m := withMatcher(t, withHub(setup{config: ownMatcher, env: []string{"EIDAS_COUNTRIES_GB_LEVELS_LEVEL2=eidas-low"}}), alfaRow)
	v := m.visit().begin(levels("exact", "eidas-low")).press("country", "GB").pick("provider", "Bank")
	equal(t, "the outcome", v.answerWith(func(d *mock.Draft) {
		setText("AuthnContextClassRef", ida.Levels[1])(d.Event)
	}).matched(), "error no-match")
}

func TestALinkDoesNotChooseBetweenNamesakesNumbers(t *testing.T) {
	m := withMatcher(t, setup{config: asksForMore, env: enrolment.env}, alfaRow+namesakeRow)
	equal(t, "by customer number", m.visit().logIn().press("action", "decline").enter("K-1").matched(), alfaMatched)
	testenv.Contains(t, m.visit().logIn().enter("195006262546").page.Body, "could not be linked")
}

func TestTwoDifferentCopiesOfAServiceStopIt(t *testing.T) {
	m := withMatcher(t, setup{config: ownMatcher}, alfaRow)
	published := parse(testenv.Read(t, m.folder+"/sps/matcher.xml"))
	both(remove("Signature"), set("AttributeService", "Location", "https://other.invalid/query"))(published)
	testenv.Write(t, m.folder, "sps/a-copy.xml", xmltree.Marshal(published))
	testenv.Eventually(t, "the copy is read", func() bool { return strings.Contains(m.log.String(), "a-copy.xml entities=1") })
	m.visit().logIn().wantStatus(saml.StatusResponder, "", "no answer that can be used")
	testenv.Contains(t, m.log.String(), "different keys or addresses")
}

func TestAServiceLooksForFraudItself(t *testing.T) {
	m := withMatcher(t, withHub(setup{config: ownMatcher}), alfaRow)
	m.bend(resigned(m.ownKeys["idp"], inside(1, matcherKey(), resigned(testenv.Key(keys.P256, "Post"), func(event *element) {
		protocol.AddAttribute(event.Add(protocol.SAML, "AttributeStatement"), string(ida.GPG45Status), "FI01")
	}))), nil)
	m.visit().toPost().answer().wantStatus(saml.StatusResponder, "", "no answer that can be used")
	testenv.Contains(t, m.serviceLog.String(), "reports a fraud event")
}

func TestAServiceMayAdmitAnUnknownPerson(t *testing.T) {
	m := withMatcher(t, setup{config: asksForMore}, strangerRow, "CONNECTOR_ADMIT_UNKNOWN=true")
	equal(t, "with no number", m.visit().logIn().press("action", "decline").matched(), "no-match")
	equal(t, "with a wrong one", m.visit().logIn().enter("K-3").matched(), "error no-match")
}

func TestAForgedMatchingExchangeGivesNoAssertion(t *testing.T) {
	m := withMatcher(t, setup{config: ownMatcher}, alfaRow)
	hub, ours, stranger := m.ownKeys["idp"], m.ownKeys["old-enc"], testenv.Key(keys.RSA2048, "SP")
	byService := func(edit func(*element)) func(*element) {
		return resigned(matcherKey(), inside(0, ours, resigned(matcherKey(), edit)))
	}
	nothing := func(*element) {}
	for name, c := range map[string]struct {
		query, reply func(*element)
		cause        string
	}{
		"a stranger's query":     {query: resigned(stranger, nothing), cause: "signature"},
		"an old query":           {query: resigned(hub, set("AttributeQuery", "IssueInstant", in(-time.Hour))), cause: "expired"},
		"another's query":        {query: resigned(hub, set("AttributeQuery", "Destination", "https://other.invalid")), cause: "Destination"},
		"another NameID":         {query: resigned(hub, both(setText("NameID", "XA/SE/2"), inside(1, matcherKey(), resigned(hub, setText("NameID", "XA/SE/2"))))), cause: "another person than the query"},
		"a changed name":         {query: resigned(hub, inside(0, matcherKey(), values(eidas.CurrentGivenName, "Beta"))), cause: "changed after"},
		"an unsigned assertion":  {query: resigned(hub, inside(0, matcherKey(), remove("Signature"))), cause: "not signed"},
		"another query's own":    {query: resigned(hub, inside(1, matcherKey(), resigned(hub, set("Assertion", "ID", "_other")))), cause: "another query"},
		"a stranger's answer":    {reply: resigned(stranger, nothing), cause: "signature"},
		"another query's answer": {reply: resigned(matcherKey(), set("Response", "InResponseTo", "_other")), cause: "InResponseTo"},
		"a stranger's assertion": {reply: resigned(matcherKey(), inside(0, ours, resigned(stranger, nothing))), cause: "signature"},
		"another person":         {reply: byService(setText("NameID", strings.Repeat("0", 64))), cause: "about another person"},
		"a higher level":         {reply: byService(setText("AuthnContextClassRef", swedishLoA+"eidas-nf-high")), cause: "another level"},
		"another recipient":      {reply: byService(set("SubjectConfirmationData", "Recipient", "https://other.invalid")), cause: "another recipient"},
		"another audience":       {reply: byService(setText("Audience", "https://other.invalid")), cause: "another audience"},
		"a long life":            {reply: byService(set("SubjectConfirmationData", "NotOnOrAfter", in(48*time.Hour))), cause: "valid for more than"},
		"a raised level":         {query: resigned(hub, inside(1, matcherKey(), resigned(hub, setText("AuthnContextClassRef", swedishLoA+"eidas-nf-high")))), cause: "higher level than the member state"},
		"as the connector":       {reply: byService(setText("Issuer", m.url+"/metadata/idp.xml")), cause: "wrong Issuer"},
	} {
		t.Run(name, func(t *testing.T) {
			m.bend(c.query, c.reply)
			start, v := len(m.serviceLog.String()), m.in(t).logIn()
			v.wantStatus(saml.StatusResponder, "", "no answer that can be used")
			testenv.Contains(t, v.logged()+m.serviceLog.String()[start:], c.cause)
		})
	}
}

func TestAnUnsignedAssertionNeedsTheServicesLeave(t *testing.T) {
	m := withMatcher(t, setup{config: ownMatcher}, alfaRow, "CONNECTOR_ACCEPT_UNSIGNED_ASSERTIONS=true")
	equal(t, "the outcome", m.visit().begin().choose("XA").answerWith(func(d *mock.Draft) { d.SignAssertions = false }).matched(), alfaMatched)
}

func TestAHubThatSendsNoAssertionOfItsOwnGetsTheForeignForm(t *testing.T) {
	m := withMatcher(t, setup{config: ownMatcher}, alfaRow)
	m.bend(resigned(m.ownKeys["idp"], func(query *element) { own := all(query, "EncryptedAssertion")[1]; own.Parent.Remove(own) }), nil)
	assertion := parse(m.visit().logIn().rawAssertion(testenv.Key(keys.RSA2048, "SP")))
	equal(t, "the level and the name", texts(assertion, "AuthnContextClassRef")+" "+texts(attributeNamed(assertion, eidas.CurrentGivenName), "AttributeValue"), notifiedSub.URI()+" Alfa")
}

var enrolment = setup{env: []string{"BINDING_SOURCE=matching", "BINDING_MATCHING_SERVICE=" + matcherID}}

const matchedNumber = "personalIdentityNumber=195006262546 urn:x-eidas-connector:binding:register-match"

func TestAUserBindsTheirOwnNumber(t *testing.T) {
	for name, redis := range map[string]bool{"SQLite": false, "Redis": true} {
		t.Run(name, func(t *testing.T) {
			s := enrolment
			if redis {
				s.redis = testenv.StartRedis(t, "single")
			}
			m := withMatcher(t, s, alfaRow+strangerRow)
			equal(t, "the number of one who declines", m.visit().logIn().press("action", "decline").number(), "")
			query, _ := m.lastExchange()
			equal(t, "the service was asked without consent", query != nil, false)

			v := m.visit().logIn()
			testenv.Contains(t, v.enter("19500626-2547").page.Body, "not a valid number")
			equal(t, "the number", v.enter("500626-2546").number(), matchedNumber)
			query, _ = m.lastExchange()
			equal(t, "the service learns the SP", bytes.Contains(query, []byte("sp.invalid")), false)

			again := m.visit().logIn()
			equal(t, "she must type it again", again.page.Fields.Has("value"), false)
			equal(t, "the number the next time", again.press("action", "accept").number(), matchedNumber)
			m.wantNothingPersonal(m.log.String() + m.audit.String() + m.serviceLog.String())
		})
	}
}

func TestThePageRevealsNothingAboutTheRegister(t *testing.T) {
	m := withMatcher(t, enrolment, alfaRow+strangerRow)
	refused := func(what string, v *visit, number string) *visit {
		_, alert, _ := strings.Cut(v.enter(number).page.Body, `role="alert">`)
		alert, _, _ = strings.Cut(alert, "<")
		equal(t, what, alert, "The number could not be linked to your eID. You have three attempts a day.")
		return v
	}
	v := refused("another's number", m.visit().logIn(), "197010632391")
	refused("a number that is not there", v, "197309069289")
	refused("a third attempt, in a new login", m.visit().logIn(), "197309069289")
	refused("the right number, too late", v, "195006262546")
	equal(t, "the number", v.press("action", "decline").number(), "")

	m.bend(nil, resigned(matcherKey(), inside(0, m.ownKeys["old-enc"], resigned(matcherKey(), values(eidas.AttributeName(matching.LocalIdentifier), "197010632391")))))
	refused("a match under another number", m.visit().logIn(another(1)), "195006262546")
	m.bend(nil, nil)
	m.setRegister(alfaRow + namesakeRow)
	refused("one of two namesakes", m.visit().logIn(another(2)), "195006262546")

	equal(t, "on a partial date", m.visit().logIn(another(3), values(eidas.DateOfBirth, "1980-00-00")).number(), "")
	equal(t, "at level low", m.visit().begin(levels("exact", "eidas-low")).choose("XA").answer(another(3)).number(), "")
}
