package samlsp

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
)

const (
	requesterIDFlag = "http://eidas.europa.eu/entity-attributes/termsofaccess/requesterid"
	// The EU node refuses a ProviderName of 128 characters or more.
	maxProviderName = 127
)

// nameIDFormats are in our order of preference. The NameID itself is never used.
var nameIDFormats = []saml.NameIDFormat{saml.PersistentNameIDFormat, saml.UnspecifiedNameIDFormat, saml.TransientNameIDFormat}

// Question is what a member state is asked. Its response is checked against the same.
type Question struct {
	ID         string
	RelayState string
	// Levels are all the acceptable ones, the weakest first.
	Levels []eidas.Level
	// Ping asks for the test level in their place.
	Ping bool
	// Optional attributes are asked for beside the mandatory ones.
	Optional []eidas.AttributeName
	// Original asks for the assertion itself to be kept.
	Original bool

	// Register tells a hub's provider that the user has no eID there yet.
	Register bool

	// Since is when the login began.
	Since time.Time

	RequesterID, RequesterName string
	Private                    bool
}

// Serves reports whether the node can be asked on behalf of an SP of this
// sector. One with the RequesterID flag must be told who a private SP is.
func (c Country) Serves(private bool) bool {
	return !private || !c.SkipScoping || !c.HasCategory(requesterIDFlag)
}

// TakesRedirect reports whether requests go to the node by HTTP-Redirect.
func (c Country) TakesRedirect() bool {
	return c.Hub == nil && (c.PostURL == "" || c.PreferRedirect && c.RedirectURL != "")
}

// Ask returns the signed AuthnRequest (SAML Message Format, section 2.4.1). It
// has no return address or binding, which some nodes refuse.
func (c *Connector) Ask(to Country, question Question) (protocol.Outbound, error) {
	if to.Hub != nil {
		return c.askHub(to, question)
	}
	redirect := to.TakesRedirect()
	destination := to.PostURL
	if redirect {
		destination = to.RedirectURL
	}
	request := protocol.NewMessage(protocol.SAMLP, "AuthnRequest", question.ID, c.EntityID, c.Clock.Now()).
		Set("Destination", destination).Set("ForceAuthn", "true").Set("IsPassive", "false")
	if name := question.RequesterName; !to.SkipProviderName {
		request.Set("ProviderName", strings.ToValidUTF8(name[:min(len(name), maxProviderName)], ""))
	}
	addExtensions(request, question)
	request.Add(protocol.SAMLP, "NameIDPolicy").Set("AllowCreate", "true").
		Set("Format", string(metadata.FirstCommon(nameIDFormats, to.NameIDFormats, nameIDFormats[0])))

	comparison, levels := to.authnContext(question)
	context := request.Add(protocol.SAMLP, "RequestedAuthnContext").Set("Comparison", comparison)
	for _, uri := range levels {
		context.Add(protocol.SAML, "AuthnContextClassRef").SetText(uri)
	}
	if !to.SkipScoping {
		request.Add(protocol.SAMLP, "Scoping").Add(protocol.SAMLP, "RequesterID").SetText(question.RequesterID)
	}

	if redirect {
		return protocol.Redirect(destination, request, question.RelayState, c.Signer(to))
	}
	return protocol.Post(destination, protocol.RequestField, request, question.RelayState, c.Signer(to))
}

// addExtensions puts SPType in the request, and so never in our metadata.
func addExtensions(request *xmltree.Element, question Question) {
	extensions := request.Declare(protocol.EIDAS).Add(protocol.SAMLP, "Extensions")
	sector := "public"
	if question.Private {
		sector = "private"
	}
	extensions.Add(protocol.EIDAS, "SPType").SetText(sector)
	requested, mandatory := extensions.Add(protocol.EIDAS, "RequestedAttributes"), eidas.MandatoryAttributes()
	for i, name := range slices.Concat(mandatory, question.Optional) {
		requested.Add(protocol.EIDAS, "RequestedAttribute").Set("Name", string(name)).Set("FriendlyName", name.FriendlyName()).
			Set("NameFormat", protocol.URINameFormat).Set("isRequired", strconv.FormatBool(i < len(mandatory)))
	}
}
