// Package xmlsec signs, verifies, encrypts and decrypts XML in the shapes that
// SAML uses, and in no others.
//
// [Verify] checks the enveloped signature of one element against keys that the
// caller trusts, and returns that very element as a [Verified]. Keys and
// certificates inside a message are never consulted. [Verified.Decrypt] opens
// what the signature covered. A [Policy] names the algorithms that a peer may use.
//
// No policy can admit SHA-1 in a signature or its digest, rsa-1_5 key transport,
// a reference to anything but the signed element, or a transform other than
// enveloped-signature and exclusive canonicalization: there is no code for them.
package xmlsec

import (
	"fmt"

	"example.org/eidas-connector/internal/saml/xmltree"
)

// The namespaces of XML Signature and XML Encryption.
var (
	DS     = xmltree.Namespace{Prefix: "ds", URI: "http://www.w3.org/2000/09/xmldsig#"}
	DS11   = xmltree.Namespace{Prefix: "ds11", URI: "http://www.w3.org/2009/xmldsig11#"}
	XEnc   = xmltree.Namespace{Prefix: "xenc", URI: "http://www.w3.org/2001/04/xmlenc#"}
	XEnc11 = xmltree.Namespace{Prefix: "xenc11", URI: "http://www.w3.org/2009/xmlenc11#"}

	excC14N = xmltree.Namespace{Prefix: "ec", URI: "http://www.w3.org/2001/10/xml-exc-c14n#"}
)

// only returns the child with the given name, which must occur exactly once.
func only(parent *xmltree.Element, space xmltree.Namespace, local string) (*xmltree.Element, error) {
	found := parent.Children(space, local)
	if len(found) != 1 {
		return nil, fmt.Errorf("%s has %d %s elements, not one", parent.Local, len(found), local)
	}
	return found[0], nil
}

func onlyBase64(parent *xmltree.Element, space xmltree.Namespace, local string) ([]byte, error) {
	element, err := only(parent, space, local)
	if err != nil {
		return nil, err
	}
	data, err := element.Base64()
	if err != nil {
		return nil, fmt.Errorf("%s is %w", local, err)
	}
	return data, nil
}

// algorithmOf returns the Algorithm attribute of an element.
func algorithmOf(element *xmltree.Element) Algorithm { return Algorithm(element.Attr("Algorithm")) }

// AddAlgorithm appends an element with an Algorithm attribute, and returns it.
func AddAlgorithm(
	parent *xmltree.Element,
	space xmltree.Namespace,
	local string,
	algorithm Algorithm,
) *xmltree.Element {
	return parent.Add(space, local).Set("Algorithm", string(algorithm))
}

// AddCertificates appends an X509Data with DER certificates to a KeyInfo.
func AddCertificates(keyInfo *xmltree.Element, certificates ...[]byte) {
	data := keyInfo.Add(DS, "X509Data")
	for _, der := range certificates {
		data.Add(DS, "X509Certificate").SetBase64(der)
	}
}

// Certificates returns the X509Certificate elements of a KeyInfo.
func Certificates(keyInfo *xmltree.Element) []*xmltree.Element {
	var certificates []*xmltree.Element
	for _, data := range keyInfo.Children(DS, "X509Data") {
		certificates = append(certificates, data.Children(DS, "X509Certificate")...)
	}
	return certificates
}
