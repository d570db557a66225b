package integration

import (
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

func TestAnUnknownClientOrRedirectURIGetsAPage(t *testing.T) {
	r := newOpenIDRig(t, setup{})
	for name, c := range map[string]struct {
		changes members
		cause   string
	}{
		"no client":        {members{"client_id": nil}, "no client_id"},
		"unknown client":   {members{"client_id": "https://<b>.invalid"}, "not known"},
		"no address":       {members{"redirect_uri": nil}, "redirect_uri is missing"},
		"another's":        {members{"redirect_uri": otherClient.RedirectURI}, "is not one that"},
		"a longer address": {members{"redirect_uri": plainClient.RedirectURI + "&more"}, "is not one that"},
		"another case":     {members{"redirect_uri": strings.ToUpper(plainClient.RedirectURI)}, "is not one that"},
		"a long state":     {members{"state": strings.Repeat("s", 2001)}, "state is over the limit"},
	} {
		t.Run(name, func(t *testing.T) {
			a := r.in(t).as(plainClient).ask(c.changes)
			a.wantNowhere(c.cause)
			equal(t, "whether the page has the sender's words", strings.Contains(a.page.Text, ".invalid"), false)
		})
	}
	a := r.visit().as(plainClient)
	a.open(a.client.URL(a.parameters(nil)) + "&redirect_uri=" + url.QueryEscape(plainClient.RedirectURI))
	a.wantNowhere("given twice")
}

func TestABadAuthorizationRequestGoesBackAtOnce(t *testing.T) {
	r := newOpenIDRig(t, setup{})
	for _, c := range []struct {
		changes     members
		code, cause string
	}{
		{members{"response_type": nil}, "invalid_request", "no response_type"},
		{members{"response_type": "code id_token"}, "unsupported_response_type", "must be code"},
		{members{"response_mode": "fragment"}, "invalid_request", "response_mode"},
		{members{"state": nil}, "invalid_request", "no state"},
		{members{"nonce": strings.Repeat("n", 513)}, "invalid_request", "nonce is over"},
		{members{"scope": nil}, "invalid_request", "no scope"},
		{members{"scope": mock.IdentityScope}, "invalid_scope", "must have openid"},
		{members{"scope": "openid " + se + "scope/sign"}, "invalid_scope", "can't sign"},
		{members{"code_challenge_method": "plain"}, "invalid_request", "must be S256"},
		{members{"code_challenge_method": nil}, "invalid_request", "must be S256"},
		{members{"code_challenge": "short"}, "invalid_request", "not a SHA-256"},
		{members{"prompt": "none login"}, "invalid_request", "together with"},
		{members{"max_age": "-1"}, "invalid_request", "max_age"},
		{members{"claims": `{"id_token":[]}`}, "invalid_request", "claims is not"},
		{members{"claims": `{"id_token":{"acr":{"essential":true,"essential":false}}}`}, "invalid_request", "claims is not"},
		{members{"claims": `{"a":"` + strings.Repeat("a", 17<<10) + `"}`}, "invalid_request", "claims is over"},
		{inIDToken(members{"email": essential(strings.Repeat("a", 3000))}), "invalid_request", "over the limit of 2900"},
		{members{"registration": "{}"}, "registration_not_supported", ""},
		{members{"request_uri": "https://rp.invalid/request.jwt"}, "request_uri_not_supported", ""},
		{members{"request_uri": "urn:x", "request": "x"}, "invalid_request", "both"},
		{members{"id_token_hint": "x"}, "invalid_request", "id_token_hint"},
	} {
		a := r.visit().as(plainClient)
		a.askWith(a.parameters(c.changes).Form())
		equal(t, "the status for "+c.cause, a.page.Status, http.StatusSeeOther)
		a.wantError(c.code, c.cause)
	}
	a := r.visit().as(plainClient)
	a.open(a.client.URL(a.parameters(nil)) + "&scope=openid")
	a.wantError("invalid_request", "scope is given twice")
}

func TestARequestObjectMayBeSignedEncryptedOrBoth(t *testing.T) {
	r := newOpenIDRig(t, setup{})
	encrypt := func(content string) string { return testenv.Must(r.provider.Encrypt(content)) }
	wish := inIDToken(members{"email": nil})
	wish["max_age"] = 0
	for name, write := range map[string]func(*attempt) string{
		"signed": func(a *attempt) string { return a.object(wish) },
		"to the endpoint": func(a *attempt) string {
			return a.object(members{"aud": r.provider.Endpoint("authorization"), "claims": wish["claims"]})
		},
		"both":                func(a *attempt) string { return encrypt(a.object(wish)) },
		"encrypted":           func(a *attempt) string { return encrypt(string(mock.JSON(a.parameters(wish)))) },
		"neither":             func(a *attempt) string { return mock.UnsignedJWT(a.parameters(wish)) },
		"some of it, no more": func(*attempt) string { return mock.UnsignedJWT(wish.object()) },
	} {
		a := r.visit().as(plainClient)
		a.ask(members{"request": write(a), "claims": `{"id_token":{"gender":null}}`})
		equal(t, name, identityOf(a.logIn().received().IDToken), `{"email":"alfa@example.org","sc:prid":"XA:1234567890","sc:pridPersistence":"A"}`)
	}
}

func TestABadRequestObjectIsRefused(t *testing.T) {
	strict := newClient("strict", members{"request_object_signing_alg": "ES256"})
	r := newOpenIDRig(t, setup{}, strict)
	changed := func(changes members) func(*attempt) string {
		return func(a *attempt) string { return a.object(changes) }
	}
	signed := func(client *mock.Client, header mock.Object) func(*attempt) string {
		return func(a *attempt) string {
			return testenv.Must(mock.SignJWT(client.Signing, header, a.client.Envelope().With(a.parameters(nil))))
		}
	}
	for _, c := range []struct {
		cause string
		write func(*attempt) string
	}{
		{"not by a known key", signed(otherClient, nil)},
		{"another kind of token", signed(plainClient, mock.Typed("entity-statement+jwt"))},
		{"iss is not", changed(members{"iss": otherClient.ID})},
		{"aud is neither", changed(members{"aud": "https://other-provider.invalid"})},
		{"lacks iss or aud", changed(members{"aud": nil})},
		{"lacks iss or aud", changed(members{"iss": nil})},
		{"expired", changed(members{"exp": time.Now().Add(-2 * time.Minute).Unix()})},
		{"more than an hour", changed(members{"exp": time.Now().Add(2 * time.Hour).Unix()})},
		{"not valid yet", changed(members{"nbf": time.Now().Add(2 * time.Minute).Unix()})},
		{"not the one outside", changed(members{"client_id": otherClient.ID})},
		{"not the one outside", changed(members{"response_type": "token"})},
		{"within it", changed(members{"request_uri": "https://rp.invalid"})},
		{"wrong type", changed(members{"scope": []string{"openid"}})},
		{"over the limit", changed(members{"padding": strings.Repeat("p", 128<<10)})},
		{"not a JWT", func(*attempt) string { return `{"state":"s"}` }},
		{"can't be decrypted", func(a *attempt) string { return testenv.Must(r.provider.Encrypt(a.object(nil))) + "AAAA" }},
	} {
		a := r.visit().as(plainClient)
		a.askWith(a.parameters(members{"request": c.write(a)}).Form()).wantError("invalid_request_object", c.cause)
	}

	a := r.visit().as(plainClient)
	a.askWith(url.Values{"request": {signed(otherClient, nil)(a)}}).wantNowhere("not by a known key")
	r.visit().as(plainClient).askSigned(members{"redirect_uri": otherClient.RedirectURI}).wantNowhere("is not one that")

	a = r.visit().as(strict)
	for _, unsigned := range []string{mock.UnsignedJWT(a.parameters(nil)), testenv.Must(r.provider.Encrypt(string(mock.JSON(a.parameters(nil)))))} {
		a.ask(members{"request": unsigned}).wantError("invalid_request_object", "request_object_signing_alg")
	}
	a.askSigned(nil).logIn().received()
}

func TestASignedRequestObjectWithAnIDWorksOnce(t *testing.T) {
	r := newOpenIDRig(t, setup{})
	a := r.visit().as(plainClient)
	form := url.Values{"request": {a.object(members{"exp": time.Now().Add(50 * time.Minute).Unix()})}}
	a.askWith(form).logIn().received()
	r.ahead.Store(int64(49 * time.Minute))
	a.askWith(form).wantError("invalid_request_object", "used before")
	r.ahead.Store(0)

	// Anyone can write an unsigned one, and so must not be able to use up an ID.
	a.ask(members{"request": mock.UnsignedJWT(members{"jti": "next"}.object())})
	a.askSigned(members{"jti": "next"}).logIn().received()
}

func TestAClientThatMustSignHasOnlyItsSignedParametersCount(t *testing.T) {
	signer := newClient("must-sign", members{"require_signed_request_object": true})
	for client, s := range map[*mock.Client]setup{signer: {}, plainClient: {config: "  require_signed_requests: true\n"}} {
		r := newOpenIDRig(t, s, signer)
		a := r.visit().as(client)
		a.ask(nil).wantError("invalid_request", "must be in a signed")
		a.ask(members{"request": mock.UnsignedJWT(a.parameters(nil))}).wantError("invalid_request", "must be in a signed")
		a.ask(members{"request": a.object(members{"scope": "openid"}), "claims": `{"id_token":{"email":null}}`})
		equal(t, "the ID token", identityOf(a.logIn().received().IDToken), "{}")
	}
}

func TestAPushedRequestWorksOnceForItsOwnClient(t *testing.T) {
	pusher := newClient("pusher", members{"require_pushed_authorization_requests": true})
	r := newOpenIDRig(t, setup{}, pusher)
	a := r.visit().as(pusher)
	bring := func(a *attempt, requestURI string) *attempt {
		return a.askWith(url.Values{"request_uri": {requestURI}, "scope": {"openid email"}})
	}
	pushed := a.push(members{"scope": "openid"})
	equal(t, "the status", pushed.Status, http.StatusCreated)
	bring(r.visit().as(plainClient), pushed.text("request_uri")).wantNowhere("request_uri is not known")
	equal(t, "UserInfo", identityOf(bring(a, pushed.text("request_uri")).logIn().received().UserInfo), "{}")
	bring(a, pushed.text("request_uri")).wantNowhere("request_uri is not known")
	a.ask(nil).wantError("invalid_request", "pushes its requests")

	inObject := a.push(members{"request": a.object(members{"scope": "openid"}), "claims": `{"userinfo":{"email":null}}`})
	equal(t, "UserInfo", identityOf(bring(a, inObject.text("request_uri")).logIn().received().UserInfo), "{}")

	late := a.push(nil).text("request_uri")
	r.ahead.Store(int64(91 * time.Second))
	bring(a, late).wantNowhere("has expired")
}

func TestABadPushIsRefused(t *testing.T) {
	a := newOpenIDRig(t, setup{}).visit().as(plainClient)
	a.push(members{"client_assertion": nil}).want(400, "invalid_client", "")
	a.push(members{"client_id": otherClient.ID}).want(400, "invalid_client", "sub is not")
	a.push(members{"redirect_uri": otherClient.RedirectURI}).want(400, "invalid_request", "redirect_uri")
	a.push(members{"request_uri": "urn:x"}).want(400, "invalid_request", "can't have request_uri")
	a.push(members{"scope": "email"}).want(400, "invalid_scope", "")
	a.push(members{"ui_locales": strings.Repeat("x", 200<<10)}).want(400, "invalid_request", "over the limit")
	twice := a.parameters(nil).With(a.credentials(members{"aud": a.provider.Endpoint("pushed_authorization_request")}))
	a.call("pushed_authorization_request", twice).text("request_uri")
	a.call("pushed_authorization_request", twice).want(400, "invalid_client", "used before")
}

func TestOneAddressCannotFillTheStoreWithPushedRequests(t *testing.T) {
	a := newOpenIDRig(t, setup{env: []string{"LIMITS_PENDING_LOGINS=8", "LIMITS_LIMIT_LOOPBACK=true"}}).visit().as(plainClient)
	a.push(nil).text("request_uri")
	a.push(nil).text("request_uri")
	a.push(nil).want(503, "temporarily_unavailable", "")
	a.ask(nil).logIn().received()
}
