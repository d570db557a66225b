// Package matching finds out who a foreign person is in a Swedish register. A [Client] asks that of a
// matching service during a login, and a [Service] answers from its register. They speak steps 13 to 26
// of the journey in the Identity Assurance Hub Service Profile, where the connector is "the hub".
package matching

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// Outcome is the pair of status codes that a matching service answers with.
type Outcome struct{ Status, SubStatus string }

// The outcomes. With Success there is an assertion.
var (
	Match    = Outcome{saml.StatusSuccess, protocol.StatusMatch}
	Unknown  = Outcome{saml.StatusSuccess, protocol.StatusNoMatch} // and nothing more is to be tried
	NoMatch  = Outcome{saml.StatusResponder, protocol.StatusNoMatch}
	Multiple = Outcome{saml.StatusResponder, protocol.StatusMultipleMatch}
)

const ownPrefix = "urn:x-eidas-connector:matching:"

// LocalIdentifier is the attribute in which a [Service] names the match.
const LocalIdentifier attrsets.Name = ownPrefix + "localIdentifier"

// enteredPrefix starts the name of an attribute that the user typed, so that none
// can pass for one that somebody has verified.
const enteredPrefix = ownPrefix + "entered:"

// Identifier returns a matching service's identifier for a person.
func Identifier(issuer, service, persistentID string) string {
	sum := sha256.Sum256([]byte(issuer + service + persistentID))
	return hex.EncodeToString(sum[:])
}

func descend(element *xmltree.Element, path ...string) *xmltree.Element {
	for _, local := range path {
		element = element.Child(protocol.SAML, local)
	}
	return element
}

func issuerOf(element *xmltree.Element) string { return descend(element, "Issuer").Text() }

func confirmationOf(element *xmltree.Element) *xmltree.Element {
	return descend(element, "Subject", "SubjectConfirmation", "SubjectConfirmationData")
}

func levelOf(assertion *xmltree.Element) string {
	return descend(assertion, "AuthnStatement", "AuthnContext", "AuthnContextClassRef").Text()
}

// stringAttributes reads the attributes whose values are plain text.
func stringAttributes(assertion *xmltree.Element) (attributes attrsets.Attributes) {
	for _, statement := range assertion.Children(protocol.SAML, "AttributeStatement") {
		for _, element := range statement.Children(protocol.SAML, "Attribute") {
			attribute := attrsets.Attribute{Name: attrsets.Name(element.Attr("Name"))}
			for _, value := range element.Children(protocol.SAML, "AttributeValue") {
				attribute.Values = append(attribute.Values, value.Text())
			}
			attributes = append(attributes, attribute)
		}
	}
	return attributes
}

func checkIssued(clock protocol.Clock, element *xmltree.Element) error {
	var issued saml.RelaxedTime
	if issued.UnmarshalText([]byte(element.Attr("IssueInstant"))) != nil ||
		element.Attr("Version") != protocol.Version {
		return errors.New("the " + element.Local + " has a bad IssueInstant or Version")
	}
	return clock.CheckIssued(element.Local, time.Time(issued))
}
