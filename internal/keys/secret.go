package keys

import (
	"crypto/hkdf"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"strings"

	"example.org/eidas-connector/internal/files/textfile"
)

const minSecretSize = 32

// Secret is the connector's long-term secret. Identifiers that SPs store are
// derived from it, so nothing in this file may ever change its results.
type Secret struct{ material []byte }

// NewSecretFile returns the content of a fresh secret file.
func NewSecretFile() []byte {
	material := make([]byte, minSecretSize)
	rand.Read(material)
	return []byte(hex.EncodeToString(material) + "\n")
}

// LoadSecret reads a secret file.
func LoadSecret(path string) (Secret, error) {
	data, err := textfile.ReadFile(path, maxFileSize)
	if err != nil {
		return Secret{}, err
	}
	secret, err := ParseSecret(data)
	if err != nil {
		return Secret{}, fmt.Errorf("%s: %w", path, err)
	}
	return secret, nil
}

// ParseSecret takes binary data as it is. Text in ASCII counts without its
// byte-order mark, carriage returns and surrounding whitespace, so that an
// editor can't change every NameID by saving the file.
func ParseSecret(data []byte) (Secret, error) {
	binaryRune := func(r rune) bool { return (r < ' ' || r > '~') && r != '\n' && r != '\r' && r != '\t' }
	if text, err := textfile.Decode(data); err == nil && !strings.ContainsFunc(text, binaryRune) {
		data = []byte(strings.TrimSpace(strings.ReplaceAll(text, "\r", "")))
	}
	if len(data) < minSecretSize {
		return Secret{}, fmt.Errorf("the secret has %d bytes and needs %d or more", len(data), minSecretSize)
	}
	return Secret{data}, nil
}

// Derived is a key for one purpose.
type Derived [sha256.Size]byte

// Derive returns the key for a purpose, by HKDF-SHA-256 with no salt.
func (s Secret) Derive(purpose string) Derived {
	key, err := hkdf.Key(sha256.New, s.material, nil, "eidas-connector "+purpose, sha256.Size)
	if err != nil {
		panic(err) // only a length out of range fails
	}
	return Derived(key)
}

// Sum returns HMAC-SHA-256 over the fields. Each is preceded by its length in
// four big-endian octets, so that no two lists give the same input.
func (d Derived) Sum(fields ...string) []byte {
	var input []byte
	for _, field := range fields {
		input = binary.BigEndian.AppendUint32(input, uint32(len(field))) //nolint:gosec // fields are far below 4 GiB
		input = append(input, field...)
	}
	mac := hmac.New(sha256.New, d[:])
	mac.Write(input)
	return mac.Sum(nil)
}
