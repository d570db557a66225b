package eidas

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"example.org/eidas-connector/internal/plaintext"
)

// iso9 is ISO 9:1995 for the Slavic alphabets, in lower case. Each letter has a Latin one of its own.
var iso9 = map[rune]string{
	'а': "a",
	'б': "b",
	'в': "v",
	'г': "g",
	'ґ': "g\u0300",
	'д': "d",
	'ѓ': "ǵ",
	'ђ': "đ",
	'е': "e",
	'ё': "ë",
	'є': "ê",
	'ж': "ž",
	'з': "z",
	'ѕ': "ẑ",
	'и': "i",
	'і': "ì",
	'ї': "ï",
	'й': "j",
	'ј': "j\u030c",
	'к': "k",
	'л': "l",
	'љ': "l\u0302",
	'м': "m",
	'н': "n",
	'њ': "n\u0302",
	'о': "o",
	'п': "p",
	'р': "r",
	'с': "s",
	'т': "t",
	'ќ': "ḱ",
	'ћ': "ć",
	'у': "u",
	'ў': "ŭ",
	'ф': "f",
	'х': "h",
	'ц': "c",
	'ч': "č",
	'џ': "d\u0302",
	'ш': "š",
	'щ': "ŝ",
	'ъ': "ʺ",
	'ы': "y",
	'ь': "ʹ",
	'э': "è",
	'ю': "û",
	'я': "â",
}

var transliterated = []AttributeName{CurrentFamilyName, CurrentGivenName, BirthName, PlaceOfBirth, TownOfBirth}

// WithISO9 gives a Latin form by ISO 9 to each name that has been sent in Cyrillic alone, as
// the Attribute Profile, section 2.4 lets a sender do. Its result is for [ReadPerson]. A name
// with a letter of any other script is left as it is.
func WithISO9(attributes []Attribute) []Attribute {
	hasLatin := map[AttributeName]bool{}
	for _, attribute := range attributes {
		for _, value := range attribute.Values {
			if !value.NonLatin && strings.TrimSpace(value.Text) != "" && !plaintext.HasOtherScript(value.Text) {
				hasLatin[attribute.Name] = true
			}
		}
	}
	completed := slices.Clone(attributes)
	for _, attribute := range attributes {
		if !slices.Contains(transliterated, attribute.Name) || hasLatin[attribute.Name] {
			continue
		}
		for _, value := range attribute.Values {
			if latin := toLatin(value.Text); plaintext.HasOtherScript(value.Text) && !plaintext.HasOtherScript(latin) {
				completed = append(
					completed, Attribute{attribute.Name, []Value{{Text: latin, Malformed: value.Malformed}}},
				)
			}
		}
	}
	return completed
}

func toLatin(cyrillic string) string {
	var latin strings.Builder
	for _, letter := range norm.NFC.String(cyrillic) {
		replacement, known := iso9[unicode.ToLower(letter)]
		switch {
		case !known:
			latin.WriteRune(letter)
		case unicode.IsUpper(letter):
			latin.WriteString(strings.ToUpper(replacement))
		default:
			latin.WriteString(replacement)
		}
	}
	return norm.NFC.String(latin.String())
}
