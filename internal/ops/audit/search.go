package audit

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"time"
)

// longestLogin is above the usual limits.login_time. Older events are forgotten, so that a search needs little memory.
const longestLogin = time.Hour

// Entry is an event with its time.
type Entry struct {
	Time time.Time
	Event
}

// Search finds the logins that have a reference, a transaction ID or a message ID. Single
// sign-on gives several logins one transaction ID.
type Search struct {
	Wanted string

	found map[string][]Entry
	// open has the events of logins that may yet turn out to be wanted.
	open  map[string][]Entry
	swept time.Time
	// seen keeps a line that is in two files from counting twice.
	seen map[string]bool
}

// Read looks through one file. Replicas' files may come in any order, but a login
// that is found by another ID than its reference is whole only after a second reading.
func (s *Search) Read(r io.Reader) error {
	if s.found == nil {
		s.found, s.open, s.seen = map[string][]Entry{}, map[string][]Entry{}, map[string]bool{}
	}
	_, err := scan(r, func(_ int, text []byte) bool {
		var read line
		if json.Unmarshal(text, &read) == nil && read.Reference != "" {
			s.add(read)
		}
		return true
	})
	return err
}

func (s *Search) add(read line) {
	reference, entry := read.Reference, Entry{read.Time, read.Event}
	ids := []string{reference, read.TransactionID, read.MessageID, read.AssertionID}
	if s.found[reference] == nil && !slices.Contains(ids, s.Wanted) {
		s.keepOpen(entry)
		return
	}
	for _, entry := range append(s.open[reference], entry) {
		id := fmt.Sprint(reference, entry.Time.UnixNano(), entry.Kind, entry.Outcome)
		if !s.seen[id] {
			s.seen[id] = true
			s.found[reference] = append(s.found[reference], entry)
		}
	}
	delete(s.open, reference)
}

func (s *Search) keepOpen(entry Entry) {
	s.open[entry.Reference] = append(s.open[entry.Reference], entry)
	if entry.Time.Sub(s.swept).Abs() > longestLogin {
		s.swept = entry.Time
		maps.DeleteFunc(
			s.open, func(_ string, entries []Entry) bool { return entry.Time.Sub(entries[0].Time) > longestLogin },
		)
	}
}

// Logins returns the events of each login that was found, all in the order of time.
func (s *Search) Logins() [][]Entry {
	logins := slices.Collect(maps.Values(s.found))
	for _, entries := range logins {
		slices.SortStableFunc(entries, func(a, b Entry) int { return a.Time.Compare(b.Time) })
	}
	slices.SortFunc(logins, func(a, b []Entry) int { return a[0].Time.Compare(b[0].Time) })
	return logins
}
