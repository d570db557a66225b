package login

import (
	"fmt"
	"slices"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/prid"
)

// Attributes returns all that is known of a person: the converted attributes and
// those that the connector adds. With an error it still returns what it could make.
func Attributes(person eidas.Person, transactionID string, policy prid.Policy) (attrsets.Attributes, error) {
	// The country has the identifier's own code, so that it equals the prefix of the prid.
	origin, _, _ := person.Identifier.Countries() // Generate gives the same error
	attributes := convert.Person(person).
		With(attrsets.Country, string(origin)).
		With(attrsets.TransactionIdentifier, transactionID)
	id, err := policy.Generate(person.Identifier)
	if err == nil {
		err = checkDistinct(person.Identifier, origin, policy)
	}
	if err != nil {
		return attributes, fmt.Errorf("no prid can be made: %w", err)
	}
	return attributes.With(attrsets.Prid, id.Value).With(attrsets.PridPersistence, string(id.Persistence)), nil
}

// DistinctParts returns what a pseudonym is derived from: the identifier's country by ISO, and its own
// part. That is the whole identifier and not the prid, which two people can share. It may never change.
func DistinctParts(identifier eidas.Identifier) (country, own string, _ error) {
	origin, _, err := identifier.Countries()
	if err != nil {
		return "", "", err
	}
	return string(origin.ISO()), string(identifier[len("NO/SE/"):]), nil
}

// checkDistinct refuses an identifier whose prid another person could have too.
func checkDistinct(identifier eidas.Identifier, origin eidas.Country, policy prid.Policy) error {
	rule, err := policy.Rule(origin)
	if err == nil && rule.Algorithm.Drops(identifier) {
		return fmt.Errorf("the PersonIdentifier has letters outside ASCII or other signs "+
			"that the country's algorithm drops: it needs %s", prid.SpecialCharacters)
	}
	return err
}

// Suppliable returns the attributes that some login can give, with or without a source of Swedish numbers.
func Suppliable(withNumbers bool) []attrsets.Name {
	added := []attrsets.Name{
		attrsets.Prid, attrsets.PridPersistence, attrsets.Country, attrsets.TransactionIdentifier, attrsets.DisplayName,
		attrsets.AuthServerSignature, attrsets.SignMessageDigest, attrsets.SAD,
	}
	if withNumbers {
		added = append(
			added,
			attrsets.PersonalIdentityNumber,
			attrsets.MappedPersonalIdentityNumber,
			attrsets.PersonalIdentityNumberBinding,
		)
	}
	return append(added, convert.Names()...)
}

// CanSupply reports whether some login can give an attribute to this service.
func CanSupply(service Service, name attrsets.Name, withNumbers bool) bool {
	switch name {
	case attrsets.AuthServerSignature:
		return mayHaveOriginal(service, eidas.MandatoryAttributes())
	case attrsets.SignMessageDigest, attrsets.SAD:
		return service.Signs
	}
	return slices.Contains(Suppliable(withNumbers), name) || slices.Contains(service.Extras, name)
}

// CheckSuppliable refuses a service that requires what no login can give, before its user has authenticated in vain.
func CheckSuppliable(service Service, withNumbers bool) error {
	for _, name := range service.Attributes.Required() {
		if !CanSupply(service, name, withNumbers) {
			return RequestUnsupported.Withf(
				"the service requires the attribute %.200s, which the connector can't supply", name.FriendlyName())
		}
	}
	return nil
}
