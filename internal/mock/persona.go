package mock

import (
	"encoding/base64"

	"example.org/eidas-connector/eidas"
)

// Persona is a fictional citizen.
type Persona struct {
	Label      string
	Attributes []eidas.Attribute
}

func plain(name eidas.AttributeName, texts ...string) eidas.Attribute {
	attribute := eidas.Attribute{Name: name}
	for _, text := range texts {
		attribute.Values = append(attribute.Values, eidas.Value{Text: text})
	}
	return attribute
}

func transliterated(name eidas.AttributeName, original, latin string) eidas.Attribute {
	return eidas.Attribute{Name: name, Values: []eidas.Value{{Text: original, NonLatin: true}, {Text: latin}}}
}

// Personas returns the citizens of a mock country.
func Personas(country eidas.Country) []Persona {
	prefix := string(country) + "/SE/"
	address := "<eidas:LocatorDesignator>22</eidas:LocatorDesignator><eidas:Thoroughfare>Example Street</eidas:Thoroughfare>" +
		"<eidas:PostName>Testville</eidas:PostName><eidas:PostCode>123 45</eidas:PostCode>"
	return []Persona{
		{"Alfa Testperson, with every attribute", []eidas.Attribute{
			plain(eidas.PersonIdentifier, prefix+"1234567890"),
			plain(eidas.CurrentFamilyName, "Testperson"), plain(eidas.CurrentGivenName, "Alfa"), plain(eidas.DateOfBirth, "1980-05-17"),
			plain(eidas.BirthName, "Alfa Example"), plain(eidas.PlaceOfBirth, "Testville"), plain(eidas.Gender, "Female"),
			plain(eidas.CurrentAddress, base64.StdEncoding.EncodeToString([]byte(address))),
			plain(eidas.Nationality, string(country), "FI"), plain(eidas.CountryOfResidence, string(country)),
			plain(eidas.PhoneNumber, "+46701740605"), plain(eidas.EmailAddress, "alfa@example.org"),
		}},
		{"Vita Dokimi, with names in Greek too", []eidas.Attribute{
			plain(eidas.PersonIdentifier, prefix+"AB-000123"),
			transliterated(eidas.CurrentFamilyName, "Δοκιμή", "Dokimi"), transliterated(eidas.CurrentGivenName, "Βήτα", "Vita"),
			plain(eidas.DateOfBirth, "1992-11-03"),
		}},
		{"Gamma Beispiel, with a long identifier and a partial birth date", []eidas.Attribute{
			plain(eidas.PersonIdentifier, prefix+"0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF"),
			plain(eidas.CurrentFamilyName, "Beispiel"), plain(eidas.CurrentGivenName, "Gamma"), plain(eidas.DateOfBirth, "1964-00-00"),
		}},
	}
}
