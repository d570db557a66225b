package jws_test

import (
	"crypto/rand"
	"crypto/rsa"
	"encoding/base64"
	"encoding/json"
	"strings"
	"testing"

	"github.com/go-jose/go-jose/v4"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/lab/testenv"
)

var (
	signer    = testenv.Key(keys.P256, "jws").Key
	published = jws.Publish("sig", signer.Public())
	signed    = testenv.Must(jws.Sign(signer, "", json.RawMessage(`{"a":1}`)))
)

func verify(compact string, set jws.KeySet) ([]byte, error) {
	token, err := jws.Parse(compact)
	if err != nil {
		return nil, err
	}
	return token.Verify(set)
}

func TestOnlyAKnownSigningKeyVerifies(t *testing.T) {
	if claims, err := verify(signed, published); string(claims) != `{"a":1}` {
		t.Fatalf("got %s and %v", claims, err)
	}
	parts := strings.Split(signed, ".")
	under := func(header, signature string) string {
		return base64.RawURLEncoding.EncodeToString([]byte(header)) + "." + parts[1] + "." + signature
	}
	for _, c := range []struct {
		token, cause string
		set          jws.KeySet
	}{
		{signed, "not by a known key", jws.Publish("enc", signer.Public())},
		{signed, "not by a known key", jws.KeySet{{Key: testenv.Key(keys.P256, "other").Key.Public()}}},
		{signed, "not by a known key", jws.KeySet{{Key: signer.Public(), Algorithm: "ECDH-ES"}}},
		{parts[0] + ".e30." + parts[2], "not by a known key", published},
		{under(`{"alg":"none"}`, ""), "not by a known key", published},
		{under(`{"alg":"HS256"}`, parts[2]), "algorithm is not accepted", published},
		{under(`{"alg":"ES256","alg":"none"}`, ""), "not a JWT", published},
		{under(`{"alg":"ES256","crit":["b64"],"b64":false}`, parts[2]), "extension", published},
		{signed + "\n", "not a JWT", published},
		{under(`{"alg":"ES256","x":[`+strings.Repeat("0,", 128)+`0]}`, parts[2]), "header is over the limit of 128", published},
	} {
		_, err := verify(c.token, c.set)
		testenv.Refused(t, err, c.cause)
	}
}

func TestAKeySetHoldsOnlyStrongPublicKeys(t *testing.T) {
	weak := testenv.Must(rsa.GenerateKey(rand.Reader, 1024))
	for cause, set := range map[string]jws.KeySet{
		"no usable key": {{Key: weak.Public()}},
		"private key":   {published[0], {Key: signer}},
	} {
		_, err := jws.ParseKeySet(testenv.Must(json.Marshal(set)))
		testenv.Refused(t, err, cause)
	}
	mixed := testenv.Must(json.Marshal(jws.KeySet{jose.JSONWebKey{Key: weak.Public()}, published[0]}))
	set := testenv.Must(jws.ParseKeySet([]byte(strings.Replace(string(mixed), "[", `[{"kty":"future"},`, 1))))
	if len(set) != 1 {
		t.Errorf("%d keys are kept", len(set))
	}
}

func TestJSONIsReadStrictly(t *testing.T) {
	var claims struct {
		Subject string `json:"sub"`
	}
	testenv.OK(t, jws.Unmarshal([]byte(`{"SUB":"[[[\"[","x":"`+strings.Repeat("[", 99)+`"}`), &claims))
	if claims.Subject != "" {
		t.Error("SUB was read as sub")
	}
	for text, cause := range map[string]string{
		`{"sub":"a","sub":"b"}`: "duplicate", `null`: "not a JSON object", "{\"sub\":\"\xff\"}": "UTF-8",
		`{"a":` + strings.Repeat("[", 40) + strings.Repeat("]", 40) + `}`: "nested deeper",
	} {
		testenv.Refused(t, jws.Unmarshal([]byte(text), &claims), cause)
	}
}

func FuzzVerify(f *testing.F) {
	f.Add(signed)
	f.Add(string(testenv.Must(json.Marshal(published))))
	f.Fuzz(func(t *testing.T, text string) {
		if claims, err := verify(text, published); err == nil && string(claims) != `{"a":1}` {
			t.Errorf("%s verifies", claims)
		}
		set, _ := jws.ParseKeySet([]byte(text))
		for _, key := range set {
			if !key.IsPublic() {
				t.Error("a private key is kept")
			}
		}
	})
}
