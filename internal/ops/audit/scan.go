package audit

import (
	"bufio"
	"bytes"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// scan calls visit with each audit line of a log, until that returns false. A pod's log has the server's
// own lines in between, and kubectl may put a name and a time before each. It returns how many are others'.
func scan(r io.Reader, visit func(number int, text []byte) bool) (others int, _ error) {
	// A shell on Windows saves a command's output as UTF-16.
	scanner := bufio.NewScanner(transform.NewReader(r, unicode.BOMOverride(transform.Nop)))
	scanner.Buffer(nil, maxLine)
	for number := 1; scanner.Scan(); number++ {
		text := bytes.TrimSpace(scanner.Bytes())
		if len(text) == 0 {
			continue
		}
		object := text[max(0, bytes.IndexByte(text, '{')):]
		if !isAuditLine(object) {
			others++
		} else if !visit(number, object) {
			break
		}
	}
	return others, scanner.Err()
}

// isAuditLine holds for a part of one too, which must be reported and not passed over.
func isAuditLine(text []byte) bool {
	const start = `{"v":`
	return bytes.HasPrefix(text, []byte(start[:min(len(start), len(text))])) ||
		bytes.Contains(text, []byte(`"chain":`)) ||
		bytes.Contains(text, []byte(`"mac":`))
}
