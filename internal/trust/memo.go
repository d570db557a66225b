package trust

import (
	"errors"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

// ErrWithdrawn marks a failure that is a peer's own word, and not a fault on the way. A [Memo] then drops its copy.
var ErrWithdrawn = errors.New("it is not, or no longer, valid")

// retryAfter is how long a failure is remembered, so that a server that is down is not asked at every login.
const retryAfter = 5 * time.Second

// Lease is a fetched value. It is fetched again from Renew on, and serves until Expires if that fails.
type Lease[T any] struct {
	Value          T
	Renew, Expires time.Time
}

// Memo keeps what is fetched on demand. Callers that want one key at once share one fetch.
type Memo[T any] struct {
	// Capacity bounds the number of keys.
	Capacity int
	Now      func() time.Time

	lock    sync.Mutex
	entries map[string]*memoEntry[T]
}

// The memo's lock guards an entry's fields.
type memoEntry[T any] struct {
	lease   Lease[T]
	failure error
	// fetching is closed when the fetch under way has ended, and is nil if there is none.
	fetching chan struct{}
	hurries  *rate.Limiter
}

// Get returns the value for a key. It calls fetch, which must end in time on its own, if the value is due.
func (m *Memo[T]) Get(key string, fetch func() (Lease[T], error)) (T, error) {
	m.lock.Lock()
	defer m.lock.Unlock()
	entry := m.entry(key)
	switch underWay := entry.fetching; {
	case underWay != nil && !m.isUsable(entry):
		m.lock.Unlock()
		<-underWay
		m.lock.Lock()
	case underWay == nil && !m.Now().Before(entry.lease.Renew):
		m.renew(entry, fetch)
	}
	if m.isUsable(entry) {
		return entry.lease.Value, nil
	}
	var none T
	if entry.failure == nil {
		return none, errors.New("it has expired")
	}
	return none, entry.failure
}

func (m *Memo[T]) isUsable(entry *memoEntry[T]) bool { return m.Now().Before(entry.lease.Expires) }

// renew is called with the lock, and lets go of it during the fetch.
func (m *Memo[T]) renew(entry *memoEntry[T], fetch func() (Lease[T], error)) {
	entry.fetching = make(chan struct{})
	lease, err := Lease[T]{}, errors.New("the fetch did not end")
	m.lock.Unlock()
	// This is deferred so that a panic leaves nobody waiting.
	defer func() {
		m.lock.Lock()
		close(entry.fetching)
		entry.fetching, entry.failure = nil, err
		if err == nil {
			lease.Renew = Earliest(lease.Renew, lease.Expires)
			entry.lease = lease
			return
		}
		if errors.Is(err, ErrWithdrawn) {
			entry.lease = Lease[T]{}
		}
		entry.lease.Renew = m.Now().Add(retryAfter)
	}()
	lease, err = fetch()
}

// Hurry makes a key's value due, as when a peer signs with a key that our copy
// lacks. Anyone can cause that, so it works a few times and then every ten seconds.
func (m *Memo[T]) Hurry(key string) (worked bool) {
	m.lock.Lock()
	defer m.lock.Unlock()
	entry := m.entry(key)
	if entry.hurries == nil {
		entry.hurries = rate.NewLimiter(rate.Every(10*time.Second), 2)
	}
	if !entry.hurries.AllowN(m.Now(), 1) {
		return false
	}
	entry.lease.Renew = time.Time{}
	return true
}

// Holds reports whether there is a value for a key that can be used now.
func (m *Memo[T]) Holds(key string) bool {
	m.lock.Lock()
	defer m.lock.Unlock()
	entry, known := m.entries[key]
	return known && m.isUsable(entry)
}

// Forget drops every value, as when those who vouch for them have changed.
func (m *Memo[T]) Forget() {
	m.lock.Lock()
	defer m.lock.Unlock()
	m.entries = nil
}

// Values returns the values that can be used now.
func (m *Memo[T]) Values() (values []T) {
	m.lock.Lock()
	defer m.lock.Unlock()
	for _, entry := range m.entries {
		if m.isUsable(entry) {
			values = append(values, entry.lease.Value)
		}
	}
	return values
}

func (m *Memo[T]) entry(key string) *memoEntry[T] {
	if entry, known := m.entries[key]; known {
		return entry
	}
	if m.entries == nil {
		m.entries = map[string]*memoEntry[T]{}
	}
	if len(m.entries) >= m.Capacity {
		m.makeRoom()
	}
	entry := &memoEntry[T]{}
	m.entries[key] = entry
	return entry
}

// makeRoom drops failures first, so that strangers' made-up keys push no real value out.
func (m *Memo[T]) makeRoom() {
	for key, entry := range m.entries {
		if !m.isUsable(entry) {
			delete(m.entries, key)
		}
	}
	for key := range m.entries {
		if len(m.entries) < m.Capacity {
			return
		}
		delete(m.entries, key)
	}
}
