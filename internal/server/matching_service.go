package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"os"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/labstack/echo/v4"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/files/filewatch"
	"example.org/eidas-connector/internal/files/textfile"
	"example.org/eidas-connector/internal/front/samlidp"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/matching"
	"example.org/eidas-connector/internal/matching/register"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/web"
)

// MatchingService is a matching service. Its register and its peers' metadata stay fresh until it is closed.
type MatchingService struct {
	http.Handler

	config     *config.MatchingService
	log        *slog.Logger
	tls        keys.Pair
	register   atomic.Pointer[register.Register]
	links      *register.Links
	registries []*metadata.Registry
	stop       context.CancelFunc
	background sync.WaitGroup
}

// NewMatchingService reads the register. The error lists every problem.
func NewMatchingService(ctx context.Context, c *config.MatchingService, env Environment) (*MatchingService, error) {
	m := &MatchingService{
		config: c,
		log:    env.Log,
		links:  register.NewLinks(string(c.DataDir)),
	}
	own := &ownKeys{}
	found := &material{}
	service := &matching.Service{
		EntityID:         c.EntityID,
		QueryURL:         c.BaseURL + "/query",
		Operator:         operator(&config.Config{BaseURL: c.BaseURL}),
		Signing:          own.pair("signing", c.Signing, samlidp.Policy()),
		Encryption:       own.pairs("encryption", c.Encryption, samlidp.Policy()),
		AcceptUnsigned:   c.AcceptUnsigned,
		EnteredAttribute: c.EnteredAttribute,
		AdmitUnknown:     c.AdmitUnknown,
		Register:         m.register.Load,
		Links:            m.links,
		Log:              env.Log,
		Clock:            protocol.Clock{Now: env.Now, Skew: config.DefaultClockSkew, MaxAge: config.DefaultMessageAge},
	}
	m.tls = own.pair("tls", c.TLS, samlidp.Policy())
	trust := newTrustFiles(
		c.Metadata, trustedSide{"connectors", c.Connectors}, trustedSide{"identity_providers", c.IdentityProviders},
	)
	hubs := found.sources("connectors", c.Connectors)
	providers := found.sources("identity_providers", c.IdentityProviders)
	found.loadTransport(c.Metadata)
	watcher := filewatch.New(string(c.Register))
	found.check("register", m.readRegister(watcher))
	_, err := m.links.Open(ctx, true)
	found.check("data_dir", err)
	if err := errors.Join(append(own.problems, found.problems...)...); err != nil {
		return nil, errors.Join(err, m.links.Close())
	}

	ctx, m.stop = context.WithCancel(context.WithoutCancel(ctx))
	for _, sources := range [][]metadata.Source{hubs, providers} {
		options := found.metadataOptions(c.Metadata, c.DataDir, env)
		options.Role, options.Sources, options.Policy = metadata.Issuers, sources, samlidp.Policy()
		m.registries = append(m.registries, metadata.Start(ctx, options))
	}
	service.Hubs, service.Providers = m.registries[0].Snapshot, m.registries[1].Snapshot
	m.background.Go(func() {
		watcher.Run(ctx, c.Metadata.Poll, func() {
			if err := m.readRegister(watcher); err != nil {
				m.log.Warn(
					"the register can't be reloaded, and the last good copy stays",
					"error", strings.ReplaceAll(err.Error(), "\n", "; "),
				)
			}
		})
	})
	m.background.Go(func() {
		trust.watch(ctx, new(reloadOutcome).reporter("the trusted certificates", m.log), m.registries...)
	})

	base, _ := url.Parse(c.BaseURL) // config has checked it
	e := echo.New()
	e.GET("/healthz", func(c echo.Context) error { return c.String(http.StatusOK, "ok\n") })
	e.GET(base.Path+"/metadata", web.ServeMetadata(service.Publisher()))
	e.POST(base.Path+"/query", echo.WrapHandler(service))
	m.Handler = e
	return m, nil
}

func (m *MatchingService) readRegister(watcher *filewatch.Watcher) error {
	file, err := os.Open(string(m.config.Register))
	if err != nil {
		return err
	}
	defer file.Close()
	var text io.Reader = file
	if page, err := textfile.CodePage(m.config.RegisterEncoding); err == nil { // config has checked any name
		text = textfile.FromCodePage(file, page)
	}
	people, err := register.Read(text, m.config.EnteredAttribute)
	if err != nil {
		return err
	} else if !watcher.Still() {
		return errors.New("it changed while it was read")
	}
	m.register.Store(people)
	if count, lines := people.HalfNamed(); count > 0 {
		m.log.Warn(
			"rows without a givenName or a surname never match by name",
			"rows", count,
			"first_lines", fmt.Sprint(lines),
		)
	}
	m.log.Info("register loaded", "rows", people.Rows())
	return nil
}

// AwaitMetadata returns when every source has been tried once, or ctx has ended.
func (m *MatchingService) AwaitMetadata(ctx context.Context) { awaitLoaded(ctx, m.registries...) }

// ListenAndServe serves on the configured address until ctx ends.
func (m *MatchingService) ListenAndServe(ctx context.Context) error {
	patience, stopWaiting := context.WithTimeout(ctx, metadataPatience)
	m.AwaitMetadata(patience)
	stopWaiting()
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", m.config.Listen)
	if err != nil {
		return fmt.Errorf("listen: %w", err)
	}
	m.log.Info("serving", "base_url", m.config.BaseURL, "listen", listener.Addr().String())
	return Serve(ctx, m.log, Site{withTLS(listener, func() keys.Pair { return m.tls }), m})
}

// Close ends the background work.
func (m *MatchingService) Close() {
	m.stop()
	m.background.Wait() // first, since a reload starts work in the registries
	for _, registry := range m.registries {
		registry.Wait()
	}
	_ = m.links.Close() // every write has been checked as it was made
}
