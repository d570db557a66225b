// Package convert turns the structured attributes of eIDAS into the string
// attributes of the Swedish eID Framework, by section 3.3.3 of its Attribute
// Specification.
//
// The usual call follows [eidas.ReadPerson], which has already dropped bad values:
//
//	attributes := convert.Person(person)
//
// Add the prid, its persistence and the transaction to the result, as examples/release
// does. [attrsets.Request.Release] then decides what one service provider gets.
//
// A [Bundle] carries what the strings lose. A service that receives one reads it
// with [DecodeBundle].
package convert

import (
	"maps"
	"net/url"
	"slices"
	"strings"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
)

var genders = map[eidas.GenderValue]string{eidas.Male: "M", eidas.Female: "F", eidas.Unspecified: "U"}

// Person returns the Swedish attributes of a person. Names in other scripts than
// Latin are left out. Citizenship and residence are ISO 3166-1 codes, so Greece is GR.
func Person(person eidas.Person) attrsets.Attributes {
	var attributes attrsets.Attributes
	add := func(name attrsets.Name, values ...string) {
		if len(values) > 0 && values[0] != "" {
			attributes = append(attributes, attrsets.Attribute{Name: name, Values: values})
		}
	}
	var citizenships []string
	for _, country := range person.Nationalities {
		citizenships = append(citizenships, string(country.ISO()))
	}
	add(attrsets.EidasPersonIdentifier, string(person.Identifier))
	add(attrsets.Surname, person.FamilyName.Latin)
	add(attrsets.GivenName, person.GivenName.Latin)
	add(attrsets.DateOfBirth, string(person.DateOfBirth))
	add(attrsets.BirthName, person.BirthName.Latin)
	add(attrsets.PlaceOfBirth, placeOfBirth(person))
	add(attrsets.EidasNaturalPersonAddress, address(person.Address))
	add(attrsets.Gender, genders[person.Gender])
	add(attrsets.CountryOfCitizenship, citizenships...)
	add(attrsets.CountryOfResidence, string(person.CountryOfResidence.ISO()))
	add(attrsets.TelephoneNumber, person.PhoneNumber)
	add(attrsets.Mail, person.EmailAddress)
	add(attrsets.EJusticeNaturalPersonRole, person.EJusticeRole)
	return attributes
}

// placeOfBirth lets TownOfBirth stand in for PlaceOfBirth, and ends with CountryOfBirth.
func placeOfBirth(person eidas.Person) string {
	place := person.PlaceOfBirth
	if place == "" {
		place = person.TownOfBirth
	}
	country := person.CountryOfBirth.ISO()
	lastElement := strings.TrimSpace(place[strings.LastIndexByte(place, ',')+1:])
	switch {
	case country == "" || country.Same(eidas.Country(lastElement)):
		return place
	case place == "":
		return string(country)
	}
	return place + ", " + string(country)
}

func address(address eidas.Address) string {
	var pairs []string
	for name, value := range address.Parts() {
		// QueryEscape has turned every real plus sign into %2B.
		pairs = append(pairs, name+"="+strings.ReplaceAll(url.QueryEscape(value), "+", "%20"))
	}
	return strings.Join(pairs, ";")
}

var optionalSources = map[attrsets.Name]eidas.AttributeName{
	attrsets.BirthName:                 eidas.BirthName,
	attrsets.PlaceOfBirth:              eidas.PlaceOfBirth,
	attrsets.EidasNaturalPersonAddress: eidas.CurrentAddress,
	attrsets.Gender:                    eidas.Gender,
	attrsets.CountryOfCitizenship:      eidas.Nationality,
	attrsets.CountryOfResidence:        eidas.CountryOfResidence,
	attrsets.TelephoneNumber:           eidas.PhoneNumber,
	attrsets.Mail:                      eidas.EmailAddress,
	attrsets.EJusticeNaturalPersonRole: eidas.EJusticeNaturalPersonRole,
}

// OptionalSources returns the optional eIDAS attributes to ask a member state
// for, out of those that it offers, in order to make the wanted Swedish ones.
func OptionalSources(wanted []attrsets.Name, offered []eidas.AttributeName) []eidas.AttributeName {
	var sources []eidas.AttributeName
	for _, name := range wanted {
		source, converted := optionalSources[name]
		if source == eidas.PlaceOfBirth && !slices.Contains(offered, source) {
			sources = append(sources, eidas.TownOfBirth, eidas.CountryOfBirth)
		} else if converted {
			sources = append(sources, source)
		}
	}
	return slices.DeleteFunc(sources, func(source eidas.AttributeName) bool {
		return !slices.Contains(offered, source)
	})
}

// Target returns the Swedish attribute that an eIDAS attribute goes into, or "".
func Target(source eidas.AttributeName) attrsets.Name {
	for name, optional := range optionalSources {
		if optional == source {
			return name
		}
	}
	return otherTargets[source]
}

var otherTargets = map[eidas.AttributeName]attrsets.Name{
	eidas.PersonIdentifier:  attrsets.EidasPersonIdentifier,
	eidas.CurrentFamilyName: attrsets.Surname,
	eidas.CurrentGivenName:  attrsets.GivenName,
	eidas.DateOfBirth:       attrsets.DateOfBirth,
	eidas.TownOfBirth:       attrsets.PlaceOfBirth,
	eidas.CountryOfBirth:    attrsets.PlaceOfBirth,
}

// Names returns the attributes that [Person] can give.
func Names() []attrsets.Name {
	mandatory := []attrsets.Name{
		attrsets.EidasPersonIdentifier,
		attrsets.Surname,
		attrsets.GivenName,
		attrsets.DateOfBirth,
	}
	return append(mandatory, slices.Sorted(maps.Keys(optionalSources))...)
}
