package protocol

import (
	"errors"
	"fmt"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/xmlsec"
	"example.org/eidas-connector/internal/xmltree"
)

// DecryptionKeys returns the private halves of the pairs.
func DecryptionKeys(pairs []keys.Pair) []xmlsec.PrivateKey {
	private := make([]xmlsec.PrivateKey, len(pairs))
	for i, pair := range pairs {
		private[i] = pair.Key
	}
	return private
}

// OpenAssertion decrypts an EncryptedAssertion inside a verified message, and
// checks it against the content model. A peer must get one answer for every error.
func OpenAssertion(message xmlsec.Verified, encrypted *xmltree.Element, pairs []keys.Pair, policy xmlsec.Policy) (*xmltree.Element, error) {
	plaintext, err := message.Decrypt(encrypted.Child(xmlsec.XEnc, "EncryptedData"), DecryptionKeys(pairs), policy)
	if err != nil {
		return nil, err
	}
	assertion, err := ParseDecrypted(encrypted, plaintext)
	if err != nil {
		return nil, err
	}
	return assertion, CheckModel(assertion)
}

// ParseDecrypted reads the plaintext of an EncryptedAssertion.
func ParseDecrypted(container *xmltree.Element, plaintext []byte) (*xmltree.Element, error) {
	assertion, err := xmltree.ParseInside(container, string(plaintext), MessageLimits)
	if syntax, malformed := errors.AsType[*xmltree.SyntaxError](err); malformed && !errors.Is(err, xmltree.ErrLimit) {
		// A value that the node failed to escape would be quoted as a tag.
		return nil, fmt.Errorf("the decrypted assertion is not well-formed XML, at line %d", syntax.Line)
	}
	if err == nil && !assertion.Is(SAML, "Assertion") {
		return nil, fmt.Errorf("the encrypted element is a %s, not an Assertion", assertion.Local)
	}
	return assertion, err
}
