package performance

import (
	"fmt"
	"io"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/source/hub/ida"
	"example.org/eidas-connector/internal/source/samlsp"
)

// shape is a worst case for one parser. Prepare takes a tenth of the parser's limit, or all of it,
// and returns the size of the input and the work on it.
type shape struct {
	name    string
	prepare func(tenths int) (size int, work func())
}

// numbered repeats a piece, with its count in the place of #.
func numbered(piece string, count int) string {
	var text strings.Builder
	for i := range count {
		text.WriteString(strings.ReplaceAll(piece, "#", strconv.Itoa(i)))
	}
	return text.String()
}

// request goes the way of a stranger's posted request: decoding, parsing, the content model and canonical form.
func request(name, piece string, most int) shape {
	return shape{"request/" + name, func(tenths int) (int, func()) {
		source := `<p:AuthnRequest xmlns:p="` + protocol.SAMLP.URI + `" ID="_1" Version="2.0" IssueInstant="x"><p:Extensions>` +
			numbered(piece, most*tenths/10) + "</p:Extensions></p:AuthnRequest>"
		message := testenv.Must(protocol.FromPost(url.Values{"SAMLRequest": {xmltree.EncodeBase64([]byte(source))}}, protocol.RequestField))
		return len(source), func() {
			root := testenv.Must(message.Parse("AuthnRequest"))
			_ = protocol.CheckModel(root) // a refusal has a cost too
			_ = xmltree.Canonicalize(io.Discard, root, xmltree.Canonical{})
		}
	}}
}

// assertion hands the work an assertion whose attribute has many values.
func assertion(name, attribute, value string, most int, work func(*xmltree.Element)) shape {
	return shape{name, func(tenths int) (int, func()) {
		source := `<Assertion xmlns="` + protocol.SAML.URI + `"><AttributeStatement><Attribute Name="` + attribute + `">` +
			numbered(value, most*tenths/10) + "</Attribute></AttributeStatement></Assertion>"
		root := testenv.Must(xmltree.Parse(source, protocol.MessageLimits))
		return len(source), func() { work(root) }
	}}
}

func readPerson(root *xmltree.Element) {
	_, _, _ = eidas.ReadPerson(eidas.WithISO9(samlsp.ReadAttributes(root)))
}

func readHistory(root *xmltree.Element) { ida.Read(root).Names(time.Now()) }

func text(name, piece string, most int, work func(string)) shape {
	return shape{name, func(tenths int) (int, func()) {
		source := strings.Repeat(piece, most*tenths/10/len(piece))
		return len(source), func() { work(source) }
	}}
}

func readAddress(fragment string) { _, _ = eidas.ParseAddress(xmltree.EncodeBase64([]byte(fragment))) }

var shapes = []shape{
	request("elements", "<a/>", 9900),
	request("IDs", `<a Id="i#"/>`, 4900),
	request("depth", strings.Repeat("<a>", 29)+strings.Repeat("</a>", 29), 340),
	request("attributes", "<a"+numbered(` a#=""`, 64)+"/>", 150),
	request("namespaces", "<a"+numbered(` xmlns:n#="u#" n#:a=""`, 32)+"/>", 150),
	request("references", "&amp;", 100_000),
	request("split text", "a<![CDATA[b]]>", 36_000),
	assertion("person/nationalities", string(eidas.Nationality), "<AttributeValue>x#</AttributeValue>", 9900, readPerson),
	assertion("person/names", string(eidas.CurrentFamilyName), "<AttributeValue>Ж#</AttributeValue>", 9900, readPerson),
	assertion("history/at its limit", string(ida.Surname), `<AttributeValue Verified="true" To="2000" Order="1#">n#</AttributeValue>`, 64, readHistory),
	assertion("history/past its limit", string(ida.Surname), `<AttributeValue Verified="true">n#</AttributeValue>`, 4900, readHistory),
	text("address/nested", "<a>", 12_000, readAddress),
	text("address/unescaped", "<PoBox>&</PoBox>", 12_000, readAddress),
	text("address/unclosed", "<PoBox>&", 12_000, readAddress),
	text("query/parameters", "a=&", 64<<10, func(query string) { _, _ = protocol.FromRedirect(query, protocol.RequestField) }),
}

// BenchmarkParsers shows each at a tenth of its limit and at the limit. In step, their MB/s are alike.
// Markdown, HTML, CRLs and metadata have theirs beside their packages.
func BenchmarkParsers(b *testing.B) {
	for _, shape := range slices.Concat(shapes, tokenShapes) {
		for _, tenths := range []int{1, 10} {
			size, work := shape.prepare(tenths)
			b.Run(fmt.Sprintf("%s/x%d", shape.name, tenths), func(b *testing.B) {
				b.SetBytes(int64(size))
				b.ReportAllocs()
				for b.Loop() {
					work()
				}
			})
		}
	}
}
