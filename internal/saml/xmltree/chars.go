package xmltree

import (
	"errors"
	"strconv"
	"strings"
	"unicode/utf8"
)

// The character classes are those of XML 1.0, fifth edition, sections 2.2 and 2.3.

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }

func isChar(r rune) bool {
	return r >= 0x20 && r <= 0xD7FF || r == '\n' || r == '\t' || r == '\r' ||
		r >= 0xE000 && r <= 0xFFFD || r >= 0x10000 && r <= utf8.MaxRune
}

func isNameStart(r rune) bool {
	if r < utf8.RuneSelf {
		return r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r == '_'
	}
	return r >= 0xC0 && r <= 0x2FF && r != 0xD7 && r != 0xF7 || r >= 0x370 && r <= 0x1FFF && r != 0x37E ||
		r == 0x200C || r == 0x200D || r >= 0x2070 && r <= 0x218F || r >= 0x2C00 && r <= 0x2FEF ||
		r >= 0x3001 && r <= 0xD7FF || r >= 0xF900 && r <= 0xFDCF || r >= 0xFDF0 && r <= 0xFFFD ||
		r >= 0x10000 && r <= 0xEFFFF
}

func isNamePart(r rune) bool {
	return isNameStart(r) || r >= '0' && r <= '9' || r == '-' || r == '.' ||
		r == 0xB7 || r >= 0x300 && r <= 0x36F || r == 0x203F || r == 0x2040
}

// nameLength returns the length of the colon-free name that text starts with.
func nameLength(text string) int {
	for i, r := range text {
		if !isNamePart(r) || i == 0 && !isNameStart(r) {
			return i
		}
	}
	return len(text)
}

// IsName reports whether text is an NCName, the form of an xs:ID.
func IsName(text string) bool { return text != "" && nameLength(text) == len(text) }

// firstIllegal returns the offset of the first byte that is not part of an XML
// character in UTF-8, or -1.
func firstIllegal(text string) int {
	for i := 0; i < len(text); i++ {
		if text[i]-0x20 < 0x60 {
			continue
		}
		r, size := utf8.DecodeRuneInString(text[i:])
		if !isChar(r) || r == utf8.RuneError && size == 1 {
			return i
		}
		i += size - 1
	}
	return -1
}

var errReference = errors.New("an & that starts no character reference or predefined entity")

// expand resolves references, once: what they produce is never read as markup.
func expand(text string) (string, error) {
	if strings.IndexByte(text, '&') < 0 {
		return text, nil
	}
	var out strings.Builder
	out.Grow(len(text))
	for {
		literal, rest, found := strings.Cut(text, "&")
		out.WriteString(literal)
		if !found {
			return out.String(), nil
		}
		name, rest, closed := strings.Cut(rest, ";")
		r, known := referent(name)
		if !closed || !known {
			return "", errReference
		}
		out.WriteRune(r)
		text = rest
	}
}

func referent(name string) (rune, bool) {
	switch name {
	case "lt":
		return '<', true
	case "gt":
		return '>', true
	case "amp":
		return '&', true
	case "quot":
		return '"', true
	case "apos":
		return '\'', true
	}
	digits, numeric := strings.CutPrefix(name, "#")
	base := 10
	if hex, ok := strings.CutPrefix(digits, "x"); ok {
		digits, base = hex, 16
	}
	code, err := strconv.ParseUint(digits, base, 21)
	return rune(code), numeric && err == nil && isChar(rune(code))
}
