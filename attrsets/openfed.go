package attrsets

import (
	"net/mail"
	"regexp"
	"slices"
)

const openfed = "https://openfed.se/attributes/"

// The attributes of the Swedish Internet Foundation's Common Attributes for SAML Federation.
const (
	SubjectID                     Name = openfed + "subject-id"
	PairwiseID                    Name = openfed + "pairwise-id"
	OpenfedPersonalIdentityNumber Name = openfed + "personalIdentityNumber"
	OpenfedGivenName              Name = openfed + "givenName"
	OpenfedSurname                Name = openfed + "sn"
	OpenfedDisplayName            Name = openfed + "displayName"
	OpenfedMail                   Name = openfed + "mail"
	OpenfedTelephoneNumber        Name = openfed + "telephoneNumber"
	OpenfedMobile                 Name = openfed + "mobile"
	OpenfedOrganization           Name = openfed + "o"
	OpenfedOrganizationalUnit     Name = openfed + "ou"
	OpenfedOrganizationIdentifier Name = openfed + "organizationIdentifier"
)

// openfedNames gives the openfed name of each Swedish attribute that has one.
var openfedNames = map[Name]Name{
	PersonalIdentityNumber: OpenfedPersonalIdentityNumber,
	GivenName:              OpenfedGivenName,
	Surname:                OpenfedSurname,
	DisplayName:            OpenfedDisplayName,
	Mail:                   OpenfedMail,
	TelephoneNumber:        OpenfedTelephoneNumber,
	Mobile:                 OpenfedMobile,
	Organization:           OpenfedOrganization,
	OrganizationalUnit:     OpenfedOrganizationalUnit,
	OrganizationIdentifier: OpenfedOrganizationIdentifier,
}

// The syntax of the OASIS Subject Identifier Attributes Profile, section 3.3.1.
var isScoped = regexp.MustCompile(`^[0-9A-Za-z][0-9A-Za-z=-]{0,126}@[0-9A-Za-z][0-9A-Za-z.-]{0,126}$`).MatchString

func isMailAddress(value string) bool {
	address, err := mail.ParseAddress(value)
	return err == nil && address.Address == value
}

var openfedRegistry = map[Name]definition{
	SubjectID:  {friendlyName: "subject-id", admits: isScoped},
	PairwiseID: {friendlyName: "pairwise-id", admits: isScoped},
	OpenfedPersonalIdentityNumber: {
		friendlyName: "personalIdentityNumber",
		admits:       regexp.MustCompile(`^\d{12}$`).MatchString,
	},
	OpenfedGivenName:          {friendlyName: "givenName"},
	OpenfedSurname:            {friendlyName: "sn"},
	OpenfedDisplayName:        {friendlyName: "displayName"},
	OpenfedMail:               {friendlyName: "mail", multiValued: true, admits: isMailAddress},
	OpenfedTelephoneNumber:    {friendlyName: "telephoneNumber", multiValued: true},
	OpenfedMobile:             {friendlyName: "mobile", multiValued: true},
	OpenfedOrganization:       {friendlyName: "o"},
	OpenfedOrganizationalUnit: {friendlyName: "ou", multiValued: true},
	OpenfedOrganizationIdentifier: {
		friendlyName: "organizationIdentifier",
		admits:       regexp.MustCompile(`^\d{10}$`).MatchString,
	},
}

// openfedSource returns the attribute that holds the value for a requested name.
func openfedSource(requested Name) Name {
	switch requested {
	case "urn:oasis:names:tc:SAML:attribute:subject-id":
		return SubjectID
	case "urn:oasis:names:tc:SAML:attribute:pairwise-id":
		return PairwiseID
	case MappedPersonalIdentityNumber:
		return PersonalIdentityNumber
	}
	for swedish, name := range openfedNames {
		if name == requested {
			return swedish
		}
	}
	return requested
}

// openfedWishes takes from a category only what openfed has a name for. The
// prid would undo a pairwise-id, so it must be asked for by name.
func (r Request) openfedWishes() (names []Name) {
	switch r.SubjectIDRequirement {
	case "subject-id":
		names = append(names, SubjectID)
	case "pairwise-id":
		names = append(names, PairwiseID)
	case "any":
		if !r.requests(SubjectID) {
			names = append(names, PairwiseID)
		}
	case "":
		if len(r.Attributes) == 0 {
			names = append(names, PairwiseID)
		}
	}
	for _, set := range r.sets() {
		names = append(
			names, slices.DeleteFunc(set.Names(), func(name Name) bool { return openfedNames[name] == "" })...,
		)
	}
	return names
}

func underOpenfedNames(released Attributes) (Attributes, error) {
	for i, attribute := range released {
		if name, renamed := openfedNames[attribute.Name]; renamed {
			released[i].Name = name
		}
	}
	if err := released.validate(); err != nil {
		return nil, err
	}
	return released, nil
}
