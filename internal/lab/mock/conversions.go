package mock

import (
	"slices"
	"strings"
)

// conversion is what some foreign attributes became. Either side may be empty.
type conversion struct{ From, To []field }

// kinships have the names that belong together: a node's, a hub's and a wallet's, and then a service's in SAML
// and in OpenID Connect. They are in the order of the result page.
var kinships = []struct{ from, to string }{
	{"PersonIdentifier personal_administrative_number", "eidasPersonIdentifier prid pridPersistence"},
	{"CurrentGivenName MDS_firstname MDS_middlename given_name", "givenName given_name"},
	{"CurrentFamilyName MDS_surname family_name", "sn family_name"},
	{"DateOfBirth MDS_dateofbirth birthdate", "dateOfBirth birthdate"},
	{"BirthName birth_given_name birth_family_name", "birthName birth_given_name birth_family_name"},
	{"PlaceOfBirth TownOfBirth CountryOfBirth place_of_birth", "placeOfBirth place_of_birth"},
	{
		"CurrentAddress MDS_currentaddress address.street_address address.postal_code address.locality address.region",
		"eidasNaturalPersonAddress address",
	},
	{"Gender MDS_gender sex", "gender"},
	{"Nationality nationalities", "countryOfCitizenship nationalities"},
	{"CountryOfResidence address.country", "countryOfResidence"},
	{"PhoneNumber phone_number", "telephoneNumber phone_number"},
	{"EmailAddress email", "mail email"},
	{"issuing_country", "c eidasCountry"},
	{"level", "level acr"},
}

// lineUp pairs what was sent with what was received. Last comes what has no kin on the other side.
func lineUp(sent, received []field) (all []conversion) {
	take := func(rows *[]field, names string) (taken []field) {
		isNamed := func(row field) bool { return slices.Contains(strings.Fields(names), row.Name) }
		taken = slices.DeleteFunc(slices.Clone(*rows), func(row field) bool { return !isNamed(row) })
		*rows = slices.DeleteFunc(slices.Clone(*rows), isNamed)
		return taken
	}
	note := func(text string) []field { return []field{{Name: text}} }
	var added []field
	for _, kin := range kinships {
		from, to := take(&sent, kin.from), take(&received, kin.to)
		switch {
		case len(from) == 0:
			added = append(added, to...)
		case len(to) == 0:
			all = append(all, conversion{from, note("Not released to this service")})
		default:
			all = append(all, conversion{from, to})
		}
	}
	for _, row := range sent {
		all = append(all, conversion{[]field{row}, note("Not released to this service")})
	}
	for _, row := range append(added, received...) {
		all = append(all, conversion{note("Added by the connector"), []field{row}})
	}
	return all
}

// showResult adds what the service has received, beside what the journal knows to have been sent.
func (v *view) showResult(sent, received []field) {
	v.Again = "Log in again"
	if sent != nil {
		v.Conversions = lineUp(sent, received)
	}
	v.Tables = append(v.Tables, table{"received", "What the service received", received})
}
