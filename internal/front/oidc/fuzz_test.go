package oidc

import (
	"crypto"
	"encoding/json"
	"log/slog"
	"net/url"
	"strings"
	"testing"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/front/oidc/clients"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/store"
	"example.org/eidas-connector/internal/trust"
)

func newProvider(t testing.TB) (*Provider, mock.Attempt) {
	key, secret := testenv.Key(keys.P256, "fuzz"), testenv.Must(keys.ParseSecret([]byte(strings.Repeat("s", 32))))
	client := &mock.Client{ID: "rp", RedirectURI: "https://rp.invalid/back", Signing: key, Encryption: key}
	files := clients.LoadFiles(testenv.Write(t, t.TempDir(), "rp.json", []byte(mock.JSON(client.Metadata()))))
	return &Provider{
		Issuer: "https://op.invalid", Keys: Keys{Signing: []crypto.Signer{key.Key}}, Secrets: NewSecrets(secret),
		Clients:       clients.NewRegistry(files, nil, &trust.Client{Now: time.Now}, time.Hour),
		Exceptions:    map[string]Exceptions{"rp": {SignApproval: true}},
		DefaultLevels: eidas.Levels(), WithNumbers: true, Allowance: &Allowance{Marks: 1 << 30},
		Store: store.New(store.Local{Memory: store.NewMemory(1000, time.Now)}, secret, store.NewSealer("", secret)),
		Audit: func(audit.Event) error { return nil }, Log: slog.New(slog.DiscardHandler), Now: time.Now,
	}, client.Begin(&mock.Provider{Metadata: mock.Object{"issuer": mock.JSON("https://op.invalid"), "token_endpoint": mock.JSON("https://op.invalid" + TokenPath)}})
}

// The claims are signed for it, so that the fuzzer gets past the signature.
func FuzzAuthorizationRequest(f *testing.F) {
	p, attempt := newProvider(f)
	plain := attempt.Parameters().Form().Encode()
	f.Add(plain, "")
	f.Add(plain+`&claims={"id_token":{"acr":{"essential":true,"values":["a"]},"sub":{"value":1}}}&max_age=3`, "")
	f.Add(plain, `{"iss":"rp","aud":"https://op.invalid","prompt":"login consent","scope":"openid `+signApprovalScope+`",
		"https://id.oidc.se/param/signRequest":{"sign_message":{"message#sv":"YQ==","mime_type":"text/markdown"}}}`)
	f.Fuzz(func(t *testing.T, query, object string) {
		form, _ := url.ParseQuery(query)
		if json.Valid([]byte(object)) {
			form.Set("request", testenv.Must(mock.SignJWT(attempt.Signing, nil, json.RawMessage(object))))
		}
		request, err := p.ReadRequest(t.Context(), form)
		if err == nil {
			testenv.Must(p.Service(request.Request))
			err = login.Cancelled.Failure()
		} else if login.CauseOf(err) == login.Internal {
			t.Fatal(err)
		}
		answer, _ := p.Refuse(request.Request, login.AsFailure(err))
		if answer.Message != nil && !strings.HasPrefix(answer.Message.URL+"?", attempt.RedirectURI+"?") {
			t.Errorf("an answer goes to %s", answer.Message.URL)
		}
	})
}

func FuzzTokenRequest(f *testing.F) {
	p, attempt := newProvider(f)
	f.Add(attempt.TokenRequest("code").With(testenv.Must(attempt.Credentials(attempt.Signing, nil))).Form().Encode(), "")
	f.Add("access_token=a", "Bearer b")
	f.Fuzz(func(t *testing.T, body, authorization string) {
		form, _ := url.ParseQuery(body)
		call := Call{Form: form, Authorization: authorization}
		_, tokenErr := p.Token(t.Context(), call)
		_, userInfoErr := p.UserInfo(t.Context(), call)
		for _, err := range []error{tokenErr, userInfoErr} {
			if err == nil || login.CauseOf(err) == login.Internal {
				t.Errorf("with no grant, got %v", err)
			}
		}
	})
}

// During an upgrade, what one release has stored is read by the next.
func TestAStoredGrantAndPushedRequestOfFormat1StillOpen(t *testing.T) {
	p, attempt := newProvider(t)
	p.Pushed = store.NewShares(10, time.Minute, time.Now)
	now := time.Now().Format(time.RFC3339)
	put := func(key store.Key, record string) {
		testenv.OK(t, p.Store.Put(t.Context(), store.Entry{Key: key, Lifetime: time.Minute}, []byte(record), nil))
	}
	put(p.Store.Key("grant", p.accessTokenFor("code")), `{"format":1,"reference":"r","released":"`+now+
		`","client_id":"rp","redirect_uri":"https://rp.invalid/back","scope":"openid","id_token":{"sub":"s"},"userinfo":{"sub":"s"}}`)
	form := attempt.TokenRequest("code").With(testenv.Must(attempt.Credentials(attempt.Signing, nil))).With(mock.Object{"code_verifier": nil})
	tokens := testenv.Must(p.Token(t.Context(), Call{Form: form.Form()}))
	testenv.Must(p.UserInfo(t.Context(), Call{Authorization: "Bearer " + tokens.AccessToken}))

	put(p.Store.Key("pushed request", "rp", pushedPrefix+"a"), `{"format":1,"until":"2999-01-01T00:00:00Z","id":"_a","fresh_for":60000000000,
		"parameters":{"client_id":"rp","redirect_uri":"https://rp.invalid/back","response_type":"code","scope":"openid","state":"s"}}`)
	request := testenv.Must(p.ReadRequest(t.Context(), url.Values{"client_id": {"rp"}, "request_uri": {pushedPrefix + "a"}}))
	if got := string(request.Details); got != `{"redirect_uri":"https://rp.invalid/back","state":"s","scopes":["openid"]}` {
		t.Errorf("the details are stored as %s", got)
	}
}
