package mock

import (
	"encoding/base64"
	"slices"

	"example.org/eidas-connector/eidas"
)

// Persona is a fictional citizen.
type Persona struct {
	Label      string
	Attributes []eidas.Attribute
}

// With returns the persona with other values for an attribute, or without it if there are none.
func (p Persona) With(name eidas.AttributeName, values ...eidas.Value) Persona {
	p.Attributes = slices.DeleteFunc(slices.Clone(p.Attributes), func(a eidas.Attribute) bool { return a.Name == name })
	if values != nil {
		p.Attributes = append(p.Attributes, eidas.Attribute{Name: name, Values: values})
	}
	return p
}

// text returns an attribute's value in Latin script, or "".
func (p Persona) text(name eidas.AttributeName) string {
	for _, attribute := range p.Attributes {
		if at := slices.IndexFunc(attribute.Values, func(v eidas.Value) bool {
			return !v.NonLatin
		}); attribute.Name == name &&
			at >= 0 {
			return attribute.Values[at].Text
		}
	}
	return ""
}

// script has the personas' names in another script.
type script map[string]string

var (
	greek = script{
		"Alfa":       "Άλφα",
		"Testperson": "Τεστπέρσον",
		"Vita":       "Βήτα",
		"Dokimi":     "Δοκιμή",
		"Gamma":      "Γάμμα",
		"Beispiel":   "Μπάισπιλ",
	}
	cyrillic = script{
		"Alfa":       "Алфа",
		"Testperson": "Тестперсон",
		"Vita":       "Вита",
		"Dokimi":     "Докими",
		"Gamma":      "Гамма",
		"Beispiel":   "Байшпил",
	}
)

func plain(name eidas.AttributeName, texts ...string) eidas.Attribute {
	attribute := eidas.Attribute{Name: name}
	for _, text := range texts {
		attribute.Values = append(attribute.Values, eidas.Value{Text: text})
	}
	return attribute
}

func (s script) name(name eidas.AttributeName, latin string) eidas.Attribute {
	if s == nil {
		return plain(name, latin)
	}
	return eidas.Attribute{Name: name, Values: []eidas.Value{{Text: s[latin], NonLatin: true}, {Text: latin}}}
}

// Personas returns the citizens of a country with an EU node.
func Personas(country eidas.Country) []Persona { return Kind{}.personas(country) }

func (k Kind) personas(country eidas.Country) []Persona {
	basics := func(number, given, family, born string, names script, more ...eidas.Attribute) []eidas.Attribute {
		if k.identify != nil {
			number = k.identify(number)
		}
		if k.script != nil {
			names = k.script
		}
		return append([]eidas.Attribute{
			plain(eidas.PersonIdentifier, string(country)+"/SE/"+number),
			names.name(eidas.CurrentFamilyName, family),
			names.name(eidas.CurrentGivenName, given),
			plain(eidas.DateOfBirth, born),
		}, more...)
	}
	address := "<eidas:LocatorDesignator>22</eidas:LocatorDesignator><eidas:Thoroughfare>Example Street</eidas:Thoroughfare>" +
		"<eidas:PostName>Testville</eidas:PostName><eidas:PostCode>123 45</eidas:PostCode>"
	var unknowns []eidas.Attribute
	if k.middleware {
		unknowns = []eidas.Attribute{plain(eidas.Nationality, ""), plain(eidas.CurrentAddress, "")}
	}
	vita := Persona{
		"Vita Dokimi, with names in two scripts",
		basics("AB-000123", "Vita", "Dokimi", "1992-11-03", greek),
	}
	if k.euNode {
		unescaped := "<eidas:LocatorName>Smith & Sons</eidas:LocatorName>\n<eidas:PostName>Testville</eidas:PostName>\n"
		vita = vita.With(eidas.CurrentFamilyName, eidas.Value{Text: "Dokimi"}, eidas.Value{Text: "Dokime"}, eidas.Value{Text: greek["Dokimi"], NonLatin: true}).
			With(eidas.CurrentAddress, eidas.Value{Text: base64.StdEncoding.EncodeToString([]byte(unescaped))})
	}
	return []Persona{
		{
			"Alfa Testperson, with every attribute",
			basics(
				"1234567890",
				"Alfa",
				"Testperson",
				"1980-05-17",
				nil,
				plain(eidas.BirthName, "Alfa Example"),
				plain(eidas.PlaceOfBirth, "Testville"),
				plain(eidas.Gender, "Female"),
				plain(eidas.CurrentAddress, base64.StdEncoding.EncodeToString([]byte(address))),
				plain(eidas.Nationality, string(country), "FI"),
				plain(eidas.CountryOfResidence, string(country)),
				plain(eidas.PhoneNumber, "+46701740605"),
				plain(eidas.EmailAddress, "alfa@example.org"),
			),
		},
		vita,
		{
			"Gamma Beispiel, with a partial birth date",
			basics(
				"0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF",
				"Gamma",
				"Beispiel",
				"1964-00-00",
				nil,
				unknowns...),
		},
	}
}
