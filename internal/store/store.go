// Package store keeps short-lived state: sealed records that are used once, and
// marks for what has been seen.
package store

import (
	"context"
	"crypto/rand"
	"errors"
	"time"

	"example.org/eidas-connector/internal/keys"
)

// What a [Backend] reports. Any other error means that it is out of order.
var (
	ErrSeen     = errors.New("the mark is already set")
	ErrNotFound = errors.New("no such record")
	ErrFull     = errors.New("the store is full")
)

// Key is a keyed hash, so it tells a backend nothing.
type Key [16]byte

// Entry is a key with the time for which it is kept.
type Entry struct {
	Key      Key
	Lifetime time.Duration
}

// Backend holds opaque values until they expire. Each method is one round trip.
type Backend interface {
	// Put stores a value under a key that is new. With a mark, it also sets that, and gives [ErrSeen] if
	// it was set before with another record: of several callers, one succeeds.
	Put(ctx context.Context, record Entry, value []byte, mark *Entry) error
	Get(ctx context.Context, key Key) ([]byte, error)
	// Take is Get that also removes the value. Of several callers, one gets it.
	Take(ctx context.Context, key Key) ([]byte, error)
	// Ping says why the backend is out of order, or returns nil.
	Ping(ctx context.Context) error
}

// Store seals what it hands to a backend.
type Store struct {
	Backend Backend
	naming  keys.Derived
	sealer  *Sealer
}

// New returns a store whose keys derive from the secret.
func New(backend Backend, secret keys.Secret, sealer *Sealer) *Store {
	return &Store{backend, secret.Derive("store keys"), sealer}
}

// Key returns the key for a kind of record and the fields that identify one.
func (s *Store) Key(kind string, fields ...string) Key {
	return Key(s.naming.Sum(append([]string{kind}, fields...)...))
}

// Put stores a record. See [Backend] for the mark, which may be nil.
func (s *Store) Put(ctx context.Context, record Entry, value []byte, mark *Entry) error {
	return s.Backend.Put(ctx, record, s.sealer.Seal(value, record.Key[:]), mark)
}

// Mark sets a mark alone, and gives [ErrSeen] if it was set before.
func (s *Store) Mark(ctx context.Context, mark Entry) error {
	return s.Claim(ctx, mark, rand.Text())
}

// Claim is [Store.Mark] that the same owner can repeat.
func (s *Store) Claim(ctx context.Context, mark Entry, owner string) error {
	return s.Put(ctx, Entry{s.Key("carrier", owner), time.Second}, nil, &mark)
}

// Get returns a record and leaves it in place.
func (s *Store) Get(ctx context.Context, key Key) ([]byte, error) {
	return s.open(ctx, key, s.Backend.Get)
}

// Take returns a record, once.
func (s *Store) Take(ctx context.Context, key Key) ([]byte, error) {
	return s.open(ctx, key, s.Backend.Take)
}

func (s *Store) open(ctx context.Context, key Key, read func(context.Context, Key) ([]byte, error)) ([]byte, error) {
	sealed, err := read(ctx, key)
	if err != nil {
		return nil, err
	}
	return s.sealer.Open(sealed, key[:])
}
