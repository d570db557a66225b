package richtext

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/renderer"
	goldhtml "github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
	"golang.org/x/net/html"
)

var markdown = goldmark.New(
	// There are no link definitions, which are invisible and can be repeated without bound.
	goldmark.WithParser(
		parser.NewParser(
			parser.WithBlockParsers(parser.DefaultBlockParsers()...),
			parser.WithInlineParsers(parser.DefaultInlineParsers()...),
		),
	),
	goldmark.WithExtensions(extension.Table),
	// Raw HTML goes on to the sanitiser. Goldmark would drop a block of it with its text.
	goldmark.WithRendererOptions(
		goldhtml.WithUnsafe(),
		goldhtml.WithHardWraps(),
		renderer.WithNodeRenderers(util.Prioritized(linksAsText{}, 0)),
	),
)

// asWritten renders raw HTML as text, so that every tag in its output is one that Markdown made.
var asWritten = renderer.NewRenderer(renderer.WithNodeRenderers(
	util.Prioritized(goldhtml.NewRenderer(), 1000), util.Prioritized(extension.NewTableHTMLRenderer(), 500),
	util.Prioritized(linksAsText{}, 0), util.Prioritized(htmlAsText{}, 0),
))

// fromMarkdown reports whether the result has all the words and numbers of the
// source. Markdown drops a surplus cell or a link's title, renumbers a list, and makes 234 of 2*3*4.
func fromMarkdown(source string) (rendered string, faithful bool, _ error) {
	if affordable, err := checkShape(source); !affordable {
		return "", false, err
	}
	original := []byte(source)
	document := markdown.Parser().Parse(text.NewReader(original))
	var out, written strings.Builder
	err := errors.Join(
		markdown.Renderer().Render(&out, original, document),
		asWritten.Render(&written, original, document),
	)
	shown := anyTag.ReplaceAllString(withNumbers(written.String()), "")
	return out.String(), words(shown) == words(source) && !hidesWords(document, original), err
}

var (
	anyTag  = regexp.MustCompile(`</?[A-Za-z][A-Za-z0-9]*(?:\s[^<>]*)?/?>`)
	listTag = regexp.MustCompile(`<ol(?: start="(\d+)")?>|<ul>|</[ou]l>|<li>`)
)

// words returns the letters and digits of a text, with a space wherever something parts two digits.
func words(markup string) string {
	var kept strings.Builder
	var afterDigit, parted bool
	for _, r := range html.UnescapeString(markup) {
		isDigit := unicode.IsNumber(r)
		if !isDigit && !unicode.IsLetter(r) {
			parted = true
			continue
		}
		if isDigit && afterDigit && parted {
			kept.WriteByte(' ')
		}
		kept.WriteRune(r)
		afterDigit, parted = isDigit, false
	}
	return kept.String()
}

// withNumbers writes out the numbers that a browser gives to list items.
func withNumbers(markup string) string {
	var next []int // for each open list; negative if it has bullets
	return listTag.ReplaceAllStringFunc(markup, func(tag string) string {
		last := len(next) - 1
		switch {
		case tag == "<ul>":
			next = append(next, -1)
		case tag == "<ol>":
			next = append(next, 1)
		case strings.HasPrefix(tag, "<ol"):
			start, _ := strconv.Atoi(listTag.FindStringSubmatch(tag)[1])
			next = append(next, start)
		case last >= 0 && tag != "<li>":
			next = next[:last]
		case last >= 0 && next[last] >= 0:
			next[last]++
			return strconv.Itoa(next[last]-1) + ". "
		}
		return ""
	})
}

// linksAsText writes an address out, since it is a part of what is signed.
type linksAsText struct{}

func (linksAsText) RegisterFuncs(registry renderer.NodeRendererFuncRegisterer) {
	write := func(out util.BufWriter, _ []byte, node ast.Node, entering bool) (_ ast.WalkStatus, err error) {
		var address []byte
		switch node := node.(type) {
		case *ast.Link:
			address = node.Destination
		case *ast.Image:
			address = node.Destination
		}
		if !entering && len(address) > 0 {
			_, err = out.WriteString(" (" + string(util.EscapeHTML(address)) + ")")
		}
		return ast.WalkContinue, err
	}
	registry.Register(ast.KindLink, write)
	registry.Register(ast.KindImage, write)
}

// rawHTML returns what a node passes on as HTML, if anything.
func rawHTML(node ast.Node, source []byte) []byte {
	switch node := node.(type) {
	case *ast.RawHTML:
		return node.Segments.Value(source)
	case *ast.HTMLBlock:
		if node.HasClosure() {
			return append(node.Lines().Value(source), node.ClosureLine.Value(source)...)
		}
		return node.Lines().Value(source)
	}
	return nil
}

// moreThanATag matches a comment, a declaration, or a tag that goes on after its name.
var moreThanATag = regexp.MustCompile(`<!|<[A-Za-z][^\s/>]*[\s/]+[^\s/>]|<[A-Za-z][^>]*$`)

// codeAttribute matches what runs or loads something, which is removed as a script is.
var codeAttribute = regexp.MustCompile(`(?i)\s(?:on\w+|src)=(?:"[^"\s]*"|'[^'\s]*'|[^"'\s>]+)`)

// hidesWords reports whether raw HTML has words that no page would show.
func hidesWords(document ast.Node, source []byte) (hides bool) {
	_ = ast.Walk(document, func(node ast.Node, _ bool) (ast.WalkStatus, error) {
		hides = hides || moreThanATag.Match(codeAttribute.ReplaceAll(rawHTML(node, source), nil))
		return ast.WalkContinue, nil
	})
	return hides
}

type htmlAsText struct{}

func (htmlAsText) RegisterFuncs(registry renderer.NodeRendererFuncRegisterer) {
	write := func(out util.BufWriter, source []byte, node ast.Node, entering bool) (_ ast.WalkStatus, err error) {
		if entering {
			_, err = out.WriteString(strings.ReplaceAll(string(rawHTML(node, source)), "<", "&lt;"))
		}
		return ast.WalkContinue, err
	}
	registry.Register(ast.KindRawHTML, write)
	registry.Register(ast.KindHTMLBlock, write)
}
