package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"time"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/ops/basis"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/store"
	"example.org/eidas-connector/internal/store/redisconn"
	"example.org/eidas-connector/internal/trust"
)

// hazard is something that lets logins go on, and yet changes an identifier, loses data or
// weakens a guard. Each shows in the log, in "connector check" and as a component of the status.
type hazard struct {
	name string
	err  error
	// isGrave makes "connector check" fail.
	isGrave bool
}

const acknowledgeAdvice = "If that is meant, run connector acknowledge"

func (s *Server) hazards(ctx context.Context, current *sides) []hazard {
	ctx, cancel := context.WithTimeout(ctx, s.config.Store.Redis.Timeout)
	defer cancel()
	all := s.storedHazards(ctx)
	if local, inProcess := s.backend.(store.Local); inProcess {
		all = append(all, hazard{"store.claims", local.CheckFile(ctx), true})
	} else {
		safety := redisconn.Inspect(ctx, s.redis)
		all = append(
			all, hazard{"store.redis.settings", cmp.Or(safety.Eviction, safety.Unknown), safety.Eviction != nil},
		)
	}
	all = append(all,
		hazard{name: "certificates", err: s.checkOwnCertificates(current)},
		hazard{name: "trusted_proxies", err: s.checkProxies()},
		hazard{name: "mocks", err: checkMocks(s.nodes.Snapshot())},
	)
	if s.env.LogProblem != nil {
		all = append(all, hazard{name: "log", err: s.env.LogProblem()})
	}
	if s.env.TracingProblem != nil {
		all = append(all, hazard{name: "tracing", err: s.env.TracingProblem()})
	}
	return all
}

// basis also reports whether the stored bindings are known to be absent.
func (s *Server) basis(ctx context.Context) (current basis.Basis, hasNone bool) {
	nameID := s.config.National.NameID
	if nameID == "digg" {
		nameID += " for " + entityID(s.config)
	}
	providers := map[string]basis.Provider{}
	for name, provider := range s.config.Wallet.Providers {
		providers[name] = basis.Provider{Country: provider.Country, Identifier: provider.Identifier}
	}
	current = basis.New(basis.Settings{
		Secret: s.secret, Scope: s.config.Release.Scope, NameID: nameID, Policy: s.policy.get(), Providers: providers,
	})
	if s.local != nil {
		exists, err := s.local.Store.Exists(ctx)
		current.HasBindings, hasNone = exists, !exists && err == nil
	}
	return current, hasNone
}

func (s *Server) storedHazards(ctx context.Context) []hazard {
	current, hasNone := s.basis(ctx)
	comparison, err := s.remembered.Compare(ctx, current)
	if comparison.Changes != nil {
		err = fmt.Errorf(
			"%s. Restore it, also on every other replica. %s",
			strings.Join(comparison.Changes, "; "),
			acknowledgeAdvice,
		)
	}
	all := []hazard{{"identifiers", cmp.Or(err, s.checkSecretFile()), comparison.Changes != nil}}
	if s.local != nil {
		var lost error
		if comparison.HadBindings && hasNone {
			lost = fmt.Errorf(
				"bindings have been stored, and %s now has none: import the backup. %s",
				s.local.Store,
				acknowledgeAdvice,
			)
		}
		all = append(all, hazard{"binding.store", lost, true})
	}
	return all
}

// checkSecretFile tells of a change before the restart that would put it to use.
func (s *Server) checkSecretFile() error {
	onDisk, err := keys.LoadSecret(string(s.config.SecretFile))
	if err != nil {
		return fmt.Errorf("the next start will fail: %w", err)
	}
	if basis.Fingerprint(onDisk) != basis.Fingerprint(s.secret) {
		return errors.New("secret_file has been replaced, so the next start will change every keyed NameID: restore it")
	}
	return nil
}

func (s *Server) checkOwnCertificates(current *sides) (err error) {
	for _, certificate := range current.certificates {
		if certificate.NotAfter.Before(s.now()) {
			day := certificate.NotAfter.Format(time.DateOnly)
			err = errors.Join(err, fmt.Errorf("%s: the certificate expired on %s", certificate.Key, day))
		}
	}
	return err
}

// checkProxies finds a proxy on this host that hides its clients. No limit applies to loopback.
func (s *Server) checkProxies() error {
	c := s.config
	base, err := url.Parse(c.BaseURL)
	if err != nil || trust.IsLoopback(base.Hostname()) {
		return nil
	}
	host, _, _ := net.SplitHostPort(c.Listen)
	isTrusted := slices.ContainsFunc(c.TrustedProxies, func(proxy config.Prefix) bool {
		return netip.Prefix(proxy).Contains(netip.IPv6Loopback()) ||
			netip.Prefix(proxy).Contains(netip.AddrFrom4([4]byte{127, 0, 0, 1}))
	})
	if trust.IsLoopback(host) && !isTrusted || s.limiter != nil && s.limiter.SeesOnlyLoopback() {
		return errors.New("every client seems to be on loopback, so no limit tells them apart: " +
			"put the proxy's address in trusted_proxies, and have it send X-Forwarded-For")
	}
	return nil
}

func checkMocks(nodes *metadata.Snapshot) error {
	var mocks, others []string
	for _, node := range nodes.Nodes {
		if node.IsMock {
			mocks = append(mocks, string(node.Country))
		} else {
			others = append(others, string(node.Country))
		}
	}
	if mocks == nil || others == nil {
		return nil
	}
	return fmt.Errorf("mock member states (%s) stand beside others (%s). Anyone can log in as anyone from a mock, "+
		"and these keys vouch for it: give a test environment keys and values of its own",
		strings.Join(slices.Compact(mocks), ", "), strings.Join(slices.Compact(others), ", "))
}

// watchHazards logs each hazard when it appears, and then every hour.
func (s *Server) watchHazards(ctx context.Context) {
	logged := map[string]time.Time{}
	for tick := time.Tick(max(time.Second, 15*s.config.Metadata.Poll)); ; {
		for _, found := range s.hazards(ctx, s.sides.Load()) {
			if found.err == nil {
				delete(logged, found.name)
			} else if ctx.Err() == nil && time.Since(logged[found.name]) > time.Hour {
				logged[found.name] = time.Now()
				s.log.Error("the operator must act", "component", found.name, "error", found.err.Error())
			}
		}
		select {
		case <-ctx.Done():
			return
		case <-tick:
		}
	}
}

// Acknowledge accepts the identifiers and the stored bindings as they now stand. It returns what had changed.
func Acknowledge(ctx context.Context, c *config.Config, now func() time.Time) (accepted []string, _ error) {
	s, _ := load(c, Environment{Log: slog.New(slog.DiscardHandler), Now: now})
	defer s.closeBackEnds()
	s.remembered.ReadOnly = true
	s.check("store.redis", s.pingStore(ctx))
	if s.problems != nil {
		return nil, errors.Join(s.problems...)
	}
	current, hasNone := s.basis(ctx)
	comparison, err := s.remembered.Compare(ctx, current)
	accepted = comparison.Changes
	if err != nil {
		accepted = append(accepted, err.Error())
	}
	if comparison.HadBindings && hasNone {
		accepted = append(accepted, "the stored bindings are gone")
	}
	event := audit.Event{Kind: audit.Acknowledgement, Reason: strings.Join(accepted, "; ")}
	if err := RecordCommand(c, event); err != nil {
		return nil, err
	}
	return accepted, s.remembered.Acknowledge(ctx, current, now())
}
