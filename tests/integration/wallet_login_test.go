package integration

import (
	"encoding/json"
	"maps"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/protocol"
)

const number = "personal_administrative_number"

func TestAWalletGivesTheUsualAttributesInEitherFormat(t *testing.T) {
	r := newWalletRig(t, usualProviders, setup{})
	for _, format := range formats {
		v := r.visit().begin().openWallet(r.xw).show(format, members{"nationalities": []string{"EL", "QS"}})
		got := v.released()
		for name, want := range map[string]string{
			"eidasPersonIdentifier": alfaByWallet, "prid": "XW:9109f7c946a59a2002b6f14c33c640", "pridPersistence": "C", "c": "XW",
			"givenName": "Alfa", "sn": "Testperson", "dateOfBirth": "1980-05-17", "birthName": "Alfa Example", "gender": "F",
			"placeOfBirth": "Testville, XW", "eidasNaturalPersonAddress": "Thoroughfare=Example%20Street%2022;PostName=Testville;PostCode=123%2045",
		} {
			equal(t, format+" "+name, got[name], want)
		}
		equal(t, "the level", texts(v.assertion(), "AuthnContextClassRef"), swedishLoA+"eidas-nf-sub")
		testenv.Contains(t, r.audit.String(), `"pid_provider":"xw-pid"`, got["transactionIdentifier"])
	}
	for _, personal := range []string{"Alfa", "Testperson", "1980-05", "1234567890", alfaByWallet[6:], "9109f7c946a59a2002b6f14c33c640"} {
		if strings.Contains(r.log.String()+r.audit.String()+r.admin("/metrics").Body.String(), personal) {
			t.Errorf("a log or a metric has %s", personal)
		}
	}
}

func TestAWalletGivesOnePridOnBothFronts(t *testing.T) {
	r := startWalletRig(t, usualProviders, setup{}, func(t *testing.T, s setup) *rig { return newOpenIDRig(t, s) })
	a := r.visit().as(plainClient).ask(nil)
	a.openWallet(r.xw).show(mock.Mdoc, nil)
	got := testenv.Must(a.client.Finish(t.Context(), testenv.Must(url.Parse(a.page.Header.Get("Location"))).Query()))
	equal(t, "the prid", got.IDToken.Claims.Text(mock.PridClaim), r.visit().begin().openWallet(r.xw).show(mock.SDJWT, nil).released()["prid"])
}

func TestTwoPeopleNeverShareAnIdentifier(t *testing.T) {
	second := newIssuer(t, "XW", "second")
	r := newWalletRig(t, usualProviders+"    second: {country: XW, trust: second.crt, level: eidas-nf-high, persistence: A}\n",
		setup{files: map[string]string{"second.crt": string(second.CA.CertificatePEM())}})
	prids := map[string]bool{}
	for _, changes := range []members{
		{number: "AB-1234567"}, {number: "ab.1234567"}, {number: "0123456789"}, {number: "123456789"}, {number: "123456789 "},
		{number: "123456789", "birthdate": "1980-05-18"},
	} {
		prids[r.visit().begin().openWallet(r.xw).show(mock.SDJWT, changes).released()["prid"]] = true
	}
	other := r.visit().begin().openWallet(second).show(mock.SDJWT, members{number: "123456789"}).released()
	prids[other["prid"]] = true
	equal(t, "the number of prids", len(prids), 7)
	equal(t, "the provider's own class", other["pridPersistence"], "A")

	for _, filler := range []any{"", " ", "000-000", "12\ufffd", 1234567890} {
		r.visit().begin().openWallet(r.xw).show(mock.SDJWT, members{number: filler}).wantAnotherChoice("no personal number", "number")
	}
}

func TestAWalletSharesTheNodesAccountOnlyIfItIsToldTo(t *testing.T) {
	r := newWalletRig(t, usualProviders, setup{})
	byNode := r.visit().begin().press("country", "XA").press("method", "eid").arriveAt("XA").answer().released()
	byWallet := r.visit().begin().openWallet(r.xa).show(mock.SDJWT, nil).released()
	if byWallet["prid"] == byNode["prid"] || byNode["pridPersistence"] != "A" || byWallet["pridPersistence"] != "C" {
		t.Errorf("by wallet %v, and by node %v", byWallet, byNode)
	}

	r = newWalletRig(t, strings.Replace(usualProviders, "nf-sub", "nf-sub, identifier: node", 1), setup{
		config: "binding: {file: bindings.csv}\n",
		files:  map[string]string{"bindings.csv": "prid,personalIdentityNumber,binding\n" + alfaPrid + ",195006262546,http://id.swedenconnect.se/id-binding/process/populationregister\n"},
	})
	byWallet = r.visit().begin().openWallet(r.xa).show(mock.Mdoc, nil).press("action", "accept").released()
	equal(t, "the prid", byWallet["prid"], byNode["prid"])
	equal(t, "the number", byWallet["personalIdentityNumber"], "195006262546")
	r.visit().begin().openWallet(r.xa).show(mock.Mdoc, members{number: "1234567890 "}).wantAnotherChoice("national eID", "a space at an end")
}

func TestWithoutANumberTheUserIsOfferedTheOrdinaryEID(t *testing.T) {
	r := newWalletRig(t, usualProviders, setup{})
	for _, format := range formats {
		v := r.visit().begin()
		testenv.Contains(t, v.press("country", "XA").page.Text, "may see you as a new user")
		h := v.press("method", "wallet").followLink(r.xa)
		showing := h.showing(format, members{number: nil})
		equal(t, "what is disclosed in vain", strings.Join(slices.Collect(maps.Keys(showing.Claims)), " "), "issuing_country")
		h.respond(showing).comeBack().wantAnotherChoice("gave no personal number", "no personal_administrative_number")
		equal(t, "the prid", v.press("method", "eid").arriveAt("XA").answer().released()["prid"], alfaPrid)
	}
	v := r.visit().begin().openWallet(r.xw).show(mock.Mdoc, members{"birthdate": "1964-00-00"})
	v.wantAnotherChoice("your full date of birth", "partly unknown")
	v.press("action", "cancel").wantStatus(saml.StatusResponder, protocol.StatusCancel, "cancelled")
}

const takesUnidentified = "release: {service_providers: {'" + spID + "': {wallet: {allow_no_identifier: true}}, 'https://rp.invalid': {wallet: {allow_no_identifier: true}}}}\n"

func TestALoginWithoutAnIdentifierOpensNoAccount(t *testing.T) {
	r := startWalletRig(t, usualProviders, setup{config: takesUnidentified}, func(t *testing.T, s setup) *rig { return newOpenIDRig(t, s) })
	names := map[string]bool{}
	for range 2 {
		v := r.visit().begin().openWallet(r.xw).show(mock.SDJWT, members{number: nil})
		got := v.released()
		equal(t, "the names", got["givenName"]+got["sn"]+got["gender"], "AlfaTestpersonF")
		equal(t, "the identifiers", got["prid"]+got["pridPersistence"]+got["eidasPersonIdentifier"], "")
		equal(t, "the NameID's format", find(v.assertion(), "NameID").Attr("Format"), string(saml.TransientNameIDFormat))
		names[texts(v.assertion(), "NameID")] = true

		a := r.visit().as(plainClient).ask(nil)
		a.openWallet(r.xw).show(mock.SDJWT, members{number: nil})
		tokens := testenv.Must(a.client.Finish(t.Context(), testenv.Must(url.Parse(a.page.Header.Get("Location"))).Query()))
		names[tokens.IDToken.Claims.Text("sub")] = true
	}
	equal(t, "the number of names", len(names), 4)
	equal(t, "the identifier of one who has a number", r.visit().begin().openWallet(r.xw).show(mock.Mdoc, nil).released()["eidasPersonIdentifier"], alfaByWallet)

	needsPrid := newWalletRig(t, usualProviders, setup{config: takesUnidentified, sp: add("SPSSODescriptor",
		`<AttributeConsumingService xmlns="urn:oasis:names:tc:SAML:2.0:metadata" index="0"><ServiceName xml:lang="en">A</ServiceName>`+
			`<RequestedAttribute Name="urn:oid:1.2.752.201.3.4" isRequired="true"/></AttributeConsumingService>`)})
	needsPrid.visit().begin().openWallet(needsPrid.xw).show(mock.SDJWT, members{number: nil}).wantAnotherChoice("no personal number", "number")

	named := insert("AuthnRequest", 1, `<saml2p:Extensions><psc:PrincipalSelection><psc:MatchValue Name="urn:oid:1.2.752.201.3.4">XW:0123456789</psc:MatchValue></psc:PrincipalSelection></saml2p:Extensions>`)
	r.visit().begin(named).openWallet(r.xw).show(mock.SDJWT, members{number: nil}).wantAnotherChoice("no personal number", "number")
}

func TestAWalletIsOfferedAtItsProvidersLevel(t *testing.T) {
	low := newIssuer(t, "XW", "low")
	r := newWalletRig(t, usualProviders+"    low: {country: XW, trust: low.crt, level: eidas-nf-low}\n",
		setup{files: map[string]string{"low.crt": string(low.CA.CertificatePEM())}})
	equal(t, "the node that is asked at once", r.visit().begin(levels("", "eidas-nf-high")).choose("XA").state.Country, "XA")
	h := r.visit().begin().openWallet(low)
	if h.request.Trusts(low) || !h.request.Trusts(r.xw) {
		t.Error("the request does not name just the issuers that reach the level")
	}
	testenv.Contains(t, h.show(mock.SDJWT, nil).page.Text, "could not identify you at the level")
	v := r.visit().begin(levels("", "eidas-low")).openWallet(low).show(mock.SDJWT, nil)
	equal(t, "the level", texts(v.assertion(), "AuthnContextClassRef"), swedishLoA+"eidas-low")
}

func TestAWalletsUserSignsAsAnyOther(t *testing.T) {
	r := startWalletRig(t, usualProviders, setup{}, func(t *testing.T, s setup) *rig { return newOpenIDRig(t, s) })
	a := r.visit().as(signClient)
	a.open(testenv.Must(a.client.Request(mock.Wish{Level: "eidas-nf-high", SignMessage: "I agree to the lease"})))
	testenv.Contains(t, a.openWallet(r.xw).show(mock.SDJWT, nil).page.Text, "I agree to the lease", "Alfa Testperson")
	testenv.Contains(t, a.press("action", "accept").page.Header.Get("Location"), "code=")
}

func TestTheRequestToAWallet(t *testing.T) {
	r := newWalletRig(t, strings.Replace(usualProviders, "nf-high", "nf-high, types: ['urn:eudi:pid:xw:1']", 1), setup{})
	h := r.visit().begin().openWallet(r.xw)
	first, second := h.request, h.open(h.page.URL.String()).followLink(r.xw).request
	if first.Nonce == second.Nonce || len(first.Nonce) < 22 || keys.Equal(first.Key.Key, second.Key.Key) || !first.Key.IsPublic() {
		t.Error("two requests share a nonce or a key")
	}
	testenv.Contains(t, h.page.Links["wallet-link"], "haip-vp://?client_id=x509_hash%3A")
	testenv.Contains(t, string(mock.JSON(first.Header))+string(mock.JSON(first.Claims)),
		`"typ":"oauth-authz-req+jwt"`, `"aud":"https://self-issued.me/v2"`, `"response_mode":"direct_post.jwt"`, `"A128GCM","A256GCM"`,
		`"vct_values":["urn:eudi:pid:1","urn:eudi:pid:xw:1"]`, `"doctype_value":"eu.europa.ec.eudi.pid.1"`, `"options":[["pid-sd-jwt"],["pid-mdoc"]]`)
	equal(t, "the prid by the country's own type", h.show(mock.SDJWT, nil, func(s *mock.Showing) { s.Type = "urn:eudi:pid:xw:1" }).released()["c"], "XW")

	// A PID that lacks some optional claims still gives the others.
	got := r.visit().begin().openWallet(r.xw).show(mock.Mdoc, members{"birth_given_name": nil, "sex": nil}).released()
	if got["birthName"] != "Example" || got["gender"] != "" || got["eidasNaturalPersonAddress"] == "" {
		t.Errorf("got %v", got)
	}
}

func TestAWalletIsAskedOnlyForWhatTheServiceMayGet(t *testing.T) {
	r := newWalletRig(t, usualProviders, setup{sp: remove("EntityAttributes")})
	h := r.visit().begin().openWallet(r.xw)
	for _, format := range formats {
		equal(t, format, strings.Join(h.request.Asked(format), " "), number+" family_name given_name birthdate issuing_country")
	}
}

func registration(paths ...string) string {
	var claims []members
	for _, path := range paths {
		claims = append(claims, members{"path": strings.Split(path, ".")})
	}
	return testenv.Must(mock.SignJWT(testenv.Key(keys.P256, "registrar"), mock.Typed("rc-wrp+jwt"),
		members{"credentials": []members{{"format": mock.SDJWT, "claim": claims}}}))
}

func TestAServiceAsksWithItsOwnCertificatesAndForNoUnregisteredClaim(t *testing.T) {
	token := registration(number, "family_name", "given_name", "birthdate", "issuing_country", "address")
	files := map[string]string{"own.jwt": "\ufeff" + token + "\r\n"}
	pairFiles(files, "own", testenv.Key(keys.P256, "own"))
	r := newWalletRig(t, usualProviders, setup{
		files:  files,
		config: "release: {service_providers: {'" + spID + "': {wallet: {access: {cert: own.crt, key: own.key}, registration: own.jwt}}}}\n",
	})
	h := r.visit().begin().openWallet(r.xw)
	equal(t, "the client_id", h.request.ClientID, "x509_hash:"+mock.Digest(string(testenv.Key(keys.P256, "own").Chain[0])))
	equal(t, "verifier_info", h.request.Claims.Text("verifier_info"), `[{"format":"registration_cert","data":"`+token+`"}]`)
	if asked := h.request.Asked(mock.SDJWT); slices.Contains(asked, "sex") || !slices.Contains(asked, "address.locality") || h.request.Asked(mock.Mdoc) != nil {
		t.Errorf("the request asks for %v", h.request.Query)
	}

	unasked := h.showing(mock.SDJWT, nil)
	unasked.Format, unasked.Type = mock.Mdoc, "eu.europa.ec.eudi.pid.1"
	unasked.Edits.Response = func(response mock.Object) mock.Object {
		response["vp_token"] = json.RawMessage(strings.Replace(string(response["vp_token"]), `""`, `"pid-mdoc"`, 1))
		return response
	}
	h.respond(unasked).wantRefused("none of the request's queries")
	equal(t, "a claim that was not asked for", h.show(mock.SDJWT, nil, func(s *mock.Showing) { s.Claims["sex"] = mock.JSON(1) }).released()["gender"], "")
}
