package pid

import (
	"encoding/json"
	"maps"
	"slices"

	"example.org/eidas-connector/eidas"
)

// source says which claims an optional attribute is made of.
type source struct {
	attribute eidas.AttributeName
	// choices are the best first. The first has every claim of the others.
	choices [][]Claim
	// isInEvery is set if the Rulebook demands the claim of every PID.
	isInEvery bool
}

// sources has the optional attributes. Those that come last are the first to be given up.
var sources = []source{
	{eidas.TownOfBirth, [][]Claim{{PlaceOfBirth}}, true},
	{eidas.CountryOfBirth, [][]Claim{{PlaceOfBirth}}, true},
	{eidas.Nationality, [][]Claim{{Nationalities}}, true},
	{eidas.Gender, [][]Claim{{Sex}}, false},
	{eidas.BirthName, [][]Claim{{BirthGivenName, BirthFamilyName}, {BirthFamilyName}}, false},
	{eidas.CurrentAddress, [][]Claim{{Street, Locality, PostalCode, Region}, {Street, Locality, PostalCode}}, false},
	{eidas.CountryOfResidence, [][]Claim{{Residence}}, false},
	{eidas.EmailAddress, [][]Claim{{Email}}, false},
	{eidas.PhoneNumber, [][]Claim{{Phone}}, false},
}

// Attributes returns the optional eIDAS attributes that a PID can give.
func Attributes() (attributes []eidas.AttributeName) {
	for _, source := range sources {
		attributes = append(attributes, source.attribute)
	}
	return attributes
}

// core are the claims that every login needs beside the number.
var core = []Claim{FamilyName, GivenName, BirthDate, IssuingCountry}

// Core returns the claims that an ordinary login can't do without.
func Core() []Claim { return append([]Claim{Number}, core...) }

// Wishes are what one login asks of a PID. Their JSON names are a stored format.
type Wishes struct {
	Optional []eidas.AttributeName `json:"optional,omitempty"`
	// NumberOptional is set if the service also takes a person who has no identifier.
	NumberOptional bool `json:"number_optional,omitempty"`
}

// Claims returns every claim that is wished for and that we are allowed to ask for.
func (w Wishes) Claims(isAllowed func(Claim) bool) []Claim {
	claims := Core()
	for _, source := range sources {
		for _, claim := range source.choices[0] {
			if slices.Contains(w.Optional, source.attribute) && isAllowed(claim) && !slices.Contains(claims, claim) {
				claims = append(claims, claim)
			}
		}
	}
	return claims
}

// Sets returns the combinations of the claims that we accept, the best first. A wallet gives the first that it
// has whole, or nothing at all, so each mix of what a PID may lack needs a set (OpenID4VP, section 6.4.1).
func (w Wishes) Sets(claims []Claim) [][]Claim {
	sets := [][]Claim{core}
	for _, source := range sources {
		choices := slices.DeleteFunc(slices.Clone(source.choices), func(choice []Claim) bool {
			return !isSubset(choice, claims) || isSubset(choice, sets[0])
		})
		if len(choices) > 0 && !source.isInEvery {
			choices = append(choices, nil)
		}
		if len(choices) > 0 {
			sets = combine(sets, choices)
		}
	}
	if len(sets[len(sets)-1]) > len(core) {
		sets = append(sets, core) // the user may withhold even what every PID has
	}
	numbered := combine([][]Claim{{Number}}, sets)
	if w.NumberOptional {
		return append(numbered, sets...)
	}
	// This logs nobody in. It shows that a PID has no number, so that the user can be told.
	return append(numbered, []Claim{IssuingCountry})
}

// combine returns each set with each choice.
func combine(sets, choices [][]Claim) (combined [][]Claim) {
	for _, set := range sets {
		for _, choice := range choices {
			combined = append(combined, slices.Concat(set, choice))
		}
	}
	return combined
}

func isSubset(these, of []Claim) bool {
	return !slices.ContainsFunc(these, func(claim Claim) bool { return !slices.Contains(of, claim) })
}

// Only returns the claims without those that were not asked for, which a wallet may send all the same.
func (c Claims) Only(asked []Claim) Claims {
	kept := maps.Clone(c)
	maps.DeleteFunc(kept, func(claim Claim, _ json.RawMessage) bool { return !slices.Contains(asked, claim) })
	return kept
}
