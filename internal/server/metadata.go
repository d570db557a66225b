package server

import (
	"context"
	"path/filepath"
	"strings"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/front/samlidp"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/source/samlsp"
	"example.org/eidas-connector/internal/trust"
)

func (m *material) metadataOptions(c config.Metadata, dataDir config.Path, env Environment) metadata.Options {
	return metadata.Options{
		Client:      trust.NewHTTPClient(m.proxy, m.roots),
		Refresh:     c.Refresh,
		Timeout:     c.Timeout,
		Poll:        c.Poll,
		MaxBytes:    c.MaxMegabytes << 20,
		CacheFolder: filepath.Join(string(dataDir), "metadata"),
		Now:         env.Now,
		Log:         env.Log,
	}
}

func (s *Server) startRegistries(ctx context.Context, cacheReadOnly bool) {
	options := s.metadataOptions(s.config.Metadata, s.config.DataDir, Environment{Log: s.log, Now: s.now})
	options.RequireTLS = strings.HasPrefix(s.config.BaseURL, "https:")
	options.CacheReadOnly = cacheReadOnly
	options.Changed = s.metadataChanged
	options.Role, options.Sources, options.Policy = metadata.ServiceProviders, s.serviceSources, samlidp.Policy()
	s.serviceProviders = metadata.Start(ctx, options)

	options.Role = metadata.Nodes
	options.Sources = s.eidasSources
	options.Policy = samlsp.MetadataPolicy(isStrict(s.config.EIDAS))
	options.EntityIDs = map[eidas.Country]string{}
	for code, country := range s.config.EIDAS.Countries {
		if country.EntityID != "" {
			options.EntityIDs[code] = country.EntityID
		}
		if hub, _ := country.Hub(); hub != nil {
			options.Hubs = append(options.Hubs, code)
		}
	}
	s.nodes = metadata.Start(ctx, options)
	s.startWallets(ctx, cacheReadOnly)
}

func (s *Server) metadataChanged(change metadata.Change) {
	s.note(audit.Event{
		Kind:     audit.MetadataChange,
		Location: change.Location,
		Digest:   change.Digest,
		Added:    change.Added,
		Removed:  change.Removed,
	})
}

// AwaitMetadata returns when every source has been tried once, or ctx has ended.
func (s *Server) AwaitMetadata(ctx context.Context) {
	awaitLoaded(ctx, s.serviceProviders, s.nodes)
	if s.wallets != nil {
		s.wallets.directory.AwaitLoaded(ctx)
	}
}

func awaitLoaded(ctx context.Context, registries ...*metadata.Registry) {
	for _, registry := range registries {
		select {
		case <-registry.Loaded():
		case <-ctx.Done():
		}
	}
}
