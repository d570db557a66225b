package metadata

import (
	"bytes"
	"encoding/xml"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

const (
	ownValidity = 7 * 24 * time.Hour
	ownRenewal  = time.Hour
)

// Text is a text in Swedish and English.
type Text struct{ Swedish, English string }

// In returns the Swedish text if that is the first of the languages, and otherwise the English one.
func (t Text) In(languages ...string) string {
	if len(languages) > 0 && languages[0] == "sv" {
		return t.Swedish
	}
	return t.English
}

// AddTo appends the text as an element for each language.
func (t Text) AddTo(parent *xmltree.Element, space xmltree.Namespace, local string) {
	parent.Add(space, local).SetQualified(xmltree.XML, "lang", "sv").SetText(t.Swedish)
	parent.Add(space, local).SetQualified(xmltree.XML, "lang", "en").SetText(t.English)
}

// Operator is the organisation that runs the connector.
type Operator struct {
	Name, DisplayName Text
	URL, Number       string
	Contacts          []Contact
}

// Contact is someone to write to about the connector.
type Contact struct{ Type, GivenName, Surname, Email, Telephone string }

var refeds = xmltree.Namespace{Prefix: "remd", URI: "http://refeds.org/metadata"}

// Own describes one of our two entities.
type Own struct {
	EntityID   string
	Operator   Operator
	Attributes []EntityAttribute
	Policy     xmlsec.Policy // what we accept
	Role       *xmltree.Element
}

// EntityAttribute is an attribute of an entity.
type EntityAttribute struct {
	Name   string
	Values []string
}

// NewRole starts a role descriptor, and returns it with its Extensions.
func NewRole(kind string) (role, extensions *xmltree.Element) {
	role = xmltree.New(md, kind).Set("protocolSupportEnumeration", protocol.SAMLP.URI)
	return role, role.Add(md, "Extensions")
}

// AddKey appends a KeyDescriptor with the key's own certificate, and returns it.
func AddKey(role *xmltree.Element, use string, pair keys.Pair) *xmltree.Element {
	descriptor := role.Add(md, "KeyDescriptor").Set("use", use)
	xmlsec.AddCertificates(descriptor.Add(xmlsec.DS, "KeyInfo"), pair.Chain[0])
	return descriptor
}

// AddNextKeys appends each signing key of next that is not the current one.
func AddNextKeys(role *xmltree.Element, current keys.Pair, next []keys.Certificate) {
	for _, certificate := range next {
		if !bytes.Equal(certificate.DER, current.Chain[0]) {
			AddKey(role, "signing", keys.Pair{Chain: [][]byte{certificate.DER}})
		}
	}
}

// AddEncryptionKey appends a KeyDescriptor with the algorithms that we prefer for the key.
func AddEncryptionKey(role *xmltree.Element, pair keys.Pair, policy xmlsec.Policy) {
	descriptor := AddKey(role, "encryption", pair)
	for _, cipher := range policy.Ciphers {
		xmlsec.AddAlgorithm(descriptor, md, "EncryptionMethod", cipher)
	}
	if xmlsec.KeyWrap256.Fits(pair.Key.Public()) {
		xmlsec.AddAlgorithm(descriptor, md, "EncryptionMethod", xmlsec.ECDHES)
	}
	for _, algorithm := range policy.KeyMethods {
		method := xmlsec.KeyMethod{Algorithm: algorithm}
		if algorithm == xmlsec.OAEP {
			method.Digest, method.Mask = xmlsec.SHA256, xmlsec.MGF1SHA256
		}
		if algorithm.Fits(pair.Key.Public()) {
			method.Describe(descriptor.Add(md, "EncryptionMethod"))
		}
	}
}

// AddNameIDFormats appends a NameIDFormat for each format.
func AddNameIDFormats(role *xmltree.Element, formats ...saml.NameIDFormat) {
	for _, format := range formats {
		role.Add(md, "NameIDFormat").SetText(string(format))
	}
}

// Descriptor returns the unsigned EntityDescriptor.
func (o Own) Descriptor(now time.Time) *xmltree.Element {
	entity := xmltree.New(md, "EntityDescriptor").
		Declare(protocol.SAML, protocol.Alg, protocol.XS, protocol.XSI, xmlsec.DS).
		Set("ID", protocol.NewID()).
		Set("entityID", o.EntityID).
		Set("validUntil", protocol.Instant(now.Add(ownValidity))).
		Set("cacheDuration", "PT1H")

	extensions := entity.Add(md, "Extensions")
	if o.Attributes != nil {
		attributes := extensions.Add(protocol.MDAttr, "EntityAttributes")
		for _, attribute := range o.Attributes {
			protocol.AddAttribute(attributes, attribute.Name, attribute.Values...)
		}
	}
	for _, digest := range xmlsec.Digests {
		xmlsec.AddAlgorithm(extensions, protocol.Alg, "DigestMethod", digest)
	}
	for _, algorithm := range o.Policy.Signatures {
		xmlsec.AddAlgorithm(extensions, protocol.Alg, "SigningMethod", algorithm).
			Set("MinKeySize", o.minKeySize(algorithm))
	}
	entity.Append(o.Role)

	organization := entity.Add(md, "Organization")
	if o.Operator.Number != "" {
		organization.Add(md, "Extensions").
			Add(protocol.OrganizationNumber, "OrganizationNumber").
			SetText(o.Operator.Number)
	}
	o.Operator.Name.AddTo(organization, md, "OrganizationName")
	o.Operator.DisplayName.AddTo(organization, md, "OrganizationDisplayName")
	Text{o.Operator.URL, o.Operator.URL}.AddTo(organization, md, "OrganizationURL")
	for _, contact := range o.Operator.Contacts {
		contact.addTo(entity, o.Operator.Name.English)
	}
	return entity
}

func (c Contact) addTo(entity *xmltree.Element, company string) {
	contact := entity.Add(md, "ContactPerson").Set("contactType", c.Type)
	if c.Type == "security" { // SAML has no such type, so REFEDS refines "other"
		contact.Set("contactType", "other").SetQualified(refeds, "contactType", refeds.URI+"/contactType/security")
	}
	parts := [][2]string{
		{"Company", company},
		{"GivenName", c.GivenName},
		{"SurName", c.Surname},
		{"EmailAddress", "mailto:" + c.Email},
		{"TelephoneNumber", c.Telephone},
	}
	for _, part := range parts {
		if part[1] != "" {
			contact.Add(md, part[0]).SetText(part[1])
		}
	}
}

func (o Own) minKeySize(algorithm xmlsec.Algorithm) string {
	if slices.Contains(xmlsec.ECDSA, algorithm) {
		return "256"
	}
	return strconv.Itoa(max(o.Policy.MinRSABits, 2048))
}

// Publisher serves one of our metadata documents. It signs at most once an
// hour, so that strangers can't make it spend signatures, and hands out only
// whole documents.
type Publisher struct {
	Describe func() Own
	Signer   xmlsec.Signer
	Now      func() time.Time

	lock     sync.Mutex
	document []byte
	signedAt time.Time
}

// Document returns the signed document, which must not be changed.
func (p *Publisher) Document() ([]byte, error) {
	p.lock.Lock()
	defer p.lock.Unlock()
	if now := p.Now(); p.document == nil || now.Sub(p.signedAt).Abs() >= ownRenewal {
		entity := p.Describe().Descriptor(now)
		if err := p.Signer.Sign(entity, protocol.XS.Prefix); err != nil {
			return nil, err
		}
		p.document, p.signedAt = append([]byte(xml.Header), xmltree.Marshal(entity)...), now
	}
	return p.document, nil
}
