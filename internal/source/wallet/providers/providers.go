// Package providers knows who may issue PIDs. A provider counts only if the operator has configured it, since its name
// goes into its users' identifiers. Its certificates come from the operator too, or from a signed [List].
//
// A [Directory] keeps the lists fresh, and [Snapshot.Identify] tells whose signer a certificate chain is.
package providers

import (
	"crypto"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/source/wallet/pid"
	"example.org/eidas-connector/internal/trust"
	"example.org/eidas-connector/prid"
)

// Settings are what the operator says of a provider.
type Settings struct {
	pid.Naming
	Level       eidas.Level
	Persistence prid.Persistence
	// Types are its own types of SD-JWT VC, beside the PID's.
	Types []string
	// ListedAs, unless empty, is its name in the lists, which then give the Anchors.
	ListedAs string
	Anchors
}

// Provider is a configured provider with its current anchors.
type Provider struct {
	Settings
	// Authorities are the key identifiers of its CAs, or nil if they are not all known.
	Authorities [][]byte
	// Until is when the first list that has it goes out of date. It is zero for one from no list.
	Until   time.Time
	problem error
}

// Problem says why the provider can't be used now, or returns nil.
func (p *Provider) Problem(now time.Time) error {
	if p.problem == nil && trust.Expired(p.Until, now) {
		return errors.New("its trust list is out of date")
	}
	return p.problem
}

// Snapshot is the providers at one moment.
type Snapshot struct {
	// Providers are in the order of their settings.
	Providers []*Provider
	// Unconfigured are in a list, and have no settings.
	Unconfigured []Entity

	directory *Directory
	signers   trust.Memo[Signer]
	// pins are the directory's, as they were when this was made.
	pins map[string]Entity
}

// maxSigners bounds the chains whose verdicts are remembered.
const maxSigners = 1024

func (d *Directory) newSnapshot(settings []Settings, lists []List) *Snapshot {
	s := &Snapshot{directory: d, signers: trust.Memo[Signer]{Capacity: maxSigners, Now: d.options.Client.Now}}
	for _, configured := range settings {
		provider := &Provider{Settings: configured}
		if configured.ListedAs != "" {
			provider.problem = provider.takeAnchors(lists)
		}
		if provider.problem == nil && len(provider.Issuance) == 0 {
			provider.problem = errors.New("it has no certificate for issuing PIDs")
		}
		provider.Authorities = authorityKeys(provider.Issuance)
		s.Providers = append(s.Providers, provider)
	}
	for _, list := range lists {
		for _, entity := range list.Entities {
			for _, certificate := range entity.Issuance {
				d.pins[keyID(certificate.Key)] = entity
			}
			if !slices.ContainsFunc(settings, entity.is) {
				s.Unconfigured = append(s.Unconfigured, entity)
			}
		}
	}
	s.pins = maps.Clone(d.pins)
	return s
}

func keyID(key crypto.PublicKey) string {
	id, _ := jws.Thumbprint(key) // a key of an unknown kind signs nothing
	return id
}

func (e Entity) is(configured Settings) bool {
	return configured.ListedAs != "" && slices.Contains(e.Names, configured.ListedAs) &&
		e.Country.Same(configured.Country)
}

func (p *Provider) takeAnchors(lists []List) error {
	for _, list := range lists {
		named := slices.DeleteFunc(slices.Clone(list.Entities), func(e Entity) bool { return !e.is(p.Settings) })
		if len(named) > 1 {
			// Their numbers may overlap, and one name would give two people one identifier.
			return fmt.Errorf("a trust list has %d providers named %q in %s", len(named), p.ListedAs, p.Country)
		} else if len(named) == 0 {
			continue
		}
		p.Issuance = slices.Concat(p.Issuance, named[0].Issuance)
		if named[0].Revocation != nil {
			p.Revocation = append(slices.Clone(named[0].Revocation), p.Revocation...)
		}
		p.Until = trust.Earliest(p.Until, list.NextUpdate)
	}
	if p.Until.IsZero() {
		return fmt.Errorf("no trust list that is in use has %q in %s", p.ListedAs, p.Country)
	}
	return nil
}
