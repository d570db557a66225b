package xmltree

import (
	"encoding/xml"
	"io"
)

// Decoder feeds e to encoding/xml, so that a library's types are filled from
// this very tree and not by a second reading of the bytes.
//
// Attributes in a namespace are withheld, since encoding/xml would take foo:ID
// for ID. Values arrive trimmed and whole. The elements for which skip is true
// are left out.
func (e *Element) Decoder(skip func(*Element) bool) *xml.Decoder {
	var tokens tokenQueue
	tokens.add(e, skip)
	return xml.NewTokenDecoder(&tokens)
}

type tokenQueue []xml.Token

func (q *tokenQueue) add(e *Element, skip func(*Element) bool) {
	start := xml.StartElement{Name: xml.Name{Space: e.Space.URI, Local: e.Local}}
	for _, attr := range e.Attrs {
		if attr.Space.URI == "" {
			start.Attr = append(start.Attr, xml.Attr{Name: xml.Name{Local: attr.Local}, Value: Trim(attr.Value)})
		}
	}
	*q = append(*q, start)
	if text := e.Text(); text != "" {
		*q = append(*q, xml.CharData(text))
	}
	for child := range e.Elements() {
		if !skip(child) {
			q.add(child, skip)
		}
	}
	*q = append(*q, start.End())
}

func (q *tokenQueue) Token() (xml.Token, error) {
	if len(*q) == 0 {
		return nil, io.EOF
	}
	token := (*q)[0]
	*q = (*q)[1:]
	return token, nil
}
