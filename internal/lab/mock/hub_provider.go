package mock

import (
	"strings"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/source/hub/ida"
)

func (m *MemberState) isHub() bool { return m.Kind.Providers != nil }

// AddHubValue appends a value of a hub's attribute to an assertion, and returns it.
// The marks are names and values in turn, as in "Verified", "true".
func AddHubValue(assertion *xmltree.Element, name ida.Name, xsiType, text string, marks ...string) *xmltree.Element {
	statement := assertion.Child(protocol.SAML, "AttributeStatement")
	if statement == nil {
		statement = assertion.Add(protocol.SAML, "AttributeStatement")
	}
	var attribute *xmltree.Element
	for candidate := range statement.Elements() {
		if candidate.Attr("Name") == string(name) {
			attribute = candidate
		}
	}
	if attribute == nil {
		attribute = statement.Add(protocol.SAML, "Attribute").
			Set("Name", string(name)).
			Set("NameFormat", "urn:oasis:names:tc:SAML:2.0:attrname-format:unspecified")
	}
	value := attribute.Add(protocol.SAML, "AttributeValue").
		SetQualified(protocol.XSI, "type", "ida:"+xsiType).
		SetText(text)
	for i := 0; i+1 < len(marks); i += 2 {
		value.SetQualified(ida.Namespace, marks[i], marks[i+1])
	}
	return value
}

// hubAssertions puts the history first, where a careless reader would take it for current.
func (m *MemberState) hubAssertions(request Request, persona Persona) (dataset, event *xmltree.Element) {
	persistentID := strings.TrimPrefix(persona.text(eidas.PersonIdentifier), string(m.Country)+"/SE/")
	start := func() *xmltree.Element {
		return m.newAssertion(request, saml.PersistentNameIDFormat, persistentID, m.connector.entityID).
			Declare(ida.Namespace)
	}
	dataset, event = start(), start()
	add := func(name ida.Name, xsiType, text string, marks ...string) {
		if text != "" {
			AddHubValue(dataset, name, xsiType, text, append(marks, "Verified", "true")...)
		}
	}
	given := persona.text(eidas.CurrentGivenName)
	add(ida.FirstName, "PersonNameType", given, "Language", "en-GB")
	add(
		ida.Surname,
		"PersonNameType",
		strings.TrimPrefix(persona.text(eidas.BirthName), given+" "),
		"From",
		"1980-05-17",
		"To",
		"2010-06-01",
	)
	add(ida.Surname, "PersonNameType", persona.text(eidas.CurrentFamilyName))
	add(ida.DateOfBirth, "DateType", strings.ReplaceAll(persona.text(eidas.DateOfBirth), "-00", ""))
	add(ida.Gender, "GenderType", persona.text(eidas.Gender))
	if address, err := eidas.ParseAddress(persona.text(eidas.CurrentAddress)); err == nil {
		AddHubValue(
			dataset, ida.PreviousAddress, "AddressType", "", "To", "2010", "Verified", "true",
		).Add(ida.Namespace, "Line").
			SetText("1 Former Lane")
		current := AddHubValue(dataset, ida.CurrentAddress, "AddressType", "", "From", "2010", "Verified", "true")
		current.Add(ida.Namespace, "Line").SetText(address.LocatorDesignator + " " + address.Thoroughfare)
		current.Add(ida.Namespace, "Line").SetText(address.PostName)
		current.Add(ida.Namespace, "InternationalPostCode").SetText(address.PostCode)
	}
	addAuthnStatement(event, request.Level)
	AddHubValue(event, ida.IPAddress, "IPAddressType", "192.0.2.1")
	return dataset, event
}
