package xmltree

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/lab/testenv"
)

var testLimits = Limits{Bytes: 1 << 20, Depth: 32, Nodes: 5000, Attributes: 32}

func parse(source string) *Element { return testenv.Must(Parse(source, testLimits)) }

var malformed = map[string]string{
	``:                                   "no root",
	`text`:                               "no root",
	`<!DOCTYPE a [<!ENTITY e "x">]><a/>`: "DTD",
	`<a/><!DOCTYPE a>`:                   "DTD",
	`<a><!ENTITY e "x"></a>`:             "name was expected",
	`<a>&e;</a>`:                         "starts no character reference",
	`<a>&#0;</a>`:                        "starts no character reference",
	`<a>&#xD800;</a>`:                    "starts no character reference",
	`<a>&#+65;</a>`:                      "starts no character reference",
	`<a>&65;</a>`:                        "starts no character reference",
	`<a>&amp</a>`:                        "starts no character reference",
	`<a>]]></a>`:                         "]]>",
	"<a>\x00</a>":                        "control character",
	"<a>\n\n\xe5</a>":                    "line 3",
	`<a/><b/>`:                           "after the root",
	`<a></ab>`:                           "closed by another",
	`<a><b></a></b>`:                     "closed by another",
	`<a>`:                                "ends inside",
	`<a b="1" b="2"/>`:                   "twice",
	`<a b="1"c="2"/>`:                    "malformed",
	`<a b=1/>`:                           "no quoted value",
	`<a b="<"/>`:                         "holds a <",
	`<p:a/>`:                             "not declared",
	`<a p:b=""/>`:                        "not declared",
	`<xmlns:a/>`:                         "not declared",
	`<a:b:c xmlns:a="u"/>`:               "malformed",
	`<a :b="1"/>`:                        "name was expected",
	`<a xmlns:="u"/>`:                    "no quoted value",
	`<a xmlns:p=""/>`:                    "bound to nothing",
	`<a xmlns:xml="u"/>`:                 "reserved",
	`<a xmlns:xmlns="u"/>`:               "reserved",
	`<a xmlns:p="` + XML.URI + `"/>`:     "reserved",
	`<a xmlns="u" xmlns="v"/>`:           "declared twice",
	`<a><!-- a -- b --></a>`:             "-- in a comment",
	`<a><?xml version="1.0"?></a>`:       "not first",
	`<a xmlns:p="u" xmlns:q="u" p:b="1" q:b="2"/>`: "twice",
}

func TestMalformedDocumentsAreRefusedWithTheCause(t *testing.T) {
	for source, cause := range malformed {
		t.Run(source, func(t *testing.T) {
			_, err := Parse(source, testLimits)
			testenv.Refused(t, err, cause)
		})
	}
}

func TestLimitsAdmitTheirValueAndRefuseOneMore(t *testing.T) {
	attributes := func(n int, format string) (text string) {
		for i := range n {
			text += fmt.Sprintf(format, i)
		}
		return text
	}
	for name, c := range map[string]struct {
		limit    int
		document func(n int) string
	}{
		"bytes":      {testLimits.Bytes, func(n int) string { return "<a>" + strings.Repeat("x", n-7) + "</a>" }},
		"depth":      {testLimits.Depth, func(n int) string { return strings.Repeat("<a>", n) + strings.Repeat("</a>", n) }},
		"elements":   {testLimits.Nodes, func(n int) string { return "<a>" + strings.Repeat("<b/>", n-1) + "</a>" }},
		"comments":   {testLimits.Nodes, func(n int) string { return "<a>" + strings.Repeat("<!---->", n-1) + "</a>" }},
		"attributes": {testLimits.Attributes, func(n int) string { return "<a" + attributes(n, ` a%d=""`) + "/>" }},
		"name":       {maxNameLength, func(n int) string { return "<" + strings.Repeat("a", n) + "/>" }},
		"namespace":  {maxNameLength, func(n int) string { return `<a xmlns="` + strings.Repeat("u", n) + `"/>` }},
		"bindings": {maxBindings / 32, func(n int) string {
			return strings.Repeat("<a"+attributes(32, ` xmlns:p%d="u"`)+">", n) + strings.Repeat("</a>", n)
		}},
	} {
		if _, err := Parse(c.document(c.limit), testLimits); err != nil {
			t.Errorf("%s at the limit: %v", name, err)
		}
		if _, err := Parse(c.document(c.limit+1), testLimits); !errors.Is(err, ErrLimit) {
			t.Errorf("%s past the limit: %v", name, err)
		}
	}
}

func TestTextIsNeverCutShort(t *testing.T) {
	for source, interrupted := range map[string]bool{
		"<a>12<!--x-->34</a>":            true,
		"<a>12<?x y?>34</a>":             true,
		"<a>1<![CDATA[23]]>&#x34;</a>":   false,
		"<a> <!--x--> 1234<!--y--> </a>": false,
	} {
		if e := parse(source); e.Text() != "1234" || e.Interrupted() != interrupted {
			t.Errorf("%s: text %q, interrupted %v", source, e.Text(), e.Interrupted())
		}
	}
}

func TestAnAttributeInANamespaceIsAnotherAttribute(t *testing.T) {
	e := parse(`<a xmlns:x="u" x:ID="before" ID=" real " xmlns:ID="v" xml:ID="after"/>`)
	var decoded struct {
		ID string `xml:",attr"`
	}
	testenv.OK(t, e.Decoder(func(*Element) bool { return false }).Decode(&decoded))
	if e.Attr("ID") != "real" || decoded.ID != "real" {
		t.Errorf("the tree reads %q and encoding/xml %q", e.Attr("ID"), decoded.ID)
	}
}

func TestDecryptedContentMayUseThePrefixesAroundIt(t *testing.T) {
	context := parse(`<r xmlns:p="urn:outer" xmlns:xs="urn:xs"><c xmlns:p="urn:inner"/></r>`).Child(Namespace{}, "c")
	e := testenv.Must(ParseInside(context, `<p:a/>`, testLimits))
	if got, want := string(Marshal(e)), `<p:a xmlns:p="urn:inner" xmlns:xs="urn:xs"></p:a>`; got != want {
		t.Errorf("got %s", got)
	}
}

func TestBuiltTextStaysText(t *testing.T) {
	const hostile = "\"'<&]]>\r\n\t</a>x"
	e := parse(string(Marshal(New(Namespace{}, "a").Set("b", hostile).SetText(hostile + "\x00\xff"))))
	if e.Attr("b") != hostile || e.Text() != hostile+"\uFFFD\uFFFD" {
		t.Errorf("got %q and %q", e.Attr("b"), e.Text())
	}
}

// What we accept must survive a round trip, and encoding/xml must see the same text in it.
func FuzzParse(f *testing.F) {
	for source := range malformed {
		f.Add(source)
	}
	for seed := range uint64(20) {
		f.Add(generate(seed))
	}
	f.Fuzz(func(t *testing.T, source string) {
		root, err := Parse(source, testLimits)
		if err != nil {
			return
		}
		written := string(Marshal(root))
		again, err := Parse(written, Limits{Bytes: 1 << 30, Depth: 32, Nodes: 5000, Attributes: 32})
		if err != nil || string(Marshal(again)) != written {
			t.Fatalf("%q is written as %q, which reads as %v", source, written, err)
		}
		if theirs, read := textByStandardLibrary(source); read && Trim(theirs) != Trim(allText(root)) {
			t.Fatalf("%q: we read %q, encoding/xml %q", source, allText(root), theirs)
		}
	})
}

func allText(e *Element) (text string) {
	for _, node := range e.Nodes {
		if node.Element != nil {
			text += allText(node.Element)
		} else if !node.Instruction {
			text += node.Text
		}
	}
	return text
}

func textByStandardLibrary(source string) (text string, read bool) {
	decoder := xml.NewDecoder(strings.NewReader(strings.TrimPrefix(source, "\uFEFF")))
	for {
		token, err := decoder.Token()
		if err != nil {
			return text, errors.Is(err, io.EOF)
		}
		if data, isText := token.(xml.CharData); isText {
			text += string(data)
		}
	}
}

func TestATreeStaysWithinItsMemory(t *testing.T) {
	limits := Limits{Bytes: 64 << 20, Depth: 8, Nodes: math.MaxInt, Attributes: 64, Memory: 8 << 20}
	for _, piece := range []string{"<a/>\n", `<a b="" c="" d="" e=""/>`, "<?a b?>\n", `<a xmlns:b="c" xmlns:d="e"/>`, "<a><b/><b/></a>", "<a>&lt;" + strings.Repeat("x", 999) + "</a>"} {
		source := "<r>" + strings.Repeat(piece, 16<<20/len(piece)) + "</r>"
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Parse(source, limits)
		runtime.ReadMemStats(&after)
		if allocated := int(after.TotalAlloc - before.TotalAlloc); !errors.Is(err, ErrLimit) || allocated > limits.Memory*5/4 {
			t.Errorf("%.30s: %d MB are allocated, with the error %v", piece, allocated>>20, err)
		}
	}
}
