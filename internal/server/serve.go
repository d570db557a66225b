package server

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"runtime/debug"
	"time"

	"example.org/eidas-connector/internal/keys"
)

const (
	// metadataPatience is how long a slow source may hold up the start. It goes on loading afterwards.
	metadataPatience = 5 * time.Second
	drainTime        = 15 * time.Second

	// maxHeader also bounds a request in the Redirect binding.
	maxHeader = 64 << 10
)

// ListenAndServe serves on the configured addresses until ctx ends, and then
// lets the requests under way finish.
func (s *Server) ListenAndServe(ctx context.Context) error {
	patience, stopWaiting := context.WithTimeout(ctx, metadataPatience)
	s.AwaitMetadata(patience)
	stopWaiting()
	debug.FreeOSMemory() // an idle server would hold the garbage of its start for minutes

	var listeners net.ListenConfig
	public, err := listeners.Listen(ctx, "tcp", s.config.Listen)
	if err != nil {
		return fmt.Errorf("listen: %w", err)
	}
	defer public.Close()
	sites := []Site{s.Site(public)}
	if s.config.AdminListen != "" {
		admin, err := listeners.Listen(ctx, "tcp", s.config.AdminListen)
		if err != nil {
			return fmt.Errorf("admin_listen: %w", err)
		}
		sites = append(sites, Site{admin, s.Admin})
	}
	s.log.Info(
		"serving",
		"base_url", s.config.BaseURL,
		"listen", public.Addr().String(),
		"admin_listen", s.config.AdminListen,
	)
	return Serve(s.afterDelay(ctx), s.log, sites...)
}

// Site returns the public side on a listener, with TLS if that is configured.
func (s *Server) Site(listener net.Listener) Site {
	return Site{withTLS(listener, func() keys.Pair { return s.sides.Load().tls }), s.Public}
}

// afterDelay ends shutdown_delay after ctx. Meanwhile /readyz fails and requests
// are served, so that a load balancer has time to turn away.
func (s *Server) afterDelay(ctx context.Context) context.Context {
	serving, stop := context.WithCancel(context.WithoutCancel(ctx))
	context.AfterFunc(ctx, func() {
		s.draining.Store(true)
		s.log.Info("draining", "delay", s.config.ShutdownDelay.String())
		time.AfterFunc(s.config.ShutdownDelay, stop)
	})
	return serving
}

// withTLS does nothing without a key. It follows the eIDAS Cryptographic Requirements, section 2: forward secrecy, and no CBC.
func withTLS(listener net.Listener, current func() keys.Pair) net.Listener {
	if current().Key == nil {
		return listener
	}
	return tls.NewListener(listener, &tls.Config{
		GetCertificate: func(*tls.ClientHelloInfo) (*tls.Certificate, error) {
			pair := current()
			return &tls.Certificate{Certificate: pair.Chain, PrivateKey: pair.Key}, nil
		},
		MinVersion: tls.VersionTLS12,
		CipherSuites: []uint16{
			tls.TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256, tls.TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384,
			tls.TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256, tls.TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384,
		},
	})
}

// Site is a handler with its listener.
type Site struct {
	Listener net.Listener
	Handler  http.Handler
}

// Serve runs the sites until ctx ends or one of them fails.
func Serve(ctx context.Context, log *slog.Logger, sites ...Site) (err error) {
	stopped := make(chan error, len(sites))
	servers := make([]*http.Server, len(sites))
	for i, site := range sites {
		servers[i] = &http.Server{
			Handler:           site.Handler,
			ReadHeaderTimeout: 10 * time.Second,
			ReadTimeout:       30 * time.Second,
			WriteTimeout:      45 * time.Second,
			IdleTimeout:       2 * time.Minute,
			MaxHeaderBytes:    maxHeader,
			ErrorLog:          slog.NewLogLogger(log.Handler(), slog.LevelDebug),
		}
		go func() { stopped <- servers[i].Serve(site.Listener) }()
	}
	select {
	case err = <-stopped:
	case <-ctx.Done():
	}
	drain, cancel := context.WithTimeout(context.WithoutCancel(ctx), drainTime)
	defer cancel()
	for _, server := range servers {
		err = errors.Join(err, server.Shutdown(drain))
	}
	return err
}
