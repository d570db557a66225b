package integration

import (
	"crypto/sha256"
	"crypto/x509"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/lab/pki"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/numbers"
	"example.org/eidas-connector/internal/ops/health"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/server"
	"example.org/eidas-connector/pnrbinding"
)

func (r *rig) status() (status health.Status) {
	testenv.OK(r.t, json.Unmarshal(r.admin("/status").Body.Bytes(), &status))
	return status
}

// restart replaces the rig's connector with one that has more settings. Only its admin side is used.
func (r *rig) restart(env ...string) {
	r.connector.Close()
	r.connector = r.with(env...).replica()
}

// with returns a rig for the same folder with other settings.
func (r *rig) with(env ...string) *rig {
	other := &rig{t: r.t, folder: r.folder}
	other.settings = testenv.Must(config.Load(filepath.Join(r.folder, "connector.yaml"), slices.Concat(r.env, env)))
	return other
}

// wantShown requires a fault in check, on /status and in the metric that an alert watches. With cause "" there must be none.
func (r *rig) wantShown(component, cause string, env ...string) {
	r.t.Helper()
	report := server.Check(r.t.Context(), r.with(env...).settings, time.Now)
	checked := fmt.Sprint(report.Problems, report.Warnings)
	components := r.status().Components
	at := slices.IndexFunc(components, func(c health.Component) bool { return c.Name == component })
	if at < 0 {
		r.t.Fatalf("there is no component %s", component)
	}
	value := "0"
	if cause == "" {
		value = "1"
		equal(r.t, "the problem", components[at].Problem, "")
		equal(r.t, "check names "+component, strings.Contains(checked, component+":"), false)
	}
	testenv.Contains(r.t, checked, cause)
	testenv.Contains(r.t, components[at].Problem, cause)
	testenv.Contains(r.t, r.admin("/metrics").Body.String(), `connector_component_up{component="`+component+`"} `+value)
}

func TestAChangeOfIdentifiersIsReportedUntilItIsAcknowledged(t *testing.T) {
	for name, change := range map[string]struct{ file, content, variable, cause string }{
		"the secret":   {"secret", strings.Repeat("x", 32), "", "another secret"},
		"a cut policy": {"policy.yaml", "policy:\n  XA: {algorithm: default-eIDAS, persistenceClass: A}\n", "", "algorithm of XB is default-eIDAS and was special"},
		"the scope":    {"", "", "CONNECTOR_RELEASE_SCOPE=other.example", "release.scope"},
		"the mode":     {"", "", "CONNECTOR_NATIONAL_NAME_ID=digg", "NameIDs are made as"},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, setup{env: []string{"RELEASE_SCOPE=a.example"}})
			r.wantShown("identifiers", "")
			r.connector.Close()
			if change.file != "" {
				testenv.Write(t, r.folder, change.file, change.content)
			}
			for range 2 {
				r.restart(change.variable)
				r.wantShown("identifiers", change.cause, change.variable)
			}
			equal(t, "check fails", len(server.Check(t.Context(), r.with(change.variable).settings, time.Now).Problems), 1)

			testenv.Contains(t, fmt.Sprint(testenv.Must(server.Acknowledge(t.Context(), r.with(change.variable).settings, time.Now))), change.cause)
			r.wantShown("identifiers", "", change.variable)
		})
	}
}

func TestWhatChangesNoIdentifierNeedsNoAcknowledgement(t *testing.T) {
	r := newRig(t, setup{env: []string{"PRID_UNLISTED=refuse"}})
	r.wantShown("identifiers", "")
	r.connector.Close()
	testenv.Write(t, r.folder, "secret", "\uFEFF"+secret+"\r\n")
	testenv.Write(t, r.folder, "policy.yaml", "policy: {XA: {algorithm: default-eIDAS, persistenceClass: B}, XC: {algorithm: colresist-eIDAS, persistenceClass: C}}")
	r.restart("CONNECTOR_RELEASE_SCOPE=a.example")
	r.wantShown("identifiers", "", "CONNECTOR_RELEASE_SCOPE=a.example")

	testenv.Must(server.Acknowledge(t.Context(), r.with("CONNECTOR_RELEASE_SCOPE=a.example").settings, time.Now))

	// XB was refused meanwhile, and its old algorithm is still remembered.
	r.restart("CONNECTOR_RELEASE_SCOPE=a.example", "CONNECTOR_PRID_UNLISTED=default")
	r.wantShown("identifiers", "algorithm of XB", "CONNECTOR_RELEASE_SCOPE=a.example", "CONNECTOR_PRID_UNLISTED=default")
}

func TestASecretThatIsReplacedOrLostShowsBeforeTheRestart(t *testing.T) {
	r := newRig(t, setup{})
	r.wantShown("identifiers", "")
	testenv.Write(t, r.folder, "secret", strings.Repeat("x", 32))
	r.wantShown("identifiers", "secret_file")
	testenv.Eventually(t, "it is logged", func() bool { return strings.Contains(r.log.String(), "level=ERROR") })
	testenv.Write(t, r.folder, "secret", secret[:20])
	r.wantShown("identifiers", "the secret has 20 bytes")
	r.visit().logIn().assertion()

	testenv.Write(t, r.folder, "secret", secret)
	testenv.Write(t, r.folder, "data/identifiers-v1.json", `{"format":1,"sec`)
	r.wantShown("identifiers", "is damaged")
}

func TestAReplicaThatDisagreesWithTheOthersIsReported(t *testing.T) {
	r := newRig(t, setup{redis: testenv.StartRedis(t, "single")})
	r.wantShown("identifiers", "")
	stray := []string{"CONNECTOR_DATA_DIR=" + t.TempDir(), "CONNECTOR_SECRET_FILE=" + testenv.Write(t, t.TempDir(), "secret", strings.Repeat("x", 32))}
	other := r.with(stray...)
	other.env, other.connector = slices.Concat(r.env, stray), other.replica()
	other.wantShown("identifiers", "another secret")
	r.wantShown("identifiers", "")

	testenv.Must(server.Acknowledge(t.Context(), other.settings, time.Now))
	other.wantShown("identifiers", "")
	r.wantShown("identifiers", "another secret")
}

func TestBindingsThatAreGoneAreReported(t *testing.T) {
	for _, where := range []string{"SQLite", "Redis"} {
		t.Run(where, func(t *testing.T) {
			s := setup{env: []string{"BINDING_SOURCE=local"}}
			if where == "Redis" {
				s.redis = testenv.StartRedis(t, "single")
			}
			r := newRig(t, s)
			store := func() {
				testenv.OK(t, server.WithBindings(r.settings, func(local *numbers.Local, _ []string) error {
					return local.Add(t.Context(), pnrbinding.Binding{Prid: "XA:1234567890", Number: "195006262546", Processes: []string{"urn:x:a"}})
				}))
			}
			r.wantShown("binding.store", "")
			store()
			r.wantShown("binding.store", "")
			if s.redis != nil {
				s.redis.Nodes[0].Kill()
				s.redis.Nodes[0].Start()
			} else {
				r.connector.Close()
				testenv.OK(t, os.Remove(filepath.Join(r.folder, "data/bindings.db")))
				r.restart()
			}
			testenv.OK(t, server.WithBindings(r.settings, func(local *numbers.Local, _ []string) error {
				_, err := local.Import(t.Context(), numbers.Import{}) // as of an empty backup
				return err
			}))
			r.wantShown("binding.store", "now has none")
			store()
			r.wantShown("binding.store", "")
		})
	}
}

func TestARedisThatMayLoseKeysIsReported(t *testing.T) {
	for _, mode := range testenv.RedisModes {
		t.Run(mode, func(t *testing.T) {
			deployment := testenv.StartRedis(t, mode)
			r, admin := newRig(t, setup{redis: deployment}), deployment.Nodes[0].Admin
			r.wantShown("store.redis.settings", "")
			testenv.OK(t, admin.ConfigSet(t.Context(), "maxmemory-policy", "allkeys-lru").Err())
			r.wantShown("store.redis.settings", "allkeys-lru")
			testenv.OK(t, admin.ACLSetUser(t.Context(), "connector", "-info").Err())
			r.wantShown("store.redis.settings", "give its user +info")
			r.visit().logIn().assertion()
			if mode == "cluster" {
				single := []string{"CONNECTOR_STORE_REDIS_MODE=single"}
				r.restart(single...)
				r.wantShown("store", "set store.redis.mode to cluster", single...)
				equal(t, "/readyz", r.admin("/readyz").Code, http.StatusServiceUnavailable)
			}
		})
	}
}

func TestAnExpiredCertificateOfOursIsReported(t *testing.T) {
	r := newRig(t, setup{})
	r.wantShown("certificates", "")
	expired := pki.Issue(t, "expired", nil, func(c *x509.Certificate) { c.NotAfter = time.Now().Add(-time.Hour) })
	testenv.WriteKey(t, r.folder, "sp", expired.Pair)
	fingerprint := fmt.Sprintf("%x", sha256.Sum256(expired.Raw))
	testenv.Eventually(t, "the reload is audited", func() bool { return strings.Contains(r.audit.String(), `"added":["eidas.signing `+fingerprint) })
	r.wantShown("certificates", "eidas.signing: the certificate expired")
	testenv.Contains(t, r.admin("/status?format=html").Body.String(), fingerprint)
	testenv.Contains(t, fmt.Sprint(r.check(time.Now()).Keys), fingerprint)
	testenv.Eventually(t, "it is logged", func() bool { return strings.Contains(r.log.String(), "the certificate expired") })
}

func TestAProxyThatHidesItsClientsIsReported(t *testing.T) {
	r, public := newRig(t, setup{}), "CONNECTOR_BASE_URL=https://connector.invalid"
	r.wantShown("trusted_proxies", "")
	r.restart(public)
	r.wantShown("trusted_proxies", "seems to be on loopback", public)

	named := []string{public, "CONNECTOR_TRUSTED_PROXIES=127.0.0.1"}
	r.restart(named...)
	send := func(forwardedFor string) {
		request := httptest.NewRequestWithContext(t.Context(), http.MethodGet, "/assets/logo.svg", nil)
		request.RemoteAddr = "127.0.0.1:1"
		request.Header.Set("X-Forwarded-For", forwardedFor)
		r.connector.Public.ServeHTTP(httptest.NewRecorder(), request)
	}
	for range 100 {
		send("")
	}
	testenv.Contains(t, r.admin("/status").Body.String(), "have it send X-Forwarded-For")
	send("192.0.2.1")
	r.wantShown("trusted_proxies", "", named...)
}

func TestMocksBesideOtherMemberStatesAreReported(t *testing.T) {
	newRig(t, setup{}).wantShown("mocks", "")
	newRig(t, setup{xa: func(metadata *element) {
		mark := attributeNamed(metadata, "urn:x-eidas-connector:mock")
		mark.Parent.Remove(mark)
	}}).wantShown("mocks", "mock member states (XB, XC) stand beside others (XA)")
}

func TestCheckAndTheStatusTellOfSlipsInMetadata(t *testing.T) {
	r := newRig(t, setup{
		files: map[string]string{"sps/other.xml.txt": "", "sps/.hidden": ""},
		sp: both(remove("DisplayName"), remove("Organization"), remove("NameIDFormat"), func(metadata *element) {
			all(metadata, "AttributeValue")[0].SetText("https://id.elegnamnden.se/ec/1.0/eidas-naturalperson")
			role := find(metadata, "SPSSODescriptor")
			role.Add(protocol.MD, "NameIDFormat").SetText(string(saml.EmailAddressNameIDFormat))
		}),
	})
	r.publish("countries/sp.xml", r.sp.Metadata(), nil)
	r.publish("sps/keyless.xml", r.sp.Metadata(), both(set("EntityDescriptor", "entityID", "urn:keyless"), remove("KeyDescriptor")))
	report, slips := r.check(time.Now()), []string{"no DisplayName", "it is written http://id.elegnamnden.se/ec/1.0/eidas-naturalperson", "none of its NameIDFormats"}
	testenv.Contains(t, fmt.Sprint(report.Warnings), `"other.xml.txt" is skipped`, "sp.xml: it gives no member state")
	equal(t, "a hidden file is named", strings.Contains(fmt.Sprint(report.Warnings), ".hidden"), false)
	testenv.Contains(t, fmt.Sprint(report.ServiceProviders), slips...)
	testenv.Eventually(t, "the keyless SP is counted", func() bool {
		return strings.Contains(r.admin("/metrics").Body.String(), "connector_service_providers_unusable 1")
	})
	testenv.Contains(t, fmt.Sprint(r.status().Services), append(slips, "urn:keyless {false", spID+" {true")...)
}

func TestEachFileThatIsCutOrMissingKeepsItsLastGoodCopyAndIsReported(t *testing.T) {
	const bindings = "prid,personalIdentityNumber,binding\nXA:0000000001,195006262546,urn:x:a\n"
	for file, component := range map[string]string{"idp.key": "key_files", "enc.crt": "key_files", "policy.yaml": "prid.policy", "bindings.csv": "binding.file"} {
		for _, fault := range []string{"cut", "missing"} {
			t.Run(file+" "+fault, func(t *testing.T) {
				r := newRig(t, setup{env: []string{"BINDING_FILE=bindings.csv"}, files: map[string]string{"bindings.csv": bindings}})
				path := filepath.Join(r.folder, file)
				whole := testenv.Read(t, path)
				testenv.Write(t, r.folder, file, whole[:len(whole)*3/4])
				if fault == "missing" {
					testenv.OK(t, os.Remove(path))
				}
				isDown := func() bool {
					return strings.Contains(r.admin("/metrics").Body.String(), `component="`+component+`"} 0`)
				}
				testenv.Eventually(t, component+" is down", isDown)
				r.wantShown(component, file)
				r.visit().logIn().assertion()
				testenv.Write(t, r.folder, file, whole)
				testenv.Eventually(t, component+" is up", func() bool { return !isDown() })
			})
		}
	}
}

func TestADamagedFileOfClaimsIsReported(t *testing.T) {
	r := newRig(t, setup{})
	r.wantShown("store.claims", "")
	testenv.Write(t, r.folder, "data/claims.db", strings.Repeat("not a database ", 100))
	r.wantShown("store.claims", "claims.db")
	r.visit().logIn().assertion()
}

func TestAMatchingServiceThatFailsIsReportedUntilItAnswers(t *testing.T) {
	m := withMatcher(t, setup{config: ownMatcher}, alfaRow)
	const down = `connector_component_up{component="matching"} 0`
	m.bend(nil, remove("Signature"))
	m.visit().logIn().wantStatus(saml.StatusResponder, "", "matching service")
	testenv.Contains(t, m.admin("/metrics").Body.String(), down)
	testenv.Contains(t, m.admin("/status?format=html").Body.String(), "the latest query to "+matcherID, "need attention: 1")
	m.bend(nil, nil)
	equal(t, "the outcome", m.visit().logIn().matched(), alfaMatched)
	equal(t, "it is down", strings.Contains(m.admin("/metrics").Body.String(), down), false)
}
