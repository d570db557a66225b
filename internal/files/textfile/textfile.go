// Package textfile turns files, as editors and Windows tools save them, into UTF-8.
// It follows what a file says about its encoding and never guesses a code page.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ErrTooLarge is wrapped by the error for input that is longer than its limit.
var ErrTooLarge = errors.New("over the limit")

// ReadAll reads r, and refuses it once it is longer than limit bytes.
func ReadAll(r io.Reader, limit int) ([]byte, error) {
	return ReadSized(r, 0, limit)
}

// ReadSized is [ReadAll] with room made for the size that is expected, which saves copying.
func ReadSized(r io.Reader, size int64, limit int) ([]byte, error) {
	data := bytes.NewBuffer(make([]byte, 0, min(max(size, 0), int64(limit))+bytes.MinRead))
	_, err := data.ReadFrom(io.LimitReader(r, int64(limit)+1))
	if err == nil && data.Len() > limit {
		return nil, fmt.Errorf("%w of %d bytes", ErrTooLarge, limit)
	}
	return data.Bytes(), err
}

// ReadFile reads a file of at most limit bytes. An error names the file.
func ReadFile(path string, limit int) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var size int64
	if info, err := file.Stat(); err == nil {
		size = info.Size()
	}
	data, err := ReadSized(file, size, limit)
	if pathError := new(os.PathError); err != nil && !errors.As(err, &pathError) {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return data, err
}

// Decode reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
func Decode(data []byte) (string, error) {
	data, err := narrow(data)
	if err != nil {
		return "", err
	}
	return checkUTF8(data)
}

var (
	comment          = regexp.MustCompile(`(?m)(^|[ \t])#.*$`)
	declaredEncoding = regexp.MustCompile(`^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']`)
)

// DecodeSettings is [Decode] for formats with # comments. A legacy code page is
// accepted where it shows in comments only, since those carry no meaning.
func DecodeSettings(data []byte) (string, error) {
	data, err := narrow(data)
	if err != nil {
		return "", err
	}
	data = plainLines(data)
	if !utf8.Valid(data) {
		lines := bytes.SplitAfter(data, []byte("\n"))
		for i, line := range lines {
			// A # inside quotes starts no comment.
			if at := comment.FindIndex(line); at != nil && balancedQuotes(line[:at[0]]) {
				lines[i] = append(line[:at[0]:at[0]], bytes.ToValidUTF8(line[at[0]:], []byte("?"))...)
			}
		}
		data = bytes.Join(lines, nil)
	}
	return checkUTF8(data)
}

// DecodeLossy is [Decode] for tables whose useful cells are ASCII. What is not
// UTF-8 becomes U+FFFD, for the caller to refuse where it matters.
func DecodeLossy(data []byte) (string, error) {
	for _, mark := range []string{"PK\x03\x04", "\xD0\xCF\x11\xE0"} {
		if bytes.HasPrefix(data, []byte(mark)) {
			return "", errors.New("this is a workbook: save it as CSV")
		}
	}
	data, err := narrow(data)
	return strings.ToValidUTF8(string(plainLines(data)), "\uFFFD"), err
}

func plainLines(data []byte) []byte {
	if bytes.IndexByte(data, '\r') >= 0 {
		for _, end := range []string{"\r\r\n", "\r\n", "\r"} {
			data = bytes.ReplaceAll(data, []byte(end), []byte("\n"))
		}
	}
	return bytes.TrimRight(data, "\x1a") // the end-of-file mark that "copy" appends
}

func balancedQuotes(text []byte) bool {
	return bytes.Count(text, []byte(`"`))%2 == 0 && bytes.Count(text, []byte(`'`))%2 == 0
}

// DecodeXML is [Decode] that also follows the encoding in an XML declaration.
//
// The text may share memory with data, which must not be changed afterwards: an aggregate is too large to copy.
func DecodeXML(data []byte) (string, error) {
	// A byte-order mark or a wide encoding hides the declaration from this match, and so outranks it.
	match := declaredEncoding.FindSubmatch(data[:min(len(data), 256)])
	if match == nil || strings.HasPrefix(strings.ToLower(string(match[1])), "utf") {
		if data, err := narrow(data); err == nil && utf8.Valid(data) {
			return unsafe.String(unsafe.SliceData(data), len(data)), nil //nolint:gosec // the caller has given data up
		}
		return Decode(data)
	}
	declared, err := ianaindex.IANA.Encoding(string(match[1]))
	if err != nil || declared == nil {
		return "", fmt.Errorf("the encoding %s is not supported: save the file as UTF-8", match[1])
	}
	text, err := declared.NewDecoder().Bytes(data)
	if err != nil || bytes.ContainsRune(text, utf8.RuneError) {
		return "", fmt.Errorf("the text is not in %s, as its declaration says", match[1])
	}
	if utf8.Valid(data) && !bytes.Equal(text, data) {
		return "", fmt.Errorf("the declaration says %s but the text reads as UTF-8: correct one of them", match[1])
	}
	return string(text), nil
}

// wideEncoding returns UTF-16, UTF-32 or nil. Without a byte-order mark, the
// zero bytes of a first ASCII character give the encoding away.
func wideEncoding(data []byte) (wide encoding.Encoding) {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xFF\xFE\x00\x00"), len(data) >= 4 && data[0] != 0 && string(data[1:4]) == "\x00\x00\x00":
		wide = utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xFE\xFF"), starts("\x00\x00\x00"):
		wide = utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xFF\xFE"), len(data) >= 2 && data[0] != 0 && data[1] == 0:
		wide = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xFE\xFF"), len(data) >= 2 && data[0] == 0 && data[1] != 0:
		wide = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return wide
}

// narrow converts UTF-16 and UTF-32, and drops a byte-order mark.
func narrow(data []byte) ([]byte, error) {
	if wide := wideEncoding(data); wide != nil {
		var err error
		data, err = wide.NewDecoder().Bytes(data)
		if err != nil || bytes.ContainsRune(data, utf8.RuneError) {
			return nil, errors.New("the text starts as UTF-16 or UTF-32 but is damaged")
		}
	}
	return bytes.TrimLeft(data, "\uFEFF"), nil
}

func checkUTF8(data []byte) (string, error) {
	if utf8.Valid(data) {
		return string(data), nil
	}
	number := 1
	for line := range bytes.Lines(data) {
		if !utf8.Valid(line) {
			break
		}
		number++
	}
	return "", fmt.Errorf("line %d is not UTF-8, and its code page can't be known: save the file as UTF-8", number)
}
