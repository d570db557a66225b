package e2e

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// fleet is replicas behind a load balancer that follows /readyz and never retries, with a mock SP and member state.
type fleet struct {
	t                  *testing.T
	folder, url, spURL string
	env                []string
	replicas           []*replica
	turn               atomic.Int64
	// beforeUse, unless nil, runs once the replicas are up.
	beforeUse func()
}

type replica struct {
	*process
	public, admin string
	ready         atomic.Bool
}

func newFleet(t *testing.T, size int) *fleet {
	f := &fleet{t: t, folder: t.TempDir()}
	for range size {
		f.replicas = append(f.replicas, &replica{public: testenv.FreeAddress(t), admin: testenv.FreeAddress(t)})
	}
	balancer := httptest.NewServer(&httputil.ReverseProxy{
		Rewrite: func(r *httputil.ProxyRequest) {
			r.Out.URL.Scheme, r.Out.URL.Host = "http", f.pick().public
			// net/http closes a request's body when the answer starts, which can cut a streaming proxy's connection.
			if body, _ := io.ReadAll(r.In.Body); len(body) > 0 {
				r.Out.Body = io.NopCloser(bytes.NewReader(body))
			}
		},
		Transport: &http.Transport{MaxIdleConnsPerHost: 16},
		ErrorHandler: func(w http.ResponseWriter, _ *http.Request, err error) {
			http.Error(w, err.Error(), http.StatusBadGateway)
		},
	})
	t.Cleanup(balancer.Close)
	f.url = balancer.URL
	testenv.Run(t, binary, "init", f.folder, "--base-url", f.url, "--keys", "p256")
	testenv.WriteKey(t, f.folder, "keys/idp", testenv.Key(keys.RSA2048, "IdP")) // crewjam/saml verifies RSA only
	return f
}

func (f *fleet) configFile() string { return filepath.Join(f.folder, "connector.yaml") }

func (f *fleet) pick() (next *replica) {
	turn := int(f.turn.Add(1))
	for i := range f.replicas {
		next = f.replicas[(turn+i)%len(f.replicas)]
		if next.ready.Load() {
			break
		}
	}
	return next
}

func (f *fleet) start(env ...string) *fleet {
	f.env = env
	peers := http.NewServeMux()
	site := httptest.NewServer(peers)
	f.t.Cleanup(site.Close)
	f.spURL = site.URL
	sp := testenv.Must(mock.NewServiceProvider(site.URL, testenv.Key(keys.RSA2048, "SP")))
	state := mock.NewMemberState("XA", site.URL+"/XA", testenv.Key(keys.P256, "XA"), eidas.Level{Assurance: eidas.High, Notified: true})
	testenv.Write(f.t, f.folder, "metadata/service-providers/sp.xml", xmltree.Marshal(sp.Metadata()))
	testenv.Write(f.t, f.folder, "metadata/countries/XA.xml", xmltree.Marshal(state.Metadata()))
	for _, r := range f.replicas {
		go r.followReadiness(f.t.Context())
		f.launch(r)
	}
	if f.beforeUse != nil {
		f.beforeUse()
	}
	testenv.OK(f.t, sp.Trust(awaitPage(f.t, mock.NewBrowser(), f.url+"/metadata/idp.xml")))
	testenv.OK(f.t, state.Trust(awaitPage(f.t, mock.NewBrowser(), f.url+"/metadata/sp")))
	peers.Handle("/", sp.Handler())
	peers.Handle("/XA/", http.StripPrefix("/XA", state.Handler()))
	return f
}

func (f *fleet) launch(r *replica) {
	r.process = launch(f.t, append([]string{"CONNECTOR_LISTEN=" + r.public, "CONNECTOR_ADMIN_LISTEN=" + r.admin}, f.env...), binary, "serve", "--config", f.configFile())
	awaitPage(f.t, mock.NewBrowser(), "http://"+r.admin+"/readyz")
	testenv.Eventually(f.t, "the balancer has the replica", r.ready.Load)
}

func (r *replica) followReadiness(ctx context.Context) {
	for browser := mock.NewBrowser(); ctx.Err() == nil; time.Sleep(20 * time.Millisecond) {
		page, err := browser.Get(ctx, "http://"+r.admin+"/readyz")
		r.ready.Store(err == nil && page.Status == http.StatusOK)
	}
}

// begin takes a login as far as the member state's page.
func (f *fleet) begin() (*mock.Page, error) {
	browser := mock.NewBrowser()
	browser.Client.Transport = sharedConnections
	page, err := browser.Get(f.t.Context(), f.spURL)
	if err == nil {
		page, err = page.Press(f.t.Context(), "level", "eidas-nf-sub")
	}
	if err != nil {
		return nil, err
	}
	return page.Click(f.t.Context(), mock.Button{Name: "country", Value: "XA"})
}

var (
	sharedConnections = &http.Transport{MaxIdleConnsPerHost: 16}
	prids             = []string{wantPrid, "XA:0ab-000123"}
	errWrongPerson    = errors.New("another person was logged in")
)

func (f *fleet) finish(page *mock.Page, persona int) (*mock.Page, error) {
	page, err := page.Click(f.t.Context(), mock.Button{Name: "persona", Value: fmt.Sprint(persona)}, mock.Button{Name: "action", Value: "accept"})
	switch {
	case err != nil:
		return nil, err
	case strings.Contains(page.Body, prids[1-persona]):
		return nil, errWrongPerson
	case !strings.Contains(page.Body, prids[persona]):
		return nil, fmt.Errorf("the login ended at %s with status %d", page.URL.Path, page.Status)
	}
	return page, nil
}

func (f *fleet) logIn(persona int) (*mock.Page, error) {
	page, err := f.begin()
	if err != nil {
		return nil, err
	}
	return f.finish(page, persona)
}

const users = 6

// underLoad keeps users logging in while disturb runs, and returns what failed.
// Progress waits for more logins to succeed.
func (f *fleet) underLoad(disturb func(progress func())) (failures []error) {
	var (
		running   sync.WaitGroup
		lock      sync.Mutex
		succeeded atomic.Int64
		stopped   atomic.Bool
	)
	for user := range users {
		running.Go(func() {
			for !stopped.Load() && f.t.Context().Err() == nil {
				if _, err := f.logIn(user % 2); err == nil {
					succeeded.Add(1)
				} else {
					lock.Lock()
					failures = append(failures, err)
					lock.Unlock()
					time.Sleep(50 * time.Millisecond)
				}
			}
		})
	}
	progress := func() {
		goal := succeeded.Load() + 30
		testenv.Eventually(f.t, "logins succeed", func() bool { return succeeded.Load() >= goal })
	}
	progress()
	disturb(progress)
	progress()
	stopped.Store(true)
	running.Wait()
	f.t.Logf("%d logins succeeded and %d failed", succeeded.Load(), len(failures))
	if errors.Is(errors.Join(failures...), errWrongPerson) {
		f.t.Fatal(errWrongPerson)
	}
	return failures
}
