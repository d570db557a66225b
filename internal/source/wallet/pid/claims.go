// Package pid reads the person identification data (PID) of an EU identity wallet, by the PID Rulebook. It
// says which claims to ask for, and turns them into the person that an eIDAS node would have described.
//
// No authority has published that mapping, or how to make an identifier. docs/services/wallets.md has ours.
package pid

import (
	"encoding/json"

	"github.com/fxamacker/cbor/v2"

	"example.org/eidas-connector/internal/keys/cose"
	"example.org/eidas-connector/internal/keys/jws"
)

// The type of a PID as an SD-JWT VC, and as an mdoc. The second is also the namespace of its elements.
const (
	BaseType = "urn:eudi:pid:1"
	DocType  = "eu.europa.ec.eudi.pid.1"
)

// Claim is one of the claims that we may ask for. Its value is its ID in a query, which is short since it is repeated.
type Claim string

// The claims.
const (
	Number          Claim = "n"
	FamilyName      Claim = "f"
	GivenName       Claim = "g"
	BirthDate       Claim = "d"
	IssuingCountry  Claim = "c"
	PlaceOfBirth    Claim = "p"
	Nationalities   Claim = "t"
	BirthGivenName  Claim = "bg"
	BirthFamilyName Claim = "bf"
	Sex             Claim = "s"
	Street          Claim = "a"
	Locality        Claim = "l"
	PostalCode      Claim = "z"
	Region          Claim = "r"
	Residence       Claim = "h"
	Email           Claim = "e"
	Phone           Claim = "m"
)

// spelling is a claim's path in an SD-JWT VC, and its element in an mdoc.
type spelling struct {
	path    []string
	element string
}

var spellings = map[Claim]spelling{
	Number:          {[]string{"personal_administrative_number"}, "personal_administrative_number"},
	FamilyName:      {[]string{"family_name"}, "family_name"},
	GivenName:       {[]string{"given_name"}, "given_name"},
	BirthDate:       {[]string{"birthdate"}, "birth_date"},
	IssuingCountry:  {[]string{"issuing_country"}, "issuing_country"},
	PlaceOfBirth:    {[]string{"place_of_birth"}, "place_of_birth"},
	Nationalities:   {[]string{"nationalities"}, "nationality"},
	BirthGivenName:  {[]string{"birth_given_name"}, "given_name_birth"},
	BirthFamilyName: {[]string{"birth_family_name"}, "family_name_birth"},
	Sex:             {[]string{"sex"}, "sex"},
	Street:          {[]string{"address", "street_address"}, "resident_street"},
	Locality:        {[]string{"address", "locality"}, "resident_city"},
	PostalCode:      {[]string{"address", "postal_code"}, "resident_postal_code"},
	Region:          {[]string{"address", "region"}, "resident_state"},
	Residence:       {[]string{"address", "country"}, "resident_country"},
	Email:           {[]string{"email"}, "email_address"},
	Phone:           {[]string{"phone_number"}, "mobile_phone_number"},
}

// SDJWTPath returns where an SD-JWT VC has the claim.
func (c Claim) SDJWTPath() []string { return spellings[c].path }

// MdocPath returns the claim's namespace and element.
func (c Claim) MdocPath() []string { return []string{DocType, spellings[c].element} }

// Claims are a PID's values, in JSON whatever its format.
type Claims map[Claim]json.RawMessage

// FromSDJWT picks the known claims out of those of an SD-JWT VC.
func FromSDJWT(all map[string]json.RawMessage) Claims {
	var address map[string]json.RawMessage
	_ = jws.Unmarshal(all["address"], &address) // anything but an object has no parts
	claims := Claims{}
	for claim, spelt := range spellings {
		value := all[spelt.path[0]]
		if len(spelt.path) > 1 {
			value = address[spelt.path[1]]
		}
		if len(value) > 0 && string(value) != "null" {
			claims[claim] = value
		}
	}
	return claims
}

// FromMdoc picks the known claims out of the elements in the PID's namespace.
func FromMdoc(elements map[string]cbor.RawMessage) Claims {
	claims := Claims{}
	for claim, spelt := range spellings {
		if value, isPresent := elements[spelt.element]; isPresent {
			claims[claim] = asJSON(value)
		}
	}
	return claims
}

// asJSON knows the forms that the Rulebook uses. It passes over a tag, such as that of a date.
func asJSON(value cbor.RawMessage) json.RawMessage {
	forms := []func(cbor.RawMessage) json.RawMessage{
		recode[string], recode[uint64], recode[[]string], recode[map[string]string],
	}
	for _, form := range forms {
		if recoded := form(value); recoded != nil {
			return recoded
		}
	}
	return json.RawMessage("false") // which is no claim's form
}

// recode returns nil for a value of another form.
func recode[Form any](value cbor.RawMessage) json.RawMessage {
	var decoded Form
	if cose.Unmarshal(value, &decoded) != nil {
		return nil
	}
	recoded, _ := json.Marshal(decoded) // each form has one in JSON
	return recoded
}
