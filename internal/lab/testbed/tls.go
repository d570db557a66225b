package testbed

import (
	"crypto/rand"
	"crypto/x509"
	"errors"
	"net"
	"time"

	"example.org/eidas-connector/internal/keys"
)

// WriteTLSKey writes name.crt and name.key, self-signed for 127.0.0.1.
func (b *Bed) WriteTLSKey(name string) error {
	pair, err := keys.Generate(keys.RSA2048, name) // with RSA, a server could agree to a suite without forward secrecy
	if err != nil {
		return err
	}
	template := &x509.Certificate{
		NotBefore:   time.Now().Add(-time.Hour),
		NotAfter:    time.Now().Add(24 * time.Hour),
		IPAddresses: []net.IP{{127, 0, 0, 1}},
	}
	template.Subject.CommonName = name
	der, err := x509.CreateCertificate(rand.Reader, template, template, pair.Key.Public(), pair.Key)
	private, keyErr := pair.KeyPEM()
	return errors.Join(
		err,
		keyErr,
		b.Write(name+".crt", keys.Pair{Chain: [][]byte{der}}.CertificatePEM()),
		b.Write(name+".key", private),
	)
}
