package samlidp

import (
	"slices"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
)

const (
	maxMatchValues = 8
	maxMatchValue  = 512
)

// identifying are the attributes by which an SP can name a person.
var identifying = []attrsets.Name{
	attrsets.Prid,
	attrsets.EidasPersonIdentifier,
	attrsets.PersonalIdentityNumber,
	attrsets.MappedPersonalIdentityNumber,
}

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

// readPrincipal returns whom the SP expects, from its PrincipalSelection.
func readPrincipal(extensions *xmltree.Element) (login.Principal, error) {
	var named attrsets.Attributes
	count := 0
	for _, name := range identifying {
		values := matchValues(extensions, name)
		count += len(values)
		hasLongValue := slices.ContainsFunc(values, func(value string) bool { return len(value) > maxMatchValue })
		if count > maxMatchValues || hasLongValue {
			return nil, login.InvalidRequest.Withf(
				"the PrincipalSelection is over the limit of %d identifiers of %d bytes",
				maxMatchValues,
				maxMatchValue,
			)
		}
		if name == attrsets.MappedPersonalIdentityNumber {
			name = attrsets.PersonalIdentityNumber
		}
		named = named.With(name, append(named.Get(name), values...)...)
	}
	return login.Principal(named), nil
}
