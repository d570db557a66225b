package server

import (
	"cmp"
	"net/http"
	"net/url"
	"slices"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/front/samlidp"
	"example.org/eidas-connector/internal/matching"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/source/samlsp"
	"example.org/eidas-connector/internal/store"
	"example.org/eidas-connector/internal/web"
)

// sides is all that depends on our own keys. A reload replaces it whole, so no
// request sees a key with another key's certificate.
type sides struct {
	*ownKeys
	national *samlidp.IdentityProvider
	foreign  *samlsp.Connector
	source   bindingSource
	matcher  *matching.Client
	handler  http.Handler
}

func (s *Server) newSides(own *ownKeys) *sides {
	c, built := s.config, &sides{ownKeys: own, source: s.newSource(own)}
	clock := protocol.Clock{Now: s.now, Skew: c.Limits.ClockSkew, MaxAge: c.Limits.MessageAge}
	built.national = &samlidp.IdentityProvider{
		EntityID:    entityID(c),
		RedirectURL: c.BaseURL + web.RedirectSSOPath, PostURL: c.BaseURL + web.PostSSOPath,
		Signing: own.nationalSigning, NextSigning: own.nationalNext, Encryption: own.nationalEncryption, Secret: s.secret,
		NameIDKey: s.secret.Derive("persistent NameID"), Scope: c.Release.Scope,
		MappedNumber: c.Release.IdentityNumber == attrsets.MappedPersonalIdentityNumber.FriendlyName(), UnkeyedNameIDs: c.National.NameID == "digg",
		Operator:    operator(c),
		DisplayName: text(c.National.DisplayName, metadata.Text{Swedish: "Utländsk e-legitimation", English: "Foreign eID"}),
		Logo:        cmp.Or(samlidp.Logo(c.National.Logo), samlidp.Logo{URL: c.BaseURL + web.LogoPath, Width: web.LogoSize, Height: web.LogoSize}),

		RequireSignedRequests: c.National.RequireSignedRequests, AllowMinimum: c.National.AllowMinimum,
		IgnoreRequired: c.National.RequiredAttributes == "ignore", AllowRequestedAttributes: c.National.AllowRequestedAttributes,
		OnlySignersNamed: c.National.PrincipalSelection == "signing", CountryAuthority: c.National.AuthenticatingAuthority == "country",
		DefaultLevels: defaultLevels(c.National.DefaultLevels),
		Hidden:        c.National.HideFromDiscovery, Exceptions: map[string]samlidp.Exceptions{},
		Store: store.New(s.metrics.Store(s.backend), s.secret, own.sealer), Peers: s.serviceProviders.Snapshot, Clock: clock,
	}
	for entityID, sp := range c.Release.ServiceProviders {
		exceptions := samlidp.Exceptions{
			Ping: sp.AllowPing, ForeignAssertion: sp.AllowForeignAssertion, Openfed: sp.Profile == "openfed",
			Matching: samlidp.Matching{Service: sp.Matching.Service, Attribute: sp.Matching.Attribute, Label: text(sp.Matching.Label, metadata.Text{})},
		}
		if sp.Profile == "safeb64" {
			exceptions.Bundle = attrsets.Name(c.Release.BundleName)
		}
		built.national.Exceptions[entityID] = exceptions
	}
	built.matcher = &matching.Client{IdentityProvider: built.national, Transport: newTransport(own.matchingRoots), Timeout: c.Matching.Timeout}
	built.foreign = &samlsp.Connector{
		EntityID:    cmp.Or(c.EIDAS.EntityID, c.BaseURL+web.SPMetadataPath),
		ConsumerURL: c.BaseURL + web.ConsumerPath,
		Signing:     own.eidasSigning, NextSigning: own.eidasNext, MetadataSigning: own.metadataSigning, Encryption: own.eidasEncryption,
		Operator: operator(c), Strict: isStrict(c.EIDAS), WantSigned: c.UsesMatching(), Exceptions: map[eidas.Country]samlsp.Exceptions{},
		Peers: s.nodes.Snapshot, Clock: clock,
	}
	for code, country := range c.EIDAS.Countries {
		hub, _ := country.Hub() // config has checked it
		built.foreign.Exceptions[code] = samlsp.Exceptions{
			Hub: hub, ISO9: country.Transliterate == "iso9",
			SkipScoping: country.SkipScoping, SkipProviderName: country.SkipProviderName, PreferRedirect: country.Binding == "redirect",
			AllowRSA2048: country.AllowRSA2048, AllowAESCBC: country.AllowAESCBC, LaxSubjectConfirmation: country.LaxSubjectConfirmation,
		}
	}
	return built
}

func entityID(c *config.Config) string {
	return cmp.Or(c.National.EntityID, c.BaseURL+web.IDPMetadataPath)
}

func defaultLevels(names []string) (levels []eidas.Level) {
	if len(names) == 0 {
		return eidas.Levels()
	}
	for _, name := range names {
		level, _ := samlidp.ParseLevel(name) // config has checked it
		levels = append(levels, level)
	}
	return levels
}

// operator falls back on the host's name, since metadata must have an Organization.
func operator(c *config.Config) metadata.Operator {
	host := c.BaseURL
	if base, err := url.Parse(c.BaseURL); err == nil {
		host = base.Hostname()
	}
	name := text(c.Organization.Name, metadata.Text{Swedish: host, English: host})
	contacts := []metadata.Contact{{Type: "support", Email: c.Organization.SupportEmail}, {Type: "technical", Email: c.Organization.TechnicalEmail}}
	for _, contact := range c.Organization.Contacts {
		contacts = append(contacts, metadata.Contact(contact))
	}
	return metadata.Operator{
		Name: name, DisplayName: text(c.Organization.DisplayName, name), URL: cmp.Or(c.Organization.URL, c.BaseURL),
		Number: c.Organization.Number, Contacts: slices.DeleteFunc(contacts, func(contact metadata.Contact) bool { return contact.Email == "" }),
	}
}

func text(given config.Text, fallback metadata.Text) metadata.Text {
	return metadata.Text{
		Swedish: cmp.Or(given.Swedish, given.English, fallback.Swedish),
		English: cmp.Or(given.English, given.Swedish, fallback.English),
	}
}
