package integration

import (
	"net/http"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
)

func requested(request *element, isRequired string) string {
	var names []string
	for _, attribute := range all(request, "RequestedAttribute") {
		if attribute.Attr("isRequired") == isRequired {
			names = append(names, attribute.Attr("FriendlyName"))
		}
	}
	return strings.Join(names, " ")
}

var privateSP = setText("AttributeValue", "http://id.elegnamnden.se/st/1.0/private-sector-sp")

func TestTheRequestToAMemberState(t *testing.T) {
	r := newRig(t, setup{})
	v := r.visit().begin().choose("XA")
	equal(t, "the form's target", v.page.Action, "https://xa.invalid/sso")
	equal(t, "the Issuer", texts(v.sent, "Issuer"), r.url+"/metadata/sp")
	equal(t, "ForceAuthn", v.sent.Attr("ForceAuthn"), "true")
	equal(t, "the return address", v.sent.Attr("AssertionConsumerServiceURL")+v.sent.Attr("ProtocolBinding"), "")
	equal(t, "ProviderName", v.sent.Attr("ProviderName"), "The Example Service")
	equal(t, "RequesterID", texts(v.sent, "RequesterID"), spID)
	equal(t, "SPType", texts(v.sent, "SPType"), "public")
	equal(t, "NodeCountry", find(v.sent, "NodeCountry"), nil)
	equal(t, "the required attributes", requested(v.sent, "true"), "PersonIdentifier FamilyName FirstName DateOfBirth")
	equal(t, "the optional attributes", requested(v.sent, "false"), "BirthName PlaceOfBirth CurrentAddress Gender")
	if relay := v.asked.RelayState; relay == "" || len(relay) > 80 || strings.Contains(relay, "sp.invalid") {
		t.Errorf("the RelayState is %q", relay)
	}
	if v.asked.ID == r.visit().begin().choose("XA").asked.ID {
		t.Error("two requests have one ID")
	}
}

func TestTheRequestFitsTheNodeAndTheSP(t *testing.T) {
	signatureMethod := func(request *element) string {
		_, short, _ := strings.Cut(find(request, "SignatureMethod").Attr("Algorithm"), "#")
		return short
	}
	rsaKey := map[string]keys.Kind{"sp": keys.RSA3072}
	lists := func(algorithms ...xmlsec.Algorithm) func(*element) {
		return func(metadata *element) {
			remove("SigningMethod")(metadata)
			for _, algorithm := range algorithms {
				xmlsec.AddAlgorithm(find(metadata, "Extensions"), protocol.Alg, "SigningMethod", algorithm)
			}
		}
	}
	const rsaSHA1 = "http://www.w3.org/2000/09/xmldsig#rsa-sha1"
	spType := func(request *element) string { return texts(request, "SPType") }
	for name, c := range map[string]struct {
		setup
		read func(*element) string
		want string
	}{
		"ECDSA":           {setup{xa: lists(xmlsec.RSASHA256, xmlsec.ECDSASHA512)}, signatureMethod, "ecdsa-sha512"},
		"PSS listed last": {setup{ownKeys: rsaKey, xa: lists(rsaSHA1, xmlsec.RSASHA256, xmlsec.PSSSHA384)}, signatureMethod, "sha384-rsa-MGF1"},
		"no PSS listed":   {setup{ownKeys: rsaKey, xa: lists(rsaSHA1, xmlsec.RSASHA512)}, signatureMethod, "rsa-sha512"},
		"nothing listed":  {setup{ownKeys: rsaKey, xa: lists()}, signatureMethod, "sha256-rsa-MGF1"},
		"strict":          {setup{ownKeys: rsaKey, xa: lists(xmlsec.RSASHA512), env: []string{"EIDAS_ALGORITHMS=strict"}}, signatureMethod, "sha256-rsa-MGF1"},
		"private SP":      {setup{sp: privateSP}, spType, "private"},
		"no sector":       {setup{sp: remove("EntityAttributes")}, spType, "public"},
		"no Scoping":      {setup{env: []string{"EIDAS_COUNTRIES_XA_SKIP_SCOPING=true"}}, func(e *element) string { return texts(e, "RequesterID") }, ""},
		"no ProviderName": {setup{env: []string{"EIDAS_COUNTRIES_XA_SKIP_PROVIDER_NAME=true"}}, func(e *element) string { return e.Attr("ProviderName") }, ""},
		"unspecified only": {setup{xa: add("IDPSSODescriptor", "<md:NameIDFormat>"+string(saml.UnspecifiedNameIDFormat)+"</md:NameIDFormat>")},
			func(e *element) string { return find(e, "NameIDPolicy").Attr("Format") }, string(saml.UnspecifiedNameIDFormat)},
		"few attributes": {setup{xa: func(metadata *element) {
			role := find(metadata, "IDPSSODescriptor")
			role.Remove(attributeNamed(role, eidas.Gender))
			attributeNamed(role, eidas.CurrentAddress).Set("Name", "http://eidas.europa.eu/attributes/legalperson/LegalAddress").Set("FriendlyName", "CurrentAddress")
		}}, func(e *element) string { return requested(e, "false") }, "BirthName PlaceOfBirth"},
	} {
		t.Run(name, func(t *testing.T) {
			equal(t, name, c.read(newRig(t, c.setup).visit().begin().choose("XA").sent), c.want)
		})
	}
}

func TestALongProviderNameIsCutToWhatTheEUNodeTakes(t *testing.T) {
	r := newRig(t, setup{sp: func(metadata *element) { all(metadata, "DisplayName")[1].SetText(strings.Repeat("å", 200)) }})
	if name := r.visit().begin().choose("XA").sent.Attr("ProviderName"); len(name) != 126 || !utf8.ValidString(name) {
		t.Errorf("got %q", name)
	}
}

func TestRedirectIsUsedWhenItIsTheOnlyBindingOrIsConfigured(t *testing.T) {
	without := func(index int) func(*element) {
		return func(metadata *element) {
			find(metadata, "IDPSSODescriptor").Remove(all(metadata, "SingleSignOnService")[index])
		}
	}
	configured := []string{"EIDAS_COUNTRIES_XA_BINDING=redirect"}
	for _, c := range []struct {
		setup
		status int
	}{
		{setup{xa: without(0)}, http.StatusSeeOther},
		{setup{env: configured}, http.StatusSeeOther},
		{setup{env: configured, xa: without(1)}, http.StatusOK},
	} {
		v := newRig(t, c.setup).visit().begin().choose("XA")
		equal(t, "the HTTP status", v.page.Status, c.status)
		equal(t, "the prid", v.answer().released()["prid"], "XA:1234567890")
	}
}

func TestANodeThatNeedsRequesterIDIsNotAskedWithoutItForAPrivateSP(t *testing.T) {
	flagged := func(metadata *element) {
		protocol.AddAttribute(find(metadata, "EntityAttributes"), "http://macedir.org/entity-category", "http://eidas.europa.eu/entity-attributes/termsofaccess/requesterid")
	}
	skip := []string{"EIDAS_COUNTRIES_XA_SKIP_SCOPING=true"}
	equal(t, "for a private SP", newRig(t, setup{xa: flagged, env: skip, sp: privateSP}).visit().begin().offered(), "XB [XA] [XC]")
	equal(t, "for a public SP", newRig(t, setup{xa: flagged, env: skip}).visit().begin().offered(), usualOffer)
}

func TestOurMetadataSaysWhatPeersNeed(t *testing.T) {
	r := newRig(t, setup{env: []string{"EIDAS_METADATA_SIGNING_CERT=old-enc.crt", "EIDAS_METADATA_SIGNING_KEY=old-enc.key"}})
	verify := func(path, key string) *element {
		trusted := keys.PublicKeys([]keys.Certificate{r.ownKeys[key].Certificate()})
		return testenv.Must(xmlsec.Verify(parse(r.get(path)), trusted, xmlsec.Supported())).Element()
	}
	connector := verify("/metadata/sp", "old-enc")
	equal(t, "the entityID", connector.Attr("entityID"), r.url+"/metadata/sp")
	equal(t, "the place of NodeCountry", find(connector, "NodeCountry").Parent.Parent.Local, "SPSSODescriptor")
	equal(t, "SPType", find(connector, "SPType"), nil)
	equal(t, "the count of keys", len(all(connector, "KeyDescriptor")), 2)
	equal(t, "the consumer", find(connector, "AssertionConsumerService").Attr("Location"), r.url+consumer)
	testenv.Contains(t, texts(connector, "AttributeValue"), "1.4 1.3 1.2 1.1", "SE:eidas-connector:")

	idp := verify("/metadata/idp.xml", "idp")
	equal(t, "the entityID", idp.Attr("entityID"), r.url+"/metadata/idp.xml")
	testenv.Contains(t, texts(idp, "AttributeValue"), "eidas-low", "eidas-nf-low", "eidas-sub", "eidas-nf-sub", "eidas-high", "eidas-nf-high", "eidas-naturalperson")
	testenv.Contains(t, string(r.get(strings.TrimPrefix(texts(idp, "Logo"), r.url))), "<svg")

	// Renewed under load, it is always a whole signed document.
	first := idp.Attr("validUntil")
	t.Run("renewal", func(t *testing.T) {
		for range 8 {
			t.Run("reader", func(t *testing.T) {
				t.Parallel()
				r.ahead.Add(int64(2 * time.Hour))
				if verify("/metadata/idp.xml", "idp").Attr("validUntil") <= first {
					t.Error("the document was not renewed")
				}
			})
		}
	})
}
