package health

import (
	"errors"
	"maps"
	"slices"
	"sync"
)

// Outcomes remembers how the latest call to each peer went, for peers that can't be pinged. The zero value is ready.
type Outcomes struct {
	lock     sync.Mutex
	failures map[string]error
}

// Note records a call's error, which may be nil.
func (o *Outcomes) Note(peer string, err error) {
	o.lock.Lock()
	defer o.lock.Unlock()
	if o.failures == nil {
		o.failures = map[string]error{}
	}
	o.failures[peer] = err
}

// Forget drops every outcome.
func (o *Outcomes) Forget() {
	o.lock.Lock()
	defer o.lock.Unlock()
	o.failures = nil
}

// Problem joins the failures as describe puts them, in the order of the peers' names. It is nil if there are none.
func (o *Outcomes) Problem(describe func(peer string, err error) error) (problem error) {
	o.lock.Lock()
	defer o.lock.Unlock()
	for _, peer := range slices.Sorted(maps.Keys(o.failures)) {
		if err := o.failures[peer]; err != nil {
			problem = errors.Join(problem, describe(peer, err))
		}
	}
	return problem
}
