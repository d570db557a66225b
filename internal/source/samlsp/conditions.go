package samlsp

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/saml/protocol"
)

// CheckAssertion checks that an assertion with a Subject is from the party, for us, in time, and
// made for this question. See SAML's Web Browser SSO Profile, section 4.1.4.
func (x Exchange) CheckAssertion(assertion *saml.Assertion) error {
	return cmp.Or(
		x.checkIssue("Assertion", assertion.Version, &assertion.Issuer, assertion.IssueInstant),
		x.checkConditions(assertion.Conditions),
		x.checkConfirmations(assertion.Subject.SubjectConfirmations),
	)
}

// checkConditions leaves it to the profile whether there must be any.
func (x Exchange) checkConditions(conditions *saml.Conditions) error {
	if conditions == nil {
		return nil
	}
	for _, restriction := range conditions.AudienceRestrictions {
		if !slices.Contains(restriction.AdditionalAudiences, saml.Audience{Value: x.EntityID}) {
			if err := mismatch("Audience", restriction.Audience.Value, x.EntityID); err != nil {
				return err
			}
		}
	}
	if len(conditions.UnknownConditions) > 0 {
		return Refused("its assertion has an unknown condition")
	}
	if proxy := conditions.ProxyRestriction; proxy != nil && !allowsPassingOn(proxy, x.Question.ServiceID) {
		return Refused("its assertion may not be passed on")
	}
	return untimely(x.Clock.CheckWindow("Assertion", conditions.NotBefore, conditions.NotOnOrAfter))
}

func allowsPassingOn(proxy *saml.ProxyRestriction, service string) bool {
	if proxy.Count != nil && *proxy.Count < 1 {
		return false
	}
	return len(proxy.Audiences) == 0 || slices.Contains(proxy.Audiences, saml.Audience{Value: service})
}

// checkConfirmations wants one good bearer confirmation. A lax country may leave
// it or its Method out; the signed Response then ties the assertion to the request.
func (x Exchange) checkConfirmations(confirmations []saml.SubjectConfirmation) error {
	if len(confirmations) == 0 && x.From.LaxSubjectConfirmation {
		return nil
	}
	var problem error = Refused("its assertion has no bearer SubjectConfirmation")
	for _, confirmation := range confirmations {
		data := confirmation.SubjectConfirmationData
		bearer := confirmation.Method == protocol.Bearer || confirmation.Method == "" && x.From.LaxSubjectConfirmation
		if !bearer || data == nil {
			continue
		}
		if x.OtherRecipient != "" && data.Recipient == x.OtherRecipient {
			data.Recipient = x.ConsumerURL
		}
		problem = cmp.Or(
			mismatch("Recipient", data.Recipient, x.ConsumerURL),
			mismatch("InResponseTo in the SubjectConfirmation", data.InResponseTo, x.RequestID),
			untimely(x.Clock.CheckWindow("SubjectConfirmation", data.NotBefore, data.NotOnOrAfter)),
		)
		if problem == nil && data.NotOnOrAfter.IsZero() {
			problem = Refused("its SubjectConfirmation has no NotOnOrAfter")
		}
		if problem == nil {
			break
		}
	}
	return problem
}

// CheckAuthentication checks when the user authenticated, and until when that holds.
func (x Exchange) CheckAuthentication(statement saml.AuthnStatement) error {
	// A node that ignores ForceAuthn may answer for whoever used the browser before.
	// The margin is wide, since the time can come from an eID provider behind the node.
	if statement.AuthnInstant.Before(x.Question.Since.Add(-x.Clock.MaxAge - x.Clock.Skew)) {
		return Refused("the authentication is from before this login").
			Because(fmt.Errorf("its AuthnInstant is %s", protocol.Instant(statement.AuthnInstant)))
	}
	var end time.Time
	if statement.SessionNotOnOrAfter != nil {
		end = *statement.SessionNotOnOrAfter
	}
	return untimely(x.Clock.CheckWindow("AuthnStatement", statement.AuthnInstant, end))
}
