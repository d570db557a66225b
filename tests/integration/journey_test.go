package integration

import (
	"fmt"
	"strings"
	"testing"

	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/matching"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/source/hub/ida"
)

// asAnotherHub makes our query one that the journey's step 20 describes, and no more:
// a plain persistent NameID, and no assertion of the hub's own.
func asAnotherHub(query *element) {
	both(unset("NameID", "NameQualifier"), unset("NameID", "SPNameQualifier"))(query)
	own := all(query, "EncryptedAssertion")[2]
	own.Parent.Remove(own)
}

func TestAMatchingServiceAnswersAnotherHub(t *testing.T) {
	m := withMatcher(t, withHub(setup{config: ownMatcher}), alfaRow)
	m.bend(resigned(m.ownKeys["idp"], asAnotherHub), nil)
	m.visit().toPost().answerWith(func(d *mock.Draft) {
		protocol.AddAttribute(find(d.Assertion.Declare(protocol.XS), "AttributeStatement"), string(matching.LocalIdentifier), "claimed")
	})

	_, answer := m.lastExchange()
	if find(parse(answer), "EncryptedAssertion") == nil {
		t.Fatalf("no assertion was issued\n%s", m.serviceLog.String())
	}
	document := decrypted(find(parse(answer), "EncryptedAssertion"), m.ownKeys["old-enc"])
	assertion := parse(document)
	equal(t, "the AttributeStatements", len(all(assertion, "AttributeStatement")), 1)
	equal(t, "the event's attribute", texts(attributeNamed(assertion, "TXN_IPAddress"), "AttributeValue"), "192.0.2.1")
	equal(t, "the dataset's attribute", texts(attributeNamed(assertion, "MDS_firstname"), "AttributeValue"), "Alfa")
	equal(t, "the level", texts(assertion, "AuthnContextClassRef"), ida.Levels[1])
	equal(t, "the match", texts(attributeNamed(assertion, eidas.AttributeName(matching.LocalIdentifier)), "AttributeValue"), "195006262546")
	equal(t, "a provider can name a match", strings.Contains(string(document), "claimed"), false)
	equal(t, "an empty attribute or audience", strings.Contains(string(document), `=""`) || find(assertion, "Audience") != nil, false)
	testenv.XMLSec1Verify(t, matcherKey().CertificatePEM(), "Assertion", document)
}

func TestMatchingUsesABirthNameThatTheSPDoesNotGet(t *testing.T) {
	nameOnly := setText("AttributeValue", "http://id.swedenconnect.se/ec/1.0/loa3-name")
	v := withMatcher(t, setup{config: ownMatcher, sp: nameOnly}, "195006262546,Alfa,Example,1980-05-17,K-1\n").visit().logIn()
	equal(t, "the optional attributes", requested(v.sent, "false"), "BirthName")
	equal(t, "the outcome", v.matched(), "match 195006262546")
	equal(t, "the SP has the birth name", strings.Contains(string(v.rawAssertion(testenv.Key(keys.RSA2048, "SP"))), "Example"), false)
}

func TestMatchingUsesAVerifiedFormerBirthDate(t *testing.T) {
	m := withMatcher(t, withHub(setup{config: ownMatcher}), "195006262546,Alfa,Testperson,1980-07-15,K-1\n")
	withFormer := func(verified string) string {
		return m.visit().toPost().answerWith(func(d *mock.Draft) {
			mock.AddHubValue(d.Assertion, ida.DateOfBirth, "DateType", "1980-07-15", "To", "2005-01-01", "Verified", verified)
		}).matched()
	}
	equal(t, "with a claimed date", withFormer("false"), "error no-match")
	equal(t, "with a verified one", withFormer("true"), "match 195006262546")
}

func TestARegisterMayNameItsCodePage(t *testing.T) {
	m := withMatcher(t, setup{config: ownMatcher}, "195006262546,Alfa,T\xe9stperson,1980-05-17,K-1\n", "CONNECTOR_REGISTER_ENCODING=windows-1252")
	equal(t, "the outcome", m.visit().logIn().matched(), "match 195006262546")
}

func TestABundleHasEachLineOfAHubsAddress(t *testing.T) {
	v := newRig(t, withHub(setup{config: forSP("profile: safeb64")})).visit().toPost().answer(func(dataset *element) {
		address := find(attributeNamed(dataset, "MDS_currentaddress"), "AttributeValue")
		find(address, "Line").SetText("Flat 2, Cherry House")
		address.Add(ida.Namespace, "UPRN").SetText("100012345678")
	})
	var parts []convert.AddressPart
	for _, attribute := range testenv.Must(convert.DecodeBundle(v.released()[""])) {
		parts = append(parts, attribute.Parts...)
	}
	equal(t, "the parts", fmt.Sprint(parts), "[{Line Flat 2, Cherry House} {Line Testville} {PostCode 123 45} {UPRN 100012345678}]")
}
