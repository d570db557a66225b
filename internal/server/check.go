package server

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"slices"
	"time"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/saml/metadata"
)

// Report is what loading a configuration showed.
type Report struct {
	Keys, Sources, ServiceProviders, Countries []Finding
	// Clients is nil if OpenID Connect is off.
	Clients *[]Finding
	// Providers are the issuers of wallets' PIDs.
	Providers []Finding
	Warnings  []string
	// Problems stop the server, or leave a source or a whole side out of use.
	Problems []error
}

// Finding explains one source or peer.
type Finding struct {
	Name    string
	Problem error // why it can't be used
	Facts   []string
	Notes   []string
}

// Check loads all that a server would, tries Redis and the source of bindings,
// and leaves no file behind.
func Check(ctx context.Context, c *config.Config, now func() time.Time) Report {
	s, own := load(c, Environment{Log: slog.New(slog.DiscardHandler), Now: now})
	ctx, s.stop = context.WithCancel(ctx)
	s.startRegistries(ctx, true)
	defer s.Close()
	s.AwaitMetadata(ctx)
	sides := s.newSides(own)
	s.checkBackEnds(ctx, sides)

	report := Report{Warnings: s.warnings, Problems: s.problems}
	for _, certificate := range own.certificates {
		report.Keys = append(report.Keys, explainKey(certificate, now()))
	}
	serviceProviders, nodes := s.serviceProviders.Snapshot(), s.nodes.Snapshot()
	for _, status := range slices.Concat(serviceProviders.Sources, nodes.Sources) {
		report.Sources = append(report.Sources, explainSource(status))
		for _, remark := range status.Remarks {
			report.Warnings = append(report.Warnings, status.Location+": "+remark)
		}
		if status.Failure != nil {
			report.Problems = append(report.Problems, fmt.Errorf("%s: %w", status.Location, status.Failure))
		}
	}
	for _, sp := range serviceProviders.ServiceProviders {
		report.ServiceProviders = append(
			report.ServiceProviders, sides.explainServiceProvider(sp, c.Binding.Source != ""),
		)
	}
	for _, node := range nodes.Nodes {
		report.Countries = append(report.Countries, sides.explainNode(node, s.policy.get()))
	}
	if err := s.checkMatching(sides); err != nil {
		report.Problems = append(report.Problems, err)
	}
	report.Warnings = append(report.Warnings, s.unknownExceptions()...)
	if s.openID != nil {
		s.checkOpenID(sides, &report)
	}
	if s.wallets != nil {
		s.checkWallets(sides, &report)
	}
	if s.openID == nil || report.ServiceProviders != nil {
		report.judgeSide("national.metadata", "SP", report.ServiceProviders)
	}
	report.judgeSide("eidas.metadata", "country", report.Countries)
	return report
}

func (s *Server) checkOpenID(current *sides, report *Report) {
	for _, component := range s.openIDComponents(current) {
		if !component.Healthy {
			report.Problems = append(report.Problems, fmt.Errorf("%s: %s", component.Name, component.Problem))
		}
	}
	report.Clients = new(s.explainClients(current, true))
	if s.openID.registry.Federation == nil {
		report.judgeSide("oidc.clients", "client", *report.Clients)
	}
}

func (s *Server) checkMatching(current *sides) (err error) {
	for _, entityID := range s.config.MatchingServices() {
		err = errors.Join(err, current.matcher.Check(entityID))
	}
	return err
}

// unknownExceptions finds a mistyped entityID, which would leave an SP without its restrictions.
func (s *Server) unknownExceptions() (warnings []string) {
	for _, entityID := range slices.Sorted(maps.Keys(s.config.Release.ServiceProviders)) {
		_, err := s.serviceProviders.Snapshot().ServiceProvider(entityID)
		if errors.Is(err, metadata.ErrUnknown) && !s.isClient(entityID) {
			warnings = append(warnings, fmt.Sprintf("release.service_providers: %q is not in the metadata", entityID))
		}
	}
	return warnings
}

func (r *Report) judgeSide(key, peer string, findings []Finding) {
	if len(findings) == 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%s has no %s yet", key, peer))
	} else if !slices.ContainsFunc(findings, func(f Finding) bool { return f.Problem == nil }) {
		r.Problems = append(r.Problems, fmt.Errorf("%s: no %s can be used", key, peer))
	}
}
