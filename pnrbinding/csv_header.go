package pnrbinding

import (
	"encoding/csv"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// maxTitleRows is how far down the header row may stand.
const maxTitleRows = 20

// pridCell finds a cell with a prid, in text that has not been split into cells.
var pridCell = regexp.MustCompile(`(?m)(^|[,;\t|])[" ]*[A-Za-z]{2}:[0-9A-Za-z-]{10,30}[" ]*([,;\t|]|$)`)

// layout is what the header row says. A missing column is -1.
type layout struct {
	line      int
	separator rune
	width     int

	prid, number, binding, identifier int
}

func (l layout) reader(text string) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord = l.separator, -1, true
	reader.TrimLeadingSpace = l.separator != '\t'
	return reader
}

// findHeader returns the layout and the text below the header. The separator is
// the one that makes a column named prid appear.
func findHeader(text string) (layout, string, error) {
	above := 0
	for line := 1; line <= maxTitleRows && text != ""; line++ {
		var row string
		row, text, _ = strings.Cut(text, "\n")
		for _, separator := range ",;\t|" {
			found := layout{line: line, separator: separator}
			names, _ := found.reader(row).Read()
			for i, name := range names {
				names[i] = strings.Map(foldLetter, name)
			}
			if len(names) > 1 && slices.Contains(names, "prid") {
				if separator == ',' && strings.HasSuffix(strings.TrimSpace(row), ";") {
					return found, "", RowError{
						line,
						errors.New(
							"a spreadsheet has split this comma-separated file at semicolons: open it with comma as the separator",
						),
					}
				}
				if err := found.place(names); err != nil {
					return found, "", RowError{line, err}
				}
				if above != 0 {
					return found, "", RowError{above, errors.New("a row with a prid stands above the header row")}
				}
				return found, text, nil
			}
		}
		if above == 0 && pridCell.MatchString(row) {
			above = line
		}
	}
	return layout{}, "", errors.New("there is no header row with the columns prid, personalIdentityNumber and binding")
}

func foldLetter(r rune) rune {
	if !unicode.IsLetter(r) {
		return -1
	}
	return unicode.ToLower(r)
}

func (l *layout) place(names []string) error {
	l.prid, l.number, l.binding, l.identifier = -1, -1, -1, -1
	for i, name := range names {
		if name != "" {
			l.width = i + 1
		}
		var column *int
		switch {
		case name == "prid":
			column = &l.prid
		case name == "personalidentitynumber" || name == "personnummer":
			column = &l.number
		case name == "binding" || name == "personalidentitynumberbinding":
			column = &l.binding
		case name == "eidaspersonidentifier":
			column = &l.identifier
		case strings.Contains(name, "eidas") || strings.Contains(name, "identif"):
			// To ignore a misspelt column would silently drop a check.
			return fmt.Errorf("column %d looks like eidasPersonIdentifier: correct its name, or remove it", i+1)
		default:
			continue
		}
		if *column >= 0 {
			return fmt.Errorf("columns %d and %d mean the same", *column+1, i+1)
		}
		*column = i
	}
	if l.number < 0 {
		return errors.New("the header row has no column personalIdentityNumber")
	}
	if l.binding < 0 {
		return errors.New("the header row has no column binding")
	}
	return nil
}
