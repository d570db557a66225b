package store

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/testenv"
)

func newStore(maxRecords int) (*Store, *Memory, *time.Time) {
	now := new(time.Unix(1e9, 0))
	memory := NewMemory(maxRecords, func() time.Time { return *now })
	return testenv.Must(New(memory, testenv.Must(keys.ParseSecret([]byte(strings.Repeat("s", 32)))))), memory, now
}

func want(t *testing.T, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Fatalf("got %v, want %v", got, want)
	}
}

func TestOfManyCallersOneTakesARecordAndOneSetsAMark(t *testing.T) {
	s, _, _ := newStore(10)
	testenv.OK(t, s.Add(t.Context(), s.Key("record"), []byte("x"), time.Minute))
	var (
		callers       sync.WaitGroup
		taken, marked atomic.Int32
	)
	for range 32 {
		callers.Go(func() {
			if _, err := s.Take(t.Context(), s.Key("record")); err == nil {
				taken.Add(1)
			}
			if s.Mark(t.Context(), s.Key("mark"), time.Minute) == nil {
				marked.Add(1)
			}
		})
	}
	if callers.Wait(); taken.Load() != 1 || marked.Load() != 1 {
		t.Errorf("taken %d times, marked %d times", taken.Load(), marked.Load())
	}
}

func TestARecordIsSealedAndBoundToItsKey(t *testing.T) {
	s, memory, _ := newStore(10)
	first, second := s.Key("login", "a", "bc"), s.Key("login", "ab", "c")
	testenv.OK(t, s.Add(t.Context(), first, []byte("personal"), time.Minute))
	sealed := testenv.Must(memory.Get(t.Context(), first))
	if sealed[0] != 1 || bytes.Contains(sealed, []byte("personal")) || string(testenv.Must(s.Get(t.Context(), first))) != "personal" {
		t.Errorf("stored as %q", sealed)
	}
	testenv.OK(t, memory.Add(t.Context(), second, sealed, time.Minute))
	_, err := s.Get(t.Context(), second)
	testenv.Refused(t, err, "authentication failed")
}

func TestAFullStoreRefusesAndAnExpiredOneIsEmpty(t *testing.T) {
	s, memory, now := newStore(100)
	for i := range 100 {
		testenv.OK(t, s.Add(t.Context(), s.Key("record", fmt.Sprint(i)), []byte("x"), time.Hour))
	}
	want(t, s.Add(t.Context(), s.Key("one more"), []byte("x"), time.Hour), ErrFull)
	for i := range 100 * marksPerRecord {
		testenv.OK(t, s.Mark(t.Context(), s.Key("mark", fmt.Sprint(i)), time.Minute))
	}
	want(t, s.Mark(t.Context(), s.Key("one more"), time.Minute), ErrFull)
	want(t, s.Mark(t.Context(), s.Key("mark", "0"), time.Minute), ErrExists)

	*now = now.Add(time.Minute)
	testenv.OK(t, s.Mark(t.Context(), s.Key("mark", "0"), time.Minute))
	testenv.Must(s.Get(t.Context(), s.Key("record", "0")))

	*now = now.Add(time.Hour)
	_, err := s.Get(t.Context(), s.Key("record", "0"))
	want(t, err, ErrNotFound)
	if len(memory.entries)+len(memory.queues)+memory.records != 0 {
		t.Errorf("%d entries and %d queues are left", len(memory.entries), len(memory.queues))
	}
}

func TestAKeyThatIsAddedAnewKeepsItsNewLifetime(t *testing.T) {
	s, _, now := newStore(10)
	key := s.Key("record")
	testenv.OK(t, s.Add(t.Context(), key, []byte("x"), time.Minute))
	testenv.Must(s.Take(t.Context(), key))
	*now = now.Add(30 * time.Second)
	testenv.OK(t, s.Add(t.Context(), key, []byte("y"), time.Minute))
	*now = now.Add(45 * time.Second)
	_, err := s.Get(t.Context(), key)
	testenv.OK(t, err)
}
