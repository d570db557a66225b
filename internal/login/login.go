// Package login is the flow of a login and its decisions.
//
// [Flow.Begin] takes an SP's request. [Flow.Offer] lists the countries, and
// [Flow.Choose] sends the user to one. [Flow.Finish] takes the member state's
// response and answers the SP. Each returns the [Step] that the browser takes next.
package login

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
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
	if err := l.refuseReplay(ctx); err != nil {
		return step, err
	}
	if l.request.Passive {
		return step, protocol.RequesterFault(saml.StatusNoPassive, "the user can't be authenticated without interaction")
	}
	if err := CheckSuppliable(l.requester.Attributes); err != nil {
		return step, err
	}
	if err := l.checkRequestedCountries(); err != nil {
		return step, err
	}
	if err := l.save(ctx); err != nil {
		return step, err
	}
	l.log().Info("login begun", "request_id", l.request.RequestID)
	if len(l.request.Countries) == 1 {
		step, err = l.ask(l.request.Countries[0])
	}
	step.Issued = l.ticket
	return step, err
}

// Offer returns the country page of a login.
func (f *Flow) Offer(ctx context.Context, ticket Ticket) Step {
	l := &login{Flow: f, ticket: ticket}
	if err := l.resume(ctx, f.Store.Get); err != nil {
		return l.conclude(Step{}, err)
	}
	return l.conclude(Step{Choices: l.choices()}, nil)
}

// Choose sends the user to a member state. The user may come back and choose again.
func (f *Flow) Choose(ctx context.Context, ticket Ticket, code eidas.Country) Step {
	l := &login{Flow: f, ticket: ticket}
	if err := l.resume(ctx, f.Store.Get); err != nil {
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
	return Step{Message: &message}, nil
}

// Cancel ends a login at the user's wish.
func (f *Flow) Cancel(ctx context.Context, ticket Ticket) Step {
	l := &login{Flow: f, ticket: ticket}
	err := l.resume(ctx, f.Store.Take)
	if err == nil {
		err = protocol.ResponderFault(protocol.StatusCancel, "the user cancelled the login")
	}
	return l.conclude(Step{}, err)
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
	if err := l.resume(ctx, l.Store.Take); err != nil {
		return Step{}, err
	}
	country, err := l.country(code)
	if err != nil {
		return Step{}, err
	}
	authentication, err := l.Foreign.ReadResponse(message, country, l.question(message.RelayState))
	if err != nil {
		return Step{}, err
	}
	for _, warning := range authentication.Warnings {
		l.log().Warn("unusual attribute", "country", country.Country, "warning", warning.String())
	}
	level, found := l.request.Levels.Best(authentication.Level)
	if !found {
		return Step{}, errors.New("the member state's level satisfies none that the SP accepts")
	}
	known, err := Attributes(authentication.Person, authentication.AssertionID, l.Policy())
	if err != nil {
		return Step{}, protocol.ResponderFault(saml.StatusAuthnFailed, "%v", err)
	}
	released, err := l.requester.Attributes.Release(known)
	if err != nil {
		return Step{}, protocol.ResponderFault(saml.StatusAuthnFailed, "%v", err)
	}
	response, err := l.National.Succeed(l.request, l.requester, national.Statement{
		Prid: known.First(attrsets.Prid), Attributes: released, Level: level,
		Instant: authentication.Instant, Authority: country.ID, ClientAddress: clientAddress, ProxyCount: authentication.ProxyCount,
	})
	if err != nil {
		return Step{}, err
	}
	l.log().Info("login completed", "country", country.Country, "level", national.LevelURI(level), "transaction_id", authentication.AssertionID)
	return Step{Message: &response, Ended: true}, nil
}
