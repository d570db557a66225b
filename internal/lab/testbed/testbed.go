// Package testbed sets a connector up for mock peers as an operator would: init,
// and then the peers' settings. The demo, the conformance suite and the benchmark stand on it.
package testbed

import (
	"cmp"
	"context"
	"errors"
	"io"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/files/textfile"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/server"
	"example.org/eidas-connector/internal/server/scaffold"
)

// Bed is a throwaway folder and the servers that run from it.
type Bed struct {
	Folder string
	Log    *slog.Logger
	// Advise is for [server.Environment].
	Advise func(cause string) []string

	cleanUp []func()
}

// New makes the folder. Close removes it.
func New(log *slog.Logger) (*Bed, error) {
	folder, err := os.MkdirTemp("", "connector-")
	return &Bed{Folder: folder, Log: log}, err
}

// Close ends all that was started.
func (b *Bed) Close() {
	for _, end := range slices.Backward(b.cleanUp) {
		end()
	}
	_ = os.RemoveAll(b.Folder) // it is temporary anyway
}

// Path returns the path of a file in the folder.
func (b *Bed) Path(name string) string { return filepath.Join(b.Folder, name) }

// Write puts a file in the folder.
func (b *Bed) Write(name string, content []byte) error {
	//nolint:gosec // our own names, in our own folder
	return cmp.Or(
		os.MkdirAll(filepath.Dir(b.Path(name)), 0o750),
		os.WriteFile(b.Path(name), content, 0o600),
	)
}

// WriteKey makes keys/name.crt and keys/name.key.
func (b *Bed) WriteKey(name string, kind keys.Kind) error {
	_, err := scaffold.WriteKey(b.Folder, name, "https://localhost", kind)
	return err
}

// Listen takes a free port on loopback.
func (b *Bed) Listen(ctx context.Context) (net.Listener, error) {
	return b.ListenOn(ctx, "127.0.0.1:0")
}

// ListenOn takes an address.
func (b *Bed) ListenOn(ctx context.Context, address string) (net.Listener, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address)
	if err == nil {
		b.cleanUp = append(b.cleanUp, func() { _ = listener.Close() })
	}
	return listener, err
}

// Configure writes the connector's files. The peers' files must be in the folder
// already. Their settings and then more, which may be several YAML documents, are merged into the configuration.
func (b *Bed) Configure(baseURL string, kinds scaffold.Keys, more string) error {
	policy, err := os.ReadFile(b.Path(mock.PolicyFile))
	err = cmp.Or(err, os.Remove(b.Path(mock.PolicyFile)))
	if err != nil {
		return err
	}
	if _, err := scaffold.Write(b.Folder, baseURL, kinds); err != nil {
		return err
	}
	own, ownErr := os.ReadFile(b.Path(scaffold.ConfigFile))
	peers, peersErr := os.ReadFile(b.Path(mock.SettingsFile))
	clients, _ := os.ReadFile(b.Path(mock.OpenIDSettingsFile)) // the peers may have none
	wallets, _ := os.ReadFile(b.Path(mock.WalletSettingsFile))
	merged := &yaml.Node{Kind: yaml.MappingNode}
	given := []string{string(own), string(peers), string(clients), string(wallets)}
	for _, text := range append(given, strings.Split(more, "---\n")...) {
		root, parseErr := textfile.ParseYAML(text)
		err = errors.Join(err, parseErr)
		if root != nil {
			merge(merged, root)
		}
	}
	text, marshalErr := yaml.Marshal(merged)
	return errors.Join(
		err,
		ownErr,
		peersErr,
		marshalErr,
		b.Write(scaffold.PolicyFile, policy),
		b.Write(scaffold.ConfigFile, text),
	)
}

// merge adds to mappings and lists, and replaces single values.
func merge(into, from *yaml.Node) {
	switch {
	case into.Kind != from.Kind || from.Kind == yaml.ScalarNode:
		*into = *from
	case from.Kind == yaml.SequenceNode:
		into.Content = append(into.Content, from.Content...)
	default:
		for pair := range slices.Chunk(from.Content, 2) {
			if at := slices.IndexFunc(into.Content, func(key *yaml.Node) bool {
				return key.Value == pair[0].Value
			}); at >= 0 &&
				at%2 == 0 {
				merge(into.Content[at+1], pair[1])
			} else {
				into.Content = append(into.Content, pair...)
			}
		}
	}
}

func (b *Bed) environment() server.Environment {
	return server.Environment{Log: b.Log, Now: time.Now, AuditStream: io.Discard, Advise: b.Advise}
}

// AddConnector builds the configured connector, to be served on a listener.
func (b *Bed) AddConnector(ctx context.Context, listener net.Listener) error {
	settings, err := config.Load(b.Path(scaffold.ConfigFile), nil)
	if err != nil {
		return err
	}
	connector, err := server.New(ctx, settings, b.environment())
	if err != nil {
		return err
	}
	connector.AwaitMetadata(ctx)
	b.cleanUp = append(b.cleanUp, connector.Close)
	b.Add(connector.Site(listener))
	return nil
}

// AddMatchingService builds a matching service from a configuration file in the folder.
func (b *Bed) AddMatchingService(ctx context.Context, name string, listener net.Listener) error {
	settings, err := config.LoadMatchingService(b.Path(name), nil)
	if err != nil {
		return err
	}
	service, err := server.NewMatchingService(ctx, settings, b.environment())
	if err != nil {
		return err
	}
	service.AwaitMetadata(ctx)
	b.cleanUp = append(b.cleanUp, service.Close)
	b.Add(server.Site{Listener: listener, Handler: service})
	return nil
}

// Add serves a site until the bed is closed.
func (b *Bed) Add(site server.Site) {
	ctx, stop := context.WithCancel(context.Background())
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		if err := server.Serve(ctx, b.Log, site); err != nil {
			b.Log.Error("a server has failed", "error", err.Error())
		}
	}()
	b.cleanUp = append(b.cleanUp, func() { stop(); <-stopped })
}
