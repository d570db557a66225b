package integration

import (
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
)

func TestALoginReleasesTheEidasSet(t *testing.T) {
	v := newRig(t, setup{}).visit().begin().choose("XA")
	authenticated := in(-30 * time.Second)
	v.answer(set("Assertion", "ID", "_foreign"), set("AuthnStatement", "AuthnInstant", authenticated))
	want := map[string]string{
		"prid": "XA:1234567890", "pridPersistence": "A", "eidasPersonIdentifier": "XA/SE/1234567890",
		"sn": "Testperson", "givenName": "Alfa", "dateOfBirth": "1980-05-17", "c": "XA", "transactionIdentifier": "_foreign",
		"birthName": "Alfa Example", "placeOfBirth": "Testville", "gender": "F",
		"eidasNaturalPersonAddress": "LocatorDesignator=22;Thoroughfare=Example%20Street;PostName=Testville;PostCode=123%2045",
	}
	if got := v.released(); !maps.Equal(got, want) {
		t.Errorf("got %v", got)
	}
	assertion := v.assertion()
	equal(t, "the authority", texts(assertion, "AuthenticatingAuthority"), "https://xa.invalid/metadata")
	equal(t, "the level", texts(assertion, "AuthnContextClassRef"), swedishLoA+"eidas-nf-sub")
	equal(t, "AuthnInstant", find(assertion, "AuthnStatement").Attr("AuthnInstant"), authenticated)
	equal(t, "Address", find(assertion, "SubjectConfirmationData").Attr("Address"), "127.0.0.1")
	equal(t, "the assertion's signature", find(assertion, "Signature"), nil)
	for _, value := range all(assertion, "AttributeValue") {
		xsiType, _ := value.LookupAttr(protocol.XSI, "type")
		equal(t, "xsi:type", xsiType, "xs:string")
	}
	if !slices.Contains(assertion.Decls, protocol.XS) {
		t.Error("xs is not declared")
	}
	for _, personal := range []string{"Testperson", "Alfa", "1980", "1234567890"} {
		if strings.Contains(v.log.String(), personal) {
			t.Errorf("the log holds %s", personal)
		}
	}
}

func TestAnSPGetsOnlyWhatItAsksForWhateverTheMemberStateSends(t *testing.T) {
	noCategories := remove("EntityAttributes")
	service := func(marks, name string) string {
		return `<md:AttributeConsumingService ` + marks + `><md:RequestedAttribute Name="` + name + `"/></md:AttributeConsumingService>`
	}
	services := both(noCategories, add("SPSSODescriptor",
		service(`index="1"`, "urn:oid:2.16.840.1.113730.3.1.241"), service(`index="2" isDefault="1"`, "urn:oid:1.3.6.1.5.5.7.9.4")))
	for name, c := range map[string]struct {
		sp, request     func(*element)
		asked, released string
	}{
		"nothing":  {noCategories, nil, "", "dateOfBirth eidasPersonIdentifier givenName prid pridPersistence sn transactionIdentifier"},
		"loa3-pnr": {setText("AttributeValue", "\n http://id.elegnamnden.se/ec/1.0/loa3-pnr\n"), nil, "", "displayName givenName sn transactionIdentifier"},
		"default":  {services, nil, "Nationality", "countryOfCitizenship transactionIdentifier"},
		"by index": {services, set("AuthnRequest", "AttributeConsumingServiceIndex", "1"), "", "displayName transactionIdentifier"},
	} {
		t.Run(name, func(t *testing.T) {
			v := newRig(t, setup{sp: c.sp}).visit().begin(c.request).choose("XA")
			equal(t, "the optional attributes", requested(v.sent, "false"), c.asked)
			for _, attribute := range mock.Personas("XA")[0].Attributes {
				v.asked.Attributes = append(v.asked.Attributes, string(attribute.Name))
			}
			equal(t, "released", strings.Join(slices.Sorted(maps.Keys(v.answer().released())), " "), c.released)
		})
	}
}

func TestNothingIsCarriedOverFromAnEarlierLogin(t *testing.T) {
	v := newRig(t, setup{}).visit()
	equal(t, "the first gender", v.begin().choose("XA").answer().released()["gender"], "F")
	v.begin().choose("XA")
	second := v.deliver(v.sealed(v.state.Authenticate(v.asked, mock.Personas("XA")[1]))).released()
	equal(t, "the second person", second["sn"]+second["gender"]+second["birthName"], "Dokimi")
}

// The value was computed with Python's hmac module. SPs store it, so it must never change.
func TestThePersistentNameIDIsFixedAndPerSP(t *testing.T) {
	const want = "caf1740a3adb8ee47ea9dd1a3cc10c9d6d88192f156a801080e1337c2e3632fa"
	r := newRig(t, setup{})
	nameID := find(r.visit().begin().choose("XA").answer().assertion(), "NameID")
	equal(t, "the NameID", nameID.Text(), want)
	equal(t, "its format", nameID.Attr("Format"), string(saml.PersistentNameIDFormat))
	equal(t, "its SP", nameID.Attr("SPNameQualifier"), spID)
	if texts(r.visit().begin().choose("XA").answer(values(eidas.PersonIdentifier, "XA/SE/1234567891")).assertion(), "NameID") == want {
		t.Error("another person has the same NameID")
	}
	other := newRig(t, setup{sp: set("EntityDescriptor", "entityID", "urn:other")})
	other.sp.EntityID = "urn:other"
	if texts(other.visit().begin(setText("Issuer", "urn:other")).choose("XA").answer().assertion(), "NameID") == want {
		t.Error("another SP gets the same NameID")
	}
}

func TestTheNameIDFormatComesFromTheRequestAndThenTheMetadata(t *testing.T) {
	policy := func(format saml.NameIDFormat) func(*element) {
		return insert("AuthnRequest", 1, `<saml2p:NameIDPolicy Format="`+string(format)+`"/>`)
	}
	usual := newRig(t, setup{})
	transient := newRig(t, setup{sp: add("SPSSODescriptor", "<md:NameIDFormat>"+string(saml.TransientNameIDFormat)+"</md:NameIDFormat>")})
	seen := map[string]bool{}
	for _, c := range []struct {
		rig     *rig
		request func(*element)
		want    saml.NameIDFormat
	}{
		{usual, policy(saml.TransientNameIDFormat), saml.TransientNameIDFormat},
		{usual, policy(saml.UnspecifiedNameIDFormat), saml.PersistentNameIDFormat},
		{transient, nil, saml.TransientNameIDFormat},
		{transient, policy(saml.PersistentNameIDFormat), saml.PersistentNameIDFormat},
	} {
		nameID := find(c.rig.visit().begin(c.request).choose("XA").answer().assertion(), "NameID")
		equal(t, "the format", nameID.Attr("Format"), string(c.want))
		if c.want == saml.TransientNameIDFormat && seen[nameID.Text()] {
			t.Error("a transient NameID came twice")
		}
		seen[nameID.Text()] = true
	}
}

func TestCancelReturnsTheSwedishStatusAndEndsTheLogin(t *testing.T) {
	v := newRig(t, setup{}).visit().begin()
	countryPage := v.page
	v.choose("XA").page = countryPage
	v.press("action", "cancel").wantStatus(saml.StatusResponder, "http://id.elegnamnden.se/status/1.0/cancel", "login cancelled")
	equal(t, "InResponseTo", v.response().Attr("InResponseTo"), v.requestID)
	v.answer().wantDeadEnd("has ended")
}

func TestTwoLoginsInTwoTabsBothWork(t *testing.T) {
	r := newRig(t, setup{})
	first, second := r.visit(), r.visit()
	second.tab = first.tab
	first.begin()
	second.begin(levels("exact", "eidas-sub"))
	second.choose("XC")
	first.choose("XA")
	equal(t, "the first prid", first.answer().released()["prid"], "XA:1234567890")
	equal(t, "the second prid", second.answer().released()["prid"], "XC:1234567890")
}

func TestTheUserMayReloadGoBackAndChooseAgain(t *testing.T) {
	v := newRig(t, setup{}).visit().begin()
	address := v.page.URL.String()
	v.open(address).choose("XB").open(address).choose("XA")
	equal(t, "the country", v.answer().released()["c"], "XA")
	v.open(address).wantDeadEnd("has ended")
}

// keepCookies makes the browser ignore the connector's order to drop its cookie, as a thief would.
func (v *visit) keepCookies() *visit {
	var pairs []string
	for _, cookie := range v.tab.Client.Jar.Cookies(testenv.Must(url.Parse(v.url))) {
		pairs = append(pairs, cookie.String())
	}
	v.tab.Client.Jar, v.tab.Header = nil, http.Header{"Cookie": {strings.Join(pairs, "; ")}}
	return v
}

func TestAResponseCountsOnce(t *testing.T) {
	v := newRig(t, setup{}).visit().begin().choose("XA").keepCookies()
	response := v.sealed(v.draft())
	var (
		racers     sync.WaitGroup
		assertions atomic.Int32
	)
	for range 8 {
		racers.Go(func() {
			racer := *v
			if racer.deliver(response).page.Fields.Has("SAMLResponse") {
				assertions.Add(1)
			}
		})
	}
	racers.Wait()
	equal(t, "the count of answers to the SP", assertions.Load(), 1)
	v.deliver(response).wantDeadEnd("has ended")
	v.visit().begin().choose("XA").deliver(response).wantRefusal("wrong InResponseTo:")
}

func TestAResponseCountsOnlyInTheBrowserThatBeganTheLogin(t *testing.T) {
	r := newRig(t, setup{})
	victim := r.visit().begin().choose("XA")
	response := victim.sealed(victim.draft())

	thief := r.visit().begin()
	thief.asked = victim.asked
	thief.deliver(response).wantDeadEnd("no cookie")
	loginID, _, _ := strings.Cut(victim.asked.RelayState, ".")
	thief.tab.Header.Set("Cookie", "connector-"+loginID+"=guess")
	thief.deliver(response).wantDeadEnd("another browser")

	equal(t, "the prid in the right browser", victim.deliver(response).released()["prid"], "XA:1234567890")
}

func TestAnUnsolicitedResponseIsRefused(t *testing.T) {
	r := newRig(t, setup{})
	v := r.visit()
	v.state, v.asked = r.states["XA"], mock.Request{ID: "_unasked", Level: notifiedHigh.URI()}
	v.answer().wantDeadEnd("names no login")

	// A login is under way, but no country has been asked.
	v.begin().asked.RelayState = v.page.URL.Query().Get("login") + ".XA.nonce"
	v.answer().wantRefusal("wrong InResponseTo:")

	v = r.visit().begin().choose("XA")
	draft := v.draft()
	unset("Response", "InResponseTo")(draft.Response)
	v.deliver(v.sealed(draft)).wantRefusal("wrong InResponseTo:")
}

func TestALoginTimesOut(t *testing.T) {
	v := newRig(t, setup{}).visit().begin().choose("XA")
	v.ahead.Store(int64(20 * time.Minute))
	v.answer().wantDeadEnd("timed out")
}

func TestAnSPThatLeavesDuringTheLoginGetsNothing(t *testing.T) {
	r := newRig(t, setup{})
	v := r.visit().begin().choose("XA")
	r.publish("sps/sp.xml", r.sp.Metadata(), set("AssertionConsumerService", "Location", "https://sp.invalid/moved"))
	testenv.Eventually(t, "the change is loaded", func() bool { return strings.Contains(v.logged(), "metadata loaded") })
	v.answer().wantDeadEnd("no AssertionConsumerService")
}

func TestConcurrentLoginsNeverMix(t *testing.T) {
	r := newRig(t, setup{ownKeys: map[string]keys.Kind{"enc": keys.P384}})
	for user := range 8 {
		t.Run(fmt.Sprint(user), func(t *testing.T) {
			t.Parallel()
			for round := range 8 {
				v := r.in(t)
				request := v.request(set("AuthnRequest", "Destination", r.url+redirectSSO))
				v.open(testenv.Must(protocol.Redirect(r.url+redirectSSO, request, spRelayState, spSigner())).URL).choose("XA")
				number := fmt.Sprintf("%05d%05d", user, round)
				equal(t, "the prid", v.answer(values(eidas.PersonIdentifier, "XA/SE/"+number)).released()["prid"], "XA:"+number)
			}
		})
	}
}

func TestThePridPolicyReloadsAndKeepsItsLastGoodCopy(t *testing.T) {
	r := newRig(t, setup{env: []string{"PRID_UNLISTED=refuse"}})
	equal(t, "the countries", r.visit().begin(levels("exact", "eidas-low")).offered(), "XA XB [XC]")
	class := func() string { return r.visit().begin().choose("XA").answer().released()["pridPersistence"] }

	testenv.Write(t, r.folder, "policy.yaml", "policy.XA.algorithm=colresist-eIDAS\npolicy.XA.persistenceClass=B")
	testenv.Eventually(t, "the policy is loaded", func() bool { return strings.Contains(r.log.String(), "algorithm changed") })
	equal(t, "the class", class(), "B")

	testenv.Write(t, r.folder, "policy.yaml", "policy.XA.algorithm=colres")
	testenv.Eventually(t, "the fault is seen", func() bool { return strings.Contains(r.log.String(), "the last good copy stays") })
	equal(t, "the class", class(), "B")
}

func TestOurMessagesAndMetadataPassTheSchemasAndOtherSoftware(t *testing.T) {
	for _, kind := range []keys.Kind{keys.RSA3072, keys.P256} {
		r := newRig(t, setup{
			ownKeys: map[string]keys.Kind{"sp": kind, "enc": kind},
			sp:      set("SPSSODescriptor", "WantAssertionsSigned", "1"),
			env: []string{
				"NATIONAL_ENCRYPTION_0_CERT=old-enc.crt", "NATIONAL_ENCRYPTION_0_KEY=old-enc.key",
				"ORGANIZATION_NAME_SV=Verket & <Co>", "ORGANIZATION_SUPPORT_EMAIL=support@example.se",
			},
		})
		v := r.visit().begin(levels("exact", "eidas-sub")).choose("XC")
		request := testenv.Must(xmltree.DecodeBase64(v.page.Fields.Get("SAMLRequest")))
		v.answer().assertion()
		response, assertion := v.rawResponse(), v.rawAssertion(testenv.Key(keys.RSA2048, "SP"))
		failure := r.visit().begin().press("action", "cancel").rawResponse()
		idp, connector := r.get("/metadata/idp.xml"), r.get("/metadata/sp")

		testenv.SchemaValid(t, request, response, assertion, failure, idp, connector)
		for _, document := range [][]byte{response, assertion, failure, idp} {
			testenv.XMLSec1Verify(t, r.ownKeys["idp"].CertificatePEM(), parse(document).Local, document)
		}
		testenv.JDKVerify(t, r.ownKeys["sp"].CertificatePEM(), request, connector)
	}
}
