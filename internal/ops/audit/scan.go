package audit

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"regexp"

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
		object := text[len(collectorPrefix.Find(text)):]
		if !isAuditLine(object) {
			others++
		} else if !visit(number, object) {
			break
		}
	}
	return others, scanner.Err()
}

// collectorPrefix is what kubectl, a container runtime or Docker Compose puts before a line.
var collectorPrefix = regexp.MustCompile(
	`^(\[pod/\S+\] |[\w.-]+ +\| )?(\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-][\d:]+) )?(std(out|err) F )?`,
)

var chainField = regexp.MustCompile(`"(chain|mac)"\s*:`)

// isAuditLine holds for a part of one too, and for whatever a reader could take for one.
// Those must be reported, and not passed over.
func isAuditLine(text []byte) bool {
	const start = `{"v":`
	if len(text) > 0 && bytes.HasPrefix(text, []byte(start[:min(len(start), len(text))])) || chainField.Match(text) {
		return true
	}
	var fields struct{ Event, Chain, Msg string }
	_ = json.Unmarshal(text, &fields) // what is no JSON has none
	return fields.Chain != "" || fields.Event != "" && fields.Msg == ""
}
