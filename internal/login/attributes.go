package login

import (
	"fmt"
	"slices"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/protocol"
	"example.org/eidas-connector/prid"
)

// Attributes returns all that is known of a person: the converted attributes and
// those that the connector adds. With an error it still returns what it could make.
func Attributes(person eidas.Person, assertionID string, policy prid.Policy) (attrsets.Attributes, error) {
	// c has the identifier's own code, so that it equals the prefix of the prid.
	origin, _, _ := person.Identifier.Countries() // Generate gives the same error
	attributes := convert.Person(person).With(attrsets.Country, string(origin)).With(attrsets.TransactionIdentifier, assertionID)
	id, err := policy.Generate(person.Identifier)
	if err != nil {
		return attributes, fmt.Errorf("no prid can be made: %w", err)
	}
	return attributes.With(attrsets.Prid, id.Value).With(attrsets.PridPersistence, string(id.Persistence)), nil
}

// Suppliable returns the attributes that some login can give.
func Suppliable() []attrsets.Name {
	added := []attrsets.Name{attrsets.Prid, attrsets.PridPersistence, attrsets.Country, attrsets.TransactionIdentifier, attrsets.DisplayName}
	return append(added, convert.Names()...)
}

// CheckSuppliable refuses an SP that requires what no login can give, before
// its user has authenticated in vain (Deployment Profile, section 6.2.1).
func CheckSuppliable(request attrsets.Request) error {
	for _, requested := range request.Attributes {
		if requested.Required && !slices.Contains(Suppliable(), requested.Name) {
			return protocol.RequesterFault(saml.StatusRequestUnsupported,
				"the service requires the attribute %.200s, which the connector can't supply", requested.Name.FriendlyName())
		}
	}
	return nil
}
