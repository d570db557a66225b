package clients

import (
	"strings"
	"testing"
	"time"

	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/trust"
)

const least = `{"client_id": "rp", "redirect_uris": ["https://rp.invalid/back"], "jwks_uri": "https://rp.invalid/jwks"`

func problemOf(text string) error {
	listed, err := parseFile("rp.json", []byte(text))
	if err != nil {
		return err
	}
	return listed[0].Problem
}

func TestEachFaultOfAClientIsNamed(t *testing.T) {
	testenv.OK(t, problemOf(least+"}"))
	changed := func(old, next string) string { return strings.Replace(least, old, next, 1) + "}" }
	for text, cause := range map[string]string{
		least + ",\n}":                                                                 "line 2: not JSON",
		least + "} {}":                                                                 "not JSON",
		`[` + least + `}, 1]`:                                                          "client 2: it is not a JSON object",
		least + `, "scope": "a", "scope": "b"}`:                                        "duplicate",
		least + `, "scope": ["openid"]}`:                                               "scope: the value is of the wrong type",
		least + `, "Scopes": "openid"}`:                                                `"Scopes" is written scope`,
		least + `, "sector": "Public"}`:                                                "sector must be",
		least + `, "jwks": {"keys": []}}`:                                              "both jwks and jwks_uri",
		least + `, "subject_type": "other"}`:                                           "subject_type",
		least + `, "response_types": ["token"]}`:                                       "response_types",
		least + `, "grant_types": ["implicit"]}`:                                       "grant_types",
		least + `, "token_endpoint_auth_method": "none"}`:                              "private_key_jwt",
		least + `, "id_token_signed_response_alg": "none"}`:                            "id_token_signed_response_alg",
		least + `, "userinfo_encrypted_response_alg": "RSA1_5"}`:                       "userinfo_encrypted_response_alg",
		least + `, "id_token_encrypted_response_enc": "A128GCM"}`:                      "id_token_encrypted_response_alg",
		changed(`"client_id"`, `"ClientID"`):                                           "is written client_id",
		changed(`"rp"`, `"r p"`):                                                       "no space",
		changed("https://rp.invalid/back", "http://rp.invalid/back"):                   "must be https",
		changed("https://rp.invalid/back", "javascript:alert(1)"):                      "not an https URL",
		changed("rp.invalid/back", "vİctim.invalid/back"):                              "in ASCII",
		changed("/back", "/back#top"):                                                  "fragment",
		changed("https://rp.invalid/jwks", "http://rp.invalid/jwks"):                   "must be https",
		changed(`"https://rp.invalid/jwks"`, `""`):                                     "jwks or jwks_uri is required",
		changed(`/back"]`, `/back", "https://b.invalid"], "subject_type": "pairwise"`): "several hosts",
	} {
		testenv.Refused(t, problemOf(text), cause)
	}
}

func TestANameOrLogoThatCouldMisleadIsNotShown(t *testing.T) {
	text := least + `, "client_name#sv-SE": "Tjänsten", "client_name#en": "A\u202eB", "logo_uri": "javascript:alert(1)"}`
	client := testenv.Must(parseFile("", []byte(text)))[0]
	if got := client.Names.In("sv") + client.Names.In("en") + client.Logo; got != "TjänstenTjänsten" {
		t.Errorf("got %q", got)
	}
}

func TestAMemberOfARealFederationCannotPointAtLoopback(t *testing.T) {
	federation := NewFederation(Anchor{ID: "https://anchor.invalid"}, nil, &trust.Client{Now: time.Now})
	answer := statement{Subject: "https://rp.invalid"}
	answer.Metadata.Client = []byte(strings.Replace(least, "https://rp.invalid/jwks", "http://127.0.0.1:1/jwks", 1) + "}")
	testenv.Refused(t, testenv.Must(federation.member(answer)).Problem, "loopback")
}

func FuzzClientFile(f *testing.F) {
	f.Add(least + `, "subject_type": "pairwise", "client_name#sv": "a", "default_max_age": 1}`)
	f.Add("[" + least + "}]")
	f.Fuzz(func(t *testing.T, text string) {
		listed, _ := parseFile("", []byte(text))
		for _, client := range listed {
			for _, location := range client.RedirectURIs {
				if client.Problem == nil && trust.CheckSecureURL(location) != nil {
					t.Errorf("%q is accepted", location)
				}
			}
		}
	})
}
