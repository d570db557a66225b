package samlidp

import (
	"errors"
	"fmt"

	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/web/richtext"
)

// maxUserMessage is for all languages together, which are stored with the login.
const maxUserMessage = 8 << 10

// readUserMessages says why a message is not shown, which never stops a login
// (User Message Extension, section 3.1).
func readUserMessages(element *xmltree.Element, signed bool) (messages []login.UserMessage, err error) {
	format, known := richtext.FormatOf(element.Attr("mimeType"))
	switch {
	case element == nil:
		return nil, nil
	case !signed:
		// Anyone could put words in the SP's mouth, on a page that users trust.
		return nil, errors.New("the request is not signed")
	case !known:
		return nil, errors.New("its mimeType is neither text/plain nor text/markdown")
	}
	size := 0
	for _, message := range element.Children(protocol.UserMessage, "Message") {
		language, _ := message.LookupAttr(xmltree.XML, "lang")
		source, err := messageBytes(message)
		size += len(source) + len(language)
		if size > maxUserMessage {
			return nil, fmt.Errorf("it is over the limit of %d bytes", maxUserMessage)
		}
		text := richtext.Text{Format: format, Source: string(source)}
		if err == nil {
			_, err = text.Render()
		}
		if err != nil {
			return nil, err
		}
		messages = append(
			messages,
			login.UserMessage{Language: language, Text: login.Text{Format: string(format), Source: text.Source}},
		)
	}
	return messages, nil
}
