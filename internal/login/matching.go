package login

import (
	"context"
	"crypto/rand"
	"errors"
	"strconv"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/front/samlidp"
	"example.org/eidas-connector/internal/matching"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/store"
)

// A person may try this many values at one matching service in attemptTime, over all their logins.
const (
	maxAttempts = 3
	attemptTime = 24 * time.Hour
	// MaxEntered bounds what the user types, in bytes.
	MaxEntered = 100
)

var errAttempts = errors.New("the user has no attempt left")

func (l *login) spendAttempt(ctx context.Context, service string) error {
	for attempt := range maxAttempts {
		key := l.Store.Key("matching attempt", service, l.person.Node, l.person.Original.PersistentID, strconv.Itoa(attempt))
		if err := l.Store.Claim(ctx, store.Entry{Key: key, Lifetime: attemptTime}, rand.Text()); !errors.Is(err, store.ErrSeen) {
			return err
		}
	}
	return errAttempts
}

var matchOutcomes = map[matching.Outcome]audit.Outcome{
	matching.Match: audit.Matched, matching.Unknown: audit.None, matching.NoMatch: audit.None, matching.Multiple: audit.Several,
}

// query sends a person to a matching service, but not unrecorded.
func (l *login) query(ctx context.Context, query matching.Query) (answer matching.Answer, err error) {
	if query.Original = l.person.Original; query.Original == nil {
		return answer, errors.New("the member state's assertion was not kept for matching")
	}
	event := audit.Event{Kind: audit.Matching, Service: query.Service, Outcome: audit.Asked, MessageID: query.For.RequestID}
	if query.Entered != nil && query.Entered.Value != "" {
		err = l.spendAttempt(ctx, query.Service)
	}
	if err == nil {
		err = l.record(event)
	}
	if err == nil {
		answer, err = l.Matcher.Ask(ctx, query)
	}
	switch event.Outcome, event.MessageID = matchOutcomes[answer.Outcome], answer.ResponseID; {
	case errors.Is(err, errAttempts):
		event.Outcome, event.Reason = audit.Refused, err.Error()
	case err != nil:
		event.Outcome, event.Reason = audit.Unavailable, err.Error()
		l.log().Warn("the matching service gave no answer to trust", "service", query.Service, "error", err.Error())
	}
	l.note(event)
	return answer, err
}

// errAskUser means that the matching service may do better with what the user can type.
var errAskUser = errors.New("the user is to enter an attribute")

// relay returns the response with the assertion of the SP's own matching service, whose ID and attributes it puts in the statement.
func (l *login) relay(ctx context.Context, statement *samlidp.Statement) (protocol.Outbound, error) {
	own := l.requester.Matching
	answer, err := l.query(ctx, matching.Query{Service: own.Service, For: l.request.Reply, Statement: *statement, Entered: l.entered})
	switch {
	case errors.Is(err, errAttempts):
		answer.Outcome = matching.NoMatch
	case err != nil:
		return protocol.Outbound{}, protocol.ResponderFault("", "the service's matching service gave no answer that can be used").Because(errors.New(err.Error()))
	case answer.Status == saml.StatusSuccess:
		statement.ID, statement.Attributes = answer.AssertionID, answer.Attributes
		return l.National.Relay(l.request, l.requester, answer.Assertion, answer.SubStatus)
	case own.Attribute != "" && l.entered == nil:
		return protocol.Outbound{}, errAskUser
	}
	return protocol.Outbound{}, protocol.ResponderFault(answer.SubStatus, "the service could not tell which of its users this is")
}
