package metadata

import (
	"errors"
	"slices"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// HideFromDiscovery is the category of an IdP that is offered only to those who name it.
const HideFromDiscovery = "http://refeds.org/category/hide-from-discovery"

func readNode(descriptor, role *xmltree.Element, requireTLS bool) *Node {
	node := &Node{
		Entity:           readEntity(descriptor, role),
		Names:            readNames(descriptor, role),
		Levels:           entityAttribute(descriptor, AssuranceAttribute),
		ProtocolVersions: entityAttribute(descriptor, ProtocolVersionAttribute),
	}
	node.Hidden = node.HasCategory(HideFromDiscovery)
	if declared := extensions(descriptor, role, protocol.EIDAS, "NodeCountry"); declared != nil {
		node.Country, _ = eidas.ParseCountry(text(declared[0])) // a bad code counts as none
	}
	for _, attribute := range role.Children(protocol.SAML, "Attribute") {
		node.Attributes = append(node.Attributes, eidas.AttributeName(attr(attribute, "Name")))
	}
	for _, endpoint := range slices.Backward(role.Children(md, "SingleSignOnService")) {
		if location := node.readEndpoint(endpoint, saml.HTTPPostBinding, requireTLS); location != "" {
			node.PostURL = location
		}
		if location := node.readEndpoint(endpoint, saml.HTTPRedirectBinding, requireTLS); location != "" {
			node.RedirectURL = location
		}
	}
	if node.PostURL == "" && node.RedirectURL == "" {
		node.fail(errors.New("there is no usable SingleSignOnService for HTTP-POST or HTTP-Redirect"))
	}
	if node.SigningKeys == nil {
		node.fail(errNoSigningKey)
	}
	node.IsMock = entityAttribute(descriptor, mockAttribute) != nil
	return node
}
