package richtext

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
)

// worstShapes each repeat a piece up to a size, and then end in another.
var worstShapes = map[string]struct {
	format      Format
	piece, tail string
}{
	"nested lists":       {Markdown, "- ", "a" + strings.Repeat("\n", 990)},
	"nested numbers":     {Markdown, "1. ", "a" + strings.Repeat("\n", 990)},
	"quotes and lists":   {Markdown, "> - ", "a" + strings.Repeat("\n", 990)},
	"lists at the limit": {Markdown, strings.Repeat("- ", 23) + "a\n", ""},
	"marks at the limit": {Markdown, strings.Repeat("*a_ ", 500) + "\n\n", ""},
	"links at the limit": {Markdown, "a", strings.Repeat("[a](", 32)},
	"open links":         {Markdown, "[a](", ""},
	"open addresses":     {Markdown, "[a](<", ""},
	"open titles":        {Markdown, `[a](b "`, ""},
	"open brackets":      {Markdown, "[", "a"},
	"open images":        {Markdown, "![[]()", ""},
	"closed brackets":    {Markdown, "[a]", ""},
	"open emphasis":      {Markdown, "*a ", ""},
	"mixed emphasis":     {Markdown, "*a_ ", ""},
	"closing emphasis":   {Markdown, "a* b_ ", ""},
	"backticks":          {Markdown, "a`b``c```", ""},
	"open tags":          {Markdown, "a <b c='", ""},
	"open comments":      {Markdown, "a <!--", ""},
	"instructions":       {Markdown, "a <?", ""},
	"entities":           {Markdown, "&a", ""},
	"paragraphs":         {HTML, "<p><b>a", ""},
	"nested elements":    {HTML, "<div>", "a"},
	"cells":              {HTML, "<table><td>", "a"},
	"end tags":           {HTML, "<span></p>", "a"},
	"attributes":         {HTML, `<p style="a:b;`, `">a`},
	"plain text":         {Plain, "a <\n", ""},
}

// BenchmarkRender shows the time for each byte at a tenth of the limit, and at the limit.
func BenchmarkRender(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(worstShapes)) {
		shape := worstShapes[name]
		for _, size := range []int{maxSource / 10, maxSource} {
			message := Text{shape.format, strings.Repeat(shape.piece, (size-len(shape.tail))/len(shape.piece)) + shape.tail}
			b.Run(fmt.Sprintf("%s/%d", name, size), func(b *testing.B) {
				b.SetBytes(int64(len(message.Source)))
				for b.Loop() {
					_, _ = message.Render() // a refusal has a cost too
				}
			})
		}
	}
}
