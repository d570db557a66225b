package jws

import (
	"crypto"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/go-jose/go-jose/v4"
)

// maxKeys bounds the signatures that one token can make us verify.
const maxKeys = 20

// KeySet is a JSON Web Key Set (JWKS) of public keys.
type KeySet []jose.JSONWebKey

// ParseKeySet passes over keys of a kind or size that is not accepted, as RFC 7517, section 5 says.
func ParseKeySet(data []byte) (set KeySet, _ error) {
	var document struct {
		Keys []json.RawMessage `json:"keys"`
	}
	if err := Unmarshal(data, &document); err != nil {
		return nil, err
	}
	if len(document.Keys) > maxKeys {
		return nil, fmt.Errorf("it is over the limit of %d keys", maxKeys)
	}
	for _, text := range document.Keys {
		var secrets struct {
			Private   string `json:"d"`
			Symmetric string `json:"k"`
		}
		if Unmarshal(text, &secrets) == nil && secrets.Private+secrets.Symmetric != "" {
			return nil, errors.New("it holds a private key, which can no longer be trusted: list public keys only")
		}
		var key jose.JSONWebKey
		if key.UnmarshalJSON(text) == nil && AlgorithmsOf(key.Key) != nil {
			set = append(set, key)
		}
	}
	if set == nil {
		return nil, errors.New(`it has no usable key under "keys": RSA of 2048 to 8192 bits, P-256, P-384 or P-521`)
	}
	return set, nil
}

// MarshalJSON writes the set as it is published.
func (s KeySet) MarshalJSON() ([]byte, error) { return json.Marshal(jose.JSONWebKeySet{Keys: s}) }

// Publish returns a set of keys for one use, "sig" or "enc", each under its thumbprint and only once.
func Publish(use string, keys ...crypto.PublicKey) (set KeySet) {
	seen := map[string]bool{}
	for _, key := range keys {
		id, err := Thumbprint(key)
		if err == nil && !seen[id] {
			seen[id] = true
			set = append(set, jose.JSONWebKey{Key: key, KeyID: id, Use: use})
		}
	}
	return set
}
