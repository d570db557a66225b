package matching

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/internal/front/samlidp"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/source/samlsp"
)

// Client is the hub's side. It speaks as our IdP, whose metadata a matching service has.
type Client struct {
	*samlidp.IdentityProvider
	Transport http.RoundTripper
	Timeout   time.Duration
}

// clientQuery is a query as it goes out.
type clientQuery struct {
	login.MatchQuery
	// For is whom the service's assertion is to be for. Its RequestID is the query's ID.
	For samlidp.Reply
	// Statement is what we would have told the SP ourselves.
	Statement samlidp.Statement
}

var matchOutcomes = map[Outcome]login.MatchOutcome{
	Match: login.Matched, Unknown: login.Admitted, NoMatch: login.FoundNobody, Multiple: login.FoundSeveral,
}

// Check says why a matching service can't be asked, or returns nil.
func (c *Client) Check(entityID string) error {
	_, _, err := c.service(entityID)
	return err
}

func (c *Client) service(entityID string) (service *metadata.Peer, to xmlsec.Recipient, err error) {
	service, err = c.Peers().Peer(entityID)
	if err == nil {
		to, err = samlidp.Recipient(&service.Entity, service.EncryptionKeys)
	}
	if err != nil {
		return nil, to, fmt.Errorf("the matching service %.200q: %s", entityID, err.Error()) // and no status of ours
	}
	return service, to, nil
}

func (c *Client) prepare(asked login.MatchQuery) (query clientQuery, err error) {
	query.MatchQuery = asked
	if asked.OwnUse {
		query.For = samlidp.Reply{SP: c.EntityID, ConsumerURL: c.EntityID, RequestID: asked.Request.ID}
		query.Statement = c.Statement(asked.Release)
		return query, nil
	}
	query.For = samlidp.ReplyTo(asked.Request)
	query.Statement, err = c.FullStatement(asked.Request, asked.Release)
	return query, err
}

// Match sends a query. An error means that there is no answer to trust.
func (c *Client) Match(ctx context.Context, asked login.MatchQuery) (login.Match, error) {
	service, to, err := c.service(asked.Service)
	if err != nil {
		return login.Match{}, err
	}
	query, err := c.prepare(asked)
	if err != nil {
		return login.Match{}, err
	}
	message, err := c.write(query, service, to)
	if err != nil {
		return login.Match{}, err
	}
	ctx, cancel := context.WithTimeout(ctx, c.Timeout)
	defer cancel()
	request, err := http.NewRequestWithContext(
		ctx, http.MethodPost, service.QueryURL, bytes.NewReader(envelop(message)),
	)
	if err != nil {
		return login.Match{}, err
	}
	request.Header.Set("Content-Type", soapType)
	request.Header.Set("SOAPAction", soapAction)
	response, err := c.Transport.RoundTrip(request) // no redirect is followed
	if err != nil {
		return login.Match{}, err
	}
	defer response.Body.Close()
	root, err := readEnvelope(response.Body, "Response")
	if err != nil {
		return login.Match{}, fmt.Errorf("the answer, with HTTP status %d: %w", response.StatusCode, err)
	}
	return c.read(root, query, service)
}

// write follows steps 13 and 20. Our own assertion has the request's ID, as the query has.
func (c *Client) write(query clientQuery, service *metadata.Peer, to xmlsec.Recipient) (*xmltree.Element, error) {
	signer, statement := samlidp.Signer(c.Signing, &service.Entity), query.Statement
	statement.ID = query.For.RequestID
	if query.Entered != nil {
		statement.Attributes = append(slices.Clip(statement.Attributes), enteredAttribute(query.Entered))
	}
	own := samlidp.Assertion{
		Statement: statement,
		Issuer:    c.EntityID,
		Format:    saml.PersistentNameIDFormat,
		NameID:    query.Original.PersistentID,
		// It is addressed to the service, which could otherwise log in with it at the SP.
		To: samlidp.Reply{SP: service.ID, ConsumerURL: service.QueryURL, RequestID: query.For.RequestID},
	}.Element(c.Clock)
	if err := signer.Sign(own, protocol.XS.Prefix); err != nil {
		return nil, err
	}

	message := protocol.NewMessage(protocol.SAMLP, "AttributeQuery", query.For.RequestID, c.EntityID, c.Clock.Now()).
		Set("Destination", service.QueryURL)
	subject := message.Add(protocol.SAML, "Subject")
	// The qualifiers are used as GOV.UK Verify's hub used them.
	subject.Add(protocol.SAML, "NameID").Set("Format", string(saml.PersistentNameIDFormat)).
		Set("NameQualifier", query.For.ConsumerURL).
		Set("SPNameQualifier", query.For.SP).SetText(query.Original.PersistentID)
	data := subject.Add(protocol.SAML, "SubjectConfirmation").
		Set("Method", "urn:oasis:names:tc:SAML:2.0:cm:sender-vouches").
		Add(protocol.SAML, "SubjectConfirmationData")
	for _, assertion := range [][]byte{query.Original.Document, query.Original.Event, xmltree.Marshal(own)} {
		if assertion == nil {
			continue
		}
		encrypted, err := to.Encrypt(assertion)
		if err != nil {
			return nil, err
		}
		data.Add(protocol.SAML, "EncryptedAssertion").Append(encrypted)
	}
	return message, signer.Sign(message)
}

func enteredAttribute(e *login.Entered) attrsets.Attribute {
	attribute := attrsets.Attribute{Name: attrsets.Name(enteredPrefix + e.Name)}
	if e.Value != "" {
		attribute.Values = []string{e.Value}
	}
	return attribute
}

func (c *Client) read(root *xmltree.Element, query clientQuery, service *metadata.Peer) (answer login.Match, _ error) {
	verified, err := xmlsec.Verify(root, service.SigningKeys, samlidp.Policy())
	if err != nil {
		return answer, err
	}
	response := verified.Element()
	code := response.Child(protocol.SAMLP, "Status").Child(protocol.SAMLP, "StatusCode")
	outcome := Outcome{code.Attr("Value"), code.Child(protocol.SAMLP, "StatusCode").Attr("Value")}
	answer.Outcome, answer.ReplyID = matchOutcomes[outcome], response.Attr("ID")
	if err := checkIssued(c.Clock, response); err != nil {
		return answer, err
	}
	encrypted := response.Children(protocol.SAML, "EncryptedAssertion")
	switch {
	case issuerOf(response) != service.ID || response.Attr("InResponseTo") != query.For.RequestID:
		return answer, errors.New("the Response has the wrong Issuer or InResponseTo")
	case outcome == NoMatch || outcome == Multiple:
		return answer, nil
	case outcome != Match && outcome != Unknown:
		return answer, fmt.Errorf("its status is %.100q, %.100q", outcome.Status, outcome.SubStatus)
	case len(encrypted) != 1 || response.Child(protocol.SAML, "Assertion") != nil:
		return answer, errors.New("the Response must hold exactly one assertion, encrypted")
	}
	element, err := protocol.OpenAssertion(verified, encrypted[0], c.Encryption, samlidp.Policy())
	if err != nil {
		return answer, err
	}
	answer.Assertion = xmltree.Marshal(element) // before its signature is taken out
	assertion, err := xmlsec.Verify(element, service.SigningKeys, samlidp.Policy())
	if err != nil {
		return answer, err
	}
	answer.AssertionID, answer.Attributes = assertion.Element().Attr("ID"), stringAttributes(assertion.Element())
	answer.LocalID = answer.Attributes.First(LocalIdentifier)
	return answer, c.checkAssertion(assertion.Element(), query, service)
}

const longestLife = time.Hour

// checkAssertion ties the answer to this person. The SP chose the query's ID, so that alone proves little.
func (c *Client) checkAssertion(element *xmltree.Element, query clientQuery, service *metadata.Peer) error {
	assertion, err := protocol.Decode[saml.Assertion](element)
	if err != nil {
		return err
	}
	confirmation, level := confirmationOf(element), levelOf(element)
	switch {
	case issuerOf(element) != service.ID:
		return errors.New("the assertion has the wrong Issuer")
	case samlsp.NameID(element) != Identifier(query.Statement.Authority, service.ID, query.Original.PersistentID):
		return errors.New("the assertion is about another person")
	case len(assertion.Subject.SubjectConfirmations) != 1 ||
		confirmation.Attr("InResponseTo") != query.For.RequestID ||
		confirmation.Attr("NotOnOrAfter") == "":
		return errors.New("the assertion does not answer this request")
	case confirmation.Attr("Recipient") != query.For.ConsumerURL && confirmation.Attr("Recipient") != query.For.SP:
		return errors.New("the assertion is for another recipient")
	case descend(element, "Conditions", "AudienceRestriction", "Audience").Text() != query.For.SP:
		return errors.New("the assertion is for another audience")
	case assertion.Subject.SubjectConfirmations[0].SubjectConfirmationData.NotOnOrAfter.Sub(assertion.IssueInstant) > longestLife:
		return fmt.Errorf("the assertion is valid for more than %v", longestLife)
	case len(assertion.AuthnStatements) != 1 || level != query.Statement.Level && level != query.Original.Level:
		return errors.New("the assertion names another level than the one that was reached")
	}
	return errors.Join(
		checkIssued(c.Clock, element),
		c.Clock.CheckWindow(
			"assertion", time.Time{}, assertion.Subject.SubjectConfirmations[0].SubjectConfirmationData.NotOnOrAfter,
		),
	)
}
