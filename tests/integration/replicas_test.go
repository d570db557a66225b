package integration

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/server"
)

// turns sends each request to the next replica.
type turns struct {
	replicas []*server.Server
	count    atomic.Int32
}

func (s *turns) RoundTrip(request *http.Request) (*http.Response, error) {
	answer, inbound := httptest.NewRecorder(), request.Clone(request.Context())
	inbound.RemoteAddr = "127.0.0.1:1"
	if inbound.Body == nil {
		inbound.Body = http.NoBody
	}
	s.replicas[int(s.count.Add(1))%len(s.replicas)].Public.ServeHTTP(answer, inbound)
	response := answer.Result()
	response.Request = request
	return response, nil
}

func (r *rig) across(replicas ...*server.Server) *visit {
	v := r.visit()
	v.tab.Client.Transport = &turns{replicas: replicas}
	return v
}

func TestAnyReplicaServesAnyStepAndEachMessageCountsOnce(t *testing.T) {
	for _, mode := range testenv.RedisModes {
		t.Run(mode, func(t *testing.T) {
			redis := testenv.StartRedis(t, mode)
			r := withBindings(t, setup{redis: redis})
			replicas := []*server.Server{r.connector, r.replica()}

			v := r.across(replicas...).logIn()
			dump := redis.Dump(t)
			r.wantNothingPersonal(dump)
			equal(t, "Redis shows the SP or the login", strings.Contains(dump, "sp.invalid") || strings.Contains(dump, v.page.URL.Query().Get("login")), false)
			testenv.Contains(t, dump, "connector:state:v1:")
			equal(t, "the number", v.press("action", "accept").number(), plainNumber)

			request := v.signedRequest()
			r.across(replicas[0]).send(request).choose("XA")
			r.across(replicas[1]).send(request).wantStatus(saml.StatusRequester, saml.StatusRequestDenied, "used before")

			for range 10 {
				equal(t, "the assertions for one response", assertionsAtOnce(r.across(replicas...).begin().choose("XA")), 1)
			}
		})
	}
}

// assertionsAtOnce posts one response several times together, each time with the login's cookie.
func assertionsAtOnce(v *visit) int {
	draft := v.draft()
	values(eidas.PersonIdentifier, "XA/SE/9999999999")(draft.Assertion) // who has no binding
	response, cookies := v.sealed(draft), v.tab.Client.Jar.Cookies(v.page.URL)
	var (
		posts  sync.WaitGroup
		issued atomic.Int32
	)
	for range 4 {
		twin := *v
		twin.tab = v.browser()
		twin.tab.Client.Transport = v.tab.Client.Transport
		twin.hold(cookies)
		posts.Go(func() {
			if twin.deliver(response).page.Fields.Has("SAMLResponse") && find(twin.response(), "EncryptedAssertion") != nil {
				issued.Add(1)
			}
		})
	}
	posts.Wait()
	return int(issued.Load())
}

func TestTheManualHasTheACLThatTheTestsUse(t *testing.T) {
	testenv.Contains(t, string(testenv.Read(t, "../../docs/operators/replicas.md")), testenv.RedisACL+"\n")
}

func TestWithRedisDownNothingIsIssuedAndAllRecovers(t *testing.T) {
	redis := testenv.StartRedis(t, "single")
	r := newRig(t, setup{redis: redis})
	underWay := r.visit().begin().choose("XA")
	redis.Nodes[0].Kill()

	underWay.answer()
	equal(t, "a message is sent", underWay.page.Fields.Has("SAMLResponse"), false)
	v := r.visit().begin()
	v.wantStatus(saml.StatusResponder, "", "can't take the login now")
	for _, refused := range []*visit{underWay, v} {
		equal(t, "the status", refused.page.Status, http.StatusServiceUnavailable)
		testenv.Contains(t, refused.page.Body, "Login is not available right now", "Reference")
	}
	equal(t, "/readyz", r.admin("/readyz").Code, http.StatusServiceUnavailable)
	equal(t, "/healthz", r.admin("/healthz").Code, http.StatusOK)
	testenv.Contains(t, r.admin("/metrics").Body.String(), "connector_store_errors_total 2", `connector_component_up{component="store"} 0`)
	r.replica() // one can start meanwhile

	redis.Nodes[0].Start()
	testenv.Eventually(t, "the connector is ready", func() bool { return r.admin("/readyz").Code == http.StatusOK })
	r.visit().logIn().assertion()
}

func TestTheSealingSecretRotatesWithNoLostLoginAndNoNewNameID(t *testing.T) {
	const next = "fedcba9876543210fedcba9876543210"
	r := newRig(t, setup{files: map[string]string{"a": secret, "b": next}, env: []string{"STORE_SEALING_SECRETS=a,b"}})
	nameID := texts(r.visit().logIn().assertion(), "NameID")
	kept, lost := r.visit().begin().choose("XA"), r.visit().begin().choose("XA")

	r.reload(func() { testenv.Write(t, r.folder, "b", secret) })
	r.reload(func() { testenv.Write(t, r.folder, "a", next) })
	equal(t, "the NameID", texts(kept.answer().assertion(), "NameID"), nameID)
	r.reload(func() { testenv.Write(t, r.folder, "b", next) })
	testenv.Contains(t, lost.answer().logged(), "sealed with an unknown key")
	equal(t, "the NameID", texts(r.visit().logIn().assertion(), "NameID"), nameID)
}
