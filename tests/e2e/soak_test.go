package e2e

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

var (
	soakFaults = flag.Int("soak.faults", 12, "how many faults the soak test makes")
	soakSeed   = flag.Uint64("soak.seed", 1, "the seed of their order")
)

const redisTimeout = time.Second

// nginxSettings has nothing but what a reverse proxy needs.
const nginxSettings = `daemon off; master_process off; pid FOLDER/pid; error_log stderr; events {}
http {
  access_log off;
  client_body_temp_path FOLDER/body; proxy_temp_path FOLDER/proxy;
  fastcgi_temp_path FOLDER/fastcgi; uwsgi_temp_path FOLDER/uwsgi; scgi_temp_path FOLDER/scgi;
  upstream connector { SERVERS }
  server { listen ADDRESS; location / { proxy_pass http://connector; } }
}`

// soak is three replicas on Redis behind nginx, and all that their users have seen.
type soak struct {
	*fleet
	redis         *testenv.Redis
	metadataHangs atomic.Bool
	processes     []*process
	stalls        int

	lock sync.Mutex
	// responses has the IDs of the responses with an assertion that browsers were given.
	responses []string
	failures  map[string]int
	succeeded atomic.Int64
}

func TestASoakWithFaultsDoublesNothingLosesNoAuditLineAndRecovers(t *testing.T) {
	s := startSoak(t)
	var running sync.WaitGroup
	var stopped atomic.Bool
	for user := range users {
		running.Go(func() {
			for !stopped.Load() && t.Context().Err() == nil {
				if page := s.goAbroad(user); page != nil {
					s.comeBack(page, user)
				}
			}
		})
	}
	defer running.Wait()
	defer stopped.Store(true)

	random := rand.New(rand.NewPCG(*soakSeed, 0))
	faults := []func(*rand.Rand){s.killReplica, s.stallRedis, s.rollKeys, s.hangMetadata}
	for made := 0; made < *soakFaults; made++ {
		if made%len(faults) == 0 {
			random.Shuffle(len(faults), func(i, j int) { faults[i], faults[j] = faults[j], faults[i] })
		}
		s.progress()
		faults[made%len(faults)](random)
	}
	s.progress()
	stopped.Store(true)
	running.Wait()

	for _, r := range s.replicas {
		testenv.Eventually(t, "all is healthy again", func() bool {
			return !bytes.Contains(awaitPage(t, mock.NewBrowser(), "http://"+r.admin+"/status"), []byte(`"healthy": false`))
		})
	}
	for i := range 12 {
		testenv.Must(s.logIn(i % 2))
	}
	s.checkAudit()
	t.Logf("%d logins succeeded; the others: %v", s.succeeded.Load(), s.failures)
}

func startSoak(t *testing.T) *soak {
	nginx := testenv.Installed(t, "/usr/sbin/nginx", "nginx-light")
	s := &soak{fleet: newFleet(t, 3), redis: testenv.StartRedis(t, "single"), failures: map[string]int{}}
	address, servers := testenv.FreeAddress(t), ""
	for _, r := range s.replicas {
		servers += "server " + r.public + "; "
	}
	folder := t.TempDir()
	settings := strings.NewReplacer("FOLDER", folder, "SERVERS", servers, "ADDRESS", address).Replace(nginxSettings)
	s.url = "http://" + address

	signer := testenv.Key(keys.P256, "metadata signer")
	testenv.WriteKey(t, s.folder, "keys/signer", signer)
	testenv.WriteKey(t, s.folder, "keys/sp-enc-2", testenv.Key(keys.P256, "second"))
	publisher := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if s.metadataHangs.Load() {
			<-r.Context().Done()
			return
		}
		root := testenv.Must(xmltree.Parse(string(testenv.Read(t, s.folder+"/metadata/countries/XA.xml")), protocol.MessageLimits))
		if (xmlsec.Signer{Key: signer.Key, Method: xmlsec.ECDSASHA256, Digest: xmlsec.SHA256}).Sign(root) == nil {
			_, _ = w.Write(xmltree.Marshal(root))
		}
	}))
	t.Cleanup(publisher.Close)
	// nginx starts last, since it shuns a server for ten seconds after one refusal.
	s.beforeUse = func() { launch(t, nil, nginx, "-c", testenv.Write(t, folder, "nginx.conf", settings)) }
	s.start(append(s.redis.Variables(),
		"CONNECTOR_BASE_URL="+s.url, "CONNECTOR_STORE_REDIS_TIMEOUT="+redisTimeout.String(), "CONNECTOR_LIMITS_QUEUE=10000",
		"CONNECTOR_METADATA_POLL=50ms", "CONNECTOR_METADATA_REFRESH=1s", "CONNECTOR_METADATA_TIMEOUT=1s",
		"CONNECTOR_EIDAS_METADATA_0_LOCATION="+publisher.URL, "CONNECTOR_EIDAS_METADATA_0_TRUST=keys/signer.crt",
		"CONNECTOR_EIDAS_ENCRYPTION_1_CERT=keys/sp-enc-2.crt", "CONNECTOR_EIDAS_ENCRYPTION_1_KEY=keys/sp-enc-2.key")...)
	for _, r := range s.replicas {
		s.processes = append(s.processes, r.process)
	}
	return s
}

func (s *soak) progress() {
	goal := s.succeeded.Load() + 30
	testenv.Eventually(s.t, "logins succeed", func() bool { return s.succeeded.Load() >= goal })
}

func (s *soak) killReplica(random *rand.Rand) {
	r := s.replicas[random.IntN(len(s.replicas))]
	testenv.OK(s.t, r.Process.Kill())
	<-r.exited //nolint:errcheck // it was told to stop
	s.progress()
	s.launch(r)
	s.processes = append(s.processes, r.process)
}

// stallRedis lasts for less than one timeout, for a retry, or for longer than all retries.
// Some logins are always about to finish.
func (s *soak) stallRedis(*rand.Rand) {
	var finishing sync.WaitGroup
	defer finishing.Wait()
	for user, page := range []*mock.Page{s.goAbroad(0), s.goAbroad(1), s.goAbroad(2)} {
		if page != nil {
			finishing.Go(func() {
				time.Sleep(100 * time.Millisecond) // for the stall to begin
				s.comeBack(page, user)
			})
		}
	}
	s.redis.Nodes[0].Stall(redisTimeout * time.Duration([]int{15, 40, 5}[s.stalls%3]) / 10)
	s.stalls++
}

// rollKeys swaps the two encryption keys, as step 2 of a rollover does.
func (s *soak) rollKeys(*rand.Rand) {
	reloads := func(r *replica) int { return strings.Count(r.log(), `"event":"key_change"`) }
	before := reloads(s.replicas[0])
	for _, kind := range []string{".crt", ".key"} {
		first, second := testenv.Read(s.t, s.folder+"/keys/sp-enc"+kind), testenv.Read(s.t, s.folder+"/keys/sp-enc-2"+kind)
		testenv.Write(s.t, s.folder, "keys/sp-enc"+kind, second)
		testenv.Write(s.t, s.folder, "keys/sp-enc-2"+kind, first)
	}
	testenv.Eventually(s.t, "the keys reload", func() bool { return reloads(s.replicas[0]) > before })
}

func (s *soak) hangMetadata(*rand.Rand) {
	s.metadataHangs.Store(true)
	defer s.metadataHangs.Store(false)
	testenv.Eventually(s.t, "the source shows as failing", func() bool {
		return bytes.Contains(awaitPage(s.t, mock.NewBrowser(), "http://"+s.replicas[0].admin+"/status"), []byte("no complete answer"))
	})
	s.progress()
}

// goAbroad returns the page with the member state's response, or nil after a failure.
func (s *soak) goAbroad(user int) *mock.Page {
	ctx, persona := s.t.Context(), user%2
	page, err := s.begin()
	if err == nil && !slices.Contains(page.Buttons, mock.Button{Name: "persona", Value: "0"}) {
		s.judgeFailure(page)
		return nil
	}
	if err == nil {
		page, err = page.Press(ctx, "persona", fmt.Sprint(persona))
	}
	if err != nil {
		s.count("a broken connection")
		return nil
	}
	return page
}

// comeBack posts the response. Every other user double-clicks, and so posts it twice at once.
func (s *soak) comeBack(page *mock.Page, user int) {
	ctx, persona := s.t.Context(), user%2
	var clicks sync.WaitGroup
	var ended atomic.Int32
	count := int32(1 + user/2%2)
	for range count {
		clicks.Go(func() {
			answer, err := page.Continue(ctx)
			switch {
			case err != nil:
				s.count("a broken connection")
			case strings.Contains(answer.Body, "the login has ended or timed out"):
				ended.Add(1)
			case !s.takeAssertion(answer, persona):
				s.judgeFailure(answer)
			}
		})
	}
	clicks.Wait()
	// That is the truth only for a click that came second.
	if ended.Load() == count {
		s.t.Error("a login was lost, and its user was told that it had ended")
	}
}

func (s *soak) takeAssertion(page *mock.Page, persona int) bool {
	response, _ := base64.StdEncoding.DecodeString(page.Fields.Get("SAMLResponse"))
	if !bytes.Contains(response, []byte("status:Success")) {
		return false
	}
	s.lock.Lock()
	s.responses = append(s.responses, testenv.Must(xmltree.Parse(string(response), protocol.MessageLimits)).Attr("ID"))
	s.lock.Unlock()
	if result, err := page.Continue(s.t.Context()); err != nil || !strings.Contains(result.Body, prids[persona]) {
		s.t.Errorf("the SP did not log in %s: %v", prids[persona], err)
	}
	s.succeeded.Add(1)
	return true
}

// truths are all that a user or an SP may be told here. No peer is at fault, so none may be blamed.
var truths = []string{"502 Bad Gateway", "take the login now", "the request has been used before"}

func (s *soak) judgeFailure(page *mock.Page) {
	at := slices.IndexFunc(truths, func(truth string) bool { return strings.Contains(page.Body, truth) })
	if at < 0 {
		s.t.Errorf("a login ended at %s with status %d:\n%s", page.URL.Path, page.Status, page.Body[max(0, len(page.Body)-700):])
		return
	}
	s.count(truths[at])
}

func (s *soak) count(failure string) {
	s.lock.Lock()
	s.failures[failure]++
	s.lock.Unlock()
	time.Sleep(10 * time.Millisecond)
}

func (s *soak) checkAudit() {
	verify := []string{"audit", "verify", "--config", s.configFile()}
	released, once := map[string]bool{}, map[string]bool{}
	for _, p := range s.processes {
		verify = append(verify, p.logFile)
		for line := range strings.Lines(p.log()) {
			var event audit.Event
			if json.Unmarshal([]byte(line), &event) != nil || event.Kind != audit.Release {
				continue
			}
			for _, id := range []string{event.Reference, event.TransactionID, event.InResponseTo} {
				if once[id] {
					s.t.Errorf("%s has two assertions", id)
				}
				once[id] = true
			}
			released[event.MessageID] = true
		}
	}
	for _, id := range s.responses {
		if !released[id] {
			s.t.Errorf("the response %s has no audit line, or was given twice", id)
		}
		delete(released, id)
	}
	testenv.Contains(s.t, s.command(verify...), "ok: ")
}
