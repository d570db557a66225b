package server

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"example.org/eidas-connector/internal/ops/health"
	"example.org/eidas-connector/internal/source/wallet/providers"
)

// providerProblem says why a provider's users can't log in, or returns nil.
func (s *Server) providerProblem(provider *providers.Provider) error {
	_, unserved := s.policy.get().Rule(provider.Country)
	return errors.Join(provider.Problem(s.now()), unserved)
}

// registrationProblem tells of a registration certificate that wallets will refuse.
func (s *Server) registrationProblem(current *sides) (problem error) {
	if err := current.wallet.usual.Registration.Check(s.now(), 0); err != nil {
		return fmt.Errorf("the registration certificate: %w", err)
	}
	for _, id := range slices.Sorted(maps.Keys(current.wallet.own)) {
		if err := current.wallet.own[id].Registration.Check(s.now(), 0); err != nil {
			problem = errors.Join(problem, fmt.Errorf("the registration certificate of %s: %w", id, err))
		}
	}
	return problem
}

// addWalletStatus adds nothing vital, since logins through nodes go on without wallets.
func (s *Server) addWalletStatus(current *sides, status *health.Status) {
	var problems error
	for _, provider := range s.wallets.directory.Snapshot().Providers {
		problem := s.providerProblem(provider)
		status.Providers = append(status.Providers, health.Provider{
			Name:    provider.Provider,
			Country: string(provider.Country),
			Level:   levelName(provider.Level),
			Verdict: health.Judge(problem),
		})
		if problem != nil {
			problems = errors.Join(problems, fmt.Errorf("%s: %w", provider.Provider, problem))
		}
	}
	for _, list := range s.wallets.directory.Lists() {
		if list.Failure == nil && !list.InUse {
			list.Failure = errors.New("not loaded yet")
		}
		status.Sources = append(status.Sources, health.Source{
			Side:       "wallet",
			Location:   list.Location,
			InUse:      list.InUse,
			Confirmed:  list.Confirmed,
			ValidUntil: list.ValidUntil,
			Verdict:    health.Judge(list.Failure),
		})
	}
	status.Certificates = append(status.Certificates, *s.wallets.certificates.Load()...)
	status.Components = append(status.Components,
		health.Component{Name: "wallet.providers", Verdict: health.Judge(problems)},
		health.Component{Name: "wallet.registration", Verdict: health.Judge(s.registrationProblem(current))},
		health.Component{Name: "wallet.status_lists", Verdict: health.Judge(s.wallets.status.Problem())},
		health.Component{Name: "wallet.trust_files", Verdict: s.wallets.trustReload.verdict()},
	)
}

func (s *Server) checkWallets(current *sides, report *Report) {
	for _, list := range s.wallets.directory.Lists() {
		finding := Finding{Name: list.Location, Problem: list.Failure}
		if list.InUse {
			finding.Facts = []string{fmt.Sprintf("list %d of PID providers, with %d entries, valid until %s",
				list.Sequence, list.Entities, list.ValidUntil.UTC().Format(time.DateOnly))}
		}
		if list.Failure != nil {
			report.Problems = append(report.Problems, fmt.Errorf("%s: %w", list.Location, list.Failure))
		}
		report.Sources = append(report.Sources, finding)
	}
	snapshot := s.wallets.directory.Snapshot()
	for _, provider := range snapshot.Providers {
		finding := s.explainProvider(provider)
		if finding.Problem != nil {
			report.Problems = append(
				report.Problems, fmt.Errorf("wallet.providers.%s: %w", provider.Provider, finding.Problem),
			)
		}
		report.Providers = append(report.Providers, finding)
	}
	if len(snapshot.Providers) == 0 {
		report.Warnings = append(report.Warnings, "wallet.providers has no provider yet")
	}
	for _, entity := range snapshot.Unconfigured {
		report.Providers = append(report.Providers, Finding{
			Name:    fmt.Sprintf("%s %.200q", entity.Country, strings.Join(entity.Names, `, `)),
			Problem: errors.New("it is in a trust list, and is refused until wallet.providers has it"),
		})
	}
	if err := s.registrationProblem(current); err != nil {
		report.Problems = append(report.Problems, fmt.Errorf("wallet.registration: %w", err))
	}
	if access := current.wallet.usual.Access; access.Key != nil && access.Certificate().Issued(access.Certificate()) {
		report.Warnings = append(report.Warnings,
			"wallet.access is self-signed, and real wallets need a certificate from an access CA")
	}
}

func (s *Server) explainProvider(provider *providers.Provider) Finding {
	finding := Finding{Name: string(provider.Country) + " " + provider.Provider, Problem: s.providerProblem(provider)}
	finding.Facts = []string{fmt.Sprintf("%s, pridPersistence %s, %d certificates",
		levelName(provider.Level), provider.Persistence, len(provider.Issuance))}
	if provider.AsNode {
		finding.note("its users get the accounts of the node's users with the same number: " +
			"that is safe only if the country has confirmed that both send the same number, in one fixed format")
	}
	if provider.Authorities == nil && finding.Problem == nil {
		finding.note("one of its certificates has no key identifier, so requests can't tell wallets whom we trust")
	}
	return finding
}
