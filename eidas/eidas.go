// Package eidas is the vocabulary of the eIDAS SAML profiles: natural-person
// attributes and their typed values, identifiers, countries and levels of
// assurance.
//
// The usual call turns the attributes of an assertion into a [Person]:
//
//	person, warnings, err := eidas.ReadPerson(attributes)
//
// An error means that nobody may be logged in. A warning means that an optional
// value was dropped or is unusual. Neither quotes a value, so both can be logged.
//
// The package verifies nothing: give it attributes from a verified assertion.
package eidas

import (
	"errors"
	"strings"
)

// Country is a two-letter country code in upper case. eIDAS writes EL for
// Greece, and the United Kingdom has been both UK and GB, so compare with
// [Country.Same].
type Country string

// ParseCountry reads a two-letter code in either case.
func ParseCountry(code string) (Country, error) {
	notLetter := func(r rune) bool { return (r < 'A' || r > 'Z') && (r < 'a' || r > 'z') }
	if len(code) != 2 || strings.ContainsFunc(code, notLetter) {
		return "", errors.New("not a two-letter country code")
	}
	return Country(strings.ToUpper(code)), nil
}

// ISO returns the ISO 3166-1 code: GR for EL, GB for UK, and otherwise c.
func (c Country) ISO() Country {
	switch c {
	case "EL":
		return "GR"
	case "UK":
		return "GB"
	}
	return c
}

// Same reports whether two codes name one country.
func (c Country) Same(other Country) bool { return c.ISO() == other.ISO() }

// Identifier is a PersonIdentifier: origin/destination/identifier, as in
// "ES/SE/02635542Y". The last part is case-sensitive and may hold slashes.
type Identifier string

// Countries returns the country that issued the identifier and the one that it
// was issued for.
func (id Identifier) Countries() (origin, destination Country, err error) {
	if parts := strings.SplitN(string(id), "/", 3); len(parts) == 3 {
		origin, originErr := ParseCountry(parts[0])
		destination, destinationErr := ParseCountry(parts[1])
		if originErr == nil && destinationErr == nil {
			return origin, destination, nil
		}
	}
	return "", "", errors.New("the PersonIdentifier does not begin with two country codes, as in ES/SE/")
}
