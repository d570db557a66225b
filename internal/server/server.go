// Package server builds the connector from its configuration, and runs it.
package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/netip"
	"net/url"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/memberstate"
	"example.org/eidas-connector/internal/metadata"
	"example.org/eidas-connector/internal/national"
	"example.org/eidas-connector/internal/protocol"
	"example.org/eidas-connector/internal/store"
	"example.org/eidas-connector/internal/web"
	"example.org/eidas-connector/internal/xmlsec"
)

// Server is a connector. Its metadata and prid policy stay fresh until it is closed.
type Server struct {
	Public, Admin http.Handler

	config *config.Config
	*material
	log *slog.Logger
	now func() time.Time

	serviceProviders, nodes *metadata.Registry
	national                *national.IdentityProvider
	foreign                 *memberstate.Connector

	stop       context.CancelFunc
	background sync.WaitGroup
}

// New loads the keys and starts to load peers' metadata. The error lists every problem.
func New(ctx context.Context, c *config.Config, log *slog.Logger, now func() time.Time) (*Server, error) {
	s := &Server{config: c, material: loadMaterial(c), log: log, now: now}
	if s.problems != nil {
		return nil, errors.Join(s.problems...)
	}
	for _, warning := range s.warnings {
		log.Warn(warning)
	}
	base, err := url.Parse(c.BaseURL)
	if err != nil {
		return nil, err
	}
	state, err := store.New(store.NewMemory(c.Limits.PendingLogins, now), s.secret)
	if err != nil {
		return nil, err
	}

	ctx, s.stop = context.WithCancel(ctx)
	s.startRegistries(ctx, false)
	s.background.Go(func() { s.policy.watch(ctx, c.Metadata.Poll, log) })
	s.buildSides()

	site := &web.Site{
		BaseURL: base,
		Flow: &login.Flow{
			National: s.national, Foreign: s.foreign, Store: state, Policy: s.policy.get,
			RequestIDs: s.secret.Derive("eIDAS request IDs"), Lifetime: c.Limits.LoginTime, Log: log,
		},
		IDPMetadata: s.national.Publisher(login.Suppliable()),
		SPMetadata:  s.foreign.Publisher(),
		CookieName:  c.CookieName,
		Rate:        web.Rate{PerMinute: c.Limits.RequestsPerMinute, IncludeLoopback: c.Limits.LimitLoopback, Now: now},
		Log:         log,
	}
	for _, proxy := range c.TrustedProxies {
		site.TrustedProxies = append(site.TrustedProxies, netip.Prefix(proxy))
	}
	s.Public, s.Admin = site.Handler(), web.Admin(s.ready)
	return s, nil
}

func (s *Server) startRegistries(ctx context.Context, cacheReadOnly bool) {
	settings := s.config.Metadata
	start := func(role metadata.Role, sources []metadata.Source, policy xmlsec.Policy, entityIDs map[eidas.Country]string) *metadata.Registry {
		return metadata.Start(ctx, metadata.Options{
			Role: role, Sources: sources, Policy: policy, EntityIDs: entityIDs, RequireTLS: strings.HasPrefix(s.config.BaseURL, "https:"),
			Client:  metadata.NewClient(s.proxy, s.roots),
			Refresh: settings.Refresh, Timeout: settings.Timeout, Poll: settings.Poll, MaxBytes: settings.MaxMegabytes << 20,
			CacheFolder: filepath.Join(string(s.config.DataDir), "metadata"), CacheReadOnly: cacheReadOnly,
			Now: s.now, Log: s.log,
		})
	}
	entityIDs := map[eidas.Country]string{}
	for code, country := range s.config.EIDAS.Countries {
		if country.EntityID != "" {
			entityIDs[code] = country.EntityID
		}
	}
	s.serviceProviders = start(metadata.ServiceProviders, s.nationalSources, national.Policy(), nil)
	s.nodes = start(metadata.Nodes, s.eidasSources, memberstate.MetadataPolicy(isStrict(s.config.EIDAS)), entityIDs)
}

func (s *Server) buildSides() {
	c := s.config
	clock := protocol.Clock{Now: s.now, Skew: c.Limits.ClockSkew, MaxAge: c.Limits.MessageAge}
	s.national = &national.IdentityProvider{
		EntityID:    cmp.Or(c.National.EntityID, c.BaseURL+web.IDPMetadataPath),
		RedirectURL: c.BaseURL + web.RedirectSSOPath, PostURL: c.BaseURL + web.PostSSOPath,
		Signing: s.nationalSigning, Encryption: s.nationalEncryption, Secret: s.secret,
		Operator:    operator(c),
		DisplayName: text(c.National.DisplayName, metadata.Text{Swedish: "Utländsk e-legitimation", English: "Foreign eID"}),
		Logo:        cmp.Or(national.Logo(c.National.Logo), national.Logo{URL: c.BaseURL + web.LogoPath, Width: web.LogoSize, Height: web.LogoSize}),

		RequireSignedRequests: c.National.RequireSignedRequests, AllowMinimum: c.National.AllowMinimum,
		DefaultLevels: defaultLevels(c.National.DefaultLevels),
		Peers:         s.serviceProviders.Snapshot, Clock: clock,
	}
	s.foreign = &memberstate.Connector{
		EntityID:    cmp.Or(c.EIDAS.EntityID, c.BaseURL+web.SPMetadataPath),
		ConsumerURL: c.BaseURL + web.ConsumerPath,
		Signing:     s.eidasSigning, MetadataSigning: s.metadataSigning, Encryption: s.eidasEncryption,
		Operator: operator(c), Strict: isStrict(c.EIDAS), Exceptions: map[eidas.Country]memberstate.Exceptions{},
		Peers: s.nodes.Snapshot, Clock: clock,
	}
	for code, country := range c.EIDAS.Countries {
		s.foreign.Exceptions[code] = memberstate.Exceptions{
			SkipScoping: country.SkipScoping, SkipProviderName: country.SkipProviderName, PreferRedirect: country.Binding == "redirect",
			AllowRSA2048: country.AllowRSA2048, AllowAESCBC: country.AllowAESCBC, LaxSubjectConfirmation: country.LaxSubjectConfirmation,
		}
	}
}

func defaultLevels(names []string) (levels []eidas.Level) {
	if len(names) == 0 {
		return eidas.Levels()
	}
	for _, name := range names {
		level, _ := national.ParseLevel(name) // config has checked it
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
	return metadata.Operator{
		Name: name, DisplayName: text(c.Organization.DisplayName, name), URL: cmp.Or(c.Organization.URL, c.BaseURL),
		SupportEmail: c.Organization.SupportEmail, TechnicalEmail: c.Organization.TechnicalEmail,
	}
}

func text(given config.Text, fallback metadata.Text) metadata.Text {
	return metadata.Text{
		Swedish: cmp.Or(given.Swedish, given.English, fallback.Swedish),
		English: cmp.Or(given.English, given.Swedish, fallback.English),
	}
}

// AwaitMetadata returns when every source has been tried once, or ctx has ended.
func (s *Server) AwaitMetadata(ctx context.Context) {
	for _, registry := range []*metadata.Registry{s.serviceProviders, s.nodes} {
		select {
		case <-registry.Loaded():
		case <-ctx.Done():
		}
	}
}

func (s *Server) ready() error {
	if err := s.serviceProviders.Snapshot().Ready(); err != nil {
		return fmt.Errorf("national.metadata: %w", err)
	}
	if err := s.nodes.Snapshot().Ready(); err != nil {
		return fmt.Errorf("eidas.metadata: %w", err)
	}
	return nil
}

// Close ends the background work.
func (s *Server) Close() {
	s.stop()
	s.serviceProviders.Wait()
	s.nodes.Wait()
	s.background.Wait()
}
