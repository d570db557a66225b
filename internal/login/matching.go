package login

import (
	"context"
	"crypto/rand"
	"errors"
	"strconv"
	"time"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/store"
)

// Matcher asks a matching service who a foreign person is in its own register.
type Matcher interface {
	// Match gives an error if there is no answer to trust.
	Match(ctx context.Context, query MatchQuery) (Match, error)
}

// OwnMatching names a service's own matching service, if it has one.
type OwnMatching struct {
	Service string
	// Attribute, unless empty, is what to ask the user for when there is no single match. Label names it.
	Attribute string
	Label     Texts
}

// MatchQuery asks about one login.
type MatchQuery struct {
	// Service is the matching service's ID.
	Service string
	Request Request
	// OwnUse is set if the answer is for us. The matching service is then told nothing of who made the request.
	OwnUse bool
	// Release is what we would have told the service ourselves, and Original what the source told us.
	Release  Release
	Original *Original
	Entered  *Entered
}

// Entered is what the user typed. An empty Value means that they were asked and declined.
type Entered struct{ Name, Value string }

// SwedishNumber is the name of an [Entered] that states the person's ID in the register.
const SwedishNumber = "personalIdentityNumber"

// Match is a matching service's verified answer.
type Match struct {
	Outcome MatchOutcome
	ReplyID string
	// LocalID is the person's ID in the register.
	LocalID string
	// Assertion is the matching service's own, signed, with this ID and these attributes.
	Assertion   []byte
	AssertionID string
	Attributes  attrsets.Attributes
}

// MatchOutcome is what a matching service has found.
type MatchOutcome int

// The outcomes. The last two come with an assertion.
const (
	FoundNobody MatchOutcome = iota
	FoundSeveral
	// Admitted is one who is not in the register, and may log in all the same.
	Admitted
	Matched
)

var auditedOutcomes = map[MatchOutcome]audit.Outcome{
	FoundNobody: audit.None, FoundSeveral: audit.Several, Admitted: audit.None, Matched: audit.Matched,
}

// A person may try this many values at one matching service in attemptTime, over all their logins.
const (
	maxAttempts = 3
	attemptTime = 24 * time.Hour
)

var errAttempts = errors.New("the user has no attempt left")

func (l *login) mayMatch() bool { return l.service.Matching.Service != "" || l.enrols() }

func (l *login) spendAttempt(ctx context.Context, service string) error {
	for attempt := range maxAttempts {
		key := l.Store.Key(
			"matching attempt", service, l.Person.Source, l.Person.Original.PersistentID, strconv.Itoa(attempt),
		)
		err := l.Store.Claim(ctx, store.Entry{Key: key, Lifetime: attemptTime}, rand.Text())
		if !errors.Is(err, store.ErrSeen) {
			return err
		}
	}
	return errAttempts
}

// match sends the person to a matching service, but not unrecorded.
func (l *login) match(ctx context.Context, query MatchQuery) (match Match, err error) {
	query.Request, query.Original = l.request, l.Person.Original
	if query.Original == nil {
		return match, errors.New("the member state's assertion was not kept for matching")
	}
	event := audit.Event{Kind: audit.Matching, Service: query.Service, Outcome: audit.Asked, MessageID: l.request.ID}
	if query.Entered != nil && query.Entered.Value != "" {
		err = l.spendAttempt(ctx, query.Service)
	}
	if err == nil {
		err = l.audit(event)
	}
	if err == nil {
		match, err = l.Matcher.Match(ctx, query)
	}

	event.Outcome, event.MessageID = auditedOutcomes[match.Outcome], match.ReplyID
	if errors.Is(err, errAttempts) {
		event.Outcome, event.Reason = audit.Refused, err.Error()
	} else if err != nil {
		event.Outcome, event.Reason = audit.Unavailable, err.Error()
		l.log().Warn("the matching service gave no answer to trust", "service", query.Service, "error", err.Error())
	}
	l.note(event)
	return match, err
}

// matchForService returns the answer of the service's own matching service. It
// returns nil, and no error, if that may do better with what the user can type.
func (l *login) matchForService(ctx context.Context, release Release) (*Match, error) {
	own := l.service.Matching
	match, err := l.match(ctx, MatchQuery{Service: own.Service, Release: release, Entered: l.entered})
	const inconclusive = "the service could not tell which of its users this is"
	switch {
	case errors.Is(err, errAttempts):
		return nil, NoMatch.Withf(inconclusive)
	case err != nil:
		return nil, Internal.Withf("the service's matching service gave no answer that can be used").Because(err)
	case match.Outcome == Matched, match.Outcome == Admitted:
		return &match, nil
	case own.Attribute != "" && l.entered == nil:
		return nil, nil
	case match.Outcome == FoundSeveral:
		return nil, SeveralMatches.Withf(inconclusive)
	}
	return nil, NoMatch.Withf(inconclusive)
}
