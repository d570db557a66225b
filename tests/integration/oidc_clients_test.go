package integration

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/server"
)

func (r *rig) serves(client *mock.Client) bool { return r.visit().as(client).ask(nil).offered() != "" }

func TestClientFilesReload(t *testing.T) {
	r := newOpenIDRig(t, setup{})
	late := newClient("late", nil)
	testenv.Write(t, r.folder, "clients/late.JSON", "\ufeff"+string(mock.JSON(late.Metadata())))
	testenv.Eventually(t, "a new client is served", func() bool { return r.serves(late) })
	testenv.Eventually(t, "it is audited", func() bool { return strings.Contains(r.audit.String(), `"added":["https://late.invalid"]`) })

	testenv.Write(t, r.folder, "clients/late.JSON", clientFile(late)[:100])
	testenv.Eventually(t, "a cut file is reported", func() bool { return strings.Contains(r.admin("/status").Body.String(), "late.JSON: line 1") })
	underWay := r.visit().as(late).ask(nil)
	underWay.choose("XA")

	testenv.OK(t, os.Remove(filepath.Join(r.folder, "clients/late.JSON")))
	testenv.Eventually(t, "a removed client is refused", func() bool { return !r.serves(late) })
	underWay.answer()
	underWay.wantNowhere("not known")

	impostor := newClient("impostor", members{"client_id": plainClient.ID})
	testenv.Write(t, r.folder, "clients/z.json", clientFile(impostor))
	testenv.Eventually(t, "an ID that stands twice is refused", func() bool { return !r.serves(plainClient) })
	impostor.ID = plainClient.ID
	r.visit().as(impostor).ask(nil).wantNowhere("registered twice")
}

func TestALoginFollowsItsClientsRegistration(t *testing.T) {
	changing := newClient("changing", members{"scope": signingScope})
	r := newOpenIDRig(t, setup{}, changing)
	narrowed, signing := r.visit().as(changing).ask(members{"scope": "openid " + mock.IdentityScope}), r.visit().as(changing).askSigned(signRequest(nil)).logIn()
	testenv.Write(t, r.folder, "clients/more.json", clientFile(newClient("changing", members{"scope": "openid"})))
	testenv.Eventually(t, "the scope narrows", func() bool {
		return r.visit().as(changing).ask(members{"scope": "openid " + mock.IdentityScope}).offered() == ""
	})
	equal(t, "the ID token", identityOf(narrowed.logIn().received().IDToken), "{}")
	signing.pressing("accept").wantError("unauthorized_client", "may not ask for signature")
}

func TestAClientWithAMatchingServiceIsRefused(t *testing.T) {
	r := newOpenIDRig(t, setup{
		config: "release: {service_providers: {'https://rp.invalid': {matching: {service: 'https://match.invalid'}}}}\n",
		env:    []string{"NATIONAL_ENCRYPTION_0_CERT=old-enc.crt", "NATIONAL_ENCRYPTION_0_KEY=old-enc.key"},
	})
	r.visit().as(plainClient).ask(nil).wantError("unauthorized_client", "needs SAML")
}

// document is served on loopback, and counts its readers.
type document struct {
	*httptest.Server
	lock  sync.Mutex
	write func(*http.Request) (status int, body string)
	asked []string
}

func serveDocument(t *testing.T) *document {
	d := &document{}
	d.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		d.lock.Lock()
		defer d.lock.Unlock()
		d.asked = append(d.asked, r.URL.String())
		status, body := d.write(r)
		if status == http.StatusFound {
			w.Header().Set("Location", body)
		}
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}))
	t.Cleanup(d.Close)
	d.set(http.StatusNotFound, "")
	return d
}

func (d *document) answer(write func(*http.Request) (int, string)) {
	d.lock.Lock()
	defer d.lock.Unlock()
	d.write = write
}

func (d *document) set(status int, body string) {
	d.answer(func(*http.Request) (int, string) { return status, body })
}

func (d *document) calls() int {
	d.lock.Lock()
	defer d.lock.Unlock()
	return len(d.asked)
}

func TestAClientsKeysRollOverAtItsAddress(t *testing.T) {
	published := serveDocument(t)
	client := newClient("remote", nil)
	publish := func() {
		published.set(http.StatusOK, (&mock.Client{Signing: client.Signing, Encryption: client.Encryption}).Metadata().Text("jwks"))
	}
	publish()
	client.Extra["jwks"], client.Extra["jwks_uri"] = nil, mock.JSON(published.URL)
	r := newOpenIDRig(t, setup{}, client)
	a := r.visit().as(client)
	accepted := func() bool {
		now := time.Now().Add(time.Duration(r.ahead.Load()))
		form := a.client.TokenRequest("code").With(a.credentials(members{"exp": now.Add(time.Minute).Unix()}))
		return a.call("token", form).body.Text("error") == "invalid_grant"
	}
	a.askSigned(nil).logIn().received()
	equal(t, "the downloads for a login", published.calls(), 1)

	old := client.Signing
	client.Signing = testenv.Key(keys.P256, "next")
	publish()
	equal(t, "whether a new key is accepted", accepted(), true)
	client.Signing, old = old, client.Signing
	for range 20 {
		equal(t, "whether the old key is accepted", accepted(), false)
	}
	if published.calls() > 5 {
		t.Errorf("strangers' tokens cause %d downloads", published.calls())
	}

	client.Signing = old
	published.set(http.StatusFound, serveDocument(t).URL)
	r.ahead.Store(int64(time.Hour))
	equal(t, "whether the last copy serves through a fault", accepted(), true)
	r.ahead.Store(int64(2 * time.Hour))
	a.trade("code", nil).want(503, "temporarily_unavailable", "keys can't be fetched")
	testenv.Contains(t, r.log.String(), "status 302")
}

func TestOurSigningKeyRollsOverThroughTheJWKS(t *testing.T) {
	r := newOpenIDRig(t, setup{})
	a := r.visit().as(plainClient).ask(nil).logIn()
	before, oldObject := a.received().Tokens.Text("id_token"), testenv.Must(r.provider.Encrypt(a.object(nil)))
	testenv.WriteKey(t, r.folder, "op-rsa", testenv.Key(keys.RSA2048, "next"))
	testenv.WriteKey(t, r.folder, "op-enc", testenv.Key(keys.P256, "next"))
	testenv.Eventually(t, "the new keys are published", func() bool {
		r.discover()
		return len(r.provider.Keys.Keys) == 4 && strings.Contains(r.provider.Metadata.Text("request_object_encryption_alg_values_supported"), "ECDH-ES")
	})
	a.client.Provider = r.provider
	testenv.Must(a.client.Open(before))
	after := a.ask(members{"request": oldObject, "id_token_hint": before}).logIn().received().Tokens.Text("id_token")
	if strings.Split(after, ".")[0] == strings.Split(before, ".")[0] {
		t.Error("the old key still signs")
	}
	a.ask(members{"request": testenv.Must(r.provider.Encrypt(a.object(nil)))}).logIn().received()
}

func TestCheckExplainsEachClient(t *testing.T) {
	unreachable := newClient("unreachable", nil)
	unreachable.Extra["jwks"], unreachable.Extra["jwks_uri"] = nil, mock.JSON(serveDocument(t).URL)
	r := newOpenIDRig(t, setup{config: "release: {service_providers: {'https://rp.invalid': {profile: safeb64}}}\n"},
		unreachable, newClient("slip", members{"scope": "openid prid", "colour": "blue"}), newClient("insecure", members{"redirect_uris": []string{"http://rp.invalid"}}))
	report := server.Check(t.Context(), r.settings, time.Now)
	var text string
	for _, finding := range *report.Clients {
		text += fmt.Sprintln(finding)
	}
	testenv.Contains(t, text, "jwks_uri: it can't be fetched", `its scope "prid" is not offered`, `"colour" is not known`, "it must be https",
		"may ask for signature approval", "public sector; gets the public sub; we sign its ID tokens with RS256", "counts only in SAML")
	equal(t, "the problems and warnings", fmt.Sprint(report.Problems, report.Warnings), "[] []")
}
