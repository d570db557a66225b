package store

import (
	"errors"
	"testing"
	"time"

	"example.org/eidas-connector/internal/lab/testenv"
)

func newMemory(maxRecords int) (*Store, *Memory, *time.Time) {
	now := new(time.Unix(1e9, 0))
	memory := NewMemory(maxRecords, func() time.Time { return *now })
	return over(Local{Memory: memory}), memory, now
}

func TestAFullStoreRefusesNewLoginsAndAnExpiredOneIsEmpty(t *testing.T) {
	s, memory, now := newMemory(10)
	begin := func(record Entry) error {
		return s.Put(t.Context(), record, []byte("x"), &Entry{fresh(s).Key, time.Minute})
	}
	for range 10 * marksPerRecord {
		record := fresh(s)
		testenv.OK(t, begin(record))
		testenv.Must(s.Take(t.Context(), record.Key))
	}
	want(t, begin(fresh(s)), ErrFull)

	*now = now.Add(time.Minute)
	for range 10 {
		testenv.OK(t, begin(fresh(s)))
	}
	want(t, begin(fresh(s)), ErrFull)
	underWay := fresh(s)
	testenv.OK(t, s.Put(t.Context(), underWay, []byte("x"), nil))

	*now = now.Add(time.Hour)
	_, err := s.Get(t.Context(), underWay.Key)
	want(t, err, ErrNotFound)
	if len(memory.entries)+len(memory.queues)+memory.records != 0 {
		t.Errorf("%d entries and %d queues are left", len(memory.entries), len(memory.queues))
	}
}

func TestAKeyThatIsAddedAnewKeepsItsNewLifetime(t *testing.T) {
	s, _, now := newMemory(10)
	record := Entry{s.Key("record"), time.Minute}
	testenv.OK(t, s.Put(t.Context(), record, []byte("x"), nil))
	testenv.Must(s.Take(t.Context(), record.Key))
	*now = now.Add(30 * time.Second)
	testenv.OK(t, s.Put(t.Context(), record, []byte("y"), nil))
	*now = now.Add(45 * time.Second)
	_, err := s.Get(t.Context(), record.Key)
	testenv.OK(t, err)
}

func TestAFewLargeRecordsFillTheMemory(t *testing.T) {
	memory := NewMemory(1000, time.Now)
	put := func(n byte) error {
		return memory.Put(t.Context(), Entry{Key{1, n}, time.Hour}, make([]byte, leastBytes/2), &Entry{Key{2, n}, time.Hour})
	}
	testenv.OK(t, errors.Join(put(1), put(2)))
	testenv.Refused(t, put(3), "full")
	testenv.Must(memory.Take(t.Context(), Key{1, 1}))
	testenv.OK(t, put(3))
}

func local(t *testing.T) Local {
	claims := NewClaims(t.TempDir(), time.Now)
	t.Cleanup(func() { testenv.OK(t, claims.Close()) })
	return Local{NewMemory(1000, time.Now), claims}
}

func TestAClaimOutlastsARestartButNotItsLifetime(t *testing.T) {
	folder, now := t.TempDir(), time.Now()
	claim := func(owner byte) error {
		claims := NewClaims(folder, func() time.Time { return now })
		return errors.Join(claims.Claim(t.Context(), Entry{Key{1}, time.Hour}, Key{owner}), claims.Close())
	}
	testenv.OK(t, claim(1))
	now = now.Add(time.Hour)
	want(t, claim(2), ErrSeen)
	now = now.Add(time.Second)
	testenv.OK(t, claim(2))
}
