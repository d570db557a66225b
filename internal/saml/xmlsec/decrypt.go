package xmlsec

import (
	"crypto"
	"crypto/sha256"
	"errors"
	"fmt"
	"strings"

	"github.com/beevik/etree"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// maxEncryptedKeys bounds the private-key operations that one message can cause.
const maxEncryptedKeys = 8

// ErrDecryption is the one error for everything that depends on a secret: a
// wrong key, bad padding and a bad tag look alike.
var ErrDecryption = errors.New("decryption failed")

// PrivateKey is one of our decryption keys: for RSA a [crypto.Decrypter], for
// EC an [Agreer] or an *ecdsa.PrivateKey.
type PrivateKey interface{ Public() crypto.PublicKey }

// Decrypt opens an EncryptedData that lies inside the verified element.
func (v Verified) Decrypt(data *xmltree.Element, keys []PrivateKey, policy Policy) ([]byte, error) {
	inner := data
	for inner != nil && inner != v.element {
		// A removed Signature still knows its parent, but is no longer its child.
		if inner.Parent != nil && inner.Parent.Index(inner) < 0 {
			break
		}
		inner = inner.Parent
	}
	if inner == nil || inner != v.element {
		return nil, errors.New("the encrypted data is not covered by the signature")
	}
	return DecryptUnverified(data, keys, policy)
}

// DecryptUnverified opens an EncryptedData without asking who vouches for it. A
// server must have verified the message first, or it is a decryption oracle.
func DecryptUnverified(data *xmltree.Element, keys []PrivateKey, policy Policy) ([]byte, error) {
	plaintext, _, err := DecryptIdentified(data, keys, policy)
	return plaintext, err
}

// DecryptIdentified is [DecryptUnverified] that also returns a hash of the content
// key, which stays the same however a copy of the ciphertext is altered.
func DecryptIdentified(
	data *xmltree.Element,
	private []PrivateKey,
	policy Policy,
) (plaintext []byte, keyHash [sha256.Size]byte, _ error) {
	algorithm := algorithmOf(data.Child(XEnc, "EncryptionMethod"))
	cipher, known := ciphers[algorithm]
	if !known {
		return nil, keyHash, notAccepted("cipher", algorithm)
	}
	if err := checkAllowed("cipher", algorithm, policy.Ciphers); err != nil {
		return nil, keyHash, err
	}
	encryptedKeys, err := acceptableKeys(data, policy)
	if err != nil {
		return nil, keyHash, err
	}

	// The cipher gets the ciphertext alone, so that it follows nothing else in the message.
	ciphertext := etree.NewElement("EncryptedData")
	ciphertext.CreateElement("CipherData").CreateElement("CipherValue").
		SetText(strings.Join(strings.Fields(cipherValue(data).Text()), ""))

	failure := ErrDecryption
	for _, encryptedKey := range encryptedKeys {
		for _, key := range private {
			contentKey, err := decryptKey(encryptedKey, key)
			if errors.Is(err, keys.ErrOutOfOrder) {
				failure = err
			}
			if err != nil {
				continue
			}
			if plaintext, err := cipher.Decrypt(contentKey, ciphertext); err == nil {
				return plaintext, sha256.Sum256(contentKey), nil
			}
		}
	}
	return nil, keyHash, failure
}

// acceptableKeys finds the EncryptedKeys inside data's KeyInfo and beside data.
// Senders name the recipient's key in many ways or not at all, so all are tried.
func acceptableKeys(data *xmltree.Element, policy Policy) ([]*xmltree.Element, error) {
	found := append(
		data.Child(DS, "KeyInfo").Children(XEnc, "EncryptedKey"), data.Parent.Children(XEnc, "EncryptedKey")...,
	)
	if len(found) > maxEncryptedKeys {
		return nil, fmt.Errorf("%d EncryptedKey elements are over the limit of %d", len(found), maxEncryptedKeys)
	}
	var acceptable []*xmltree.Element
	refusal := errors.New("there is no EncryptedKey")
	for _, encryptedKey := range found {
		if err := ReadKeyMethod(encryptedKey.Child(XEnc, "EncryptionMethod")).Check(policy); err != nil {
			refusal = err
			continue
		}
		acceptable = append(acceptable, encryptedKey)
	}
	if acceptable == nil {
		return nil, refusal
	}
	return acceptable, nil
}

func decryptKey(encryptedKey *xmltree.Element, key PrivateKey) ([]byte, error) {
	method := encryptedKey.Child(XEnc, "EncryptionMethod")
	algorithm := algorithmOf(method)
	ciphertext, err := cipherValue(encryptedKey).Base64()
	if err != nil || !algorithm.Fits(key.Public()) {
		return nil, ErrDecryption
	}
	if wrapKeySizes[algorithm] != 0 {
		return agreeAndUnwrap(encryptedKey, algorithm, ciphertext, key)
	}
	return receiveTransportedKey(method, ciphertext, key)
}

func cipherValue(encrypted *xmltree.Element) *xmltree.Element {
	return encrypted.Child(XEnc, "CipherData").Child(XEnc, "CipherValue")
}
