package samlidp

import (
	"slices"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
)

const (
	maxMatchValues = 8
	maxMatchValue  = 512
)

// identifying are the attributes by which an SP can name a person.
var identifying = []attrsets.Name{attrsets.Prid, attrsets.EidasPersonIdentifier, attrsets.PersonalIdentityNumber, attrsets.MappedPersonalIdentityNumber}

// Principal is whom the SP expects, from its PrincipalSelection. Several values
// of one attribute are alternatives. Both kinds of number are personalIdentityNumber.
type Principal attrsets.Attributes

func matchValues(extensions *xmltree.Element, name attrsets.Name) (values []string) {
	for _, selection := range extensions.Children(protocol.PrincipalSelection, "PrincipalSelection") {
		for _, match := range selection.Children(protocol.PrincipalSelection, "MatchValue") {
			if attrsets.Name(match.Attr("Name")) == name && match.Text() != "" {
				values = append(values, match.Text())
			}
		}
	}
	return values
}

func readPrincipal(extensions *xmltree.Element) (Principal, error) {
	var named attrsets.Attributes
	count := 0
	for _, name := range identifying {
		values := matchValues(extensions, name)
		if count += len(values); count > maxMatchValues || slices.ContainsFunc(values, func(value string) bool { return len(value) > maxMatchValue }) {
			return nil, protocol.RequesterFault("", "the PrincipalSelection is over the limit of %d identifiers of %d bytes", maxMatchValues, maxMatchValue)
		}
		if name == attrsets.MappedPersonalIdentityNumber {
			name = attrsets.PersonalIdentityNumber
		}
		named = named.With(name, append(named.Get(name), values...)...)
	}
	return Principal(named), nil
}

// Compare reports whether an attribute of the person confirms the selection,
// and whether one contradicts it. One that the person lacks does neither.
func (p Principal) Compare(person attrsets.Attributes) (confirmed, contradicted bool) {
	for _, expected := range p {
		if value := person.First(expected.Name); slices.Contains(expected.Values, value) {
			confirmed = true
		} else if value != "" {
			contradicted = true
		}
	}
	return confirmed, contradicted
}
