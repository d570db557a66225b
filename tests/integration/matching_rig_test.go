package integration

import (
	"bytes"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/server"
)

const (
	matcherID      = "urn:example:matcher"
	registerHeader = "id,givenName,surname,dateOfBirth,customerNumber\n"
	alfaRow        = "195006262546,ALFA,Téstperson,1980-05-17,K-1\n"
	namesakeRow    = "197309069289,Alfa,Testperson,1980-05-17,K-2\n"
	strangerRow    = "197010632391,Beta,Annan,1970-10-03,K-3\n"
)

var (
	matcherKey  = func() keys.Pair { return testenv.Key(keys.RSA2048, "matcher") }
	ownMatcher  = forSP("matching: {service: " + matcherID + "}")
	asksForMore = forSP("matching: {service: " + matcherID + ", entered_attribute: customerNumber, label: {en: Customer number}}")
)

// matcher is a real matching service behind a tap, with the connector that calls it.
type matcher struct {
	*rig
	dir        string
	serviceLog logBuffer

	lock             sync.Mutex
	query, answer    []byte
	onQuery, onReply func(message *element)
}

func withMatcher(t *testing.T, s setup, rows string, serviceEnv ...string) *matcher {
	m, site := &matcher{dir: t.TempDir()}, httptest.NewUnstartedServer(nil)
	testenv.WriteKey(t, m.dir, "own", matcherKey())
	testenv.Write(t, m.dir, "register.csv", registerHeader+rows)
	s.env = append(s.env, "NATIONAL_ENCRYPTION_0_CERT=old-enc.crt", "NATIONAL_ENCRYPTION_0_KEY=old-enc.key")
	m.rig = newRig(t, s)
	testenv.Write(t, m.dir, "connector.xml", m.get("/metadata/idp.xml"))
	settings := testenv.Must(config.LoadMatchingService(testenv.Write(t, m.dir, "match.yaml", `
base_url: http://`+site.Listener.Addr().String()+`
entity_id: `+matcherID+`
signing: {cert: own.crt, key: own.key}
encryption: {cert: own.crt, key: own.key}
connectors: {location: connector.xml}
identity_providers: {location: `+m.folder+`/countries}
metadata: {poll: 20ms}
register: register.csv
entered_attribute: customerNumber`), serviceEnv))
	service := testenv.Must(server.NewMatchingService(t.Context(), settings, server.Environment{Log: slog.New(slog.NewTextHandler(&m.serviceLog, nil)), Now: time.Now}))
	t.Cleanup(service.Close)
	service.AwaitMetadata(t.Context())
	site.Config.Handler = m.tap(service)
	site.Start()
	t.Cleanup(site.Close)

	published := httptest.NewRecorder()
	service.ServeHTTP(published, httptest.NewRequestWithContext(t.Context(), http.MethodGet, "/metadata", nil))
	testenv.Write(t, m.folder, "sps/matcher.xml", published.Body.Bytes())
	testenv.Eventually(t, "the connector knows the matching service", func() bool { return strings.Contains(m.log.String(), "matcher.xml entities=1") })
	return m
}

func bent(envelope []byte, edit func(*element)) []byte {
	if edit == nil {
		return envelope
	}
	root := parse(envelope)
	for message := range find(root, "Body").Elements() {
		edit(message)
	}
	return xmltree.Marshal(root)
}

func (m *matcher) tap(service http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		m.lock.Lock()
		defer m.lock.Unlock()
		m.query = testenv.Must(io.ReadAll(r.Body))
		r.Body = io.NopCloser(bytes.NewReader(bent(m.query, m.onQuery)))
		answer := httptest.NewRecorder()
		service.ServeHTTP(answer, r)
		m.answer = answer.Body.Bytes()
		w.WriteHeader(answer.Code)
		_, _ = w.Write(bent(m.answer, m.onReply))
	})
}

func (m *matcher) bend(onQuery, onReply func(*element)) {
	m.lock.Lock()
	defer m.lock.Unlock()
	m.onQuery, m.onReply = onQuery, onReply
}

func (m *matcher) lastExchange() (query, answer []byte) {
	m.lock.Lock()
	defer m.lock.Unlock()
	return m.query, m.answer
}

func (m *matcher) setRegister(rows string) {
	loads := strings.Count(m.serviceLog.String(), "register loaded")
	testenv.Write(m.t, m.dir, "register.csv", registerHeader+rows)
	testenv.Eventually(m.t, "the register has reloaded", func() bool { return strings.Count(m.serviceLog.String(), "register loaded") > loads })
}

func decrypted(encrypted *element, with keys.Pair) []byte {
	return testenv.Must(xmlsec.DecryptUnverified(find(encrypted, "EncryptedData"), []xmlsec.PrivateKey{with.Key}, xmlsec.Supported()))
}

// resigned makes an edit that the holder of a key could have made.
func resigned(key keys.Pair, edit func(*element)) func(*element) {
	return func(message *element) {
		message.Remove(message.Child(xmlsec.DS, "Signature"))
		edit(message)
		method := map[bool]xmlsec.Algorithm{true: xmlsec.RSASHA256, false: xmlsec.ECDSASHA256}[xmlsec.RSASHA256.Fits(key.Key.Public())]
		if err := (xmlsec.Signer{Key: key.Key, Method: method, Digest: xmlsec.SHA256}).Sign(message, protocol.XS.Prefix); err != nil {
			panic(err)
		}
	}
}

// inside edits one of a message's encrypted assertions.
func inside(index int, recipient keys.Pair, edit func(*element)) func(*element) {
	return func(message *element) {
		encrypted := all(message, "EncryptedAssertion")[index]
		assertion := parse(decrypted(encrypted, recipient))
		edit(assertion)
		to := xmlsec.Recipient{Key: recipient.Key.Public(), Cipher: xmlsec.AES256GCM, KeyMethod: xmlsec.KeyMethod{Algorithm: xmlsec.OAEPMGF1P, Digest: xmlsec.SHA1}}
		encrypted.Nodes = nil
		encrypted.Append(testenv.Must(to.Encrypt(xmltree.Marshal(assertion))))
	}
}

// matched returns the second status and the local identifier that the SP received.
func (v *visit) matched() string {
	v.Helper()
	status := find(find(v.response(), "StatusCode").Child(protocol.SAMLP, "StatusCode"), "StatusCode").Attr("Value")
	status = strings.TrimPrefix(status, "urn:uk:gov:cabinet-office:tc:saml:statuscode:")
	if find(v.response(), "EncryptedAssertion") == nil {
		return "error " + status
	}
	if local := attributeNamed(parse(v.rawAssertion(testenv.Key(keys.RSA2048, "SP"))), "urn:x-eidas-connector:matching:localIdentifier"); local != nil {
		return status + " " + texts(local, "AttributeValue")
	}
	return status
}

func (v *visit) enter(value string) *visit {
	v.Helper()
	v.page.Fields.Set("value", value)
	return v.press("action", "accept")
}
