package node

import (
	"cmp"
	"context"
	"fmt"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/source/samlsp"
)

// exchange is one question to one node.
type exchange struct{ samlsp.Exchange }

// Verify returns the person that a node's response vouches for.
func (s *Source) Verify(
	_ context.Context,
	offer login.Offer,
	question login.Question,
	payload string,
) (login.Identity, error) {
	from, err := s.Find(s, offer)
	if err != nil {
		return login.Identity{}, err
	}
	x := exchange{samlsp.Exchange{Connector: s.Connector, From: from, Question: question, RequestID: question.ID}}
	return x.Read(payload, x.readResponse)
}

func (x exchange) readResponse(response xmlsec.Verified) (login.Identity, error) {
	if err := x.CheckResponse(response.Element()); err != nil {
		return login.Identity{}, err
	}
	encrypted := response.Element().Children(protocol.SAML, "EncryptedAssertion")
	if len(encrypted) != 1 || response.Element().Child(protocol.SAML, "Assertion") != nil {
		return login.Identity{}, samlsp.Refused("it must hold exactly one assertion, encrypted")
	}
	assertion, err := x.Decrypt(response, encrypted[0])
	if err != nil {
		return login.Identity{}, err
	}
	var original *login.Original
	if x.Question.KeepOriginal {
		original = samlsp.Keep(assertion)
	}
	if assertion.Child(xmlsec.DS, "Signature") != nil {
		assertion, err = x.VerifyAssertion(assertion)
		if err != nil {
			return login.Identity{}, err
		}
	}
	identity, err := x.readAssertion(assertion)
	if err == nil && original != nil {
		// The NameID may be the same for everyone.
		original.PersistentID = string(identity.Person.Identifier)
		original.Level = identity.Level.URI()
		identity.Original = original
	}
	return identity, err
}

// readAssertion applies the eIDAS SAML Message Format, section 2.4.2.
func (x exchange) readAssertion(element *xmltree.Element) (login.Identity, error) {
	assertion, err := protocol.Decode[saml.Assertion](element)
	if err != nil {
		return login.Identity{}, samlsp.Refused("its assertion is not valid").Because(err)
	}
	if err := checkShape(assertion, element); err != nil {
		return login.Identity{}, err
	}
	statement := assertion.AuthnStatements[0]
	level, levelErr := x.readLevel(samlsp.ClassOf(statement))
	if err := cmp.Or(x.CheckAssertion(assertion), x.CheckAuthentication(statement), levelErr); err != nil {
		return login.Identity{}, err
	}

	identity := login.Identity{Level: level, Instant: statement.AuthnInstant, TransactionID: assertion.ID}
	identity.Person, identity.Warnings, err = x.readPerson(element)
	if err != nil {
		return login.Identity{}, samlsp.RefusedPerson(err)
	}
	identity.SingleUse = element.Child(protocol.SAML, "Conditions").Child(protocol.SAML, "OneTimeUse") != nil
	if proxy := assertion.Conditions.ProxyRestriction; proxy != nil {
		identity.SingleUse = identity.SingleUse || len(proxy.Audiences) > 0
		if proxy.Count != nil {
			identity.ProxyCount = new(*proxy.Count - 1) // SAML Core, section 2.5.1.6
		}
	}
	if end := statement.SessionNotOnOrAfter; end != nil {
		identity.SessionEnd = *end
	}
	return identity, nil
}

func checkShape(assertion *saml.Assertion, element *xmltree.Element) error {
	statements := element.Children(protocol.SAML, "AttributeStatement")
	switch {
	case len(assertion.AuthnStatements) != 1 || len(statements) != 1:
		return samlsp.Refused("its assertion must have exactly one AuthnStatement and one AttributeStatement")
	case statements[0].Child(protocol.SAML, "EncryptedAttribute") != nil:
		return samlsp.Refused("its assertion has an EncryptedAttribute")
	case len(element.Child(protocol.SAML, "Conditions").Children(protocol.SAML, "ProxyRestriction")) > 1:
		return samlsp.Refused("its assertion has more than one ProxyRestriction")
	case assertion.Conditions == nil || len(assertion.Conditions.AudienceRestrictions) == 0:
		return samlsp.Refused("its assertion has no Audience")
	case assertion.Subject == nil || assertion.Subject.NameID == nil:
		return samlsp.Refused("its assertion has no NameID")
	}
	return nil
}

func (x exchange) readLevel(uri string) (eidas.Level, error) {
	asserted, _ := eidas.ParseLevel(uri)
	level, found := party{x.From}.credit(asserted, x.Question.Levels)
	if x.Question.Ping {
		found = uri == login.TestLevel // and the level stays zero, which satisfies nothing
	}
	if !found {
		return level, login.LevelNotReached.Because(fmt.Errorf("it used %.100q", uri))
	}
	return level, nil
}

// readPerson takes the identifier from its attribute. The NameID often says something else.
func (x exchange) readPerson(assertion *xmltree.Element) (eidas.Person, []eidas.Warning, error) {
	attributes := samlsp.ReadAttributes(assertion)
	if x.From.ISO9 {
		attributes = eidas.WithISO9(attributes)
	}
	person, warnings, err := eidas.ReadPerson(attributes)
	if err == nil {
		err = checkOrigin(person.Identifier, x.From.Country)
	}
	return person, warnings, err
}

// checkOrigin keeps one country from vouching for another's citizens.
func checkOrigin(identifier eidas.Identifier, asked eidas.Country) error {
	origin, _, err := identifier.Countries()
	if err == nil && !origin.Same(asked) {
		return fmt.Errorf("the PersonIdentifier is of %s, but %s was asked", origin, asked)
	}
	return err
}
