// Package login is the flow of a login and its decisions.
//
// [Flow.Begin] takes an SP's request. [Flow.Offer] lists the countries, and
// [Flow.Choose] sends the user to one. [Flow.Finish] takes the member state's
// response and answers the SP, unless there is something to ask the user: then
// [Flow.Ask] shows the question, and [Flow.Decide] takes the answer. Each returns
// the [Step] that the browser takes next.
package login

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/front/samlidp"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/matching"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/source/samlsp"
	"example.org/eidas-connector/internal/store"
	"example.org/eidas-connector/prid"
)

// Flow runs logins.
type Flow struct {
	National *samlidp.IdentityProvider
	Foreign  *samlsp.Connector
	Store    *store.Store
	Shares   *store.Shares
	Policy   func() prid.Policy
	// Binder is nil if no number is ever added.
	Binder  *Binder
	Matcher *matching.Client
	Audit   func(audit.Event) error
	// RequestIDs keys the IDs of our requests to member states.
	RequestIDs keys.Derived
	// Lifetime is how long the user has for a login.
	Lifetime time.Duration
	// SessionTime is how long an authentication may be reused. Zero means never.
	SessionTime time.Duration
	// AskOnlyRequested asks a member state for no optional attribute on account of an entity category.
	AskOnlyRequested bool
	Log              *slog.Logger
}

// login is one login during one step.
type login struct {
	*Flow
	Browser
	progress
	requester     samlidp.Requester
	foreignLevels []eidas.Level
	asked         samlsp.Country
	entered       *matching.Entered
	// newSession is set once the browser is to get another session cookie, which Session then holds.
	newSession bool
}

// progress is what is stored between steps.
type progress struct {
	begun     time.Time
	request   samlidp.Request
	person    *person       // once authenticated
	fellShort eidas.Country // of the level, the last time
	shortfall Shortfall
	refusal   Refusal
	// pageUntil ends the time for the page that waits. It is zero on the country page.
	pageUntil time.Time
	// keyedRelay is false for a login from a release that gave a hub's provider a random nonce.
	keyedRelay bool
}

func (l *login) log() *slog.Logger { return l.Log.With("reference", l.Ticket.ID, "sp", l.request.SP) }

// meetRequester looks the SP up as its metadata stands now.
func (l *login) meetRequester() (err error) {
	l.foreignLevels = l.request.Levels.Foreign()
	l.requester, err = l.National.Requester(l.request)
	return err
}

// Begin checks an SP's request and starts a login.
func (f *Flow) Begin(ctx context.Context, browser Browser, message protocol.Inbound) Step {
	l := &login{Flow: f, Browser: browser}
	l.Ticket, l.begun, l.keyedRelay = newTicket(), f.National.Clock.Now(), true
	return l.conclude(l.begin(ctx, message))
}

func (l *login) begin(ctx context.Context, message protocol.Inbound) (step Step, err error) {
	if l.request, err = l.National.ReadRequest(ctx, message); err != nil {
		return step, err
	}
	if err := l.meetRequester(); err != nil {
		return step, err
	}
	known := l.reusable(ctx)
	if l.request.Passive && known == nil {
		return step, notPassive()
	}
	if err := CheckSuppliable(l.requester, l.Binder != nil); err != nil {
		return step, err
	}
	if err := l.checkRequestedCountries(); err != nil {
		return step, err
	}
	if err := l.admit(ctx, known == nil); err != nil {
		return step, err
	}
	l.log().Info("login begun", "request_id", l.request.RequestID)
	l.note(audit.Event{Kind: audit.Request, MessageID: l.request.RequestID})
	if l.request.Unshown != nil {
		l.log().Warn("the SP's UserMessage is not shown", "error", l.request.Unshown.Error())
	}
	if l.person = known; known != nil {
		l.note(audit.Event{Kind: audit.SingleSignOn})
		return l.proceed(ctx)
	}
	if step.Page = Choosing; l.skipsCountryPage() {
		step, err = l.choose(ctx, Pick{Country: l.request.Countries[0]})
	}
	step.Issued = l.Ticket
	return step, err
}

func notPassive() error {
	return protocol.ResponderFault(saml.StatusNoPassive, "the user can't be authenticated without interaction")
}

// Offer returns the country page of a login or, for a hub, the page of its providers.
func (f *Flow) Offer(ctx context.Context, browser Browser, hub eidas.Country) Step {
	l := &login{Flow: f, Browser: browser}
	if err := l.resume(ctx, choosing, f.Store.Get); err != nil {
		return l.conclude(l.elsewhere(ctx, err))
	}
	return l.conclude(l.offer(hub))
}

// Choose sends the user to a member state. The user may come back and choose again.
func (f *Flow) Choose(ctx context.Context, browser Browser, pick Pick) Step {
	l := &login{Flow: f, Browser: browser}
	if err := l.resume(ctx, choosing, f.Store.Get); err != nil {
		return l.conclude(l.elsewhere(ctx, err))
	}
	return l.conclude(l.choose(ctx, pick))
}

func (l *login) choose(ctx context.Context, pick Pick) (Step, error) {
	usable := l.usable(pick)
	switch {
	case len(usable) == 0: // the page was out of date, or the form was edited
		step, err := l.offer("")
		step.Declined = true
		return step, err
	case len(usable) > 1:
		return Step{Page: Choosing, Hub: pick.Country, Issued: l.Ticket}, nil
	}
	country := usable[0]
	if l.asked = country; country.Hub != nil {
		if err := l.claimRequestID(ctx); err != nil {
			return Step{}, err
		}
	}
	question := l.question(l.newRelayState(country), country)
	question.Register = pick.Register
	message, err := l.Foreign.Ask(country, question)
	if err != nil {
		return Step{}, err
	}
	l.log().Info("member state asked", "country", country.Country, "node", country.ID, "request_id", question.ID)
	l.note(audit.Event{Kind: audit.Country, MessageID: question.ID})
	return Step{Message: &message, Country: country.Country, Asked: question.RelayState}, nil
}

// Cancel ends a login at the user's wish.
func (f *Flow) Cancel(ctx context.Context, browser Browser) Step {
	l := &login{Flow: f, Browser: browser}
	if err := l.resume(ctx, choosing, f.take); err != nil {
		return l.conclude(l.elsewhere(ctx, err))
	}
	return l.conclude(Step{}, cancelled())
}

func cancelled() error {
	return protocol.ResponderFault(protocol.StatusCancel, "the user cancelled the login")
}

// Finish takes a member state's response. The login is used up before the
// response is read, so whatever the response is, there is only one.
func (f *Flow) Finish(ctx context.Context, browser Browser, message protocol.Inbound) Step {
	l := &login{Flow: f, Browser: browser}
	return l.conclude(l.finish(ctx, message))
}

func (l *login) finish(ctx context.Context, message protocol.Inbound) (Step, error) {
	// Whoever was here before has left, however this login ends.
	if l.SessionTime > 0 && l.Foreign.ShowsAuthentication(message) {
		if err := l.endSession(ctx); err != nil {
			return Step{}, err
		}
	}
	if IDInRelayState(message.RelayState) != l.Ticket.ID {
		return Step{}, errNoLogin
	}
	if err := l.resume(ctx, choosing, l.take); err != nil {
		return l.elsewhere(ctx, err)
	}
	country, err := l.answerer(message.RelayState)
	if err == nil && country.Hub != nil {
		err = l.claimRequestID(ctx)
	}
	if err != nil {
		return Step{}, err
	}
	l.person, err = l.identify(message, country)
	if failure, told := errors.AsType[*protocol.Failure](err); told && failure.SubStatus == saml.StatusNoAuthnContext {
		return l.chooseAgain(ctx, failure)
	} else if err != nil {
		return Step{}, err
	}
	if !l.lists(country.Node) || l.obstacle(country) != None {
		return Step{}, protocol.ResponderFault(saml.StatusNoAvailableIDP, "the country can no longer be chosen in this login")
	}
	return l.proceed(ctx)
}

// proceed goes on from an authentication: first to the number, then to the signature.
func (l *login) proceed(ctx context.Context) (Step, error) {
	if _, contradicted := l.principal().Compare(l.person.Attributes); contradicted {
		return Step{}, errAnotherPerson
	}
	// What fails for everyone must fail before the look-up, or the status would tell who has a number.
	if _, err := l.releasable(nil); err != nil {
		return Step{}, err
	}
	mustAsk := l.Binder != nil && l.Binder.Consent && !slices.Contains(l.person.Session.ConsentedTo, l.requester.ID)
	switch {
	case mustAsk && l.request.Passive:
		if l.requester.Attributes.Number().Required {
			return Step{}, notPassive()
		}
	case !l.hasBinding(ctx):
		if l.mayEnrol(ctx) {
			return l.await(ctx, Enrolling, nil)
		}
	case mustAsk:
		return l.await(ctx, Consenting, nil)
	default:
		l.person.WithNumber = true
	}
	return l.confirm(ctx)
}

// confirm shows a sign message only to the person whom the SP has named.
func (l *login) confirm(ctx context.Context) (Step, error) {
	binding, err := l.settle(ctx)
	if err != nil {
		return Step{}, err
	}
	// Some page must say that the user is signing (Deployment Profile, section 7.1).
	if signing := l.request.Signing; signing != nil && (signing.Message != nil || signing.SAD != nil || l.skipsCountryPage()) {
		return l.await(ctx, Signing, binding)
	}
	return l.release(ctx, binding)
}

// Decide takes the user's answer on a page that [Flow.Ask] showed, with what they typed there.
func (f *Flow) Decide(ctx context.Context, browser Browser, page Page, decision Decision, typed string) Step {
	l := &login{Flow: f, Browser: browser}
	return l.conclude(l.decide(ctx, page, decision, typed))
}

func (l *login) decide(ctx context.Context, page Page, decision Decision, typed string) (Step, error) {
	if err := l.resume(ctx, stages[page], l.Store.Take); err != nil {
		return l.elsewhere(ctx, err)
	}
	if decision == Cancel || decision == Decline && page == Signing {
		return Step{}, cancelled()
	}
	// The country's node may have lost our trust while the page was open.
	if _, err := l.node(l.person.Country, l.person.isFrom); err != nil {
		return Step{}, err
	}
	if err := l.checkSession(ctx); err != nil {
		return Step{}, err
	}
	switch {
	case page == Signing:
		if err := l.record(audit.Event{Kind: audit.Signature, Outcome: audit.Accepted}); err != nil {
			return Step{}, err
		}
		return l.settleAndRelease(ctx)
	case page == Entering:
		if l.entered = (&matching.Entered{Name: l.requester.Matching.Attribute}); decision == Accept {
			l.entered.Value = typed
		}
		return l.settleAndRelease(ctx)
	case decision != Accept:
		l.note(audit.Event{Kind: audit.Consent, Outcome: audit.Declined})
		return l.confirm(ctx)
	case page == Enrolling:
		return l.enrol(ctx, typed)
	}
	if err := l.record(audit.Event{Kind: audit.Consent, Outcome: audit.Accepted}); err != nil {
		return Step{}, err
	}
	l.person.WithNumber = true
	return l.confirm(ctx)
}

// settleAndRelease looks again, since the binding may have been removed while a page was open.
func (l *login) settleAndRelease(ctx context.Context) (Step, error) {
	binding, err := l.settle(ctx)
	if err != nil {
		return Step{}, err
	}
	return l.release(ctx, binding)
}
