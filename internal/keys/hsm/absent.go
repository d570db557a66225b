//go:build !pkcs11

package hsm

import (
	"errors"

	"example.org/eidas-connector/internal/keys"
)

// Open always fails in this build.
func Open(Reference, []keys.Certificate) (keys.Pair, error) {
	return keys.Pair{}, errors.New(
		"this build has no PKCS#11: build with go build -tags pkcs11, or use the image's pkcs11 target",
	)
}
