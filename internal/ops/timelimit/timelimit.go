// Package timelimit puts a time limit on calls that can't be interrupted, such as a
// write to a full pipe or a call into a C library.
// Make one [Limiter] for each such resource, and pass every call through [Limiter.Do].
package timelimit

import (
	"fmt"
	"time"
)

// Limiter lets a fixed number of calls run at a time.
type Limiter struct {
	places   chan struct{}
	patience time.Duration
}

// New returns a limiter.
func New(width int, patience time.Duration) *Limiter {
	return &Limiter{make(chan struct{}, width), patience}
}

// Do gives up when the patience has run out. The call may then still be running
// and keeps its place, so calls that hang don't pile up.
func (l *Limiter) Do(call func() error) error {
	timer := time.NewTimer(l.patience)
	defer timer.Stop()
	select {
	case l.places <- struct{}{}:
		done := make(chan error, 1)
		go func() {
			defer func() { <-l.places }()
			done <- call()
		}()
		select {
		case err := <-done:
			return err
		case <-timer.C:
		}
	case <-timer.C:
	}
	return fmt.Errorf("no answer within %v", l.patience)
}
