package richtext

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/microcosm-cc/bluemonday"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// maxDepth keeps indentation from pushing text out of view.
const maxDepth = 24

var errTooDeep = fmt.Errorf("it is over the limit of %d nested elements", maxDepth)

// styles are the declarations that are kept, each as a class, since the page's
// policy allows no style attribute. None of them can hide or move text.
var styles = []struct{ property, value, class string }{
	{"font-weight", "bold", "bold"},
	{"font-style", "italic", "italic"},
	{"text-decoration", "underline", "underline"},
	{"text-decoration", "line-through", "struck"},
	{"text-align", "center", "center"},
	{"text-align", "right", "right"},
}

// elements has those of the Implementation Profile for DSS, section 2.1.3.8.1, and
// then those that Markdown makes or without which a text would say something else.
var elements = strings.Fields(`h1 h2 h3 h4 div span p table tr td b strong i u br ol ul li
h5 h6 em code pre blockquote hr thead tbody th del s sub sup`)

var policy = sync.OnceValue(func() *bluemonday.Policy {
	p := bluemonday.NewPolicy()
	p.AllowElements(elements...)
	p.AllowAttrs("start").Matching(bluemonday.Integer).OnElements("ol")
	p.AllowAttrs("colspan").Matching(regexp.MustCompile(`^[1-9]$`)).OnElements("td", "th")
	for _, style := range styles {
		p.AllowStyles(style.property).MatchingEnum(style.value).Globally()
	}
	return p
})

// A message's headings come under the page's own two levels.
var lowerHeading = map[atom.Atom]atom.Atom{
	atom.H1: atom.H3,
	atom.H2: atom.H4,
	atom.H3: atom.H5,
	atom.H4: atom.H6,
	atom.H5: atom.H6,
}

// sanitize parses what the sanitiser leaves, which may still close tags that it
// never opened and so break out of its frame.
func sanitize(source string, keepSpaces bool) (string, error) {
	source, err := keepText(source)
	if err != nil {
		return "", err
	}
	nodes, err := html.ParseFragment(
		strings.NewReader(policy().Sanitize(source)),
		&html.Node{Type: html.ElementNode, Data: "div", DataAtom: atom.Div},
	)
	if err != nil {
		return "", err
	}
	frame := &html.Node{Type: html.ElementNode, Data: "div", DataAtom: atom.Div}
	if keepSpaces {
		frame.Attr = []html.Attribute{{Key: "class", Val: "plain"}}
	}
	hasText := false
	for _, node := range nodes {
		frame.AppendChild(node)
	}
	for node := range frame.Descendants() {
		switch {
		case node.Type == html.TextNode:
			node.Data = strings.Map(unmask, node.Data) // a character reference has now been decoded
			hasText = hasText || strings.ContainsFunc(node.Data, isVisible)
		case len(slices.Collect(node.Ancestors())) > maxDepth:
			return "", errTooDeep
		default:
			restyle(node)
		}
	}
	if !hasText {
		return "", errors.New("it has no text to show")
	}
	var out strings.Builder
	err = html.Render(&out, frame)
	return out.String(), err
}

func isVisible(r rune) bool {
	return unicode.In(r, unicode.L, unicode.N, unicode.P, unicode.S) &&
		!unicode.Is(unicode.Other_Default_Ignorable_Code_Point, r)
}

func restyle(node *html.Node) {
	if lower, isHeading := lowerHeading[node.DataAtom]; isHeading {
		node.DataAtom, node.Data = lower, lower.String()
	}
	for i, attribute := range node.Attr {
		if attribute.Key != "style" {
			continue
		}
		var classes []string
		for _, style := range styles {
			if strings.Contains(strings.ToLower(attribute.Val), style.property+": "+style.value) {
				classes = append(classes, style.class)
			}
		}
		node.Attr[i] = html.Attribute{Key: "class", Val: strings.Join(classes, " ")}
	}
}
