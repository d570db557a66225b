package protocol

import (
	"bytes"
	"compress/flate"
	"encoding/base64"
	"net/url"
	"strings"

	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// Outbound is a message for the browser to carry to a peer: a form to post or, without one, a URL to go to.
type Outbound struct {
	ID   string // of the message
	URL  string
	Form []FormField
}

// FormField is one field of a form.
type FormField = struct{ Name, Value string }

// Post signs a message for the HTTP-POST binding.
func Post(
	location string,
	field Field,
	message *xmltree.Element,
	relayState string,
	signer xmlsec.Signer,
) (Outbound, error) {
	if err := signer.Sign(message); err != nil {
		return Outbound{}, err
	}
	form := []FormField{{Name: string(field), Value: xmltree.EncodeBase64(xmltree.Marshal(message))}}
	if relayState != "" {
		form = append(form, FormField{Name: "RelayState", Value: relayState})
	}
	return Outbound{ID: message.Attr("ID"), URL: location, Form: form}, nil
}

// Redirect signs a request for the HTTP-Redirect binding.
func Redirect(location string, request *xmltree.Element, relayState string, signer xmlsec.Signer) (Outbound, error) {
	var deflated bytes.Buffer
	deflater, err := flate.NewWriter(&deflated, flate.DefaultCompression)
	if err != nil {
		return Outbound{}, err
	}
	_, _ = deflater.Write(xmltree.Marshal(request)) // Close reports any error
	if err := deflater.Close(); err != nil {
		return Outbound{}, err
	}
	pair := func(name, value string) string {
		if value == "" {
			return ""
		}
		return name + "=" + url.QueryEscape(value)
	}
	query := signedQuery(pair(string(RequestField), base64.StdEncoding.EncodeToString(deflated.Bytes())),
		pair("RelayState", relayState), pair("SigAlg", string(signer.Method)))
	signature, err := signer.SignBytes([]byte(query))
	if err != nil {
		return Outbound{}, err
	}
	separator := "?"
	if strings.Contains(location, "?") {
		separator = "&"
	}
	return Outbound{
		ID:  request.Attr("ID"),
		URL: location + separator + query + "&" + pair("Signature", base64.StdEncoding.EncodeToString(signature)),
	}, nil
}
