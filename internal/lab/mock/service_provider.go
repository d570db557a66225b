package mock

import (
	"crypto"
	"crypto/x509"
	"encoding/xml"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// Entity categories of SPs.
const (
	EidasCategory     = "http://id.elegnamnden.se/ec/1.0/eidas-naturalperson"
	PublicCategory    = "http://id.elegnamnden.se/st/1.0/public-sector-sp"
	PrivateCategory   = "http://id.elegnamnden.se/st/1.0/private-sector-sp"
	SignatureCategory = "http://id.elegnamnden.se/st/1.0/sigservice"
)

// LevelPrefix starts the URI of a Swedish level.
const LevelPrefix = "http://id.elegnamnden.se/loa/1.0/"

// ServiceProvider is a Swedish SP. Its checks are those of stock crewjam/saml,
// which shares no signature code with the connector.
type ServiceProvider struct {
	saml.ServiceProvider
	Service
	Pair keys.Pair
	// MatchingService, if set, gives the certificate of the one whose assertions the SP receives.
	MatchingService func() keys.Certificate
	// Published, if set, is its metadata in place of the usual.
	Published *xmltree.Element
}

// NewServiceProvider returns an SP that asks for the eIDAS attribute set.
func NewServiceProvider(baseURL string, pair keys.Pair) (*ServiceProvider, error) {
	certificate, err := x509.ParseCertificate(pair.Chain[0])
	if err != nil {
		return nil, err
	}
	consumer, err := url.Parse(baseURL + "/acs")
	if err != nil {
		return nil, err
	}
	return &ServiceProvider{
		ServiceProvider: saml.ServiceProvider{
			EntityID:             baseURL + "/metadata",
			AcsURL:               *consumer,
			Key:                  pair.Key,
			Certificate:          certificate,
			RejectSHA1Signatures: true,
		},
		Service: Service{
			About:      "A public service",
			Categories: []string{EidasCategory, PublicCategory},
		},
		Pair: pair,
	}, nil
}

// Metadata returns the SP's EntityDescriptor.
func (sp *ServiceProvider) Metadata() *xmltree.Element {
	if sp.Published != nil {
		return sp.Published
	}
	md := protocol.MD
	entity := xmltree.New(md, "EntityDescriptor").
		Declare(protocol.XS).
		Set("ID", protocol.NewID()).
		Set("entityID", sp.EntityID)
	protocol.AddAttribute(
		entity.Add(md, "Extensions").Add(protocol.MDAttr, "EntityAttributes"),
		"http://macedir.org/entity-category",
		sp.Categories...)
	role := entity.Add(md, "SPSSODescriptor").
		Set("protocolSupportEnumeration", protocol.SAMLP.URI).
		Set("AuthnRequestsSigned", "true")
	info := role.Add(md, "Extensions").Add(protocol.MDUI, "UIInfo")
	info.Add(protocol.MDUI, "DisplayName").SetQualified(xmltree.XML, "lang", "sv").SetText("Exempeltjänsten")
	info.Add(protocol.MDUI, "DisplayName").SetQualified(xmltree.XML, "lang", "en").SetText("The Example Service")
	xmlsec.AddCertificates(role.Add(md, "KeyDescriptor").Add(xmlsec.DS, "KeyInfo"), sp.Pair.Chain[0])
	role.Add(md, "AssertionConsumerService").
		Set("Binding", saml.HTTPPostBinding).
		Set("Location", sp.AcsURL.String()).
		Set("index", "0")
	if sp.Requested != nil {
		service := role.Add(md, "AttributeConsumingService").Set("index", "0")
		service.Add(md, "ServiceName").SetQualified(xmltree.XML, "lang", "en").SetText(sp.About)
		for _, name := range sp.Requested {
			service.Add(md, "RequestedAttribute").Set("Name", name).Set("NameFormat", protocol.URINameFormat)
		}
	}
	return entity
}

// Trust takes in the connector's IdP metadata. Call it before serving.
func (sp *ServiceProvider) Trust(document []byte) (err error) {
	sp.IDPMetadata, err = parseMetadata(document)
	return err
}

// Wish is what an SP asks for in one request.
type Wish struct {
	Level string // the last part of its URI
	// SignMessage is for a signature service, and UserMessage for any SP. Both are Markdown.
	SignMessage, UserMessage string
}

// Request returns a signed request in the Redirect binding. Its RelayState is its
// ID, which a real SP would keep in a session.
func (sp *ServiceProvider) Request(wish Wish) (protocol.Outbound, error) {
	id, destination := protocol.NewID(), sp.GetSSOBindingLocation(saml.HTTPRedirectBinding)
	request := protocol.NewMessage(protocol.SAMLP, "AuthnRequest", id, sp.EntityID, time.Now()).
		Set("Destination", destination)
	extensions := xmltree.New(protocol.SAMLP, "Extensions")
	if slices.Contains(sp.Categories, SignatureCategory) {
		request.Set("ForceAuthn", "true")
		if wish.SignMessage != "" {
			extensions.Add(protocol.DSS, "SignMessage").Set("MustShow", "true").Set("MimeType", "text/markdown").
				Add(protocol.DSS, "Message").SetBase64([]byte(wish.SignMessage))
		}
		sad := extensions.Add(protocol.SAP, "SADRequest").Set("ID", protocol.NewID())
		sad.Add(protocol.SAP, "RequesterID").SetText(sp.EntityID)
		sad.Add(protocol.SAP, "SignRequestID").SetText(protocol.NewID())
		sad.Add(protocol.SAP, "DocCount").SetText("1")
	}
	if wish.UserMessage != "" {
		extensions.Add(protocol.UserMessage, "UserMessage").Set("mimeType", "text/markdown").
			Add(protocol.UserMessage, "Message").
			SetQualified(xmltree.XML, "lang", "en").SetBase64([]byte(wish.UserMessage))
	}
	if extensions.HasElements() {
		request.Append(extensions)
	}
	request.Add(protocol.SAMLP, "RequestedAuthnContext").
		Set("Comparison", "exact").
		Add(protocol.SAML, "AuthnContextClassRef").
		SetText(LevelPrefix + wish.Level)
	signer := xmlsec.Signer{Key: sp.Pair.Key, Method: xmlsec.RSASHA256}
	if !signer.Method.Fits(signer.Key.Public()) {
		signer.Method = xmlsec.ECDSASHA256
	}
	return protocol.Redirect(destination, request, id, signer)
}

// Accept checks the value of a SAMLResponse field, and returns its assertion.
func (sp *ServiceProvider) Accept(encoded, requestID string) (*saml.Assertion, error) {
	if sp.MatchingService != nil {
		return sp.Open(encoded, requestID, sp.MatchingService().Key)
	}
	document, err := xmltree.DecodeBase64(encoded)
	if err != nil {
		return nil, err
	}
	assertion, err := sp.ParseXMLResponse(document, []string{requestID}, sp.AcsURL)
	if invalid, hidden := errors.AsType[*saml.InvalidResponseError](err); hidden {
		return nil, fmt.Errorf("the response is refused: %w", invalid.PrivateErr)
	}
	return assertion, err
}

// take leaves a response to stock crewjam/saml, unless the IdP signs with a kind of key that it does not know.
func (sp *ServiceProvider) take(encoded, requestID string) (*saml.Assertion, error) {
	signers, _ := CertificatesFor("signing", sp.IDPMetadata.IDPSSODescriptors[0].KeyDescriptors) // Accept tells of none
	if len(signers) > 0 && xmlsec.ECDSASHA256.Fits(signers[0].Key) && sp.MatchingService == nil {
		return sp.Open(encoded, requestID, nil)
	}
	return sp.Accept(encoded, requestID)
}

// Open is [ServiceProvider.Accept] for what stock crewjam/saml can't take: EC keys,
// or an assertion by another issuer, whose key is then given.
func (sp *ServiceProvider) Open(encoded, requestID string, issuer crypto.PublicKey) (*saml.Assertion, error) {
	document, decodeErr := xmltree.DecodeBase64(encoded)
	signers, err := CertificatesFor("signing", sp.IDPMetadata.IDPSSODescriptors[0].KeyDescriptors)
	root, parseErr := xmltree.Parse(string(document), protocol.MessageLimits)
	err = errors.Join(err, decodeErr, parseErr)
	if err != nil {
		return nil, err
	}
	response, err := xmlsec.Verify(root, keys.PublicKeys(signers), xmlsec.Supported())
	if err != nil {
		return nil, err
	}
	encrypted := response.Element().Child(protocol.SAML, "EncryptedAssertion")
	if encrypted == nil || response.Element().Attr("InResponseTo") != requestID {
		return nil, errors.New("the response has no assertion for this request")
	}
	element, err := protocol.OpenAssertion(response, encrypted, []keys.Pair{sp.Pair}, xmlsec.Supported())
	if err == nil && issuer != nil {
		_, err = xmlsec.Verify(element, []crypto.PublicKey{issuer}, xmlsec.Supported())
	}
	if err != nil {
		return nil, err
	}
	var assertion saml.Assertion
	return &assertion, xml.Unmarshal(xmltree.Marshal(element), &assertion) //nolint:gosec // it has been verified
}
