package eidas_test

import (
	"testing"

	"example.org/eidas-connector/eidas"
)

func TestISO9(t *testing.T) {
	for cyrillic, want := range map[string]string{
		"абвгдеёжзийклмнопрстуфхцчшщъыьэюя": "abvgdeëžzijklmnoprstufhcčšŝʺyʹèûâ",
		"ҐЃЂЄЅІЇЈЉЊЌЋЎЏ":                    "G̀ǴĐÊẐÌÏJ̌L̂N̂ḰĆŬD̂",
		"И\u0306ордан Мария-Луиза":          "Jordan Mariâ-Luiza",
	} {
		others := []eidas.Attribute{
			attribute(eidas.PersonIdentifier, "XA/SE/1234567890"), attribute(eidas.CurrentGivenName, "Alfa"), attribute(eidas.DateOfBirth, "1980-05-17"),
		}
		person, _, err := eidas.ReadPerson(eidas.WithISO9(append(others, attribute(eidas.CurrentFamilyName, "original:"+cyrillic))))
		if err != nil || person.FamilyName != (eidas.Name{Latin: want, Original: cyrillic}) {
			t.Errorf("got %+v, %v, want %s", person.FamilyName, err, want)
		}
	}
}
