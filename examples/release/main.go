// Release takes a member state's attributes through the public packages, to what a Swedish service gets.
//
// None of them verifies anything, so real attributes must come from an assertion that has been verified.
package main

import (
	"errors"
	"fmt"
	"log"
	"strings"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/prid"
)

func main() {
	// A fictional person. The surname comes in two scripts.
	fromMemberState := []eidas.Attribute{
		{Name: eidas.PersonIdentifier, Values: []eidas.Value{{Text: "XA/SE/1234567890"}}},
		{Name: eidas.CurrentGivenName, Values: []eidas.Value{{Text: "Vita"}}},
		{Name: eidas.CurrentFamilyName, Values: []eidas.Value{{Text: "Δοκιμή", NonLatin: true}, {Text: "Dokimi"}}},
		{Name: eidas.DateOfBirth, Values: []eidas.Value{{Text: "1992-11-03"}}},
		{Name: eidas.Gender, Values: []eidas.Value{{Text: "Female"}}},
		{Name: eidas.EmailAddress, Values: []eidas.Value{{Text: "vita@example.org"}}},
	}
	// prid.LoadPolicy reads this from the federation's file.
	policy := prid.Policy{Rules: map[eidas.Country]prid.Rule{"XA": {Algorithm: prid.Default, Persistence: prid.ClassA}}}

	known, err := swedishAttributes(fromMemberState, "_id-of-the-assertion", policy)
	if err != nil {
		log.Fatal(err)
	}
	// This service asks for the eIDAS set, which does not have the e-mail address.
	released, err := attrsets.Request{Categories: []string{attrsets.EidasCategory}}.Release(known)
	if err != nil {
		log.Fatal(err)
	}
	for _, attribute := range released {
		fmt.Printf("%-22s %s\n", attribute.Name.FriendlyName(), strings.Join(attribute.Values, ", "))
	}
}

// swedishAttributes returns all that is known of the person. The eIDAS set can't be
// released without the prid, its class and the transaction, which no attribute holds.
func swedishAttributes(
	attributes []eidas.Attribute,
	assertionID string,
	policy prid.Policy,
) (attrsets.Attributes, error) {
	person, warnings, err := eidas.ReadPerson(attributes)
	if err != nil {
		return nil, err
	}
	for _, warning := range warnings {
		log.Println(warning)
	}
	id, err := policy.Generate(person.Identifier)
	if err != nil {
		return nil, err
	}
	country, _, _ := person.Identifier.Countries() // Generate has checked the identifier
	if rule, _ := policy.Rule(country); rule.Algorithm.Drops(person.Identifier) {
		return nil, errors.New("another person could get the same prid")
	}
	return convert.Person(person).
		With(attrsets.Prid, id.Value).
		With(attrsets.PridPersistence, string(id.Persistence)).
		With(attrsets.Country, string(country)).
		With(attrsets.TransactionIdentifier, assertionID), nil
}
