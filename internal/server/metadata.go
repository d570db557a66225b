package server

import (
	"context"
	"path/filepath"
	"strings"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/audit"
	"example.org/eidas-connector/internal/memberstate"
	"example.org/eidas-connector/internal/metadata"
	"example.org/eidas-connector/internal/national"
	"example.org/eidas-connector/internal/xmlsec"
)

func (s *Server) startRegistries(ctx context.Context, cacheReadOnly bool) {
	settings := s.config.Metadata
	start := func(role metadata.Role, sources []metadata.Source, policy xmlsec.Policy, entityIDs map[eidas.Country]string) *metadata.Registry {
		return metadata.Start(ctx, metadata.Options{
			Role: role, Sources: sources, Policy: policy, EntityIDs: entityIDs, RequireTLS: strings.HasPrefix(s.config.BaseURL, "https:"),
			Client:  metadata.NewClient(s.proxy, s.roots),
			Refresh: settings.Refresh, Timeout: settings.Timeout, Poll: settings.Poll, MaxBytes: settings.MaxMegabytes << 20,
			CacheFolder: filepath.Join(string(s.config.DataDir), "metadata"), CacheReadOnly: cacheReadOnly,
			Changed: s.metadataChanged, Now: s.now, Log: s.log,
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

func (s *Server) metadataChanged(change metadata.Change) {
	err := s.record(audit.Event{Kind: audit.MetadataChange, Location: change.Location, Digest: change.Digest, Added: change.Added, Removed: change.Removed})
	if err != nil {
		s.log.Error("an audit event is lost", "event", audit.MetadataChange, "error", err.Error())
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
