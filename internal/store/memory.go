package store

import (
	"context"
	"slices"
	"sync"
	"time"
)

// marksPerRecord leaves room for the marks of finished logins, which outlive their records.
const marksPerRecord = 10

// The records together may hold bytesPerRecord each, or leastBytes: few are large, as one with a sign message is.
const (
	bytesPerRecord = 3 << 10
	leastBytes     = 16 << 20
)

// Memory holds a single replica's records and marks. When it is full it refuses new
// logins, since dropping an old mark would let a replay through.
type Memory struct {
	maxRecords int
	now        func() time.Time
	epoch      time.Time

	lock    sync.Mutex
	entries map[Key]entry
	records int
	bytes   int
	// Values of one lifetime expire in the order that they came.
	queues map[time.Duration][]expiry
}

type entry struct {
	value string
	until time.Duration // after the epoch
	owner [8]byte       // of a mark: the start of its record's key
}

type expiry struct {
	key   Key
	until time.Duration
}

// NewMemory makes room for at most maxRecords records at a time.
func NewMemory(maxRecords int, now func() time.Time) *Memory {
	return &Memory{
		maxRecords: maxRecords,
		now:        now,
		epoch:      now(),
		entries:    map[Key]entry{},
		queues:     map[time.Duration][]expiry{},
	}
}

// Put implements [Backend].
func (m *Memory) Put(_ context.Context, record Entry, value []byte, mark *Entry) error {
	m.lock.Lock()
	defer m.lock.Unlock()
	now := m.expire()
	if mark != nil {
		if earlier, seen := m.entries[mark.Key]; seen && earlier.owner == [8]byte(record.Key[:]) {
			return nil
		} else if seen {
			return ErrSeen
		}
		// A record without a mark carries on a login that is under way.
		if m.records >= m.maxRecords || m.bytes >= max(leastBytes, m.maxRecords*bytesPerRecord) ||
			m.marks() >= m.maxRecords*marksPerRecord {
			return ErrFull
		}
		m.add(*mark, entry{owner: [8]byte(record.Key[:])}, now)
	}
	m.add(record, entry{value: string(value)}, now)
	return nil
}

func (m *Memory) marks() int { return len(m.entries) - m.records }

// Redeem implements [Backend]. Its marks have as much room again as those of new logins.
func (m *Memory) Redeem(_ context.Context, key, owner Key, marks []Entry) (value []byte, seen []bool, _ error) {
	m.lock.Lock()
	defer m.lock.Unlock()
	now := m.expire()
	if m.marks() >= 2*m.maxRecords*marksPerRecord {
		return nil, nil, ErrFull
	}
	for _, mark := range marks {
		earlier, isSet := m.entries[mark.Key]
		if !isSet && !slices.Contains(seen, true) {
			m.add(mark, entry{owner: [8]byte(owner[:])}, now)
		}
		seen = append(seen, isSet && earlier.owner != [8]byte(owner[:]))
	}
	if found := m.entries[key]; found.value != "" {
		value = []byte(found.value)
	}
	return value, seen, nil
}

func (m *Memory) add(e Entry, kept entry, now time.Duration) {
	m.remove(e.Key)
	if kept.value != "" {
		m.records++
		m.bytes += len(kept.value)
	}
	kept.until = now + e.Lifetime
	m.entries[e.Key] = kept
	m.queues[e.Lifetime] = append(m.queues[e.Lifetime], expiry{e.Key, now + e.Lifetime})
}

// Ping implements [Backend]. A full store still serves the logins under way.
func (m *Memory) Ping(context.Context) error { return nil }

// Get implements [Backend].
func (m *Memory) Get(_ context.Context, key Key) ([]byte, error) { return m.read(key, false) }

// Take implements [Backend].
func (m *Memory) Take(_ context.Context, key Key) ([]byte, error) { return m.read(key, true) }

func (m *Memory) read(key Key, remove bool) ([]byte, error) {
	m.lock.Lock()
	defer m.lock.Unlock()
	m.expire()
	found, exists := m.entries[key]
	if !exists {
		return nil, ErrNotFound
	}
	if remove {
		m.remove(key)
	}
	return []byte(found.value), nil
}

func (m *Memory) remove(key Key) {
	if m.entries[key].value != "" {
		m.records--
		m.bytes -= len(m.entries[key].value)
	}
	delete(m.entries, key)
}

// expire drops what is due, and returns the time since the epoch.
func (m *Memory) expire() time.Duration {
	now := m.now().Sub(m.epoch)
	for lifetime, queue := range m.queues {
		for ; len(queue) > 0 && queue[0].until <= now; queue = queue[1:] {
			// The key may have been taken and added anew.
			if m.entries[queue[0].key].until == queue[0].until {
				m.remove(queue[0].key)
			}
		}
		m.queues[lifetime] = queue
		if len(queue) == 0 {
			delete(m.queues, lifetime)
		}
	}
	return now
}
