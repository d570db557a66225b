package server

import (
	"cmp"
	"net/http"
	"net/url"
	"slices"
	"sync/atomic"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/front/oidc"
	"example.org/eidas-connector/internal/front/samlidp"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/matching"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/source/hub"
	"example.org/eidas-connector/internal/source/node"
	"example.org/eidas-connector/internal/source/samlsp"
	"example.org/eidas-connector/internal/source/wallet"
	"example.org/eidas-connector/internal/store"
	"example.org/eidas-connector/internal/web"
)

// sides is all that depends on our own keys. A reload replaces it whole, so no
// request sees a key with another key's certificate.
type sides struct {
	*ownKeys
	store *store.Store
	idp   *samlidp.IdentityProvider
	// provider is nil if OpenID Connect is off.
	provider *oidc.Provider
	sp       *samlsp.Connector
	nodes    *node.Source
	hubs     *hub.Source
	// wallets is nil if they are off.
	wallets *wallet.Source
	numbers numberSource
	matcher *matching.Client
	handler http.Handler

	judged atomic.Pointer[judgedServices]
}

func (s *Server) newSides(own *ownKeys) *sides {
	c := s.config
	built := &sides{
		ownKeys: own,
		store:   store.New(s.metrics.Store(s.backend), s.secret, own.sealer),
		numbers: s.newNumberSource(own),
	}
	clock := protocol.Clock{Now: s.now, Skew: c.Limits.ClockSkew, MaxAge: c.Limits.MessageAge}
	built.idp = s.newIdentityProvider(own, built.store, clock)
	built.matcher = &matching.Client{
		IdentityProvider: built.idp, Transport: newTransport(own.matchingRoots), Timeout: c.Matching.Timeout,
	}

	built.sp = s.newServiceProvider(own, clock)
	built.nodes = &node.Source{Connector: built.sp}
	built.hubs = &hub.Source{
		Connector: built.sp, Levels: map[eidas.Country]hub.Levels{}, Store: built.store, LoginTime: c.Limits.LoginTime,
	}
	for code, country := range c.EIDAS.Countries {
		if levels, _ := country.Hub(); levels != nil { // config has checked it
			built.hubs.Levels[code.ISO()] = *levels
			built.nodes.Except = append(built.nodes.Except, code)
		}
	}
	if s.wallets != nil {
		built.wallets = s.newWalletSource(built)
	}
	if s.openID != nil {
		built.provider = s.newProvider(built)
	}
	return built
}

func (s *sides) sources() []login.Source {
	if s.wallets == nil {
		return []login.Source{s.nodes, s.hubs}
	}
	return []login.Source{s.nodes, s.hubs, s.wallets}
}

func (s *sides) fronts() map[string]login.Front {
	fronts := map[string]login.Front{samlidp.Name: s.idp}
	if s.provider != nil {
		fronts[oidc.Name] = s.provider
	}
	return fronts
}

// profile returns the source that speaks to a country.
func (s *sides) profile(country eidas.Country) samlsp.Profile {
	if s.hubs.Covers(country) {
		return s.hubs
	}
	return s.nodes
}

func (s *Server) newFlow(built *sides) *login.Flow {
	c := s.config
	return &login.Flow{
		Fronts:            built.fronts(),
		DefaultFront:      samlidp.Name,
		Sources:           built.sources(),
		Store:             built.store,
		Shares:            s.shares,
		Policy:            s.policy.get,
		Numbers:           s.newNumbers(built.numbers),
		Matcher:           watchedMatcher{built.matcher, &s.queries},
		QuestionKey:       s.secret.Derive("eIDAS request IDs"),
		Lifetime:          c.Limits.LoginTime,
		SessionTime:       c.National.SingleSignOn,
		AskOnlyRequested:  c.EIDAS.OptionalAttributes == "requested",
		WithoutIdentifier: withoutIdentifier(c.Release),
		Audit:             s.record,
		Log:               s.log,
		Now:               s.now,
	}
}

func (s *Server) newIdentityProvider(
	own *ownKeys,
	records *store.Store,
	clock protocol.Clock,
) *samlidp.IdentityProvider {
	c := s.config
	builtInLogo := samlidp.Logo{URL: c.BaseURL + web.LogoPath, Width: web.LogoSize, Height: web.LogoSize}
	return &samlidp.IdentityProvider{
		EntityID:    entityID(c),
		RedirectURL: c.BaseURL + web.RedirectSSOPath,
		PostURL:     c.BaseURL + web.PostSSOPath,
		Signing:     own.idpSigning,
		NextSigning: own.idpNext,
		Encryption:  own.idpEncryption,
		Keys:        samlidp.NewIdentifierKeys(s.secret),
		Scope:       c.Release.Scope,

		Operator: operator(c),
		DisplayName: text(
			c.National.DisplayName, metadata.Text{Swedish: "Utländsk e-legitimation", English: "Foreign eID"},
		),
		Logo:   cmp.Or(samlidp.Logo(c.National.Logo), builtInLogo),
		Hidden: c.National.HideFromDiscovery,

		RequireSignedRequests:    c.National.RequireSignedRequests,
		AllowMinimum:             c.National.AllowMinimum,
		MappedNumber:             c.Release.IdentityNumber == attrsets.MappedPersonalIdentityNumber.FriendlyName(),
		UnkeyedNameIDs:           c.National.NameID == "digg",
		DefaultLevels:            defaultLevels(c.National.DefaultLevels),
		IgnoreRequired:           c.National.RequiredAttributes == "ignore",
		AllowRequestedAttributes: c.National.AllowRequestedAttributes,
		OnlySignersNamed:         c.National.PrincipalSelection == "signing",
		CountryAuthority:         c.National.AuthenticatingAuthority == "country",
		Exceptions:               serviceExceptions(c.Release),

		Store: records,
		Peers: s.serviceProviders.Snapshot,
		Clock: clock,
	}
}

func serviceExceptions(release config.Release) map[string]samlidp.Exceptions {
	all := map[string]samlidp.Exceptions{}
	for entityID, sp := range release.ServiceProviders {
		exceptions := samlidp.Exceptions{
			Ping:             sp.AllowPing,
			ForeignAssertion: sp.AllowForeignAssertion,
			Openfed:          sp.Profile == "openfed",
			Matching: login.OwnMatching{
				Service:   sp.Matching.Service,
				Attribute: sp.Matching.Attribute,
				Label:     text(sp.Matching.Label, metadata.Text{}),
			},
		}
		if sp.Profile == "safeb64" {
			exceptions.Bundle = attrsets.Name(release.BundleName)
		}
		all[entityID] = exceptions
	}
	return all
}

func (s *Server) newServiceProvider(own *ownKeys, clock protocol.Clock) *samlsp.Connector {
	c := s.config
	exceptions := map[eidas.Country]samlsp.Exceptions{}
	for code, country := range c.EIDAS.Countries {
		exceptions[code] = samlsp.Exceptions{
			SkipScoping:            country.SkipScoping,
			SkipProviderName:       country.SkipProviderName,
			PreferRedirect:         country.Binding == "redirect",
			ISO9:                   country.Transliterate == "iso9",
			AllowRSA2048:           country.AllowRSA2048,
			AllowAESCBC:            country.AllowAESCBC,
			LaxSubjectConfirmation: country.LaxSubjectConfirmation,
		}
	}
	return &samlsp.Connector{
		EntityID:        cmp.Or(c.EIDAS.EntityID, c.BaseURL+web.SPMetadataPath),
		ConsumerURL:     c.BaseURL + web.ConsumerPath,
		Signing:         own.eidasSigning,
		NextSigning:     own.eidasNext,
		MetadataSigning: own.metadataSigning,
		Encryption:      own.eidasEncryption,
		Operator:        operator(c),
		Strict:          isStrict(c.EIDAS),
		WantSigned:      c.UsesMatching(),
		Exceptions:      exceptions,
		Peers:           s.nodes.Snapshot,
		Clock:           clock,
	}
}

func entityID(c *config.Config) string {
	return cmp.Or(c.National.EntityID, c.BaseURL+web.IDPMetadataPath)
}

func defaultLevels(names []string) (levels []eidas.Level) {
	if len(names) == 0 {
		return eidas.Levels()
	}
	for _, name := range names {
		level, _ := login.ParseLevel(name) // config has checked it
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
	contacts := []metadata.Contact{
		{Type: "support", Email: c.Organization.SupportEmail},
		{Type: "technical", Email: c.Organization.TechnicalEmail},
	}
	for _, contact := range c.Organization.Contacts {
		contacts = append(contacts, metadata.Contact(contact))
	}
	return metadata.Operator{
		Name:        name,
		DisplayName: text(c.Organization.DisplayName, name),
		URL:         cmp.Or(c.Organization.URL, c.BaseURL),
		Number:      c.Organization.Number,
		Contacts:    slices.DeleteFunc(contacts, func(contact metadata.Contact) bool { return contact.Email == "" }),
	}
}

func text(given config.Text, fallback metadata.Text) metadata.Text {
	return metadata.Text{
		Swedish: cmp.Or(given.Swedish, given.English, fallback.Swedish),
		English: cmp.Or(given.English, given.Swedish, fallback.English),
	}
}
