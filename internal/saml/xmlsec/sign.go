package xmlsec

import (
	"bytes"
	"crypto"
	"fmt"
	"strings"

	"example.org/eidas-connector/internal/saml/xmltree"
)

// Sign adds an enveloped signature over element, which must have an ID. The
// signature goes where SAML wants it: after an Issuer, else first. Prefixes that
// occur only inside values, as xs does in xsi:type, are signed if named in inclusive.
func (s Signer) Sign(element *xmltree.Element, inclusive ...string) error {
	id := element.Attr("ID")
	if id == "" {
		return fmt.Errorf("%s has no ID to sign", element.Local)
	}
	hash, known := digestHashes[s.Digest]
	if !known {
		return notAccepted("digest algorithm", s.Digest)
	}

	signature := xmltree.New(DS, "Signature")
	signedInfo := signature.Add(DS, "SignedInfo")
	AddAlgorithm(signedInfo, DS, "CanonicalizationMethod", exclusive)
	AddAlgorithm(signedInfo, DS, "SignatureMethod", s.Method)
	reference := signedInfo.Add(DS, "Reference").Set("URI", "#"+id)
	transforms := reference.Add(DS, "Transforms")
	AddAlgorithm(transforms, DS, "Transform", enveloped)
	canonicalization := AddAlgorithm(transforms, DS, "Transform", exclusive)
	if len(inclusive) > 0 {
		canonicalization.Add(excC14N, "InclusiveNamespaces").Set("PrefixList", strings.Join(inclusive, " "))
	}
	AddAlgorithm(reference, DS, "DigestMethod", s.Digest)
	reference.Add(DS, "DigestValue").SetBase64(digestOf(element, hash, xmltree.Canonical{Inclusive: inclusive}))

	value, err := s.SignBytes(canonicalBytes(signedInfo, nil))
	if err != nil {
		return fmt.Errorf("signing %s: %w", element.Local, err)
	}
	signature.Add(DS, "SignatureValue").SetBase64(value)
	if len(s.Certificates) > 0 {
		AddCertificates(signature.Add(DS, "KeyInfo"), s.Certificates...)
	}

	position := 0
	for first := range element.Elements() {
		if first.Local == "Issuer" {
			position = element.Index(first) + 1
		}
		break
	}
	element.InsertAt(position, signature)
	return nil
}

func digestOf(element *xmltree.Element, hash crypto.Hash, options xmltree.Canonical) []byte {
	state := hash.New()
	_ = xmltree.Canonicalize(state, element, options) // a hash cannot fail
	return state.Sum(nil)
}

func canonicalBytes(element *xmltree.Element, inclusive []string) []byte {
	var out bytes.Buffer
	_ = xmltree.Canonicalize(&out, element, xmltree.Canonical{Inclusive: inclusive}) // a Buffer cannot fail
	return out.Bytes()
}
