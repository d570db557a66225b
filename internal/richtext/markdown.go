package richtext

import (
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/util"
)

// Raw HTML goes on to the sanitiser. Goldmark would drop a block of it with its text.
var markdown = goldmark.New(
	goldmark.WithExtensions(extension.Table, extension.Strikethrough),
	goldmark.WithRendererOptions(html.WithUnsafe(), html.WithHardWraps(), renderer.WithNodeRenderers(util.Prioritized(linksAsText{}, 0))),
)

func fromMarkdown(source string) (string, error) {
	var out strings.Builder
	err := markdown.Convert([]byte(source), &out)
	return out.String(), err
}

// linksAsText writes a web address out, since it is a part of what is signed, and an image's description.
type linksAsText struct{}

func (linksAsText) RegisterFuncs(registry renderer.NodeRendererFuncRegisterer) {
	write := func(out util.BufWriter, _ []byte, node ast.Node, entering bool) (_ ast.WalkStatus, err error) {
		if link, isLink := node.(*ast.Link); isLink && !entering && strings.HasPrefix(string(link.Destination), "http") {
			_, err = out.WriteString(" (" + string(util.EscapeHTML(link.Destination)) + ")")
		}
		return ast.WalkContinue, err
	}
	registry.Register(ast.KindLink, write)
	registry.Register(ast.KindImage, write)
}
