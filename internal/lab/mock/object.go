package mock

import (
	"crypto/rsa"
	"encoding/base64"
	"encoding/json"
	"maps"
	"net/url"

	"github.com/go-jose/go-jose/v4"

	"example.org/eidas-connector/internal/keys"
)

// Object is a JSON object that a test can bend, member by member.
type Object map[string]json.RawMessage

// JSON encodes a value that is known to have an encoding.
func JSON[T any](value T) json.RawMessage {
	encoded, _ := json.Marshal(value)
	return encoded
}

// With returns a copy with other members. A null one is removed.
func (o Object) With(changes Object) Object {
	changed := Object{}
	maps.Copy(changed, o)
	maps.Copy(changed, changes)
	maps.DeleteFunc(
		changed, func(_ string, value json.RawMessage) bool { return value == nil || string(value) == "null" },
	)
	return changed
}

// Text returns a member that is a string, any other as JSON, and a missing one as "".
func (o Object) Text(name string) string {
	var text string
	if json.Unmarshal(o[name], &text) != nil {
		return string(o[name])
	}
	return text
}

// Form returns the members as a query or a form has them.
func (o Object) Form() url.Values {
	form := url.Values{}
	for name := range o {
		form.Set(name, o.Text(name))
	}
	return form
}

// The mocks call go-jose themselves, so that they share no JWT code with the connector.

// publicJWK has the key's use for its ID.
func publicJWK(pair keys.Pair, use string) jose.JSONWebKey {
	return jose.JSONWebKey{Key: pair.Key.Public(), KeyID: use, Use: use}
}

// SignJWT signs with RS256 or ES256, under a kid of "sig". The header adds to the usual one.
func SignJWT[Claims any](pair keys.Pair, header Object, claims Claims) (string, error) {
	algorithm := jose.ES256
	if _, isRSA := pair.Key.Public().(*rsa.PublicKey); isRSA {
		algorithm = jose.RS256
	}
	options := new(jose.SignerOptions)
	for name, value := range (Object{"kid": JSON("sig")}).With(header) {
		options.WithHeader(jose.HeaderKey(name), value)
	}
	signer, err := jose.NewSigner(jose.SigningKey{Algorithm: algorithm, Key: pair.Key}, options)
	if err != nil {
		return "", err
	}
	signed, err := signer.Sign(JSON(claims))
	if err != nil {
		return "", err
	}
	return signed.CompactSerialize()
}

// UnsignedJWT has the algorithm none.
func UnsignedJWT(claims Object) string {
	encode := base64.RawURLEncoding.EncodeToString
	return encode([]byte(`{"alg":"none"}`)) + "." + encode(JSON(claims)) + "."
}

// EncryptJWT encrypts to a key, with the algorithm that every Swedish party must have for its kind.
func EncryptJWT(to jose.JSONWebKey, content string) (string, error) {
	algorithm := jose.ECDH_ES
	if _, isRSA := to.Key.(*rsa.PublicKey); isRSA {
		algorithm = jose.RSA_OAEP
	}
	recipient := jose.Recipient{Algorithm: algorithm, Key: to.Key, KeyID: to.KeyID}
	encrypter, err := jose.NewEncrypter(jose.A256GCM, recipient, nil)
	if err != nil {
		return "", err
	}
	encrypted, err := encrypter.Encrypt([]byte(content))
	if err != nil {
		return "", err
	}
	return encrypted.CompactSerialize()
}

// Typed returns a header with a typ.
func Typed(tokenType string) Object { return Object{"typ": JSON(tokenType)} }
