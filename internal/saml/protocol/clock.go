package protocol

import (
	"fmt"
	"time"
)

// Clock judges peers' times.
type Clock struct {
	Now func() time.Time
	// Skew is how far a peer's clock may be from ours, either way.
	Skew time.Duration
	// MaxAge is how long after its issue a message is accepted, before skew.
	MaxAge time.Duration
}

// CheckIssued refuses a message that is too old or from the future.
func (c Clock) CheckIssued(what string, issued time.Time) error {
	if issued.IsZero() {
		return fmt.Errorf("the %s has no IssueInstant", what)
	}
	return c.CheckWindow(what, issued, issued.Add(c.MaxAge))
}

// CheckWindow refuses a time outside a validity period. A zero time is no bound.
func (c Clock) CheckWindow(what string, notBefore, notOnOrAfter time.Time) error {
	now := c.Now()
	if !notBefore.IsZero() && now.Add(c.Skew).Before(notBefore) {
		return fmt.Errorf("the %s is not valid until %s, and the time is %s", what, Instant(notBefore), Instant(now))
	}
	if !notOnOrAfter.IsZero() && !now.Add(-c.Skew).Before(notOnOrAfter) {
		return fmt.Errorf("the %s expired at %s, and the time is %s", what, Instant(notOnOrAfter), Instant(now))
	}
	return nil
}

// ReplayWindow is the longest time during which one message can pass [Clock.CheckIssued].
func (c Clock) ReplayWindow() time.Duration { return c.MaxAge + 2*c.Skew }
