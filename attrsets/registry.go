package attrsets

import "cmp"

// Name is the SAML name of an attribute.
type Name string

// The attributes of section 3.1 in the Attribute Specification 1.4.
const (
	Surname                       Name = "urn:oid:2.5.4.4"
	GivenName                     Name = "urn:oid:2.5.4.42"
	DisplayName                   Name = "urn:oid:2.16.840.1.113730.3.1.241"
	Gender                        Name = "urn:oid:1.3.6.1.5.5.7.9.3"
	PersonalIdentityNumber        Name = "urn:oid:1.2.752.29.4.13"
	DateOfBirth                   Name = "urn:oid:1.3.6.1.5.5.7.9.1"
	BirthName                     Name = "urn:oid:1.2.752.201.3.8"
	Street                        Name = "urn:oid:2.5.4.9"
	PostOfficeBox                 Name = "urn:oid:2.5.4.18"
	PostalCode                    Name = "urn:oid:2.5.4.17"
	Locality                      Name = "urn:oid:2.5.4.7"
	Country                       Name = "urn:oid:2.5.4.6"
	PlaceOfBirth                  Name = "urn:oid:1.3.6.1.5.5.7.9.2"
	CountryOfCitizenship          Name = "urn:oid:1.3.6.1.5.5.7.9.4"
	CountryOfResidence            Name = "urn:oid:1.3.6.1.5.5.7.9.5"
	TelephoneNumber               Name = "urn:oid:2.5.4.20"
	Mobile                        Name = "urn:oid:0.9.2342.19200300.100.1.41"
	Mail                          Name = "urn:oid:0.9.2342.19200300.100.1.3"
	Organization                  Name = "urn:oid:2.5.4.10"
	OrganizationalUnit            Name = "urn:oid:2.5.4.11"
	OrganizationIdentifier        Name = "urn:oid:2.5.4.97"
	OrgAffiliation                Name = "urn:oid:1.2.752.201.3.1"
	TransactionIdentifier         Name = "urn:oid:1.2.752.201.3.2"
	AuthContextParams             Name = "urn:oid:1.2.752.201.3.3"
	UserCertificate               Name = "urn:oid:1.2.752.201.3.10"
	UserSignature                 Name = "urn:oid:1.2.752.201.3.11"
	AuthServerSignature           Name = "urn:oid:1.2.752.201.3.13"
	SAD                           Name = "urn:oid:1.2.752.201.3.12"
	Prid                          Name = "urn:oid:1.2.752.201.3.4"
	PridPersistence               Name = "urn:oid:1.2.752.201.3.5"
	PersonalIdentityNumberBinding Name = "urn:oid:1.2.752.201.3.6"
	EidasPersonIdentifier         Name = "urn:oid:1.2.752.201.3.7"
	EidasNaturalPersonAddress     Name = "urn:oid:1.2.752.201.3.9"
)

// The attributes that later versions add.
const (
	SignMessageDigest              Name = "urn:oid:1.2.752.201.3.14"
	PreviousPersonalIdentityNumber Name = "urn:oid:1.2.752.201.3.15"
	MappedPersonalIdentityNumber   Name = "urn:oid:1.2.752.201.3.16"
	EmployeeHsaID                  Name = "urn:oid:1.2.752.29.6.2.1"
)

// EJusticeNaturalPersonRole has no Swedish name, and is passed on under that of eIDAS.
const EJusticeNaturalPersonRole Name = "http://e-justice.europa.eu/attributes/naturalperson/eJusticeNaturalPersonRole"

type definition struct {
	friendlyName string
	multiValued  bool
	admits       func(value string) bool // nil for any
}

var registry = map[Name]definition{
	Surname:                        {friendlyName: "sn"},
	GivenName:                      {friendlyName: "givenName"},
	DisplayName:                    {friendlyName: "displayName"},
	Gender:                         {friendlyName: "gender"},
	PersonalIdentityNumber:         {friendlyName: "personalIdentityNumber"},
	DateOfBirth:                    {friendlyName: "dateOfBirth"},
	BirthName:                      {friendlyName: "birthName"},
	Street:                         {friendlyName: "street"},
	PostOfficeBox:                  {friendlyName: "postOfficeBox"},
	PostalCode:                     {friendlyName: "postalCode"},
	Locality:                       {friendlyName: "l"},
	Country:                        {friendlyName: "c"},
	PlaceOfBirth:                   {friendlyName: "placeOfBirth"},
	CountryOfCitizenship:           {friendlyName: "countryOfCitizenship", multiValued: true},
	CountryOfResidence:             {friendlyName: "countryOfResidence"},
	TelephoneNumber:                {friendlyName: "telephoneNumber", multiValued: true},
	Mobile:                         {friendlyName: "mobile", multiValued: true},
	Mail:                           {friendlyName: "mail", multiValued: true},
	Organization:                   {friendlyName: "o"},
	OrganizationalUnit:             {friendlyName: "ou", multiValued: true},
	OrganizationIdentifier:         {friendlyName: "organizationIdentifier"},
	OrgAffiliation:                 {friendlyName: "orgAffiliation", multiValued: true},
	TransactionIdentifier:          {friendlyName: "transactionIdentifier"},
	AuthContextParams:              {friendlyName: "authContextParams"},
	UserCertificate:                {friendlyName: "userCertificate"},
	UserSignature:                  {friendlyName: "userSignature"},
	AuthServerSignature:            {friendlyName: "authServerSignature"},
	SAD:                            {friendlyName: "sad"},
	Prid:                           {friendlyName: "prid"},
	PridPersistence:                {friendlyName: "pridPersistence"},
	PersonalIdentityNumberBinding:  {friendlyName: "personalIdentityNumberBinding"},
	EidasPersonIdentifier:          {friendlyName: "eidasPersonIdentifier"},
	EidasNaturalPersonAddress:      {friendlyName: "eidasNaturalPersonAddress"},
	SignMessageDigest:              {friendlyName: "signMessageDigest"},
	PreviousPersonalIdentityNumber: {friendlyName: "previousPersonalIdentityNumber"},
	MappedPersonalIdentityNumber:   {friendlyName: "mappedPersonalIdentityNumber"},
	EmployeeHsaID:                  {friendlyName: "employeeHsaId"},
	EJusticeNaturalPersonRole:      {friendlyName: "eJusticeNaturalPersonRole"},
}

// FriendlyName returns the abbreviation, as in "sn", or the name itself for an
// attribute outside the registry.
func (n Name) FriendlyName() string {
	return cmp.Or(n.definition().friendlyName, string(n))
}

func (n Name) definition() definition {
	if swedish, known := registry[n]; known {
		return swedish
	}
	return openfedRegistry[n]
}

// MultiValued reports whether the attribute may have several values.
func (n Name) MultiValued() bool { return n.definition().multiValued }
