package cose

import (
	"errors"
	"fmt"

	"github.com/fxamacker/cbor/v2"
)

const (
	maxDepth = 16
	// These bound one array or map. An item of one byte can take a hundred in memory.
	maxItems, maxListItems = 1024, 131_072
	// embeddedTag marks a byte string that holds CBOR (RFC 8949, section 3.4.5.1).
	embeddedTag = 24
)

var strict, strictForLists = newDecoder(maxItems), newDecoder(maxListItems)

func newDecoder(items int) cbor.DecMode {
	mode, _ := cbor.DecOptions{ // the options are valid
		DupMapKey:         cbor.DupMapKeyEnforcedAPF,
		FieldNameMatching: cbor.FieldNameMatchingCaseSensitive,
		MaxNestedLevels:   maxDepth,
		MaxArrayElements:  items,
		MaxMapPairs:       items,
	}.DecMode()
	return mode
}

// Unmarshal reads a peer's CBOR. It refuses a key that stands twice, which two readers
// could read differently. Its errors repeat nothing of the sender's.
func Unmarshal[T any](data []byte, into *T) error {
	return explain(strict.Unmarshal(data, into), maxItems)
}

// UnmarshalList is [Unmarshal] with room for a list of revoked identifiers. It is for what a trusted party has signed.
func UnmarshalList[T any](data []byte, into *T) error {
	return explain(strictForLists.Unmarshal(data, into), maxListItems)
}

func explain(err error, itemLimit int) error {
	_, isLongArray := errors.AsType[*cbor.MaxArrayElementsError](err)
	if _, isLongMap := errors.AsType[*cbor.MaxMapPairsError](err); isLongArray || isLongMap {
		return fmt.Errorf("its CBOR has an array or a map with more items than the limit of %d", itemLimit)
	}
	if _, isTwice := errors.AsType[*cbor.DupMapKeyError](err); isTwice {
		return errors.New("its CBOR has a key twice")
	}
	if _, isDeep := errors.AsType[*cbor.MaxNestedLevelError](err); isDeep {
		return fmt.Errorf("its CBOR is nested deeper than the limit of %d", maxDepth)
	}
	if err != nil {
		return errors.New("it is not CBOR of the expected form")
	}
	return nil
}

// UnmarshalEmbedded reads the CBOR inside a byte string with tag 24.
func UnmarshalEmbedded[T any](data []byte, into *T) error {
	var tagged cbor.RawTag
	var content []byte
	if Unmarshal(data, &tagged) != nil || tagged.Number != embeddedTag || Unmarshal(tagged.Content, &content) != nil {
		return errors.New("it is not a byte string with tag 24")
	}
	return Unmarshal(content, into)
}

// Marshal writes a value of our own, whose type has a CBOR form.
func Marshal[T any](value T) cbor.RawMessage {
	data, err := cbor.Marshal(value)
	if err != nil {
		panic(err) // a fault in the type, and not in any input
	}
	return data
}

// Array joins encoded items.
func Array(items ...cbor.RawMessage) cbor.RawMessage { return Marshal(items) }

// Embed puts encoded CBOR in a byte string with tag 24.
func Embed(encoded []byte) cbor.RawMessage {
	return Marshal(cbor.RawTag{Number: embeddedTag, Content: Marshal(encoded)})
}
