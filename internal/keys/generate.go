package keys

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"fmt"
	"time"
)

// Kind is a kind of key to generate.
type Kind string

// The kinds of key that [Generate] makes.
const (
	RSA2048 Kind = "rsa2048"
	RSA3072 Kind = "rsa3072"
	P256    Kind = "p256"
	P384    Kind = "p384"
	P521    Kind = "p521"
)

const certificateYears = 10

// Generate makes a key and a self-signed certificate.
func Generate(kind Kind, commonName string) (Pair, error) {
	key, err := generateKey(kind)
	if err != nil {
		return Pair{}, err
	}
	now := time.Now()
	template := &x509.Certificate{
		Subject:   pkix.Name{CommonName: commonName},
		NotBefore: now.Add(-time.Hour),
		NotAfter:  now.AddDate(certificateYears, 0, 0),
	}
	if kind == RSA3072 {
		template.SignatureAlgorithm = x509.SHA256WithRSAPSS // eIDAS allows no PKCS#1 in the metadata chain
	}
	der, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	if err != nil {
		return Pair{}, err
	}
	return Pair{key, [][]byte{der}}, nil
}

func generateKey(kind Kind) (crypto.Signer, error) {
	switch kind {
	case RSA2048:
		return rsa.GenerateKey(rand.Reader, 2048)
	case RSA3072:
		return rsa.GenerateKey(rand.Reader, 3072)
	case P256:
		return ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	case P384:
		return ecdsa.GenerateKey(elliptic.P384(), rand.Reader)
	case P521:
		return ecdsa.GenerateKey(elliptic.P521(), rand.Reader)
	}
	return nil, fmt.Errorf("unknown kind of key %q", kind)
}

// CertificatePEM returns the chain as PEM.
func (p Pair) CertificatePEM() []byte {
	var text []byte
	for _, der := range p.Chain {
		text = append(text, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der})...)
	}
	return text
}

// KeyPEM returns the private key as PKCS#8 PEM.
func (p Pair) KeyPEM() ([]byte, error) {
	der, err := x509.MarshalPKCS8PrivateKey(p.Key)
	if err != nil {
		return nil, err
	}
	return pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: der}), nil
}

// Certificate returns the key's own certificate.
func (p Pair) Certificate() Certificate { return Certificate{DER: p.Chain[0], Key: p.Key.Public()} }
