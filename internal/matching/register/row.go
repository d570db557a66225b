package register

import (
	"errors"
	"fmt"
	"hash/maphash"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

type builder struct {
	*Register
	layout
	text      strings.Builder
	lastAdded int // the line
}

var (
	rounded   = regexp.MustCompile(`^\d(?:[.,]\d+)?[Ee]\+\d+$`)
	formatted = regexp.MustCompile(`^(?:\d+[.,]00?|\d{1,3}(?:[.,]\d{3})+)$`)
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

func (b *builder) add(cells []string, line int) error {
	blank := func(cell string) bool { return strings.Trim(cell, " \t\r\x1a") == "" }
	if !slices.ContainsFunc(cells, func(cell string) bool { return !blank(cell) }) {
		return nil
	} else if len(cells) > b.width && slices.ContainsFunc(cells[b.width:], func(cell string) bool { return !blank(cell) }) {
		return errors.New(
			"there are more cells than columns: put quotation marks around a cell that holds the separator",
		)
	}
	var fault error
	cell := func(column int) string {
		if column < 0 || column >= len(cells) {
			return ""
		}
		text := strings.TrimSpace(cells[column])
		switch {
		case strings.ContainsRune(text, utf8.RuneError):
			fault = fmt.Errorf(
				"column %d has letters in an unknown code page: save the file as CSV UTF-8, or set register_encoding",
				column+1,
			)
		case len(text) > maxCell || strings.ContainsFunc(text, unicode.IsControl):
			fault = fmt.Errorf(
				"column %d is over %d bytes, or has a line break or a control character", column+1, maxCell,
			)
		case strings.ContainsAny(text, ".,") && formatted.MatchString(text):
			fault = fmt.Errorf(
				"column %d has been formatted as a number, like 1001.0 or 1,001: format it as text", column+1,
			)
		case strings.Contains(text, "+") && rounded.MatchString(text):
			fault = fmt.Errorf(
				"a spreadsheet has rounded column %d to a number like 1,95E+11: format it as text and enter it again",
				column+1,
			)
		}
		return text
	}
	id, value := orEmpty(cell(b.id)), plainValue(orEmpty(cell(b.value)))
	givenNames := withFormer(cell(b.given), cell(b.formerGiven))
	surnames := withFormer(cell(b.surname), cell(b.formerSurnames))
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
	b.lastAdded = line
	hasWholeName := false
	for _, given := range givenNames {
		for _, surname := range surnames {
			hash, whole := b.nameHash(given, surname, date)
			b.byName, hasWholeName = append(b.byName, newEntry(hash, at)), hasWholeName || whole
		}
	}
	if !hasWholeName {
		b.halfNamed.add(line)
	}
	for part, names := range [...][]string{givenPart: givenNames, surnamePart: surnames} {
		for i := 0; i < len(names) && value != ""; i++ {
			b.byName = append(b.byName, newEntry(b.valueHash(byte(part), names[i], value, date), at))
		}
	}
	return nil
}

func withFormer(current, former string) []string {
	names := strings.FieldsFunc(former, func(r rune) bool { return r == '|' || r == ';' || r == ',' })
	return append(
		slices.DeleteFunc(names, func(name string) bool { return !strings.ContainsFunc(name, unicode.IsLetter) }),
		current,
	)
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
