package pid

import (
	"cmp"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"slices"
	"strings"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/plaintext"
)

// Country returns the issuing_country.
func (c Claims) Country() (eidas.Country, error) {
	var code string
	_ = json.Unmarshal(c[IssuingCountry], &code) // anything else is no code
	country, err := eidas.ParseCountry(code)
	if err != nil {
		return "", errors.New("the PID has no issuing_country of two letters")
	}
	return country, nil
}

// Person returns the person without an identifier, by the rules that hold for a node's attributes. Beyond those
// it refuses a name in another script than Latin, and a birth date that is partly unknown. With an
// error it still returns what it could read, for display only.
func (c Claims) Person() (eidas.Person, []eidas.Warning, error) {
	r := reader{claims: c}
	r.readAll()
	r.add(eidas.PersonIdentifier, "XX/SE/0") // a node's person must have one
	person, warnings, err := eidas.ReadPerson(r.attributes)
	person.Identifier = ""
	if person.DateOfBirth.Partial() {
		err = errors.Join(err, errors.New("the PID's birth date is partly unknown"))
	}
	return person, append(r.warnings, warnings...), err
}

// reader spells claims as a node's attributes.
type reader struct {
	claims     Claims
	attributes []eidas.Attribute
	warnings   []eidas.Warning
}

func (r *reader) readAll() {
	r.addName(eidas.CurrentFamilyName, r.text(FamilyName, eidas.CurrentFamilyName))
	r.addName(eidas.CurrentGivenName, r.text(GivenName, eidas.CurrentGivenName))
	r.addName(eidas.BirthName, r.text(BirthGivenName, eidas.BirthName)+" "+r.text(BirthFamilyName, eidas.BirthName))
	r.add(eidas.DateOfBirth, r.text(BirthDate, eidas.DateOfBirth))
	r.add(eidas.CountryOfResidence, r.text(Residence, eidas.CountryOfResidence))
	r.add(eidas.EmailAddress, r.text(Email, eidas.EmailAddress))
	r.add(eidas.PhoneNumber, r.text(Phone, eidas.PhoneNumber))
	r.addAddress()

	var place struct {
		Locality string `json:"locality"`
		Country  string `json:"country"`
	}
	if value, isPresent := r.claims[PlaceOfBirth]; isPresent && jws.Unmarshal(value, &place) != nil {
		r.warn(eidas.PlaceOfBirth)
	}
	r.addName(eidas.TownOfBirth, place.Locality)
	r.add(eidas.CountryOfBirth, place.Country)

	nationalities, _ := read[[]string](r, Nationalities, eidas.Nationality)
	for _, code := range nationalities {
		if !slices.Contains([]string{"QU", "QS"}, strings.ToUpper(code)) { // unknown, and stateless
			r.add(eidas.Nationality, code)
		}
	}
	if code, isPresent := read[uint](r, Sex, eidas.Gender); isPresent {
		gender := map[uint]eidas.GenderValue{1: eidas.Male, 2: eidas.Female}[code] // by ISO/IEC 5218
		r.add(eidas.Gender, string(cmp.Or(gender, eidas.Unspecified)))
	}
}

// read passes over a value of the wrong form, with a warning.
func read[Form any](r *reader, claim Claim, target eidas.AttributeName) (value Form, isPresent bool) {
	encoded, isPresent := r.claims[claim]
	if isPresent && json.Unmarshal(encoded, &value) != nil {
		r.warn(target)
		return *new(Form), false
	}
	return value, isPresent
}

func (r *reader) text(claim Claim, target eidas.AttributeName) string {
	text, _ := read[string](r, claim, target)
	return text
}

func (r *reader) warn(target eidas.AttributeName) {
	r.warnings = append(
		r.warnings, eidas.Warning{Attribute: target, Problem: "is dropped: its claim has the wrong form"},
	)
}

func (r *reader) add(name eidas.AttributeName, text string) {
	r.attributes = append(r.attributes, eidas.Attribute{Name: name, Values: []eidas.Value{{Text: text}}})
}

// addName marks another script than Latin, for which a PID has no transliteration.
func (r *reader) addName(name eidas.AttributeName, text string) {
	value := eidas.Value{Text: text, NonLatin: plaintext.HasOtherScript(text)}
	r.attributes = append(r.attributes, eidas.Attribute{Name: name, Values: []eidas.Value{value}})
}

func (r *reader) addAddress() {
	address := eidas.Address{
		Thoroughfare:        r.text(Street, eidas.CurrentAddress),
		PostName:            r.text(Locality, eidas.CurrentAddress),
		AdminunitSecondline: r.text(Region, eidas.CurrentAddress),
		PostCode:            r.text(PostalCode, eidas.CurrentAddress),
	}
	var fragment []byte
	for name, value := range address.Parts() {
		fragment = fmt.Appendf(fragment, "<%s>%s</%[1]s>", name, html.EscapeString(value))
	}
	r.add(eidas.CurrentAddress, base64.StdEncoding.EncodeToString(fragment))
}
