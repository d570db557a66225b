package bench

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// Load ends after its Duration, or if that is zero, its Count.
type Load struct {
	// Users each begin a login when their last has ended. With a Rate, logins
	// instead arrive at that many a second, however the earlier ones fare.
	Users, Rate int
	Duration    time.Duration
	Count       int
}

// Tally is how a load went.
type Tally struct {
	// Times has one for each success.
	Times              []time.Duration
	TurnedAway, Errors int
	FirstError         error
	Elapsed            time.Duration
}

func (t *Tally) add(other Tally) {
	t.Times = append(t.Times, other.Times...)
	t.TurnedAway += other.TurnedAway
	t.Errors += other.Errors
	t.FirstError, t.Elapsed = cmp.Or(t.FirstError, other.FirstError), t.Elapsed+other.Elapsed
}

// Percentile is by the nearest rank, in milliseconds.
func (t *Tally) Percentile(percent int) float64 {
	if len(t.Times) == 0 {
		return 0
	}
	slices.Sort(t.Times)
	return milliseconds(t.Times[(len(t.Times)*percent+99)/100-1])
}

func milliseconds(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }

// Drive runs a load, and waits for what it has begun.
func Drive(ctx context.Context, load Load, attempt func(context.Context) error) (tally Tally) {
	var (
		lock    sync.Mutex
		running sync.WaitGroup
		begun   atomic.Int64
	)
	start := time.Now()
	goesOn := func() bool {
		return ctx.Err() == nil && (begun.Add(1) <= int64(load.Count) || time.Since(start) < load.Duration)
	}
	try := func(since time.Time) {
		err := attempt(ctx)
		lock.Lock()
		defer lock.Unlock()
		switch {
		case err == nil:
			tally.Times = append(tally.Times, time.Since(since))
		case errors.Is(err, errTurnedAway):
			tally.TurnedAway++
		default:
			tally.add(Tally{Errors: 1, FirstError: err})
		}
	}
	for i := 0; load.Rate > 0 && goesOn(); i++ {
		// The time counts from when the login was due, so that a late start hides no delay.
		due := start.Add(time.Duration(i) * time.Second / time.Duration(load.Rate))
		time.Sleep(time.Until(due))
		running.Go(func() { try(due) })
	}
	for i := 0; load.Rate == 0 && i < load.Users; i++ {
		running.Go(func() {
			for goesOn() {
				try(time.Now())
			}
		})
	}
	running.Wait()
	tally.Elapsed = time.Since(start)
	return tally
}
