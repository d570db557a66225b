package eidas

import (
	"bytes"
	"encoding/base64"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"example.org/eidas-connector/internal/plaintext"
)

// Address is a CurrentAddress. Every part is optional, and is free text: the
// country may stand in any part and in any form.
type Address struct {
	PoBox               string
	LocatorDesignator   string
	LocatorName         string
	CvaddressArea       string
	Thoroughfare        string
	PostName            string
	AdminunitFirstline  string
	AdminunitSecondline string
	PostCode            string
}

type addressPart struct {
	name  string
	value *string
}

func (a *Address) parts() []addressPart {
	return []addressPart{
		{"PoBox", &a.PoBox},
		{"LocatorDesignator", &a.LocatorDesignator},
		{"LocatorName", &a.LocatorName},
		{"CvaddressArea", &a.CvaddressArea},
		{"Thoroughfare", &a.Thoroughfare},
		{"PostName", &a.PostName},
		{"AdminunitFirstline", &a.AdminunitFirstline},
		{"AdminunitSecondline", &a.AdminunitSecondline},
		{"PostCode", &a.PostCode},
	}
}

// Parts yields the element name and value of each part that is present, in the
// order of the schema.
func (a Address) Parts() iter.Seq2[string, string] {
	return func(yield func(name, value string) bool) {
		for _, part := range a.parts() {
			if *part.value != "" && !yield(part.name, *part.value) {
				return
			}
		}
	}
}

const maxAddressSize = 16 << 10

// The decoder's own errors may quote the address.
var errAddressXML = errors.New("not well-formed XML in UTF-8")

// ParseAddress reads the value of a CurrentAddress: base64 of an XML fragment
// with no root. Parts match on local name, in any order and at any depth, since
// real fragments use prefixes that nothing declares. An address with no known
// part is an error. The EU node does not escape the text of a part, so a flat
// list that is not well-formed is read with its & and < as they stand.
func ParseAddress(value string) (Address, error) {
	if len(value) > maxAddressSize {
		return Address{}, fmt.Errorf("over the limit of %d bytes", maxAddressSize)
	}
	fragment, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(strings.Join(strings.Fields(value), ""), "="))
	if err != nil {
		return Address{}, errors.New("not base64")
	}
	address, err := readFragment(fragment)
	if errors.Is(err, errAddressXML) {
		return readUnescaped(string(fragment))
	}
	return address, err
}

// unescapedPart matches one part as the EU node writes it, with its text put in as it is.
var unescapedPart = regexp.MustCompile(`^\s*<((?:[\w.-]+:)?(\w+))>((?s).*?)</([\w.:-]*)>\s*`)

// readUnescaped takes a flat list of known parts, in which & and < are plain text.
func readUnescaped(fragment string) (Address, error) {
	var address Address
	parts := address.parts()
	for fragment != "" {
		match := unescapedPart.FindStringSubmatch(fragment)
		if match == nil || match[1] != match[4] || !utf8.ValidString(match[3]) {
			return Address{}, errAddressXML
		}
		at := slices.IndexFunc(parts, func(part addressPart) bool { return strings.EqualFold(part.name, match[2]) })
		if at < 0 {
			return Address{}, errAddressXML
		}
		if err := parts[at].set(match[3]); err != nil {
			return Address{}, err
		}
		fragment = fragment[len(match[0]):]
	}
	if address == (Address{}) {
		return address, errAddressXML
	}
	return address, nil
}

func readFragment(fragment []byte) (Address, error) {
	var address Address
	decoder := xml.NewDecoder(bytes.NewReader(fragment))
	for {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.Directive:
			err = errors.New("a DTD is never accepted")
		case xml.StartElement:
			err = address.readPart(decoder, token)
		case nil:
			if !errors.Is(err, io.EOF) {
				return Address{}, errAddressXML
			}
			if address == (Address{}) {
				return Address{}, errors.New("no known address part")
			}
			return address, nil
		}
		if err != nil {
			return Address{}, err
		}
	}
}

func (a *Address) readPart(decoder *xml.Decoder, start xml.StartElement) error {
	for _, part := range a.parts() {
		if !strings.EqualFold(part.name, start.Name.Local) {
			continue
		}
		var content struct {
			Text     string     `xml:",chardata"`
			Children []xml.Name `xml:",any"`
		}
		if decoder.DecodeElement(&content, &start) != nil {
			return errAddressXML
		}
		if content.Children != nil {
			return fmt.Errorf("elements inside %s", part.name)
		}
		return part.set(content.Text)
	}
	return nil
}

var lineBreaks = regexp.MustCompile(` *[\t\r\n][\t\r\n ]*`)

func (p addressPart) set(raw string) error {
	text := lineBreaks.ReplaceAllString(strings.TrimSpace(raw), " ")
	switch {
	case plaintext.HasControl(text):
		return fmt.Errorf("a control character in %s", p.name)
	case text != "" && *p.value != "" && *p.value != text:
		return fmt.Errorf("two different values for %s", p.name)
	case text != "":
		*p.value = text
	}
	return nil
}
