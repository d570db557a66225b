package xmlsec

import (
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"errors"
	"fmt"

	"example.org/eidas-connector/internal/saml/xmltree"
)

// KeyMethod says how a content key is conveyed. Digest and Mask belong to OAEP,
// where each means SHA-1 when empty.
type KeyMethod struct{ Algorithm, Digest, Mask Algorithm }

// ReadKeyMethod reads an EncryptionMethod, of a message or of metadata.
func ReadKeyMethod(method *xmltree.Element) KeyMethod {
	return KeyMethod{
		Algorithm: algorithmOf(method),
		Digest:    algorithmOf(method.Child(DS, "DigestMethod")),
		Mask:      algorithmOf(method.Child(XEnc11, "MGF")),
	}
}

// Describe fills in an empty EncryptionMethod element.
func (m KeyMethod) Describe(method *xmltree.Element) {
	method.Set("Algorithm", string(m.Algorithm))
	if m.Digest != "" {
		AddAlgorithm(method, DS, "DigestMethod", m.Digest)
	}
	// XML Encryption 1.1, section 5.5.2 forbids an MGF under rsa-oaep-mgf1p.
	if m.Mask != "" && m.Algorithm == OAEP {
		AddAlgorithm(method, XEnc11, "MGF", m.Mask)
	}
}

// Check says why policy does not accept m, or returns nil.
func (m KeyMethod) Check(policy Policy) error {
	if err := checkAllowed("key encryption algorithm", m.Algorithm, policy.KeyMethods); err != nil {
		return err
	}
	if wrapKeySizes[m.Algorithm] != 0 {
		return nil
	}
	options, err := m.oaepOptions()
	if err == nil && !policy.OAEPSHA1 && (options.Hash == crypto.SHA1 || options.MGFHash == crypto.SHA1) {
		return errors.New("SHA-1 in RSA-OAEP is not accepted")
	}
	return err
}

func (m KeyMethod) oaepOptions() (*rsa.OAEPOptions, error) {
	hash, mask := oaepHashes[m.Digest], maskHashes[m.Mask]
	switch {
	case m.Algorithm != OAEP && m.Algorithm != OAEPMGF1P:
		return nil, notAccepted("key encryption algorithm", m.Algorithm)
	case hash == 0:
		return nil, notAccepted("OAEP digest", m.Digest)
	case mask == 0:
		return nil, notAccepted("OAEP mask function", m.Mask)
	case m.Algorithm == OAEPMGF1P:
		mask = crypto.SHA1 // whatever the digest
	}
	return &rsa.OAEPOptions{Hash: hash, MGFHash: mask}, nil
}

func transportKey(contentKey []byte, recipient *rsa.PublicKey, method KeyMethod) ([]byte, error) {
	options, err := method.oaepOptions()
	if err != nil {
		return nil, err
	}
	return rsa.EncryptOAEPWithOptions(rand.Reader, recipient, contentKey, options)
}

func receiveTransportedKey(method *xmltree.Element, ciphertext []byte, key PrivateKey) ([]byte, error) {
	decrypter, capable := key.(crypto.Decrypter)
	if !capable {
		return nil, errors.New("the RSA key cannot decrypt")
	}
	options, err := ReadKeyMethod(method).oaepOptions()
	if err != nil {
		return nil, err
	}
	options.Label, err = method.Child(XEnc, "OAEPparams").Base64()
	if err != nil {
		return nil, fmt.Errorf("OAEPparams is %w", err)
	}
	return decrypter.Decrypt(rand.Reader, ciphertext, options)
}
