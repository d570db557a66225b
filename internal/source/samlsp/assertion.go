package samlsp

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// readAssertion applies the Web Browser SSO Profile, section 4.1.4, and the
// eIDAS SAML Message Format, section 2.4.2.
func (c *Connector) readAssertion(element *xmltree.Element, from Country, question Question) (Authentication, error) {
	assertion, err := protocol.Decode[saml.Assertion](element)
	if err != nil {
		return Authentication{}, refused("its assertion is not valid").Because(err)
	}
	statements := element.Children(protocol.SAML, "AttributeStatement")
	switch {
	case len(assertion.AuthnStatements) != 1 || len(statements) != 1:
		return Authentication{}, refused("its assertion must have exactly one AuthnStatement and one AttributeStatement")
	case statements[0].Child(protocol.SAML, "EncryptedAttribute") != nil:
		return Authentication{}, refused("its assertion has an EncryptedAttribute")
	case len(element.Child(protocol.SAML, "Conditions").Children(protocol.SAML, "ProxyRestriction")) > 1:
		return Authentication{}, refused("its assertion has more than one ProxyRestriction")
	case assertion.Conditions == nil || len(assertion.Conditions.AudienceRestrictions) == 0:
		return Authentication{}, refused("its assertion has no Audience")
	case assertion.Subject == nil || assertion.Subject.NameID == nil:
		return Authentication{}, refused("its assertion has no NameID")
	}
	statement := assertion.AuthnStatements[0]
	level, levelErr := readLevel(classOf(statement), from, question)
	if err := firstError(
		c.checkIssue("Assertion", assertion.Version, &assertion.Issuer, assertion.IssueInstant, from),
		c.checkConditions(assertion.Conditions, question),
		c.checkConfirmations(assertion.Subject.SubjectConfirmations, from, question),
		c.checkSession(statement, question),
		levelErr,
	); err != nil {
		return Authentication{}, err
	}

	// Identity comes from the attribute. The NameID often says something else.
	attributes := ReadAttributes(element)
	if from.ISO9 {
		attributes = eidas.WithISO9(attributes)
	}
	person, warnings, err := eidas.ReadPerson(attributes)
	if err == nil {
		err = checkOrigin(person.Identifier, from)
	}
	if err != nil {
		return Authentication{}, refused(strings.ReplaceAll(err.Error(), "\n", "; "))
	}
	authentication := Authentication{Person: person, Warnings: warnings, Level: level, Instant: statement.AuthnInstant, AssertionID: assertion.ID}
	if proxy := assertion.Conditions.ProxyRestriction; proxy != nil {
		authentication.Single = len(proxy.Audiences) > 0
		if proxy.Count != nil {
			authentication.ProxyCount = new(*proxy.Count - 1) // SAML Core, section 2.5.1.6
		}
	}
	authentication.Single = authentication.Single || element.Child(protocol.SAML, "Conditions").Child(protocol.SAML, "OneTimeUse") != nil
	if end := statement.SessionNotOnOrAfter; end != nil {
		authentication.SessionEnd = *end
	}
	return authentication, nil
}

func (c *Connector) checkConditions(conditions *saml.Conditions, question Question) error {
	if conditions == nil {
		return nil // a hub's provider need have none
	}
	for _, restriction := range conditions.AudienceRestrictions {
		if !slices.Contains(restriction.AdditionalAudiences, saml.Audience{Value: c.EntityID}) {
			if err := mismatch("Audience", restriction.Audience.Value, c.EntityID); err != nil {
				return err
			}
		}
	}
	if len(conditions.UnknownConditions) > 0 {
		return refused("its assertion has an unknown condition")
	}
	if proxy := conditions.ProxyRestriction; proxy != nil && (proxy.Count != nil && *proxy.Count < 1 ||
		len(proxy.Audiences) > 0 && !slices.Contains(proxy.Audiences, saml.Audience{Value: question.RequesterID})) {
		return refused("its assertion may not be passed on")
	}
	return untimely(c.Clock.CheckWindow("Assertion", conditions.NotBefore, conditions.NotOnOrAfter))
}

// checkConfirmations wants one good bearer confirmation. A lax country may leave
// it or its Method out; the signed Response then ties the assertion to the request.
func (c *Connector) checkConfirmations(confirmations []saml.SubjectConfirmation, from Country, question Question) error {
	if len(confirmations) == 0 && from.LaxSubjectConfirmation {
		return nil
	}
	var problem error = refused("its assertion has no bearer SubjectConfirmation")
	for _, confirmation := range confirmations {
		data := confirmation.SubjectConfirmationData
		bearer := confirmation.Method == protocol.Bearer || confirmation.Method == "" && from.LaxSubjectConfirmation
		if !bearer || data == nil {
			continue
		}
		if from.Hub != nil && data.Recipient == c.EntityID { // as that profile has it
			data.Recipient = c.ConsumerURL
		}
		problem = firstError(
			mismatch("Recipient", data.Recipient, c.ConsumerURL),
			mismatch("InResponseTo in the SubjectConfirmation", data.InResponseTo, question.ID),
			untimely(c.Clock.CheckWindow("SubjectConfirmation", data.NotBefore, data.NotOnOrAfter)),
		)
		if problem == nil && data.NotOnOrAfter.IsZero() {
			problem = refused("its SubjectConfirmation has no NotOnOrAfter")
		}
		if problem == nil {
			break
		}
	}
	return problem
}

func (c *Connector) checkSession(statement saml.AuthnStatement, question Question) error {
	// A node that ignores ForceAuthn may answer for whoever used the browser before.
	// The margin is wide, since the time can come from an eID provider behind the node.
	if statement.AuthnInstant.Before(question.Since.Add(-c.Clock.MaxAge - c.Clock.Skew)) {
		return refused("the authentication is from before this login").Because(fmt.Errorf("its AuthnInstant is %s", protocol.Instant(statement.AuthnInstant)))
	}
	var end time.Time
	if statement.SessionNotOnOrAfter != nil {
		end = *statement.SessionNotOnOrAfter
	}
	return untimely(c.Clock.CheckWindow("AuthnStatement", statement.AuthnInstant, end))
}

func classOf(statement saml.AuthnStatement) string {
	if class := statement.AuthnContext.AuthnContextClassRef; class != nil {
		return class.Value
	}
	return ""
}

func readLevel(uri string, from Country, question Question) (eidas.Level, error) {
	asserted, _ := eidas.ParseLevel(uri)
	level, found := from.credit(asserted, question.Levels)
	if question.Ping {
		found = uri == protocol.TestLevel // and the level stays zero, which satisfies nothing
	}
	if !found {
		return level, shortfall(fmt.Errorf("it used %.100q", uri))
	}
	return level, nil
}

// checkOrigin keeps one country from vouching for another's citizens.
func checkOrigin(identifier eidas.Identifier, from Country) error {
	origin, _, err := identifier.Countries()
	if err == nil && !origin.Same(from.Country) {
		return fmt.Errorf("the PersonIdentifier is of %s, but %s was asked", origin, from.Country)
	}
	return err
}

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
