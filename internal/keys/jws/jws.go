// Package jws signs JSON Web Tokens with any of our keys, those in an HSM included.
package jws

import (
	"crypto"
	"crypto/rsa"
	"encoding/base64"
	"encoding/json"
	"io"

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
	return sign(
		jose.SigningKey{Algorithm: opaque.Algs()[0], Key: opaque},
		new(jose.SignerOptions).WithHeader("kid", keyID),
		claims,
	)
}

// SignAs returns a compact JWT whose header has the type and the algorithm alone.
func SignAs[Claims any](algorithm jose.SignatureAlgorithm, key crypto.Signer, claims Claims) (string, error) {
	return sign(
		jose.SigningKey{Algorithm: algorithm, Key: cryptosigner.Opaque(saltedAsJWS{key})},
		new(jose.SignerOptions).WithType("JWT"),
		claims,
	)
}

// saltedAsJWS gives PSS the salt length of RFC 7518, section 3.5. The library asks for the longest.
type saltedAsJWS struct{ crypto.Signer }

func (s saltedAsJWS) Sign(random io.Reader, digest []byte, options crypto.SignerOpts) ([]byte, error) {
	if _, isPSS := options.(*rsa.PSSOptions); isPSS {
		options = &rsa.PSSOptions{SaltLength: rsa.PSSSaltLengthEqualsHash, Hash: options.HashFunc()}
	}
	return s.Signer.Sign(random, digest, options)
}

func sign[Claims any](key jose.SigningKey, options *jose.SignerOptions, claims Claims) (string, error) {
	signer, err := jose.NewSigner(key, options)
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
