// Package prid computes the Swedish provisional identifier (prid) and its
// persistence class from an eIDAS PersonIdentifier.
//
// The usual call loads the operator's policy, which names an algorithm and a
// class for each country:
//
//	policy, err := prid.LoadPolicy("prid-policy.yaml")
//	id, err := policy.Generate("NO/SE/05068907693")
//
// The zero [Policy] gives every country default-eIDAS and class C.
//
// Service providers key their accounts on these values. They follow the eIDAS
// Constructed Attributes Specification and, where that is silent, equal those of
// DIGG's Java connector. They never change. No error quotes an identifier.
package prid

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"example.org/eidas-connector/eidas"
)

// Algorithm is a way to make a prid.
type Algorithm string

const (
	// Default keeps letters and digits in lower case, and hashes what is longer
	// than 30 characters. It suits only identifiers where case and punctuation
	// carry no meaning.
	Default Algorithm = "default-eIDAS"
	// CollisionResistant is Default with the hash in base 36.
	CollisionResistant Algorithm = "colresist-eIDAS"
	// SpecialCharacters always hashes. It is for case-sensitive identifiers, such as base64.
	SpecialCharacters Algorithm = "special-characters-eIDAS"
	// Test is Default for test countries, whose identifiers may be very short.
	Test Algorithm = "test-eIDAS"
)

// ParseAlgorithm reads an algorithm's name in any letter case.
func ParseAlgorithm(name string) (Algorithm, error) {
	for _, algorithm := range []Algorithm{Default, CollisionResistant, SpecialCharacters, Test} {
		if strings.EqualFold(name, string(algorithm)) {
			return algorithm, nil
		}
	}
	return "", fmt.Errorf(
		"unknown prid algorithm %q: use %s, %s, %s or %s", name, Default, CollisionResistant, SpecialCharacters, Test,
	)
}

const (
	prefixLength = len("NO/SE/")
	minLength    = 10
	maxLength    = 30

	minSignificant = 6
	minHashed      = 16
)

// Generate returns the prid, as in "NO:05068907693".
func (a Algorithm) Generate(identifier eidas.Identifier) (string, error) {
	origin, destination, err := identifier.Countries()
	switch {
	case err != nil:
		return "", err
	case destination != "SE":
		return "", fmt.Errorf("the PersonIdentifier is addressed to %s, not to SE", destination)
	case identifier[3:5] != "SE" && identifier[3:5] != "se":
		return "", errors.New("the PersonIdentifier has SE in mixed case")
	case !utf8.ValidString(string(identifier)):
		return "", errors.New("the PersonIdentifier is not UTF-8")
	}
	component, err := a.component(stripSpace.Replace(string(identifier[prefixLength:])))
	if err != nil {
		return "", err
	}
	return string(origin) + ":" + component, nil
}

// stripSpace removes what Java's \s matches. Other blanks count as punctuation.
var stripSpace = strings.NewReplacer(" ", "", "\t", "", "\n", "", "\v", "", "\f", "", "\r", "")

func (a Algorithm) component(stripped string) (string, error) {
	switch a {
	case Default:
		return normalizeOrHash(stripped, 16)
	case CollisionResistant:
		return normalizeOrHash(stripped, 36)
	case Test:
		return normalizeOrHash(pad(stripped), 16)
	case SpecialCharacters:
		if javaLength(stripped) < minHashed {
			return "", fmt.Errorf("the PersonIdentifier is too short for %s, which needs %d characters", a, minHashed)
		}
		return hash(stripped, 36), nil
	}
	return "", fmt.Errorf("unknown prid algorithm %q", a)
}

// Drops reports whether the prid ignores more of an identifier than letter case and ASCII
// punctuation. Two people could then share it, as ΑΒ123456 and ΓΔ123456 do by [Default].
func (a Algorithm) Drops(identifier eidas.Identifier) bool {
	own := string(identifier[min(prefixLength, len(identifier)):])
	if strings.ContainsFunc(own, unicode.IsControl) {
		return true
	}
	isHashed := a == SpecialCharacters || len(strings.Join(significantRuns(stripSpace.Replace(own)), "-")) > maxLength
	return !isHashed && strings.ContainsFunc(own, func(r rune) bool { return r > unicode.MaxASCII })
}

// significantRuns returns the runs of ASCII letters and digits, in lower case.
func significantRuns(stripped string) []string {
	// Java lowers U+0130 to an i and a combining dot, where Go gives only the i.
	lower := strings.Map(unicode.ToLower, strings.ReplaceAll(stripped, "\u0130", "i\u0307"))
	return strings.FieldsFunc(lower, func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') })
}

func normalizeOrHash(stripped string, radix int) (string, error) {
	runs := significantRuns(stripped)
	normalized := strings.Join(runs, "-")
	switch {
	case len(strings.Join(runs, "")) < minSignificant:
		return "", fmt.Errorf("the PersonIdentifier has fewer than %d letters and digits", minSignificant)
	case len(normalized) > maxLength:
		return hash(stripped, radix), nil
	}
	return pad(normalized), nil
}

func pad(text string) string {
	return strings.Repeat("0", max(0, minLength-javaLength(text))) + text
}

// hash writes the digest as a number, so leading zeros are dropped.
func hash(stripped string, radix int) string {
	digest := sha256.Sum256([]byte(stripped))
	return new(big.Int).SetBytes(digest[:]).Text(radix)[:maxLength]
}

func javaLength(text string) int { return len(utf16.Encode([]rune(text))) }
