package xmltree

import (
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/lab/testenv"
)

func canonical(e *Element, options Canonical) string {
	var out strings.Builder
	if err := Canonicalize(&out, e, options); err != nil {
		panic(err)
	}
	return out.String()
}

func TestCanonicalFormOfAnInnerElement(t *testing.T) {
	inner := parse(`<r xmlns="urn:d" xmlns:p="urn:p" xmlns:xs="urn:xs" xml:lang="sv">` +
		`<p:a><p:b xmlns:xs="urn:other"/><p:c xmlns:xs="urn:xs" xmlns=""/></p:a></r>`).Nodes[0].Element
	for _, c := range []struct {
		options Canonical
		want    string
	}{
		{Canonical{}, `<p:a xmlns:p="urn:p"><p:b></p:b><p:c></p:c></p:a>`},
		{Canonical{Omit: inner.Nodes[0].Element}, `<p:a xmlns:p="urn:p"><p:c></p:c></p:a>`},
		{Canonical{Inclusive: []string{"xs", "unbound"}}, `<p:a xmlns:p="urn:p" xmlns:xs="urn:xs"><p:b xmlns:xs="urn:other"></p:b><p:c></p:c></p:a>`},
		{Canonical{Inclusive: []string{""}}, `<p:a xmlns="urn:d" xmlns:p="urn:p"><p:b></p:b><p:c xmlns=""></p:c></p:a>`},
	} {
		if got := canonical(inner, c.options); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

// generate makes a document that is dense in what canonicalization must get right.
func generate(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 1))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	value := func() (text string) {
		for range random.IntN(5) {
			text += pick("x", " ", "\n", "\r\n", "\r", "\t", "&#13;", "&#xA;", "&#9;", "&lt;", ">", "&amp;", "&quot;", "&apos;", "å", "Ω", "𝟘")
		}
		return text
	}
	var element func(depth int) string
	element = func(depth int) string {
		name := pick("", "", "a:", "b:", "z:") + pick("e", "E", "é")
		var parts []string
		// Each prefix has URIs of its own, so that attribute names stay distinct.
		for _, binding := range [][]string{{"a", "urn:9", "urn:2"}, {"b", "urn:1", "urn:8"}, {"z", "http://a/", "urn:5"}} {
			if depth == 0 || random.IntN(4) == 0 {
				parts = append(parts, fmt.Sprintf(`xmlns:%s="%s"`, binding[0], pick(binding[1:]...)))
			}
		}
		if random.IntN(3) == 0 {
			parts = append(parts, `xmlns="`+pick("", "urn:d", "urn:1")+`"`)
		}
		for _, attribute := range []string{"k", "K", "a:k", "b:k", "z:a", "xml:lang"} {
			if quote := pick(`"`, `'`); random.IntN(3) == 0 {
				parts = append(parts, attribute+pick("=", " = ")+quote+value()+quote)
			}
		}
		random.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
		text := "<" + name + " " + strings.Join(parts, pick(" ", "\n"))
		if depth > 3 || depth > 0 && random.IntN(5) == 0 {
			return text + "/>"
		}
		text += ">"
		for range random.IntN(4) {
			text += value() + pick("", "", "<!--c-->", "<?p  d ?>", "<?p?>", "<![CDATA[<&\r\n]]]>") + element(depth+1)
		}
		return text + "</" + name + pick(">", " >")
	}
	return pick("", `<?xml version="1.0"?>`) + pick("", "\n<?before x?>\n") + element(0) + pick("", "\n", "<?after?>")
}

func TestCanonicalFormEqualsThatOfXmllint(t *testing.T) {
	xmllint := testenv.Program(t, "xmllint", "libxml2-utils")
	comments := regexp.MustCompile(`<!--c-->`) // xmllint has only the form with comments
	folder := t.TempDir()
	for seed := range uint64(300) {
		source := generate(seed)
		root, file := parse(source), testenv.Write(t, folder, "in.xml", source)
		for flag, ours := range map[string]string{
			"--exc-c14n": canonical(root, Canonical{Document: true}),
			"--c14n":     canonical(root, Canonical{Document: true, Inclusive: []string{"", "a", "b", "z"}}),
		} {
			if theirs := comments.ReplaceAllString(string(testenv.Run(t, xmllint, flag, file)), ""); ours != theirs {
				t.Fatalf("seed %d, %s\n ours: %q\ntheirs: %q", seed, flag, ours, theirs)
			}
		}
	}
}

// Canonical form is a fixed point, and keeps every name and text.
func FuzzCanonicalize(f *testing.F) {
	for seed := range uint64(20) {
		f.Add(generate(seed), "a")
	}
	roomy := Limits{Bytes: 1 << 30, Depth: 32, Nodes: 1 << 20, Attributes: 100}
	f.Fuzz(func(t *testing.T, source, prefix string) {
		root, err := Parse(source, testLimits)
		if err != nil {
			return
		}
		options := Canonical{Document: true, Inclusive: []string{prefix}}
		first := canonical(root, options)
		again, err := Parse(first, roomy)
		if err != nil || canonical(again, options) != first {
			t.Fatalf("%q gives %q, which is not canonical (%v)", source, first, err)
		}
		if names(root) != names(again) || allText(root) != allText(again) {
			t.Fatalf("%q means something else as %q", source, first)
		}
	})
}

func names(root *Element) (all string) {
	root.Walk(func(e *Element) bool {
		all += fmt.Sprintf("{%s}%s/%d ", e.Space.URI, e.Local, len(e.Attrs))
		return true
	})
	return all
}

func BenchmarkParseAndCanonicalize(b *testing.B) {
	source := string(testenv.ReadCorpus(b, "messages/resp-eunode-2024-rsa-oaep-sha256.plain.xml"))
	b.SetBytes(int64(len(source)))
	b.ReportAllocs()
	for b.Loop() {
		testenv.OK(b, Canonicalize(io.Discard, parse(source), Canonical{}))
	}
}
