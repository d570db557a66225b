package integration

import (
	"net/http"
	"testing"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

func withSessions(s setup) setup {
	s.env = append(s.env, "NATIONAL_SINGLE_SIGN_ON=8h")
	return s
}

func silently(changes members) members {
	all := members{"prompt": "none"}
	for name, value := range changes {
		all[name] = value
	}
	return all
}

func TestOnlyPromptNoneReusesAnAuthentication(t *testing.T) {
	r := newOpenIDRig(t, withSessions(setup{}))
	v, nfSub := r.visit(), members{"acr_values": swedishLoA + "eidas-nf-sub"}
	v.as(plainClient).ask(silently(nil)).wantError("login_required", "")
	first := v.as(plainClient).ask(nfSub).logIn().received()
	r.ahead.Store(int64(30 * time.Second))
	again := v.as(plainClient).ask(silently(nfSub)).received()
	for _, claim := range []string{"sub", "auth_time", "acr", mock.PridClaim} {
		equal(t, claim, again.IDToken.Claims.Text(claim), first.IDToken.Claims.Text(claim))
	}
	v.as(plainClient).ask(silently(members{"scope": "openid", "id_token_hint": first.Tokens.Text("id_token")})).received()

	for _, prompt := range []string{"", "login", "consent"} {
		equal(t, "the countries for prompt="+prompt, v.as(plainClient).ask(members{"prompt": prompt}).offered(), "XA XB XC")
	}
	v.as(otherClient).ask(silently(nil)).wantError("login_required", "")
	for _, changes := range []members{
		{"acr_values": swedishLoA + "eidas-nf-low"}, inIDToken(members{"acr": essential(swedishLoA + "eidas-nf-high")}),
		{"max_age": 10}, {"max_age": 0}, {se + "param/authnProvider": r.states["XB"].EntityID()}, inIDToken(members{"sub": members{"value": "other"}}),
	} {
		a := v.as(plainClient).ask(silently(changes))
		equal(t, "the status", a.page.Status, http.StatusSeeOther)
		a.wantError("login_required", "")
	}
	v.as(plainClient).ask(silently(inIDToken(members{sc + "claim/eidasCountry": nil}))).wantError("interaction_required", "asks for more")

	r.ahead.Store(int64(59 * time.Minute))
	v.as(plainClient).ask(silently(nil)).code()
	r.ahead.Store(int64(61 * time.Minute))
	v.as(plainClient).ask(silently(members{"max_age": 99999})).wantError("login_required", "")
}

// The client has the SP's very ID, so only the protocol tells them apart.
func TestASessionNeverCrossesProtocols(t *testing.T) {
	twin := newClient("twin", members{"client_id": spID})
	twin.ID = spID
	r := newOpenIDRig(t, withSessions(setup{sp: func(metadata *element) {
		for _, value := range all(metadata, "AttributeValue") {
			if value.Text() == mock.PublicCategory {
				value.SetText(mock.PrivateCategory)
			}
		}
	}}), twin)
	v, nfSub := r.visit(), members{"scope": "openid", "acr_values": swedishLoA + "eidas-nf-sub"}
	v.begin().choose("XA").answer().released()
	v.begin().released()
	v.as(twin).ask(silently(nfSub)).wantError("login_required", "")

	nfSub["claims"] = members{"userinfo": members{"birth_family_name": nil, "place_of_birth": nil, "address": nil, "gender": nil}}
	v.as(twin).ask(nfSub).logIn().received()
	v.as(twin).ask(silently(nfSub)).received()
	equal(t, "the SP's countries", v.begin().offered(), "XA XB [XC]")
}

func TestASilentLoginHasANumberOnlyAfterConsent(t *testing.T) {
	r := newOpenIDRig(t, withSessions(withTwoNumbers()))
	request := members{"scope": allScopes, "acr_values": swedishLoA + "eidas-nf-sub"}
	for answer, want := range map[string]string{"accept": "195006262546", "decline": ""} {
		v := r.visit()
		v.as(plainClient).ask(request).logIn().pressing(answer).received()
		got := v.as(plainClient).ask(silently(request)).received()
		equal(t, "the number after "+answer, got.UserInfo.Claims.Text(sc+"claim/mappedPersonalIdentityNumber"), want)
	}
}

func TestALoginIsOfTheSubThatIsNamed(t *testing.T) {
	r := newOpenIDRig(t, setup{})
	first := r.visit().as(plainClient).ask(nil).logIn().received()
	hint := members{"id_token_hint": first.Tokens.Text("id_token")}
	for _, naming := range []members{hint, inIDToken(members{"sub": members{"value": first.IDToken.Claims.Text("sub")}})} {
		r.visit().as(plainClient).ask(naming).logIn().received()
		a := r.visit().as(plainClient).ask(naming)
		a.choose("XA").answer(values(eidas.PersonIdentifier, "XA/SE/2222222222"))
		a.wantError("access_denied", "not the person")
	}
	r.visit().as(otherClient).ask(hint).wantError("invalid_request", "not an ID token for this service")
	forged := testenv.Must(mock.SignJWT(plainClient.Signing, mock.Object{"kid": nil}, first.IDToken.Claims))
	r.visit().as(plainClient).ask(members{"id_token_hint": forged}).wantError("invalid_request", "not by a known key")
}
