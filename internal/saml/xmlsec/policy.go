package xmlsec

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/rsa"
	"errors"
	"fmt"
	"slices"
)

// Policy names what a peer may use. The zero Policy accepts nothing.
type Policy struct {
	Signatures []Algorithm
	Ciphers    []Algorithm
	KeyMethods []Algorithm // OAEP variants and key wraps
	OAEPSHA1   bool        // SHA-1 as OAEP's digest or mask hash
	MinRSABits int
}

const (
	floorRSABits = 2048
	maxRSABits   = 16384 // bounds what one verification can cost
)

// Supported returns the policy that accepts all that this package implements.
func Supported() Policy {
	return Policy{
		Signatures: slices.Concat(ECDSA, PSS, PKCS1),
		Ciphers:    slices.Concat(GCM, CBC),
		KeyMethods: []Algorithm{OAEP, OAEPMGF1P, KeyWrap256, KeyWrap192, KeyWrap128},
		OAEPSHA1:   true,
	}
}

// CheckKey says why key is too weak or of an unknown kind, or returns nil.
func (p Policy) CheckKey(key crypto.PublicKey) error {
	bits := KeyBits(key)
	switch key.(type) {
	case *rsa.PublicKey:
		if least := max(p.MinRSABits, floorRSABits); bits < least {
			return fmt.Errorf("an RSA-%d key is below the minimum of %d bits", bits, least)
		}
		if bits > maxRSABits {
			return fmt.Errorf("an RSA-%d key is over the limit of %d bits", bits, maxRSABits)
		}
	case *ecdsa.PublicKey:
		if bits < 256 {
			return fmt.Errorf("a curve of %d bits is below the minimum of 256", bits)
		}
	default:
		return errors.New("the key is neither RSA nor EC")
	}
	return nil
}

func checkAllowed(what string, algorithm Algorithm, allowed []Algorithm) error {
	if !slices.Contains(allowed, algorithm) {
		return notAccepted(what, algorithm)
	}
	return nil
}

// ErrAlgorithm is wrapped by the error for an algorithm that is unknown or not allowed.
var ErrAlgorithm = errors.New("not accepted")

func notAccepted(what string, algorithm Algorithm) error {
	return fmt.Errorf("the %s %.100q is %w", what, algorithm, ErrAlgorithm)
}
