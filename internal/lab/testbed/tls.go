package testbed

import (
	"errors"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/loopback"
)

// WriteTLSKey writes name.crt and name.key, self-signed for 127.0.0.1.
func (b *Bed) WriteTLSKey(name string) error {
	pair, err := keys.Generate(keys.RSA2048, name) // with RSA, a server could agree to a suite without forward secrecy
	if err != nil {
		return err
	}
	pair, err = loopback.Certify(pair.Key)
	if err != nil {
		return err
	}
	private, err := pair.KeyPEM()
	return errors.Join(err, b.Write(name+".crt", pair.CertificatePEM()), b.Write(name+".key", private))
}
