package xmlsec

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/rsa"
	_ "crypto/sha1" //nolint:gosec // for OAEP padding only, where collisions do not matter
	_ "crypto/sha256"
	_ "crypto/sha512"

	"github.com/crewjam/saml/xmlenc"
)

// Algorithm is the URI of an algorithm.
type Algorithm string

// Digests. SHA1 serves OAEP padding only.
const (
	SHA1   Algorithm = "http://www.w3.org/2000/09/xmldsig#sha1"
	SHA256 Algorithm = "http://www.w3.org/2001/04/xmlenc#sha256"
	SHA384 Algorithm = "http://www.w3.org/2001/04/xmldsig-more#sha384"
	SHA512 Algorithm = "http://www.w3.org/2001/04/xmlenc#sha512"
)

// Signatures: RSA PKCS#1 v1.5, RSA-PSS and ECDSA.
const (
	RSASHA256   Algorithm = "http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"
	RSASHA384   Algorithm = "http://www.w3.org/2001/04/xmldsig-more#rsa-sha384"
	RSASHA512   Algorithm = "http://www.w3.org/2001/04/xmldsig-more#rsa-sha512"
	PSSSHA256   Algorithm = "http://www.w3.org/2007/05/xmldsig-more#sha256-rsa-MGF1"
	PSSSHA384   Algorithm = "http://www.w3.org/2007/05/xmldsig-more#sha384-rsa-MGF1"
	PSSSHA512   Algorithm = "http://www.w3.org/2007/05/xmldsig-more#sha512-rsa-MGF1"
	ECDSASHA256 Algorithm = "http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha256"
	ECDSASHA384 Algorithm = "http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha384"
	ECDSASHA512 Algorithm = "http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha512"
)

// Content ciphers.
const (
	AES128CBC Algorithm = "http://www.w3.org/2001/04/xmlenc#aes128-cbc"
	AES192CBC Algorithm = "http://www.w3.org/2001/04/xmlenc#aes192-cbc"
	AES256CBC Algorithm = "http://www.w3.org/2001/04/xmlenc#aes256-cbc"
	AES128GCM Algorithm = "http://www.w3.org/2009/xmlenc11#aes128-gcm"
	AES192GCM Algorithm = "http://www.w3.org/2009/xmlenc11#aes192-gcm"
	AES256GCM Algorithm = "http://www.w3.org/2009/xmlenc11#aes256-gcm"
)

// Ways to convey a content key: RSA-OAEP, or AES key wrap under an ECDH-ES secret.
const (
	OAEPMGF1P  Algorithm = "http://www.w3.org/2001/04/xmlenc#rsa-oaep-mgf1p"
	OAEP       Algorithm = "http://www.w3.org/2009/xmlenc11#rsa-oaep"
	KeyWrap128 Algorithm = "http://www.w3.org/2001/04/xmlenc#kw-aes128"
	KeyWrap192 Algorithm = "http://www.w3.org/2001/04/xmlenc#kw-aes192"
	KeyWrap256 Algorithm = "http://www.w3.org/2001/04/xmlenc#kw-aes256"
	ECDHES     Algorithm = "http://www.w3.org/2009/xmlenc11#ECDH-ES"
)

// Mask generation functions of [OAEP].
const (
	MGF1SHA1   Algorithm = "http://www.w3.org/2009/xmlenc11#mgf1sha1"
	MGF1SHA256 Algorithm = "http://www.w3.org/2009/xmlenc11#mgf1sha256"
	MGF1SHA384 Algorithm = "http://www.w3.org/2009/xmlenc11#mgf1sha384"
	MGF1SHA512 Algorithm = "http://www.w3.org/2009/xmlenc11#mgf1sha512"
)

const (
	concatKDF             Algorithm = "http://www.w3.org/2009/xmlenc11#ConcatKDF"
	enveloped             Algorithm = "http://www.w3.org/2000/09/xmldsig#enveloped-signature"
	exclusive             Algorithm = "http://www.w3.org/2001/10/xml-exc-c14n#"
	exclusiveWithComments Algorithm = "http://www.w3.org/2001/10/xml-exc-c14n#WithComments"
)

// Families of algorithms, each in our order of preference.
var (
	Digests = []Algorithm{SHA256, SHA384, SHA512}
	PKCS1   = []Algorithm{RSASHA256, RSASHA384, RSASHA512}
	PSS     = []Algorithm{PSSSHA256, PSSSHA384, PSSSHA512}
	ECDSA   = []Algorithm{ECDSASHA256, ECDSASHA384, ECDSASHA512}
	GCM     = []Algorithm{AES256GCM, AES192GCM, AES128GCM}
	CBC     = []Algorithm{AES256CBC, AES192CBC, AES128CBC}
)

type scheme int

const (
	schemePKCS1 scheme = iota + 1
	schemePSS
	schemeECDSA
)

var (
	signatureMethods = map[Algorithm]struct {
		scheme scheme
		hash   crypto.Hash
	}{
		RSASHA256: {
			schemePKCS1,
			crypto.SHA256,
		},
		RSASHA384: {schemePKCS1, crypto.SHA384},
		RSASHA512: {schemePKCS1, crypto.SHA512},
		PSSSHA256: {
			schemePSS,
			crypto.SHA256,
		},
		PSSSHA384: {schemePSS, crypto.SHA384},
		PSSSHA512: {schemePSS, crypto.SHA512},
		ECDSASHA256: {
			schemeECDSA,
			crypto.SHA256,
		},
		ECDSASHA384: {schemeECDSA, crypto.SHA384},
		ECDSASHA512: {schemeECDSA, crypto.SHA512},
	}
	digestHashes = map[Algorithm]crypto.Hash{SHA256: crypto.SHA256, SHA384: crypto.SHA384, SHA512: crypto.SHA512}

	// Both OAEP hashes default to SHA-1 (XML Encryption 1.1, section 5.5.2).
	oaepHashes = map[Algorithm]crypto.Hash{
		"": crypto.SHA1, SHA1: crypto.SHA1, SHA256: crypto.SHA256, SHA384: crypto.SHA384, SHA512: crypto.SHA512,
	}
	maskHashes = map[Algorithm]crypto.Hash{
		"":         crypto.SHA1,
		MGF1SHA1:   crypto.SHA1,
		MGF1SHA256: crypto.SHA256,
		MGF1SHA384: crypto.SHA384,
		MGF1SHA512: crypto.SHA512,
	}

	wrapKeySizes = map[Algorithm]int{KeyWrap128: 16, KeyWrap192: 24, KeyWrap256: 32}
	ciphers      = map[Algorithm]xmlenc.BlockCipher{
		AES128CBC: xmlenc.AES128CBC, AES192CBC: xmlenc.AES192CBC, AES256CBC: xmlenc.AES256CBC,
		AES128GCM: xmlenc.AES128GCM, AES192GCM: xmlenc.AES192GCM, AES256GCM: xmlenc.AES256GCM,
	}
)

// Fits reports whether a is a signature or key algorithm for keys of this kind.
func (a Algorithm) Fits(key crypto.PublicKey) bool {
	scheme := signatureMethods[a].scheme
	switch key.(type) {
	case *rsa.PublicKey:
		return scheme == schemePKCS1 || scheme == schemePSS || a == OAEP || a == OAEPMGF1P
	case *ecdsa.PublicKey:
		return scheme == schemeECDSA || wrapKeySizes[a] != 0
	}
	return false
}

// KeyBits returns the size of an RSA modulus or of a curve, else 0.
func KeyBits(key crypto.PublicKey) int {
	switch key := key.(type) {
	case *rsa.PublicKey:
		return key.N.BitLen()
	case *ecdsa.PublicKey:
		return key.Params().BitSize
	}
	return 0
}
