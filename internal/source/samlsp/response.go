package samlsp

import (
	"fmt"
	"slices"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// Authentication is what a member state has vouched for.
type Authentication struct {
	Person eidas.Person
	// AddressParts are set for an address that the Person holds only in part.
	AddressParts []convert.AddressPart
	Warnings     []eidas.Warning
	Level        eidas.Level
	Instant      time.Time
	AssertionID  string
	// ResponseID is set with an error too, once the signature has been verified.
	ResponseID string
	// ProxyCount, unless nil, is how many times the SP may pass the assertion on.
	ProxyCount *int
	// Single is set if it counts for this login alone. Otherwise it counts until any SessionEnd.
	Single     bool
	SessionEnd time.Time
	// Original is set if the question asked for it.
	Original *Original
}

// refused returns a failure of the member state's response. Values from the
// response belong in its cause, which the SP does not see.
func refused(reason string) *protocol.Failure {
	return protocol.ResponderFault(saml.StatusAuthnFailed, "the member state's response is refused: %s", reason)
}

func mismatch(field, got, want string) error {
	if got == want {
		return nil
	}
	return refused("wrong " + field).Because(fmt.Errorf("it is %.200q and must be %q", got, want))
}

// ReadResponse checks the answer to a question, in the order of the eIDAS
// Interoperability Architecture, sections 3.2.2 and 7.5. Only the keys of the
// country that was asked are tried.
func (c *Connector) ReadResponse(message protocol.Inbound, from Country, question Question) (Authentication, error) {
	root, err := message.Parse("Response")
	if err == nil {
		err = protocol.CheckModel(root)
	}
	if err != nil {
		return Authentication{}, refused("it is not a valid SAML response").Because(err)
	}
	verified, err := xmlsec.Verify(root, from.SigningKeys, from.Policy)
	if err != nil {
		return Authentication{}, refused("its signature is missing or not accepted").Because(err)
	}
	authentication, err := c.readVerified(verified, from, question)
	if id := verified.Element().Attr("ID"); protocol.IsID(id) {
		authentication.ResponseID = id
	}
	return authentication, err
}

// ShowsAuthentication reports whether a trusted node says that somebody has authenticated,
// at any level. It holds the response against no question, so nobody may be logged in by it.
func (c *Connector) ShowsAuthentication(message protocol.Inbound) bool {
	root, err := message.Parse("Response")
	if err != nil {
		return false
	}
	issuer := root.Child(protocol.SAML, "Issuer").Text()
	for _, node := range c.Peers().Nodes {
		if node.ID != issuer {
			continue
		}
		if verified, err := xmlsec.Verify(root, node.SigningKeys, xmlsec.Supported()); err == nil {
			code := verified.Element().Child(protocol.SAMLP, "Status").Child(protocol.SAMLP, "StatusCode")
			return code.Attr("Value") == saml.StatusSuccess || code.Child(protocol.SAMLP, "StatusCode").Attr("Value") == saml.StatusNoAuthnContext
		}
	}
	return false
}

func (c *Connector) readVerified(verified xmlsec.Verified, from Country, question Question) (Authentication, error) {
	if from.Hub != nil {
		return c.readHubResponse(verified, from, question)
	}
	if err := c.checkResponse(verified.Element(), from, question); err != nil {
		return Authentication{}, err
	}
	assertion, err := c.open(verified, from)
	if err != nil {
		return Authentication{}, err
	}
	var original *Original
	if question.Original {
		original = keep(assertion) // before its signature is taken out
	}
	if assertion.Child(xmlsec.DS, "Signature") != nil {
		if assertion, err = verifyAssertion(assertion, from); err != nil {
			return Authentication{}, err
		}
	}
	authentication, err := c.readAssertion(assertion, from, question)
	if authentication.Original = original; original != nil {
		// The NameID may be the same for everyone.
		original.PersistentID = string(authentication.Person.Identifier)
		original.Level = authentication.Level.URI()
	}
	return authentication, err
}

func (c *Connector) checkResponse(element *xmltree.Element, from Country, question Question) error {
	response, err := protocol.Decode[saml.Response](element)
	if err != nil {
		return refused("it is not a valid SAML response").Because(err)
	}
	return firstError(
		c.checkIssue("Response", response.Version, response.Issuer, response.IssueInstant, from),
		mismatch("Destination", response.Destination, c.ConsumerURL),
		mismatch("InResponseTo", response.InResponseTo, question.ID),
		checkStatus(response.Status),
	)
}

func (c *Connector) checkIssue(what, version string, issuer *saml.Issuer, instant time.Time, from Country) error {
	if issuer == nil || issuer.Format != "" && issuer.Format != protocol.EntityFormat {
		return refused("the " + what + " has no Issuer in the entity format")
	}
	return firstError(
		mismatch(what+" Version", version, protocol.Version),
		mismatch(what+" Issuer", issuer.Value, from.ID),
		untimely(c.Clock.CheckIssued(what, instant)),
	)
}

func untimely(cause error) error {
	if cause == nil {
		return nil
	}
	return refused("it has expired or is not yet valid").Because(cause)
}

func firstError(errs ...error) error {
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

// passedOn are the statuses that mean the same to the SP. The others are about our request.
var passedOn = []string{
	saml.StatusAuthnFailed, saml.StatusNoAuthnContext, saml.StatusRequestDenied, saml.StatusUnknownPrincipal, protocol.StatusCancel,
}

func notAuthenticated() *protocol.Failure {
	return protocol.ResponderFault(saml.StatusAuthnFailed, "the member state did not authenticate the user")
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
	failure := notAuthenticated()
	if slices.Contains(passedOn, second) {
		failure.SubStatus = second
	}
	return failure.Because(fmt.Errorf("its status is %.100q, %.100q", code.Value, second))
}

// open returns the one assertion.
func (c *Connector) open(response xmlsec.Verified, from Country) (*xmltree.Element, error) {
	encrypted := response.Element().Children(protocol.SAML, "EncryptedAssertion")
	if len(encrypted) != 1 || response.Element().Child(protocol.SAML, "Assertion") != nil {
		return nil, refused("it must hold exactly one assertion, encrypted")
	}
	return c.decrypt(response, encrypted[0], from)
}

// decrypt returns an assertion that has passed the content model.
func (c *Connector) decrypt(response xmlsec.Verified, encrypted *xmltree.Element, from Country) (*xmltree.Element, error) {
	assertion, err := protocol.OpenAssertion(response, encrypted, c.Encryption, from.Policy)
	if err != nil {
		// One answer for all: whether a plaintext parses is as telling as its padding.
		return nil, refused("its assertion can't be decrypted and read").Because(err)
	}
	return assertion, nil
}

func verifyAssertion(assertion *xmltree.Element, from Country) (*xmltree.Element, error) {
	verified, err := xmlsec.Verify(assertion, from.SigningKeys, from.Policy)
	if err != nil {
		return nil, refused("its assertion's signature is not accepted").Because(err)
	}
	return verified.Element(), nil
}
