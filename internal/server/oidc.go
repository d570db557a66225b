package server

import (
	"cmp"
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/files/filewatch"
	"example.org/eidas-connector/internal/front/oidc"
	"example.org/eidas-connector/internal/front/oidc/clients"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/ops/health"
	"example.org/eidas-connector/internal/store"
	"example.org/eidas-connector/internal/trust"
	"example.org/eidas-connector/internal/web"
)

// lookUpTime is for a download that a login waits for.
const lookUpTime = 5 * time.Second

// openID is the part of the OpenID front that outlasts a reload of our own keys.
type openID struct {
	registry *clients.Registry
	fetcher  *trust.Client
	// trustWatcher has the anchor's keys and the CAs of downloads.
	trustWatcher *filewatch.Watcher
	trustReload  reloadOutcome
	pushed       *store.Shares
	allowance    *oidc.Allowance
	limiter      *web.Limiter
}

// loadOpenID returns nil if OpenID Connect is off.
func (s *Server) loadOpenID() *openID {
	c := s.config
	if !c.OIDC.IsOn() {
		return nil
	}
	settings := c.OIDC.Federation
	o := &openID{
		fetcher:      &trust.Client{Timeout: min(lookUpTime, c.Metadata.Timeout), Now: s.now},
		trustWatcher: filewatch.New(string(settings.Trust), string(settings.CAFile), string(c.Metadata.CAFile)),
		pushed:       store.NewShares(c.Limits.PendingLogins, oidc.PushLifetime, s.now),
		allowance:    &oidc.Allowance{Marks: c.Limits.PendingLogins},
		limiter: &web.Limiter{Rate: web.Rate{
			PerMinute: c.Limits.ClientRequestsPerMinute, IncludeLoopback: c.Limits.LimitLoopback, Now: s.now,
		}},
	}
	anchorKeys, roots := s.loadOpenIDTrust(c)
	o.fetcher.UseHTTP(trust.NewHTTPClient(s.proxy, roots))

	var federation *clients.Federation
	if settings.TrustAnchor != "" {
		anchor := clients.Anchor{
			ID:       settings.TrustAnchor,
			Resolver: settings.Resolver,
			Refresh:  c.Metadata.Refresh,
			Skew:     c.Limits.ClockSkew,
		}
		federation = clients.NewFederation(anchor, anchorKeys, o.fetcher)
	}
	var locations []string
	for _, source := range c.OIDC.Clients {
		locations = append(locations, string(source.Location))
	}
	o.registry = clients.NewRegistry(clients.LoadFiles(locations...), federation, o.fetcher, c.Metadata.Refresh)
	return o
}

// loadOpenIDTrust adds the federation's CAs to those of other downloads.
func (m *material) loadOpenIDTrust(c *config.Config) (anchorKeys jws.KeySet, roots *x509.CertPool) {
	settings := c.OIDC.Federation
	if settings.Trust != "" {
		var err error
		anchorKeys, err = clients.ReadKeyFile(string(settings.Trust))
		m.check("oidc.federation.trust", err)
	}
	return anchorKeys, m.addRoots(m.roots, "oidc.federation.ca_file", settings.CAFile)
}

func (s *Server) watchOpenID(ctx context.Context) {
	o, poll := s.openID, s.config.Metadata.Poll
	s.noteClients(&clients.Listing{}, o.registry.Files.Listing())
	s.background.Go(func() { o.registry.Files.Watch(ctx, poll, s.noteClients) })
	report := o.trustReload.reporter("what the OpenID front trusts", s.log)
	s.background.Go(func() {
		o.trustWatcher.Run(ctx, poll, func() {
			var read material
			read.loadTransport(s.config.Metadata)
			anchorKeys, roots := read.loadOpenIDTrust(s.config)
			if read.problems == nil {
				o.fetcher.UseHTTP(trust.NewHTTPClient(read.proxy, roots))
			}
			if anchorKeys != nil {
				o.registry.Federation.Trust(anchorKeys)
				s.note(audit.Event{Kind: audit.KeyChange, Location: string(s.config.OIDC.Federation.Trust)})
			}
			report(errors.Join(read.problems...))
		})
	})
}

// noteClients audits the clients that can be served now and could not before, and the reverse.
func (s *Server) noteClients(before, after *clients.Listing) {
	if after.Problem != nil {
		s.log.Warn(
			"a file of OpenID clients can't be read, and any last good copy stays", "error", after.Problem.Error(),
		)
	}
	isServed := func(in *clients.Listing, id string) bool { return in.Client(id) != nil && in.Client(id).Problem == nil }
	event := audit.Event{Kind: audit.MetadataChange, Front: oidc.Name, Location: "oidc.clients"}
	for _, id := range after.IDs() {
		if problem := after.Client(id).Problem; problem != nil {
			s.log.Warn("an OpenID client can't be served", "sp", id, "error", problem.Error())
		} else if !isServed(before, id) {
			event.Added = append(event.Added, id)
		}
	}
	event.Removed = slices.DeleteFunc(
		before.IDs(), func(id string) bool { return !isServed(before, id) || isServed(after, id) },
	)
	s.note(event)
}

func (s *Server) newProvider(built *sides) *oidc.Provider {
	c := s.config
	exceptions := map[string]oidc.Exceptions{}
	for id, service := range c.Release.ServiceProviders {
		exceptions[id] = oidc.Exceptions{
			SignApproval:     service.AllowSignApproval,
			ForeignAssertion: service.AllowForeignAssertion,
			OwnMatching:      service.Matching.Service != "",
		}
	}
	return &oidc.Provider{
		Issuer:     c.BaseURL,
		Keys:       built.openID.forProvider(),
		Secrets:    oidc.NewSecrets(s.secret),
		Clients:    s.openID.registry,
		Exceptions: exceptions,

		DefaultLevels:         built.idp.DefaultLevels,
		RequireSignedRequests: c.OIDC.RequireSignedRequests,
		WithNumbers:           c.Binding.Source != "",
		CountryAuthority:      built.idp.CountryAuthority,
		Sources:               built.sources(),

		Store:     built.store,
		Pushed:    s.openID.pushed,
		Allowance: s.openID.allowance,
		Audit:     s.record,
		Log:       s.log,
		Now:       s.now,
		Skew:      c.Limits.ClockSkew,
	}
}

// openIDSite returns nil if OpenID Connect is off.
func (s *Server) openIDSite(built *sides) *web.OpenID {
	if built.provider == nil {
		return nil
	}
	idp, settings := built.idp, s.config.OIDC
	presentation := oidc.Presentation{
		Documentation:       cmp.Or(settings.Documentation, s.config.Organization.URL),
		SwedishName:         idp.DisplayName.Swedish,
		EnglishName:         idp.DisplayName.English,
		SwedishOrganization: idp.Operator.Name.Swedish,
		EnglishOrganization: idp.Operator.Name.English,
		OrganizationNumber:  idp.Operator.Number,
		Logo:                idp.Logo.URL,
	}
	for _, language := range s.theme.Languages {
		presentation.Languages = append(presentation.Languages, language.Code)
	}
	for _, contact := range idp.Operator.Contacts {
		presentation.Contacts = append(presentation.Contacts, contact.Email)
	}
	site := &web.OpenID{
		Provider:  built.provider,
		Discovery: built.provider.Metadata(presentation),
		Limiter:   s.openID.limiter,
	}
	if own := built.openID; own.federation.Key != nil {
		site.Entity = &oidc.Entity{
			Metadata:       site.Discovery,
			Key:            own.federation.Key,
			NextKeys:       keys.PublicKeys(own.federationNext),
			AuthorityHints: settings.Federation.AuthorityHints,
			TrustMarks:     own.trustMarks,
			Now:            s.now,
		}
	}
	return site
}

// openIDComponents judges the front's parts. None is vital, since SAML goes on without them.
func (s *Server) openIDComponents(current *sides) []health.Component {
	registry := s.openID.registry
	components := []health.Component{
		{Name: "oidc.clients", Verdict: health.Judge(registry.Files.Listing().Problem)},
		{Name: "oidc.trust_files", Verdict: s.openID.trustReload.verdict()},
	}
	if registry.Federation == nil {
		return components
	}
	problem := registry.Federation.Problem()
	for _, mark := range current.openID.trustMarks {
		claims, _ := clients.PeekAtMark(mark.Token) // it has been read before
		if err := claims.Check(s.now(), 0); err != nil {
			problem = errors.Join(problem, fmt.Errorf("our trust mark %s: %w", mark.Type, err))
		}
	}
	return append(components, health.Component{Name: "oidc.federation", Verdict: health.Judge(problem)})
}

// explainClients judges every client that is known. With fetch, it also tries their jwks_uri.
func (s *Server) explainClients(current *sides, fetch bool) (findings []Finding) {
	registry := s.openID.registry
	listing := registry.Files.Listing()
	var known []*clients.Client
	for _, id := range listing.IDs() {
		known = append(known, listing.Client(id))
	}
	if registry.Federation != nil {
		known = append(known, registry.Federation.Members()...)
	}
	for _, client := range known {
		explained := current.provider.Explain(client, fetch)
		finding := Finding{client.ID, explained.Problem, explained.Facts, explained.Notes}
		profile := s.config.Release.ServiceProviders[client.ID].Profile
		if profile != "" && profile != "sweden-connect" {
			finding.note("its release profile %s counts only in SAML", profile)
		}
		findings = append(findings, finding)
	}
	return findings
}

// isClient reports whether an ID is that of a client. It may ask the federation's resolver.
func (s *Server) isClient(id string) bool {
	if s.openID == nil {
		return false
	}
	_, err := s.openID.registry.Find(id)
	return !errors.Is(err, clients.ErrUnknown)
}
