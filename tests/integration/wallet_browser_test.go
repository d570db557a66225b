package integration

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

func TestAStrangerWhoPassesHisLinkOnGetsNothing(t *testing.T) {
	r := newWalletRig(t, usualProviders, setup{})
	stranger := r.visit().begin().openWallet(r.xw)
	victim := r.visit()
	stranger.respond(stranger.showing(mock.SDJWT, nil)) // the victim's wallet answers his request
	if page := stranger.open(stranger.page.URL.String()).page; page.Links["wallet-link"] == "" {
		t.Fatal("his page has moved on without the code")
	}
	victim.open(stranger.answer.RedirectURI).wantDeadEnd("no cookie")
	// Even the code is of no use to him now.
	stranger.comeBack().wantAnotherChoice("could not check", "no accepted response")
}

func TestAResponseCodeWorksOnceAndForItsOwnLogin(t *testing.T) {
	r := newWalletRig(t, usualProviders, setup{})
	one, other := r.visit().begin().openWallet(r.xw), r.visit().begin().openWallet(r.xw)
	one.respond(one.showing(mock.SDJWT, nil))
	other.respond(other.showing(mock.SDJWT, members{number: "9876543210"}))
	own, swapped := testenv.Must(url.Parse(other.answer.RedirectURI)), testenv.Must(url.Parse(one.answer.RedirectURI)).Query()
	swapped.Set("token", own.Query().Get("token"))
	own.RawQuery = swapped.Encode()
	other.open(own.String()).wantAnotherChoice("could not check", "no accepted response")

	equal(t, "the name", other.comeBack().released()["givenName"], "Alfa")
	other.comeBack().wantDeadEnd("no cookie")
}

func TestAResponseCodeRunsOutThoughRedisStillHasIt(t *testing.T) {
	r := newWalletRig(t, usualProviders, setup{redis: testenv.StartRedis(t, "single")})

	late := r.visit().begin().openWallet(r.xw)
	late.respond(late.showing(mock.SDJWT, nil))
	r.ahead.Store(int64(6 * time.Minute))
	late.comeBack().wantAnotherChoice("could not check", "no accepted response")
}

func TestARequestIsAnsweredOnce(t *testing.T) {
	r := newWalletRig(t, usualProviders, setup{})
	h := r.visit().begin().openWallet(r.xw)
	form := url.Values{"response": {testenv.Must(h.showing(mock.Mdoc, nil).Seal())}}
	var accepted atomic.Int64
	var all sync.WaitGroup
	for range 8 {
		all.Go(func() {
			if testenv.Must(h.request.Post(t.Context(), r.browser(), form)).Status == http.StatusOK {
				accepted.Add(1)
			}
		})
	}
	all.Wait()
	equal(t, "the responses that are accepted", accepted.Load(), 1)
}

func TestTheBrowsersAPIIsBoundToOurOrigin(t *testing.T) {
	r := newWalletRig(t, usualProviders, setup{})
	for _, format := range formats {
		h := r.visit().begin().openWallet(r.xw)
		equal(t, "the identifier", h.throughBrowser(format, asIs).released()["eidasPersonIdentifier"], alfaByWallet)
		testenv.Contains(t, string(mock.JSON(h.request.Claims)), `"dc_api.jwt"`, `"expected_origins":["`+h.request.Origin+`"]`)
		equal(t, "state and response_uri", h.request.State+h.request.ResponseURI, "")

		for _, origin := range []string{"https://phishing.invalid", ""} { // with none, it is made as for the link
			h = r.visit().begin().openWallet(r.xw)
			h.throughBrowser(format, func(s *mock.Showing) { s.Request.Origin, s.Request.ResponseURI = origin, r.url+"/wallet/response" }).
				wantAnotherChoice("could not check", "a wallet's response is refused")
		}
	}
}

func TestAWalletEndsASessionAndStartsNone(t *testing.T) {
	r := newWalletRig(t, usualProviders, setup{env: []string{"NATIONAL_SINGLE_SIGN_ON=10m"}})
	v := r.visit().begin().press("country", "XA").press("method", "eid").arriveAt("XA").answer()
	equal(t, "the prid by single sign-on", v.begin().released()["prid"], alfaPrid)
	v.open(r.url + "/extauth/wallet?response_code=MADEUP-0011223344556677")
	equal(t, "the prid after a made-up code", v.begin().released()["prid"], alfaPrid)
	v.begin(set("AuthnRequest", "ForceAuthn", "true")).openWallet(r.xw).show(mock.SDJWT, nil).released()
	testenv.Contains(t, v.begin().offered(), "XW")
}

func TestSingleSignOnKeepsNothingOfAWalletsUser(t *testing.T) {
	keysLeft := func(env ...string) (lasting int) {
		redis := testenv.StartRedis(t, "single")
		r := newWalletRig(t, usualProviders, setup{redis: redis, env: env})
		r.visit().begin().openWallet(r.xw).show(mock.SDJWT, nil).released()
		// The node writes its permanent keys in the background, and the shortest-lived may be gone already.
		admin := redis.Nodes[0].Admin
		for _, key := range testenv.Must(admin.Keys(t.Context(), "*").Result()) {
			if admin.TTL(t.Context(), key).Val() > time.Minute {
				lasting++
			}
		}
		return lasting
	}
	equal(t, "the keys in Redis", keysLeft("NATIONAL_SINGLE_SIGN_ON=10m"), keysLeft())
}

func TestAnyReplicaServesAnyStepOfAWalletLogin(t *testing.T) {
	redis := testenv.StartRedis(t, "single")
	r := newWalletRig(t, usualProviders, setup{redis: redis})
	other := httptest.NewServer(r.replica().Public)
	defer other.Close()
	elsewhere := strings.NewReplacer(strings.TrimSuffix(r.url, "/idp"), other.URL, url.QueryEscape(strings.TrimSuffix(r.url, "/idp")), url.QueryEscape(other.URL)).Replace

	v := r.visit().begin().press("country", "XW")
	v.page.Links["wallet-link"] = elsewhere(v.page.Links["wallet-link"])
	h := v.followLink(r.xw)
	response := testenv.Must(h.showing(mock.Mdoc, nil).Seal())
	h.request.ResponseURI = elsewhere(h.request.ResponseURI)
	h.answer = testenv.Must(h.request.Post(t.Context(), r.browser(), url.Values{"response": {response}}))

	if stored := redis.Dump(t); len(stored) < 500 || strings.Contains(stored, "Testperson") || strings.Contains(stored, h.request.State) {
		t.Errorf("Redis has %q", stored)
	}
	equal(t, "the identifier", h.comeBack().released()["eidasPersonIdentifier"], alfaByWallet)
}
