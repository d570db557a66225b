package richtext

import (
	"fmt"
	"regexp"
	"strings"
)

// The parser's time grows with the square of each of these.
const (
	// A table is padded to its columns times its rows.
	maxLines = 1000
	maxPipes = 16 // on one line

	maxLinks = 32   // on one line
	maxMarks = 1000 // of emphasis, code and links, between two empty lines
)

var (
	// tooNested matches a line that opens more quotations and lists than can be shown.
	tooNested = regexp.MustCompile(fmt.Sprintf(`^(?:[ \t]*(?:>|(?:[-+*]|\d+[.)])[ \t])){%d}`, maxDepth))
	rule      = regexp.MustCompile(`^ {0,3}(?:(?:-[ \t]*)+|(?:\*[ \t]*)+)$`)
	marks     = regexp.MustCompile("\\*+|_+|`+|\\[")
)

// checkShape refuses what could not be shown anyway. What is only too dear to parse can be shown as it was written.
func checkShape(source string) (affordable bool, _ error) {
	lines, marksInBlock := strings.Split(source, "\n"), 0
	affordable = true
	for _, line := range lines {
		if len(lines) > maxLines || strings.Count(line, "|") > maxPipes {
			return false, fmt.Errorf("it is over the limit of %d lines, or of %d table columns", maxLines, maxPipes-1)
		}
		if tooNested.MatchString(line) && !rule.MatchString(line) {
			return false, errTooDeep
		}
		if strings.Trim(line, " \t") == "" {
			marksInBlock = 0
		}
		marksInBlock += len(marks.FindAllStringIndex(line, maxMarks+1))
		if marksInBlock > maxMarks || strings.Count(line, "](") > maxLinks {
			affordable = false
		}
	}
	return affordable, nil
}
