package server

import (
	"context"
	"fmt"

	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/ops/health"
)

// watchedMatcher remembers how each matching service's latest query went. The profile has no way to ping one.
type watchedMatcher struct {
	login.Matcher
	queries *health.Outcomes
}

func (m watchedMatcher) Match(ctx context.Context, query login.MatchQuery) (login.Match, error) {
	match, err := m.Matcher.Match(ctx, query)
	if ctx.Err() == nil { // a user who leaves is no fault of the service's
		m.queries.Note(query.Service, err)
	}
	return match, err
}

func failedQuery(service string, err error) error {
	return fmt.Errorf("the latest query to %s failed: %w", service, err)
}
