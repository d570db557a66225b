package trust_test

import (
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/trust"
)

// counted is a memo whose value is the number of fetches so far.
type counted struct {
	trust.Memo[int64]
	now     time.Time
	fetches atomic.Int64
	failure error
}

func newCounted() *counted {
	c := &counted{now: time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC)}
	c.Capacity, c.Now = 4, func() time.Time { return c.now }
	return c
}

func (c *counted) get(key string) (int64, error) {
	return c.Get(key, func() (trust.Lease[int64], error) {
		return trust.Lease[int64]{Value: c.fetches.Add(1), Renew: c.now.Add(time.Minute), Expires: c.now.Add(time.Hour)}, c.failure
	})
}

func (c *counted) want(t *testing.T, value int64) {
	t.Helper()
	if got, err := c.get("key"); got != value || err != nil {
		t.Fatalf("got %d and %v, want %d", got, err, value)
	}
}

func TestAMemoServesItsCopyThroughAFaultUntilItExpires(t *testing.T) {
	c := newCounted()
	c.want(t, 1)
	c.want(t, 1)
	c.now = c.now.Add(time.Minute)
	c.want(t, 2)
	c.now, c.failure = c.now.Add(59*time.Minute), errors.New("down")
	c.want(t, 2)
	c.want(t, 2)
	if c.fetches.Load() != 3 {
		t.Errorf("%d fetches: a failure is not remembered", c.fetches.Load())
	}
	c.now = c.now.Add(time.Minute)
	_, err := c.get("key")
	testenv.Refused(t, err, "down")
}

func TestAMemoDropsWhatIsWithdrawn(t *testing.T) {
	c := newCounted()
	c.want(t, 1)
	c.now, c.failure = c.now.Add(time.Minute), trust.ErrWithdrawn
	_, err := c.get("key")
	testenv.Refused(t, err, "no longer")
}

func TestAMemoCanBeHurriedOnlyNowAndThen(t *testing.T) {
	c := newCounted()
	for range 20 {
		testenv.Must(c.get("key"))
		c.Hurry("key")
	}
	c.want(t, 3)
}

func TestFailuresPushNoValueOutOfAMemo(t *testing.T) {
	c := newCounted()
	c.want(t, 1)
	c.failure = trust.ErrWithdrawn
	for i := range 100 {
		_, _ = c.get(fmt.Sprint(i))
	}
	c.want(t, 1)
}

func TestCallersOfAMemoShareOneFetch(t *testing.T) {
	c := newCounted()
	var callers sync.WaitGroup
	for range 50 {
		callers.Go(func() { testenv.Must(c.get("key")) })
	}
	callers.Wait()
	c.want(t, 1)
}
