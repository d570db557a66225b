package eidas

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"example.org/eidas-connector/internal/plaintext"
)

// Person is a natural person as a member state describes them. A field that was
// not sent is empty.
type Person struct {
	Identifier  Identifier
	FamilyName  Name
	GivenName   Name
	DateOfBirth Date

	BirthName          Name
	PlaceOfBirth       string
	TownOfBirth        string
	CountryOfBirth     Country
	Address            Address
	Gender             GenderValue
	Nationalities      []Country
	CountryOfResidence Country
	PhoneNumber        string
	EmailAddress       string
	EJusticeRole       string
}

// Name is a name in Latin script and, if it was sent too, in its original script.
type Name struct{ Latin, Original string }

// Warning tells of a value that was dropped or is unusual.
type Warning struct {
	Attribute AttributeName
	Problem   string
}

// String returns the warning as a sentence.
func (w Warning) String() string { return w.Attribute.lastSegment() + " " + w.Problem }

// ErrRepresentation means that someone acts for another person. The ordinary
// attributes then describe the represented person and not the user.
var ErrRepresentation = errors.New(
	"the assertion has representative attributes, and acting for another person is not supported",
)

// ReadPerson reads the natural-person attributes and ignores unknown ones. With
// an error it still returns what it could read, for display only.
func ReadPerson(attributes []Attribute) (Person, []Warning, error) {
	type namedValue struct {
		name AttributeName
		Value
	}
	r, seen := reader{values: map[AttributeName][]Value{}}, map[namedValue]bool{}
	for _, attribute := range attributes {
		name := AttributeName(strings.TrimSpace(string(attribute.Name)))
		if name.isRepresentative() && len(r.failures) == 0 {
			r.failures = append(r.failures, ErrRepresentation)
		}
		for _, value := range attribute.Values {
			value.Text = trim(name, value.Text)
			// Nodes send an empty value for what they don't know.
			if (value.Text != "" || value.Malformed) && !seen[namedValue{name, value}] {
				seen[namedValue{name, value}] = true
				r.values[name] = append(r.values[name], value)
			}
		}
	}

	person := Person{
		Identifier:         single(&r, PersonIdentifier, parseIdentifier),
		FamilyName:         r.name(CurrentFamilyName),
		GivenName:          r.name(CurrentGivenName),
		DateOfBirth:        single(&r, DateOfBirth, parseDate),
		BirthName:          r.name(BirthName),
		PlaceOfBirth:       r.name(PlaceOfBirth).Latin,
		TownOfBirth:        r.name(TownOfBirth).Latin,
		CountryOfBirth:     single(&r, CountryOfBirth, ParseCountry),
		Address:            r.address(),
		Gender:             single(&r, Gender, parseGender),
		Nationalities:      r.nationalities(),
		CountryOfResidence: single(&r, CountryOfResidence, ParseCountry),
		PhoneNumber:        single(&r, PhoneNumber, parsePhoneNumber),
		EmailAddress:       single(&r, EmailAddress, parseEmailAddress),
		EJusticeRole: single(
			&r,
			EJusticeNaturalPersonRole,
			func(role string) (string, error) { return role, nil },
		),
	}
	if person.DateOfBirth.Partial() {
		r.warn(DateOfBirth, "has zeros for an unknown part, and is passed on unchanged")
	}
	return person, r.warnings, errors.Join(r.failures...)
}

// trim takes no more than XML's white space off an identifier, since any other character may tell two people apart.
func trim(name AttributeName, text string) string {
	if name == PersonIdentifier {
		return strings.Trim(text, " \t\r\n")
	}
	return strings.TrimSpace(text)
}

type reader struct {
	values   map[AttributeName][]Value
	warnings []Warning
	failures []error
}

func (r *reader) warn(name AttributeName, problem string) {
	r.warnings = append(r.warnings, Warning{name, problem})
}

// reject fails the login for a mandatory attribute, and drops an optional one.
func (r *reader) reject(name AttributeName, problem string) {
	if isMandatory(name) {
		r.failures = append(r.failures, fmt.Errorf("the mandatory attribute %s %s", name.lastSegment(), problem))
	} else {
		r.warn(name, "is dropped: it "+problem)
	}
}

func isMandatory(name AttributeName) bool { return slices.Contains(MandatoryAttributes(), name) }

// one returns the only value. It never picks among several: they could be two people's.
func (r *reader) one(name AttributeName, values []Value) (text string, found bool) {
	switch {
	case len(values) == 0 && !isMandatory(name):
	case len(values) == 0:
		r.reject(name, "is missing")
	case len(values) > 1:
		r.reject(name, "has several different values")
	case values[0].Malformed:
		r.reject(name, "is not plain text with a true or false LatinScript")
	case name != CurrentAddress && plaintext.HasControl(values[0].Text): // an address is base64, in lines
		r.reject(name, "has a control character")
	default:
		return values[0].Text, true
	}
	return "", false
}

func single[T any](r *reader, name AttributeName, parse func(string) (T, error)) (value T) {
	text, found := r.one(name, r.values[name])
	if !found {
		return value
	}
	parsed, err := parse(text)
	if err != nil {
		r.reject(name, "has a bad value: "+err.Error())
		return value
	}
	return parsed
}

// byScript goes by the LatinScript flag. Nodes put either value first, and some leave the
// flag out: beside a value in Latin letters, one in other letters is then the original.
func (r *reader) byScript(name AttributeName) (latin, original []Value) {
	isLatin := func(value Value) bool {
		return !value.NonLatin && strings.ContainsFunc(value.Text, unicode.IsLetter) &&
			!plaintext.HasOtherScript(value.Text)
	}
	hasLatin := slices.ContainsFunc(r.values[name], isLatin)
	for _, value := range r.values[name] {
		if value.NonLatin || hasLatin && plaintext.HasOtherScript(value.Text) && !value.Malformed {
			original = append(original, value)
		} else {
			latin = append(latin, value)
		}
	}
	return latin, original
}

func (r *reader) name(attribute AttributeName) (name Name) {
	latin, original := r.byScript(attribute)
	if len(original) == 1 && !original[0].Malformed && !plaintext.HasControl(original[0].Text) {
		name.Original = original[0].Text
	}
	// The EU node adds a transliteration of its own to the one that the country has made.
	if len(original) == 1 && len(latin) > 1 {
		r.warn(attribute, "has several forms in Latin script beside its original, and the first is taken")
		latin = latin[:1]
	}
	if latin == nil && original != nil {
		r.reject(attribute, "has no value in Latin script")
		return name
	}
	name.Latin, _ = r.one(attribute, latin)
	if plaintext.HasOtherScript(name.Latin) {
		r.warn(attribute, "is marked as Latin script but has other letters")
	}
	return name
}

func (r *reader) address() Address {
	// Some nodes transliterate the address too, although the schema has no flag for it.
	if latin, _ := r.byScript(CurrentAddress); latin != nil {
		r.values[CurrentAddress] = latin
	}
	return single(r, CurrentAddress, ParseAddress)
}

func (r *reader) nationalities() (countries []Country) {
	seen, dropped := map[Country]bool{}, false
	for _, value := range r.values[Nationality] {
		country, err := ParseCountry(value.Text)
		if err != nil || value.Malformed {
			dropped = true
		} else if !seen[country.ISO()] {
			seen[country.ISO()] = true
			countries = append(countries, country)
		}
	}
	if dropped {
		r.warn(Nationality, "has a value that is dropped: it is not a two-letter country code")
	}
	return countries
}
