package memberstate

import (
	"errors"
	"fmt"
	"net/url"
	"strings"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/protocol"
	"example.org/eidas-connector/internal/textfile"
	"example.org/eidas-connector/internal/xmlsec"
	"example.org/eidas-connector/internal/xmltree"
)

// ErrEncrypted means that a key is needed to read the assertion.
var ErrEncrypted = errors.New("the assertion is encrypted")

// Unverified is what an assertion claims. No login may rest on it.
type Unverified struct {
	AssertionID string
	Attributes  []eidas.Attribute
}

// ReadUnverified reads a Response, an Assertion or a lone Attribute, as XML or
// base64, for an offline tool. It checks no signature, time or address.
func ReadUnverified(data []byte, private []xmlsec.PrivateKey) (Unverified, error) {
	root, err := parseCaptured(data)
	if err != nil {
		return Unverified{}, err
	}
	if root.Is(protocol.SAML, "Attribute") {
		statement := xmltree.New(protocol.SAML, "AttributeStatement").Append(root)
		return Unverified{Attributes: readAttributes([]*xmltree.Element{statement})}, nil
	}
	if root.Is(protocol.SAMLP, "Response") {
		if root, err = assertionOf(root); err != nil {
			return Unverified{}, err
		}
	}
	if root.Is(protocol.SAML, "EncryptedAssertion") {
		if len(private) == 0 {
			return Unverified{}, ErrEncrypted
		}
		plaintext, err := xmlsec.DecryptUnverified(root.Child(xmlsec.XEnc, "EncryptedData"), private, xmlsec.Supported())
		if err != nil {
			return Unverified{}, err
		}
		if root, err = parseDecrypted(root, plaintext); err != nil {
			return Unverified{}, err
		}
	}
	if !root.Is(protocol.SAML, "Assertion") {
		return Unverified{}, fmt.Errorf("the root element is %s, not a SAML 2.0 Assertion or Response", root.Local)
	}
	return Unverified{root.Attr("ID"), readAttributes(root.Children(protocol.SAML, "AttributeStatement"))}, nil
}

// parseCaptured also reads base64 as a browser's tools show it: URL-encoded, or in the whole form.
func parseCaptured(data []byte) (*xmltree.Element, error) {
	text, err := textfile.DecodeXML(data)
	if err != nil {
		return nil, err
	}
	if trimmed := strings.TrimSpace(text); trimmed == "" {
		return nil, errors.New("the input is empty")
	} else if trimmed[0] != '<' {
		if form, err := url.ParseQuery(trimmed); err == nil && form.Has(string(protocol.ResponseField)) {
			trimmed = form.Get(string(protocol.ResponseField))
		} else if unescaped, err := url.PathUnescape(trimmed); err == nil {
			trimmed = unescaped
		}
		if data, err = xmltree.DecodeBase64(trimmed); err != nil {
			return nil, errors.New("the input is neither XML nor base64")
		}
		if text, err = textfile.DecodeXML(data); err != nil {
			return nil, fmt.Errorf("inside the base64: %w", err)
		}
	}
	return xmltree.Parse(text, protocol.MessageLimits)
}

func assertionOf(response *xmltree.Element) (*xmltree.Element, error) {
	code := response.Child(protocol.SAMLP, "Status").Child(protocol.SAMLP, "StatusCode")
	if status := code.Attr("Value"); status != "" && status != saml.StatusSuccess {
		return nil, fmt.Errorf("the response is an error, with the status %q, %q", status, code.Child(protocol.SAMLP, "StatusCode").Attr("Value"))
	}
	assertions := append(response.Children(protocol.SAML, "Assertion"), response.Children(protocol.SAML, "EncryptedAssertion")...)
	if len(assertions) != 1 {
		return nil, fmt.Errorf("the response has %d assertions, not one", len(assertions))
	}
	return assertions[0], nil
}
