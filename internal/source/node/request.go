package node

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/source/samlsp"
)

// The EU node refuses a ProviderName of 128 characters or more.
const maxProviderName = 127

// Ask returns the signed AuthnRequest (SAML Message Format, section 2.4.1). It
// has no return address or binding, which some nodes refuse.
func (s *Source) Ask(_ context.Context, offer login.Offer, question login.Question) (login.Message, error) {
	node, err := s.Find(s, offer)
	if err != nil {
		return login.Message{}, err
	}
	to := party{node}
	if to.takesRedirect() {
		request := s.authnRequest(to, to.RedirectURL, question)
		message, err := protocol.Redirect(to.RedirectURL, request, question.Token, s.Signer(node))
		return login.Message(message), err
	}
	request := s.authnRequest(to, to.PostURL, question)
	message, err := protocol.Post(to.PostURL, protocol.RequestField, request, question.Token, s.Signer(node))
	return login.Message(message), err
}

func (s *Source) authnRequest(to party, destination string, question login.Question) *xmltree.Element {
	request := protocol.NewMessage(protocol.SAMLP, "AuthnRequest", question.ID, s.EntityID, s.Clock.Now()).
		Set("Destination", destination).Set("ForceAuthn", "true").Set("IsPassive", "false")
	if !to.SkipProviderName {
		name := question.ServiceName
		request.Set("ProviderName", strings.ToValidUTF8(name[:min(len(name), maxProviderName)], ""))
	}
	addExtensions(request, question)
	format := metadata.FirstCommon(samlsp.NameIDFormats(), to.NameIDFormats, saml.PersistentNameIDFormat)
	request.Add(protocol.SAMLP, "NameIDPolicy").Set("AllowCreate", "true").Set("Format", string(format))

	comparison, levels := to.authnContext(question)
	requested := request.Add(protocol.SAMLP, "RequestedAuthnContext").Set("Comparison", comparison)
	for _, uri := range levels {
		requested.Add(protocol.SAML, "AuthnContextClassRef").SetText(uri)
	}
	if !to.SkipScoping {
		request.Add(protocol.SAMLP, "Scoping").Add(protocol.SAMLP, "RequesterID").SetText(question.ServiceID)
	}
	return request
}

// addExtensions puts SPType in the request, and so never in our metadata.
func addExtensions(request *xmltree.Element, question login.Question) {
	extensions := request.Declare(protocol.EIDAS).Add(protocol.SAMLP, "Extensions")
	sector := "public"
	if question.Private {
		sector = "private"
	}
	extensions.Add(protocol.EIDAS, "SPType").SetText(sector)
	requested, mandatory := extensions.Add(protocol.EIDAS, "RequestedAttributes"), eidas.MandatoryAttributes()
	for i, name := range slices.Concat(mandatory, question.Optional) {
		requested.Add(protocol.EIDAS, "RequestedAttribute").
			Set("Name", string(name)).
			Set("FriendlyName", name.FriendlyName()).
			Set("NameFormat", protocol.URINameFormat).
			Set("isRequired", strconv.FormatBool(i < len(mandatory)))
	}
}
