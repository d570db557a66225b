package server

import (
	"context"
	"log/slog"
	"maps"
	"os"
	"sync/atomic"
	"time"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/prid"
)

// policyFile keeps the prid policy in step with its file.
type policyFile struct {
	settings config.Prid
	current  atomic.Pointer[prid.Policy]
}

func loadPolicyFile(settings config.Prid) (*policyFile, error) {
	file := &policyFile{settings: settings}
	policy, err := file.read()
	file.current.Store(&policy)
	return file, err
}

func (p *policyFile) read() (policy prid.Policy, err error) {
	if p.settings.Policy != "" {
		policy, err = prid.LoadPolicy(string(p.settings.Policy))
	}
	policy.RefuseUnlisted = p.settings.Unlisted == "refuse"
	return policy, err
}

func (p *policyFile) get() prid.Policy { return *p.current.Load() }

// watch takes a changed policy only when two readings agree and the file has
// not been touched between them. Half a file can be a valid policy that lacks
// countries, whose citizens would then get other prids.
func (p *policyFile) watch(ctx context.Context, interval time.Duration, log *slog.Logger) {
	if p.settings.Policy == "" {
		return
	}
	var (
		previous    prid.Policy
		previousAt  time.Time
		lastProblem string
	)
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(interval):
		}
		policy, err := p.read()
		info, statErr := os.Stat(string(p.settings.Policy))
		if err != nil || statErr != nil {
			if err != nil && err.Error() != lastProblem {
				lastProblem = err.Error()
				log.Warn("the prid policy can't be loaded, and the last good one stays", "error", lastProblem)
			}
			continue
		}
		settled := info.ModTime().Equal(previousAt) && maps.Equal(policy.Rules, previous.Rules)
		previous, previousAt, lastProblem = policy, info.ModTime(), ""
		if settled && !maps.Equal(policy.Rules, p.get().Rules) {
			p.replace(policy, log)
		}
	}
}

func (p *policyFile) replace(policy prid.Policy, log *slog.Logger) {
	old := p.current.Swap(&policy)
	log.Info("prid policy loaded", "countries", len(policy.Rules))
	countries := maps.Clone(policy.Rules)
	maps.Copy(countries, old.Rules)
	for country := range countries {
		before, beforeErr := old.Rule(country)
		after, afterErr := policy.Rule(country)
		if beforeErr == nil && afterErr == nil && before.Algorithm != after.Algorithm {
			log.Warn("a country's prid algorithm changed, so its citizens may get new prids",
				"country", country, "from", before.Algorithm, "to", after.Algorithm)
		}
	}
}
