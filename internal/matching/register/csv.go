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

	"example.org/eidas-connector/internal/files/textfile"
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
	var lastLine, lastWidth int
	body := &lastByte{Reader: text}
	for rows := columns.reader(body); len(faults) < maxFaults; {
		cells, err := rows.Read()
		if syntax, malformed := errors.AsType[*csv.ParseError](err); malformed {
			faults = append(
				faults,
				fmt.Errorf("line %d: a quotation mark is missing or out of place", columns.line+syntax.StartLine),
			)
			continue
		}
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		line, _ := rows.FieldPos(0)
		lastLine, lastWidth = columns.line+line, len(cells)
		if err := b.add(cells, lastLine); err != nil {
			faults = append(faults, fmt.Errorf("line %d: %w", lastLine, err))
		}
	}
	// A row that has lost its former names could be a namesake, and a part of an id or a name is another person's.
	mayBeCut := lastWidth < columns.width ||
		slices.Contains([]int{columns.id, columns.given, columns.surname}, lastWidth-1)
	if faults == nil && b.lastAdded == lastLine && lastLine > 0 && body.last != '\n' && mayBeCut {
		return nil, fmt.Errorf(
			"line %d: the file ends in this row, which may have been cut short: if the row is whole, add a line end after it",
			lastLine,
		)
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

// lastByte remembers how a text ends.
type lastByte struct {
	io.Reader
	last byte
}

func (r *lastByte) Read(buffer []byte) (int, error) {
	n, err := r.Reader.Read(buffer)
	if n > 0 {
		r.last = buffer[n-1]
	}
	return n, err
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
				names[i] = string(appendFolded(nil, name))
				if names[i] != "" {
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
	return len(
		strings.FieldsFunc(strings.TrimSpace(string(row)), func(r rune) bool {
			return strings.ContainsRune(",;\t|", r)
		}),
	) >= 4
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
	l.id = find("id", true)
	l.given = find("givenName", true)
	l.surname = find("surname", true)
	l.date = find("dateOfBirth", true)
	l.formerGiven, l.formerSurnames, l.value = find("previousGivenNames", false), find("previousSurnames", false), -1
	if valueColumn != "" {
		l.value = find(valueColumn, true)
	}
	for i, name := range names {
		if formerName.MatchString(name) && i != l.formerGiven && i != l.formerSurnames && i != l.value {
			err = errors.Join(
				err,
				fmt.Errorf(
					"line %d: column %d seems to hold former names: call it previousGivenNames or previousSurnames",
					l.line,
					i+1,
				),
			)
		}
	}
	return err
}
