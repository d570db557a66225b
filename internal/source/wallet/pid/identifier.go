package pid

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"errors"
	"strings"
	"unicode"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/plaintext"
)

// Services key their accounts on these identifiers, so nothing here may ever change a result.

// Naming says how one provider's numbers become identifiers.
type Naming struct {
	// Provider is the permanent name that the operator has given it. A number is unique only within one provider.
	Provider string
	Country  eidas.Country
	// AsNode is set if the country's eIDAS node sends exactly the same number for the same person.
	AsNode bool
}

// ErrNoNumber means that a PID has nothing to make an identifier from.
var ErrNoNumber = errors.New("the PID has no personal_administrative_number")

// maxNodeNumber keeps an identifier within the 256 characters of eIDAS.
const maxNodeNumber = 250

// Identifier returns the eidasPersonIdentifier. The birth date guards against a number that is given out
// again. The hash keeps a prid algorithm from merging numbers that differ only in case or punctuation.
func (n Naming) Identifier(claims Claims, born eidas.Date) (eidas.Identifier, error) {
	var number string
	if value, isPresent := claims[Number]; isPresent && json.Unmarshal(value, &number) != nil {
		return "", errors.New("the PID's number is not text")
	}
	if err := n.checkNumber(number); err != nil {
		return "", err
	}
	prefix := string(n.Country) + "/SE/"
	if n.AsNode {
		return eidas.Identifier(prefix + number), nil
	}
	var fields []byte
	for _, field := range []string{"eudi-pid", n.Provider, number, string(born)} {
		fields = binary.BigEndian.AppendUint32(fields, uint32(len(field))) //nolint:gosec // a response is far shorter
		fields = append(fields, field...)
	}
	sum := sha256.Sum256(fields)
	return eidas.Identifier(prefix + hex.EncodeToString(sum[:])), nil
}

// checkNumber refuses what two people could both end up with.
func (n Naming) checkNumber(number string) error {
	tellsApart := func(r rune) bool { return r != '0' && (unicode.IsLetter(r) || unicode.IsDigit(r)) }
	switch {
	case !strings.ContainsFunc(number, tellsApart): // a filler such as "-" or "000"
		return ErrNoNumber
	case strings.ContainsRune(number, unicode.ReplacementChar): // what a decoder makes of any broken character
		return errors.New("the PID's number has a broken character")
	case n.AsNode && (strings.TrimSpace(number) != number || plaintext.HasControl(number)):
		return errors.New("the PID's number has a control character, or a space at an end")
	case n.AsNode && len(number) > maxNodeNumber:
		return errors.New("the PID's number is too long for an identifier")
	}
	return nil
}
