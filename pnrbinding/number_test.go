package pnrbinding_test

import (
	"strings"
	"testing"
	"time"

	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/pnrbinding"
)

var now = time.Date(2026, 6, 1, 0, 0, 0, 0, time.UTC)

// The valid numbers are the specifications' examples and the Tax Agency's test numbers.
func TestANumberIsReadWhereItsCenturyIsCertain(t *testing.T) {
	for text, want := range map[string]pnrbinding.Number{
		"195006262546": "195006262546", " 19500626-2546 ": "195006262546", "500626-2546": "195006262546", "5006262546": "195006262546",
		"500626\u20132546": "195006262546", "500626 2546": "195006262546", "500626+2546": "185006262546",
		"197010632391": "197010632391", "191500882392": "191500882392", "150088+2392": "191500882392",
	} {
		if got := testenv.Must(pnrbinding.ParseNumber(text, now)); got != want || got.IsCoordination() != (want[6] >= '6') {
			t.Errorf("%q gave %s, want %s", text, got, want)
		}
	}
}

// withCheckDigit completes 11 digits, by the Tax Agency's description: the weights are 2, 1, 2 and so on.
func withCheckDigit(digits string) string {
	doubled, sum := []int{0, 2, 4, 6, 8, 1, 3, 5, 7, 9}, 0
	for i, digit := range digits[2:] {
		if i%2 == 0 {
			sum += doubled[digit-'0']
		} else {
			sum += int(digit - '0')
		}
	}
	return digits + string(rune('0'+(10-sum%10)%10))
}

func TestABadNumberIsRefusedWithItsCauseAndNeverQuoted(t *testing.T) {
	for text, cause := range map[string]string{
		"": "missing", "195006262547": "check digit", "1,95E+11": "spreadsheet", "1.95006E+11": "spreadsheet", "506262546": "leading zeros",
		"1500882392": "century is not certain", "19500626254": "not a number", "１９５００６２６２５４６": "not a number",
		withCheckDigit("19500230254"): "does not exist", withCheckDigit("19000229254"): "does not exist", withCheckDigit("19501326254"): "does not exist",
		withCheckDigit("19500691254"): "does not exist", withCheckDigit("19500645254"): "does not exist", withCheckDigit("19500026254"): "does not exist",
		"205006262546": "future", "175006262546": "before 1800",
	} {
		_, err := pnrbinding.ParseNumber(text, now)
		testenv.Refused(t, err, cause)
		if len(text) > 9 && strings.Contains(err.Error(), text) {
			t.Errorf("%v quotes the number", err)
		}
	}
}

func TestEveryWrongDigitAfterTheCenturyIsFound(t *testing.T) {
	const good = "198906059483"
	for at := 2; at < len(good); at++ {
		for _, digit := range "0123456789" {
			typed := good[:at] + string(digit) + good[at+1:]
			if _, err := pnrbinding.ParseNumber(typed, now); (err == nil) != (typed == good) {
				t.Errorf("%s gave the error %v", typed, err)
			}
		}
	}
}

func FuzzParseNumber(f *testing.F) {
	f.Add("19500626-2546")
	f.Add("150088+2392")
	f.Fuzz(func(t *testing.T, text string) {
		if number, err := pnrbinding.ParseNumber(text, now); err == nil {
			if again, _ := pnrbinding.ParseNumber(string(number), now); again != number || withCheckDigit(string(number[:11])) != string(number) {
				t.Fatalf("%q gave %q", text, number)
			}
		}
	})
}
