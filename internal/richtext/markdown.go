package richtext

import (
	"fmt"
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
	"github.com/yuin/goldmark/util"
	"golang.org/x/net/html"
)

// A table is padded to its columns times its rows.
const (
	maxLines = 1000
	maxPipes = 16 // on one line
)

var markdown = goldmark.New(
	// There are no link definitions, which are invisible and can be repeated without bound.
	goldmark.WithParser(parser.NewParser(parser.WithBlockParsers(parser.DefaultBlockParsers()...), parser.WithInlineParsers(parser.DefaultInlineParsers()...))),
	goldmark.WithExtensions(extension.Table),
	// Raw HTML goes on to the sanitiser. Goldmark would drop a block of it with its text.
	goldmark.WithRendererOptions(goldhtml.WithUnsafe(), goldhtml.WithHardWraps(), renderer.WithNodeRenderers(util.Prioritized(linksAsText{}, 0))),
)

var scriptLink = regexp.MustCompile(`(?i)\]\(\s*(?:javascript|vbscript|data):(?:\([^()]*\)|[^()])*\)`)

// fromMarkdown reports whether the result has all the words and numbers of the
// source. Markdown drops a surplus cell and renumbers a list.
func fromMarkdown(source string) (rendered string, faithful bool, _ error) {
	lines := strings.Split(source, "\n")
	for _, line := range lines {
		if len(lines) > maxLines || strings.Count(line, "|") > maxPipes {
			return "", false, fmt.Errorf("it is over the limit of %d lines, or of %d table columns", maxLines, maxPipes-1)
		}
	}
	if strings.Count(strings.ReplaceAll(source, " ", ""), strings.Repeat(">", maxDepth)) > 0 {
		return "", false, errTooDeep
	}
	source = scriptLink.ReplaceAllString(source, "]()")
	var out strings.Builder
	err := markdown.Convert([]byte(source), &out)
	return out.String(), words(withNumbers(out.String())) == words(withNumbers(source)), err
}

var (
	anyTag  = regexp.MustCompile(`</?[A-Za-z][A-Za-z0-9]*(?:\s[^<>]*)?/?>`)
	listTag = regexp.MustCompile(`<ol(?: start="(\d+)")?>|<ul>|</[ou]l>|<li>`)
)

func words(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsNumber(r) {
			return r
		}
		return -1
	}, anyTag.ReplaceAllString(html.UnescapeString(text), ""))
}

// withNumbers writes out the numbers that a browser gives to list items.
func withNumbers(markup string) string {
	var next []int // for each open list; negative if it has bullets
	return listTag.ReplaceAllStringFunc(markup, func(tag string) string {
		switch last := len(next) - 1; {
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
			return strconv.Itoa(next[last] - 1)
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
