// Package plaintext tells the characters that a reader sees from those that steer
// how a text is shown, and so can make one name look like another.
// Whatever reads a name from outside checks it with [HasControl].
package plaintext

import (
	"strings"
	"unicode"
)

// IsControl reports whether r breaks a line, changes the direction of writing or is
// invisible. The soft hyphen and the two joiners belong to the spelling of some names.
func IsControl(r rune) bool {
	const softHyphen, nonJoiner, joiner = '\u00ad', '\u200c', '\u200d'
	if r == softHyphen || r == nonJoiner || r == joiner {
		return false
	}
	return unicode.In(r, unicode.Cc, unicode.Cf, unicode.Zl, unicode.Zp, unicode.Other_Default_Ignorable_Code_Point)
}

// HasControl reports whether [IsControl] holds for any character of the text, or it has nothing but joiners.
func HasControl(text string) bool {
	isVisible := func(r rune) bool { return !unicode.Is(unicode.Cf, r) }
	return strings.ContainsFunc(text, IsControl) || text != "" && !strings.ContainsFunc(text, isVisible)
}

// HasOtherScript reports whether the text has a letter that is not Latin.
func HasOtherScript(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool {
		return unicode.IsLetter(r) && !unicode.In(r, unicode.Latin, unicode.Common)
	})
}
