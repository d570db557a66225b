package samlsp

import (
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// Original is an assertion as the member state wrote it, with any signature. Its
// JSON names are a stored format.
type Original struct {
	Document []byte `json:"document"`
	// Holds names its attributes, and any Advice, which can hold anything.
	Holds []eidas.AttributeName `json:"holds"`
	// Event is the second assertion, from a hub's provider.
	Event []byte `json:"event,omitempty"`
	// PersistentID and Level are the issuer's own words for the person, and for the level that it is credited with.
	PersistentID string `json:"persistent_id,omitempty"`
	Level        string `json:"level,omitempty"`
}

func keep(assertion *xmltree.Element) *Original {
	original := &Original{Document: xmltree.Marshal(assertion)}
	for _, attribute := range ReadAttributes(assertion) {
		original.Holds = append(original.Holds, attribute.Name)
	}
	if assertion.Child(protocol.SAML, "Advice") != nil {
		original.Holds = append(original.Holds, "Advice")
	}
	return original
}
