package samlidp

import (
	"slices"
	"strconv"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/saml/protocol"
)

const (
	scal2               = "http://id.elegnamnden.se/sprop/1.0/scal2"
	mobileAuth          = "http://id.elegnamnden.se/sprop/1.0/mobile-auth"
	supportsUserMessage = "http://id.swedenconnect.se/general-ec/1.0/supports-user-message"
)

// Logo is the image that discovery services show for the connector.
type Logo struct {
	URL           string
	Width, Height int
}

var description = metadata.Text{
	Swedish: "Logga in med en e-legitimation från ett annat europeiskt land",
	English: "Log in with an eID from another European country",
}

// Publisher returns the source of our IdP metadata, which lists the attributes
// that can be supplied. With wantSigned it asks for signed requests even if we don't demand them.
func (idp *IdentityProvider) Publisher(attributes []attrsets.Name, wantSigned bool) *metadata.Publisher {
	return &metadata.Publisher{
		Describe: func() metadata.Own { return idp.describe(attributes, wantSigned) },
		Signer:   Signer(idp.Signing, &metadata.Entity{}),
		Now:      idp.Clock.Now,
	}
}

// describe follows the Deployment Profile, sections 2.1.1 and 2.1.3.
func (idp *IdentityProvider) describe(attributes []attrsets.Name, wantSigned bool) metadata.Own {
	role, extensions := metadata.NewRole("IDPSSODescriptor")
	role.Set("WantAuthnRequestsSigned", strconv.FormatBool(idp.RequireSignedRequests || wantSigned))
	if idp.Scope != "" {
		extensions.Add(protocol.ShibMD, "Scope").Set("regexp", "false").SetText(idp.Scope)
	}
	info := extensions.Add(protocol.MDUI, "UIInfo")
	idp.DisplayName.AddTo(info, protocol.MDUI, "DisplayName")
	description.AddTo(info, protocol.MDUI, "Description")
	info.Add(protocol.MDUI, "Logo").
		Set("width", strconv.Itoa(idp.Logo.Width)).
		Set("height", strconv.Itoa(idp.Logo.Height)).
		SetText(idp.Logo.URL)
	selection := extensions.Add(protocol.PrincipalSelection, "RequestedPrincipalSelection")
	for _, name := range append([]attrsets.Name{attrsets.Country}, identifying...) {
		if slices.Contains(attributes, name) {
			selection.Add(protocol.PrincipalSelection, "MatchValue").Set("Name", string(name))
		}
	}

	// An SP that keeps only one key keeps the first.
	metadata.AddKey(role, "signing", idp.Signing)
	metadata.AddNextKeys(role, idp.Signing, idp.NextSigning)
	if len(idp.Encryption) > 0 {
		metadata.AddEncryptionKey(role, idp.Encryption[0], Policy())
	}
	metadata.AddNameIDFormats(role, saml.PersistentNameIDFormat, saml.TransientNameIDFormat)
	role.Add(protocol.MD, "SingleSignOnService").
		Set("Binding", saml.HTTPRedirectBinding).
		Set("Location", idp.RedirectURL)
	role.Add(protocol.MD, "SingleSignOnService").Set("Binding", saml.HTTPPostBinding).Set("Location", idp.PostURL)
	for _, name := range attributes {
		protocol.AddAttribute(role, string(name)).Set("FriendlyName", name.FriendlyName())
	}

	var levels []string
	for _, level := range eidas.Levels() {
		levels = append(levels, login.LevelURI(level))
	}
	categories := []string{attrsets.EidasCategory, scal2, mobileAuth, supportsUserMessage}
	if idp.Hidden {
		categories = append(categories, metadata.HideFromDiscovery)
	}
	return metadata.Own{
		EntityID: idp.EntityID, Operator: idp.Operator, Policy: Policy(), Role: role,
		Attributes: []metadata.EntityAttribute{
			{Name: metadata.AssuranceAttribute, Values: levels},
			{Name: metadata.CategoryAttribute, Values: categories},
		},
	}
}
