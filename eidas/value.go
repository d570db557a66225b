package eidas

import (
	"errors"
	"fmt"
	"net/mail"
	"regexp"
	"strings"
	"time"
	"unicode/utf8"
)

const maxIdentifierLength = 256

func parseIdentifier(text string) (Identifier, error) {
	if utf8.RuneCountInString(text) > maxIdentifierLength {
		return "", fmt.Errorf("longer than %d characters", maxIdentifierLength)
	}
	if strings.TrimSpace(text) != text {
		return "", errors.New("a space outside ASCII at its start or end")
	}
	return Identifier(text), nil
}

// Date is a date as YYYY-MM-DD. Germany sends 00 for a month or day that is not
// known, so it may be no date of the calendar.
type Date string

// Partial reports whether a part of the date is unknown.
func (d Date) Partial() bool {
	return strings.Contains(string(d), "-00") || strings.HasPrefix(string(d), "0000")
}

// xsd:date allows a time zone, which means nothing for a day of birth.
var dateForm = regexp.MustCompile(`^(\d{4}-\d\d-\d\d)(?:Z|[+-]\d\d:\d\d)?$`)

func parseDate(text string) (Date, error) {
	match := dateForm.FindStringSubmatch(text)
	if match == nil {
		return "", errors.New("not a date as YYYY-MM-DD")
	}
	if _, err := time.Parse(time.DateOnly, strings.ReplaceAll(match[1], "-00", "-01")); err != nil {
		return "", errors.New("a month or day that does not exist")
	}
	return Date(match[1]), nil
}

// GenderValue is the value of the Gender attribute.
type GenderValue string

// The values of the Gender attribute.
const (
	Male        GenderValue = "Male"
	Female      GenderValue = "Female"
	Unspecified GenderValue = "Unspecified"
)

func parseGender(text string) (GenderValue, error) {
	switch strings.ToLower(text) {
	case "male":
		return Male, nil
	case "female":
		return Female, nil
	case "unspecified", "not specified": // the second is from protocol version 1.1
		return Unspecified, nil
	}
	return "", errors.New("not Male, Female or Unspecified")
}

var (
	e164           = regexp.MustCompile(`^\+[1-9]\d{3,14}$`)
	phoneSeparator = strings.NewReplacer(" ", "", "-", "")
)

func parsePhoneNumber(text string) (string, error) {
	if number := phoneSeparator.Replace(text); e164.MatchString(number) {
		return number, nil
	}
	return "", errors.New("not an international number that begins with +")
}

func parseEmailAddress(text string) (string, error) {
	if address, err := mail.ParseAddress(text); err != nil || address.Address != text {
		return "", errors.New("not an e-mail address")
	}
	return text, nil
}
