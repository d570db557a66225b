package jwe

import (
	"cmp"
	"crypto"
	"crypto/aes"
	"crypto/ecdh"
	"crypto/ecdsa"
	"crypto/rand"
	"crypto/rsa"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"github.com/go-jose/go-jose/v4"
	josecipher "github.com/go-jose/go-jose/v4/cipher"
)

// keyOpener gets a message's content key with a private key that may be in an HSM, where go-jose can't reach it.
type keyOpener struct {
	key    crypto.Signer
	header Header
	// failure is kept, since go-jose replaces it with an error of its own.
	failure error
}

// DecryptKey implements [jose.OpaqueKeyDecrypter]. After a failure it goes
// on with a random key, so that the failure takes no less time (RFC 7516, section 11.5).
func (o *keyOpener) DecryptKey(encrypted []byte, _ jose.Header) ([]byte, error) {
	size := keySizes[o.header.Cipher]
	contentKey, err := o.open(encrypted, size)
	o.failure = err
	if err != nil || len(contentKey) != size {
		contentKey = make([]byte, size)
		rand.Read(contentKey)
	}
	return contentKey, nil
}

func (o *keyOpener) open(encrypted []byte, size int) ([]byte, error) {
	switch o.header.Algorithm {
	case jose.RSA_OAEP:
		return o.decrypt(encrypted, crypto.SHA1)
	case jose.RSA_OAEP_256:
		return o.decrypt(encrypted, crypto.SHA256)
	case jose.ECDH_ES_A128KW:
		return o.unwrap(encrypted, 16)
	case jose.ECDH_ES_A256KW:
		return o.unwrap(encrypted, 32)
	}
	if len(encrypted) > 0 {
		return nil, errors.New("direct key agreement has no encrypted key")
	}
	return o.agree(string(o.header.Cipher), size)
}

func (o *keyOpener) decrypt(encrypted []byte, hash crypto.Hash) ([]byte, error) {
	decrypter, can := o.key.(crypto.Decrypter)
	if !can {
		return nil, errors.New("the key can't decrypt")
	}
	return decrypter.Decrypt(rand.Reader, encrypted, &rsa.OAEPOptions{Hash: hash})
}

func (o *keyOpener) unwrap(wrapped []byte, size int) ([]byte, error) {
	wrappingKey, err := o.agree(string(o.header.Algorithm), size)
	if err != nil {
		return nil, err
	}
	block, err := aes.NewCipher(wrappingKey)
	if err != nil {
		return nil, err
	}
	return josecipher.KeyUnwrap(block, wrapped)
}

// agree derives a key as RFC 7518, section 4.6.2 says.
func (o *keyOpener) agree(algorithmID string, size int) ([]byte, error) {
	shared, err := o.sharedSecret()
	partyU, errU := base64.RawURLEncoding.DecodeString(o.header.PartyU)
	partyV, errV := base64.RawURLEncoding.DecodeString(o.header.PartyV)
	if err := cmp.Or(err, errU, errV); err != nil {
		return nil, err
	}
	bits := number(8 * size)
	field := func(data []byte) []byte { return append(number(len(data)), data...) }
	derived := make([]byte, size)
	stream := josecipher.NewConcatKDF(
		crypto.SHA256, shared, field([]byte(algorithmID)), field(partyU), field(partyV), bits, nil,
	)
	_, err = io.ReadFull(stream, derived)
	return derived, err
}

func number(n int) []byte {
	return binary.BigEndian.AppendUint32(nil, uint32(n)) //nolint:gosec // a message is far below 4 GiB
}

// sharedSecret hands our key no point that is off its own curve, which could give the key away.
func (o *keyOpener) sharedSecret() ([]byte, error) {
	remote, err := o.header.Ephemeral.onCurveOf(o.key.Public())
	if err != nil {
		return nil, err
	}
	switch key := o.key.(type) {
	case interface {
		ECDH(*ecdh.PublicKey) ([]byte, error)
	}:
		return key.ECDH(remote)
	case *ecdsa.PrivateKey:
		private, err := key.ECDH()
		if err != nil {
			return nil, err
		}
		return private.ECDH(remote)
	}
	return nil, errors.New("the key can't agree on a secret")
}

func (p point) onCurveOf(key crypto.PublicKey) (*ecdh.PublicKey, error) {
	ours, isEC := key.(*ecdsa.PublicKey)
	if !isEC || p.Curve != ours.Params().Name {
		return nil, errors.New("the ephemeral key is not on our key's curve")
	}
	public, err := ours.ECDH()
	x, errX := base64.RawURLEncoding.DecodeString(p.X)
	y, errY := base64.RawURLEncoding.DecodeString(p.Y)
	if err := cmp.Or(err, errX, errY); err != nil {
		return nil, err
	}
	const uncompressed = 4
	return public.Curve().NewPublicKey(slices.Concat([]byte{uncompressed}, x, y))
}
