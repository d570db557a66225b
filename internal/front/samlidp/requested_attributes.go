package samlidp

import (
	"slices"
	"strconv"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// readRequestedAttributes reads the OASIS extension for attributes in a request. It
// keeps each name that we know once, so that a login's record stays small.
func readRequestedAttributes(extensions *xmltree.Element) (requested []attrsets.Requested) {
	list := extensions.Child(protocol.RequestedAttributes, "RequestedAttributes")
	for _, element := range list.Children(protocol.MD, "RequestedAttribute") {
		name := attrsets.Name(element.Attr("Name"))
		known := name.FriendlyName() != string(name)
		if known &&
			!slices.ContainsFunc(requested, func(earlier attrsets.Requested) bool { return earlier.Name == name }) {
			required, _ := strconv.ParseBool(element.Attr("isRequired"))
			requested = append(requested, attrsets.Requested{Name: name, Required: required})
		}
	}
	return requested
}
