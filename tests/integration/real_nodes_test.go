package integration

import (
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"fmt"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/protocol"
)

// realNodes makes XA an EU node and XB German middleware.
func realNodes(s setup) setup {
	s.states = func(states map[eidas.Country]*mock.MemberState) {
		states["XA"].Kind, states["XB"].Kind = mock.Kinds[0], mock.Kinds[1]
	}
	return s
}

// issuedByWeakCA returns a pair whose chain goes on to a CA with an RSA-2048 key.
func issuedByWeakCA(name string) keys.Pair {
	ca, pair := testenv.Key(keys.RSA2048, "CA"), testenv.Key(keys.P256, name)
	template := &x509.Certificate{Subject: pkix.Name{CommonName: name}}
	leaf := testenv.Must(x509.CreateCertificate(rand.Reader, template, testenv.Must(x509.ParseCertificate(ca.Chain[0])), pair.Key.Public(), ca.Key))
	pair.Chain = [][]byte{leaf, ca.Chain[0]}
	return pair
}

// The steps are those of docs/operators/keys.md.
func TestAWholeRolloverAgainstNodesThatKeepOneKey(t *testing.T) {
	nextSigning, nextEncryption := testenv.Key(keys.P256, "next SP"), testenv.Key(keys.RSA3072, "next encryption")
	r := newRig(t, realNodes(setup{
		files: map[string]string{"next-sp.crt": string(nextSigning.CertificatePEM())},
		env:   []string{"EIDAS_NEXT_SIGNING_CERT=next-sp.crt"},
	}))
	nodes := []eidas.Country{"XA", "XB"}
	ownCitizen := func(country eidas.Country) func(*element) {
		return values(eidas.PersonIdentifier, string(country)+"/SE/0123456789ABCDEF")
	}
	fetch := func() {
		for _, country := range nodes {
			testenv.OK(t, r.states[country].Trust(r.get("/metadata/sp")))
		}
	}
	logIn := func(when string) {
		t.Log(when)
		for _, country := range nodes {
			r.visit().begin().choose(country).answer(ownCitizen(country)).assertion()
		}
	}

	testenv.Contains(t, string(r.get("/metadata/sp")), encoded(r.ownKeys["sp"]), encoded(nextSigning))
	logIn("the next signing key is published")

	r.replaceKey("sp", nextSigning)
	for _, country := range nodes {
		request := testenv.Must(protocol.FromPost(r.visit().begin().press("country", string(country)).page.Fields, protocol.RequestField))
		_, err := r.states[country].ReadRequest(request)
		testenv.Refused(t, err, "a key from the metadata") // the gap that the manual warns of
	}
	fetch()
	logIn("the nodes have fetched the new signing key")

	r.replaceKey("old-enc", nextEncryption)
	fetch()
	logIn("the next encryption key stands second")

	earlier := r.ownKeys["enc"]
	r.replaceKey("enc", nextEncryption)
	r.replaceKey("old-enc", earlier)
	logIn("it stands first, and the nodes have not fetched it")
	fetch()
	logIn("they have")

	// A restart forgets the keys that were replaced.
	r.replaceKey("old-enc", nextEncryption)
	restarted := r.replica()
	for _, country := range nodes {
		r.across(restarted).begin().choose(country).answer(ownCitizen(country)).assertion()
	}
}

func TestARequestCarriesNoCAsCertificate(t *testing.T) {
	r := newRig(t, realNodes(setup{env: []string{"EIDAS_METADATA_SIGNING_CERT=old-enc.crt", "EIDAS_METADATA_SIGNING_KEY=old-enc.key"}}))
	r.replaceKey("sp", issuedByWeakCA("sp"))
	testenv.OK(t, r.states["XA"].Trust(r.get("/metadata/sp")))
	equal(t, "the certificates", len(all(r.visit().begin().choose("XA").sent, "X509Certificate")), 1)

	const warning = "certificate 2 has an RSA-2048 key"
	equal(t, "a warning of a chain that is not sent", strings.Contains(fmt.Sprint(r.check(time.Now(), "CONNECTOR_EIDAS_METADATA_SIGNING_CERT=enc.crt", "CONNECTOR_EIDAS_METADATA_SIGNING_KEY=enc.key").Warnings), warning), false)
	testenv.Contains(t, fmt.Sprint(r.check(time.Now()).Warnings), "eidas.signing: "+warning)
}

func TestCheckKnowsThePeculiaritiesOfRealNodes(t *testing.T) {
	r := newRig(t, realNodes(setup{}))
	countries := r.check(time.Now(), "CONNECTOR_EIDAS_COUNTRIES_XA_BINDING=redirect").Countries
	testenv.Contains(t, fmt.Sprint(countries[0].Notes), "an EU node can't read")
	equal(t, "the notes on version 1.4.1", fmt.Sprint(countries[1].Notes), "[]")
}

func TestTheEUNodesOwnPagesLeadBackToTheSP(t *testing.T) {
	r := newRig(t, realNodes(setup{}))
	answerAs := func(persona string) *visit {
		v := r.visit().begin().choose("XA")
		form := url.Values{"id": {v.asked.ID}, "relay": {v.asked.RelayState}, "level": {v.asked.Level}, "attribute": v.asked.Attributes, "persona": {persona}}
		node := httptest.NewServer(v.state.Handler())
		defer node.Close()
		v.page = testenv.Must(testenv.Must(v.tab.Post(t.Context(), node.URL+"/answer", form)).Continue(t.Context()))
		return v
	}
	answerAs("none").wantRefusal("did not authenticate")
	released := answerAs("1").released()
	equal(t, "sn", released["sn"], "Dokimi")
	equal(t, "the address", released["eidasNaturalPersonAddress"], "LocatorName=Smith%20%26%20Sons;PostName=Testville")
}

func TestACyrillicNameIsTransliteratedOnlyWhereThatIsSet(t *testing.T) {
	original := func(text string) func(*element) {
		return values(eidas.CurrentFamilyName, `<saml2:AttributeValue LatinScript="false">`+text+`</saml2:AttributeValue>`)
	}
	r := newRig(t, setup{env: []string{"EIDAS_COUNTRIES_XA_TRANSLITERATE=iso9"}})
	equal(t, "sn", r.visit().logIn(original("Щерев-Жъков")).released()["sn"], "Ŝerev-Žʺkov")
	equal(t, "sn with no flag", r.visit().logIn(values(eidas.CurrentFamilyName, "Юлиян")).released()["sn"], "Ûliân")
	equal(t, "the country's own form", r.visit().logIn(values(eidas.CurrentFamilyName, "Юлиян", "Yuliyan")).released()["sn"], "Yuliyan")
	r.visit().logIn(original("Δοκιμή")).wantRefusal("no value in Latin script")
	r.visit().begin().choose("XB").answer(original("Щерев")).wantRefusal("no value in Latin script")
}
