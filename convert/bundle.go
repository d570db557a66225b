package convert

import (
	_ "embed"
	"encoding/base64"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"unicode"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/files/textfile"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// BundleName is the default name of the attribute that holds a [Bundle]. It
// ends in the version of the schema.
const BundleName attrsets.Name = "urn:x-eidas-connector:safeb64:bundle:1"

//go:embed bundle-1.xsd
var bundleSchema string

// BundleSchema returns the XML schema of a bundle.
func BundleSchema() string { return bundleSchema }

var (
	bundleSpace  = xmltree.Namespace{URI: "urn:x-eidas-connector:bundle:1"}
	bundleLimits = xmltree.Limits{Bytes: 256 << 10, Depth: 32, Nodes: 10_000, Attributes: 64}
)

// Bundle is an assertion's attributes with what flat strings lose. It travels as
// one string, by the safeb64 method of New Zealand's SAML messaging standard.
type Bundle []BundledAttribute

// BundledAttribute is one attribute of a [Bundle].
type BundledAttribute struct {
	Name   attrsets.Name
	Values []string
	// Original is a name in its original script, if that is not Latin.
	Original string
	// Parts are those of an address.
	Parts []AddressPart
}

// AddressPart is a part of an address under its source's name, as in PostCode.
type AddressPart struct{ Name, Value string }

// Originals returns a person's names in their original script, for [NewBundle].
func Originals(person eidas.Person) attrsets.Attributes {
	return attrsets.Attributes(nil).With(attrsets.Surname, person.FamilyName.Original).
		With(attrsets.GivenName, person.GivenName.Original).With(attrsets.BirthName, person.BirthName.Original)
}

// NewBundle holds the released attributes and no others, so it can't be a way
// around the release rules. An original name comes only with its Latin one.
func NewBundle(released, originals attrsets.Attributes) (bundle Bundle) {
	for _, attribute := range released {
		bundled := BundledAttribute{
			Name:     attribute.Name,
			Values:   attribute.Values,
			Original: originals.First(attribute.Name),
		}
		if attribute.Name == attrsets.EidasNaturalPersonAddress {
			for pair := range strings.SplitSeq(released.First(attribute.Name), ";") {
				name, escaped, _ := strings.Cut(pair, "=")
				if value, err := url.PathUnescape(escaped); err == nil {
					bundled.Parts = append(bundled.Parts, AddressPart{name, value})
				}
			}
		}
		if attribute.Name != attrsets.AuthServerSignature { // it is large, and already one string
			bundle = append(bundle, bundled)
		}
	}
	return bundle
}

// WithAddressParts returns the bundle with other parts for its address, if it has one. It is for a
// source whose address does not fit the parts of eIDAS. No parts change nothing.
func (b Bundle) WithAddressParts(parts []AddressPart) Bundle {
	b = slices.Clone(b)
	for i := range b {
		if b[i].Name == attrsets.EidasNaturalPersonAddress && len(parts) > 0 {
			b[i].Parts = parts
		}
	}
	return b
}

// Encode returns the bundle's XML in URL-safe base64, with no whitespace.
func (b Bundle) Encode() string {
	root := xmltree.New(bundleSpace, "Bundle")
	for _, attribute := range b {
		element := root.Add(bundleSpace, "Attribute").
			Set("Name", string(attribute.Name)).
			Set("FriendlyName", attribute.Name.FriendlyName())
		for _, value := range attribute.Values {
			element.Add(bundleSpace, "Value").SetText(value)
		}
		if attribute.Original != "" {
			element.Add(bundleSpace, "Original").SetText(attribute.Original)
		}
		for _, part := range attribute.Parts {
			element.Add(bundleSpace, "Part").Set("Name", part.Name).SetText(part.Value)
		}
	}
	return base64.URLEncoding.EncodeToString(xmltree.Marshal(root))
}

// DecodeSafeBase64 returns the XML document in any safeb64 attribute, whatever
// its schema. The padding may be missing.
func DecodeSafeBase64(value string) (string, error) {
	document, _, err := decodeDocument(value)
	return document, err
}

func decodeDocument(value string) (string, *xmltree.Element, error) {
	value = strings.TrimSpace(value)
	if len(value) > base64.URLEncoding.EncodedLen(bundleLimits.Bytes) {
		return "", nil, fmt.Errorf("the document is over the limit of %d bytes", bundleLimits.Bytes)
	}
	data, err := base64.RawURLEncoding.DecodeString(strings.TrimRight(value, "="))
	if err != nil || strings.ContainsFunc(value, unicode.IsSpace) {
		return "", nil, errors.New("the value is not URL-safe base64 without whitespace")
	}
	document, err := textfile.DecodeXML(data)
	if err != nil {
		return "", nil, err
	}
	root, err := xmltree.Parse(document, bundleLimits)
	if err != nil {
		return "", nil, err
	}
	return document, root, nil
}

// DecodeBundle reads what [Bundle.Encode] wrote.
func DecodeBundle(value string) (bundle Bundle, _ error) {
	_, root, err := decodeDocument(value)
	if err != nil {
		return nil, err
	}
	if !root.Is(bundleSpace, "Bundle") {
		return nil, fmt.Errorf("the document is not a Bundle in the namespace %s", bundleSpace.URI)
	}
	for _, element := range root.Children(bundleSpace, "Attribute") {
		attribute := BundledAttribute{
			Name:     attrsets.Name(element.Attr("Name")),
			Original: element.Child(bundleSpace, "Original").Text(),
		}
		for _, value := range element.Children(bundleSpace, "Value") {
			attribute.Values = append(attribute.Values, value.Text())
		}
		for _, part := range element.Children(bundleSpace, "Part") {
			attribute.Parts = append(attribute.Parts, AddressPart{part.Attr("Name"), part.Text()})
		}
		bundle = append(bundle, attribute)
	}
	return bundle, nil
}
