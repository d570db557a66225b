package matching

import (
	"strings"
	"testing"

	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/protocol"
)

const query = `<AttributeQuery xmlns="urn:oasis:names:tc:SAML:2.0:protocol" ID="_1" Version="2.0" IssueInstant="2026-01-01T00:00:00Z">` +
	`<Subject xmlns="urn:oasis:names:tc:SAML:2.0:assertion"/></AttributeQuery>`

func envelope(content string) string {
	return `<s:Envelope xmlns:s="` + soap.URI + `">` + content + "</s:Envelope>"
}

func TestOnlyAnEnvelopeWithOneMessageIsRead(t *testing.T) {
	body := "<s:Body>" + query + "</s:Body>"
	testenv.Must(readEnvelope(strings.NewReader(envelope("<s:Header><a/></s:Header>"+body)), "AttributeQuery"))
	for text, cause := range map[string]string{
		query:                 "not a SOAP",
		envelope(body + body): "one message",
		envelope("<s:Body>" + query + query + "</s:Body>"):                "one message",
		envelope(`<s:Header><a s:mustUnderstand="1"/></s:Header>` + body): "must be understood",
		envelope("<s:Body><s:Fault/></s:Body>"):                           "fault",
		"<!DOCTYPE a>" + envelope(body):                                   "DTD",
		envelope(strings.Repeat(" ", 1<<20)):                              "limit",
	} {
		_, err := readEnvelope(strings.NewReader(text), "AttributeQuery")
		testenv.Refused(t, err, cause)
	}
}

func FuzzEnvelope(f *testing.F) {
	f.Add(envelope("<s:Body>" + query + "</s:Body>"))
	f.Fuzz(func(t *testing.T, text string) {
		if message, err := readEnvelope(strings.NewReader(text), "AttributeQuery"); err == nil && (!message.Is(protocol.SAMLP, "AttributeQuery") || !message.Parent.Is(soap, "Body")) {
			t.Errorf("%q gives a %s", text, message.Local)
		}
	})
}
