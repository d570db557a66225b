package mock

import (
	"errors"
	"fmt"
	"slices"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// MemberState is a country's proxy service, or one of a hub's identity providers.
type MemberState struct {
	Country eidas.Country
	Kind    Kind
	// Name is that of a hub's provider.
	Name       string
	BaseURL    string
	Signing    keys.Pair
	Method     xmlsec.Algorithm
	Levels     []string
	Attributes []eidas.AttributeName
	Journal    *Journal
	// AnyAlgorithm is for a node from before eIDAS 1.4.
	AnyAlgorithm bool
	// PlainRSA is set if it signs with RSA PKCS#1 and sends keys with OAEP and SHA-1, as most SAML products do.
	PlainRSA bool

	connector connector
}

// connector is what a node knows from the connector's metadata.
type connector struct {
	entityID, consumerURL, sector string
	signing, encryption           []keys.Certificate
	wantsSigned                   bool
	verdict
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
	for _, attribute := range Personas(country)[0].Attributes {
		state.Attributes = append(state.Attributes, attribute.Name)
	}
	return state
}

// EntityID returns the node's entityID.
func (m *MemberState) EntityID() string { return m.BaseURL + "/metadata" }

func (m *MemberState) endpoint() string { return m.BaseURL + "/sso" }

// Personas returns the node's citizens.
func (m *MemberState) Personas() []Persona { return m.Kind.personas(m.Country) }

// Metadata returns the node's EntityDescriptor, unsigned.
func (m *MemberState) Metadata() *xmltree.Element {
	md := protocol.MD
	entity := xmltree.New(md, "EntityDescriptor").
		Declare(protocol.XS).
		Set("ID", protocol.NewID()).
		Set("entityID", m.EntityID())
	extensions := entity.Add(md, "Extensions")
	attributes := extensions.Add(protocol.MDAttr, "EntityAttributes")
	protocol.AddAttribute(attributes, "urn:oasis:names:tc:SAML:attribute:assurance-certification", m.Levels...)
	protocol.AddAttribute(
		attributes, "urn:x-eidas-connector:mock", "true",
	) // a connector warns of mocks beside real nodes
	if !m.isHub() {
		protocol.AddAttribute(
			attributes, "http://eidas.europa.eu/entity-attributes/protocol-version", m.Kind.protocolVersions()...,
		)
	}
	for _, method := range slices.Concat(xmlsec.ECDSA, xmlsec.PSS) {
		xmlsec.AddAlgorithm(extensions, protocol.Alg, "SigningMethod", method)
	}
	role := entity.Add(md, "IDPSSODescriptor").
		Set("protocolSupportEnumeration", protocol.SAMLP.URI).
		Set("WantAuthnRequestsSigned", "true")
	roleExtensions := role.Add(md, "Extensions")
	roleExtensions.Add(protocol.EIDAS, "NodeCountry").SetText(string(m.Country))
	xmlsec.AddCertificates(
		role.Add(md, "KeyDescriptor").Set("use", "signing").Add(xmlsec.DS, "KeyInfo"), m.Signing.Chain...,
	)
	for _, binding := range []string{saml.HTTPPostBinding, saml.HTTPRedirectBinding} {
		role.Add(md, "SingleSignOnService").Set("Binding", binding).Set("Location", m.endpoint())
	}
	if m.isHub() {
		roleExtensions.Add(protocol.MDUI, "UIInfo").
			Add(protocol.MDUI, "DisplayName").
			SetQualified(xmltree.XML, "lang", "en").
			SetText(m.Name)
		return entity
	}
	for _, name := range m.Attributes {
		protocol.AddAttribute(role, string(name))
	}
	return entity
}

// Trust takes in the connector's eIDAS metadata. Call it before serving. A rule
// that the metadata breaks is told with each request.
func (m *MemberState) Trust(document []byte) error {
	entity, err := parseMetadata(document)
	if err != nil {
		return err
	}
	root, err := xmltree.Parse(string(document), protocol.MessageLimits)
	if err != nil {
		return err
	}
	if len(entity.SPSSODescriptors) != 1 || len(entity.SPSSODescriptors[0].AssertionConsumerServices) == 0 {
		return errors.New("the connector's metadata has no AssertionConsumerService")
	}
	role := entity.SPSSODescriptors[0]
	c := connector{
		entityID:    entity.EntityID,
		consumerURL: role.AssertionConsumerServices[0].Location,
		sector:      first(root, "SPType").Text(),
		wantsSigned: role.WantAssertionsSigned != nil && *role.WantAssertionsSigned,
	}
	c.signing, err = CertificatesFor("signing", role.KeyDescriptors)
	if err != nil {
		return err
	}
	c.encryption, err = CertificatesFor("encryption", role.KeyDescriptors)
	if err != nil {
		return err
	}
	if !m.isHub() {
		c.judgeMetadata(root, c)
		// German middleware, and the EU node before 2.9, keep only the last key for each use.
		c.signing, c.encryption = c.signing[len(c.signing)-1:], c.encryption[len(c.encryption)-1:]
	}
	m.connector = c
	return nil
}

// Request is what a connector asked.
type Request struct {
	ID, RelayState string
	Level          string // the one to answer with
	Attributes     []string
	// Advice names the SHOULDs that the connector does not follow.
	Advice []string
}

// ReadRequest verifies a connector's request. The error names each rule that it or
// the connector's metadata breaks, and what could be read still comes with it.
func (m *MemberState) ReadRequest(message protocol.Inbound) (Request, error) {
	root, err := message.Parse("AuthnRequest")
	if err != nil {
		return Request{}, err
	}
	v := verdict{slices.Clone(m.connector.broken), slices.Clone(m.connector.advice)}
	err = protocol.CheckModel(root)
	v.must(architecture+"7.5", fmt.Sprintf("the request must be valid by the SAML schema (%v)", err), err == nil)
	algorithms := eidasAlgorithms()
	if m.isHub() || m.AnyAlgorithm {
		algorithms = xmlsec.Supported()
	}
	if !m.isHub() && !m.AnyAlgorithm {
		v.judgeCertificates("request", root)
	}
	_, err = message.Verify(root, keys.PublicKeys(m.connector.signing), algorithms)
	v.must(
		cryptography+"3.3.1",
		fmt.Sprintf("the request must be signed with an eIDAS algorithm and a key from the metadata (%v)", err),
		err == nil,
	)
	v.must(
		quirk, "it can't read HTTP-Redirect, although its metadata lists that", !m.Kind.euNode || !message.Redirected,
	)
	m.judgeRequest(&v, root, message.RelayState)

	request := Request{ID: root.Attr("ID"), RelayState: message.RelayState, Advice: v.advice}
	context := root.Child(protocol.SAMLP, "RequestedAuthnContext")
	for _, asked := range slices.Backward(context.Children(protocol.SAML, "AuthnContextClassRef")) {
		if context.Attr("Comparison") == "minimum" || slices.Contains(m.Levels, asked.Text()) ||
			asked.Text() == login.TestLevel {
			request.Level = asked.Text()
		}
	}
	for attribute := range root.Child(protocol.SAMLP, "Extensions").Child(protocol.EIDAS, "RequestedAttributes").Elements() {
		request.Attributes = append(request.Attributes, attribute.Attr("Name"))
	}
	return request, v.err()
}
