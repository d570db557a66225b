package integration

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

func TestABadClientAssertionIsRefusedAndCostsNoCode(t *testing.T) {
	r := newOpenIDRig(t, setup{})
	a := r.visit().as(plainClient).ask(nil).logIn()
	code := a.code()
	with := func(credentials mock.Object) answered {
		return a.call("token", a.client.TokenRequest(code).With(credentials))
	}
	for _, c := range []struct {
		claims members
		cause  string
	}{
		{members{"iss": otherClient.ID}, "must both be"},
		{members{"sub": nil}, "no sub"},
		{members{"sub": "https://unknown.invalid"}, "not known"},
		{members{"sub": otherClient.ID, "iss": otherClient.ID}, "not by a known key"},
		{members{"aud": nil}, "its aud"},
		{members{"aud": "https://other-provider.invalid"}, "its aud"},
		{members{"aud": []string{r.url, "https://other-provider.invalid"}}, "nobody else"},
		{members{"jti": nil}, "lacks jti"},
		{members{"exp": nil}, "lacks jti or exp"},
		{members{"exp": time.Now().Add(-2 * time.Minute).Unix()}, "expired"},
		{members{"exp": time.Now().Add(2 * time.Hour).Unix()}, "more than an hour"},
		{members{"iat": time.Now().Add(2 * time.Minute).Unix()}, "not valid yet"},
		{members{"response_type": "code"}, "is a request object"},
		{members{"sign_message": members{}}, "is a request object"},
	} {
		with(a.credentials(c.claims)).want(400, "invalid_client", c.cause)
	}
	claims := a.client.Envelope().With(members{"sub": plainClient.ID}.object())
	a.trade(code, members{"client_assertion": mock.UnsignedJWT(claims)}).want(400, "invalid_client", "not by a known key")
	a.trade(code, members{"client_assertion": testenv.Must(mock.SignJWT(plainClient.Signing, mock.Typed("oauth-authz-req+jwt"), claims))}).want(400, "invalid_client", "is a request object")
	a.trade(code, members{"client_assertion_type": "other"}).want(400, "invalid_client", "private_key_jwt")
	a.trade(code, members{"client_secret": "secret"}).want(400, "invalid_client", "no other way")
	a.trade(code, members{"grant_type": "refresh_token"}).want(400, "unsupported_grant_type", "")
	a.trade(code, members{"code": nil}).want(400, "invalid_request", "lacks")
	basic := testenv.Must(r.provider.Line.With("Authorization", "Basic YTpi").Post(t.Context(), r.provider.Endpoint("token"), a.client.TokenRequest(code).With(a.credentials(nil)).Form()))
	a.answered(basic).want(401, "invalid_client", "no other way")

	used := a.credentials(members{"aud": r.url})
	a.call("token", a.client.TokenRequest("other").With(used)).want(400, "invalid_grant", "not known")
	with(used).want(400, "invalid_client", "used before")
	with(a.credentials(nil)).text("id_token")
}

func TestAClientAssertionHasTheRegisteredAlgorithmAndStaysUsed(t *testing.T) {
	strict := newClient("strict", members{"token_endpoint_auth_signing_alg": "RS256"})
	r := newOpenIDRig(t, setup{}, strict)
	r.visit().as(strict).trade("code", nil).want(400, "invalid_client", "token_endpoint_auth_signing_alg")

	a := r.visit().as(plainClient)
	form := a.client.TokenRequest("code").With(a.credentials(members{"exp": time.Now().Add(time.Hour).Unix()}))
	a.call("token", form).want(400, "invalid_grant", "")
	r.ahead.Store(int64(time.Hour + 50*time.Second))
	a.call("token", form).want(400, "invalid_client", "used before")
}

func TestACodeIsBoundToItsRequest(t *testing.T) {
	r := newOpenIDRig(t, setup{})
	for _, c := range []struct {
		request, trade members
		cause          string
	}{
		{nil, members{"code_verifier": nil}, "code_verifier is missing"},
		{nil, members{"code_verifier": strings.Repeat("v", 43)}, "does not match"},
		{members{"code_challenge": "ungWv48Bz-pBQUDeXa4iI7ADYaOWF3qctBD_YfIAFa0"}, members{"code_verifier": "abc"}, "does not match"},
		{members{"code_challenge": nil, "code_challenge_method": nil}, nil, "had no code_challenge"},
		{nil, members{"redirect_uri": nil}, "redirect_uri"},
		{nil, members{"redirect_uri": plainClient.RedirectURI + "x"}, "redirect_uri"},
	} {
		a := r.visit().as(plainClient).ask(c.request).logIn()
		a.trade(a.code(), c.trade).want(400, "invalid_grant", c.cause)
		a.trade(a.code(), nil).want(400, "invalid_grant", "")
	}

	a := r.visit().as(plainClient).ask(nil).logIn()
	a.call("token", a.client.TokenRequest(a.code()).With(a.as(otherClient).credentials(nil))).want(400, "invalid_grant", "another client")

	a = r.visit().as(plainClient).ask(members{"code_challenge": nil, "code_challenge_method": nil}).logIn()
	a.trade(a.code(), members{"code_verifier": nil}).text("id_token")

	a = r.visit().as(plainClient).ask(nil).logIn()
	r.ahead.Store(int64(61 * time.Second))
	a.trade(a.code(), nil).want(400, "invalid_grant", "has expired")
}

func TestACodeThatIsUsedAgainEndsItsAccessToken(t *testing.T) {
	r := newOpenIDRig(t, setup{})
	a := r.visit().as(plainClient).ask(nil).logIn()
	accessToken := a.trade(a.code(), nil).text("access_token")
	equal(t, "UserInfo's type", a.userInfo(accessToken).Header.Get("Content-Type"), "application/jwt")
	a.trade(a.code(), nil).want(400, "invalid_grant", "used before")
	a.userInfo(accessToken).want(401, "invalid_token", "")
	testenv.Contains(t, r.audit.String(), `"outcome":"refused","status":"invalid_grant"`)
}

func TestUserInfoNeedsAValidAccessToken(t *testing.T) {
	gone := newClient("gone", nil)
	r := newOpenIDRig(t, setup{}, gone)
	a, endpoint := r.visit().as(plainClient).ask(nil).logIn(), r.provider.Endpoint("userinfo")
	a.userInfo(a.code()).want(401, "invalid_token", "not known")
	tokens := a.trade(a.code(), nil)
	accessToken := tokens.text("access_token")
	equal(t, "the challenge", a.userInfo(tokens.text("id_token")).Header.Get("WWW-Authenticate"), `Bearer error="invalid_token"`)
	inQuery := a.answered(testenv.Must(r.provider.Line.Get(t.Context(), endpoint+"?access_token="+accessToken)))
	equal(t, "the challenge with no token", inQuery.Header.Get("WWW-Authenticate"), "Bearer")
	form := url.Values{"access_token": {accessToken}}
	equal(t, "a token in a form", testenv.Must(r.provider.Line.Post(t.Context(), endpoint, form)).Status, 200)
	a.answered(testenv.Must(r.provider.Line.With("Authorization", "Bearer "+accessToken).Post(t.Context(), endpoint, form))).want(400, "invalid_request", "more than one")

	b := r.visit().as(gone).ask(nil).logIn()
	ofGone := b.trade(b.code(), nil).text("access_token")
	testenv.Write(t, r.folder, "clients/more.json", "[]")
	testenv.Eventually(t, "a removed client's token ends", func() bool { return b.userInfo(ofGone).Status == http.StatusUnauthorized })

	r.ahead.Store(int64(3*time.Minute + time.Second))
	a.userInfo(accessToken).want(401, "invalid_token", "expired")
}

func TestACodeWorksOnceAcrossReplicasAndRedisLearnsNothing(t *testing.T) {
	for _, mode := range []string{"single", "cluster"} {
		t.Run(mode, func(t *testing.T) {
			redis := testenv.StartRedis(t, mode)
			r := newOpenIDRig(t, setup{redis: redis})
			second := httptest.NewServer(r.replica().Public)
			t.Cleanup(second.Close)
			a := r.visit().as(plainClient)
			a.askWith(url.Values{"request_uri": {a.push(nil).text("request_uri")}}).logIn()
			code, dump := a.code(), redis.Dump(t)
			for _, secret := range []string{"Testperson", "1234567890", "rp.invalid", code} {
				equal(t, "whether Redis has "+secret, strings.Contains(dump, secret), false)
			}

			var trades sync.WaitGroup
			var given atomic.Int64
			for i := range 8 {
				endpoint := []string{r.url, second.URL + "/idp"}[i%2] + "/oidc/token"
				form := a.client.TokenRequest(code).With(a.credentials(nil)).Form()
				trades.Go(func() {
					if testenv.Must(r.provider.Line.Post(t.Context(), endpoint, form)).Status == http.StatusOK {
						given.Add(1)
					}
				})
			}
			trades.Wait()
			// Those that lose end the grant, and may do so before the winner has read it.
			if given.Load() > 1 {
				t.Errorf("the code gave tokens %d times", given.Load())
			}

			b := r.visit().as(plainClient).ask(nil).logIn()
			r.provider.Metadata["token_endpoint"] = mock.JSON(second.URL + "/idp/oidc/token")
			b.call("token", b.client.TokenRequest(b.code()).With(b.credentials(members{"aud": r.url}))).text("id_token")
		})
	}
}

func TestClientsOwnCallsHaveALimitOfTheirOwn(t *testing.T) {
	r := newOpenIDRig(t, setup{env: []string{"LIMITS_LIMIT_LOOPBACK=true", "LIMITS_CLIENT_REQUESTS_PER_MINUTE=2"}})
	a := r.visit().as(plainClient)
	a.userInfo("a")
	a.userInfo("b")
	a.userInfo("c").want(429, "temporarily_unavailable", "over the limit of 2")
	equal(t, "the countries", a.ask(nil).offered(), "XA XB XC")
}

func TestOneClientsMadeUpCodesStopNobodyElse(t *testing.T) {
	r := newOpenIDRig(t, setup{env: []string{"LIMITS_PENDING_LOGINS=10"}})
	flood := r.visit().as(otherClient)
	for i := range 110 {
		flood.trade(strconv.Itoa(i), nil)
	}
	flood.trade("last", nil).want(503, "temporarily_unavailable", "too many calls")
	r.visit().as(plainClient).ask(nil).logIn().received()
	r.visit().begin().choose("XA").answer().released()
}
