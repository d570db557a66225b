// Package store keeps short-lived state: sealed records that are used once, and
// marks for what has been seen.
package store

import (
	"context"
	"crypto/aes"
	"crypto/cipher"
	"errors"
	"time"

	"example.org/eidas-connector/internal/keys"
)

// What a [Backend] reports. Any other error means that it is out of order.
var (
	ErrExists   = errors.New("the key is in use")
	ErrNotFound = errors.New("no such record")
	ErrFull     = errors.New("the store is full")
)

// Key is a keyed hash, so it tells a backend nothing.
type Key [16]byte

// Backend holds opaque values until they expire. Each method is atomic.
type Backend interface {
	// Add stores a value, which is empty for a mark, unless the key is in use.
	Add(ctx context.Context, key Key, value []byte, lifetime time.Duration) error
	Get(ctx context.Context, key Key) ([]byte, error)
	// Take is Get that also removes the value. Of several callers, one gets it.
	Take(ctx context.Context, key Key) ([]byte, error)
}

// sealFormat starts every record. Format 1 goes on with AES-256-GCM's nonce,
// ciphertext and tag, where the record's key is the additional data.
const sealFormat = 1

// Store seals what it hands to a backend.
type Store struct {
	backend Backend
	naming  keys.Derived
	sealing cipher.AEAD
}

// New returns a store whose keys derive from the secret.
func New(backend Backend, secret keys.Secret) (*Store, error) {
	key := secret.Derive("store sealing")
	block, err := aes.NewCipher(key[:])
	if err != nil {
		return nil, err
	}
	sealing, err := cipher.NewGCMWithRandomNonce(block)
	if err != nil {
		return nil, err
	}
	return &Store{backend, secret.Derive("store keys"), sealing}, nil
}

// Key returns the key for a kind of record and the fields that identify one.
func (s *Store) Key(kind string, fields ...string) Key {
	return Key(s.naming.Sum(append([]string{kind}, fields...)...))
}

// Mark notes that something has been seen. It gives [ErrExists] the second time.
func (s *Store) Mark(ctx context.Context, key Key, lifetime time.Duration) error {
	return s.backend.Add(ctx, key, nil, lifetime)
}

// Add stores a record.
func (s *Store) Add(ctx context.Context, key Key, record []byte, lifetime time.Duration) error {
	return s.backend.Add(ctx, key, s.sealing.Seal([]byte{sealFormat}, nil, record, key[:]), lifetime) //nolint:gosec // the cipher draws the nonce
}

// Get returns a record and leaves it in place.
func (s *Store) Get(ctx context.Context, key Key) ([]byte, error) {
	return s.open(ctx, key, s.backend.Get)
}

// Take returns a record, once.
func (s *Store) Take(ctx context.Context, key Key) ([]byte, error) {
	return s.open(ctx, key, s.backend.Take)
}

func (s *Store) open(ctx context.Context, key Key, read func(context.Context, Key) ([]byte, error)) ([]byte, error) {
	sealed, err := read(ctx, key)
	if err != nil {
		return nil, err
	}
	if len(sealed) == 0 || sealed[0] != sealFormat {
		return nil, errors.New("the stored record has an unknown format")
	}
	return s.sealing.Open(nil, nil, sealed[1:], key[:])
}
