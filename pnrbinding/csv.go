package pnrbinding

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/files/textfile"
)

const maxCSVSize = 512 << 20

// Row is a binding with its line in a file.
type Row struct {
	Binding
	Line int
}

// RowError is a fault in one row.
type RowError struct {
	Line  int
	Cause error
}

func (e RowError) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Cause) }

// ReadCSV reads bindings under the header row
//
//	prid,personalIdentityNumber,binding,eidasPersonIdentifier
//
// where the last column is optional. It takes a file as a spreadsheet saves it:
// any common encoding and separator, title rows, empty rows, more columns.
//
// It returns the good rows, each prid once, and a fault for every bad row. The
// error is for a file that can't be read at all.
func ReadCSV(r io.Reader, now time.Time) ([]Row, []RowError, error) {
	data, err := textfile.ReadAll(r, maxCSVSize)
	if err != nil {
		return nil, nil, err
	}
	// Our columns are ASCII, so a legacy code page can only show in other ones.
	text, err := textfile.DecodeLossy(data)
	if err != nil {
		return nil, nil, err
	}
	layout, body, err := findHeader(text)
	if err != nil {
		return nil, nil, err
	}
	var (
		rows   []Row
		faults []RowError
		first  = map[string]int{} // index in rows, by prid
		parser = rowParser{layout, now, map[string][]string{}}
		reader = layout.reader(body)
	)
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return rows, faults, nil
		} else if syntax, malformed := errors.AsType[*csv.ParseError](err); malformed {
			faults = append(
				faults,
				RowError{layout.line + syntax.StartLine, errors.New("a quotation mark is missing or out of place")},
			)
			// The open quotation may have swallowed later rows, which are to be checked too.
			for range syntax.StartLine {
				_, body, _ = strings.Cut(body, "\n")
			}
			layout.line, reader = layout.line+syntax.StartLine, layout.reader(body)
			continue
		}
		if !slices.ContainsFunc(cells, func(cell string) bool { return strings.TrimSpace(cell) != "" }) {
			continue
		}
		line, _ := reader.FieldPos(0)
		row := Row{Line: layout.line + line}
		row.Binding, err = parser.parse(cells)
		endsFile := reader.InputOffset() == int64(len(body)) && !strings.HasSuffix(body, "\n")
		if err == nil && endsFile && parser.mayBeCut(cells, row.Binding, rows) {
			err = errCutShort
		}
		earlier, repeated := first[row.Prid]
		switch {
		case err != nil:
			faults = append(faults, RowError{row.Line, err})
		case !repeated:
			first[row.Prid], rows = len(rows), append(rows, row)
		case !rows[earlier].Equal(row.Binding):
			faults = append(
				faults,
				RowError{
					row.Line,
					fmt.Errorf("conflict: line %d has another binding for this prid", rows[earlier].Line),
				},
			)
		}
	}
}

type rowParser struct {
	layout
	now       time.Time
	processes map[string][]string // a million rows share a few lists
}

// spillsFormula matches text that would start a formula in a new cell, if a
// spreadsheet split the row at the wrong separator.
var spillsFormula = regexp.MustCompile(`[\x00-\x1f\x7f]|[;,][ "]*[=+@-]`)

var (
	looksLikeURI        = regexp.MustCompile(`^(?i:https?|urn):`)
	looksLikeIdentifier = regexp.MustCompile(`^(?i:[a-z]{2}/SE/)`)
)

// processList returns the binding cell, after a look at the cells that would
// otherwise be ignored: what has slipped into one must not be lost in silence.
func (p rowParser) processList(cells []string) (list string, err error) {
	for column, raw := range cells {
		_, laterLines, _ := strings.Cut(raw, "\n")
		cell := strings.TrimSpace(raw)
		switch {
		case column == p.binding:
			list = cell
		case cell == "" || column == p.prid || column == p.number || column == p.identifier:
		case column >= p.width && p.binding == p.width-1 && looksLikeURI.MatchString(cell):
			list += ";" + cell // several URIs, typed without quotation marks
		case column >= p.width || column == p.binding+1 && looksLikeURI.MatchString(cell):
			return "", errors.New(
				"there are more cells than columns: put quotation marks around a cell that holds the separator",
			)
		case p.identifier < 0 && looksLikeIdentifier.MatchString(cell):
			return "", fmt.Errorf("column %d holds an eidasPersonIdentifier: give it that name, or remove it", column+1)
		case laterLines != "" && pridCell.MatchString(laterLines):
			return "", fmt.Errorf("a quotation mark in column %d makes the rows below a part of this one", column+1)
		}
	}
	return list, nil
}

func (p rowParser) parse(cells []string) (binding Binding, err error) {
	cell := func(column int) string {
		if column < 0 || column >= len(cells) {
			return ""
		}
		return strings.TrimSpace(cells[column])
	}
	list, err := p.processList(cells)
	if err != nil {
		return binding, err
	}

	var faults []string
	check := func(column string, err error) {
		if err != nil {
			faults = append(faults, column+": "+err.Error())
		}
	}
	binding.Prid, err = ParsePrid(cell(p.prid))
	check("prid", err)
	// People guard a number from their spreadsheet as '1950… or ="1950…".
	binding.Number, err = ParseNumber(strings.Trim(cell(p.number), `'="`), p.now)
	check("personalIdentityNumber", err)
	binding.Processes = p.processes[list]
	if binding.Processes == nil {
		binding.Processes, err = ParseProcesses(strings.Clone(list))
		check("binding", err)
		p.processes[strings.Clone(list)] = binding.Processes
	}
	binding.Identifier = eidas.Identifier(strings.Clone(cell(p.identifier)))
	if binding.Identifier != "" {
		check("eidasPersonIdentifier", checkIdentifier(binding))
	}
	if faults != nil {
		return binding, errors.New(strings.Join(faults, "; "))
	}
	return binding, nil
}

func checkIdentifier(binding Binding) error {
	origin, destination, err := binding.Identifier.Countries()
	text := string(binding.Identifier)
	switch {
	case err != nil || destination != "SE":
		return errors.New("it does not begin with a country code and SE, as in ES/SE/")
	case binding.Prid != "" && !strings.HasPrefix(binding.Prid, string(origin)):
		return errors.New("it is of another country than the prid")
	case strings.ContainsRune(text, utf8.RuneError):
		return errors.New("it has letters in an unknown code page: save the file as CSV UTF-8")
	case spillsFormula.MatchString(text) || utf8.RuneCountInString(text) > 256:
		return errors.New("it is too long, or has control characters or what a spreadsheet would take for a formula")
	}
	return nil
}

// WriteCSV writes bindings that [ReadCSV] reads back unchanged. Numbers get a
// hyphen, so that a spreadsheet keeps them as text.
func WriteCSV(w io.Writer, bindings iter.Seq2[Binding, error]) error {
	writer := csv.NewWriter(w)
	err := writer.Write([]string{"prid", "personalIdentityNumber", "binding", "eidasPersonIdentifier"})
	for binding, readErr := range bindings {
		err = cmp.Or(err, readErr)
		if err != nil {
			return err
		}
		if len(binding.Number) != 12 {
			return errors.New("a binding's number does not have 12 digits")
		}
		number := string(binding.Number[:8] + "-" + binding.Number[8:])
		err = writer.Write([]string{binding.Prid, number, binding.ProcessList(), string(binding.Identifier)})
	}
	writer.Flush()
	return cmp.Or(err, writer.Error())
}
