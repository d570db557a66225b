package samlidp

import (
	"strconv"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
)

const assertionLifetime = 5 * time.Minute

// Statement is what an assertion says.
type Statement struct {
	ID         string // of the assertion
	Prid       string
	Attributes attrsets.Attributes
	Level      string    // its URI
	Instant    time.Time // of the authentication
	Authority  string    // the member state's entityID
	// CountryAlias, unless empty, stands before the Authority.
	CountryAlias  string
	ClientAddress string
	ProxyCount    *int // nil for no ProxyRestriction
}

// Assertion is a statement with its issuer, its subject and its addressee.
type Assertion struct {
	Statement
	Issuer string
	Format saml.NameIDFormat
	NameID string
	To     Reply
}

// Element follows the Deployment Profile, section 6.2, as far as the addressee is known.
// A signature over it must name the prefix of [protocol.XS].
func (a Assertion) Element(clock protocol.Clock) *xmltree.Element {
	now := clock.Now()
	ns, expiry := protocol.SAML, protocol.Instant(now.Add(assertionLifetime))
	assertion := protocol.NewMessage(ns, "Assertion", a.ID, a.Issuer, now).Declare(protocol.XS, protocol.XSI)

	subject := assertion.Add(ns, "Subject")
	name := subject.Add(ns, "NameID").Set("Format", string(a.Format)).Set("NameQualifier", a.Issuer).SetText(a.NameID)
	confirmation := subject.Add(ns, "SubjectConfirmation").
		Set("Method", protocol.Bearer).
		Add(ns, "SubjectConfirmationData").
		Set("InResponseTo", a.To.RequestID).
		Set("NotOnOrAfter", expiry)
	if a.To.ConsumerURL != "" {
		confirmation.Set("Recipient", a.To.ConsumerURL)
	}
	if a.ClientAddress != "" {
		confirmation.Set("Address", a.ClientAddress)
	}

	// Some SPs allow for no clock skew at all.
	conditions := assertion.Add(ns, "Conditions").
		Set("NotBefore", protocol.Instant(now.Add(-clock.Skew))).
		Set("NotOnOrAfter", expiry)
	if a.To.SP != "" {
		name.Set("SPNameQualifier", a.To.SP)
		conditions.Add(ns, "AudienceRestriction").Add(ns, "Audience").SetText(a.To.SP)
	}
	if a.ProxyCount != nil {
		conditions.Add(ns, "ProxyRestriction").Set("Count", strconv.Itoa(*a.ProxyCount))
	}

	instant := a.Instant
	if instant.After(now) {
		instant = now // the member state's clock is ahead
	}
	context := assertion.Add(ns, "AuthnStatement").
		Set("AuthnInstant", protocol.Instant(instant)).
		Set("SessionIndex", a.ID).
		Add(ns, "AuthnContext")
	context.Add(ns, "AuthnContextClassRef").SetText(a.Level)
	if a.CountryAlias != "" {
		context.Add(ns, "AuthenticatingAuthority").SetText(a.CountryAlias)
	}
	context.Add(ns, "AuthenticatingAuthority").SetText(a.Authority)

	if len(a.Attributes) > 0 {
		attributes := assertion.Add(ns, "AttributeStatement")
		for _, attribute := range a.Attributes {
			added := protocol.AddAttribute(attributes, string(attribute.Name), attribute.Values...)
			if friendly := attribute.Name.FriendlyName(); friendly != string(attribute.Name) {
				added.Set("FriendlyName", friendly)
			}
		}
	}
	return assertion
}
