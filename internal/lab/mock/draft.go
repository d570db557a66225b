package mock

import (
	"slices"
	"strings"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/source/hub/ida"
)

var naturalPerson = xmltree.Namespace{Prefix: "eidas-natural", URI: "http://eidas.europa.eu/attributes/naturalperson"}

// Draft is a response that is not yet encrypted or signed, so that a test can bend it.
type Draft struct {
	// Event is the second assertion, from a hub's provider.
	Response, Assertion, Event *xmltree.Element
	Signer                     xmlsec.Signer
	Recipient                  xmlsec.Recipient
	SignAssertions             bool
	// Sign, unless nil, takes the place of the Signer for the Response.
	Sign func(*Draft) error
}

// Decline drafts an error response.
func (m *MemberState) Decline(request Request, subStatus string) *Draft {
	draft := m.draft(request, protocol.Status{Code: saml.StatusResponder, SubCode: subStatus})
	if m.Kind.middleware {
		dummy := protocol.NewMessage(protocol.SAML, "Assertion", protocol.NewID(), m.EntityID(), time.Now())
		dummy.Add(protocol.SAML, "Subject").Add(protocol.SAML, "NameID").SetText("NotAvailable")
		draft.Response.Append(dummy)
	}
	return draft
}

func (m *MemberState) draft(request Request, status protocol.Status) *Draft {
	key := m.connector.encryption[0]
	method := xmlsec.KeyMethod{Algorithm: xmlsec.OAEP, Digest: xmlsec.SHA256, Mask: xmlsec.MGF1SHA256}
	if m.PlainRSA {
		method = xmlsec.KeyMethod{Algorithm: xmlsec.OAEPMGF1P, Digest: xmlsec.SHA1}
	}
	if xmlsec.KeyWrap256.Fits(key.Key) {
		method = xmlsec.KeyMethod{Algorithm: xmlsec.KeyWrap256}
	}
	return &Draft{
		Response: protocol.NewResponse(m.EntityID(), request.ID, status, time.Now()).
			Set("Destination", m.connector.consumerURL),
		Signer: xmlsec.Signer{
			Key:          m.Signing.Key,
			Certificates: m.Signing.Chain,
			Method:       m.Method,
			Digest:       xmlsec.SHA256,
		},
		Recipient: xmlsec.Recipient{
			Key:         key.Key,
			Certificate: key.DER,
			Cipher:      xmlsec.AES256GCM,
			KeyMethod:   method,
		},
		SignAssertions: m.connector.wantsSigned || m.isHub(),
	}
}

// newAssertion starts an assertion with its Subject.
func (m *MemberState) newAssertion(
	request Request,
	format saml.NameIDFormat,
	nameID, recipient string,
) *xmltree.Element {
	ns, now := protocol.SAML, time.Now()
	assertion := protocol.NewMessage(ns, "Assertion", protocol.NewID(), m.EntityID(), now).Declare(protocol.XSI)
	subject := assertion.Add(ns, "Subject")
	subject.Add(ns, "NameID").Set("Format", string(format)).SetText(nameID)
	subject.Add(ns, "SubjectConfirmation").Set("Method", protocol.Bearer).Add(ns, "SubjectConfirmationData").
		Set("InResponseTo", request.ID).
		Set("Recipient", recipient).Set("NotOnOrAfter", protocol.Instant(now.Add(5*time.Minute)))
	return assertion
}

func addAuthnStatement(assertion *xmltree.Element, level string) {
	assertion.Add(protocol.SAML, "AuthnStatement").Set("AuthnInstant", protocol.Instant(time.Now())).
		Add(protocol.SAML, "AuthnContext").Add(protocol.SAML, "AuthnContextClassRef").SetText(level)
}

// Authenticate drafts a successful response with those of the persona's attributes that were asked for.
func (m *MemberState) Authenticate(request Request, persona Persona) *Draft {
	draft := m.draft(request, protocol.Status{Code: saml.StatusSuccess})
	if m.isHub() {
		draft.Assertion, draft.Event = m.hubAssertions(request, persona)
		return draft
	}
	format, nameID := saml.UnspecifiedNameIDFormat, "0123456" // as the EU node's is, unlike the identifier
	if m.Kind.middleware {
		format, nameID = saml.TransientNameIDFormat, protocol.NewID()
	}
	ns, now := protocol.SAML, time.Now()
	assertion := m.newAssertion(request, format, nameID, m.connector.consumerURL).Declare(naturalPerson)
	assertion.Add(ns, "Conditions").
		Set("NotBefore", protocol.Instant(now)).
		Set("NotOnOrAfter", protocol.Instant(now.Add(5*time.Minute))).
		Add(ns, "AudienceRestriction").
		Add(ns, "Audience").
		SetText(m.connector.entityID)
	addAuthnStatement(assertion, request.Level)
	statement := assertion.Add(ns, "AttributeStatement")
	for _, attribute := range persona.Attributes {
		if slices.Contains(request.Attributes, string(attribute.Name)) {
			addTypedAttribute(statement, attribute)
		}
	}
	draft.Assertion = assertion
	return draft
}

func addTypedAttribute(statement *xmltree.Element, attribute eidas.Attribute) {
	element := protocol.AddAttribute(statement, string(attribute.Name)).
		Set("FriendlyName", attribute.Name.FriendlyName())
	xsiType := naturalPerson.Prefix + ":" + string(
		attribute.Name[strings.LastIndexByte(string(attribute.Name), '/')+1:],
	) + "Type"
	for _, value := range attribute.Values {
		added := element.Add(protocol.SAML, "AttributeValue").
			SetQualified(protocol.XSI, "type", xsiType).
			SetText(value.Text)
		if value.NonLatin {
			added.SetQualified(naturalPerson, "LatinScript", "false")
		}
	}
}

// Encrypt adds plaintext to the response as an EncryptedAssertion.
func (d *Draft) Encrypt(plaintext []byte) error {
	encrypted, err := d.Recipient.Encrypt(plaintext)
	if err == nil {
		d.Response.Add(protocol.SAML, "EncryptedAssertion").Append(encrypted)
	}
	return err
}

// Seal encrypts the assertions, if there are any, and signs the response.
func (d *Draft) Seal() (err error) {
	for _, assertion := range []*xmltree.Element{d.Assertion, d.Event} {
		if assertion != nil && d.SignAssertions && err == nil {
			err = d.Signer.Sign(assertion, naturalPerson.Prefix, ida.Namespace.Prefix)
		}
		if assertion != nil && err == nil {
			err = d.Encrypt(xmltree.Marshal(assertion))
		}
	}
	if err != nil {
		return err
	} else if d.Sign != nil {
		return d.Sign(d)
	}
	return d.Signer.Sign(d.Response)
}
