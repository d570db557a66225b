package login

import (
	"slices"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
)

// A wallet may vouch for a name and a birth date, and have no identifier. Namesakes then look the
// same, so such a login goes only to a service that the operator has listed, and opens no account.

// identifying are the attributes that a service can key an account on.
var identifying = []attrsets.Name{
	attrsets.Prid, attrsets.PridPersistence, attrsets.EidasPersonIdentifier, attrsets.SubjectID, attrsets.PairwiseID,
	attrsets.PersonalIdentityNumber, attrsets.MappedPersonalIdentityNumber,
}

// takesUnidentified is false if anything in this login shows that the service needs to know which person it is.
func (l *login) takesUnidentified() bool {
	if !slices.Contains(l.WithoutIdentifier, l.service.ID) || l.request.Signing != nil || len(l.request.Principal) > 0 {
		return false
	}
	wishes := l.service.Attributes
	isIdentifying := func(name attrsets.Name) bool { return slices.Contains(identifying, name) }
	needsSubjectID := wishes.Openfed && wishes.SubjectIDRequirement != "" && wishes.SubjectIDRequirement != "none"
	return !needsSubjectID && !slices.ContainsFunc(wishes.Required(), isIdentifying)
}

func unidentifiedAttributes(identity Identity, country eidas.Country) attrsets.Attributes {
	return convert.Person(identity.Person).
		With(attrsets.Country, string(country)).
		With(attrsets.TransactionIdentifier, identity.TransactionID)
}

// singly asks for the same attributes by name. The eIDAS set can't be met without a prid.
func singly(wishes attrsets.Request) attrsets.Request {
	if wishes.Openfed {
		return wishes
	}
	names := wishes.Names()
	wishes.Categories, wishes.Attributes = nil, nil
	for _, name := range names {
		wishes.Attributes = append(wishes.Attributes, attrsets.Requested{Name: name})
	}
	return wishes
}
