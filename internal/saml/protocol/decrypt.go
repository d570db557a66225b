package protocol

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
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
func OpenAssertion(
	message xmlsec.Verified,
	encrypted *xmltree.Element,
	pairs []keys.Pair,
	policy xmlsec.Policy,
) (*xmltree.Element, error) {
	plaintext, err := message.Decrypt(encrypted.Child(xmlsec.XEnc, "EncryptedData"), DecryptionKeys(pairs), policy)
	if err != nil {
		return nil, err
	}
	inherited := slices.DeleteFunc(encrypted.Scope(), func(declaration xmltree.Namespace) bool {
		return !slices.Contains(inheritable, declaration.URI)
	})
	assertion, err := ParseDecrypted(xmltree.New(encrypted.Space, encrypted.Local).Declare(inherited...), plaintext)
	if err != nil {
		return nil, err
	}
	used := usedPrefixes(assertion)
	assertion.Decls = slices.DeleteFunc(assertion.Decls, func(declaration xmltree.Namespace) bool {
		return !used[declaration.Prefix] && slices.Contains(inherited, declaration)
	})
	return assertion, CheckModel(assertion)
}

// inheritable are the namespaces that a decrypted assertion may take from the message around
// it. A signature does not cover a declaration that the message itself has no use for, so
// the browser can add or change one, and its text must not pass for the issuer's.
var inheritable = []string{
	SAML.URI, SAMLP.URI, XS.URI, XSI.URI, xmlsec.DS.URI, xmlsec.XEnc.URI, EIDAS.URI,
	"http://eidas.europa.eu/attributes/naturalperson", "http://eidas.europa.eu/attributes/legalperson",
	"http://www.cabinetoffice.gov.uk/resource-library/ida/attributes",
}

// usedPrefixes returns those in names, in types and in a signature's PrefixList.
func usedPrefixes(root *xmltree.Element) map[string]bool {
	used := map[string]bool{}
	root.Walk(func(e *xmltree.Element) bool {
		used[e.Space.Prefix] = true
		for _, attr := range e.Attrs {
			if attr.Space.URI != "" {
				used[attr.Space.Prefix] = true
			}
		}
		if xsiType, typed := e.LookupAttr(XSI, "type"); typed {
			used[xsiType[:max(0, strings.IndexByte(xsiType, ':'))]] = true
		}
		for prefix := range strings.FieldsSeq(e.Attr("PrefixList")) {
			used[strings.TrimPrefix(prefix, "#default")] = true
		}
		return true
	})
	return used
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
