package login

import (
	"context"
	"crypto/rand"
	"fmt"
	"slices"
	"time"

	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/store"
)

// State is what a stored login waits for. It is a part of the record's key, so no
// call can read another state's record, and its values are a stored format.
//
//	request ─▶ Choosing ─▶ (Consenting | Enrolling) ─▶ (Signing) ─▶ (Entering) ─▶ answer
//
// A state in brackets is passed over unless there is something to ask. Single sign-on passes over Choosing.
type State string

// The states.
const (
	// begun is a login that has not been stored yet.
	begun State = ""
	// Choosing waits for the user to pick a country, and then for its reply.
	Choosing State = "login"
	// Consenting asks whether the service may have the user's Swedish number.
	Consenting State = "consent"
	// Enrolling asks a user who has no number on record to state one.
	Enrolling State = "number"
	// Signing shows what the user is to sign.
	Signing State = "sign"
	// Entering asks for a detail by which the service's matching service can find the user.
	Entering State = "attribute"
)

// rules has every move that is allowed. Any state may also end the login.
var rules = map[State]struct {
	leadsTo []State
	// pageTime is short after an authentication, since anyone at the browser can then finish the login.
	pageTime time.Duration
}{
	begun:      {leadsTo: []State{Choosing, Consenting}},
	Choosing:   {leadsTo: []State{Choosing, Consenting, Enrolling, Signing, Entering}},
	Consenting: {leadsTo: []State{Signing, Entering}, pageTime: 5 * time.Minute},
	Enrolling:  {leadsTo: []State{Enrolling, Signing, Entering}, pageTime: 5 * time.Minute},
	Signing:    {leadsTo: []State{Entering}, pageTime: 10 * time.Minute},
	Entering:   {pageTime: 5 * time.Minute},
}

// isOver has the deadline: a login ends Lifetime after it began, and a page's own time may end it sooner.
// The time for which the store keeps a record starts anew at each move, and so is no deadline.
func (f *Flow) isOver(stored record) bool {
	now := f.Now()
	if now.Sub(stored.Begun) > f.Lifetime {
		return true
	}
	return !stored.PageUntil.IsZero() && now.After(stored.PageUntil)
}

// visit reads a login that waits in a state, and leaves it there.
func (l *login) visit(ctx context.Context, state State) error {
	return l.load(ctx, state, l.Store.Get)
}

// leave takes a login out of a state. Of several calls, one gets it.
func (l *login) leave(ctx context.Context, state State) error {
	l.Shares.Release(l.key(state))
	return l.load(ctx, state, l.Store.Take)
}

// waitIn stores the login in its next state, and sends the browser to that state's page.
func (l *login) waitIn(ctx context.Context, next State, mark *store.Entry) (GoTo, error) {
	if !slices.Contains(rules[l.state].leadsTo, next) {
		return GoTo{}, fmt.Errorf("a login can't move from %q to %q", l.state, next)
	}
	if next == l.state {
		// A record that has been taken never comes back, so this one needs another key. Its time runs on.
		l.Ticket.Secret = rand.Text()
	} else if pageTime := rules[next].pageTime; pageTime > 0 {
		l.PageUntil = l.Now().Add(pageTime)
	}
	if err := l.save(ctx, next, mark); err != nil {
		return GoTo{}, err
	}
	l.state = next
	return l.goTo(next), nil
}

// begin is the move out of begun.
func (l *login) begin(ctx context.Context) (Next, error) {
	if err := l.lookUpService(); err != nil {
		return nil, err
	}
	known, whyNot := l.sessionPerson(ctx)
	if l.request.Passive && known == nil {
		return nil, whyNot
	}
	if err := l.admit(ctx, known); err != nil {
		return nil, err
	}
	if known != nil {
		l.Person = known
		l.note(audit.Event{Kind: audit.SingleSignOn})
		return l.askAboutNumber(ctx)
	}
	if l.skipsCountryPage() {
		return l.choose(ctx, Pick{Country: l.request.Countries[0]})
	}
	return l.goTo(Choosing), nil
}

// finish is the move out of Choosing that a reply makes.
func (l *login) finish(ctx context.Context, reply Reply) (Next, error) {
	err := l.identify(ctx, reply)
	if err == nil {
		return l.askAboutNumber(ctx)
	}
	if failure := AsFailure(err); failure.Cause == LevelNotReached || failure.Shortfall != TooLow {
		return l.chooseAgain(ctx, failure)
	}
	return nil, err
}

// press has the moves that buttons make.
func (l *login) press(ctx context.Context, input Input) (Next, error) {
	if input.Button == Cancel || input.Button == Decline && l.state == Signing {
		return nil, cancelled()
	}
	if err := l.checkStillVouchedFor(ctx); err != nil {
		return nil, err
	}
	switch {
	case l.state == Signing:
		if err := l.audit(audit.Event{Kind: audit.Signature, Outcome: audit.Accepted}); err != nil {
			return nil, err
		}
		return l.settleAndRelease(ctx)
	case l.state == Entering:
		l.entered = &Entered{Name: l.service.Matching.Attribute}
		if input.Button == Accept {
			l.entered.Value = input.Typed
		}
		return l.settleAndRelease(ctx)
	case input.Button == Decline:
		l.note(audit.Event{Kind: audit.Consent, Outcome: audit.Declined})
		return l.askToSign(ctx)
	case l.state == Enrolling:
		return l.enrol(ctx, input.Typed)
	}
	if err := l.audit(audit.Event{Kind: audit.Consent, Outcome: audit.Accepted}); err != nil {
		return nil, err
	}
	l.Person.WithNumber = true
	return l.askToSign(ctx)
}

// askAboutNumber is the first thing after an authentication.
func (l *login) askAboutNumber(ctx context.Context) (Next, error) {
	if _, contradicted := l.principal().Compare(l.attributesOf(l.Person)); contradicted {
		return nil, anotherPerson()
	}
	// What fails for everyone must fail before the look-up, or the answer would tell who has a number.
	if _, err := l.releasable(nil); err != nil {
		return nil, err
	}
	mustAsk := l.needsConsent(l.Person)
	switch {
	case mustAsk && l.request.Passive:
		if l.service.Attributes.Number().Required {
			return nil, needsInteraction()
		}
	case !l.hasNumber(ctx):
		if l.mayEnrol(ctx) {
			return l.waitIn(ctx, Enrolling, nil)
		}
	case mustAsk:
		return l.waitIn(ctx, Consenting, nil)
	default:
		l.Person.WithNumber = true
	}
	return l.askToSign(ctx)
}

// askToSign comes next. A sign message is shown only to the person whom the service has named.
func (l *login) askToSign(ctx context.Context) (Next, error) {
	number, err := l.settle(ctx)
	if err != nil {
		return nil, err
	}
	if !l.needsSignPage() {
		return l.release(ctx, number)
	}
	// Nobody should be asked to sign for a release that is bound to fail.
	if _, err := l.releasable(number); err != nil {
		return nil, err
	}
	return l.waitIn(ctx, Signing, nil)
}

// needsSignPage sees to it that some page tells the user that they are signing.
func (l *login) needsSignPage() bool {
	signing := l.request.Signing
	return signing != nil && (signing.messages() != nil || signing.Activation != nil || l.skipsCountryPage())
}

// settleAndRelease looks the number up again, since it may have been removed while a page was open.
func (l *login) settleAndRelease(ctx context.Context) (Next, error) {
	number, err := l.settle(ctx)
	if err != nil {
		return nil, err
	}
	return l.release(ctx, number)
}
