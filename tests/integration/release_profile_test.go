package integration

import (
	"encoding/base64"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/protocol"
)

// Worked out with Python's hmac from the formulas in docs/contributors/formats.md. They must never change.
const (
	subjectID  = "7bd9f7f01e721aad368e388aedfe0b80dd06934fd7a00420e8e4ce304e19bb03@connector.example.se"
	pairwiseID = "e48944c75e08f7002f44be5691e643d60bbc682dcd3aea1441a1d21d1249d412@connector.example.se"
)

func openfedSP(edits ...func(*element)) setup {
	return setup{config: forSP("profile: openfed"), env: []string{"RELEASE_SCOPE=Connector.Example.SE"}, sp: both(append([]func(*element){remove("Attribute")}, edits...)...)}
}

func requestsAll(names ...attrsets.Name) func(*element) {
	return func(root *element) {
		requests(names[0], false)(root)
		for _, name := range names[1:] {
			find(root, "AttributeConsumingService").Add(protocol.MD, "RequestedAttribute").Set("Name", string(name))
		}
	}
}

func entityAttribute(name, value string) func(*element) {
	return func(root *element) { protocol.AddAttribute(find(root, "EntityAttributes"), name, value) }
}

func TestOpenfedAttributesAreReleasedUnderTheirOwnNames(t *testing.T) {
	r := withBindings(t, openfedSP(requestsAll(attrsets.SubjectID, attrsets.PairwiseID, attrsets.OpenfedPersonalIdentityNumber, attrsets.OpenfedGivenName, attrsets.Surname,
		attrsets.OpenfedDisplayName, attrsets.OpenfedMail, attrsets.OpenfedTelephoneNumber, attrsets.OpenfedMobile, attrsets.OpenfedOrganization)))
	v := r.visit().logIn().press("action", "accept")
	var got []string
	for _, attribute := range all(v.assertion(), "Attribute") {
		got = append(got, strings.TrimPrefix(attribute.Attr("Name"), "https://openfed.se/attributes/")+"="+texts(attribute, "AttributeValue"))
		equal(t, "NameFormat", attribute.Attr("NameFormat"), "urn:oasis:names:tc:SAML:2.0:attrname-format:uri")
	}
	equal(t, "the attributes", strings.Join(got, "\n"), "subject-id="+subjectID+"\npairwise-id="+pairwiseID+`
personalIdentityNumber=195006262546
givenName=Alfa
sn=Testperson
displayName=Alfa Testperson
mail=alfa@example.org
telephoneNumber=+46701740605
urn:oid:1.2.752.201.3.6=urn:x:a;urn:x:b`)
	metadata := r.get("/metadata/idp.xml")
	equal(t, "the scope", find(parse(metadata), "IDPSSODescriptor").Child(protocol.MD, "Extensions").Child(protocol.ShibMD, "Scope").Text(), "connector.example.se")
	equal(t, "a scope without openfed", find(parse(newRig(t, setup{}).get("/metadata/idp.xml")), "Scope"), nil)
	testenv.SchemaValid(t, metadata)
}

func TestSubjectIDsNeverPassToAnotherPerson(t *testing.T) {
	r := newRig(t, openfedSP(requestsAll(attrsets.SubjectID, attrsets.Prid)))
	logIn := func(identifier string) map[string]string {
		return r.visit().logIn(values(eidas.PersonIdentifier, identifier)).released()
	}
	lower, upper := logIn("XA/SE/abcdefghij"), logIn("XA/SE/ABCDEFGHIJ")
	equal(t, "they share a prid", lower["prid"], upper["prid"])
	equal(t, "they share a subject-id", lower["subject-id"] == upper["subject-id"], false)
	equal(t, "with the country codes in lower case", logIn("xa/se/1234567890")["subject-id"], subjectID)
}

func TestWhichIdentifierAnOpenfedSPGets(t *testing.T) {
	const requirement = "urn:oasis:names:tc:SAML:profiles:subject-id:req"
	for name, c := range map[string]struct {
		sp   func(*element)
		want string
	}{
		"subject-id":      {entityAttribute(requirement, "subject-id"), "[subject-id]"},
		"pairwise-id":     {entityAttribute(requirement, "pairwise-id"), "[pairwise-id]"},
		"any":             {entityAttribute(requirement, "any"), "[pairwise-id]"},
		"any, one named":  {both(entityAttribute(requirement, "any"), requests("urn:oasis:names:tc:SAML:attribute:subject-id", true)), "[subject-id]"},
		"none":            {both(entityAttribute(requirement, "none"), requests(attrsets.OpenfedSurname, true)), "[sn]"},
		"nothing":         {nil, "[pairwise-id]"},
		"eIDAS category":  {entityAttribute("http://macedir.org/entity-category", mock.EidasCategory), "[givenName pairwise-id sn]"},
		"none and naught": {entityAttribute(requirement, "none"), "[]"},
	} {
		equal(t, name, fmt.Sprint(slices.Sorted(maps.Keys(newRig(t, openfedSP(c.sp)).visit().logIn().released()))), c.want)
	}
	newRig(t, openfedSP(requests(attrsets.OpenfedOrganization, true))).visit().begin().wantStatus(saml.StatusRequester, saml.StatusRequestUnsupported, "can't supply")
	equal(t, "without the profile", newRig(t, setup{sp: requests(attrsets.SubjectID, false)}).visit().logIn().released()["subject-id"], "")
}

var greekSurname = values(eidas.CurrentFamilyName, `<saml2:AttributeValue LatinScript="false">Δοκιμή</saml2:AttributeValue>`, "Dokimi &<")

func TestASafeB64BundleCarriesWhatStringsLose(t *testing.T) {
	r := newRig(t, setup{config: forSP("profile: safeb64"), sp: requests(attrsets.CountryOfCitizenship, false)})
	released := r.visit().logIn(greekSurname).released()
	equal(t, "the ordinary surname", released["sn"], "Dokimi &<")
	encoded := released[""] // it has no FriendlyName
	equal(t, "it is URL-safe", regexp.MustCompile(`^[\w-]+=*$`).MatchString(encoded), true)
	document := testenv.Must(base64.URLEncoding.DecodeString(encoded))
	testenv.Contains(t, string(document), "<Value>Dokimi &amp;&lt;</Value><Original>Δοκιμή</Original>", "<Value>XA</Value><Value>FI</Value>", `<Part Name="PostCode">123 45</Part>`)
	folder := t.TempDir()
	testenv.Run(t, testenv.Program(t, "xmllint", "libxml2-utils"), "--noout", "--schema",
		testenv.Write(t, folder, "bundle.xsd", r.get("/schemas/bundle-1.xsd")), testenv.Write(t, folder, "bundle.xml", document))
}

func TestABundleIsNoWayAroundTheReleaseRules(t *testing.T) {
	s := setup{config: forSP("profile: safeb64"), env: []string{"RELEASE_SAFEB64_NAME=urn:example:b:1"}, sp: both(remove("EntityAttributes"), requests(attrsets.GivenName, false))}
	assertion := withBindings(t, s).visit().logIn(greekSurname).assertion()
	var names []string
	for _, attribute := range testenv.Must(convert.DecodeBundle(texts(attributeNamed(assertion, "urn:example:b:1"), "AttributeValue"))) {
		names = append(names, attribute.Name.FriendlyName()+attribute.Original)
	}
	equal(t, "the bundle", fmt.Sprint(names), "[givenName transactionIdentifier]")
}
