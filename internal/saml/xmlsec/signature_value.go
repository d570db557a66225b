package xmlsec

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/rand"
	"crypto/rsa"
	"encoding/asn1"
	"errors"
	"fmt"
	"math/big"
)

// ErrSignature means that no trusted key made the signature.
var ErrSignature = errors.New("the signature does not verify with any trusted key")

// Signer is one of our keys with the algorithms chosen for a peer.
type Signer struct {
	Key          crypto.Signer
	Certificates [][]byte // DER, the key's own first; published in KeyInfo
	Method       Algorithm
	Digest       Algorithm
}

// SignBytes returns a signature value over message, as the Redirect binding needs.
func (s Signer) SignBytes(message []byte) ([]byte, error) {
	method, known := signatureMethods[s.Method]
	if !known || !s.Method.Fits(s.Key.Public()) {
		return nil, fmt.Errorf("this key can't sign with %q", s.Method)
	}
	var options crypto.SignerOpts = method.hash
	if method.scheme == schemePSS {
		options = pssOptions(method.hash)
	}
	value, err := s.Key.Sign(rand.Reader, sum(method.hash, message), options)
	if err != nil || method.scheme != schemeECDSA {
		return value, err
	}
	// A crypto.Signer gives DER, where XML Signature wants r and s at full width.
	var pair struct{ R, S *big.Int }
	if _, err := asn1.Unmarshal(value, &pair); err != nil {
		return nil, fmt.Errorf("reading the key's ECDSA signature: %w", err)
	}
	width := scalarWidth(s.Key.Public())
	value = make([]byte, 2*width)
	pair.R.FillBytes(value[:width])
	pair.S.FillBytes(value[width:])
	return value, nil
}

// VerifyBytes checks a signature value over message, and returns the trusted
// key that made it.
func VerifyBytes(
	message, value []byte,
	algorithm Algorithm,
	trusted []crypto.PublicKey,
	policy Policy,
) (crypto.PublicKey, error) {
	method, known := signatureMethods[algorithm]
	if !known {
		return nil, notAccepted("signature algorithm", algorithm)
	}
	if err := checkAllowed("signature algorithm", algorithm, policy.Signatures); err != nil {
		return nil, err
	}
	digest := sum(method.hash, message)
	for _, key := range trusted {
		if algorithm.Fits(key) && verifies(key, method.scheme, method.hash, digest, value) {
			if err := policy.CheckKey(key); err != nil {
				return nil, fmt.Errorf("the signing key is refused: %w", err)
			}
			return key, nil
		}
	}
	return nil, ErrSignature
}

func verifies(key crypto.PublicKey, scheme scheme, hash crypto.Hash, digest, value []byte) bool {
	switch key := key.(type) {
	case *rsa.PublicKey:
		if key.N.BitLen() > maxRSABits {
			return false
		}
		if scheme == schemePSS {
			return rsa.VerifyPSS(key, hash, digest, value, pssOptions(hash)) == nil
		}
		return rsa.VerifyPKCS1v15(key, hash, digest, value) == nil
	case *ecdsa.PublicKey:
		// Santuario 2.1 pads r and s only to the longer of the two, so a quarter
		// of its P-521 values are short.
		half := len(value) / 2
		return len(value)%2 == 0 && half <= scalarWidth(key) &&
			ecdsa.Verify(key, digest, new(big.Int).SetBytes(value[:half]), new(big.Int).SetBytes(value[half:]))
	}
	return false
}

// pssOptions gives the parameters that RFC 6931, section 2.3.10 fixes for its URIs.
func pssOptions(hash crypto.Hash) *rsa.PSSOptions {
	return &rsa.PSSOptions{SaltLength: rsa.PSSSaltLengthEqualsHash, Hash: hash}
}

func scalarWidth(key crypto.PublicKey) int { return (KeyBits(key) + 7) / 8 }

func sum(hash crypto.Hash, message []byte) []byte {
	state := hash.New()
	state.Write(message)
	return state.Sum(nil)
}
