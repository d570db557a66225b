package protocol

import (
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/xmlsec"
)

// DecryptionKeys returns the private halves of the pairs.
func DecryptionKeys(pairs []keys.Pair) []xmlsec.PrivateKey {
	private := make([]xmlsec.PrivateKey, len(pairs))
	for i, pair := range pairs {
		private[i] = pair.Key
	}
	return private
}
