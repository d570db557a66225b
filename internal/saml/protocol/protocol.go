// Package protocol is the part of SAML that both sides of the proxy share: the
// HTTP bindings, the content model of messages, statuses and time limits.
// [FromPost] and [FromRedirect] take a message in, and [Post] and [Redirect] send one.
package protocol

import (
	"crypto/rand"
	"encoding/hex"
	"fmt"
	"time"

	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// The namespaces of SAML and its extensions.
var (
	SAMLP  = xmltree.Namespace{Prefix: "saml2p", URI: "urn:oasis:names:tc:SAML:2.0:protocol"}
	SAML   = xmltree.Namespace{Prefix: "saml2", URI: "urn:oasis:names:tc:SAML:2.0:assertion"}
	MD     = xmltree.Namespace{Prefix: "md", URI: "urn:oasis:names:tc:SAML:2.0:metadata"}
	MDAttr = xmltree.Namespace{Prefix: "mdattr", URI: "urn:oasis:names:tc:SAML:metadata:attribute"}
	MDUI   = xmltree.Namespace{Prefix: "mdui", URI: "urn:oasis:names:tc:SAML:metadata:ui"}
	Alg    = xmltree.Namespace{Prefix: "alg", URI: "urn:oasis:names:tc:SAML:metadata:algsupport"}
	ShibMD = xmltree.Namespace{Prefix: "shibmd", URI: "urn:mace:shibboleth:metadata:1.0"}
	EIDAS  = xmltree.Namespace{Prefix: "eidas", URI: "http://eidas.europa.eu/saml-extensions"}
	XS     = xmltree.Namespace{Prefix: "xs", URI: "http://www.w3.org/2001/XMLSchema"}
	XSI    = xmltree.Namespace{Prefix: "xsi", URI: "http://www.w3.org/2001/XMLSchema-instance"}

	RequestedAttributes = xmltree.Namespace{Prefix: "req-attr", URI: "urn:oasis:names:tc:SAML:protocol:ext:req-attr"}
	PrincipalSelection  = xmltree.Namespace{
		Prefix: "psc",
		URI:    "http://id.swedenconnect.se/authn/1.0/principal-selection/ns",
	}
	UserMessage        = xmltree.Namespace{Prefix: "umsg", URI: "http://id.swedenconnect.se/authn/1.0/user-message/ns"}
	OrganizationNumber = xmltree.Namespace{
		Prefix: "mdorgext",
		URI:    "http://id.swedenconnect.se/authn/1.0/md-org-ext/ns",
	}
	DSS = xmltree.Namespace{Prefix: "csig", URI: "http://id.elegnamnden.se/csig/1.1/dss-ext/ns"}
	SAP = xmltree.Namespace{Prefix: "sap", URI: "http://id.elegnamnden.se/csig/1.1/sap/ns"}
)

// Identifiers from SAML Core that crewjam/saml does not export.
const (
	Version       = "2.0"
	URINameFormat = "urn:oasis:names:tc:SAML:2.0:attrname-format:uri"
	EntityFormat  = "urn:oasis:names:tc:SAML:2.0:nameid-format:entity"
	Bearer        = "urn:oasis:names:tc:SAML:2.0:cm:bearer" //nolint:gosec // a method's name, not a token
)

// NewID returns an xs:ID with the 160 random bits that SAML Core, section 1.3.4
// recommends. A UUID has too few.
func NewID() string {
	random := make([]byte, 20)
	rand.Read(random)
	return "_" + hex.EncodeToString(random)
}

// Instant formats a time for SAML.
func Instant(t time.Time) string { return t.UTC().Format("2006-01-02T15:04:05.000Z") }

// NewMessage starts a request, a response or an assertion, with its Issuer.
func NewMessage(space xmltree.Namespace, local, id, issuer string, now time.Time) *xmltree.Element {
	message := xmltree.New(space, local).
		Declare(SAML).
		Set("ID", id).
		Set("Version", Version).
		Set("IssueInstant", Instant(now))
	message.Add(SAML, "Issuer").Set("Format", EntityFormat).SetText(issuer)
	return message
}

// AddAttribute appends an Attribute with xs:string values. An ancestor must
// declare [XS], and a signature must name its prefix.
func AddAttribute(parent *xmltree.Element, name string, values ...string) *xmltree.Element {
	attribute := parent.Add(SAML, "Attribute").Set("Name", name).Set("NameFormat", URINameFormat)
	for _, value := range values {
		attribute.Add(SAML, "AttributeValue").SetQualified(XSI, "type", "xs:string").SetText(value)
	}
	return attribute
}

// Decode fills one of crewjam/saml's schema types from an element that has
// passed the content model. The parts that those types would misread, or that
// nobody may read, are withheld.
func Decode[T any](element *xmltree.Element) (*T, error) {
	withheld := func(e *xmltree.Element) bool {
		return e.Is(xmlsec.DS, "Signature") || e.Is(SAMLP, "Extensions") || e.Is(SAMLP, "StatusDetail") ||
			e.Is(
				SAML, "Assertion",
			) || e.Is(SAML, "EncryptedAssertion") || e.Is(SAML, "Advice") || e.Is(SAML, "AttributeStatement")
	}
	decoded := new(T)
	if err := element.Decoder(withheld).Decode(decoded); err != nil {
		return nil, fmt.Errorf("the %s has a malformed time, number or boolean: %.200s", element.Local, err.Error())
	}
	return decoded, nil
}
