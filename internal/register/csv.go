package register

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"hash/maphash"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"example.org/eidas-connector/internal/textfile"
)

const (
	maxTitleRows = 20
	maxFaults    = 20
	maxCell      = 1024
	maxRecords   = math.MaxUint32 - 4*maxCell
)

// layout is what the header row says. A missing column is -1.
type layout struct {
	line, width int
	separator   rune

	id, given, surname, date, formerGiven, formerSurnames, value int
}

// Read takes CSV as a spreadsheet saves it. The column named by valueColumn, if
// any, has what users are asked to type. A file with a faulty row is refused
// whole: that row could be the namesake who makes a match doubtful.
func Read(source io.Reader, valueColumn string) (*Register, error) {
	text, err := textfile.Stream(source)
	if err != nil {
		return nil, err
	}
	columns, err := readHeader(text, valueColumn)
	if err != nil {
		return nil, err
	}
	b := builder{Register: &Register{seed: maphash.MakeSeed()}, layout: columns}
	var faults []error
	for rows := columns.reader(text); len(faults) < maxFaults; {
		cells, err := rows.Read()
		if syntax, malformed := errors.AsType[*csv.ParseError](err); malformed {
			faults = append(faults, fmt.Errorf("line %d: a quotation mark is missing or out of place", columns.line+syntax.StartLine))
		} else if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		} else if err := b.add(cells); err != nil {
			line, _ := rows.FieldPos(0)
			faults = append(faults, fmt.Errorf("line %d: %w", columns.line+line, err))
		}
	}
	if faults != nil {
		return nil, errors.Join(faults...)
	} else if b.Rows() == 0 {
		return nil, errors.New("there is no row below the header")
	}
	b.records = b.text.String()
	slices.SortFunc(b.byName, compareHashes)
	slices.SortFunc(b.byID, compareHashes)
	return b.Register, nil
}

func (l layout) reader(text io.Reader) *csv.Reader {
	reader := csv.NewReader(text)
	reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord, reader.TrimLeadingSpace = l.separator, -1, true, l.separator != '\t'
	return reader
}

func readHeader(text *bufio.Reader, valueColumn string) (layout, error) {
	for line := 1; line <= maxTitleRows; line++ {
		row, _ := text.ReadSlice('\n') // a title may be of any length, and the end shows as no header
		for _, separator := range ",;\t|" {
			l := layout{line: line, separator: separator}
			names, _ := l.reader(strings.NewReader(string(row))).Read()
			for i, name := range names {
				if names[i] = string(appendFolded(nil, name)); names[i] != "" {
					l.width = i + 1
				}
			}
			if len(names) > 1 && slices.Contains(names, "dateofbirth") {
				return l, l.place(names, valueColumn)
			}
		}
		if dateInRow.Match(row) && personRow(row) {
			return layout{}, fmt.Errorf("line %d is a person, and no header row stands above it", line)
		}
	}
	return layout{}, errors.New("there is no header row with the columns id, givenName, surname and dateOfBirth")
}

var dateInRow = regexp.MustCompile(`\d{4}-?\d\d-?\d\d`)

// personRow tells a person from a title with a date and empty cells.
func personRow(row []byte) bool {
	return len(strings.FieldsFunc(strings.TrimSpace(string(row)), func(r rune) bool { return strings.ContainsRune(",;\t|", r) })) >= 4
}

var formerName = regexp.MustCompile(`^(previous|former|maiden|birth).*names?$`)

func (l *layout) place(names []string, valueColumn string) (err error) {
	find := func(name string, required bool) int {
		folded := string(appendFolded(nil, name))
		at := slices.Index(names, folded)
		if at < 0 && required {
			err = errors.Join(err, fmt.Errorf("line %d: the header row has no column %s", l.line, name))
		} else if at >= 0 && slices.Contains(names[at+1:], folded) {
			err = errors.Join(err, fmt.Errorf("line %d: the header row has %s twice", l.line, name))
		}
		return at
	}
	l.id, l.given, l.surname, l.date = find("id", true), find("givenName", true), find("surname", true), find("dateOfBirth", true)
	l.formerGiven, l.formerSurnames, l.value = find("previousGivenNames", false), find("previousSurnames", false), -1
	if valueColumn != "" {
		l.value = find(valueColumn, true)
	}
	for i, name := range names {
		if formerName.MatchString(name) && i != l.formerGiven && i != l.formerSurnames && i != l.value {
			err = errors.Join(err, fmt.Errorf("line %d: column %d seems to hold former names: call it previousGivenNames or previousSurnames", l.line, i+1))
		}
	}
	return err
}

type builder struct {
	*Register
	layout
	text strings.Builder
}

var (
	rounded = regexp.MustCompile(`^\d(?:[.,]\d+)?[Ee]\+\d+$`)
	// garbled is a letter that a code page lacked, or UTF-8 that was read as one.
	garbled = regexp.MustCompile(`\?|[ÃÄÅ][\x{80}-\x{bf}–—…„‰‘’‚¡ŸŒ]`)
	// placeholder is what databases and spreadsheets write for nothing.
	placeholder = regexp.MustCompile(`(?i)^(?:null|none|nan|n/?a|unknown|\\N|#\D+|[-?]+)$`)
)

func isGarbled(name string) bool {
	return strings.ContainsAny(name, "?ÃÄÅ") && garbled.MatchString(name)
}

func orEmpty(cell string) string {
	if cell != "" && (cell[0] < '0' || cell[0] > '9') && placeholder.MatchString(cell) {
		return ""
	}
	return cell
}

// swallowsRow is true for a cell that a stray quotation mark has made of several lines.
func swallowsRow(cell string) bool {
	_, rest, found := strings.Cut(cell, "\n")
	return found && dateInRow.MatchString(rest) && personRow([]byte(rest))
}

func (b *builder) add(cells []string) error {
	blank := func(cell string) bool { return strings.Trim(cell, " \t\r\x1a") == "" }
	if !slices.ContainsFunc(cells, func(cell string) bool { return !blank(cell) }) {
		return nil
	} else if len(cells) > b.width && slices.ContainsFunc(cells[b.width:], func(cell string) bool { return !blank(cell) }) {
		return errors.New("there are more cells than columns: put quotation marks around a cell that holds the separator")
	}
	var fault error
	cell := func(column int) string {
		if column < 0 || column >= len(cells) {
			return ""
		}
		text := strings.TrimSpace(cells[column])
		switch {
		case strings.ContainsRune(text, utf8.RuneError):
			fault = fmt.Errorf("column %d has letters in an unknown code page: save the file as CSV UTF-8", column+1)
		case len(text) > maxCell || strings.ContainsFunc(text, unicode.IsControl):
			fault = fmt.Errorf("column %d is over %d bytes, or has a line break or a control character", column+1, maxCell)
		case strings.Contains(text, "+") && rounded.MatchString(text):
			fault = fmt.Errorf("a spreadsheet has rounded column %d to a number like 1,95E+11: format it as text and enter it again", column+1)
		}
		return text
	}
	id, value := orEmpty(cell(b.id)), plainValue(orEmpty(cell(b.value)))
	givenNames, surnames := withFormer(cell(b.given), cell(b.formerGiven)), withFormer(cell(b.surname), cell(b.formerSurnames))
	date, dateErr := parseDate(cell(b.date))
	switch {
	case fault != nil:
		return fault
	case id == "":
		return errors.New("the id is missing")
	case dateErr != nil:
		return dateErr
	case cell(b.given) == "" && cell(b.surname) == "":
		return errors.New("both names are missing")
	case slices.ContainsFunc(givenNames, isGarbled) || slices.ContainsFunc(surnames, isGarbled):
		return errors.New("a name has lost a letter to a code page: export the file again as CSV UTF-8")
	case slices.ContainsFunc(cells, swallowsRow):
		return errors.New("a quotation mark makes one cell of several rows")
	case max(len(givenNames), len(surnames)) > maxNames:
		return fmt.Errorf("the names are over the limit of %d", maxNames)
	case b.text.Len() > maxRecords:
		return errors.New("the identifiers are over the limit of 4 GiB")
	}
	at := b.text.Len()
	b.text.WriteString(id + "\x00" + value + "\x00")
	b.byID = append(b.byID, newEntry(maphash.String(b.seed, id), at))
	for _, given := range givenNames {
		for _, surname := range surnames {
			if hash, whole := b.nameHash(given, surname, date); whole {
				b.byName = append(b.byName, newEntry(hash, at))
			}
		}
	}
	for part, names := range [...][]string{givenPart: givenNames, surnamePart: surnames} {
		for i := 0; i < len(names) && value != ""; i++ {
			b.byName = append(b.byName, newEntry(b.valueHash(byte(part), names[i], value, date), at)) //nolint:gosec // 0 or 1
		}
	}
	return nil
}

func withFormer(current, former string) []string {
	return append(strings.FieldsFunc(former, func(r rune) bool { return r == '|' || r == ';' || r == ',' }), current)
}

// parseDate takes no order but year, month, day: 03/04/1980 is two dates.
func parseDate(text string) (string, error) {
	if len(text) == len("20060102") {
		text = text[:4] + "-" + text[4:6] + "-" + text[6:]
	}
	if _, err := time.Parse(time.DateOnly, strings.ReplaceAll(text, "-00", "-01")); err != nil {
		return "", errors.New("the dateOfBirth is not a date as YYYY-MM-DD or YYYYMMDD, with 00 for what is unknown")
	}
	return text, nil
}
