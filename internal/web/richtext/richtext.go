// Package richtext turns a message that an SP wrote into HTML that is safe to put
// in a page: no script, no link, nothing fetched, and nothing that hides text.
// A front calls [Text.Render] to refuse what can't be shown, and the page calls it again.
package richtext

import (
	"errors"
	"fmt"
	"html/template"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Format is how a message is written. Its values are a stored format.
type Format string

// The formats.
const (
	Plain    Format = "text"
	Markdown Format = "markdown"
	HTML     Format = "html"
)

const (
	// maxSource bounds a message as it was written.
	maxSource = 32 << 10
	// maxRendered keeps a page under 100 kB.
	maxRendered = 56 << 10
)

// FormatOf returns the format for a media type, where none means plain text. HTML is not among them.
func FormatOf(mediaType string) (_ Format, known bool) {
	bare, _, _ := strings.Cut(strings.ToLower(mediaType), ";")
	format, known := map[string]Format{"": Plain, "text/plain": Plain, "text/markdown": Markdown}[strings.TrimSpace(bare)]
	return format, known
}

// Text is a message as its author wrote it.
type Text struct {
	Format Format `json:"format"`
	Source string `json:"source"`
}

// Render returns the message as well-nested HTML, or says why it can't be shown.
func (t Text) Render() (template.HTML, error) {
	if len(t.Source) > maxSource {
		return "", fmt.Errorf("it is over the limit of %d bytes", maxSource)
	}
	if !utf8.ValidString(t.Source) {
		return "", errors.New("it is not UTF-8")
	}
	if strings.ContainsFunc(t.Source, func(r rune) bool { return r < ' ' && r != '\t' && r != '\n' && r != '\r' }) {
		return "", errors.New("it has a control character")
	}
	source := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimPrefix(t.Source, "\ufeff"))
	source = strings.Map(unmask, source)
	markup, isMarkup, err := source, t.Format == HTML, error(nil)
	if t.Format == Markdown {
		markup, isMarkup, err = fromMarkdown(source)
	} else if t.Format != Plain && t.Format != HTML {
		err = errors.New("its format is unknown")
	}
	if err != nil {
		return "", err
	}
	if !isMarkup {
		markup = "<p>" + strings.ReplaceAll(template.HTMLEscapeString(strings.TrimSpace(source)), "\n", "<br>") + "</p>"
	}
	safe, err := sanitize(markup, !isMarkup)
	if len(safe) > maxRendered {
		return "", fmt.Errorf("as HTML it is over the limit of %d bytes", maxRendered)
	}
	return template.HTML(safe), err //nolint:gosec // it has been sanitised
}

// unmask makes controls visible. A mark of direction can make 1000 read as 0001.
func unmask(r rune) rune {
	if unicode.IsControl(r) && r != '\n' && r != '\t' || unicode.Is(unicode.Bidi_Control, r) ||
		r >= 0xe0000 && r <= 0xe007f {
		return utf8.RuneError
	}
	return r
}
