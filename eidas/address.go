package eidas

import (
	"bytes"
	"encoding/base64"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"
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
// part is an error.
func ParseAddress(value string) (Address, error) {
	if len(value) > maxAddressSize {
		return Address{}, fmt.Errorf("over the limit of %d bytes", maxAddressSize)
	}
	fragment, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(strings.Join(strings.Fields(value), ""), "="))
	if err != nil {
		return Address{}, errors.New("not base64")
	}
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
		switch text := strings.TrimSpace(content.Text); {
		case content.Children != nil:
			return fmt.Errorf("elements inside %s", part.name)
		case text != "" && *part.value != "" && *part.value != text:
			return fmt.Errorf("two different values for %s", part.name)
		case text != "":
			*part.value = text
		}
	}
	return nil
}
