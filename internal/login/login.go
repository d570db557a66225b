// Package login is the flow of a login and its decisions.
//
// [Flow.Begin] takes an SP's request. [Flow.Offer] lists the countries, and
// [Flow.Choose] sends the user to one. [Flow.Finish] takes the member state's
// response and answers the SP, unless the user has a Swedish number: then
// [Flow.OfferConsent] asks, and [Flow.Decide] answers the SP. Each returns the
// [Step] that the browser takes next.
package login

import (
	"context"
	"log/slog"
	"slices"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/audit"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/memberstate"
	"example.org/eidas-connector/internal/national"
	"example.org/eidas-connector/internal/protocol"
	"example.org/eidas-connector/internal/store"
	"example.org/eidas-connector/prid"
)

// Flow runs logins.
type Flow struct {
	National *national.IdentityProvider
	Foreign  *memberstate.Connector
	Store    *store.Store
	Policy   func() prid.Policy
	// Binder is nil if no number is ever added.
	Binder *Binder
	Audit  func(audit.Event) error
	// RequestIDs keys the IDs of our requests to member states.
	RequestIDs keys.Derived
	// Lifetime is how long the user has for a login.
	Lifetime time.Duration
	Log      *slog.Logger
}

// Begin checks an SP's request and starts a login.
func (f *Flow) Begin(ctx context.Context, message protocol.Inbound) Step {
	l := &login{Flow: f, ticket: newTicket(), begun: f.National.Clock.Now()}
	return l.conclude(l.begin(ctx, message))
}

func (l *login) begin(ctx context.Context, message protocol.Inbound) (step Step, err error) {
	if l.request, err = l.National.ReadRequest(message); err != nil {
		return step, err
	}
	if l.requester, err = l.National.Requester(l.request); err != nil {
		return step, err
	}
	if l.request.Passive {
		return step, protocol.RequesterFault(saml.StatusNoPassive, "the user can't be authenticated without interaction")
	}
	if err := CheckSuppliable(l.requester.Attributes, l.Binder != nil); err != nil {
		return step, err
	}
	if err := l.checkRequestedCountries(); err != nil {
		return step, err
	}
	if err := l.save(ctx, choosing, l.replayMark()); err != nil {
		return step, err
	}
	l.log().Info("login begun", "request_id", l.request.RequestID)
	l.note(audit.Event{Kind: audit.Request, MessageID: l.request.RequestID})
	if len(l.request.Countries) == 1 {
		step, err = l.ask(l.request.Countries[0])
	}
	step.Issued = l.ticket
	return step, err
}

// Offer returns the country page of a login.
func (f *Flow) Offer(ctx context.Context, ticket Ticket) Step {
	l := &login{Flow: f, ticket: ticket}
	if err := l.resume(ctx, choosing, f.Store.Get); err != nil {
		return l.conclude(Step{}, err)
	}
	return l.conclude(Step{Choices: l.choices()}, nil)
}

// Choose sends the user to a member state. The user may come back and choose again.
func (f *Flow) Choose(ctx context.Context, ticket Ticket, code eidas.Country) Step {
	l := &login{Flow: f, ticket: ticket}
	if err := l.resume(ctx, choosing, f.Store.Get); err != nil {
		return l.conclude(Step{}, err)
	}
	choices := l.choices()
	if !slices.ContainsFunc(choices, func(choice Choice) bool { return choice.Country.Same(code) && choice.Obstacle == None }) {
		// The page was out of date, or the form was edited.
		return l.conclude(Step{Choices: choices, Declined: true}, nil)
	}
	return l.conclude(l.ask(code))
}

func (l *login) ask(code eidas.Country) (Step, error) {
	country, err := l.country(code)
	if err != nil {
		return Step{}, err
	}
	question := l.question(newRelayState(l.ticket, code))
	question.Optional = convert.OptionalSources(l.requester.Attributes.Names(), country.Attributes)
	message, err := l.Foreign.Ask(country, question)
	if err != nil {
		return Step{}, err
	}
	l.log().Info("member state asked", "country", country.Country, "node", country.ID, "request_id", question.ID)
	l.note(audit.Event{Kind: audit.Country, MessageID: question.ID})
	return Step{Message: &message}, nil
}

// Cancel ends a login at the user's wish.
func (f *Flow) Cancel(ctx context.Context, ticket Ticket) Step {
	l := &login{Flow: f, ticket: ticket}
	err := l.resume(ctx, choosing, f.Store.Take)
	if err == nil {
		err = cancelled()
	}
	return l.conclude(Step{}, err)
}

func cancelled() error {
	return protocol.ResponderFault(protocol.StatusCancel, "the user cancelled the login")
}

// Finish takes a member state's response. The login is used up before the
// response is read, so whatever the response is, there is only one.
func (f *Flow) Finish(ctx context.Context, ticket Ticket, message protocol.Inbound, clientAddress string) Step {
	l := &login{Flow: f, ticket: ticket}
	return l.conclude(l.finish(ctx, message, clientAddress))
}

func (l *login) finish(ctx context.Context, message protocol.Inbound, clientAddress string) (Step, error) {
	id, code := parseRelayState(message.RelayState)
	if id != l.ticket.ID {
		return Step{}, errNoLogin
	}
	if err := l.resume(ctx, choosing, l.Store.Take); err != nil {
		return Step{}, err
	}
	country, err := l.country(code)
	if err != nil {
		return Step{}, err
	}
	if l.person, err = l.identify(message, country); err != nil {
		return Step{}, err
	}
	switch {
	case !l.hasBinding(ctx):
		return l.release(nil, clientAddress)
	case !l.Binder.Consent:
		return l.release(l.fetchBinding(ctx), clientAddress)
	}
	// Nobody should be asked to consent to a release that is bound to fail.
	if _, err := l.releasable(nil); err != nil {
		return Step{}, err
	}
	return Step{Consent: true, Issued: l.ticket}, l.save(ctx, consenting, nil)
}

func (l *login) identify(message protocol.Inbound, country memberstate.Country) (*person, error) {
	question := l.question(message.RelayState)
	authentication, err := l.Foreign.ReadResponse(message, country, question)
	event := audit.Event{Kind: audit.ForeignResponse, MessageID: authentication.ResponseID, InResponseTo: question.ID, Outcome: audit.Refused}
	if err != nil {
		l.note(event)
		return nil, err
	}
	event.Outcome, event.TransactionID, event.Level = audit.Accepted, authentication.AssertionID, national.LevelURI(authentication.Level)
	l.note(event)
	for _, warning := range authentication.Warnings {
		l.log().Warn("unusual attribute", "country", country.Country, "warning", warning.String())
	}
	known, err := Attributes(authentication.Person, authentication.AssertionID, l.Policy())
	if err != nil {
		return nil, protocol.ResponderFault(saml.StatusAuthnFailed, "%v", err)
	}
	return &person{
		Country: country.Country, Node: country.ID, Identifier: authentication.Person.Identifier, Attributes: known,
		Level: authentication.Level, Instant: authentication.Instant, ProxyCount: authentication.ProxyCount,
	}, nil
}

// OfferConsent returns the consent page of a login.
func (f *Flow) OfferConsent(ctx context.Context, ticket Ticket) Step {
	l := &login{Flow: f, ticket: ticket}
	return l.conclude(Step{Consent: true}, l.resume(ctx, consenting, f.Store.Get))
}

// Decide takes the user's answer on the consent page, and answers the SP.
func (f *Flow) Decide(ctx context.Context, ticket Ticket, decision Decision, clientAddress string) Step {
	l := &login{Flow: f, ticket: ticket}
	return l.conclude(l.decide(ctx, decision, clientAddress))
}

func (l *login) decide(ctx context.Context, decision Decision, clientAddress string) (Step, error) {
	if err := l.resume(ctx, consenting, l.Store.Take); err != nil {
		return Step{}, err
	}
	if decision == Cancel {
		return Step{}, cancelled()
	}
	// The country's node may have lost our trust while the page was open.
	if country, err := l.country(l.person.Country); err != nil {
		return Step{}, err
	} else if country.ID != l.person.Node {
		return Step{}, protocol.ResponderFault(saml.StatusNoAvailableIDP, "the country has changed its node")
	}
	if decision != Accept {
		l.note(audit.Event{Kind: audit.Consent, Outcome: audit.Declined})
		return l.release(nil, clientAddress)
	}
	if err := l.record(audit.Event{Kind: audit.Consent, Outcome: audit.Accepted}); err != nil {
		return Step{}, err
	}
	return l.release(l.fetchBinding(ctx), clientAddress)
}
