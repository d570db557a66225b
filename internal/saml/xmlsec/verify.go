package xmlsec

import (
	"bytes"
	"crypto"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.org/eidas-connector/internal/saml/xmltree"
)

// ErrUnsigned means that the element has no Signature among its own children.
var ErrUnsigned = errors.New("not signed")

const (
	maxInclusivePrefixes = 64
	// SignedInfo is canonicalized before any key has vouched for it, and each
	// element can repeat its namespaces. A real one has ten elements at most.
	maxSignedInfoElements = 16
)

// Verified is an element that a trusted key has signed. Only [Verify] makes one.
type Verified struct {
	element *xmltree.Element
	key     crypto.PublicKey
}

// Element returns the signed element. Its Signature is gone, since a signature
// does not cover itself and could hide anything.
func (v Verified) Element() *xmltree.Element { return v.element }

// Key returns the trusted key that made the signature.
func (v Verified) Key() crypto.PublicKey { return v.key }

// Verify checks the signature that is a child of element. The reference is
// compared with the element's ID and never followed, so no other element can be
// passed off as the signed one.
func Verify(element *xmltree.Element, trusted []crypto.PublicKey, policy Policy) (Verified, error) {
	if element.Child(DS, "Signature") == nil {
		return Verified{}, fmt.Errorf("the %s is %w", element.Local, ErrUnsigned)
	}
	signature, err := only(element, DS, "Signature")
	if err != nil {
		return Verified{}, err
	}
	signedInfo, err := only(signature, DS, "SignedInfo")
	if err != nil {
		return Verified{}, err
	}
	reference, err := readReference(signedInfo, element)
	if err != nil {
		return Verified{}, err
	}
	// SignedInfo goes first: it is small, and a stranger's message ends here.
	key, err := verifySignedInfo(signature, signedInfo, trusted, policy)
	if err != nil {
		return Verified{}, err
	}
	reference.options.Omit = signature
	if !bytes.Equal(digestOf(element, reference.hash, reference.options), reference.digest) {
		return Verified{}, fmt.Errorf("the %s was changed after it was signed", element.Local)
	}
	element.Remove(signature)
	return Verified{element, key}, nil
}

func verifySignedInfo(
	signature, signedInfo *xmltree.Element,
	trusted []crypto.PublicKey,
	policy Policy,
) (crypto.PublicKey, error) {
	count := 0
	if !signedInfo.Walk(func(*xmltree.Element) bool { count++; return count <= maxSignedInfoElements }) {
		return nil, fmt.Errorf("the SignedInfo is over the limit of %d elements", maxSignedInfoElements)
	}
	canonicalization, err := only(signedInfo, DS, "CanonicalizationMethod")
	if err != nil {
		return nil, err
	}
	inclusive, err := readExclusive(canonicalization)
	if err != nil {
		return nil, err
	}
	method, err := only(signedInfo, DS, "SignatureMethod")
	if err != nil {
		return nil, err
	}
	value, err := onlyBase64(signature, DS, "SignatureValue")
	if err != nil {
		return nil, err
	}
	return VerifyBytes(canonicalBytes(signedInfo, inclusive), value, algorithmOf(method), trusted, policy)
}

type reference struct {
	options xmltree.Canonical
	hash    crypto.Hash
	digest  []byte
}

func readReference(signedInfo, signed *xmltree.Element) (ref reference, err error) {
	element, err := only(signedInfo, DS, "Reference")
	if err != nil {
		return ref, err
	}
	ref.options.Document, err = checkTarget(element, signed)
	if err != nil {
		return ref, err
	}
	ref.options.Inclusive, err = readTransforms(element)
	if err != nil {
		return ref, err
	}
	method, err := only(element, DS, "DigestMethod")
	if err != nil {
		return ref, err
	}
	var known bool
	ref.hash, known = digestHashes[algorithmOf(method)]
	if !known {
		return ref, notAccepted("digest algorithm", algorithmOf(method))
	}
	ref.digest, err = onlyBase64(element, DS, "DigestValue")
	return ref, err
}

// checkTarget accepts the element's own ID, or the whole document for a root.
// The EU node signs its metadata in the second way.
func checkTarget(reference, signed *xmltree.Element) (wholeDocument bool, err error) {
	uri, present := reference.LookupAttr(xmltree.Namespace{}, "URI")
	id := signed.Attr("ID")
	switch {
	case present && uri == "" && signed.Parent == nil:
		return true, nil
	case id == "" || uri != "#"+id:
		return false, fmt.Errorf("the signature refers to something other than its %s", signed.Local)
	}
	unique := signed.Root().Walk(func(other *xmltree.Element) bool {
		return other == signed || !slices.ContainsFunc(other.Attrs, func(attr xmltree.Attr) bool {
			return IsID(attr) && xmltree.Trim(attr.Value) == id
		})
	})
	if !unique {
		return false, fmt.Errorf("the ID of the signed %s is a duplicate", signed.Local)
	}
	return false, nil
}

// IsID reports whether some XML reader would resolve a reference to attr.
func IsID(attr xmltree.Attr) bool { return strings.EqualFold(attr.Local, "id") }

func readTransforms(reference *xmltree.Element) (inclusive []string, err error) {
	list, err := only(reference, DS, "Transforms")
	if err != nil {
		return nil, err
	}
	transforms := slices.Collect(list.Elements())
	if len(transforms) != 2 || len(list.Children(DS, "Transform")) != 2 || algorithmOf(transforms[0]) != enveloped {
		return nil, errors.New(
			"the transforms must be enveloped-signature and exclusive canonicalization, and no others",
		)
	}
	return readExclusive(transforms[1])
}

// readExclusive returns the PrefixList of an exclusive canonicalization method.
// As a transform, WithComments differs in name only: a reference within the
// document has lost its comments by then (XML Signature 1.1, section 4.4.3.3).
// A comment that it would keep inside SignedInfo makes the signature fail.
func readExclusive(method *xmltree.Element) ([]string, error) {
	if algorithm := algorithmOf(method); algorithm != exclusive && algorithm != exclusiveWithComments {
		return nil, notAccepted("transform", algorithm)
	}
	prefixes := strings.Fields(method.Child(excC14N, "InclusiveNamespaces").Attr("PrefixList"))
	if len(prefixes) > maxInclusivePrefixes {
		return nil, fmt.Errorf("the PrefixList is over the limit of %d prefixes", maxInclusivePrefixes)
	}
	for i, prefix := range prefixes {
		if prefix == "#default" {
			prefixes[i] = ""
		}
	}
	return prefixes, nil
}
