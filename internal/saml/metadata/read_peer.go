package metadata

import (
	"errors"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/saml/xmltree"
)

func readPeer(descriptor, role *xmltree.Element) *Peer {
	peer := &Peer{Entity: readEntity(descriptor, role)}
	peer.EncryptionKeys = peer.readKeys(role, "encryption")
	if peer.SigningKeys == nil {
		peer.fail(errNoSigningKey)
	}
	for _, endpoint := range role.Children(md, "AttributeService") {
		if peer.QueryURL == "" {
			peer.QueryURL = peer.readEndpoint(endpoint, saml.SOAPBinding, true)
		}
	}
	if role.Is(md, "AttributeAuthorityDescriptor") && peer.QueryURL == "" {
		peer.fail(errors.New("there is no AttributeService for SOAP over https"))
	}
	return peer
}
