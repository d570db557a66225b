package pnrbinding

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Number is a personnummer or a samordningsnummer, as 12 digits.
type Number string

const (
	coordinationOffset = 60
	earliestYear       = 1800
	// oldestAge is beyond anyone on record in Sweden.
	oldestAge = 120
)

// IsCoordination reports whether the number is a samordningsnummer.
func (n Number) IsCoordination() bool { return len(n) == 12 && n[6] >= '6' }

var (
	numberForm = regexp.MustCompile(`^(\d\d)?(\d\d)(\d\d)(\d\d)([-+]?)(\d{4})$`)
	exponent   = regexp.MustCompile(`^\d(?:[.,]\d+)?[Ee]\+?\d+$`)
	tooShort   = regexp.MustCompile(`^\d{7,9}$`)
	// Word processors turn the hyphen into a dash, and people add spaces.
	typed = strings.NewReplacer(" ", "", "\u00a0", "", "\u2010", "-", "\u2011", "-", "\u2013", "-", "\u2212", "-")
)

// ParseNumber checks a number's date and check digit. Ten digits are read where
// the century is certain: a hyphen means under 100 years old, and a plus sign 100
// or more. With neither, only one century may give a living person.
func ParseNumber(text string, now time.Time) (Number, error) {
	text = typed.Replace(strings.TrimSpace(text))
	parts := numberForm.FindStringSubmatch(text)
	switch {
	case text == "":
		return "", errors.New("missing")
	case parts == nil && exponent.MatchString(text):
		return "", errors.New("a spreadsheet has rounded it to a number like 1,95E+11, and digits are lost: " +
			"format the column as text and enter it again, or write it with a hyphen")
	case parts == nil && tooShort.MatchString(text):
		return "", errors.New("too few digits, as when a spreadsheet drops leading zeros: write all 12")
	case parts == nil:
		return "", errors.New("not a number as YYYYMMDDNNNN or YYMMDD-NNNN")
	}
	short := parts[2] + parts[3] + parts[4] + parts[6]
	if !luhn(short) {
		return "", errors.New("the check digit is wrong")
	}
	year, month, day := atoi(parts[1]+parts[2]), atoi(parts[3]), atoi(parts[4])
	if parts[1] == "" {
		year = now.Year() - (now.Year()-year)%100
		separator := parts[5]
		switch {
		case separator == "+":
			year -= 100
		case separator == "" && now.Year()-year+100 <= oldestAge:
			return "", errors.New("the century is not certain: write all 12 digits")
		}
	}
	if err := checkDate(year, month, day, now); err != nil {
		return "", err
	}
	return Number(fmt.Sprintf("%02d%s", year/100, short)), nil
}

func checkDate(year, month, day int, now time.Time) error {
	if day >= coordinationOffset {
		// The Tax Agency writes zero for a month or a day that it could not establish.
		month, day = max(month, 1), max(day-coordinationOffset, 1)
	}
	born := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	switch {
	case int(born.Month()) != month || born.Day() != day:
		return errors.New("its date does not exist")
	case year < earliestYear || born.After(now.Add(24*time.Hour)):
		return errors.New("its date is in the future or before 1800")
	}
	return nil
}

func luhn(digits string) bool {
	sum := 0
	for i, digit := range digits {
		product := int(digit-'0') * (2 - i%2)
		sum += product/10 + product%10
	}
	return sum%10 == 0
}

func atoi(digits string) int {
	number, _ := strconv.Atoi(digits) // the pattern has matched digits
	return number
}
