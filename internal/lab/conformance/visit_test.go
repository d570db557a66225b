package conformance

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"testing"

	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

func TestAnErrorPageCountsThoughARedirectFollowsIt(t *testing.T) {
	provider := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/page" {
			fmt.Fprint(w, `<html><form method="post" action="/redirect"><button name="go" value="ok">OK</button></form>`)
			return
		}
		http.Redirect(w, r, "https://"+peersHost+"/callback?error=access_denied", http.StatusSeeOther)
	}))
	defer provider.Close()

	for path, want := range map[string]string{"/page": "true", "/redirect": "false"} {
		browser := new(connector).newBrowser()
		browser.Client.Transport = provider.Client().Transport
		v := &visit{Login: &Login{OpenID: &OpenID{}}, peers: &Peers{federation: &mock.Federation{}}, browser: browser}
		testenv.Must(v.follow(t.Context(), func(ctx context.Context) (*mock.Page, error) {
			return browser.Get(ctx, provider.URL+path)
		}))
		if !slices.Contains(v.facts, fact{"page_before_response", want}) {
			t.Errorf("%s gives the facts %v", path, v.facts)
		}
	}
}

func TestAFormatThatTheVerifierDoesNotAskForDoesNotApply(t *testing.T) {
	var request mock.WalletRequest
	testenv.OK(t, json.Unmarshal([]byte(`{"dcql_query":{"credentials":[{"format":"dc+sd-jwt"}]}}`), &request))
	v := &visit{Login: &Login{Wallet: &Wallet{Format: mock.Mdoc}}}
	_, err := v.walletResponse(nil, request)
	if verdict, reason := (runner{}).weigh(t.Context(), &Result{}, attempt{err: err}); verdict != NotApplicable {
		t.Errorf("the verdict is %s: %s", verdict, reason)
	}
}
