package samlsp

import (
	"strings"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// ReadAttributes reads an assertion's attributes by Name alone. Nodes get NameFormat, FriendlyName and xsi:type wrong.
func ReadAttributes(assertion *xmltree.Element) (attributes []eidas.Attribute) {
	for _, statement := range assertion.Children(protocol.SAML, "AttributeStatement") {
		for _, element := range statement.Children(protocol.SAML, "Attribute") {
			attribute := eidas.Attribute{Name: eidas.AttributeName(element.Attr("Name"))}
			for _, value := range element.Children(protocol.SAML, "AttributeValue") {
				attribute.Values = append(attribute.Values, readValue(value))
			}
			attributes = append(attributes, attribute)
		}
	}
	return attributes
}

// readValue takes LatinScript in any namespace: nodes differ, and the binding of
// a prefix inherited from the Response is not always signed.
func readValue(element *xmltree.Element) eidas.Value {
	value := eidas.Value{Text: element.Text(), Malformed: element.HasElements()}
	var latin bool
	for _, attr := range element.Attrs {
		if attr.Local != "LatinScript" {
			continue
		}
		switch strings.ToLower(xmltree.Trim(attr.Value)) {
		case "true", "1":
			latin = true
		case "false", "0":
			value.NonLatin = true
		default:
			value.Malformed = true
		}
	}
	if latin && value.NonLatin {
		return eidas.Value{Text: value.Text, Malformed: true}
	}
	return value
}

// NameID returns the text of the NameID in an assertion's or a query's Subject.
func NameID(element *xmltree.Element) string {
	return element.Child(protocol.SAML, "Subject").Child(protocol.SAML, "NameID").Text()
}

// ClassOf returns the URI of the level that a statement names, or "".
func ClassOf(statement saml.AuthnStatement) string {
	if class := statement.AuthnContext.AuthnContextClassRef; class != nil {
		return class.Value
	}
	return ""
}

// Keep returns an assertion as it stands. Call it before a verification takes the signature out.
func Keep(assertion *xmltree.Element) *login.Original {
	original := &login.Original{Document: xmltree.Marshal(assertion)}
	for _, attribute := range ReadAttributes(assertion) {
		original.Holds = append(original.Holds, attribute.Name)
	}
	if assertion.Child(protocol.SAML, "Advice") != nil {
		original.Holds = append(original.Holds, "Advice") // which can hold anything
	}
	return original
}
