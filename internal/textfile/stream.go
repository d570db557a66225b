package textfile

import (
	"bufio"
	"bytes"
	"io"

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
