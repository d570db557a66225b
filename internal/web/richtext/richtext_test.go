package richtext

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/net/html"

	"example.org/eidas-connector/internal/lab/testenv"
)

var renderings = []struct {
	format       Format
	source, want string
}{
	{Plain, "\ufeffPay <b>1 & 2</b>\r\n  now", `<div class="plain"><p>Pay &lt;b&gt;1 &amp; 2&lt;/b&gt;<br/>  now</p></div>`},
	{Plain, "1\u202e000\u200f", "<div class=\"plain\"><p>1\ufffd000\ufffd</p></div>"},
	{HTML, "1&#x202e;000", "<div>1\ufffd000</div>"},
	{HTML, `<h1 style="text-align:center;color:white">A</h1><p STYLE="Font-Weight:BOLD">b&nbsp;c</p>`,
		"<div><h3 class=\"center\">A</h3><p class=\"bold\">b\u00a0c</p></div>"},
	{HTML, `<span style="display:none" hidden class="visually-hidden">all that I own</span>`, `<div><span>all that I own</span></div>`},
	{HTML, `a<script>alert(1)</script><img src=x onerror=alert(1)><a href="https://x.invalid">b</a><style>p{}</style>`, `<div>a  b </div>`},
	{HTML, `</div></main><form action=//x.invalid><button name=action value=accept>Cancel</button><table><td>x`,
		`<div>    (accept) Cancel <table> <tbody><tr><td>x</td></tr></tbody></table></div>`},
	{HTML, `10<sup>3</sup> <del>5</del>`, `<div>10<sup>3</sup> <del>5</del></div>`},
	{Markdown, "# A\n**b**\nc", "<div><h3>A</h3>\n<p><strong>b</strong><br/>\nc</p>\n</div>"},
	{Markdown, "[terms](https://x.invalid/?a&b) [x](javascript:alert(1)) ![seal](https://x.invalid/i.png) <https://y.invalid>",
		"<div><p>terms (https://x.invalid/?a&amp;b) x (javascript:alert(1)) seal (https://x.invalid/i.png)  https://y.invalid </p>\n</div>"},
	{HTML, `<p align="">a</p>`, "<div><p>a</p></div>"},
	{Markdown, "<div>\nkept\n</div>", "<div><div>\nkept\n</div></div>"},
	{HTML, "I, <Anna B>, sign <title> <object>and</object> <strike>900</strike>100", "<div>I, &lt;Anna B&gt;, sign &lt;title&gt;  and  <s>900</s>100</div>"},
	{HTML, "<td>1</td><td>500</td><dt>2</dt><dd>0</dd>", "<div> 1  500  2  0 </div>"},
	{Markdown, "[Sum]: 900\n5~10 or 20~30", "<div><p>[Sum]: 900<br/>\n5~10 or 20~30</p>\n</div>"},
	// What Markdown would lose or renumber is shown as it was written.
	{Markdown, "|a|\n|-|\n|1|plus 9|", `<div class="plain"><p>|a|<br/>|-|<br/>|1|plus 9|</p></div>`},
	{Markdown, "2. a\n5. b", `<div class="plain"><p>2. a<br/>5. b</p></div>`},
	{Markdown, "[a](b 'c')", `<div class="plain"><p>[a](b &#39;c&#39;)</p></div>`},
	{Markdown, "7. a", "<div><ol start=\"7\">\n<li>a</li>\n</ol>\n</div>"},
}

func TestRender(t *testing.T) {
	for _, c := range renderings {
		if got := string(testenv.Must(Text{c.format, c.source}.Render())); got != c.want {
			t.Errorf("%q gives\n%q, want\n%q", c.source, got, c.want)
		}
	}
}

func TestNoWordIsSignedUnseen(t *testing.T) {
	inMarkup := []string{
		"a <b 95000 kr> b", "a <b>b</b 95000>", `<img alt="95000 kr">a`, `<p title="95000">a</p>`, `<ol><li value="95000">a</ol>`,
		`a <input value="95000">`, "<!DOCTYPE 95000> a", `<!DOCTYPE html public "95000 //DTD">a`, "a <![CDATA[95000]]>", "a <?pi 95000?>", "a <strike 95000>b</strike>",
	}
	inMarkdown := []string{
		"bilaga [1](Data: avgiften blir 95000 kr)", "[a](javascript:95000)", "![a](vbscript:95000)", `[a](b "<i x=95000>")`,
		"``` <i x=95000>\na\n```", "a <!-- 95000 -->", "<!--\n95000\n-->\n\na", "[a]: b '95000'",
		`a <a href="Data: 95000 kr">1</a>`, "a\n\n<div class='\n\n**95000** kr\n\n<div '>\n\nb", "a <a fee=95000> b", "<div\n\nid=95000>a",
	}
	for format, sources := range map[Format][]string{HTML: inMarkup, Markdown: slices.Concat(inMarkup, inMarkdown)} {
		for _, source := range sources {
			if shown := anyTag.ReplaceAllString(string(testenv.Must(Text{format, source}.Render())), ""); !strings.Contains(shown, "95000") {
				t.Errorf("%s %q is shown as %q", format, source, shown)
			}
		}
	}
	testenv.Contains(t, string(testenv.Must(Text{Markdown, "2*3*4 kr"}.Render())), "2*3*4")
}

func TestMarkdownThatWouldBeSlowNeverReachesTheParser(t *testing.T) {
	for _, marker := range []string{"- ", "1. ", "> * ", "+\t", ">"} {
		_, err := checkShape(strings.Repeat(marker, 30) + "a")
		testenv.Refused(t, err, "nested")
	}
	for source, want := range map[string]bool{
		strings.Repeat("[a](", 33): false, strings.Repeat("*a_ ", 501): false, strings.Repeat("- ", 40): true, strings.Repeat("**a** b\n\n", 490): true,
	} {
		if affordable := testenv.Must(checkShape(source)); affordable != want {
			t.Errorf("%.20q is parsed: %t", source, affordable)
		}
	}
}

func TestWhatCannotBeShownIsRefused(t *testing.T) {
	for cause, text := range map[string]Text{
		"limit of 32768":   {Plain, strings.Repeat("a", maxSource+1)},
		"as HTML":          {Plain, strings.Repeat("'", maxSource)},
		"not UTF-8":        {Plain, "\xe5"},
		"no text":          {HTML, "<script>a</script> <p></p>"},
		"nested":           {Markdown, strings.Repeat("> ", 30) + "a"},
		"control":          {Plain, "a\x01"},
		"no text to show":  {Plain, "\u200b\u3164"},
		"never closed":     {HTML, `a<p title="b>and 9000</p>`},
		"swallow":          {HTML, "a<script>and 9000"},
		"the rest":         {HTML, "a<!-- and 9000"},
		"nested in itself": {HTML, strings.Repeat("<b>", 100) + strings.Repeat("<p>x", 1000)},
		"table columns":    {Markdown, strings.Repeat("|a", 1000) + "\n" + strings.Repeat("|-", 1000) + strings.Repeat("\na", 900)},
		"unknown":          {"pdf", "a"},
	} {
		_, err := text.Render()
		testenv.Refused(t, err, cause)
	}
}

// FuzzRender reads the result as a browser would, inside a page.
func FuzzRender(f *testing.F) {
	for _, c := range renderings {
		f.Add(string(c.format), c.source)
	}
	allowed := strings.Fields("h3 h4 h5 h6 div span p table tr td b strong i u br ol ul li em code pre blockquote hr thead tbody th del s sub sup")
	f.Fuzz(func(t *testing.T, format, source string) {
		rendered, err := Text{Format(format), source}.Render()
		if err != nil {
			return
		}
		page := testenv.Must(html.Parse(strings.NewReader("<main><section>" + string(rendered) + "</section><footer></footer></main>")))
		main := page.FirstChild.LastChild.FirstChild
		if footer := main.FirstChild.NextSibling; footer == nil || footer.Data != "footer" || footer.FirstChild != nil {
			t.Fatalf("%q breaks out of its frame", rendered)
		}
		for node := range main.FirstChild.Descendants() {
			if node.Type != html.TextNode && !slices.Contains(allowed, node.Data) {
				t.Fatalf("%q has a %s", rendered, node.Data)
			}
			for _, attribute := range node.Attr {
				if !slices.Contains([]string{"class", "start", "colspan"}, attribute.Key) {
					t.Fatalf("%q has the attribute %s", rendered, attribute.Key)
				}
			}
		}
	})
}
