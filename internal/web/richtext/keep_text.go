package richtext

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"
)

// A parser opens every unclosed formatting element again in each paragraph.
const (
	maxTags       = 6000
	maxFormatting = 3 // open of one kind
)

var (
	formatting = strings.Fields("b strong i em u s code")
	// unwanted are real elements whose tags go, and whose text stays.
	unwanted = strings.Fields(
		`a abbr address article aside audio base big body button caption center cite col colgroup dd details dl dt embed
		figcaption figure font footer form frame frameset head header html iframe img input ins label link main mark marquee math meta nav
		noscript object option q section select small source summary svg template textarea tfoot time tt video`,
	)
	errUnfinished = errors.New("a tag, a comment or a script in it is never closed, and would swallow the rest")
)

// keepText goes before the sanitiser, which would drop words with what it does not
// know. Only scripts, style sheets, comments and a tag's settings may vanish: <Anna> is text.
func keepText(source string) (string, error) {
	var out strings.Builder
	tokens, tags, open := html.NewTokenizer(strings.NewReader(source)), 0, map[string]int{}
	for {
		kind := tokens.Next()
		raw := string(tokens.Raw())
		tagName, hasAttributes := tokens.TagName()
		name := string(bytes.ToLower(tagName))
		isComment := strings.HasPrefix(raw, "<!--")
		switch {
		case kind == html.ErrorToken && raw == "":
			return out.String(), nil
		case kind == html.ErrorToken, isComment && !strings.HasSuffix(raw, "-->"):
			return "", errUnfinished
		case kind == html.TextToken:
			out.WriteString(strings.ReplaceAll(raw, "<", "&lt;"))
		case isComment, htmlDoctype.MatchString(raw):
		case kind != html.EndTagToken && (name == "script" || name == "style"):
			next := tokens.Next()
			if next != html.EndTagToken && (next != html.TextToken || tokens.Next() != html.EndTagToken) {
				return "", errUnfinished
			}
		default:
			tokens.NextIsNotRawText()
			caption, isMarkup := readAttributes(tokens, hasAttributes, strings.ToLower(raw))
			if kind == html.EndTagToken && !plainEndTag.MatchString(raw) || !isMarkup || !isElement(name) {
				out.WriteString(html.EscapeString(raw))
				continue
			}
			out.WriteString(keptTag(name, raw) + caption)
			tags++
			if slices.Contains(formatting, name) && kind == html.EndTagToken {
				open[name] = max(0, open[name]-1)
			} else if slices.Contains(formatting, name) {
				open[name]++
			}
			if tags > maxTags || open[name] > maxFormatting {
				return "", fmt.Errorf("it is over the limit of %d tags, or has formatting nested in itself", maxTags)
			}
		}
	}
}

var (
	htmlDoctype = regexp.MustCompile(
		`^(?i)<!doctype html(?: public "-//W3C//DTD X?HTML [\w.]+(?: \w+)?//EN"(?:\s+"[^"\s]*")?)?\s*>$`,
	)
	plainEndTag = regexp.MustCompile(`^</\w+\s*>$`)
	// captions are the attributes that a browser would show, and flags those that need no value.
	captions = strings.Fields("alt title value label placeholder")
	flags    = strings.Fields(`allowfullscreen autofocus autoplay border checked compact controls disabled download
		hidden loop multiple muted noshade nowrap open readonly required reversed selected`)
)

// readAttributes returns the words that a tag shows by its attributes. In "a <b and c> d"
// there are bare words where attributes would be, and so it is no markup.
func readAttributes(tokens *html.Tokenizer, more bool, tag string) (caption string, isMarkup bool) {
	var shown strings.Builder
	for more {
		var name, value []byte
		name, value, more = tokens.TagAttr()
		switch {
		case len(value) > 0 && slices.Contains(captions, string(name)):
			shown.WriteString(" (" + html.EscapeString(string(value)) + ") ")
		case len(value) == 0 && !slices.Contains(flags, string(name)) && !strings.Contains(tag, string(name)+"="):
			return "", false
		}
	}
	return shown.String(), true
}

func isElement(name string) bool {
	return name == "strike" || slices.Contains(elements, name) || slices.Contains(unwanted, name)
}

func keptTag(name, raw string) string {
	switch {
	case name == "td" || name == "th":
		return " " + raw // outside a table the tag is ignored, and 1 and 500 must not become 1500
	case name == "strike":
		return raw[:strings.IndexAny(raw, "sS")] + "s>"
	case slices.Contains(elements, name):
		return raw
	}
	return " "
}
