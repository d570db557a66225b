package eidas

import "strings"

// AttributeName is the SAML name of an eIDAS attribute.
type AttributeName string

const naturalPerson = "http://eidas.europa.eu/attributes/naturalperson/"

// The natural-person attributes of the eIDAS SAML Attribute Profile 1.4.
const (
	PersonIdentifier   AttributeName = naturalPerson + "PersonIdentifier"
	CurrentFamilyName  AttributeName = naturalPerson + "CurrentFamilyName"
	CurrentGivenName   AttributeName = naturalPerson + "CurrentGivenName"
	DateOfBirth        AttributeName = naturalPerson + "DateOfBirth"
	BirthName          AttributeName = naturalPerson + "BirthName"
	PlaceOfBirth       AttributeName = naturalPerson + "PlaceOfBirth"
	CurrentAddress     AttributeName = naturalPerson + "CurrentAddress"
	Gender             AttributeName = naturalPerson + "Gender"
	Nationality        AttributeName = naturalPerson + "Nationality"
	CountryOfBirth     AttributeName = naturalPerson + "CountryOfBirth"
	TownOfBirth        AttributeName = naturalPerson + "TownOfBirth"
	CountryOfResidence AttributeName = naturalPerson + "CountryOfResidence"
	PhoneNumber        AttributeName = naturalPerson + "PhoneNumber"
	EmailAddress       AttributeName = naturalPerson + "EmailAddress"
)

// EJusticeNaturalPersonRole is the e-Justice sector's attribute for a person's role in a court.
const EJusticeNaturalPersonRole AttributeName = "http://e-justice.europa.eu/attributes/naturalperson/eJusticeNaturalPersonRole"

// MandatoryAttributes returns the four attributes that every assertion about a
// natural person holds.
func MandatoryAttributes() []AttributeName {
	return []AttributeName{PersonIdentifier, CurrentFamilyName, CurrentGivenName, DateOfBirth}
}

// FriendlyName returns the profile's own short name.
func (n AttributeName) FriendlyName() string {
	switch n {
	case CurrentFamilyName:
		return "FamilyName"
	case CurrentGivenName:
		return "FirstName"
	}
	return n.lastSegment()
}

func (n AttributeName) lastSegment() string {
	return string(n[strings.LastIndexByte(string(n), '/')+1:])
}

func (n AttributeName) isRepresentative() bool {
	name := strings.ToLower(string(n))
	return strings.Contains(name, "eidas.europa.eu/attributes/") && strings.Contains(name, "/representative")
}

// Attribute is an attribute as a member state sent it.
type Attribute struct {
	Name   AttributeName
	Values []Value
}

// Value is one AttributeValue.
type Value struct {
	Text string
	// NonLatin is set for LatinScript="false": a name in its original script.
	NonLatin bool
	// Malformed is set when Text is not the whole value, as when it has child
	// elements, or when its LatinScript is neither true nor false.
	Malformed bool
}
