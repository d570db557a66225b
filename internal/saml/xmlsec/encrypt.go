package xmlsec

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/rand"
	"crypto/rsa"
	"fmt"

	"example.org/eidas-connector/internal/saml/xmltree"
)

const elementType = "http://www.w3.org/2001/04/xmlenc#Element"

// Recipient is a peer's key with the algorithms chosen for it.
type Recipient struct {
	Key         crypto.PublicKey
	Certificate []byte // DER; tells a peer with several keys which one to use
	Cipher      Algorithm
	KeyMethod   KeyMethod
}

// Encrypt returns the EncryptedData of a serialised element, under a fresh key.
func (to Recipient) Encrypt(plaintext []byte) (*xmltree.Element, error) {
	cipher, known := ciphers[to.Cipher]
	if !known {
		return nil, notAccepted("cipher", to.Cipher)
	}
	contentKey := make([]byte, cipher.KeySize())
	rand.Read(contentKey)
	sealed, err := cipher.Encrypt(contentKey, plaintext, nil)
	if err != nil {
		return nil, err
	}
	encryptedKey, err := to.encryptKey(contentKey)
	if err != nil {
		return nil, err
	}
	data := xmltree.New(XEnc, "EncryptedData").Set("Type", elementType)
	AddAlgorithm(data, XEnc, "EncryptionMethod", to.Cipher)
	data.Add(DS, "KeyInfo").Append(encryptedKey)
	data.Add(XEnc, "CipherData").Add(XEnc, "CipherValue").
		SetText(sealed.SelectElement("CipherData").SelectElement("CipherValue").Text())
	return data, nil
}

func (to Recipient) encryptKey(contentKey []byte) (*xmltree.Element, error) {
	if !to.KeyMethod.Algorithm.Fits(to.Key) {
		return nil, fmt.Errorf("%q does not fit the recipient's key", to.KeyMethod.Algorithm)
	}
	encryptedKey := xmltree.New(XEnc, "EncryptedKey")
	to.KeyMethod.Describe(encryptedKey.Add(XEnc, "EncryptionMethod"))
	var (
		ciphertext []byte
		err        error
	)
	switch key := to.Key.(type) {
	case *rsa.PublicKey:
		if to.Certificate != nil {
			AddCertificates(encryptedKey.Add(DS, "KeyInfo"), to.Certificate)
		}
		ciphertext, err = transportKey(contentKey, key, to.KeyMethod)
	case *ecdsa.PublicKey:
		ciphertext, err = agreeAndWrap(contentKey, key, to, encryptedKey.Add(DS, "KeyInfo"))
	}
	if err != nil {
		return nil, err
	}
	encryptedKey.Add(XEnc, "CipherData").Add(XEnc, "CipherValue").SetBase64(ciphertext)
	return encryptedKey, nil
}
