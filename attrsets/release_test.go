package attrsets_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/internal/lab/testenv"
)

func ExampleRequest_Release() {
	known := attrsets.Attributes{}.
		With(attrsets.GivenName, "Alfa").With(attrsets.Surname, "Testsson").With(attrsets.DateOfBirth, "1980-05-17")
	request := attrsets.Request{Categories: []string{"http://id.swedenconnect.se/ec/1.0/loa3-name"}}
	released, err := request.Release(known)
	if err != nil {
		panic(err)
	}
	for _, attribute := range released {
		fmt.Println(attribute.Name.FriendlyName(), attribute.Values)
	}
	// Output:
	// sn [Testsson]
	// givenName [Alfa]
	// displayName [Alfa Testsson]
}

func everything() (known attrsets.Attributes) {
	for _, name := range []attrsets.Name{
		attrsets.Prid, attrsets.PridPersistence, attrsets.EidasPersonIdentifier, attrsets.DateOfBirth, attrsets.Surname,
		attrsets.GivenName, attrsets.TransactionIdentifier, attrsets.Country, attrsets.BirthName, attrsets.PlaceOfBirth,
		attrsets.EidasNaturalPersonAddress, attrsets.Gender, attrsets.Mail,
	} {
		known = known.With(name, "x")
	}
	return known.With(attrsets.CountryOfCitizenship, "FI", "EE")
}

func names(attributes attrsets.Attributes) string {
	var names []string
	for _, attribute := range attributes {
		names = append(names, attribute.Name.FriendlyName())
	}
	slices.Sort(names)
	return strings.Join(names, " ")
}

func category(uri string) attrsets.Request { return attrsets.Request{Categories: []string{uri}} }

func TestAnSPGetsWhatItAsksForAndNothingElse(t *testing.T) {
	const required = "dateOfBirth eidasPersonIdentifier givenName prid pridPersistence sn transactionIdentifier"
	const nameOnly = "displayName givenName sn transactionIdentifier"
	for _, c := range []struct {
		request attrsets.Request
		want    string
	}{
		{attrsets.Request{}, required},
		{category("http://id.elegnamnden.se/st/1.0/public-sector-sp"), required},
		{category(attrsets.EidasCategory), "birthName c dateOfBirth eidasNaturalPersonAddress eidasPersonIdentifier gender givenName " +
			"placeOfBirth prid pridPersistence sn transactionIdentifier"},
		{category("http://id.elegnamnden.se/ec/1.0/loa3-pnr"), nameOnly},
		{category("http://id.swedenconnect.se/ec/1.0/loa4-orgid"), nameOnly},
		{category(string(attrsets.Pseudonym)), "transactionIdentifier"},
		{attrsets.Request{Attributes: []attrsets.Requested{{Name: attrsets.CountryOfCitizenship}, {Name: attrsets.DisplayName}, {Name: "urn:other"}}},
			"countryOfCitizenship displayName transactionIdentifier"},
	} {
		if released, err := c.request.Release(everything()); names(released) != c.want {
			t.Errorf("%v gets %s (%v)", c.request, names(released), err)
		}
	}
}

func TestTheRulesOfASetAreEnforced(t *testing.T) {
	for cause, known := range map[string]attrsets.Attributes{
		"requires the attribute prid":           everything().With(attrsets.Prid),
		"sn is single-valued":                   everything().With(attrsets.Surname, "a", "b"),
		"gender occurs twice":                   append(everything(), attrsets.Attribute{Name: attrsets.Gender, Values: []string{"U"}}),
		"street has an empty value":             append(everything(), attrsets.Attribute{Name: attrsets.Street, Values: []string{""}}),
		"without personalIdentityNumberBinding": everything().With(attrsets.PersonalIdentityNumber, "195006262546"),
	} {
		_, err := category(attrsets.EidasCategory).Release(known)
		testenv.Refused(t, err, cause)
	}
	_, err := attrsets.Request{}.Release(everything().With(attrsets.DateOfBirth))
	testenv.Refused(t, err, "requires the attribute dateOfBirth")

	withoutGender := everything().With(attrsets.Gender)
	testenv.OK(t, attrsets.EidasNaturalPerson.Check(withoutGender, withoutGender))
	testenv.Refused(t, attrsets.EidasNaturalPerson.Check(withoutGender, everything()), "requires the attribute gender")
	testenv.Refused(t, attrsets.Pnr.Check(everything().With(attrsets.DisplayName, "x"), nil), "ELN-AP-Pnr-01 requires the attribute personalIdentityNumber")
}

func TestANumberAndItsBindingTravelTogether(t *testing.T) {
	known := everything().With(attrsets.PersonalIdentityNumber, "195006262546").With(attrsets.PersonalIdentityNumberBinding, "urn:binding")
	for name, want := range map[attrsets.Name]string{
		attrsets.PersonalIdentityNumber:        "personalIdentityNumber personalIdentityNumberBinding transactionIdentifier",
		attrsets.PersonalIdentityNumberBinding: "transactionIdentifier",
	} {
		if released, err := (attrsets.Request{Attributes: []attrsets.Requested{{Name: name}}}).Release(known); names(released) != want {
			t.Errorf("%s gets %s (%v)", name, names(released), err)
		}
	}
}
