package convert

import (
	"reflect"
	"strings"
	"testing"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/lab/testenv"
)

func exampleBundle() Bundle {
	person := eidas.Person{
		FamilyName: eidas.Name{Latin: "Dokimi", Original: "Δοκιμή"}, Nationalities: []eidas.Country{"EL", "FI"},
		Address: eidas.Address{Thoroughfare: "A+B; <C>=100%", PostCode: "1"},
	}
	return NewBundle(Person(person), Originals(person))
}

func TestABundleComesBackWhole(t *testing.T) {
	want := Bundle{
		{Name: attrsets.Surname, Values: []string{"Dokimi"}, Original: "Δοκιμή"},
		{
			Name: attrsets.EidasNaturalPersonAddress, Values: []string{"Thoroughfare=A%2BB%3B%20%3CC%3E%3D100%25;PostCode=1"},
			Parts: []AddressPart{{"Thoroughfare", "A+B; <C>=100%"}, {"PostCode", "1"}},
		},
		{Name: attrsets.CountryOfCitizenship, Values: []string{"GR", "FI"}},
	}
	encoded := exampleBundle().Encode()
	for _, value := range []string{encoded, "\n " + strings.TrimRight(encoded, "=") + "\n"} {
		if got := testenv.Must(DecodeBundle(value)); !reflect.DeepEqual(got, want) {
			t.Errorf("got %q", got)
		}
	}
}

func TestABadSafeBase64ValueIsRefused(t *testing.T) {
	for value, cause := range map[string]string{
		"PGEv\nPg==": "whitespace", "PGE+PC9hPg==": "URL-safe", "PGE-": "line 1", "PGEvPg==": "not a Bundle", strings.Repeat("A", 1<<20): "limit",
	} {
		_, err := DecodeBundle(value)
		testenv.Refused(t, err, cause)
	}
}

func FuzzDecodeBundle(f *testing.F) {
	f.Add(exampleBundle().Encode())
	f.Fuzz(func(t *testing.T, value string) {
		if bundle, err := DecodeBundle(value); err == nil && len(value) < 10_000 && !reflect.DeepEqual(testenv.Must(DecodeBundle(bundle.Encode())), bundle) {
			t.Errorf("%q changes when it is written again", bundle)
		}
	})
}
