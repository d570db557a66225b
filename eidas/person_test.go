package eidas_test

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/lab/testenv"
)

func attribute(name eidas.AttributeName, texts ...string) eidas.Attribute {
	attribute := eidas.Attribute{Name: name}
	for _, text := range texts {
		text, nonLatin := strings.CutPrefix(text, "original:")
		text, malformed := strings.CutPrefix(text, "malformed:")
		attribute.Values = append(attribute.Values, eidas.Value{Text: text, NonLatin: nonLatin, Malformed: malformed})
	}
	return attribute
}

// read reads the mandatory attributes, with changed in place of its namesake.
func read(changed ...eidas.Attribute) (eidas.Person, []eidas.Warning, error) {
	attributes := slices.DeleteFunc([]eidas.Attribute{
		attribute(eidas.PersonIdentifier, "XA/SE/1234567890"), attribute(eidas.CurrentFamilyName, "Testou"),
		attribute(eidas.CurrentGivenName, "Alfa"), attribute(eidas.DateOfBirth, "1980-05-17"),
	}, func(a eidas.Attribute) bool { return len(changed) > 0 && a.Name == changed[0].Name })
	return eidas.ReadPerson(append(attributes, changed...))
}

func ExampleReadPerson() {
	person, warnings, err := eidas.ReadPerson([]eidas.Attribute{
		{Name: eidas.PersonIdentifier, Values: []eidas.Value{{Text: "EL/SE/1234567890"}}},
		{Name: eidas.CurrentFamilyName, Values: []eidas.Value{{Text: "Δοκιμή", NonLatin: true}, {Text: "Dokimi"}}},
		{Name: eidas.CurrentGivenName, Values: []eidas.Value{{Text: "Alfa"}}},
		{Name: eidas.DateOfBirth, Values: []eidas.Value{{Text: "1980-05-17"}}},
		{Name: eidas.Gender, Values: []eidas.Value{{Text: "?"}}},
	})
	fmt.Println(person.FamilyName.Latin, err)
	fmt.Println(warnings[0])
	// Output:
	// Dokimi <nil>
	// Gender is dropped: it has a bad value: not Male, Female or Unspecified
}

func TestValuesAreReadAsNodesSendThem(t *testing.T) {
	type person = eidas.Person
	for name, c := range map[string]struct {
		sent    eidas.Attribute
		change  func(*person)
		warning string
	}{
		"original first":    {attribute(eidas.CurrentFamilyName, "original:Τέστου", "Testou"), func(p *person) { p.FamilyName.Original = "Τέστου" }, ""},
		"original last":     {attribute(eidas.CurrentFamilyName, "Testou", "original:Τέστου"), func(p *person) { p.FamilyName.Original = "Τέστου" }, ""},
		"unmarked Greek":    {attribute(eidas.CurrentGivenName, "Άλφα"), func(p *person) { p.GivenName.Latin = "Άλφα" }, "other letters"},
		"padded, repeated":  {attribute(eidas.CurrentGivenName, "\n\t Alfa\n", "Alfa", ""), nil, ""},
		"padded name":       {attribute(" "+eidas.PlaceOfBirth, "Ort"), func(p *person) { p.PlaceOfBirth = "Ort" }, ""},
		"unknown name":      {attribute("http://eidas.europa.eu/attributes/legalperson/LegalAddress", "x"), nil, ""},
		"unknown month":     {attribute(eidas.DateOfBirth, "1980-00-00"), func(p *person) { p.DateOfBirth = "1980-00-00" }, "unchanged"},
		"unknown day":       {attribute(eidas.DateOfBirth, "1980-05-00"), func(p *person) { p.DateOfBirth = "1980-05-00" }, "unchanged"},
		"date with zone":    {attribute(eidas.DateOfBirth, "1980-05-17-00:30"), nil, ""},
		"old gender":        {attribute(eidas.Gender, "Not Specified"), func(p *person) { p.Gender = eidas.Unspecified }, ""},
		"gender in caps":    {attribute(eidas.Gender, "FEMALE"), func(p *person) { p.Gender = eidas.Female }, ""},
		"two genders":       {attribute(eidas.Gender, "Male", "Female"), nil, "several"},
		"empty nationality": {attribute(eidas.Nationality, ""), nil, ""},
		"nationalities":     {attribute(eidas.Nationality, "EL", "Greek", "gr", "fi"), func(p *person) { p.Nationalities = []eidas.Country{"EL", "FI"} }, "dropped"},
		"spaced phone":      {attribute(eidas.PhoneNumber, "+46 70-174 06 05"), func(p *person) { p.PhoneNumber = "+46701740605" }, ""},
		"national phone":    {attribute(eidas.PhoneNumber, "0701740605"), nil, "dropped"},
		"mail with a name":  {attribute(eidas.EmailAddress, "Alfa <alfa@example.org>"), nil, "dropped"},
		"bad country":       {attribute(eidas.CountryOfResidence, "SWE"), nil, "dropped"},
		"bad address":       {attribute(eidas.CurrentAddress, "REDACTED"), nil, "dropped"},
		"original only":     {attribute(eidas.BirthName, "original:Τέστου"), func(p *person) { p.BirthName.Original = "Τέστου" }, "no value in Latin"},
	} {
		want, _, _ := read()
		if c.change != nil {
			c.change(&want)
		}
		got, warnings, err := read(c.sent)
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: %+v, %v", name, got, err)
		}
		if (c.warning == "") != (warnings == nil) || !strings.Contains(fmt.Sprint(warnings), c.warning) {
			t.Errorf("%s: warnings %v", name, warnings)
		}
	}
}

func TestABadMandatoryAttributeFailsWithItsCauseAndWithoutItsValue(t *testing.T) {
	for cause, sent := range map[string][]eidas.Attribute{
		"PersonIdentifier is missing":             {attribute(eidas.PersonIdentifier)},
		"CurrentGivenName is missing":             {attribute(eidas.CurrentGivenName, " ")},
		"CurrentFamilyName has no value in Latin": {attribute(eidas.CurrentFamilyName, "original:PRIVATE")},
		"CurrentFamilyName has several":           {attribute(eidas.CurrentFamilyName, "PRIVATE", "Other")},
		"CurrentFamilyName is not plain text":     {attribute(eidas.CurrentFamilyName, "malformed:PRIVATE")},
		"PersonIdentifier has several":            {attribute(eidas.PersonIdentifier, "XA/SE/PRIVATE"), attribute(eidas.PersonIdentifier, "original:XA/SE/2")},
		"longer than 256":                         {attribute(eidas.PersonIdentifier, "XA/SE/PRIVATE"+strings.Repeat("1", 244))},
		"not a date":                              {attribute(eidas.DateOfBirth, "17/05/1980")},
		"does not exist":                          {attribute(eidas.DateOfBirth, "1981-02-29")},
	} {
		_, _, err := read(sent...)
		testenv.Refused(t, err, cause)
		if text := err.Error(); strings.Contains(text, "PRIVATE") || strings.Contains(text, "198") {
			t.Errorf("the error quotes a value: %s", text)
		}
	}
}

func TestRepresentativeAttributesAreRefused(t *testing.T) {
	for _, name := range []eidas.AttributeName{
		"http://eidas.europa.eu/attributes/naturalperson/representative/PersonIdentifier",
		" http://eidas.europa.eu/attributes/legalperson/representative/LegalName",
	} {
		if _, _, err := read(attribute(name)); !errors.Is(err, eidas.ErrRepresentation) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestAnIdentifierSplitsAtTheFirstTwoSlashesOnly(t *testing.T) {
	if origin, destination, err := eidas.Identifier("el/SE/a/b+c=").Countries(); origin != "EL" || destination != "SE" || !origin.Same("GR") {
		t.Error(origin, destination, err)
	}
	for _, bad := range []eidas.Identifier{"", "1234", "ES/1234", "ESP/SE/1234", "É/SE/1234", "E1/SE/1234"} {
		if _, _, err := bad.Countries(); err == nil {
			t.Errorf("%q was accepted", bad)
		}
	}
}

func TestLevelsAreReadFromAnExactTable(t *testing.T) {
	for uri, want := range map[string]eidas.Level{
		"http://eidas.europa.eu/LoA/high":                    {Assurance: eidas.High, Notified: true},
		"http://eidas.europa.eu/NotNotified/LoA/substantial": {Assurance: eidas.Substantial},
		"http://eidas.europa.eu/LoA/NotNotified/high":        {Assurance: eidas.High},
		"http://eidas.europa.eu/LoA/highest":                 {},
		"High":                                               {},
	} {
		if got, known := eidas.ParseLevel(uri); got != want || known != (want != eidas.Level{}) {
			t.Errorf("%s is %v", uri, got)
		}
	}
}
