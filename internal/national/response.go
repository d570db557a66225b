package national

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"strconv"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/internal/protocol"
	"example.org/eidas-connector/internal/xmlsec"
	"example.org/eidas-connector/internal/xmltree"
)

const assertionLifetime = 5 * time.Minute

// Statement is what an assertion says.
type Statement struct {
	ID            string // of the assertion
	Prid          string
	Attributes    attrsets.Attributes
	Level         string    // its URI
	Instant       time.Time // of the authentication
	Authority     string    // the member state's entityID
	ClientAddress string
	ProxyCount    *int // nil for no ProxyRestriction
}

// Succeed returns the signed response with the encrypted assertion.
func (idp *IdentityProvider) Succeed(request Request, to Requester, statement Statement) (protocol.Outbound, error) {
	terms, err := idp.Terms(to.ServiceProvider)
	if err != nil {
		return protocol.Outbound{}, err
	}
	if request.Signing != nil && request.Signing.SAD != nil {
		terms.Signer = idp.sadSigner(&to.Entity)
	}
	now := idp.Clock.Now()
	assertion := idp.assertion(request, statement, now)
	if to.WantsSignedAssertions {
		if err := terms.Signer.Sign(assertion, protocol.XS.Prefix); err != nil {
			return protocol.Outbound{}, err
		}
	}
	encrypted, err := terms.Recipient.Encrypt(xmltree.Marshal(assertion))
	if err != nil {
		return protocol.Outbound{}, err
	}
	response, _ := idp.response(request.Reply, saml.StatusSuccess, now)
	response.Add(protocol.SAML, "EncryptedAssertion").Append(encrypted)
	return post(request.Reply, response, terms.Signer)
}

// Fail returns the signed error response, unless the address is no longer registered.
func (idp *IdentityProvider) Fail(reply Reply, failure *protocol.Failure) (protocol.Outbound, error) {
	sp, err := idp.registered(reply)
	if err != nil {
		return protocol.Outbound{}, err
	}
	response, code := idp.response(reply, failure.Status, idp.Clock.Now())
	if failure.SubStatus != "" {
		code.Add(protocol.SAMLP, "StatusCode").Set("Value", failure.SubStatus)
	}
	code.Parent.Add(protocol.SAMLP, "StatusMessage").SetText(failure.Message)
	return post(reply, response, idp.signer(&sp.Entity))
}

func post(reply Reply, response *xmltree.Element, signer xmlsec.Signer) (protocol.Outbound, error) {
	return protocol.Post(reply.ConsumerURL, protocol.ResponseField, response, reply.RelayState, signer)
}

func (idp *IdentityProvider) response(reply Reply, status string, now time.Time) (response, code *xmltree.Element) {
	response = protocol.NewMessage(protocol.SAMLP, "Response", protocol.NewID(), idp.EntityID, now).Set("Destination", reply.ConsumerURL)
	if reply.RequestID != "" {
		response.Set("InResponseTo", reply.RequestID)
	}
	return response, response.Add(protocol.SAMLP, "Status").Add(protocol.SAMLP, "StatusCode").Set("Value", status)
}

// assertion follows the Deployment Profile, section 6.2.
func (idp *IdentityProvider) assertion(request Request, statement Statement, now time.Time) *xmltree.Element {
	ns, id, expiry := protocol.SAML, statement.ID, protocol.Instant(now.Add(assertionLifetime))
	assertion := protocol.NewMessage(ns, "Assertion", id, idp.EntityID, now).Declare(protocol.XS, protocol.XSI)

	subject := assertion.Add(ns, "Subject")
	format, value := idp.nameID(request, statement.Prid)
	subject.Add(ns, "NameID").Set("Format", string(format)).Set("NameQualifier", idp.EntityID).Set("SPNameQualifier", request.SP).SetText(value)
	subject.Add(ns, "SubjectConfirmation").Set("Method", protocol.Bearer).Add(ns, "SubjectConfirmationData").
		Set("InResponseTo", request.RequestID).Set("Recipient", request.ConsumerURL).
		Set("NotOnOrAfter", expiry).Set("Address", statement.ClientAddress)

	// Some SPs allow for no clock skew at all.
	conditions := assertion.Add(ns, "Conditions").Set("NotBefore", protocol.Instant(now.Add(-idp.Clock.Skew))).Set("NotOnOrAfter", expiry)
	conditions.Add(ns, "AudienceRestriction").Add(ns, "Audience").SetText(request.SP)
	if statement.ProxyCount != nil {
		conditions.Add(ns, "ProxyRestriction").Set("Count", strconv.Itoa(*statement.ProxyCount))
	}

	instant := statement.Instant
	if instant.After(now) {
		instant = now // the member state's clock is ahead
	}
	context := assertion.Add(ns, "AuthnStatement").Set("AuthnInstant", protocol.Instant(instant)).Set("SessionIndex", id).Add(ns, "AuthnContext")
	context.Add(ns, "AuthnContextClassRef").SetText(statement.Level)
	context.Add(ns, "AuthenticatingAuthority").SetText(statement.Authority)

	attributes := assertion.Add(ns, "AttributeStatement")
	for _, attribute := range statement.Attributes {
		protocol.AddAttribute(attributes, string(attribute.Name), attribute.Values...).Set("FriendlyName", attribute.Name.FriendlyName())
	}
	return assertion
}

// nameID must never change its persistent values. They are keyed, since a prid
// is short enough to guess, and in hex, since SPs compare without regard to case.
// Our own entityID is no input, so that the connector can move.
func (idp *IdentityProvider) nameID(request Request, prid string) (saml.NameIDFormat, string) {
	if request.Transient {
		return saml.TransientNameIDFormat, protocol.NewID()
	}
	if idp.UnkeyedNameIDs {
		sum := sha256.Sum256([]byte(request.SP + "!" + idp.EntityID + "!" + prid))
		return saml.PersistentNameIDFormat, base64.StdEncoding.EncodeToString(sum[:])
	}
	return saml.PersistentNameIDFormat, hex.EncodeToString(idp.Secret.Derive("persistent NameID").Sum(request.SP, prid))
}
