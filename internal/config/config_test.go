package config

import (
	"net/netip"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"example.org/eidas-connector/internal/lab/testenv"
)

const minimal = `base_url: https://connector.example.se/idp/
secret_file: keys/secret
national:
  signing: {cert: a.crt, key: /abs/a.key}
  metadata: [{location: sps}]
eidas:
  signing: &pair {cert: b.crt, key: b.key}
  encryption: [{<<: *pair, cert: c.crt}]
  metadata:
    - {location: "https://md.example.se/eu.xml", trust: eu.crt}
`

func load(text string, environment ...string) (*Config, error) {
	folder := filepath.FromSlash("/etc/connector")
	return parse(filepath.Join(folder, "connector.yaml"), []byte(text), environment, defaults(folder), (*reader).validate)
}

func TestTheRequiredKeysAreEnoughAndPathsStartAtTheFile(t *testing.T) {
	c := testenv.Must(load(minimal))
	got := []string{
		c.BaseURL, string(c.SecretFile), string(c.DataDir), string(c.National.Signing.Key), string(c.National.Metadata[0].Location),
		string(c.EIDAS.Encryption[0].Cert), string(c.EIDAS.Encryption[0].Key), string(c.EIDAS.Metadata[0].Location),
	}
	want := []string{
		"https://connector.example.se/idp", "/etc/connector/keys/secret", "/etc/connector/data", "/abs/a.key", "/etc/connector/sps",
		"/etc/connector/c.crt", "/etc/connector/b.key", "https://md.example.se/eu.xml",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestTheEnvironmentSetsAnyScalar(t *testing.T) {
	c := testenv.Must(load(minimal+"  countries:\n    NO: {skip_scoping: yes}\n",
		"CONNECTOR_BASE_URL=http://localhost:8080", "CONNECTOR_LIMITS_CLOCK_SKEW=5s", "CONNECTOR_LIMITS_PENDING_LOGINS=7",
		"CONNECTOR_EIDAS_ENCRYPTION_1_CERT=d.crt", "CONNECTOR_EIDAS_ENCRYPTION_1_KEY=d.key", "CONNECTOR_EIDAS_METADATA_0_COUNTRY=de",
		"CONNECTOR_EIDAS_COUNTRIES_NO_BINDING=Redirect", "CONNECTOR_EIDAS_COUNTRIES_DK_SKIP_SCOPING=true",
		"CONNECTOR_TRUSTED_PROXIES=10.0.0.0/8, ::1", "CONNECTOR_PORT=tcp://10.0.0.1:80", "CONNECTOR_CORPUS=x", "PATH=/bin"))
	norway, denmark := c.EIDAS.Countries["NO"], c.EIDAS.Countries["DK"]
	if c.BaseURL != "http://localhost:8080" || c.Limits.ClockSkew != 5*time.Second || c.Limits.PendingLogins != 7 ||
		c.EIDAS.Encryption[1].Key != "/etc/connector/d.key" || c.EIDAS.Metadata[0].Country != "DE" ||
		!norway.SkipScoping || norway.Binding != "redirect" || !denmark.SkipScoping || netip.Prefix(c.TrustedProxies[1]).String() != "::1/128" {
		t.Errorf("got %+v", c)
	}
	_, err := load(minimal, "CONNECTOR_LIMITS_CLOCK_SKEW=soon")
	testenv.Refused(t, err, "CONNECTOR_LIMITS_CLOCK_SKEW: limits.clock_skew: ")
}

func TestEachFaultIsNamedWithItsLine(t *testing.T) {
	for added, cause := range map[string]string{
		"lisen: x":                                                    "line 11: lisen: unknown key",
		"  countries: {DK: {skip_scopin: true}}":                      "line 11: eidas.countries.DK.skip_scopin: unknown key",
		"  countries: {DNK: {}}":                                      "line 11: eidas.countries.DNK: not a two-letter",
		"  countries: {EL: {}, GR: {}}":                               "are one country",
		"  countries: {dk: {}, DK: {}}":                               "given twice",
		"  countries: {DK: {skip_scoping: ja}}":                       "neither true nor false",
		"  algorithms: lax":                                           "line 11: eidas.algorithms: \"lax\" is not one of: default, strict",
		"    - {location: 'https://md.example.se'}":                   "line 11: eidas.metadata.1.trust: required for a URL",
		"    - {location: 'ftp://md', trust: a.crt}":                  "must be a file, a folder, or an http",
		"secret_file: other":                                          "line 11: secret_file: the key is given twice",
		"binding: {source: idm}":                                      "line 11: binding.idm.url: required",
		"binding: {source: idm, idm: {url: 'http://idm.example.se'}}": "must be an https URL",
		"binding: {idm: {url: 'https://idm.example.se'}}":             "no effect unless",
		"binding: {processes: []}":                                    "the list is empty",
		"binding: {processes: ['urn:x:a;urn:x:b']}":                   "not one URI",
		"release: {service_providers: {'https://sp.example.se': {binding_processes: []}}}": "line 11: release.service_providers.https://sp.example.se.binding_processes: the list is empty",
		"store: {redis: {password: x}}":                       "store.redis.url: required",
		"store: {redis: {url: 'redis://r', mode: sentinel}}":  "master_name",
		"store: {redis: {url: 'redis://r', ca_file: ca.crt}}": "rediss://",
		"tls: {store: a.p12, key: a.key}":                     "give one of",
		"tls: {pkcs11: {module: a.so, token: a, label: a}}":   "tls.pkcs11.pin: required",
		"listen: 8080":                        "not an address",
		"listen: [a]":                         "a single value is expected",
		"tls: yes":                            "keys or a list are expected",
		"tls: {cert: a.crt}":                  "line 11: tls.key: required",
		"limits: {login_time: 20}":            "not a time",
		"limits: {pending_logins: 0}":         "not a whole number",
		"trusted_proxies: [proxy]":            "not an IP address",
		"cookie_name: a b":                    "cookie_name",
		"prid: &a {<<: *a}":                   "nested too deeply",
		"```":                                 "line 11 is a Markdown fence",
		"listen:\u00a0x\ndata_dir: y":         "line 11 has a no-break space",
		"\tlisten: x":                         "line 11 is indented with a tab",
		"organization: {name: {sv: V\xe4st}}": "line 11 is not UTF-8",

		"  algorithms: strict\n  countries: {DK: {allow_aes_cbc: true}}": "while eidas.algorithms is strict",
	} {
		_, err := load(minimal + added)
		testenv.Refused(t, err, cause)
	}
}

func TestAnSPsExceptionsKeepTheCaseOfItsEntityIDAndCanComeFromTheEnvironment(t *testing.T) {
	c := testenv.Must(load(minimal+"release: {identity_number: MAPPEDpersonalidentitynumber, service_providers: {'https://sp.example.se/A': {}}}",
		"CONNECTOR_RELEASE_SERVICE_PROVIDERS_HTTPS_SP_EXAMPLE_SE_A_BINDING_PROCESSES=urn:x:a,urn:x:b"))
	if len(c.Release.ServiceProviders["https://sp.example.se/A"].BindingProcesses) != 2 || c.Release.IdentityNumber != "mappedPersonalIdentityNumber" {
		t.Errorf("got %+v", c.Release)
	}
}

func TestAFaultInTheRedisURLDoesNotShowItsPassword(t *testing.T) {
	_, err := load(minimal, "CONNECTOR_STORE_REDIS_URL=redis://:123/hidden@127.0.0.1:1")
	testenv.Refused(t, err, "percent-encoded")
	if strings.Contains(err.Error(), "hidden") {
		t.Error(err)
	}
}

func TestEveryMissingKeyIsListedAtOnce(t *testing.T) {
	_, err := load("")
	for _, key := range []string{"base_url", "secret_file", "national.signing", "national.metadata", "eidas.signing", "eidas.encryption", "eidas.metadata"} {
		testenv.Refused(t, err, key+": required")
	}
}

func TestPlainHTTPIsForLoopbackOnly(t *testing.T) {
	for _, good := range []string{"http://127.0.0.1:8080", "http://[::1]/a/b", "http://idp.localhost", "https://example.se"} {
		testenv.OK(t, CheckBaseURL(good))
	}
	for _, bad := range []string{"http://example.se", "http://127.0.0.1.example.se", "http://notlocalhost", "example.se", "https://a/?x", "https://a/:id", "https://u@a"} {
		testenv.Refused(t, CheckBaseURL(bad), bad)
	}
}

func TestTheExampleLoads(t *testing.T) {
	if c := testenv.Must(Load("../../configs/connector.yaml", nil)); !c.EIDAS.Countries["DK"].SkipScoping {
		t.Errorf("got %+v", c)
	}
}

// keysOf lists the keys as the reference writes them. A pair of files or of languages is one entry.
func keysOf(s setting) (keys []string) {
	kind, whole := s.value.Kind(), []reflect.Type{reflect.TypeFor[KeyPair](), reflect.TypeFor[Text]()}
	switch {
	case slices.Contains(whole, s.value.Type()):
	case s.isSection():
		for _, field := range s.fields() {
			keys = append(keys, keysOf(field)...)
		}
		return keys
	case kind == reflect.Map:
		s.changeEntry("XX", func(entry setting) { keys = keysOf(entry) })
		return keys
	case kind == reflect.Slice:
		return keysOf(s.item(0))
	}
	return []string{strings.ReplaceAll(strings.TrimSuffix(s.path, ".0"), ".0.", "[].")}
}

func TestTheReferenceHasEveryKeyAndNoOthers(t *testing.T) {
	var documented []string
	for _, row := range regexp.MustCompile("(?m)^\\| `([^|]*)` \\|").FindAllStringSubmatch(string(testenv.Read(t, "../../docs/operators/configuration.md")), -1) {
		documented = append(documented, strings.Split(row[1], "`, `")...)
	}
	keys := slices.DeleteFunc(keysOf(setting{value: reflect.ValueOf(new(Config)).Elem()}), func(key string) bool {
		return key == "national.metadata[].country" // it is refused there
	})
	for _, key := range slices.Concat(keys, documented) {
		if !slices.Contains(keys, key) || !slices.Contains(documented, key) {
			t.Errorf("%s is only in the code or only in the reference", key)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(minimal+"  countries: {DK: {skip_scoping: true}}\ntrusted_proxies: ['::1']", "CONNECTOR_EIDAS_METADATA_1_LOCATION=x")
	f.Fuzz(func(t *testing.T, text, variable string) {
		c, err := load(text, variable)
		if err != nil {
			return
		}
		for _, source := range slices.Concat(c.National.Metadata, c.EIDAS.Metadata) {
			if strings.Contains(string(source.Location), "://") && source.Trust == "" {
				t.Fatalf("%q has a URL without trust", text)
			}
		}
		testenv.OK(t, CheckBaseURL(c.BaseURL))
	})
}

func TestOneTextServesForBothLanguages(t *testing.T) {
	c, err := Load(testenv.Write(t, t.TempDir(), "connector.yaml", "organization: {name: Exempelby kommun}"), nil)
	if want := (Text{"Exempelby kommun", "Exempelby kommun"}); c.Organization.Name != want || strings.Contains(err.Error(), "organization") {
		t.Errorf("got %v, %v", c.Organization.Name, err)
	}
}
