package samlsp

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// Exchange is one question to one party. Its methods check the parts of the response.
type Exchange struct {
	*Connector
	From     Party
	Question login.Question
	// RequestID is the ID that the response must answer.
	RequestID string
	// OtherRecipient, unless empty, may stand for our address in an assertion.
	OtherRecipient string
}

// Refused returns a failure of a response. Values from the response belong
// in its error, which the service does not see.
func Refused(reason string) *login.Failure {
	return login.NotAuthenticated.Withf("the member state's response is refused: %s", reason)
}

// RefusedPerson returns the failure for attributes that make no person. Their errors name no values.
func RefusedPerson(err error) error { return Refused(strings.ReplaceAll(err.Error(), "\n", "; ")) }

// NotAuthenticated returns the failure for a response that tells of no authentication.
func NotAuthenticated() *login.Failure {
	return login.NotAuthenticated.Withf("the member state did not authenticate the user")
}

func mismatch(field, got, want string) error {
	if got == want {
		return nil
	}
	return Refused("wrong " + field).Because(fmt.Errorf("it is %.200q and must be %q", got, want))
}

func untimely(cause error) error {
	if cause == nil {
		return nil
	}
	return Refused("it has expired or is not yet valid").Because(cause)
}

// Read verifies a response's signature, and only then lets read see it. Only the keys of the party that
// was asked are tried. The order is that of the eIDAS Interoperability Architecture, sections 3.2.2 and 7.5.
func (x Exchange) Read(payload string, read func(xmlsec.Verified) (login.Identity, error)) (login.Identity, error) {
	unread := login.Identity{Answers: x.RequestID}
	root, err := protocol.Posted(payload).Parse("Response")
	if err == nil {
		err = protocol.CheckModel(root)
	}
	if err != nil {
		return unread, Refused("it is not a valid SAML response").Because(err)
	}
	verified, err := xmlsec.Verify(root, x.From.SigningKeys, x.From.Policy)
	if err != nil {
		return unread, Refused("its signature is missing or not accepted").Because(err)
	}
	identity, err := read(verified)
	identity.Answers = x.RequestID
	if id := verified.Element().Attr("ID"); protocol.IsID(id) {
		identity.ReplyID = id
	}
	return identity, err
}

// Glance reads a response from any party, for [login.Source].
func (c *Connector) Glance(payload string) login.Glance {
	root, err := protocol.Posted(payload).Parse("Response")
	if err != nil {
		return login.Glance{}
	}
	glance := login.Glance{Sender: root.Child(protocol.SAML, "Issuer").Text(), Answers: root.Attr("InResponseTo")}
	for _, node := range c.Peers().Nodes {
		if node.ID != glance.Sender {
			continue
		}
		verified, err := xmlsec.Verify(root, node.SigningKeys, xmlsec.Supported())
		if err != nil {
			continue
		}
		code := verified.Element().Child(protocol.SAMLP, "Status").Child(protocol.SAMLP, "StatusCode")
		atAnotherLevel := code.Child(protocol.SAMLP, "StatusCode").Attr("Value") == saml.StatusNoAuthnContext
		glance.Authenticated = code.Attr("Value") == saml.StatusSuccess || atAnotherLevel
		break
	}
	return glance
}

// CheckResponse checks all of a Response but its assertions.
func (x Exchange) CheckResponse(element *xmltree.Element) error {
	response, err := protocol.Decode[saml.Response](element)
	if err != nil {
		return Refused("it is not a valid SAML response").Because(err)
	}
	return cmp.Or(
		x.checkIssue("Response", response.Version, response.Issuer, response.IssueInstant),
		mismatch("Destination", response.Destination, x.ConsumerURL),
		mismatch("InResponseTo", response.InResponseTo, x.RequestID),
		checkStatus(response.Status),
	)
}

func (x Exchange) checkIssue(what, version string, issuer *saml.Issuer, instant time.Time) error {
	if issuer == nil || issuer.Format != "" && issuer.Format != protocol.EntityFormat {
		return Refused("the " + what + " has no Issuer in the entity format")
	}
	return cmp.Or(
		mismatch(what+" Version", version, protocol.Version),
		mismatch(what+" Issuer", issuer.Value, x.From.ID),
		untimely(x.Clock.CheckIssued(what, instant)),
	)
}

// causes has the statuses that mean the same to the service. The others are about our request.
var causes = map[string]login.Cause{
	saml.StatusNoAuthnContext:   login.LevelNotReached,
	saml.StatusRequestDenied:    login.Denied,
	saml.StatusUnknownPrincipal: login.UnknownPerson,
	protocol.StatusCancel:       login.Cancelled,
}

// checkStatus never reads the StatusMessage, which is free text and may name the person.
func checkStatus(status saml.Status) error {
	code := status.StatusCode
	if code.Value == saml.StatusSuccess {
		return nil
	}
	var second string
	if code.StatusCode != nil {
		second = code.StatusCode.Value
	}
	failure := NotAuthenticated()
	if cause, passedOn := causes[second]; passedOn {
		failure.Cause = cause
	}
	return failure.Because(fmt.Errorf("its status is %.100q, %.100q", code.Value, second))
}

// Decrypt returns an assertion that has passed the content model.
func (x Exchange) Decrypt(response xmlsec.Verified, encrypted *xmltree.Element) (*xmltree.Element, error) {
	assertion, err := protocol.OpenAssertion(response, encrypted, x.Encryption, x.From.Policy)
	if err != nil {
		// One answer for all: whether a plaintext parses is as telling as its padding.
		return nil, Refused("its assertion can't be decrypted and read").Because(err)
	}
	return assertion, nil
}

// VerifyAssertion returns what the assertion's own signature covers.
func (x Exchange) VerifyAssertion(assertion *xmltree.Element) (*xmltree.Element, error) {
	verified, err := xmlsec.Verify(assertion, x.From.SigningKeys, x.From.Policy)
	if err != nil {
		return nil, Refused("its assertion's signature is not accepted").Because(err)
	}
	return verified.Element(), nil
}
