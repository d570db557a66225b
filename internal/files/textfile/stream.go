package textfile

import (
	"bufio"
	"bytes"
	"fmt"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/runes"
	"golang.org/x/text/transform"
)

// Stream is [DecodeLossy] for a table too large to hold. What is not UTF-8 may
// pass as it is, for the caller to refuse where it matters.
func Stream(r io.Reader) (*bufio.Reader, error) {
	const window = 64 << 10
	text := bufio.NewReaderSize(r, window)
	head, _ := text.Peek(8) // an error comes again when the text is read
	if wide := wideEncoding(head); wide != nil {
		text = bufio.NewReaderSize(wide.NewDecoder().Reader(text), window)
	} else if _, err := DecodeLossy(head); err != nil {
		return nil, err
	}
	head, _ = text.Peek(window)
	_, _ = text.Discard(len(head) - len(bytes.TrimLeft(head, "\uFEFF")))
	if bytes.ContainsRune(head, '\n') {
		return text, nil
	}
	return bufio.NewReader(transform.NewReader(text, runes.Map(func(r rune) rune {
		if r == '\r' { // as old Macs end a line
			return '\n'
		}
		return r
	}))), nil
}

// CodePage returns the encoding with a name such as windows-1252.
func CodePage(name string) (encoding.Encoding, error) {
	page, err := htmlindex.Get(name)
	if err != nil {
		return nil, fmt.Errorf("%q is not an encoding such as windows-1252", name)
	}
	return page, nil
}

// FromCodePage turns text in a code page into UTF-8. A byte-order mark outranks the code page.
func FromCodePage(r io.Reader, page encoding.Encoding) io.Reader {
	return transform.NewReader(r, unicode.BOMOverride(page.NewDecoder()))
}
