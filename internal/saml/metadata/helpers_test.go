package metadata

import (
	"context"
	"crypto/sha256"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/trust"
)

type clock struct{ ahead atomic.Int64 }

func (c *clock) now() time.Time          { return time.Now().Add(time.Duration(c.ahead.Load())) }
func (c *clock) advance(d time.Duration) { c.ahead.Add(int64(d)) }

// loopbackClient can't reach the real hosts that the corpus names.
func loopbackClient() *http.Client {
	client := trust.NewHTTPClient(nil, nil)
	transport := client.Transport.(*http.Transport)
	transport.Proxy = nil
	transport.DialContext = func(ctx context.Context, network, address string) (net.Conn, error) {
		if !strings.HasPrefix(address, "127.0.0.1:") {
			return nil, fmt.Errorf("tests stay on loopback, and %s is not", address)
		}
		return new(net.Dialer).DialContext(ctx, network, address)
	}
	return client
}

func options(sources ...Source) Options {
	return Options{
		Role: Nodes, Sources: sources, Policy: xmlsec.Supported(), Client: loopbackClient(),
		Refresh: 20 * time.Millisecond, Timeout: 10 * time.Second, Poll: 10 * time.Millisecond, MaxBytes: 1 << 20,
		Now: time.Now, Log: slog.New(slog.DiscardHandler),
	}
}

type running struct {
	*Registry
	t    *testing.T
	stop func()
}

func start(t *testing.T, o Options) running {
	ctx, cancel := context.WithCancel(t.Context())
	registry := Start(ctx, o)
	stop := func() { cancel(); registry.Wait() }
	t.Cleanup(stop)
	<-registry.Loaded()
	return running{registry, t, stop}
}

// serves returns the countries with their nodes' names, as in "XA=a XB=b".
func (r running) serves() string {
	var served []string
	snapshot := r.Snapshot()
	for _, node := range snapshot.Nodes {
		if slices.Contains(snapshot.Serving(node.Country), node) {
			served = append(served, string(node.Country)+"="+strings.TrimSuffix(strings.TrimPrefix(node.ID, "https://"), ".invalid/metadata"))
		}
	}
	return strings.Join(served, " ")
}

// explanation returns every failure, problem and note.
func (r running) explanation() (text string) {
	snapshot := r.Snapshot()
	for _, source := range snapshot.Sources {
		text += fmt.Sprintln(source.Failure, source.Notes)
	}
	for _, node := range snapshot.Nodes {
		text += fmt.Sprintln(node.Problem, node.Notes)
	}
	return text
}

func (r running) want(served, cause string) {
	r.t.Helper()
	if got := r.serves(); got != served || !strings.Contains(r.explanation(), cause) {
		r.t.Fatalf("serves %q, want %q with %q in:\n%s", got, served, cause, r.explanation())
	}
}

func (r running) await(served, cause string) {
	r.t.Helper()
	testenv.Eventually(r.t, fmt.Sprintf("it serves %q with %q", served, cause), func() bool {
		return strings.Contains(r.explanation(), cause) && r.serves() == served
	})
}

func node(country eidas.Country, name string) *xmltree.Element {
	return mock.NewMemberState(country, "https://"+name+".invalid", testenv.Key(keys.P256, name), eidas.Levels()[5]).Metadata()
}

func aggregate(entities ...*xmltree.Element) *xmltree.Element {
	root := xmltree.New(md, "EntitiesDescriptor").Set("ID", protocol.NewID())
	for _, entity := range entities {
		root.Append(entity)
	}
	return root
}

func find(root *xmltree.Element, local string) (found *xmltree.Element) {
	root.Walk(func(e *xmltree.Element) bool {
		if e.Local == local {
			found = e
		}
		return found == nil
	})
	return found
}

func without(entity *xmltree.Element, local string) *xmltree.Element {
	for e := find(entity, local); e != nil; e = find(entity, local) {
		e.Parent.Remove(e)
	}
	return entity
}

func validFor(root *xmltree.Element, d time.Duration) *xmltree.Element {
	return root.Set("validUntil", protocol.Instant(time.Now().Add(d)))
}

func signedBy(pair keys.Pair, root *xmltree.Element) []byte {
	signer := xmlsec.Signer{Key: pair.Key, Certificates: pair.Chain, Method: xmlsec.ECDSASHA256, Digest: xmlsec.SHA256}
	if err := signer.Sign(root); err != nil {
		panic(err)
	}
	return xmltree.Marshal(root)
}

func signerKey(name string) keys.Pair { return testenv.Key(keys.P256, "signer "+name) }

func anchors(pairs ...keys.Pair) (certificates []keys.Certificate) {
	for _, pair := range pairs {
		certificates = append(certificates, pair.Certificate())
	}
	return certificates
}

// site is a web server whose content a test can change.
type site struct {
	*httptest.Server
	lock        sync.Mutex
	handlers    map[string]http.HandlerFunc
	notModified atomic.Int32
}

func newSite(t *testing.T) *site {
	s := &site{handlers: map[string]http.HandlerFunc{}}
	s.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.lock.Lock()
		handler := s.handlers[r.URL.Path]
		s.lock.Unlock()
		if handler == nil {
			handler = http.NotFound
		}
		handler(w, r)
	}))
	t.Cleanup(s.Close)
	return s
}

func (s *site) handle(path string, handler http.HandlerFunc) string {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.handlers[path] = handler
	return s.URL + path
}

func (s *site) put(path string, body []byte) string {
	etag := fmt.Sprintf(`"%x"`, sha256.Sum256(body))
	return s.handle(path, func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("ETag", etag)
		if r.Header.Get("If-None-Match") == etag {
			s.notModified.Add(1)
			w.WriteHeader(http.StatusNotModified)
			return
		}
		_, _ = w.Write(body)
	})
}

// source publishes a document under a signer's name, and returns the source that pins that signer.
func (s *site) source(signer string, root *xmltree.Element) Source {
	return Source{Location: s.put("/"+signer, signedBy(signerKey(signer), root)), Trust: anchors(signerKey(signer))}
}
