package matching

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"example.org/eidas-connector/internal/files/textfile"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// SAML's binding is to SOAP 1.1 (SAML Bindings, section 3.2).
var soap = xmltree.Namespace{Prefix: "soap11", URI: "http://schemas.xmlsoap.org/soap/envelope/"}

const (
	soapType   = "text/xml; charset=utf-8"
	soapAction = "http://www.oasis-open.org/committees/security"
)

func envelop(message *xmltree.Element) []byte {
	return xmltree.Marshal(xmltree.New(soap, "Envelope").Append(xmltree.New(soap, "Body").Append(message)))
}

func soapFault(reason string) []byte {
	fault := xmltree.New(soap, "Fault")
	fault.Add(xmltree.Namespace{}, "faultcode").SetText(soap.Prefix + ":Client")
	fault.Add(xmltree.Namespace{}, "faultstring").SetText(reason)
	return envelop(fault)
}

// readEnvelope returns the one message in a SOAP body, checked against the content model.
func readEnvelope(body io.Reader, local string) (*xmltree.Element, error) {
	data, err := textfile.ReadAll(body, protocol.MessageLimits.Bytes)
	if err != nil {
		return nil, err
	}
	text, err := textfile.DecodeXML(data)
	if err != nil {
		return nil, err
	}
	envelope, err := xmltree.Parse(text, protocol.MessageLimits)
	if err != nil {
		return nil, err
	}
	for header := range envelope.Child(soap, "Header").Elements() {
		if must, _ := header.LookupAttr(soap, "mustUnderstand"); must == "1" {
			return nil, errors.New("a SOAP header must be understood, and is not")
		}
	}
	content := slices.Collect(envelope.Child(soap, "Body").Elements())
	switch {
	case !envelope.Is(soap, "Envelope") || len(envelope.Children(soap, "Body")) != 1 || len(content) != 1:
		return nil, errors.New("it is not a SOAP 1.1 envelope with one message")
	case content[0].Is(soap, "Fault"):
		return nil, errors.New("it is a SOAP fault") // whose text could name the person
	case !content[0].Is(protocol.SAMLP, local):
		return nil, fmt.Errorf("the message is not a SAML 2.0 %s", local)
	}
	return content[0], protocol.CheckModel(content[0])
}
