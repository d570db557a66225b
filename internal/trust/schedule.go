package trust

import (
	"math/rand/v2"
	"time"
)

const (
	// MinInterval is the shortest time between two downloads that succeed.
	MinInterval = time.Second
	// bytesPerInterval is how much a document may make us download in each MinInterval.
	bytesPerInterval = 100_000
	maxBackoff       = 5 * time.Minute
)

// Schedule has what decides when a document is next downloaded.
type Schedule struct {
	// Longest is the operator's limit.
	Longest time.Duration
	// Wanted, Size and ValidUntil describe the copy in use. Each may be zero.
	Wanted     time.Duration
	Size       int
	ValidUntil time.Time
	// Failures counts the attempts since the last good one.
	Failures int
}

// Wait returns the time to the next download.
func (s Schedule) Wait(now time.Time) time.Duration {
	wait := s.Longest
	if s.Wanted > 0 {
		wait = min(wait, max(s.Wanted, MinInterval*time.Duration(s.Size/bytesPerInterval)))
	}
	if s.Failures > 0 {
		// Jitter keeps replicas from returning to a struggling server together.
		wait = min(wait, maxBackoff, MinInterval<<min(s.Failures-1, 16))
		return wait - rand.N(wait/4+1) //nolint:gosec // no secret
	}
	if !s.ValidUntil.IsZero() {
		wait = min(wait, max(MinInterval, s.ValidUntil.Sub(now)/2))
	}
	return wait
}
