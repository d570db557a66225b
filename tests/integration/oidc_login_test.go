package integration

import (
	"encoding/base64"
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

func seconds(token mock.Opened, claim string) int64 {
	return testenv.Must(strconv.ParseInt(token.Claims.Text(claim), 10, 64))
}

// longIdentifier is one that XB's algorithm takes too.
func longIdentifier(country eidas.Country) func(*element) {
	return values(eidas.PersonIdentifier, string(country)+"/SE/12345678901234567890")
}

func askedFor(a *attempt) string {
	var names []string
	for _, attribute := range all(a.sent, "RequestedAttribute") {
		if attribute.Attr("isRequired") != "true" {
			names = append(names, attribute.Attr("FriendlyName"))
		}
	}
	return strings.Join(names, " ")
}

func TestAnOpenIDClientGetsThePridThatAnSPGets(t *testing.T) {
	r := newOpenIDRig(t, setup{})
	a := r.visit().as(plainClient).ask(nil)
	testenv.Contains(t, a.page.Text, "The Example Service")
	got := a.logIn().received()
	equal(t, "the ID token", identityOf(got.IDToken), `{"sc:prid":"XA:1234567890","sc:pridPersistence":"A"}`)
	equal(t, "UserInfo", identityOf(got.UserInfo), `{"birthdate":"1980-05-17","family_name":"Testperson","given_name":"Alfa",`+
		`"sc:eidasPersonIdentifier":"XA/SE/1234567890","sc:prid":"XA:1234567890","sc:pridPersistence":"A","name":"Alfa Testperson"}`)
	equal(t, "the SP's prid", r.visit().begin().choose("XA").answer().released()["prid"], got.IDToken.Claims.Text(mock.PridClaim))
	equal(t, "what else XA was asked for", askedFor(a), "")
	equal(t, "the sector", texts(a.sent, "SPType"), "public")
	equal(t, "the algorithms", got.IDToken.Signature+got.UserInfo.Signature, "RS256RS256")
	equal(t, "the ID token's life", seconds(got.IDToken, "exp")-seconds(got.IDToken, "iat"), 300)
	equal(t, "the scope", got.Tokens.Text("scope"), "openid "+mock.IdentityScope+" "+mock.PersonScope)
	if age := time.Now().Unix() - seconds(got.IDToken, "auth_time"); age < 0 || age > 60 {
		t.Errorf("auth_time is %d s ago", age)
	}

	testenv.Contains(t, r.audit.String(), `"event":"token"`, `"event":"userinfo"`, `"front":"oidc"`,
		`"attributes":["prid","pridPersistence","eidasPersonIdentifier","sn","givenName","displayName","dateOfBirth"]`)
	testenv.Contains(t, r.admin("/metrics").Body.String(), `connector_front_logins_total{front="oidc",outcome="success"} 1`,
		`connector_oidc_calls_total{endpoint="token",result="ok"} 1`, `connector_oidc_clients{usable="true"} 3`)
	for _, personal := range []string{"1234567890", "Testperson", got.IDToken.Claims.Text("sub"), got.Tokens.Text("access_token"), a.code()} {
		if strings.Contains(r.log.String()+r.audit.String(), personal) {
			t.Errorf("a log has %s", personal)
		}
	}
}

func TestOpenIDIsOffWithoutItsSection(t *testing.T) {
	v := newRig(t, setup{}).visit()
	for _, path := range []string{"/.well-known/openid-configuration", "/oidc/authorize", "/oidc/jwks", "/oidc/userinfo"} {
		equal(t, path, v.open(v.url+path).page.Status, http.StatusNotFound)
	}
}

// The values are from openssl: kdf with HKDF, and then dgst -mac HMAC over the length-prefixed fields.
func TestSubNeverChanges(t *testing.T) {
	pairwise := members{"subject_type": "pairwise"}
	first, second, sibling := newClient("first", pairwise), newClient("second", pairwise), newClient("sibling", pairwise)
	sibling.Extra["sector_identifier_uri"] = mock.JSON("https://FIRST.invalid/sector.json")
	r := newOpenIDRig(t, setup{}, first, second, sibling)
	subAt := func(client *mock.Client, edits ...func(*element)) string {
		a := r.visit().as(client).ask(members{"scope": "openid"})
		a.choose("XA").answer(edits...)
		got := a.received()
		equal(t, "the claims of the scope openid", identityOf(got.IDToken)+identityOf(got.UserInfo), "{}{}")
		return got.IDToken.Claims.Text("sub")
	}
	const public, atFirst = "e8806c86a5775b245013e2fdab6f738c98419dca604a51f7070863c784025dbd", "ab0c8bc1abdf42e5ed3fc21955ebd71a9a7f12a5c267e2fdcc9ce4567ce39db3"
	equal(t, "the public sub", subAt(plainClient)+subAt(otherClient), public+public)
	equal(t, "the pairwise sub", subAt(first)+subAt(sibling), atFirst+atFirst)
	if sub := subAt(second); sub == atFirst || sub == public {
		t.Error("another sector has the same sub")
	}
	if subAt(plainClient, values(eidas.PersonIdentifier, "XA/SE/1234567890-")) == public {
		t.Error("two identifiers that share a prid share a sub")
	}
}

func TestClaimsGoWhereTheyAreAskedFor(t *testing.T) {
	r := newOpenIDRig(t, setup{})
	named := members{}
	for name := range strings.FieldsSeq("birth_family_name birth_given_name birth_middle_name place_of_birth address gender nationalities phone_number email unknown") {
		named[name] = nil
	}
	a := r.visit().as(plainClient).ask(members{"scope": "openid unknown " + mock.PersonScope, "claims": members{
		"userinfo": named,
		"id_token": members{"given_name": nil, "txn": nil, sc + "claim/eidasCountry": nil, se + "claim/authnProvider": nil, se + "claim/personalIdentityNumber": nil},
	}})
	draft := a.choose("XA").draft()
	id := draft.Assertion.Attr("ID")
	a.deliver(a.sealed(draft))
	got := a.received()
	equal(t, "the ID token", identityOf(got.IDToken), `{"given_name":"Alfa","se:authnProvider":"`+a.state.EntityID()+`","sc:eidasCountry":"XA","txn":"`+id+`"}`)
	equal(t, "UserInfo", identityOf(got.UserInfo), `{"address":{"street_address":"Example Street 22","locality":"Testville","postal_code":"123 45","country":"XA"},`+
		`"birth_family_name":"Example","birth_given_name":"Alfa","birthdate":"1980-05-17","email":"alfa@example.org","family_name":"Testperson","gender":"female",`+
		`"given_name":"Alfa","name":"Alfa Testperson","nationalities":["XA","FI"],"phone_number":"+46701740605","place_of_birth":{"locality":"Testville"}}`)
	equal(t, "what else XA was asked for", askedFor(a), "BirthName PlaceOfBirth CurrentAddress CountryOfResidence Gender Nationality PhoneNumber EmailAddress")
}

func TestClaimsOfUnusualPeople(t *testing.T) {
	r := newOpenIDRig(t, setup{})
	for _, c := range []struct {
		claim, want string
		edit        func(*element)
	}{
		{"birthdate", "1964", values(eidas.DateOfBirth, "1964-00-00")},
		{"birthdate", "1964", values(eidas.DateOfBirth, "1964-03-00")},
		{"gender", "", values(eidas.Gender, "Unspecified")},
		{"birth_given_name", "", values(eidas.BirthName, "Example")},
		{"birth_given_name", "Alfa Beta", values(eidas.BirthName, "Alfa Beta Example")},
		{"place_of_birth", `{"locality":"Boston, MA"}`, values(eidas.PlaceOfBirth, "Boston, MA")},
		{"place_of_birth", `{"locality":"Boston, MA","country":"US"}`, both(values(eidas.PlaceOfBirth, "Boston, MA"), values(eidas.CountryOfBirth, "US"))},
	} {
		a := r.visit().as(plainClient).ask(inIDToken(members{c.claim: nil}))
		a.choose("XA").answer(c.edit)
		equal(t, c.claim, a.received().IDToken.Claims.Text(c.claim), c.want)
	}
}

func TestAClaimWithAnotherValueIsLeftOut(t *testing.T) {
	a := newOpenIDRig(t, setup{}).visit().as(plainClient)
	a.ask(inIDToken(members{"given_name": members{"value": "Alfa"}, "family_name": essential("Other"), mock.PridClaim: essential("XA:other")}))
	equal(t, "the ID token", identityOf(a.logIn().received().IDToken), `{"given_name":"Alfa","sc:pridPersistence":"A"}`)
}

func TestAClientsScopeLimitsItsClaims(t *testing.T) {
	limited := newClient("limited", members{"scope": "openid " + mock.PersonScope, "sector": "private"})
	r := newOpenIDRig(t, withTwoNumbers(), limited)
	r.visit().as(limited).ask(nil).wantError("invalid_scope", "may not ask for")
	named := members{mock.PridClaim: nil, sc + "claim/mappedPersonalIdentityNumber": nil, "gender": nil, "name": nil}
	a := r.visit().as(limited).ask(members{"scope": "openid", "claims": members{"id_token": named}}).logIn()
	equal(t, "the ID token", identityOf(a.received().IDToken), `{"gender":"female","name":"Alfa Testperson"}`)
	equal(t, "the sector", texts(a.sent, "SPType"), "private")
}

func TestEvidenceIsNoWayAroundTheClaims(t *testing.T) {
	r := newOpenIDRig(t, setup{})
	evidence := func(scope string) string {
		a := r.visit().as(plainClient).ask(members{"scope": scope, "claims": members{"userinfo": members{se + "claim/authnEvidence": nil}}})
		return string(testenv.Must(base64.StdEncoding.DecodeString(a.logIn().received().UserInfo.Claims.Text(se + "claim/authnEvidence"))))
	}
	testenv.Contains(t, evidence(allScopes), "Assertion", "Testperson")
	equal(t, "the evidence without the name", evidence("openid "+mock.IdentityScope), "")
}

func withTwoNumbers() setup {
	const process = "http://id.swedenconnect.se/id-binding/process/populationregister"
	return setup{config: "binding: {file: bindings.csv}\n", files: map[string]string{
		"bindings.csv": "prid,personalIdentityNumber,binding\nXA:1234567890,195006262546," + process + "\nXA:2222222222,197010632391," + process + "\n",
	}}
}

func TestAClientGetsANumberOnlyWithConsent(t *testing.T) {
	r := newOpenIDRig(t, withTwoNumbers())
	const binding = `"sc:identityBinding":"http://id.swedenconnect.se/id-binding/process/populationregister"`
	numberOnly, coordinated := members{"scope": "openid " + mock.NumberScope}, values(eidas.PersonIdentifier, "XA/SE/2222222222")
	start := func(request members, edits ...func(*element)) *attempt {
		a := r.visit().as(plainClient).ask(request)
		a.choose("XA").answer(append(edits, setText("AuthnContextClassRef", notifiedSub.URI()))...)
		return a
	}
	got := start(numberOnly).pressing("accept").received()
	equal(t, "the claims", identityOf(got.IDToken)+identityOf(got.UserInfo), `{}{`+binding+`,"sc:mappedPersonalIdentityNumber":"195006262546"}`)
	equal(t, "a coordination number", identityOf(start(numberOnly, coordinated).pressing("accept").received().UserInfo), `{`+binding+`,"sc:mappedCoordinationNumber":"197010632391"}`)
	demanded := members{"scope": "openid", "claims": members{"userinfo": members{sc + "claim/mappedPersonalIdentityNumber": members{"essential": true}, sc + "claim/identityBinding": nil}}}
	equal(t, "after declining", identityOf(start(demanded).pressing("decline").received().UserInfo), "{}")
	equal(t, "a number of the other kind", identityOf(start(demanded, coordinated).pressing("accept").received().UserInfo), "{}")
	equal(t, "at level low", identityOf(start(members{"scope": "openid " + mock.NumberScope, "acr_values": swedishLoA + "eidas-nf-low"}).received().UserInfo), "{}")
	start(numberOnly).pressing("cancel").wantError("access_denied", "cancelled")
}

func TestAnEssentialLevelIsMetOrTheLoginStops(t *testing.T) {
	r := newOpenIDRig(t, setup{})
	demand := func(level string) *attempt {
		return r.visit().as(plainClient).ask(inIDToken(members{"acr": essential("urn:other", swedishLoA+level)}))
	}
	a := demand("eidas-nf-high")
	equal(t, "the countries", a.offered(), "XA [XB] [XC]")
	equal(t, "acr", a.logIn().received().IDToken.Claims.Text("acr"), swedishLoA+"eidas-nf-high")
	demand("loa3").wantError("unmet_authentication_requirements", "no essential acr")

	a = demand("eidas-nf-high")
	a.choose("XA").answer(setText("AuthnContextClassRef", notifiedSub.URI()))
	a.wantError("unmet_authentication_requirements", "did not authenticate at the requested level")
}

func TestAVoluntaryLevelIsAskedForAndFailsNoLogin(t *testing.T) {
	byDefault := newClient("default", members{"default_acr_values": []string{swedishLoA + "eidas-nf-sub"}})
	r := newOpenIDRig(t, setup{}, byDefault)
	for _, c := range []struct {
		client     *mock.Client
		values     string
		country    eidas.Country
		asked, acr string
	}{
		{plainClient, "urn:other " + swedishLoA + "eidas-nf-sub", "XA", notifiedSub.URI(), "eidas-nf-sub"},
		{byDefault, "", "XA", notifiedSub.URI(), "eidas-nf-sub"},
		{plainClient, swedishLoA + "eidas-nf-high", "XB", notifiedSub.URI(), "eidas-nf-sub"},
		{plainClient, "urn:other", "XA", notifiedLow.URI(), "eidas-nf-low"},
	} {
		a := r.visit().as(c.client).ask(members{"acr_values": c.values})
		a.choose(c.country).answer(setText("AuthnContextClassRef", c.asked), longIdentifier(c.country))
		equal(t, "what was asked for "+c.values, texts(a.sent, "AuthnContextClassRef"), c.asked)
		equal(t, "acr", a.received().IDToken.Claims.Text("acr"), swedishLoA+c.acr)
	}
	a := r.visit().as(plainClient).ask(members{"acr_values": swedishLoA + "eidas-nf-high"})
	a.choose("XA").answer(setText("AuthnContextClassRef", notifiedSub.URI()))
	equal(t, "acr after a lower answer", a.received().IDToken.Claims.Text("acr"), swedishLoA+"eidas-nf-sub")
}

func TestAClientCanNameTheCountry(t *testing.T) {
	r := newOpenIDRig(t, setup{})
	const provider, alias = se + "param/authnProvider", "http://id.swedenconnect.se/eidas/1.0/proxy-service/"
	for _, request := range []members{{provider: alias + "xb"}, {provider: r.states["XB"].EntityID()}, inIDToken(members{sc + "claim/eidasCountry": members{"value": "XB"}})} {
		a := r.visit().as(plainClient).ask(request)
		a.arriveAt("XB").answer(longIdentifier("XB"))
		equal(t, "the country", a.received().IDToken.Claims.Text(mock.PridClaim)[:2], "XB")
	}
	twoCountries := inIDToken(members{sc + "claim/eidasCountry": members{"value": "XB"}})
	twoCountries[provider] = alias + "xa"
	for _, request := range []members{{provider: alias + "de"}, {provider: "https://other.invalid"}, twoCountries} {
		r.visit().as(plainClient).ask(request).wantError("access_denied", "no requested country")
	}
}

func TestTheUserIsToldOfAFailureBeforeTheClientIs(t *testing.T) {
	r := newOpenIDRig(t, setup{})
	a := r.visit().as(plainClient).ask(members{"ui_locales": "ja-JP sv-FI en"})
	testenv.Contains(t, a.page.Text, "Exempeltjänsten")
	a.choose("XA").answer(setText("Audience", "https://other.invalid"))
	equal(t, "the status", a.page.Status, http.StatusOK)
	a.wantError("access_denied", "")
	equal(t, "the state", a.callback().Get("state"), a.client.Parameters().Text("state"))

	a = r.visit().as(plainClient).ask(nil).pressing("cancel")
	equal(t, "the status after a cancel", a.page.Status, http.StatusSeeOther)
	a.wantError("access_denied", "cancelled")
}

func TestAResponseCanBeAFormPost(t *testing.T) {
	const state = `"><b>&å `
	a := newOpenIDRig(t, setup{}).visit().as(plainClient).ask(members{"response_mode": "form_post", "state": state}).logIn()
	equal(t, "the address", a.page.Action, plainClient.RedirectURI)
	equal(t, "the state", a.page.Fields.Get("state"), state)
	a.trade(a.page.Fields.Get("code"), nil).text("id_token")
}

func TestTokensAreWrittenAsTheClientHasRegistered(t *testing.T) {
	careful := newClient("careful", members{
		"id_token_signed_response_alg": "ES256", "id_token_encrypted_response_alg": "RSA-OAEP", "id_token_encrypted_response_enc": "A128GCM",
		"userinfo_signed_response_alg": "PS256", "userinfo_encrypted_response_alg": "RSA-OAEP-256",
	})
	keyless, odd := newClient("keyless", members{"userinfo_encrypted_response_alg": "ECDH-ES"}), newClient("odd", members{"id_token_signed_response_alg": "ES384"})
	r := newOpenIDRig(t, setup{}, careful, keyless, odd)
	got := r.visit().as(careful).ask(nil).logIn().received()
	equal(t, "the algorithms", strings.Join([]string{got.IDToken.Signature, got.IDToken.Encryption, got.UserInfo.Signature, got.UserInfo.Encryption}, " "), "ES256 RSA-OAEP PS256 RSA-OAEP-256")
	r.visit().as(keyless).ask(nil).wantError("unauthorized_client", "can't be written")
	r.visit().as(odd).ask(nil).wantError("unauthorized_client", "can't be written")
	testenv.Contains(t, r.admin("/status").Body.String(), "no key is for encryption with ECDH-ES", "no key that signs with ES384")
}
