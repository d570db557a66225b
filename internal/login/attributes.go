package login

import (
	"fmt"
	"slices"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/front/samlidp"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/prid"
)

// Attributes returns all that is known of a person: the converted attributes and
// those that the connector adds. With an error it still returns what it could make.
func Attributes(person eidas.Person, assertionID string, policy prid.Policy) (attrsets.Attributes, error) {
	// c has the identifier's own code, so that it equals the prefix of the prid.
	origin, _, _ := person.Identifier.Countries() // Generate gives the same error
	attributes := convert.Person(person).With(attrsets.Country, string(origin)).With(attrsets.TransactionIdentifier, assertionID)
	id, err := policy.Generate(person.Identifier)
	if err == nil {
		err = checkDistinct(person.Identifier, origin, policy)
	}
	if err != nil {
		return attributes, fmt.Errorf("no prid can be made: %w", err)
	}
	return attributes.With(attrsets.Prid, id.Value).With(attrsets.PridPersistence, string(id.Persistence)), nil
}

// checkDistinct refuses an identifier whose prid another person could have too.
func checkDistinct(identifier eidas.Identifier, origin eidas.Country, policy prid.Policy) error {
	rule, err := policy.Rule(origin)
	if err == nil && rule.Algorithm.Drops(identifier) {
		return fmt.Errorf("the PersonIdentifier has letters outside ASCII or other signs that the country's algorithm drops: it needs %s", prid.SpecialCharacters)
	}
	return err
}

// Suppliable returns the attributes that some login can give, with or without a source of bindings.
func Suppliable(bindings bool) []attrsets.Name {
	added := []attrsets.Name{
		attrsets.Prid, attrsets.PridPersistence, attrsets.Country, attrsets.TransactionIdentifier, attrsets.DisplayName,
		attrsets.AuthServerSignature, attrsets.SignMessageDigest, attrsets.SAD,
	}
	if bindings {
		added = append(added, attrsets.PersonalIdentityNumber, attrsets.MappedPersonalIdentityNumber, attrsets.PersonalIdentityNumberBinding)
	}
	return append(added, convert.Names()...)
}

// CanSupply reports whether some login can give an attribute to this SP.
func CanSupply(sp samlidp.Requester, name attrsets.Name, bindings bool) bool {
	switch name {
	case attrsets.AuthServerSignature:
		return mayHaveOriginal(sp, eidas.MandatoryAttributes())
	case attrsets.SignMessageDigest, attrsets.SAD:
		return sp.Signs()
	case attrsets.SubjectID, attrsets.PairwiseID:
		return sp.Openfed
	}
	return slices.Contains(Suppliable(bindings), name) || name != "" && name == sp.Bundle
}

// CheckSuppliable refuses an SP that requires what no login can give, before
// its user has authenticated in vain (Deployment Profile, section 6.2.1).
func CheckSuppliable(sp samlidp.Requester, bindings bool) error {
	for _, name := range sp.Attributes.Required() {
		if !CanSupply(sp, name, bindings) {
			return protocol.RequesterFault(saml.StatusRequestUnsupported,
				"the service requires the attribute %.200s, which the connector can't supply", name.FriendlyName())
		}
	}
	return nil
}
