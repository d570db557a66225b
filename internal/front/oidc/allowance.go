package oidc

import (
	"errors"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"example.org/eidas-connector/internal/login"
)

// Allowance keeps one client from filling the store with the marks of its assertions. It counts the calls that
// no login stands behind: pushed requests, and codes that are not known. A mark weighs by how long it is kept.
type Allowance struct {
	// Marks is how many of the shortest-lived ones a client may leave in one markStep.
	Marks int

	lock     sync.Mutex
	byClient map[string]*rate.Limiter
}

// bucket is made only for a client that has signed an assertion, so there are no more than there are clients.
func (a *Allowance) bucket(client string) *rate.Limiter {
	a.lock.Lock()
	defer a.lock.Unlock()
	if a.byClient == nil {
		a.byClient = map[string]*rate.Limiter{}
	}
	if a.byClient[client] == nil {
		a.byClient[client] = rate.NewLimiter(rate.Limit(float64(a.Marks)/markStep.Seconds()), a.Marks)
	}
	return a.byClient[client]
}

func (a *Allowance) check(client string, now time.Time) error {
	if a.bucket(client).TokensAt(now) < 1 {
		return login.Unavailable.Withf("the service has made too many calls that led to no login").
			Because(errors.New(client))
	}
	return nil
}

func (a *Allowance) charge(from caller, now time.Time) {
	// A reservation may overdraw the bucket.
	a.bucket(from.ID).ReserveN(now, min(int(from.mark.Lifetime/markStep), a.Marks))
}
