package server

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"slices"
	"sync/atomic"
	"time"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/files/filewatch"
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
func (p *policyFile) watch(ctx context.Context, interval time.Duration, log *slog.Logger, report func(error)) {
	if p.settings.Policy == "" {
		return
	}
	p.watcher.Run(ctx, interval, func() {
		policy, err := p.read()
		if !p.watcher.Still() {
			return
		}
		if err == nil {
			err = checkNoRuleIsLost(p.get(), policy)
		}
		if err == nil && !maps.Equal(policy.Rules, p.get().Rules) {
			p.replace(policy, log)
		}
		report(err)
	})
}

// checkNoRuleIsLost refuses a policy in which a country gets another algorithm for
// want of a rule, as in a file that is cut at the end of a line.
func checkNoRuleIsLost(old, next prid.Policy) (err error) {
	for _, country := range slices.Sorted(maps.Keys(old.Rules)) {
		_, kept := next.Rules[country]
		fallback, unlisted := next.Rule(country)
		if algorithm := old.Rules[country].Algorithm; !kept && unlisted == nil && fallback.Algorithm != algorithm {
			err = errors.Join(
				err,
				fmt.Errorf("it has no rule for %s, whose citizens would get other prids than by %s: "+
					"if that is meant, give the country a rule with %s", country, algorithm, fallback.Algorithm),
			)
		}
	}
	return err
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
