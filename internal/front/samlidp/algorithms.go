package samlidp

import (
	"crypto/ecdsa"
	"errors"
	"fmt"
	"slices"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/saml/xmlsec"
)

// Policy is what Swedish peers may use: section 8 of the Deployment Profile, and
// what our metadata declares beyond it.
func Policy() xmlsec.Policy { return sharedPolicy }

var sharedPolicy = newPolicy()

func newPolicy() xmlsec.Policy {
	policy := xmlsec.Supported()
	// SPs take the first that fits, and every product has the mandatory ones.
	policy.Signatures = slices.Concat(xmlsec.PKCS1, xmlsec.ECDSA, xmlsec.PSS)
	return policy
}

// Signer takes a Swedish peer's first choice that we have, else the mandatory algorithm.
func Signer(pair keys.Pair, peer *metadata.Entity) xmlsec.Signer {
	mandatory := xmlsec.RSASHA256
	if !mandatory.Fits(pair.Key.Public()) {
		mandatory = xmlsec.ECDSASHA256
	}
	return xmlsec.Signer{
		Key:          pair.Key,
		Certificates: pair.Chain[:1],
		Method:       metadata.FirstCommon(peer.SignatureMethods(pair.Key.Public()), Policy().Signatures, mandatory),
		Digest:       metadata.FirstCommon(peer.Digests, xmlsec.Digests, xmlsec.SHA256),
	}
}

// Recipient prefers an RSA key: the profile has EC keys for signatures only, so
// one without a use may not be able to decrypt.
func Recipient(peer *metadata.Entity, published []metadata.EncryptionKey) (xmlsec.Recipient, error) {
	problem := errors.New("there is none in its metadata")
	if peer.UnreadableEncryptionKey {
		problem = errors.New("the one in its metadata can't be read")
	}
	mandatoryMethods := []xmlsec.KeyMethod{
		{Algorithm: xmlsec.OAEPMGF1P, Digest: xmlsec.SHA1},
		{Algorithm: xmlsec.KeyWrap256},
	}
	for _, mandatory := range mandatoryMethods {
		for _, key := range published {
			if !mandatory.Algorithm.Fits(key.Key) {
				continue
			}
			problem = checkEncryptionKey(key)
			if problem == nil {
				return negotiate(key, mandatory), nil
			}
		}
	}
	return xmlsec.Recipient{}, login.RequestDenied.Withf("the service has no usable encryption key: %v", problem)
}

func checkEncryptionKey(key metadata.EncryptionKey) error {
	if point, isEC := key.Key.(*ecdsa.PublicKey); isEC {
		if _, err := point.ECDH(); err != nil {
			return fmt.Errorf("the curve %s is not supported for encryption", keys.Describe(point))
		}
	}
	return Policy().CheckKey(key.Key)
}

func negotiate(key metadata.EncryptionKey, mandatory xmlsec.KeyMethod) xmlsec.Recipient {
	policy := Policy()
	to := xmlsec.Recipient{Key: key.Key, Certificate: key.DER, Cipher: xmlsec.AES256CBC, KeyMethod: mandatory}
	for _, method := range slices.Backward(key.Methods) {
		if slices.Contains(policy.Ciphers, method.Algorithm) {
			to.Cipher = method.Algorithm
		} else if method.Algorithm.Fits(key.Key) && method.Check(policy) == nil {
			to.KeyMethod = method
		}
	}
	return to
}

// Terms are how logins for one SP will be made.
type Terms struct {
	Signer    xmlsec.Signer
	Recipient xmlsec.Recipient
}

// Terms says how an SP is served, or why it can't be.
func (idp *IdentityProvider) Terms(sp *metadata.ServiceProvider) (Terms, error) {
	if sp.Problem != nil {
		return Terms{}, sp.Problem
	}
	if err := sp.CheckSigningKeys(Policy()); err != nil && idp.demandsSignature(sp) {
		return Terms{}, fmt.Errorf("its requests must be signed, but %w", err)
	}
	to, err := Recipient(&sp.Entity, sp.EncryptionKeys)
	return Terms{Signer(idp.Signing, &sp.Entity), to}, err
}

func (idp *IdentityProvider) demandsSignature(sp *metadata.ServiceProvider) bool {
	return sp.SignsRequests || idp.RequireSignedRequests || sp.HasCategory(signatureService)
}
