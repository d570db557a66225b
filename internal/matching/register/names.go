package register

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// plainLetters are those that Unicode does not take apart into a letter and a mark.
var plainLetters = map[rune]string{
	'ß': "ss",
	'æ': "ae",
	'œ': "oe",
	'ø': "o",
	'ł': "l",
	'đ': "d",
	'ð': "d",
	'þ': "th",
	'ħ': "h",
	'ı': "i",
	'ŋ': "n",
	'ŧ': "t",
	'ς': "σ",
}

// lastDiacritic ends the marks of Latin, Greek and Cyrillic.
const lastDiacritic = '\u036f'

// appendFolded appends a name without case, diacritics, spaces or punctuation.
func appendFolded(folded []byte, name string) []byte {
	for _, r := range norm.NFKD.String(name) {
		r = unicode.ToLower(r)
		switch {
		case r > lastDiacritic && unicode.IsMark(r): // a vowel, in many scripts
			folded = utf8.AppendRune(folded, r)
		case !unicode.IsLetter(r) && !unicode.IsDigit(r), unicode.Is(unicode.Lm, r): // the last has apostrophes
		case r >= utf8.RuneSelf && plainLetters[r] != "":
			folded = append(folded, plainLetters[r]...)
		default:
			folded = utf8.AppendRune(folded, r)
		}
	}
	return folded
}

// plainValue is a typed value without the case and the separators that people vary.
func plainValue(value string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.Is(unicode.Dash, r) {
			return -1
		}
		return unicode.ToUpper(r)
	}, norm.NFKC.String(value))
}
