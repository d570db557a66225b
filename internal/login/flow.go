// Package login is the way of a login, from a service's request to its answer. It knows
// no wire format: a [Front] talks to services, and a [Source] to those who identify people.
//
// A web server calls one method of [Flow] for each request of the browser, and carries out
// the [Step] that it gets back:
//
//	Begin    a service's request has come
//	Show     the browser wants the page that a login waits on
//	Choose   the user has picked a country, and is sent there
//	Finish   the source has replied
//	Press    the user has pressed a button on a page
//
// To review the package, start with states.go. It has the states, the moves between them and the deadline.
package login

import (
	"context"
	"log/slog"
	"time"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/store"
	"example.org/eidas-connector/prid"
)

// Flow runs logins. It keeps nothing between two calls but what is in the Store.
type Flow struct {
	// Fronts are found by [Request.Front]. DefaultFront is for a request that names none.
	Fronts       map[string]Front
	DefaultFront string
	Sources      []Source

	Store  *store.Store
	Shares *store.Shares
	Policy func() prid.Policy
	// Numbers is nil if no Swedish identity number is ever added.
	Numbers *Numbers
	Matcher Matcher

	// QuestionKey makes the IDs and tokens by which we know a reply to our own question.
	QuestionKey keys.Derived
	// Lifetime is the time from a service's request to its answer.
	Lifetime time.Duration
	// SessionTime is how long an authentication may be reused. Zero means never.
	SessionTime time.Duration
	// AskOnlyRequested asks a source for an optional attribute only if the service requests it by name.
	AskOnlyRequested bool
	// WithoutIdentifier lists the services that may have a person who has no identifier.
	WithoutIdentifier []string

	Audit func(audit.Event) error
	Log   *slog.Logger
	Now   func() time.Time
}

// login is one login during one call.
type login struct {
	*Flow
	Browser
	record

	state   State
	request Request
	// service is nil until it has been looked up.
	service *Service
	// asked is the source that this call sends to, or hears from.
	asked Offer
	// entered is what the user has typed for the service's matching service, or nil if they have not been asked.
	entered *Entered
	cookies Cookies
}

// Begin starts a login for a request that a front has checked.
func (f *Flow) Begin(ctx context.Context, browser Browser, request Request) Step {
	l := f.newLogin(browser, request)
	return l.conclude(l.begin(ctx))
}

// Reject answers a request that a front has refused. The request holds what the front could read of it.
func (f *Flow) Reject(request Request, cause error) Step {
	return f.newLogin(Browser{}, request).conclude(nil, cause)
}

func (f *Flow) newLogin(browser Browser, request Request) *login {
	browser.Ticket = newTicket()
	return &login{Flow: f, Browser: browser, request: request, record: record{Begun: f.Now(), KeyedTokens: true}}
}

// Show returns the page of a state. For [Choosing], that is the one that follows what has been picked so far.
func (f *Flow) Show(ctx context.Context, browser Browser, state State, picked Pick) Step {
	l := &login{Flow: f, Browser: browser}
	if err := l.visit(ctx, state); err != nil {
		return l.conclude(l.findElsewhere(ctx, err))
	}
	return l.conclude(l.page(ctx, picked))
}

// Choose sends the user to a source. It leaves the login as it is, so the user may come back and choose again.
func (f *Flow) Choose(ctx context.Context, browser Browser, pick Pick) Step {
	l := &login{Flow: f, Browser: browser}
	if err := l.visit(ctx, Choosing); err != nil {
		return l.conclude(l.findElsewhere(ctx, err))
	}
	return l.conclude(l.choose(ctx, pick))
}

// Finish takes a source's reply. The login is used up before the reply is
// read, so whatever the reply is, there is only one.
func (f *Flow) Finish(ctx context.Context, browser Browser, reply Reply) Step {
	l := &login{Flow: f, Browser: browser}
	if err := l.endEarlierSession(ctx, reply); err != nil {
		return l.conclude(nil, err)
	}
	if IDInToken(reply.Token) != browser.Ticket.ID {
		return l.conclude(nil, noLogin(nil))
	}
	if err := l.leave(ctx, Choosing); err != nil {
		return l.conclude(l.findElsewhere(ctx, err))
	}
	return l.conclude(l.finish(ctx, reply))
}

// Press takes the user's answer on the page of a state. One that does not come from that page shows the page.
func (f *Flow) Press(ctx context.Context, browser Browser, state State, input Input) Step {
	if !input.fits(state, browser.Ticket) {
		return f.Show(ctx, browser, state, Pick{})
	}
	l := &login{Flow: f, Browser: browser}
	if err := l.leave(ctx, state); err != nil {
		return l.conclude(l.findElsewhere(ctx, err))
	}
	return l.conclude(l.press(ctx, input))
}

func (l *login) front() Front {
	if front, known := l.Fronts[l.request.Front]; known {
		return front
	}
	return l.Fronts[l.DefaultFront]
}

// otherFront returns the name of the request's front, or "" for the default.
func (l *login) otherFront() string {
	if l.request.Front == l.DefaultFront {
		return ""
	}
	return l.request.Front
}

// lookUpService is called at every step, since the service may have changed or left during the login.
func (l *login) lookUpService() error {
	service, err := l.front().Service(l.request)
	if err == nil {
		l.service = &service
	}
	return err
}
