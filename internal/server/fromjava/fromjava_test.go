package fromjava

import (
	"fmt"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/lab/testenv"
)

const sample = `
server: {servlet: {contextPath: /eidas, session: {timeout: 1800}}, tomcat: {threads: {max: 9}}}
credential.bundles:
  keystore: {own: {location: "file:${KEYS}/own.jks", password: "${STORE_PASSWORD:0123}"}}
  jks: {sign: {store-reference: own, key: {alias: sign, key_password: "null"}}}
connector:
  domain: connector.example.se
  eidas: {skip-scoping-for: "dk, NO"}
  prid: {policy-resource: "classpath:policy.properties"}
spring.data.redis: {sentinel: {master: main, nodes: ["a.invalid:26379", "b.invalid:26379"]}, ssl.enabled: true}
saml:
  idp:
    entity-id: https://${connector.domain}/entity
    clock-skew-adjustment: PT30S
    credentials: {default-credential: {bundle: sign}}
    endpoints: {metadata: /other.xml}
    metadata-providers: [{location: "https://md.invalid/sp.xml", validation-certificate: "file:/etc/md.crt"}]
---
spring.config.activate.on-profile: local
connector.domain: localhost
`

func environment(name string) string { return map[string]string{"KEYS": "/keys"}[name] }

func TestATranslationLoadsAndMeansWhatTheJavaFileDid(t *testing.T) {
	translation := testenv.Must(translate([]byte(sample), "/java", "", environment))
	c := testenv.Must(config.Load(testenv.Write(t, t.TempDir(), "connector.yaml", translation.Config), nil))
	signing := config.KeyPair{Store: "/keys/own.jks", Alias: "sign", Password: "0123", KeyPassword: "null"}
	for name, pair := range map[string][2]string{
		"the base URL":    {c.BaseURL, "https://connector.example.se/eidas"},
		"the entityIDs":   {c.National.EntityID + " " + c.EIDAS.EntityID, "https://connector.example.se/entity " + c.BaseURL + "/metadata/sp"},
		"the NameIDs":     {c.National.NameID, "digg"},
		"the times":       {fmt.Sprint(c.Limits.LoginTime, c.Limits.ClockSkew, c.National.SingleSignOn), "30m0s 30s 1h0m0s"},
		"the keys":        {fmt.Sprint(c.National.Signing, c.EIDAS.Signing, c.EIDAS.Encryption[0]), fmt.Sprint(signing, signing, signing)},
		"the policy":      {string(c.Prid.Policy) + " " + c.Prid.Unlisted, "/java/policy.properties refuse"},
		"the exceptions":  {fmt.Sprint(c.EIDAS.Countries["DK"].SkipScoping, c.EIDAS.Countries["NO"].SkipScoping), "true true"},
		"Redis":           {fmt.Sprint(c.Store.Redis.URL, c.Store.Redis.Addresses, c.Store.Redis.MasterName), "rediss://a.invalid:26379[b.invalid:26379]main"},
		"the SPs' source": {string(c.National.Metadata[0].Trust), "/etc/md.crt"},
		"what is left": {strings.Join(translation.Left, "; "),
			"all that is for the profile local; saml.idp.endpoints.metadata, which is /metadata/idp.xml here; server.tomcat.threads.max"},
	} {
		if pair[0] != pair[1] {
			t.Errorf("%s: got %q, want %q", name, pair[0], pair[1])
		}
	}
}

func TestLessUsualValuesAreTranslated(t *testing.T) {
	const text = `
server.address: "::1"
connector.domain: a.example
saml.idp.sso-duration-limit: 0
spring.data.redis: {url: "redis://url.invalid", host: host.invalid}`
	translation := testenv.Must(translate([]byte(text), "/java", "", environment))
	c := testenv.Must(config.Load(testenv.Write(t, t.TempDir(), "connector.yaml", translation.Config), nil))
	if c.Listen != "[::1]:8443" || c.National.SingleSignOn != 0 || c.Store.Redis.URL != "redis://url.invalid" {
		t.Errorf("got\n%s", translation.Config)
	}
}

func TestAFileThatCannotBeTranslatedIsRefusedWithItsCause(t *testing.T) {
	for text, cause := range map[string]string{
		"base_url: https://a.example":                      "is it the Java connector's",
		"connector: {country: SE}":                         "give --base-url",
		"connector: {domain: '${connector.domain}a'}":      "give --base-url",
		"connector:\n\tdomain: a":                          "indented with a tab",
		"connector: &a {domain: a.example, again: [*a]}\n": "nested too deeply",
	} {
		_, err := translate([]byte(text), "/java", "", environment)
		testenv.Refused(t, err, cause)
	}
}

func FuzzTranslate(f *testing.F) {
	f.Add([]byte(sample))
	f.Fuzz(func(t *testing.T, data []byte) {
		translation, err := translate(data, "/java", "", environment)
		var document yaml.Node
		if err == nil && yaml.Unmarshal(translation.Config, &document) != nil {
			t.Errorf("it is not YAML:\n%s", translation.Config)
		}
	})
}
