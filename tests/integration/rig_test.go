// Package integration tests a whole connector over loopback HTTP. The SP and the
// member states are played in memory, so that a test can bend each message. Every
// assertion that the connector issues is checked by stock crewjam/saml.
package integration

import (
	"bytes"
	"errors"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/server"
)

const baseConfig = `
secret_file: secret
national:
  signing: {cert: idp.crt, key: idp.key}
  metadata: [{location: sps}]
eidas:
  signing: {cert: sp.crt, key: sp.key}
  encryption: [{cert: enc.crt, key: enc.key}, {cert: old-enc.crt, key: old-enc.key}]
  metadata: [{location: countries}]
prid: {policy: policy.yaml}
metadata: {poll: 20ms}
`

const (
	basePolicy = "policy: {XA: {algorithm: default-eIDAS, persistenceClass: A}, XB: {algorithm: special-characters-eIDAS, persistenceClass: B}}"
	secret     = "0123456789abcdef0123456789abcdef"
	spID       = "https://sp.invalid/metadata"
	spConsumer = "https://sp.invalid/acs"
)

var (
	notifiedHigh   = eidas.Level{Assurance: eidas.High, Notified: true}
	notifiedSub    = eidas.Level{Assurance: eidas.Substantial, Notified: true}
	notifiedLow    = eidas.Level{Assurance: eidas.Low, Notified: true}
	nonNotifiedSub = eidas.Level{Assurance: eidas.Substantial}
)

type element = xmltree.Element

// setup is how a test's federation differs from the usual one.
type setup struct {
	env     []string // without CONNECTOR_
	config  string   // more YAML
	files   map[string]string
	redis   *testenv.Redis
	ownKeys map[string]keys.Kind
	states  func(map[eidas.Country]*mock.MemberState)
	sp      func(metadata *element)
	xa      func(metadata *element)
}

type rig struct {
	t           *testing.T
	folder, url string
	connector   *server.Server
	sp          *mock.ServiceProvider
	states      map[eidas.Country]*mock.MemberState
	ownKeys     map[string]keys.Pair
	provider    *mock.Provider // set by newOpenIDRig
	env         []string
	settings    *config.Config
	log, audit  logBuffer
	ahead       atomic.Int64 // of the connector's clock
	queue       atomic.Int64 // that it sees at its cores
}

type logBuffer struct {
	sync.Mutex
	text   bytes.Buffer
	refuse string // a line with this text can't be written
}

func (b *logBuffer) Write(line []byte) (int, error) {
	b.Lock()
	defer b.Unlock()
	if b.refuse != "" && bytes.Contains(line, []byte(b.refuse)) {
		return 0, errors.New("no space left")
	}
	return b.text.Write(line)
}

func (b *logBuffer) failOn(text string) {
	b.Lock()
	defer b.Unlock()
	b.refuse = text
}

func (b *logBuffer) String() string {
	b.Lock()
	defer b.Unlock()
	return b.text.String()
}

func newState(country eidas.Country, kind keys.Kind, levels ...eidas.Level) *mock.MemberState {
	return mock.NewMemberState(country, "https://"+strings.ToLower(string(country))+".invalid", testenv.Key(kind, string(country)), levels...)
}

func newRig(t *testing.T, s setup) *rig {
	t.Helper()
	r := &rig{t: t, folder: t.TempDir(), ownKeys: map[string]keys.Pair{}}
	r.sp = testenv.Must(mock.NewServiceProvider("https://sp.invalid", testenv.Key(keys.RSA2048, "SP")))
	r.states = map[eidas.Country]*mock.MemberState{
		"XA": newState("XA", keys.P256, notifiedHigh),
		"XB": newState("XB", keys.RSA3072, notifiedSub),
		"XC": newState("XC", keys.P256, nonNotifiedSub),
	}
	if s.states != nil {
		s.states(r.states)
	}
	r.states["XA"].AnyAlgorithm = s.xa != nil // its metadata may list others
	r.writeFiles(s)

	listener := httptest.NewUnstartedServer(nil)
	r.url = "http://" + listener.Listener.Addr().String() + "/idp"
	env := []string{"CONNECTOR_BASE_URL=" + r.url}
	for _, variable := range s.env {
		env = append(env, "CONNECTOR_"+variable)
	}
	if s.redis != nil {
		env = append(env, s.redis.Variables()...)
	}
	r.env = env
	r.settings = testenv.Must(config.Load(testenv.Write(t, r.folder, "connector.yaml", baseConfig+s.config), env))
	r.connector = r.replica()
	listener.Config.Handler = r.connector.Public
	listener.Start()
	t.Cleanup(listener.Close)

	testenv.OK(t, r.sp.Trust(r.get("/metadata/idp.xml")))
	for _, state := range r.states {
		testenv.OK(t, state.Trust(r.get("/metadata/sp")))
	}
	return r
}

// replica starts another connector on the same configuration.
func (r *rig) replica() *server.Server {
	connector := testenv.Must(server.New(r.t.Context(), r.settings, server.Environment{
		Log: slog.New(slog.NewTextHandler(&r.log, nil)), AuditStream: &r.audit, Queue: func() int { return int(r.queue.Load()) },
		Now: func() time.Time { return time.Now().Add(time.Duration(r.ahead.Load())) },
	}))
	r.t.Cleanup(connector.Close)
	connector.AwaitMetadata(r.t.Context())
	return connector
}

// admin returns the answer on the admin address.
func (r *rig) admin(path string) *httptest.ResponseRecorder {
	answer := httptest.NewRecorder()
	r.connector.Admin.ServeHTTP(answer, httptest.NewRequestWithContext(r.t.Context(), http.MethodGet, path, nil))
	return answer
}

func (r *rig) writeFiles(s setup) {
	for name, content := range s.files {
		testenv.Write(r.t, r.folder, name, content)
	}
	for name, kind := range map[string]keys.Kind{"idp": keys.RSA2048, "sp": keys.P256, "enc": keys.P256, "old-enc": keys.RSA3072} {
		if other, given := s.ownKeys[name]; given {
			kind = other
		}
		r.ownKeys[name] = testenv.Key(kind, name)
		testenv.WriteKey(r.t, r.folder, name, r.ownKeys[name])
	}
	testenv.Write(r.t, r.folder, "secret", secret)
	testenv.Write(r.t, r.folder, "policy.yaml", basePolicy)
	r.publish("sps/sp.xml", r.sp.Metadata(), s.sp)
	for code, state := range r.states {
		if code == "XA" {
			r.publish("countries/XA.xml", state.Metadata(), s.xa)
		} else {
			r.publish("countries/"+string(code)+".xml", state.Metadata(), nil)
		}
	}
}

func (r *rig) publish(name string, metadata *element, edit func(*element)) {
	if edit != nil {
		edit(metadata)
	}
	testenv.Write(r.t, r.folder, name, xmltree.Marshal(metadata))
}

// browser never leaves the connector: the peers' hosts don't exist.
func (r *rig) browser() *mock.Browser {
	browser := mock.NewBrowser()
	browser.Client.CheckRedirect = func(next *http.Request, _ []*http.Request) error {
		if !strings.HasPrefix(next.URL.String(), r.url) {
			return http.ErrUseLastResponse
		}
		return nil
	}
	r.t.Cleanup(browser.Client.CloseIdleConnections)
	return browser
}

func (r *rig) get(path string) []byte {
	return []byte(testenv.Must(r.browser().Get(r.t.Context(), r.url+path)).Body)
}

func parse(document []byte) *element {
	return testenv.Must(xmltree.Parse(string(document), protocol.MessageLimits))
}

// fragment parses XML that may use SAML's usual prefixes.
func fragment(source string) *element {
	context := xmltree.New(protocol.SAMLP, "context").
		Declare(protocol.SAML, protocol.MD, protocol.Alg, protocol.PrincipalSelection, protocol.XSI)
	return testenv.Must(xmltree.ParseInside(context, source, protocol.MessageLimits))
}

func all(root *element, local string) (found []*element) {
	root.Walk(func(e *element) bool {
		if e.Local == local {
			found = append(found, e)
		}
		return true
	})
	return found
}

// find returns the first element with a local name, or nil.
func find(root *element, local string) *element {
	if found := all(root, local); found != nil {
		return found[0]
	}
	return nil
}

func texts(root *element, local string) string {
	var found []string
	for _, e := range all(root, local) {
		found = append(found, e.Text())
	}
	return strings.Join(found, " ")
}

// The edits below change a message or a metadata document.

func set(local, name, value string) func(*element) {
	return func(root *element) { find(root, local).Set(name, value) }
}

func unset(local, name string) func(*element) {
	return func(root *element) { find(root, local).Unset(xmltree.Namespace{}, name) }
}

func setText(local, text string) func(*element) {
	return func(root *element) { find(root, local).SetText(text) }
}

func remove(local string) func(*element) {
	return func(root *element) {
		for _, e := range all(root, local) {
			e.Parent.Remove(e)
		}
	}
}

func add(parent string, sources ...string) func(*element) {
	return func(root *element) {
		for _, source := range sources {
			find(root, parent).Append(fragment(source))
		}
	}
}

func insert(parent string, index int, source string) func(*element) {
	return func(root *element) { find(root, parent).InsertAt(index, fragment(source)) }
}

func both(edits ...func(*element)) func(*element) {
	return func(root *element) {
		for _, edit := range edits {
			if edit != nil {
				edit(root)
			}
		}
	}
}

func in(offset time.Duration) string { return protocol.Instant(time.Now().Add(offset)) }

func equal[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}
