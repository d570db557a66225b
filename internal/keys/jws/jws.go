// Package jws signs and verifies JSON Web Tokens (JWTs) on go-jose, with the algorithms and key
// sizes that the connector allows. It signs with any of our keys, those in an HSM included.
//
// A peer's token is read with [Parse], and its claims come from [Token.Verify].
package jws

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/rsa"
	"encoding/base64"
	"encoding/json"
	"io"
	"time"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/cryptosigner"
)

// Algorithm is a signature algorithm.
type Algorithm = jose.SignatureAlgorithm

var (
	rsaAlgorithms = []Algorithm{jose.RS256, jose.RS384, jose.RS512, jose.PS256, jose.PS384, jose.PS512}
	ecAlgorithms  = map[string]Algorithm{"P-256": jose.ES256, "P-384": jose.ES384, "P-521": jose.ES512}
)

// A larger key would only make us work.
const minRSABits, maxRSABits = 2048, 8192

// Algorithms returns all that are accepted.
func Algorithms() []Algorithm {
	return append([]Algorithm{jose.ES256, jose.ES384, jose.ES512}, rsaAlgorithms...)
}

// AlgorithmsOf returns those that a key can be used with, the most usual first. A weak key has none.
func AlgorithmsOf(key crypto.PublicKey) []Algorithm {
	switch key := key.(type) {
	case *rsa.PublicKey:
		if key.N.BitLen() >= minRSABits && key.N.BitLen() <= maxRSABits {
			return rsaAlgorithms
		}
	case *ecdsa.PublicKey:
		if algorithm, known := ecAlgorithms[key.Params().Name]; known {
			return []Algorithm{algorithm}
		}
	}
	return nil
}

// Thumbprint returns a key's RFC 7638 thumbprint, which is its ID wherever we publish it.
func Thumbprint(key crypto.PublicKey) (string, error) {
	sum, err := (&jose.JSONWebKey{Key: key}).Thumbprint(crypto.SHA256)
	return base64.RawURLEncoding.EncodeToString(sum), err
}

// Header is what a token's header says. An empty field is left out.
type Header struct {
	Algorithm   Algorithm
	Type, KeyID string
	// Chain has certificates in DER, the signer's own first.
	Chain [][]byte
	// SignedAt is written as iat, for ETSI's profiles. It is not read.
	SignedAt time.Time
}

// Sign returns a compact JWT: RS256 for an RSA key, and the curve's own
// algorithm for an EC key. An empty keyID means the key's thumbprint.
func Sign[Claims any](key crypto.Signer, keyID string, claims Claims) (_ string, err error) {
	algorithms := AlgorithmsOf(key.Public())
	if algorithms == nil {
		return "", jose.ErrUnsupportedKeyType
	}
	if keyID == "" {
		keyID, err = Thumbprint(key.Public())
		if err != nil {
			return "", err
		}
	}
	return Write(Header{Algorithm: algorithms[0], KeyID: keyID}, key, claims)
}

// Write returns a compact JWT with a header of the caller's choice.
func Write[Claims any](header Header, key crypto.Signer, claims Claims) (string, error) {
	options := new(jose.SignerOptions)
	if header.Type != "" {
		options.WithType(jose.ContentType(header.Type))
	}
	if header.KeyID != "" {
		options.WithHeader("kid", header.KeyID)
	}
	if header.Chain != nil {
		options.WithHeader("x5c", header.Chain)
	}
	if !header.SignedAt.IsZero() {
		options.WithHeader("iat", header.SignedAt.Unix())
	}
	opaque := cryptosigner.Opaque(saltedAsJWS{key})
	signer, err := jose.NewSigner(jose.SigningKey{Algorithm: header.Algorithm, Key: opaque}, options)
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

// saltedAsJWS gives PSS the salt length of RFC 7518, section 3.5. The library asks for the longest.
type saltedAsJWS struct{ crypto.Signer }

func (s saltedAsJWS) Sign(random io.Reader, digest []byte, options crypto.SignerOpts) ([]byte, error) {
	if _, isPSS := options.(*rsa.PSSOptions); isPSS {
		options = &rsa.PSSOptions{SaltLength: rsa.PSSSaltLengthEqualsHash, Hash: options.HashFunc()}
	}
	return s.Signer.Sign(random, digest, options)
}
