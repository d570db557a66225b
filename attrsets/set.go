package attrsets

import (
	"fmt"
	"slices"
)

// Set is an attribute set, named by its URI.
type Set string

// The attribute sets.
const (
	Pseudonym          Set = "http://id.elegnamnden.se/ap/1.0/pseudonym-01"            // ELN-AP-Pseudonym-01
	NaturalPerson      Set = "http://id.elegnamnden.se/ap/1.0/natural-person-01"       // ELN-AP-NaturalPerson-01
	Pnr                Set = "http://id.elegnamnden.se/ap/1.0/pnr-01"                  // ELN-AP-Pnr-01
	OrgPerson          Set = "http://id.elegnamnden.se/ap/1.0/org-person-01"           // ELN-AP-OrgPerson-01
	EidasNaturalPerson Set = "http://id.elegnamnden.se/ap/1.0/eidas-natural-person-01" // ELN-AP-eIDAS-NatPer-01
)

// EidasCategory is the entity category that asks for [EidasNaturalPerson].
const EidasCategory = "http://id.elegnamnden.se/ec/1.0/eidas-naturalperson"

type members struct {
	id                                 string
	required, ifAvailable, recommended []Name
	categories                         []string
}

var sets = map[Set]members{
	Pseudonym: {id: "ELN-AP-Pseudonym-01"},
	NaturalPerson: {
		id:       "ELN-AP-NaturalPerson-01",
		required: []Name{Surname, GivenName, DisplayName},
		categories: []string{
			"http://id.swedenconnect.se/ec/1.0/loa2-name",
			"http://id.swedenconnect.se/ec/1.0/loa3-name",
			"http://id.swedenconnect.se/ec/1.0/loa4-name",
		},
	},
	Pnr: {
		id:       "ELN-AP-Pnr-01",
		required: []Name{Surname, GivenName, DisplayName, PersonalIdentityNumber},
		categories: []string{
			"http://id.elegnamnden.se/ec/1.0/loa2-pnr",
			"http://id.elegnamnden.se/ec/1.0/loa3-pnr",
			"http://id.elegnamnden.se/ec/1.0/loa4-pnr",
			"http://id.swedenconnect.se/ec/sc/uncertified-loa3-pnr",
		},
	},
	OrgPerson: {
		id:          "ELN-AP-OrgPerson-01",
		required:    []Name{Surname, GivenName, DisplayName, OrgAffiliation, Organization},
		recommended: []Name{OrganizationIdentifier, OrganizationalUnit},
		categories: []string{
			"http://id.swedenconnect.se/ec/1.0/loa2-orgid",
			"http://id.swedenconnect.se/ec/1.0/loa3-orgid",
			"http://id.swedenconnect.se/ec/1.0/loa4-orgid",
		},
	},
	EidasNaturalPerson: {
		id: "ELN-AP-eIDAS-NatPer-01",
		required: []Name{
			Prid,
			PridPersistence,
			EidasPersonIdentifier,
			DateOfBirth,
			Surname,
			GivenName,
			TransactionIdentifier,
		},
		ifAvailable: []Name{BirthName, PlaceOfBirth, EidasNaturalPersonAddress, Gender},
		// Later versions of the specification add c to the set.
		recommended: []Name{Country, PersonalIdentityNumber, PersonalIdentityNumberBinding},
		categories:  []string{EidasCategory},
	},
}

// setFor returns the set that an entity category asks for. A set's own URI
// counts too, since no category stands for the pseudonym set.
func setFor(category string) (Set, bool) {
	for set, members := range sets {
		if category == string(set) || slices.Contains(members.categories, category) {
			return set, true
		}
	}
	return "", false
}

// ID returns the set's identifier, as in "ELN-AP-Pnr-01".
func (s Set) ID() string { return sets[s].id }

// Names returns the set's attributes: the required ones, those required if
// available, and the recommended ones.
func (s Set) Names() []Name {
	return slices.Concat(sets[s].required, sets[s].ifAvailable, sets[s].recommended)
}

// Check says why released does not comply with the set, or returns nil.
// Available is all that the releasing party knew.
func (s Set) Check(released, available Attributes) error {
	members, known := sets[s]
	if !known {
		return fmt.Errorf("unknown attribute set %q", s)
	}
	for _, name := range slices.Concat(members.required, members.ifAvailable) {
		due := slices.Contains(members.required, name) || available.Get(name) != nil
		if due && released.Get(name) == nil {
			return fmt.Errorf("%s requires the attribute %s", members.id, name.FriendlyName())
		}
	}
	return released.validate()
}
