package jws

import (
	"bytes"
	stdjson "encoding/json"
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/go-jose/go-jose/v4/json"
)

const (
	// maxDepth bounds the nesting of a peer's JSON.
	maxDepth = 32
	// maxHeaderValues is far above any real header. go-jose reads a header several times before it checks anything.
	maxHeaderValues = 128
)

// CheckHeaderSize refuses a token's header that has too many members and array items together.
func CheckHeaderSize(header []byte) error {
	if bytes.Count(header, []byte(",")) >= maxHeaderValues {
		return fmt.Errorf("its header is over the limit of %d values", maxHeaderValues)
	}
	return nil
}

// Unmarshal reads a peer's JSON object. Unlike the standard library it tells "sub"
// from "SUB" and refuses a member that stands twice, which two readers could read differently.
func Unmarshal[T any](data []byte, into *T) error {
	if !bytes.HasPrefix(bytes.TrimLeft(data, " \t\r\n"), []byte("{")) {
		return errors.New("it is not a JSON object")
	}
	if err := CheckJSON(data); err != nil {
		return err
	}
	return json.Unmarshal(data, into)
}

// CheckJSON says why a text is not JSON in UTF-8 within the limit of depth, or returns nil.
func CheckJSON(data []byte) error {
	if !utf8.Valid(data) {
		return errors.New("it is not UTF-8")
	}
	depth, inString := 0, false
	for i := 0; i < len(data); i++ {
		switch c := data[i]; {
		case inString && c == '\\':
			i++
		case c == '"':
			inString = !inString
		case inString:
		case c == '{' || c == '[':
			depth++
		case c == '}' || c == ']':
			depth--
		}
		if depth > maxDepth {
			return fmt.Errorf("it is nested deeper than the limit of %d", maxDepth)
		}
	}
	if !stdjson.Valid(data) {
		return errors.New("it is not valid JSON")
	}
	return nil
}
