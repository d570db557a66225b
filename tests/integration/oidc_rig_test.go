package integration

import (
	"encoding/json"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

const (
	sc, se = "https://id.swedenconnect.se/", "https://id.oidc.se/"

	allScopes    = "openid " + mock.IdentityScope + " " + mock.PersonScope + " " + mock.NumberScope
	signingScope = "openid " + mock.IdentityScope + " " + mock.SignApprovalScope
	alfaPrid     = "XA:1234567890"

	openIDConfig = `
oidc:
  signing: [{cert: op-rsa.crt, key: op-rsa.key}, {cert: op-ec.crt, key: op-ec.key}]
  encryption: [{cert: op-enc.crt, key: op-enc.key}]
  clients: [{location: clients}]
`
)

// members is a JSON object. A nil member is removed from what it changes.
type members map[string]any

func (m members) object() mock.Object {
	var object mock.Object
	if err := json.Unmarshal(testenv.Must(json.Marshal(m)), &object); err != nil {
		panic(err)
	}
	return object
}

func newClient(name string, metadata members) *mock.Client {
	return &mock.Client{
		ID: "https://" + name + ".invalid", RedirectURI: "https://" + name + ".invalid/callback?app=1",
		Signing: testenv.Key(keys.P256, name), Encryption: testenv.Key(keys.RSA2048, "SP"),
		Extra: members{"sector": "public"}.object().With(metadata.object()),
	}
}

var (
	plainClient = newClient("rp", nil)
	otherClient = newClient("other", nil)
	signClient  = newClient("signer", members{"scope": allScopes + " " + mock.SignApprovalScope})
)

func clientFile(clients ...*mock.Client) string {
	var all []mock.Object
	for _, client := range clients {
		all = append(all, client.Metadata())
	}
	return string(mock.JSON(all))
}

func pairFiles(files map[string]string, name string, pair keys.Pair) {
	files[name+".crt"], files[name+".key"] = string(pair.CertificatePEM()), string(testenv.Must(pair.KeyPEM()))
}

// newOpenIDRig has the three usual clients, and more.
func newOpenIDRig(t *testing.T, s setup, more ...*mock.Client) *rig {
	t.Helper()
	files := map[string]string{"clients/usual.json": clientFile(plainClient, otherClient, signClient), "clients/more.json": clientFile(more...)}
	if more == nil {
		delete(files, "clients/more.json")
	}
	for name, kind := range map[string]keys.Kind{"op-rsa": keys.RSA2048, "op-ec": keys.P256, "op-enc": keys.RSA2048} {
		pairFiles(files, name, testenv.Key(kind, name))
	}
	for name, content := range s.files {
		files[name] = content
	}
	s.files, s.config = files, openIDConfig+s.config
	r := newRig(t, s)
	r.discover()
	return r
}

func (r *rig) discover() { r.provider = testenv.Must(mock.Discover(r.t.Context(), r.browser(), r.url)) }

// attempt is one login of an OpenID client.
type attempt struct {
	*visit
	client mock.Attempt
}

func (v *visit) as(client *mock.Client) *attempt { return &attempt{v, client.Begin(v.provider)} }

func (a *attempt) parameters(changes members) mock.Object {
	return a.client.Parameters().With(changes.object())
}

// ask sends a plain request.
func (a *attempt) ask(changes members) *attempt {
	a.open(a.client.URL(a.parameters(changes)))
	return a
}

// object returns a signed request object.
func (a *attempt) object(changes members) string {
	return testenv.Must(mock.SignJWT(a.client.Signing, nil, a.client.Envelope().With(a.client.Parameters()).With(changes.object())))
}

// askSigned posts a request that is all in a signed request object.
func (a *attempt) askSigned(changes members) *attempt {
	return a.askWith(url.Values{"request": {a.object(changes)}})
}

func (a *attempt) askWith(form url.Values) *attempt {
	form.Set("client_id", a.client.ID)
	a.page = testenv.Must(a.tab.Post(a.Context(), a.provider.Endpoint("authorization"), form))
	return a
}

// logIn has Alfa authenticate in XA.
func (a *attempt) logIn() *attempt {
	a.Helper()
	a.choose("XA").answer()
	return a
}

func (a *attempt) pressing(action string) *attempt {
	a.Helper()
	a.press("action", action)
	return a
}

// callback returns what the browser takes to the client: at once, or by the link on an error page.
func (a *attempt) callback() url.Values {
	a.Helper()
	target := a.page.Links["return"]
	if a.page.Status == http.StatusSeeOther {
		target = a.page.Header.Get("Location")
	}
	query, isToClient := strings.CutPrefix(target, a.client.RedirectURI+"&")
	if !isToClient {
		a.Fatalf("the page (status %d) leads to %q\n%s", a.page.Status, target, a.logged())
	}
	response := testenv.Must(url.ParseQuery(query))
	equal(a, "iss", response.Get("iss"), a.url)
	return response
}

func (a *attempt) code() string {
	a.Helper()
	code := a.callback().Get("code")
	if code == "" {
		a.Fatalf("there is no code\n%s", a.logged())
	}
	return code
}

func (a *attempt) received() mock.Received {
	a.Helper()
	got, err := a.client.Finish(a.Context(), a.callback())
	testenv.OK(a, err)
	return got
}

func (a *attempt) wantError(code, cause string) {
	a.Helper()
	response := a.callback()
	equal(a, "the error", response.Get("error"), code)
	equal(a, "whether there is a code", response.Has("code"), false)
	testenv.Contains(a, response.Get("error_description"), cause)
}

// wantNowhere requires a page that leads to no client.
func (a *attempt) wantNowhere(cause string) {
	a.Helper()
	a.wantDeadEnd(cause)
	equal(a, "the link back", a.page.Links["return"]+a.page.Header.Get("Location"), "")
}

func (a *attempt) credentials(changes members) mock.Object {
	return testenv.Must(a.client.Credentials(a.client.Signing, changes.object()))
}

// answered is the answer to a client's own call.
type answered struct {
	testing.TB
	*mock.Page
	body mock.Object
}

func (a *attempt) answered(page *mock.Page) answered {
	got := answered{TB: a.TB, Page: page}
	_ = json.Unmarshal([]byte(page.Body), &got.body)
	equal(a, "Cache-Control", page.Header.Get("Cache-Control"), "no-store")
	return got
}

func (a *attempt) call(endpoint string, form mock.Object) answered {
	return a.answered(testenv.Must(a.provider.Line.Post(a.Context(), a.provider.Endpoint(endpoint), form.Form())))
}

func (a *attempt) trade(code string, changes members) answered {
	return a.call("token", a.client.TokenRequest(code).With(a.credentials(nil)).With(changes.object()))
}

func (a *attempt) push(changes members) answered {
	return a.call("pushed_authorization_request", a.client.Parameters().With(a.credentials(nil)).With(changes.object()))
}

func (a *attempt) userInfo(accessToken string) answered {
	return a.answered(testenv.Must(a.provider.AskUserInfo(a.Context(), accessToken)))
}

func (got answered) want(status int, code, cause string) {
	got.Helper()
	if got.Status != status || got.body.Text("error") != code || !strings.Contains(got.body.Text("error_description"), cause) {
		got.Errorf("got %d %s, want %d %s with %q", got.Status, got.Body, status, code, cause)
	}
}

func (got answered) text(name string) string {
	got.Helper()
	if got.body.Text(name) == "" {
		got.Fatalf("got %d %s, with no %s", got.Status, got.Body, name)
	}
	return got.body.Text(name)
}

// identityOf returns a token's claims without those that every token has, as JSON with short names.
func identityOf(token mock.Opened) string {
	usual := mock.Object{"iss": nil, "aud": nil, "sub": nil, "iat": nil, "exp": nil, "auth_time": nil, "acr": nil, "nonce": nil}
	return strings.NewReplacer(sc+"claim/", "sc:", se+"claim/", "se:").Replace(string(mock.JSON(token.Claims.With(usual))))
}

func inIDToken(claims members) members { return members{"claims": members{"id_token": claims}} }

func essential(values ...string) members { return members{"essential": true, "values": values} }
