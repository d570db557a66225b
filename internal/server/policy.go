package server

import (
	"context"
	"log/slog"
	"maps"
	"sync/atomic"
	"time"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/filewatch"
	"example.org/eidas-connector/prid"
)

// policyFile keeps the prid policy in step with its file.
type policyFile struct {
	settings config.Prid
	watcher  *filewatch.Watcher
	current  atomic.Pointer[prid.Policy]
}

func loadPolicyFile(settings config.Prid) (*policyFile, error) {
	file := &policyFile{settings: settings, watcher: filewatch.New(string(settings.Policy))}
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

// watch waits for a changed file to stay still. Half a file can be a valid policy
// that lacks countries, whose citizens would then get other prids.
func (p *policyFile) watch(ctx context.Context, interval time.Duration, log *slog.Logger) {
	if p.settings.Policy == "" {
		return
	}
	p.watcher.Run(ctx, interval, func() {
		if policy, err := p.read(); err != nil {
			log.Warn("the prid policy can't be loaded, and the last good one stays", "error", err.Error())
		} else if p.watcher.Still() && !maps.Equal(policy.Rules, p.get().Rules) {
			p.replace(policy, log)
		}
	})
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
