// Package basis remembers what users' identifiers are made from, so that a change can't pass in silence.
// Services key their accounts on those identifiers, and with another secret every user is a stranger.
//
// A [Memory] keeps the [Basis] beside the data and in Redis. [Memory.Compare] reports each difference
// until the operator has put it right, or has accepted it with [Memory.Acknowledge].
package basis

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"maps"
	"slices"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/prid"
)

const format = 1

// Basis is all that identifiers depend on. Its JSON names are a stored format.
type Basis struct {
	Format int `json:"format"`
	// Acknowledged is when an operator last accepted a change.
	Acknowledged time.Time `json:"acknowledged,omitzero"`

	// Fingerprint is that of the secret, which can't be found from it.
	Fingerprint string `json:"secret_fingerprint"`
	Scope       string `json:"scope,omitempty"`
	// NameID is the mode, with the entityID if that is an input.
	NameID string `json:"name_id"`
	// Algorithms is keyed by ISO code. Unlisted is for all other countries, and is empty if they are refused.
	Algorithms map[eidas.Country]prid.Algorithm `json:"algorithms"`
	Unlisted   prid.Algorithm                   `json:"unlisted,omitempty"`

	// Providers are the issuers of wallets' PIDs, by their names.
	Providers map[string]Provider `json:"pid_providers,omitempty"`

	// HasBindings is set once bindings have been stored.
	HasBindings bool `json:"has_bindings,omitempty"`
}

// Provider is what the identifiers from one PID provider depend on, beside its name.
type Provider struct {
	Country    eidas.Country `json:"country"`
	Identifier string        `json:"identifier"`
}

// Settings are the parts of a configuration that a basis is made of.
type Settings struct {
	Secret        keys.Secret
	Scope, NameID string
	Policy        prid.Policy
	Providers     map[string]Provider
}

// New returns the basis of some settings.
func New(settings Settings) Basis {
	b := Basis{
		Format:      format,
		Fingerprint: Fingerprint(settings.Secret),
		Scope:       settings.Scope,
		NameID:      settings.NameID,
		Algorithms:  map[eidas.Country]prid.Algorithm{},
		Providers:   settings.Providers,
	}
	for country, rule := range settings.Policy.Rules {
		b.Algorithms[country.ISO()] = rule.Algorithm
	}
	if !settings.Policy.RefuseUnlisted {
		b.Unlisted = prid.Default
	}
	return b
}

// Fingerprint tells secrets apart.
func Fingerprint(secret keys.Secret) string {
	return hex.EncodeToString(secret.Derive("fingerprint").Sum()[:8])
}

// changesFrom lists how identifiers differ from those that were given on an earlier basis.
func (b Basis) changesFrom(earlier Basis) (changes []string) {
	note := func(format string, args ...any) { changes = append(changes, fmt.Sprintf(format, args...)) }
	if b.Fingerprint != earlier.Fingerprint {
		note("secret_file holds another secret (%s, and it was %s), "+
			"which changes every keyed NameID, subject-id and pairwise-id", b.Fingerprint, earlier.Fingerprint)
	}
	if b.NameID != earlier.NameID {
		note("NameIDs are made as %q and were made as %q, which changes every persistent one", b.NameID, earlier.NameID)
	}
	if b.Scope != earlier.Scope && earlier.Scope != "" {
		note("release.scope is %q and was %q, which changes every subject-id and pairwise-id", b.Scope, earlier.Scope)
	}
	for _, country := range slices.Sorted(maps.Keys(b.joinedWith(earlier).Algorithms)) {
		is, was := cmp.Or(b.Algorithms[country], b.Unlisted), cmp.Or(earlier.Algorithms[country], earlier.Unlisted)
		if is != was && is != "" && was != "" {
			note("the prid algorithm of %s is %s and was %s, which changes its citizens' prids", country, is, was)
		}
	}
	return append(changes, b.providerChanges(earlier)...)
}

// providerChanges takes a name that has gone, beside a new one in the same country, for a provider that is renamed.
func (b Basis) providerChanges(earlier Basis) (changes []string) {
	const effect = ", which changes its users' identifiers"
	for _, name := range slices.Sorted(maps.Keys(b.Providers)) {
		is := b.Providers[name]
		if was, isKnown := earlier.Providers[name]; isKnown {
			if was != is {
				changes = append(
					changes,
					fmt.Sprintf("the PID provider %s has %s and identifier: %s, and had %s and %s%s",
						name, is.Country, is.Identifier, was.Country, was.Identifier, effect),
				)
			}
			continue
		}
		for _, oldName := range slices.Sorted(maps.Keys(earlier.Providers)) {
			if _, remains := b.Providers[oldName]; !remains && earlier.Providers[oldName].Country.Same(is.Country) {
				changes = append(
					changes, fmt.Sprintf("the PID provider %s seems to have been %s%s", name, oldName, effect),
				)
			}
		}
	}
	return changes
}

// joinedWith keeps what only the earlier basis knows, such as the algorithm of a country that is refused for now.
func (b Basis) joinedWith(earlier Basis) Basis {
	algorithms := map[eidas.Country]prid.Algorithm{}
	maps.Copy(algorithms, earlier.Algorithms)
	maps.Copy(algorithms, b.Algorithms)
	b.Algorithms = algorithms
	providers := map[string]Provider{}
	maps.Copy(providers, earlier.Providers)
	maps.Copy(providers, b.Providers)
	b.Providers = nil // as it is read back, if there are none
	if len(providers) > 0 {
		b.Providers = providers
	}
	b.Unlisted = cmp.Or(b.Unlisted, earlier.Unlisted)
	b.HasBindings = b.HasBindings || earlier.HasBindings
	b.Acknowledged = earlier.Acknowledged
	return b
}
