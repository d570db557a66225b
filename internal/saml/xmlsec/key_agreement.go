package xmlsec

import (
	"crypto"
	"crypto/aes"
	"crypto/cipher"
	"crypto/ecdh"
	"crypto/ecdsa"
	"crypto/rand"
	"crypto/x509"
	"encoding/hex"
	"errors"
	"fmt"
	"io"

	josecipher "github.com/go-jose/go-jose/v4/cipher"

	"example.org/eidas-connector/internal/saml/xmltree"
)

// Agreer is an EC private key that does ECDH without giving the key up, as one in an HSM does.
type Agreer interface {
	ECDH(remote *ecdh.PublicKey) ([]byte, error)
}

var curveURIs = map[ecdh.Curve]string{
	ecdh.P256(): "urn:oid:1.2.840.10045.3.1.7",
	ecdh.P384(): "urn:oid:1.3.132.0.34",
	ecdh.P521(): "urn:oid:1.3.132.0.35",
}

// agreeAndWrap wraps contentKey under a fresh ECDH-ES secret, and describes the
// agreement in keyInfo.
func agreeAndWrap(
	contentKey []byte,
	recipient *ecdsa.PublicKey,
	to Recipient,
	keyInfo *xmltree.Element,
) ([]byte, error) {
	remote, err := recipient.ECDH()
	if err != nil {
		return nil, fmt.Errorf("the curve %s can't be used for encryption", recipient.Params().Name)
	}
	ephemeral, err := remote.Curve().GenerateKey(rand.Reader)
	if err != nil {
		return nil, err
	}
	secret, err := ephemeral.ECDH(remote)
	if err != nil {
		return nil, err
	}

	agreement := AddAlgorithm(keyInfo, XEnc, "AgreementMethod", ECDHES)
	// "0000" is what the EU node sends, and so what every OpenSAML peer has been tried with.
	parameters := AddAlgorithm(agreement, XEnc11, "KeyDerivationMethod", concatKDF).Add(XEnc11, "ConcatKDFParams").
		Set("AlgorithmID", "0000").Set("PartyUInfo", "0000").Set("PartyVInfo", "0000")
	AddAlgorithm(parameters, DS, "DigestMethod", SHA256)
	point := agreement.Add(XEnc, "OriginatorKeyInfo").Add(DS, "KeyValue").Add(DS11, "ECKeyValue")
	point.Add(DS11, "NamedCurve").Set("URI", curveURIs[remote.Curve()])
	point.Add(DS11, "PublicKey").SetBase64(ephemeral.PublicKey().Bytes())
	if to.Certificate != nil {
		AddCertificates(agreement.Add(XEnc, "RecipientKeyInfo"), to.Certificate)
	}

	wrapper, err := deriveWrapper(secret, agreement, to.KeyMethod.Algorithm)
	if err != nil {
		return nil, err
	}
	return josecipher.KeyWrap(wrapper, contentKey)
}

func agreeAndUnwrap(encryptedKey *xmltree.Element, wrap Algorithm, wrapped []byte, key PrivateKey) ([]byte, error) {
	agreement := encryptedKey.Child(DS, "KeyInfo").Child(XEnc, "AgreementMethod")
	if algorithmOf(agreement) != ECDHES {
		return nil, notAccepted("key agreement", algorithmOf(agreement))
	}
	agreer, curve, err := agreerOf(key)
	if err != nil {
		return nil, err
	}
	originator, err := originatorKey(agreement.Child(XEnc, "OriginatorKeyInfo"), curve)
	if err != nil {
		return nil, err
	}
	secret, err := agreer.ECDH(originator)
	if err != nil {
		return nil, err
	}
	wrapper, err := deriveWrapper(secret, agreement, wrap)
	if err != nil {
		return nil, err
	}
	if len(wrapped) < 24 {
		return nil, errors.New("the wrapped key is too short")
	}
	return josecipher.KeyUnwrap(wrapper, wrapped)
}

func agreerOf(key PrivateKey) (Agreer, ecdh.Curve, error) {
	public, err := agreementKey(key.Public())
	if err != nil {
		return nil, nil, err
	}
	switch key := key.(type) {
	case Agreer:
		return key, public.Curve(), nil
	case *ecdsa.PrivateKey:
		private, err := key.ECDH()
		return private, public.Curve(), err
	}
	return nil, nil, errors.New("the EC key cannot do key agreement")
}

func agreementKey(key crypto.PublicKey) (*ecdh.PublicKey, error) {
	if key, isEC := key.(*ecdsa.PublicKey); isEC {
		return key.ECDH()
	}
	return nil, errors.New("not an EC key")
}

// originatorKey reads the sender's ephemeral key. crypto/ecdh refuses a point
// that is off the curve, which would otherwise leak our key.
func originatorKey(info *xmltree.Element, curve ecdh.Curve) (*ecdh.PublicKey, error) {
	if value := info.Child(DS, "KeyValue").Child(DS11, "ECKeyValue"); value != nil {
		if named := value.Child(DS11, "NamedCurve").Attr("URI"); named != curveURIs[curve] {
			return nil, fmt.Errorf("the sender's curve %.60q is not that of our key", named)
		}
		point, err := onlyBase64(value, DS11, "PublicKey")
		if err != nil {
			return nil, err
		}
		return curve.NewPublicKey(point)
	}
	der, err := info.Child(DS11, "DEREncodedKeyValue").Base64()
	if err != nil || len(der) == 0 {
		return nil, errors.New("the key agreement has no originator key")
	}
	key, err := x509.ParsePKIXPublicKey(der)
	if err != nil {
		return nil, err
	}
	return agreementKey(key)
}

// deriveWrapper runs ConcatKDF (XML Encryption 1.1, section 5.4.1). A KA-Nonce
// is accepted and has no effect: ConcatKDF has no input for it.
func deriveWrapper(secret []byte, agreement *xmltree.Element, wrap Algorithm) (cipher.Block, error) {
	derivation := agreement.Child(XEnc11, "KeyDerivationMethod")
	if algorithmOf(derivation) != concatKDF {
		return nil, notAccepted("key derivation", algorithmOf(derivation))
	}
	parameters := derivation.Child(XEnc11, "ConcatKDFParams")
	digest := algorithmOf(parameters.Child(DS, "DigestMethod"))
	hash, known := digestHashes[digest]
	if !known {
		return nil, notAccepted("key derivation digest", digest)
	}
	var info [5][]byte
	for i, name := range []string{"AlgorithmID", "PartyUInfo", "PartyVInfo", "SuppPubInfo", "SuppPrivInfo"} {
		// Each is a bit string whose first octet counts the padding bits.
		bits, err := hex.DecodeString(parameters.Attr(name))
		if err != nil || len(bits) > 0 && bits[0] != 0 {
			return nil, fmt.Errorf("the ConcatKDF parameter %s is not a string of whole octets", name)
		}
		info[i] = bits[min(1, len(bits)):]
	}
	key := make([]byte, wrapKeySizes[wrap])
	_, err := io.ReadFull(josecipher.NewConcatKDF(hash, secret, info[0], info[1], info[2], info[3], info[4]), key)
	if err != nil {
		return nil, err
	}
	return aes.NewCipher(key)
}
