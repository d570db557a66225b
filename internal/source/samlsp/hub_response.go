package samlsp

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/source/hub/ida"
)

// The causes of a hub provider's NoAuthnContext, beyond the plain one.
var (
	ErrCancelled = errors.New("the user cancelled at the provider")
	ErrPending   = errors.New("the provider has not finished verifying the user")
)

// FraudError is the cause when a provider reports a fraud event. A code that is not plain is left out.
type FraudError struct{ Status, EventID string }

func (e *FraudError) Error() string {
	return fmt.Sprintf("fraud event %q, GPG45 status %q", e.EventID, e.Status)
}

func hasStatusValue(response *xmltree.Element, value string) bool {
	for detail := range response.Child(protocol.SAMLP, "Status").Child(protocol.SAMLP, "StatusDetail").Elements() {
		if detail.Local == "StatusValue" && detail.Text() == value { // providers differ on its namespace
			return true
		}
	}
	return false
}

func shortfall(cause error) error {
	return protocol.ResponderFault(saml.StatusNoAuthnContext, "the member state did not authenticate at the requested level").Because(cause)
}

// hubAssertion is one of the two, verified.
type hubAssertion struct {
	*saml.Assertion
	ida.Dataset
	original *Original
}

// readHubResponse follows step 8 of the journey.
func (c *Connector) readHubResponse(response xmlsec.Verified, from Country, question Question) (Authentication, error) {
	if err := c.checkAfterLogin(response.Element(), question); err != nil {
		return Authentication{}, err
	}
	err := c.checkResponse(response.Element(), from, question)
	if failure, told := errors.AsType[*protocol.Failure](err); told && failure.SubStatus == saml.StatusNoAuthnContext && hasStatusValue(response.Element(), ida.Cancelled) {
		return Authentication{}, shortfall(ErrCancelled)
	} else if err != nil {
		return Authentication{}, err
	}
	identity, event, err := c.openPair(response, from, question)
	if err != nil {
		return Authentication{}, err
	}
	if err := checkFraud(identity, event); err != nil {
		return Authentication{}, err
	}
	if hasStatusValue(response.Element(), ida.Pending) {
		return Authentication{}, shortfall(ErrPending)
	}
	if err := c.checkPair(identity, event, question); err != nil {
		return Authentication{}, err
	}
	statement, persistentID := event.AuthnStatements[0], identity.Subject.NameID.Value
	level, found := from.hubCredit(classOf(statement), question.Levels)
	if !found {
		return Authentication{}, shortfall(fmt.Errorf("it used %.100q", classOf(statement)))
	}
	person, warnings, err := identity.Person(ida.Identifier(from.Country, from.ID, persistentID), c.Clock.Now())
	if err != nil {
		return Authentication{}, refused(strings.ReplaceAll(err.Error(), "\n", "; "))
	}
	// The profile has no single sign-on.
	authentication := Authentication{Person: person, Warnings: warnings, Level: level, Instant: statement.AuthnInstant, AssertionID: identity.ID, Single: true}
	authentication.AddressParts = identity.AddressParts(c.Clock.Now())
	if question.Original {
		authentication.Original = identity.original
		authentication.Original.Event, authentication.Original.PersistentID = event.original.Document, persistentID
		authentication.Original.Level = ida.Levels[min(slices.Index(ida.Levels[:], classOf(statement)), from.hubCeiling())]
	}
	return authentication, nil
}

func (c *Connector) openPair(response xmlsec.Verified, from Country, question Question) (identity, event hubAssertion, _ error) {
	encrypted := response.Element().Children(protocol.SAML, "EncryptedAssertion")
	if len(encrypted) != 2 || response.Element().Child(protocol.SAML, "Assertion") != nil {
		return identity, event, refused("it must hold exactly two assertions, encrypted")
	}
	identity, identityErr := c.openHubAssertion(response, encrypted[0], from, question)
	event, eventErr := c.openHubAssertion(response, encrypted[1], from, question)
	if event.IsMatchingDataset() {
		identity, event = event, identity
	}
	return identity, event, firstError(identityErr, eventErr)
}

func (c *Connector) openHubAssertion(response xmlsec.Verified, encrypted *xmltree.Element, from Country, question Question) (a hubAssertion, _ error) {
	element, err := c.decrypt(response, encrypted, from)
	if err != nil {
		return a, err
	}
	a.original = keep(element)
	if element, err = verifyAssertion(element, from); err != nil {
		return a, err
	}
	if a.Assertion, err = protocol.Decode[saml.Assertion](element); err != nil {
		return a, refused("its assertion is not valid").Because(err)
	}
	if a.Subject == nil || a.Subject.NameID == nil || a.Subject.NameID.Format != string(saml.PersistentNameIDFormat) {
		return a, refused("its assertion has no persistent NameID")
	}
	name := a.Subject.NameID
	if name.Value = xmltree.Trim(name.Value); name.Value == "" || len(name.Value) > 256 {
		return a, refused("its NameID is empty or over the limit of 256 bytes")
	}
	a.Dataset = ida.Read(element)
	return a, firstError(
		c.checkIssue("Assertion", a.Version, &a.Issuer, a.IssueInstant, from),
		c.checkAfterLogin(element, question),
		c.checkConditions(a.Conditions, question),
		c.checkConfirmations(a.Subject.SubjectConfirmations, from, question),
	)
}

// checkAfterLogin is needed for a hub alone. Its InResponseTo is an ID that the SP
// chose, and so does not show that the message was made for this login.
func (c *Connector) checkAfterLogin(message *xmltree.Element, question Question) error {
	var issued saml.RelaxedTime
	if issued.UnmarshalText([]byte(message.Attr("IssueInstant"))) == nil && time.Time(issued).Before(question.Since.Add(-c.Clock.Skew)) {
		return refused("its " + message.Local + " was issued before this login began")
	}
	return nil
}

var plainCode = regexp.MustCompile(`^[\w.:-]+$`)

// checkFraud takes any sign of a fraud event for one. Its status is Success, and its person a dummy.
func checkFraud(assertions ...hubAssertion) error {
	var fraud FraudError
	reported := false
	for _, a := range assertions {
		reported = reported || a.HasFraudCodes() ||
			slices.ContainsFunc(a.AuthnStatements, func(s saml.AuthnStatement) bool { return classOf(s) == ida.FraudLevel })
		if code := a.Only(ida.GPG45Status); plainCode.MatchString(code) {
			fraud.Status = code
		}
		if id := a.Only(ida.FraudEventID); plainCode.MatchString(id) {
			fraud.EventID = id
		}
	}
	if !reported {
		return nil
	}
	failure := notAuthenticated().Because(&fraud)
	failure.Detail = fraud.Status
	return failure
}

// checkPair keeps one person's authentication from vouching for another's name.
func (c *Connector) checkPair(identity, event hubAssertion, question Question) error {
	switch {
	case !identity.IsMatchingDataset() || event.IsMatchingDataset() || len(event.AuthnStatements) != 1 || identity.ID == event.ID:
		return refused("it must hold one matching dataset and one authentication event")
	case identity.Subject.NameID.Value != event.Subject.NameID.Value:
		return refused("its two assertions are about different people")
	case slices.ContainsFunc(identity.AuthnStatements, func(s saml.AuthnStatement) bool { return classOf(s) != classOf(event.AuthnStatements[0]) }):
		return refused("its two assertions name different levels")
	}
	for _, a := range []hubAssertion{identity, event} {
		if a.Conditions != nil && a.Conditions.ProxyRestriction != nil {
			return refused("its assertion has a ProxyRestriction, which the profile does not have")
		}
	}
	return c.checkSession(event.AuthnStatements[0], question)
}
