package attrsets

import (
	"errors"
	"slices"
)

// Request is what a service provider's metadata asks for.
type Request struct {
	// Categories are its entity categories. Those that name no set are ignored.
	Categories []string
	// Attributes are the RequestedAttributes of the AttributeConsumingService in use.
	Attributes []Requested
	// MappedNumber is the operator's choice to release a bound number as
	// mappedPersonalIdentityNumber, as the current specification does.
	MappedNumber bool
	// Openfed releases under the openfed names. Then the service provider may ask by
	// those or by the Swedish ones, and [Request.Names] has the Swedish ones.
	Openfed bool
	// SubjectIDRequirement is the value of its subject-id:req entity attribute. It counts with Openfed only.
	SubjectIDRequirement string
}

// source returns the available attribute that meets a request.
func (r Request) source(requested Requested) Name {
	if r.Openfed {
		return openfedSource(requested.Name)
	}
	return requested.Name
}

func (r Request) requests(name Name) bool {
	return slices.ContainsFunc(r.Attributes, func(a Requested) bool { return r.source(a) == name })
}

// Required returns the attributes that the service provider has marked as required.
func (r Request) Required() (names []Name) {
	for _, requested := range r.Attributes {
		if requested.Required {
			names = append(names, r.source(requested))
		}
	}
	return names
}

// CoordinationCategory is the entity category of a service provider that takes a
// coordination number in personalIdentityNumber.
const CoordinationCategory = "http://id.swedenconnect.se/general-ec/1.0/accepts-coordination-number"

// NumberTerms say how a service provider may receive a Swedish identity number.
type NumberTerms struct {
	// Name is the attribute for the number, or "" if it is not asked for.
	Name Name
	// Required is set if the service provider wants no assertion without it.
	Required bool
	// Coordination is set if the number may be a coordination number.
	Coordination bool
}

// Number returns the terms. One that names mappedPersonalIdentityNumber gets
// that in place of personalIdentityNumber, whatever the operator's choice.
func (r Request) Number() (terms NumberTerms) {
	names := r.Names()
	if at := slices.IndexFunc(names, isBoundNumber); at >= 0 {
		terms.Name = names[at]
		terms.Required = slices.ContainsFunc(r.Required(), isBoundNumber)
		terms.Coordination = r.Openfed || terms.Name == MappedPersonalIdentityNumber ||
			slices.Contains(r.Categories, CoordinationCategory)
	}
	return terms
}

// Requested is one RequestedAttribute.
type Requested struct {
	Name     Name
	Required bool
}

func (r Request) sets() (asked []Set) {
	for _, category := range r.Categories {
		if set, named := setFor(category); named {
			asked = append(asked, set)
		}
	}
	return asked
}

// Names returns the attributes that the service provider may receive. One that
// asks for nothing may receive the required attributes of [EidasNaturalPerson].
// Everyone may receive transactionIdentifier, which says nothing about the person,
// but with Openfed it must be asked for: two services could link a user by it.
func (r Request) Names() []Name {
	var names []Name
	mapped := r.MappedNumber && !r.Openfed || r.requests(MappedPersonalIdentityNumber)
	add := func(more ...Name) {
		for _, name := range more {
			if mapped && name == PersonalIdentityNumber {
				name = MappedPersonalIdentityNumber
			}
			if !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	asked := r.sets()
	switch {
	case r.Openfed:
		add(r.openfedWishes()...)
	case asked == nil && len(r.Attributes) == 0:
		add(sets[EidasNaturalPerson].required...)
	default:
		for _, set := range asked {
			add(set.Names()...)
		}
	}
	for _, requested := range r.Attributes {
		add(r.source(requested))
	}
	if slices.ContainsFunc(names, isBoundNumber) {
		add(PersonalIdentityNumberBinding)
	}
	if !r.Openfed {
		add(TransactionIdentifier)
	}
	return names
}

func isBoundNumber(name Name) bool {
	return name == PersonalIdentityNumber || name == MappedPersonalIdentityNumber
}

// Release returns those of the available attributes that the service provider
// may receive. displayName is derived if it is asked for and not available.
//
// It is an error if [EidasNaturalPerson] is due and can't be met. The other sets
// are met as far as possible, as section 6.2.1 of the Deployment Profile says:
// service providers declare them for Swedish identity providers, and no foreign
// eID has an organisation or, unless one is bound, a Swedish identity number.
func (r Request) Release(available Attributes) (Attributes, error) {
	if err := available.validate(); err != nil {
		return nil, err
	}
	given, family := available.First(GivenName), available.First(Surname)
	if available.Get(DisplayName) == nil && given != "" && family != "" {
		available = available.With(DisplayName, given+" "+family)
	}
	var released Attributes
	for _, name := range r.Names() {
		if values := available.Get(name); values != nil {
			released = append(released, Attribute{name, slices.Clone(values)})
		}
	}

	hasNumber := slices.ContainsFunc(released, func(attribute Attribute) bool { return isBoundNumber(attribute.Name) })
	if !hasNumber {
		released = released.With(PersonalIdentityNumberBinding)
	} else if released.Get(PersonalIdentityNumberBinding) == nil {
		return nil, errors.New("an identity number can't be released without personalIdentityNumberBinding")
	}

	// A coordination number has 60 added to its day.
	number := released.First(PersonalIdentityNumber)
	if len(number) > 6 && number[6] >= '6' && !r.Number().Coordination {
		return nil, errors.New(
			"a coordination number can't be released as personalIdentityNumber to this service provider",
		)
	}

	if r.Openfed {
		return underOpenfedNames(released)
	}
	var err error
	if asked := r.sets(); slices.Contains(asked, EidasNaturalPerson) {
		err = EidasNaturalPerson.Check(released, available)
	} else if asked == nil && len(r.Attributes) == 0 {
		err = EidasNaturalPerson.Check(released, nil)
	}
	if err != nil {
		return nil, err
	}
	return released, nil
}
