package store

import (
	"crypto/aes"
	"crypto/cipher"
	"errors"

	"example.org/eidas-connector/internal/keys"
)

// sealFormat starts every sealed value. Format 1 goes on with AES-256-GCM's
// nonce, ciphertext and tag, where the value's name is the additional data.
const sealFormat = 1

// Sealer encrypts values, and binds each to the name that it is stored under.
type Sealer struct{ ciphers []cipher.AEAD }

// NewSealer returns a sealer that seals with the first secret and opens with any.
func NewSealer(purpose string, secrets ...keys.Secret) *Sealer {
	sealer := &Sealer{}
	for _, secret := range secrets {
		key := secret.Derive(purpose)
		// Neither fails for a key of this size.
		block, _ := aes.NewCipher(key[:])
		aead, _ := cipher.NewGCMWithRandomNonce(block)
		sealer.ciphers = append(sealer.ciphers, aead)
	}
	return sealer
}

// Seal returns the sealed value.
func (s *Sealer) Seal(value, name []byte) []byte {
	return s.ciphers[0].Seal([]byte{sealFormat}, nil, value, name) //nolint:gosec // the cipher draws the nonce
}

// Open returns the value that was sealed under the name.
func (s *Sealer) Open(sealed, name []byte) ([]byte, error) {
	if len(sealed) == 0 || sealed[0] != sealFormat {
		return nil, errors.New("the stored record has an unknown format")
	}
	for _, aead := range s.ciphers {
		if value, err := aead.Open(nil, nil, sealed[1:], name); err == nil {
			return value, nil
		}
	}
	return nil, errors.New("the stored record is damaged, or sealed with an unknown key")
}
