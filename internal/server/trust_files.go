package server

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/files/filewatch"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/ops/health"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/trust"
)

// trustFiles keeps the anchors of metadata sources, and the CAs of their downloads, in step with their files.
type trustFiles struct {
	settings config.Metadata
	sides    []trustedSide
	watcher  *filewatch.Watcher
	// certificates are the anchors as they were last read.
	certificates atomic.Pointer[[]health.Certificate]
}

// trustedSide is the sources under one key of the configuration.
type trustedSide struct {
	key     string
	sources []config.Source
}

// newTrustFiles must be called before the files are first read, so that no change is missed.
func newTrustFiles(settings config.Metadata, sides ...trustedSide) *trustFiles {
	paths := []string{string(settings.CAFile)}
	for _, side := range sides {
		for _, source := range side.sources {
			paths = append(paths, string(source.Trust))
		}
	}
	return &trustFiles{settings: settings, sides: sides, watcher: filewatch.New(paths...)}
}

// watch takes a registry for each side, and returns when ctx ends. A file that
// can't be read keeps its last good copy, and holds no other file up.
func (t *trustFiles) watch(ctx context.Context, report func(error), registries ...*metadata.Registry) {
	t.watcher.Run(ctx, t.settings.Poll, func() {
		var read material
		read.loadTransport(t.settings)
		if read.problems == nil {
			for _, registry := range registries {
				registry.UseClient(trust.NewHTTPClient(read.proxy, read.roots))
			}
		}
		for i, side := range t.sides {
			anchors := make([][]keys.Certificate, len(side.sources))
			for j, source := range side.sources {
				anchors[j], _ = read.anchors(
					fmt.Sprintf("%s.%d.trust", side.key, j), source.Trust,
				) // read has the error
			}
			registries[i].Retrust(ctx, anchors)
		}
		if read.problems == nil {
			t.certificates.Store(&read.certificates)
		}
		report(errors.Join(read.problems...))
	})
}
