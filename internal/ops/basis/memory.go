package basis

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"reflect"
	"slices"
	"sync"
	"time"

	"github.com/redis/go-redis/v9"

	"example.org/eidas-connector/internal/files/textfile"
)

const maxStored = 1 << 20

// Memory is where a basis is kept.
type Memory struct {
	DataDir string
	// Redis is nil for a replica on its own.
	Redis  redis.UniversalClient
	Prefix string
	// ReadOnly makes Compare write nothing.
	ReadOnly bool

	lock sync.Mutex
}

// Comparison is how things stand against what is remembered.
type Comparison struct {
	// Changes tell which identifiers are no longer the same.
	Changes []string
	// HadBindings is set if bindings have been stored at some time.
	HadBindings bool
}

func (m *Memory) path() string { return filepath.Join(m.DataDir, "identifiers-v1.json") }
func (m *Memory) key() string  { return m.Prefix + "identifiers:v1" }

// Compare holds the current basis against both copies. If it changes no identifier, it is remembered.
// A Redis that does not answer is passed over, since that is reported anyway.
func (m *Memory) Compare(ctx context.Context, current Basis) (Comparison, error) {
	m.lock.Lock()
	defer m.lock.Unlock()
	own, ownErr := m.readFile()
	shared, answered, sharedErr := m.readRedis(ctx)
	if own != nil && shared != nil && shared.Acknowledged.After(own.Acknowledged) {
		own = nil // the operator has acknowledged on another replica
	}
	if err := errors.Join(ownErr, sharedErr); err != nil {
		return Comparison{}, err
	}

	var result Comparison
	joined := current
	for _, earlier := range []*Basis{shared, own} {
		if earlier == nil {
			continue
		}
		for _, change := range current.changesFrom(*earlier) {
			if !slices.Contains(result.Changes, change) {
				result.Changes = append(result.Changes, change)
			}
		}
		joined = joined.joinedWith(*earlier)
	}
	result.HadBindings = joined.HasBindings
	if result.Changes != nil || m.ReadOnly {
		return result, nil
	}
	if answered && !reflect.DeepEqual(shared, &joined) {
		// If this fails, the next call tries again.
		_ = m.writeRedis(ctx, joined, shared == nil)
	}
	if !reflect.DeepEqual(own, &joined) {
		if err := m.writeFile(joined); err != nil && m.Redis == nil {
			return result, fmt.Errorf("a change of identifiers would not be noticed: %w", err)
		}
	}
	return result, nil
}

// Acknowledge makes the current basis the one to compare with, on every replica.
func (m *Memory) Acknowledge(ctx context.Context, current Basis, now time.Time) error {
	// A country that is refused for now keeps its memory. A damaged copy has none.
	own, _ := m.readFile()
	shared, _, _ := m.readRedis(ctx)
	if earlier := cmp.Or(shared, own); earlier != nil && current.Unlisted == "" {
		joined := current.joinedWith(*earlier)
		current.Algorithms, current.Unlisted = joined.Algorithms, joined.Unlisted
	}
	current.Acknowledged = now.UTC()
	if m.Redis != nil {
		if err := m.writeRedis(ctx, current, false); err != nil {
			return err
		}
	}
	return m.writeFile(current)
}

func decode(data []byte, where string) (*Basis, error) {
	var read Basis
	if json.Unmarshal(data, &read) != nil || read.Format != format || read.Fingerprint == "" {
		return nil, fmt.Errorf(
			"%s is damaged or has an unknown format, so a change of identifiers would not be noticed", where,
		)
	}
	return &read, nil
}

func (m *Memory) readFile() (*Basis, error) {
	data, err := textfile.ReadFile(m.path(), maxStored)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return decode(data, m.path())
}

func (m *Memory) readRedis(ctx context.Context) (_ *Basis, answered bool, _ error) {
	if m.Redis == nil {
		return nil, false, nil
	}
	data, err := m.Redis.Get(ctx, m.key()).Bytes()
	if err != nil {
		return nil, errors.Is(err, redis.Nil), nil
	}
	read, err := decode(data, m.key()+" in Redis")
	return read, true, err
}

func (m *Memory) writeFile(b Basis) error {
	data, err := json.Marshal(b)
	if err != nil {
		return err
	}
	return textfile.Replace(m.path(), data)
}

// writeRedis with isFirst lets one of several new replicas win, so that the others find out if they disagree.
func (m *Memory) writeRedis(ctx context.Context, b Basis, isFirst bool) error {
	data, err := json.Marshal(b)
	if err != nil {
		return err
	}
	if isFirst {
		return m.Redis.SetNX(ctx, m.key(), data, 0).Err()
	}
	return m.Redis.Set(ctx, m.key(), data, 0).Err()
}
