// Package mock has peers to test a connector against: member states, a Swedish
// SP and a browser. They know the connector only by its metadata. The proxy
// never imports this package.
package mock

import (
	"crypto"
	"encoding/xml"
	"errors"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

func parseMetadata(document []byte) (*saml.EntityDescriptor, error) {
	var entity saml.EntityDescriptor
	return &entity, xml.Unmarshal(document, &entity)
}

// CertificatesFor returns the certificates that a role publishes for a use.
func CertificatesFor(use string, descriptors []saml.KeyDescriptor) (found []keys.Certificate, err error) {
	for _, descriptor := range descriptors {
		certificates := descriptor.KeyInfo.X509Data.X509Certificates
		if (descriptor.Use == use || descriptor.Use == "") && len(certificates) > 0 {
			der, err := xmltree.DecodeBase64(certificates[0].Data)
			if err != nil {
				return nil, err
			}
			certificate, err := keys.ParseCertificate(der)
			if err != nil {
				return nil, err
			}
			found = append(found, certificate)
		}
	}
	if found == nil {
		return nil, errors.New("the connector's metadata has no key for " + use)
	}
	return found, nil
}

// KeysInSignature returns the keys that a document's own signature names, which show only that it is whole.
func KeysInSignature(root *xmltree.Element) (found []crypto.PublicKey) {
	for _, element := range xmlsec.Certificates(root.Child(xmlsec.DS, "Signature").Child(xmlsec.DS, "KeyInfo")) {
		der, _ := element.Base64()
		if certificate, err := keys.ParseCertificate(der); err == nil {
			found = append(found, certificate.Key)
		}
	}
	return found
}
