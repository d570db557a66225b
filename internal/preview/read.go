package preview

import (
	"errors"
	"fmt"
	"net/url"
	"strings"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/files/textfile"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/source/hub"
	"example.org/eidas-connector/internal/source/hub/ida"
	"example.org/eidas-connector/internal/source/samlsp"
)

// ErrEncrypted means that a key is needed to read the assertion.
var ErrEncrypted = errors.New("the assertion is encrypted")

// ReadUnverified returns the assertion that describes the person, from a
// Response, an Assertion or a lone Attribute, as XML or base64. It checks no
// signature, time or address, so no login may rest on it.
func ReadUnverified(data []byte, private []xmlsec.PrivateKey) (*xmltree.Element, error) {
	root, err := parseCaptured(data)
	if err != nil {
		return nil, err
	}
	assertions := []*xmltree.Element{root}
	if root.Is(protocol.SAML, "Attribute") {
		return xmltree.New(protocol.SAML, "Assertion").
				Append(xmltree.New(protocol.SAML, "AttributeStatement").Append(root)),
			nil
	}
	if root.Is(protocol.SAMLP, "Response") {
		assertions, err = assertionsOf(root)
		if err != nil {
			return nil, err
		}
	}
	for i := range assertions {
		assertions[i], err = openUnverified(assertions[i], private)
		if err != nil {
			return nil, err
		}
	}
	if err := hub.CheckFraud(assertions...); err != nil {
		return nil, err
	}
	if len(assertions) == 1 {
		return assertions[0], nil
	}
	return detailsOf(assertions[0], assertions[1])
}

// detailsOf returns that one of a hub provider's two assertions which has the person's details.
func detailsOf(first, second *xmltree.Element) (*xmltree.Element, error) {
	isFirst := ida.Read(first).IsMatchingDataset()
	switch {
	case isFirst == ida.Read(second).IsMatchingDataset():
		return nil, errors.New("the response has 2 assertions, not one, and they are no hub provider's pair")
	case samlsp.NameID(first) != samlsp.NameID(second):
		return nil, errors.New("the response's two assertions are about different people")
	case isFirst:
		return first, nil
	}
	return second, nil
}

func openUnverified(element *xmltree.Element, private []xmlsec.PrivateKey) (*xmltree.Element, error) {
	switch {
	case element.Is(protocol.SAML, "Assertion"):
		return element, nil
	case !element.Is(protocol.SAML, "EncryptedAssertion"):
		return nil, fmt.Errorf("the root element is %s, not a SAML 2.0 Assertion or Response", element.Local)
	case len(private) == 0:
		return nil, ErrEncrypted
	}
	plaintext, err := xmlsec.DecryptUnverified(element.Child(xmlsec.XEnc, "EncryptedData"), private, xmlsec.Supported())
	if err != nil {
		return nil, err
	}
	return protocol.ParseDecrypted(element, plaintext)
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
		data, err = xmltree.DecodeBase64(trimmed)
		if err != nil {
			return nil, errors.New("the input is neither XML nor base64, nor a wallet's presentation")
		}
		text, err = textfile.DecodeXML(data)
		if err != nil {
			return nil, fmt.Errorf("inside the base64: %w", err)
		}
	}
	return xmltree.Parse(text, protocol.MessageLimits)
}

func assertionsOf(response *xmltree.Element) ([]*xmltree.Element, error) {
	code := response.Child(protocol.SAMLP, "Status").Child(protocol.SAMLP, "StatusCode")
	if status := code.Attr("Value"); status != "" && status != saml.StatusSuccess {
		return nil, fmt.Errorf(
			"the response is an error, with the status %q, %q",
			status,
			code.Child(protocol.SAMLP, "StatusCode").Attr("Value"),
		)
	}
	assertions := append(
		response.Children(protocol.SAML, "Assertion"), response.Children(protocol.SAML, "EncryptedAssertion")...,
	)
	if len(assertions) != 1 && len(assertions) != 2 {
		return nil, fmt.Errorf("the response has %d assertions, not one", len(assertions))
	}
	return assertions, nil
}
