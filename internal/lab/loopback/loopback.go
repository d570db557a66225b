// Package loopback makes the TLS certificate for a server that a test or a command starts on this machine.
package loopback

import (
	"crypto"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"net"
	"time"

	"example.org/eidas-connector/internal/keys"
)

// Certify returns the key with a self-signed certificate for 127.0.0.1. A client trusts it as a root.
func Certify(key crypto.Signer) (keys.Pair, error) {
	template := &x509.Certificate{
		Subject:               pkix.Name{CommonName: "loopback"},
		NotBefore:             time.Now().Add(-time.Hour),
		NotAfter:              time.Now().Add(24 * time.Hour),
		IPAddresses:           []net.IP{{127, 0, 0, 1}},
		IsCA:                  true,
		BasicConstraintsValid: true,
	}
	der, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	return keys.Pair{Key: key, Chain: [][]byte{der}}, err
}
