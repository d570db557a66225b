// Package pki makes certificates and revocation lists for tests.
package pki

import (
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"math/big"
	"testing"
	"time"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/testenv"
)

// Certified is a key with its certificate.
type Certified struct {
	keys.Pair // its chain has every issuer but the root
	*x509.Certificate
}

// IsCA makes a certificate one that can issue others.
func IsCA(c *x509.Certificate) {
	c.IsCA, c.BasicConstraintsValid, c.KeyUsage = true, true, x509.KeyUsageCertSign|x509.KeyUsageCRLSign
}

// Issue makes a certificate, which is self-signed if issuer is nil. The name "rsa root" gets an RSA key.
func Issue(t testing.TB, name string, issuer *Certified, edit func(*x509.Certificate)) Certified {
	t.Helper()
	kind := keys.P256
	if name == "rsa root" {
		kind = keys.RSA2048
	}
	key := testenv.Key(kind, name).Key
	template := &x509.Certificate{
		Subject:   pkix.Name{CommonName: name},
		NotBefore: time.Now().Add(-48 * time.Hour),
		NotAfter:  time.Now().Add(48 * time.Hour),
	}
	if edit != nil {
		edit(template)
	}
	parent := Certified{keys.Pair{Key: key}, template}
	if issuer != nil {
		parent = *issuer
	}
	der := testenv.Must(x509.CreateCertificate(rand.Reader, template, parent.Certificate, key.Public(), parent.Key))
	chain := [][]byte{der}
	if issuer != nil && issuer.Issuer.CommonName != issuer.Subject.CommonName {
		chain = append(chain, issuer.Chain...)
	}
	return Certified{keys.Pair{Key: key, Chain: chain}, testenv.Must(x509.ParseCertificate(der))}
}

// CRL returns a current list of the revoked certificates.
func CRL(issuer Certified, edit func(*x509.RevocationList), revoked ...Certified) []byte {
	list := &x509.RevocationList{
		Number:     big.NewInt(1),
		ThisUpdate: time.Now().Add(-2 * time.Hour),
		NextUpdate: time.Now().Add(time.Hour),
	}
	for _, c := range revoked {
		list.RevokedCertificateEntries = append(
			list.RevokedCertificateEntries,
			x509.RevocationListEntry{SerialNumber: c.SerialNumber, RevocationTime: time.Now()},
		)
	}
	if edit != nil {
		edit(list)
	}
	return testenv.Must(x509.CreateRevocationList(rand.Reader, list, issuer.Certificate, issuer.Key))
}

// tagged returns a short DER value.
func tagged(tag byte, content string) string {
	//nolint:gosec // it is short
	return string([]byte{tag, byte(len(content))}) + content
}

// Partition returns the field of an IssuingDistributionPoint that names one.
func Partition(url string) string { return tagged(0xa0, tagged(0xa0, tagged(0x86, url))) }

// Scope gives a CRL an IssuingDistributionPoint with these fields.
func Scope(critical bool, fields string) func(*x509.RevocationList) {
	return func(l *x509.RevocationList) {
		l.ExtraExtensions = []pkix.Extension{
			{Id: asn1.ObjectIdentifier{2, 5, 29, 28}, Critical: critical, Value: []byte(tagged(0x30, fields))},
		}
	}
}

// NamingCRL makes a certificate name its CRL, and then applies any further edit.
func NamingCRL(url string, more func(*x509.Certificate)) func(*x509.Certificate) {
	return func(c *x509.Certificate) {
		if c.CRLDistributionPoints = []string{url}; more != nil {
			more(c)
		}
	}
}
