package pnrbinding_test

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/pnrbinding"
)

const record = `{"rid": "1", "eidas-user-id": "XA:1234567890", "swedish-id": "195006262546", "binding-level": "x", "created": 1,
	"bindings": ["http://id.swedenconnect.se/id-binding/process/registered", "urn:x:a"]}`

var query = pnrbinding.Query{Prid: "XA:1234567890"}

func idm(t testing.TB, kind keys.Kind, handler http.HandlerFunc) *pnrbinding.IDM {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return &pnrbinding.IDM{
		URL: server.URL + "/idm/", ClientID: "client", CheckScopes: []string{"check"}, GetScopes: []string{"get", "more"},
		Tokens: pnrbinding.SelfIssued{Issuer: "issuer", Audience: "resource", Key: testenv.Key(kind, "IDM").Key},
	}
}

func TestTheCallsAreThoseOfTheJavaConnectorAndPyJWTAcceptsTheTokens(t *testing.T) {
	for _, kind := range []keys.Kind{keys.RSA2048, keys.P256} {
		var calls, tokens []string
		source := idm(t, kind, func(w http.ResponseWriter, r *http.Request) {
			calls, tokens = append(calls, r.Method+" "+r.RequestURI), append(tokens, strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer "))
			fmt.Fprint(w, record)
		})
		testenv.OK(t, source.Ping(t.Context()))
		testenv.Must(source.Has(t.Context(), query))
		if binding := testenv.Must(source.Get(t.Context(), query)); binding.ProcessList() != "urn:x:a" {
			t.Errorf("got %v", binding)
		}
		if path := " /idm/api/v1/mrecord/"; !slices.Equal(calls, []string{"GET" + path + "ping", "HEAD" + path + query.Prid, "GET" + path + query.Prid}) {
			t.Errorf("the calls were %q", calls)
		}
		const script = `import sys, jwt
from cryptography import x509
key = x509.load_pem_x509_certificate(sys.argv[1].encode()).public_key()
for token in sys.argv[2:]:
    claims = jwt.decode(token, key, ["RS256", "ES256"], audience="resource", issuer="issuer", options={"require": ["exp", "iat", "jti"]})
    print(claims["sub"], claims["scope"])`
		args := append([]string{"-c", script, string(testenv.Key(kind, "IDM").CertificatePEM())}, tokens...)
		if got := string(testenv.Run(t, testenv.Python(t, "jwt", "python3-jwt"), args...)); got != "client check\nclient check\nXA:1234567890 get more\n" {
			t.Errorf("the claims are %q", got)
		}
	}
}

func TestADoubtfulRecordGivesNoNumber(t *testing.T) {
	for _, c := range []struct{ old, new, cause string }{
		{"XA:1234567890", "XA:1234567891", "another prid"}, {`"eidas-user-id"`, `"other"`, "another prid"},
		{"2546", "2547", "check digit"}, {`"rid"`, `"other"`, "rid"}, {`"binding-level"`, `"other"`, "binding-level"},
		{`, "urn:x:a"`, "", "no binding by an accepted process"}, {`"bindings"`, `"other"`, "bindings: missing"}, {"urn:x:a", "<b>", "not a list of URIs"},
		{"{", "<html>", "not JSON"}, {"{", strings.Repeat(" ", 1<<17) + "{", "limit"},
	} {
		source := idm(t, keys.P256, func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, strings.Replace(record, c.old, c.new, 1)) })
		_, err := source.Get(t.Context(), query)
		testenv.Refused(t, err, c.cause)
	}
}

func TestAFaultOfTheServiceIsNotTakenForNoBinding(t *testing.T) {
	for _, status := range []int{http.StatusFound, http.StatusUnauthorized, http.StatusInternalServerError, 0} {
		source := idm(t, keys.P256, func(w http.ResponseWriter, r *http.Request) {
			if status == 0 {
				panic(http.ErrAbortHandler)
			} else if r.URL.Path != "/elsewhere" {
				http.Redirect(w, r, "/elsewhere", status)
			}
		})
		has, err := source.Has(t.Context(), query)
		if has || err == nil || errors.Is(err, pnrbinding.ErrNone) || strings.Contains(err.Error(), query.Prid[3:]) {
			t.Errorf("status %d gave %v, %v", status, has, err)
		}
	}
	testenv.Refused(t, idm(t, keys.P256, http.NotFound).Ping(t.Context()), "not at this URL")
}
