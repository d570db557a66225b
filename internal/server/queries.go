package server

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"example.org/eidas-connector/internal/login"
)

// watchedMatcher remembers how each matching service's latest query went. The profile has no way to ping one.
type watchedMatcher struct {
	login.Matcher
	*queryOutcomes
}

type queryOutcomes struct {
	lock     sync.Mutex
	failures map[string]error
}

func (m watchedMatcher) Match(ctx context.Context, query login.MatchQuery) (login.Match, error) {
	match, err := m.Matcher.Match(ctx, query)
	if ctx.Err() == nil { // a user who leaves is no fault of the service's
		m.note(query.Service, err)
	}
	return match, err
}

func (q *queryOutcomes) note(service string, err error) {
	q.lock.Lock()
	defer q.lock.Unlock()
	if q.failures == nil {
		q.failures = map[string]error{}
	}
	q.failures[service] = err
}

func (q *queryOutcomes) problem() (problem error) {
	q.lock.Lock()
	defer q.lock.Unlock()
	for _, service := range slices.Sorted(maps.Keys(q.failures)) {
		if err := q.failures[service]; err != nil {
			problem = errors.Join(problem, fmt.Errorf("the latest query to %s failed: %w", service, err))
		}
	}
	return problem
}
