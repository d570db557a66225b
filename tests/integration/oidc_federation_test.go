package integration

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/go-jose/go-jose/v4"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

// federated is a rig under a trust anchor whose resolver a test can bend.
type federated struct {
	*rig
	anchor *mock.Anchor
	site   *document
}

func newFederated(t *testing.T, more string) federated {
	site := serveDocument(t)
	f := federated{site: site, anchor: &mock.Anchor{ID: site.URL, Key: testenv.Key(keys.P256, "anchor")}}
	files := map[string]string{"anchor.jwks": string(f.anchor.Keys())}
	pairFiles(files, "federation", testenv.Key(keys.P256, "federation"))
	f.vouch(nil, nil)
	f.rig = newOpenIDRig(t, setup{files: files, config: fmt.Sprintf(
		"  federation: {trust_anchor: %q, trust: anchor.jwks, signing: {cert: federation.crt, key: federation.key}}\n%s", site.URL, more)})
	return f
}

// resolveWith has the resolver answer about a member with a token of the test's own.
func (f federated) resolveWith(member *mock.Client, write func(claims mock.Object) string) {
	f.site.answer(func(r *http.Request) (int, string) {
		switch {
		case r.URL.Path == "/.well-known/openid-federation":
			return http.StatusOK, testenv.Must(mock.SignJWT(f.anchor.Key, mock.Typed("entity-statement+jwt"), f.anchor.Configuration()))
		case member == nil || r.FormValue("sub") != member.ID || r.FormValue("trust_anchor") != f.anchor.ID:
			return http.StatusNotFound, `{"error":"not_found"}`
		}
		return http.StatusOK, write(testenv.Must(f.anchor.Resolution(member)))
	})
}

func (f federated) vouch(member *mock.Client, changes members) {
	f.resolveWith(member, func(claims mock.Object) string {
		return testenv.Must(mock.SignJWT(f.anchor.Key, mock.Typed("resolve-response+jwt"), claims.With(changes.object())))
	})
}

func TestAFederationsMemberLogsInWithoutRegistering(t *testing.T) {
	f, member := newFederated(t, ""), newClient("member", nil)
	f.vouch(member, nil)
	a := f.visit().as(member).askSigned(nil).logIn()
	equal(t, "the prid", a.received().IDToken.Claims.Text(mock.PridClaim), alfaPrid)
	equal(t, "the sector", texts(a.sent, "SPType"), "public")
	equal(t, "the calls to the anchor", f.site.calls(), 2)
	equal(t, "whether a file's client is served too", f.serves(plainClient), true)
	testenv.Contains(t, f.admin("/status").Body.String(), member.ID)

	f.site.set(http.StatusBadGateway, "")
	f.ahead.Store(int64(59 * time.Minute))
	equal(t, "whether it is served while the resolver is down", f.serves(member), true)
	testenv.Contains(t, f.admin("/metrics").Body.String(), `connector_component_up{component="oidc.federation"} 0`)
	equal(t, "readiness", f.admin("/readyz").Code, http.StatusOK)
	f.ahead.Store(int64(60*time.Minute + time.Second))
	a = f.visit().as(member).ask(nil)
	equal(t, "the status past the answer's exp", a.page.Status, http.StatusServiceUnavailable)
	equal(t, "the link back", a.page.Links["return"], "")
}

func TestAMemberThatLeavesOrWhoseAnchorChangesIsRefused(t *testing.T) {
	f, member := newFederated(t, ""), newClient("member", nil)
	f.vouch(member, nil)
	equal(t, "whether it is served", f.serves(member), true)
	f.vouch(nil, nil)
	f.ahead.Store(int64(11 * time.Minute))
	f.visit().as(member).ask(nil).wantNowhere("not known")

	f.vouch(member, nil)
	f.ahead.Store(int64(12 * time.Minute))
	equal(t, "whether it is served again", f.serves(member), true)
	testenv.Write(t, f.folder, "anchor.jwks", (&mock.Anchor{Key: testenv.Key(keys.P256, "next anchor")}).Keys())
	testenv.Eventually(t, "the old key's word ends", func() bool { return !f.serves(member) })
}

func TestOnlyTheAnchorsValidAnswerRegistersAClient(t *testing.T) {
	f := newFederated(t, "")
	count := 0
	try := func(cause string, key keys.Pair, tokenType string, changes members) {
		count++
		member := newClient(fmt.Sprint("member", count), nil)
		f.resolveWith(member, func(claims mock.Object) string {
			return testenv.Must(mock.SignJWT(key, mock.Typed(tokenType), claims.With(changes.object())))
		})
		a := f.visit().as(member).ask(nil)
		equal(t, "what is offered though "+cause, a.offered()+a.page.Links["return"]+a.page.Header.Get("Location"), "")
		testenv.Contains(t, a.logged(), cause)
	}
	const resolved = "resolve-response+jwt"
	try("not by a known key", plainClient.Signing, resolved, nil)
	try("its typ", f.anchor.Key, "entity-statement+jwt", nil)
	try("about another entity", f.anchor.Key, resolved, members{"sub": "https://another.invalid"})
	try("its issuer", f.anchor.Key, resolved, members{"iss": "https://another.invalid"})
	try("lacks exp", f.anchor.Key, resolved, members{"exp": nil})
	try("critical", f.anchor.Key, resolved, members{"crit": []string{"x"}})
	try("has expired", f.anchor.Key, resolved, members{"exp": time.Now().Add(-5 * time.Second).Unix()})
	try("not valid yet", f.anchor.Key, resolved, members{"iat": time.Now().Add(5 * time.Minute).Unix()})
	try("not registered", f.anchor.Key, resolved, members{"metadata": members{"openid_provider": members{}}})
}

func TestAMembersOwnWordGivesItNothing(t *testing.T) {
	f := newFederated(t, "release: {service_providers: {'https://entitled.invalid': {allow_sign_approval: true}}}\n")
	sectorOf := func(name string, marks func(id string) []mock.Object) string {
		member := newClient(name, nil)
		f.vouch(member, members{"trust_marks": marks(member.ID), "metadata": members{"openid_relying_party": member.Metadata()}})
		return texts(f.visit().as(member).ask(nil).choose("XA").sent, "SPType")
	}
	marked := func(changes members) func(string) []mock.Object {
		return func(id string) []mock.Object { return testenv.Must(f.anchor.Mark(id, changes.object())) }
	}
	equal(t, "with the mark", sectorOf("a", marked(nil)), "public")
	equal(t, "with its own word", sectorOf("b", func(string) []mock.Object { return nil }), "private")
	equal(t, "with another's mark", sectorOf("c", marked(members{"sub": "https://a.invalid"})), "private")
	equal(t, "with an expired mark", sectorOf("d", marked(members{"exp": 1})), "private")
	equal(t, "with another mark", sectorOf("e", marked(members{"trust_mark_type": "https://other.invalid"})), "private")

	claiming, entitled := newClient("claiming", members{"scope": signingScope}), newClient("entitled", nil)
	f.vouch(claiming, nil)
	f.visit().as(claiming).askSigned(signRequest(nil)).wantError("unauthorized_client", "may not ask")
	f.ahead.Store(int64(6 * time.Second)) // past the memory of the look-up at the start
	f.vouch(entitled, nil)
	f.visit().as(entitled).askSigned(signRequest(nil)).logIn().pressing("accept").received()
}

func TestAMemberCannotTakeAnothersPairwiseSub(t *testing.T) {
	f, sector := newFederated(t, ""), serveDocument(t)
	pairwise := members{"subject_type": "pairwise", "sector_identifier_uri": sector.URL}
	listed, unlisted := newClient("listed", pairwise), newClient("unlisted", pairwise)
	sector.set(http.StatusOK, string(mock.JSON([]string{listed.RedirectURI})))
	f.vouch(listed, nil)
	equal(t, "whether a listed one is served", f.serves(listed), true)
	f.vouch(unlisted, nil)
	f.visit().as(unlisted).ask(nil).wantNowhere("does not list")
}

func TestNothingIsFetchedFromWhereAStrangerSays(t *testing.T) {
	f, bait := newFederated(t, ""), serveDocument(t)
	a := f.visit().as(plainClient)
	for range 5 {
		a.ask(members{"client_id": bait.URL}).wantNowhere("not known")
	}
	a.ask(members{"client_id": "no URL"}).wantNowhere("not known")
	a.call("token", a.client.TokenRequest("code").With(a.credentials(members{"iss": bait.URL, "sub": bait.URL}))).want(400, "invalid_client", "not known")
	a.ask(members{"request_uri": bait.URL}).wantError("request_uri_not_supported", "")
	pointing := testenv.Must(mock.SignJWT(otherClient.Signing, members{"jku": bait.URL, "x5u": bait.URL}.object(), a.client.Envelope()))
	a.ask(members{"request": pointing}).wantError("invalid_request_object", "not by a known key")
	equal(t, "the calls to the stranger's address", bait.calls(), 0)
	equal(t, "the calls to the anchor", f.site.calls(), 2)
}

func TestOurEntityConfigurationIsALeafsAndIsRenewed(t *testing.T) {
	f := newFederated(t, "")
	read := func() (claims mock.Object) {
		page := testenv.Must(f.browser().Get(t.Context(), f.url+"/.well-known/openid-federation"))
		equal(t, "the type", page.Header.Get("Content-Type"), "application/entity-statement+jwt")
		signed := testenv.Must(jose.ParseSignedCompact(page.Body, []jose.SignatureAlgorithm{jose.ES256}))
		equal(t, "typ", fmt.Sprint(signed.Signatures[0].Header.ExtraHeaders["typ"]), "entity-statement+jwt")
		testenv.OK(t, json.Unmarshal(testenv.Must(signed.Verify(testenv.Key(keys.P256, "federation").Key.Public())), &claims))
		var own jose.JSONWebKeySet
		testenv.OK(t, json.Unmarshal(claims["jwks"], &own))
		testenv.Must(signed.Verify(own))
		return claims
	}
	first := read()
	equal(t, "iss and sub", first.Text("iss")+first.Text("sub"), f.url+f.url)
	equal(t, "the hints", first.Text("authority_hints"), `["`+f.anchor.ID+`"]`)
	testenv.Contains(t, first.Text("metadata"), `{"openid_provider":{"issuer":"`+f.url, `"client_registration_types_supported":["automatic"]`)
	equal(t, "whether it has federation_entity", strings.Contains(first.Text("metadata"), "federation_entity"), false)
	f.ahead.Store(int64(2 * time.Hour))
	if read().Text("exp") <= first.Text("exp") {
		t.Error("it is not renewed")
	}
}

func TestWithSignedRequestsAMemberFollowsTheRulesOfAutomaticRegistration(t *testing.T) {
	f, member := newFederated(t, "  require_signed_requests: true\n"), newClient("member", nil)
	f.vouch(member, nil)
	a := f.visit().as(member)
	for _, changes := range []members{{"jti": nil}, {"exp": nil}, {"client_id": nil}, {"sub": member.ID}, {"aud": []string{f.url, "other"}}} {
		a.ask(members{"request": a.object(changes)}).wantError("invalid_request_object", "from a federation's member")
	}
	a.askSigned(nil).logIn().received()
}
