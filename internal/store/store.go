// Package store keeps short-lived state: sealed records that are used once, marks
// for what has been seen, and claims on what may have only one owner.
// Callers use a [Store], over a [Backend] that is in the process or in Redis.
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
	// it was set before with another record: of several callers, one succeeds. Only a
	// call with a mark begins something new, and only that is refused when the backend is full.
	Put(ctx context.Context, record Entry, value []byte, mark *Entry) error
	// Claim gives a key to its first owner, and [ErrSeen] to all others. It outlasts a
	// restart of the connector, and works when the backend is full.
	Claim(ctx context.Context, claim Entry, owner Key) error
	Get(ctx context.Context, key Key) ([]byte, error)
	// Take is Get that also removes the value. Of several callers, one gets it.
	Take(ctx context.Context, key Key) ([]byte, error)
	// Redeem is Get that also sets marks for an owner, whether or not there is a value. For each mark it
	// reports whether another owner had set it before, and it leaves those after such a one as they
	// were. It works when no new login has room.
	Redeem(ctx context.Context, key Key, owner Key, marks []Entry) (value []byte, seen []bool, err error)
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
	return s.Put(ctx, Entry{s.Key("carrier", rand.Text()), time.Second}, nil, &mark)
}

// Claim gives [ErrSeen] if the key has another owner. The same owner can repeat it.
func (s *Store) Claim(ctx context.Context, claim Entry, owner string) error {
	return s.Backend.Claim(ctx, claim, s.Key("carrier", owner))
}

// Get returns a record and leaves it in place.
func (s *Store) Get(ctx context.Context, key Key) ([]byte, error) {
	return s.open(ctx, key, s.Backend.Get)
}

// Take returns a record, once.
func (s *Store) Take(ctx context.Context, key Key) ([]byte, error) {
	return s.open(ctx, key, s.Backend.Take)
}

// Redeem returns a record, or nil if there is none, and sets marks in the same round
// trip. Seen says which of them were set before: of several callers, one sets each.
func (s *Store) Redeem(ctx context.Context, key Key, marks ...Entry) (value []byte, seen []bool, _ error) {
	sealed, seen, err := s.Backend.Redeem(ctx, key, s.Key("carrier", rand.Text()), marks)
	if err != nil || sealed == nil {
		return nil, seen, err
	}
	value, err = s.sealer.Open(sealed, key[:])
	return value, seen, err
}

func (s *Store) open(ctx context.Context, key Key, read func(context.Context, Key) ([]byte, error)) ([]byte, error) {
	sealed, err := read(ctx, key)
	if err != nil {
		return nil, err
	}
	return s.sealer.Open(sealed, key[:])
}
