package mock

import (
	"errors"
	"slices"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/protocol"
	"example.org/eidas-connector/internal/xmlsec"
	"example.org/eidas-connector/internal/xmltree"
)

// MemberState is a country's proxy service.
type MemberState struct {
	Country eidas.Country
	BaseURL string
	Signing keys.Pair
	Method  xmlsec.Algorithm
	Levels  []string
	Journal *Journal

	connector struct {
		entityID, consumerURL string
		signing, encryption   []keys.Certificate
	}
}

// NewMemberState returns a node that signs as the EU node does: with ECDSA or RSA-PSS.
func NewMemberState(country eidas.Country, baseURL string, signing keys.Pair, levels ...eidas.Level) *MemberState {
	state := &MemberState{Country: country, BaseURL: baseURL, Signing: signing, Method: xmlsec.ECDSASHA256}
	if !state.Method.Fits(signing.Key.Public()) {
		state.Method = xmlsec.PSSSHA256
	}
	for _, level := range levels {
		state.Levels = append(state.Levels, level.URI())
	}
	return state
}

// EntityID returns the node's entityID.
func (m *MemberState) EntityID() string { return m.BaseURL + "/metadata" }

func (m *MemberState) endpoint() string { return m.BaseURL + "/sso" }

// Metadata returns the node's EntityDescriptor, unsigned.
func (m *MemberState) Metadata() *xmltree.Element {
	md := protocol.MD
	entity := xmltree.New(md, "EntityDescriptor").Declare(protocol.XS).Set("ID", protocol.NewID()).Set("entityID", m.EntityID())
	extensions := entity.Add(md, "Extensions")
	protocol.AddAttribute(extensions.Add(protocol.MDAttr, "EntityAttributes"), "urn:oasis:names:tc:SAML:attribute:assurance-certification", m.Levels...)
	for _, method := range slices.Concat(xmlsec.ECDSA, xmlsec.PSS) {
		xmlsec.AddAlgorithm(extensions, protocol.Alg, "SigningMethod", method)
	}
	role := entity.Add(md, "IDPSSODescriptor").Set("protocolSupportEnumeration", protocol.SAMLP.URI).Set("WantAuthnRequestsSigned", "true")
	role.Add(md, "Extensions").Add(protocol.EIDAS, "NodeCountry").SetText(string(m.Country))
	xmlsec.AddCertificates(role.Add(md, "KeyDescriptor").Set("use", "signing").Add(xmlsec.DS, "KeyInfo"), m.Signing.Chain...)
	for _, binding := range []string{saml.HTTPPostBinding, saml.HTTPRedirectBinding} {
		role.Add(md, "SingleSignOnService").Set("Binding", binding).Set("Location", m.endpoint())
	}
	for _, attribute := range Personas(m.Country)[0].Attributes {
		protocol.AddAttribute(role, string(attribute.Name))
	}
	return entity
}

// Trust takes in the connector's eIDAS metadata. Call it before serving.
func (m *MemberState) Trust(document []byte) error {
	entity, err := parseMetadata(document)
	if err != nil {
		return err
	}
	if len(entity.SPSSODescriptors) != 1 || len(entity.SPSSODescriptors[0].AssertionConsumerServices) == 0 {
		return errors.New("the connector's metadata has no AssertionConsumerService")
	}
	role := entity.SPSSODescriptors[0]
	m.connector.entityID, m.connector.consumerURL = entity.EntityID, role.AssertionConsumerServices[0].Location
	if m.connector.signing, err = certificatesFor("signing", role.KeyDescriptors); err != nil {
		return err
	}
	m.connector.encryption, err = certificatesFor("encryption", role.KeyDescriptors)
	return err
}

// Request is what a connector asked.
type Request struct {
	ID, RelayState string
	Level          string // the one to answer with
	Attributes     []string
}

// ReadRequest verifies a connector's request.
func (m *MemberState) ReadRequest(message protocol.Inbound) (Request, error) {
	root, err := message.Parse("AuthnRequest")
	if err != nil {
		return Request{}, err
	}
	if root, err = message.Verify(root, keys.PublicKeys(m.connector.signing), xmlsec.Supported()); err != nil {
		return Request{}, err
	}
	if root.Child(protocol.SAML, "Issuer").Text() != m.connector.entityID || root.Attr("Destination") != m.endpoint() {
		return Request{}, errors.New("the request has the wrong Issuer or Destination")
	}
	request := Request{ID: root.Attr("ID"), RelayState: message.RelayState}
	context := root.Child(protocol.SAMLP, "RequestedAuthnContext")
	for _, asked := range slices.Backward(context.Children(protocol.SAML, "AuthnContextClassRef")) {
		if context.Attr("Comparison") == "minimum" || slices.Contains(m.Levels, asked.Text()) {
			request.Level = asked.Text()
		}
	}
	for attribute := range root.Child(protocol.SAMLP, "Extensions").Child(protocol.EIDAS, "RequestedAttributes").Elements() {
		request.Attributes = append(request.Attributes, attribute.Attr("Name"))
	}
	return request, nil
}

var naturalPerson = xmltree.Namespace{Prefix: "eidas-natural", URI: "http://eidas.europa.eu/attributes/naturalperson"}

// Draft is a response that is not yet encrypted or signed, so that a test can bend it.
type Draft struct {
	Response, Assertion *xmltree.Element
	Signer              xmlsec.Signer
	Recipient           xmlsec.Recipient
}

// Decline drafts an error response.
func (m *MemberState) Decline(request Request, subStatus string) *Draft {
	draft := m.draft(request, saml.StatusResponder)
	draft.Response.Child(protocol.SAMLP, "Status").Child(protocol.SAMLP, "StatusCode").Add(protocol.SAMLP, "StatusCode").Set("Value", subStatus)
	return draft
}

func (m *MemberState) draft(request Request, status string) *Draft {
	response := protocol.NewMessage(protocol.SAMLP, "Response", protocol.NewID(), m.EntityID(), time.Now()).
		Set("Destination", m.connector.consumerURL).Set("InResponseTo", request.ID)
	response.Add(protocol.SAMLP, "Status").Add(protocol.SAMLP, "StatusCode").Set("Value", status)
	key := m.connector.encryption[0]
	method := xmlsec.KeyMethod{Algorithm: xmlsec.OAEP, Digest: xmlsec.SHA256, Mask: xmlsec.MGF1SHA256}
	if xmlsec.KeyWrap256.Fits(key.Key) {
		method = xmlsec.KeyMethod{Algorithm: xmlsec.KeyWrap256}
	}
	return &Draft{
		Response:  response,
		Signer:    xmlsec.Signer{Key: m.Signing.Key, Certificates: m.Signing.Chain, Method: m.Method, Digest: xmlsec.SHA256},
		Recipient: xmlsec.Recipient{Key: key.Key, Certificate: key.DER, Cipher: xmlsec.AES256GCM, KeyMethod: method},
	}
}

// Authenticate drafts a successful response with those of the persona's attributes that were asked for.
func (m *MemberState) Authenticate(request Request, persona Persona) *Draft {
	ns, now := protocol.SAML, time.Now()
	expiry := protocol.Instant(now.Add(5 * time.Minute))
	assertion := protocol.NewMessage(ns, "Assertion", protocol.NewID(), m.EntityID(), now).Declare(naturalPerson, protocol.XSI)
	subject := assertion.Add(ns, "Subject")
	subject.Add(ns, "NameID").Set("Format", string(saml.UnspecifiedNameIDFormat)).SetText("0123456") // as the EU node's is, unlike the identifier
	subject.Add(ns, "SubjectConfirmation").Set("Method", protocol.Bearer).Add(ns, "SubjectConfirmationData").
		Set("InResponseTo", request.ID).Set("Recipient", m.connector.consumerURL).Set("NotOnOrAfter", expiry)
	assertion.Add(ns, "Conditions").Set("NotBefore", protocol.Instant(now)).Set("NotOnOrAfter", expiry).
		Add(ns, "AudienceRestriction").Add(ns, "Audience").SetText(m.connector.entityID)
	assertion.Add(ns, "AuthnStatement").Set("AuthnInstant", protocol.Instant(now)).
		Add(ns, "AuthnContext").Add(ns, "AuthnContextClassRef").SetText(request.Level)

	statement := assertion.Add(ns, "AttributeStatement")
	for _, attribute := range persona.Attributes {
		if slices.Contains(request.Attributes, string(attribute.Name)) {
			addTypedAttribute(statement, attribute)
		}
	}
	draft := m.draft(request, saml.StatusSuccess)
	draft.Assertion = assertion
	return draft
}

func addTypedAttribute(statement *xmltree.Element, attribute eidas.Attribute) {
	element := protocol.AddAttribute(statement, string(attribute.Name)).Set("FriendlyName", attribute.Name.FriendlyName())
	xsiType := naturalPerson.Prefix + ":" + string(attribute.Name[len(naturalPerson.URI)+1:]) + "Type"
	for _, value := range attribute.Values {
		added := element.Add(protocol.SAML, "AttributeValue").SetQualified(protocol.XSI, "type", xsiType).SetText(value.Text)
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

// Seal encrypts the assertion, if there is one, and signs the response.
func (d *Draft) Seal() error {
	if d.Assertion != nil {
		if err := d.Encrypt(xmltree.Marshal(d.Assertion)); err != nil {
			return err
		}
	}
	return d.Signer.Sign(d.Response)
}
