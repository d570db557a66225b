package hub

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/source/hub/ida"
	"example.org/eidas-connector/internal/source/samlsp"
)

const maxNameID = 256

// exchange is one question to one provider.
type exchange struct {
	samlsp.Exchange
	ladder ladder
}

// assertion is one of a response's two, verified. One has the person's
// details (the "matching dataset"), and the other tells of the authentication.
type assertion struct {
	*saml.Assertion
	ida.Dataset
	element  *xmltree.Element
	original *login.Original
}

// Verify returns the person that a provider's response vouches for.
func (s *Source) Verify(
	ctx context.Context,
	offer login.Offer,
	question login.Question,
	payload string,
) (login.Identity, error) {
	from, err := s.Find(s, offer)
	if err == nil {
		err = s.claimRequestID(ctx, question)
	}
	if err != nil {
		return login.Identity{}, err
	}
	x := exchange{ladder: s.ladder(from), Exchange: samlsp.Exchange{
		Connector:      s.Connector,
		From:           from,
		Question:       question,
		RequestID:      question.RequestID,
		OtherRecipient: s.EntityID,
	}}
	return x.Read(payload, x.readResponse)
}

// readResponse follows step 8.
func (x exchange) readResponse(response xmlsec.Verified) (login.Identity, error) {
	root := response.Element()
	if err := cmp.Or(x.checkAfterLogin(root), x.CheckResponse(root)); err != nil {
		if login.CauseOf(err) == login.LevelNotReached && hasStatusValue(root, ida.Cancelled) {
			err = shortfall(login.GaveUp, "the user cancelled at the provider")
		}
		return login.Identity{}, err
	}
	details, event, err := x.openPair(response)
	if err != nil {
		return login.Identity{}, err
	}
	if err := CheckFraud(details.element, event.element); err != nil {
		return login.Identity{}, err
	}
	if hasStatusValue(root, ida.Pending) {
		return login.Identity{}, shortfall(login.Pending, "the provider has not finished verifying the user")
	}
	if err := x.checkPair(details, event); err != nil {
		return login.Identity{}, err
	}
	return x.identity(details, event)
}

func hasStatusValue(response *xmltree.Element, value string) bool {
	for detail := range response.Child(protocol.SAMLP, "Status").Child(protocol.SAMLP, "StatusDetail").Elements() {
		if detail.Local == "StatusValue" && detail.Text() == value { // providers differ on its namespace
			return true
		}
	}
	return false
}

func shortfall(kind login.Shortfall, reason string) error {
	failure := login.LevelNotReached.Failure()
	failure.Shortfall = kind
	return failure.Because(errors.New(reason))
}

func (x exchange) identity(details, event assertion) (login.Identity, error) {
	statement, persistentID := event.AuthnStatements[0], details.Subject.NameID.Value
	reached := x.ladder.upTo(samlsp.ClassOf(statement))
	level, found := reached.highest(x.Question.Levels)
	if !found {
		return login.Identity{}, shortfall(login.TooLow, fmt.Sprintf("it used %.100q", samlsp.ClassOf(statement)))
	}
	person, warnings, err := details.Person(ida.Identifier(x.From.Country, x.From.ID, persistentID), x.Clock.Now())
	if err != nil {
		return login.Identity{}, samlsp.RefusedPerson(err)
	}
	identity := login.Identity{
		Person:        person,
		Warnings:      warnings,
		AddressParts:  details.AddressParts(x.Clock.Now()),
		Level:         level,
		Instant:       statement.AuthnInstant,
		TransactionID: details.ID,
		SingleUse:     true, // the profile has no single sign-on
	}
	if x.Question.KeepOriginal {
		identity.Original = details.original
		identity.Original.Event = event.original.Document
		identity.Original.PersistentID = persistentID
		identity.Original.Level = ida.Levels[len(reached)-1]
	}
	return identity, nil
}

func (x exchange) openPair(response xmlsec.Verified) (details, event assertion, _ error) {
	encrypted := response.Element().Children(protocol.SAML, "EncryptedAssertion")
	if len(encrypted) != 2 || response.Element().Child(protocol.SAML, "Assertion") != nil {
		return details, event, samlsp.Refused("it must hold exactly two assertions, encrypted")
	}
	details, detailsErr := x.open(response, encrypted[0])
	event, eventErr := x.open(response, encrypted[1])
	if event.IsMatchingDataset() {
		details, event = event, details
	}
	return details, event, cmp.Or(detailsErr, eventErr)
}

func (x exchange) open(response xmlsec.Verified, encrypted *xmltree.Element) (assertion, error) {
	element, err := x.Decrypt(response, encrypted)
	if err != nil {
		return assertion{}, err
	}
	original := samlsp.Keep(element)
	element, err = x.VerifyAssertion(element)
	if err != nil {
		return assertion{}, err
	}
	decoded, err := protocol.Decode[saml.Assertion](element)
	if err != nil {
		return assertion{}, samlsp.Refused("its assertion is not valid").Because(err)
	}
	subject := decoded.Subject
	if subject == nil || subject.NameID == nil || subject.NameID.Format != string(saml.PersistentNameIDFormat) {
		return assertion{}, samlsp.Refused("its assertion has no persistent NameID")
	}
	subject.NameID.Value = xmltree.Trim(subject.NameID.Value)
	if subject.NameID.Value == "" || len(subject.NameID.Value) > maxNameID {
		return assertion{}, samlsp.Refused(fmt.Sprintf("its NameID is empty or over the limit of %d bytes", maxNameID))
	}
	return assertion{
			decoded,
			ida.Read(element),
			element,
			original,
		}, cmp.Or(
			x.CheckAssertion(decoded),
			x.checkAfterLogin(element),
		)
}

// checkAfterLogin is needed since InResponseTo is an ID that the service
// chose, and so does not show that the message was made for this login.
func (x exchange) checkAfterLogin(message *xmltree.Element) error {
	var issued saml.RelaxedTime
	isReadable := issued.UnmarshalText([]byte(message.Attr("IssueInstant"))) == nil
	if isReadable && time.Time(issued).Before(x.Question.Since.Add(-x.Clock.Skew)) {
		return samlsp.Refused("its " + message.Local + " was issued before this login began")
	}
	return nil
}

// checkPair keeps one person's authentication from vouching for another's name.
func (x exchange) checkPair(details, event assertion) error {
	isPair := details.IsMatchingDataset() && !event.IsMatchingDataset() && details.ID != event.ID
	if !isPair || len(event.AuthnStatements) != 1 {
		return samlsp.Refused("it must hold one matching dataset and one authentication event")
	}
	if details.Subject.NameID.Value != event.Subject.NameID.Value {
		return samlsp.Refused("its two assertions are about different people")
	}
	for _, statement := range details.AuthnStatements {
		if samlsp.ClassOf(statement) != samlsp.ClassOf(event.AuthnStatements[0]) {
			return samlsp.Refused("its two assertions name different levels")
		}
	}
	for _, one := range []assertion{details, event} {
		if one.Conditions != nil && one.Conditions.ProxyRestriction != nil {
			return samlsp.Refused("its assertion has a ProxyRestriction, which the profile does not have")
		}
	}
	return x.CheckAuthentication(event.AuthnStatements[0])
}
