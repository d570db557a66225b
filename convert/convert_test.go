package convert_test

import (
	"fmt"
	"math/rand/v2"
	"net/url"
	"slices"
	"strings"
	"testing"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
)

func ExamplePerson() {
	attributes := convert.Person(eidas.Person{
		Identifier:         "EL/SE/1234567890",
		FamilyName:         eidas.Name{Latin: "Dokimi", Original: "Δοκιμή"},
		GivenName:          eidas.Name{Latin: "Alfa"},
		DateOfBirth:        "1980-05-17",
		BirthName:          eidas.Name{Latin: "Alfa Paradeigma"},
		TownOfBirth:        "Patra",
		CountryOfBirth:     "EL",
		Address:            eidas.Address{LocatorDesignator: "22", Thoroughfare: "Arcacia Avenue", PostName: "London", PostCode: "SW1A 1AA"},
		Gender:             eidas.Female,
		Nationalities:      []eidas.Country{"EL", "CY"},
		CountryOfResidence: "UK",
		PhoneNumber:        "+447700900123",
		EmailAddress:       "alfa@example.org",
	})
	for _, attribute := range attributes {
		fmt.Println(attribute.Name.FriendlyName(), attribute.Values)
	}
	// Output:
	// eidasPersonIdentifier [EL/SE/1234567890]
	// sn [Dokimi]
	// givenName [Alfa]
	// dateOfBirth [1980-05-17]
	// birthName [Alfa Paradeigma]
	// placeOfBirth [Patra, GR]
	// eidasNaturalPersonAddress [LocatorDesignator=22;Thoroughfare=Arcacia%20Avenue;PostName=London;PostCode=SW1A%201AA]
	// gender [F]
	// countryOfCitizenship [GR CY]
	// countryOfResidence [GB]
	// telephoneNumber [+447700900123]
	// mail [alfa@example.org]
}

func TestPlaceOfBirthAndGender(t *testing.T) {
	for _, c := range []struct {
		person        eidas.Person
		place, gender string
	}{
		{eidas.Person{}, "", ""},
		{eidas.Person{PlaceOfBirth: "Place", TownOfBirth: "Town", Gender: eidas.Male}, "Place", "M"},
		{eidas.Person{PlaceOfBirth: "Place", TownOfBirth: "Town", CountryOfBirth: "ES", Gender: eidas.Unspecified}, "Place, ES", "U"},
		{eidas.Person{PlaceOfBirth: "Place, ES", CountryOfBirth: "ES"}, "Place, ES", ""},
		{eidas.Person{CountryOfBirth: "ES"}, "ES", ""},
	} {
		if got := convert.Person(c.person); got.First(attrsets.PlaceOfBirth) != c.place || got.First(attrsets.Gender) != c.gender {
			t.Errorf("%+v gives %v", c.person, got)
		}
	}
}

func TestAnyAddressPartComesBackWithEitherURLDecoder(t *testing.T) {
	alphabet, random := []rune("a1 +;=%&/\nčΩ𝟘"), rand.New(rand.NewPCG(3, 4))
	for range 500 {
		var part string
		for range 1 + random.IntN(12) {
			part += string(alphabet[random.IntN(len(alphabet))])
		}
		value := convert.Person(eidas.Person{Address: eidas.Address{PoBox: part, PostCode: "1"}}).First(attrsets.EidasNaturalPersonAddress)
		pieces := strings.FieldsFunc(value, func(r rune) bool { return r == ';' || r == '=' })
		asPath, _ := url.PathUnescape(pieces[1])
		asQuery, _ := url.QueryUnescape(pieces[1])
		if len(pieces) != 4 || asPath != part || asQuery != part {
			t.Fatalf("%q gives %s", part, value)
		}
	}
}

func TestOnlyWantedAndOfferedAttributesAreAskedFor(t *testing.T) {
	wanted := attrsets.EidasNaturalPerson.Names()
	for _, c := range [][2][]eidas.AttributeName{
		{nil, nil},
		{{eidas.Nationality, eidas.Gender, eidas.TownOfBirth, eidas.PlaceOfBirth, eidas.DateOfBirth}, {eidas.PlaceOfBirth, eidas.Gender}},
		{{eidas.TownOfBirth, eidas.CountryOfBirth}, {eidas.TownOfBirth, eidas.CountryOfBirth}},
	} {
		if got := convert.OptionalSources(wanted, c[0]); !slices.Equal(got, c[1]) {
			t.Errorf("of %v, %v is asked for", c[0], got)
		}
	}
}
