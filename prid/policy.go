package prid

import (
	"fmt"

	"example.org/eidas-connector/eidas"
)

// Persistence says how long a prid can be expected to stay with a person.
type Persistence string

const (
	// ClassA lasts as a Swedish personal identity number does.
	ClassA Persistence = "A"
	// ClassB survives a new eID, but perhaps not a new name or address.
	ClassB Persistence = "B"
	// ClassC may change with every new eID.
	ClassC Persistence = "C"
)

// Rule is what a policy says about one country.
type Rule struct {
	Algorithm   Algorithm
	Persistence Persistence
}

// Policy chooses the algorithm and the class by the country of the identifier.
type Policy struct {
	Rules map[eidas.Country]Rule
	// RefuseUnlisted refuses a country without a rule, which otherwise gets
	// default-eIDAS and class C.
	RefuseUnlisted bool
}

// ID is a prid with its class.
type ID struct {
	Value       string
	Persistence Persistence
}

// Rule returns the rule for a country. A rule for EL also serves GR, and one for
// UK also GB, unless both are listed.
func (p Policy) Rule(country eidas.Country) (Rule, error) {
	if rule, listed := p.Rules[country]; listed {
		return rule, nil
	}
	for listed, rule := range p.Rules {
		if listed.Same(country) {
			return rule, nil
		}
	}
	if p.RefuseUnlisted {
		return Rule{}, fmt.Errorf("the prid policy does not list %s", country)
	}
	return Rule{Default, ClassC}, nil
}

// Generate returns the prid and its class.
func (p Policy) Generate(identifier eidas.Identifier) (ID, error) {
	origin, _, err := identifier.Countries()
	if err != nil {
		return ID{}, err
	}
	rule, err := p.Rule(origin)
	if err != nil {
		return ID{}, err
	}
	value, err := rule.Algorithm.Generate(identifier)
	if err != nil {
		return ID{}, err
	}
	return ID{value, rule.Persistence}, nil
}
