package mock

import (
	"crypto/sha256"
	"encoding/base64"
	"fmt"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/source/hub/ida"
)

// Kind is how one sort of real node behaves.
type Kind struct {
	Name, About string
	Key         keys.Kind
	Levels      []string
	// Prid is the rule that a connector's policy should have for it, or "" to leave it unlisted.
	Prid string

	// identify turns a persona's number into the last part of an identifier.
	identify func(number string) string
	// script picks the names that come in their own script beside the Latin ones.
	script script
	// euNode takes no Redirect binding, sends its errors without a RelayState, does not
	// escape an address, and adds a transliteration of its own to a name in two scripts.
	euNode bool
	// middleware sends a transient NameID, empty values, and a dummy assertion with an error.
	middleware bool
	// RefusesScoping needs skip_scoping of a connector.
	RefusesScoping bool
	// Providers names a hub's identity providers. The first reaches the most levels.
	Providers []string
}

func digest(number string) []byte {
	sum := sha256.Sum256([]byte(number))
	return sum[:]
}

var (
	high        = []string{eidas.Level{Assurance: eidas.High, Notified: true}.URI()}
	substantial = []string{eidas.Level{Assurance: eidas.Substantial, Notified: true}.URI()}
)

const defaultRule = "{algorithm: default-eIDAS, persistenceClass: A}"

// Kinds are in the order of the built-in countries, from XA on.
var Kinds = []Kind{
	{
		Name:   "eu-node",
		About:  "an EU node that signs with ECDSA",
		Key:    keys.P256,
		Levels: high,
		Prid:   defaultRule,
		euNode: true,
	},
	{
		Name: "middleware", About: "German middleware, with RSA-PSS, long hex identifiers and partial birth dates",
		Key: keys.RSA3072, Levels: high, Prid: "{algorithm: colresist-eIDAS, persistenceClass: B}", middleware: true,
		identify: func(number string) string { return fmt.Sprintf("%X", digest(number)) },
	},
	{
		Name:   "non-notified",
		About:  "a scheme that is not notified",
		Key:    keys.P256,
		Levels: []string{eidas.Level{Assurance: eidas.Substantial}.URI()},
	},
	{
		Name:     "base64",
		About:    "case-sensitive base64 identifiers",
		Key:      keys.P256,
		Levels:   high,
		Prid:     "{algorithm: special-characters-eIDAS, persistenceClass: A}",
		identify: func(number string) string { return base64.StdEncoding.EncodeToString(digest(number)[:20]) },
	},
	{
		Name:   "greek",
		About:  "names in Greek script too",
		Key:    keys.P256,
		Levels: substantial,
		Prid:   defaultRule,
		script: greek,
	},
	{
		Name:   "cyrillic",
		About:  "names in Cyrillic script too",
		Key:    keys.P256,
		Levels: substantial,
		Prid:   defaultRule,
		script: cyrillic,
	},
	{
		Name:           "no-scoping",
		About:          "a node that refuses Scoping",
		Key:            keys.P256,
		Levels:         substantial,
		Prid:           defaultRule,
		RefusesScoping: true,
	},
	{
		Name:      "ida-hub",
		About:     "a country outside eIDAS, with two identity providers",
		Key:       keys.P256,
		Levels:    ida.Levels[:3],
		Prid:      defaultRule,
		Providers: []string{"Example Post", "Example Bank"},
	},
}

// protocolVersions are those that the node publishes.
func (k Kind) protocolVersions() []string {
	if k.middleware {
		return []string{"1.4.1"}
	}
	return []string{"1.4", "1.3", "1.2"}
}

// BuiltIn returns the built-in countries with the names of their kinds.
func BuiltIn() map[eidas.Country]string {
	countries := map[eidas.Country]string{}
	for i, kind := range Kinds {
		countries[eidas.Country(fmt.Sprintf("X%c", 'A'+i))] = kind.Name
	}
	return countries
}
