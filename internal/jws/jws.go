// Package jws signs JSON Web Tokens with any of our keys, those in an HSM included.
package jws

import (
	"crypto"
	"encoding/base64"
	"encoding/json"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/cryptosigner"
)

// Sign returns a compact JWT: RS256 for an RSA key, and the curve's own
// algorithm for an EC key. An empty keyID means the key's RFC 7638 thumbprint.
func Sign[Claims any](key crypto.Signer, keyID string, claims Claims) (string, error) {
	opaque := cryptosigner.Opaque(key)
	if len(opaque.Algs()) == 0 {
		return "", jose.ErrUnsupportedKeyType
	}
	if keyID == "" {
		thumbprint, err := opaque.Public().Thumbprint(crypto.SHA256)
		if err != nil {
			return "", err
		}
		keyID = base64.RawURLEncoding.EncodeToString(thumbprint)
	}
	signer, err := jose.NewSigner(jose.SigningKey{Algorithm: opaque.Algs()[0], Key: opaque}, new(jose.SignerOptions).WithHeader("kid", keyID))
	if err != nil {
		return "", err
	}
	payload, err := json.Marshal(claims)
	if err != nil {
		return "", err
	}
	signed, err := signer.Sign(payload)
	if err != nil {
		return "", err
	}
	return signed.CompactSerialize()
}
