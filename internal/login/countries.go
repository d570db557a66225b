package login

import (
	"context"
	"crypto/rand"
	"errors"
	"slices"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/source/samlsp"
)

// Choice is a country on the country page.
type Choice struct {
	Country  eidas.Country
	Obstacle Obstacle
	// IsHub is set for a country whose providers take new users.
	IsHub bool
}

// Obstacle is why a country can't be chosen in this login.
type Obstacle int

// The obstacles.
const (
	None Obstacle = iota
	LevelTooLow
	NotServed
	OutOfOrder
)

// Pick is what the user has chosen. Provider is a key from [Provider], and may be left out if there is only one.
type Pick struct {
	Country  eidas.Country
	Provider string
	Register bool
}

// Provider is one of a hub's identity providers.
type Provider struct {
	Key, ID string
	Names   metadata.Texts
}

// Shortfall is why the user is asked to choose again. Its values are a stored format.
type Shortfall string

// The shortfalls.
const (
	LevelNotReached Shortfall = ""
	GaveUp          Shortfall = "cancelled"
	Pending         Shortfall = "pending"
)

func (l *login) choices() []Choice {
	choices := []Choice{}
	for code := range l.Foreign.Peers().Served() {
		providers, _ := l.Foreign.Providers(code) // one with none is out of order
		providers = slices.DeleteFunc(providers, func(provider samlsp.Country) bool { return !l.lists(provider.Node) })
		if len(providers) == 0 {
			continue
		}
		choice := Choice{providers[0].Country, OutOfOrder, providers[0].Hub != nil}
		for _, provider := range providers {
			choice.Obstacle = min(choice.Obstacle, l.obstacle(provider))
		}
		choices = append(choices, choice)
	}
	for _, node := range l.Foreign.OutOfOrder() {
		if l.lists(node) {
			choices = append(choices, Choice{Country: node.Country, Obstacle: OutOfOrder})
		}
	}
	return choices
}

// lists has a hidden country only if the SP named it.
func (l *login) lists(node *metadata.Node) bool {
	return slices.ContainsFunc(l.request.Countries, node.Country.Same) || !node.Hidden && len(l.request.Countries) == 0
}

func (l *login) obstacle(country samlsp.Country) Obstacle {
	if _, err := l.Policy().Rule(country.Country); err != nil || !country.Serves(l.requester.Private()) || l.request.Ping && country.Hub != nil {
		return NotServed
	}
	if !l.request.Ping && !country.Reaches(l.foreignLevels) {
		return LevelTooLow
	}
	return None
}

// usable returns the nodes that a pick can mean in this login.
func (l *login) usable(pick Pick) []samlsp.Country {
	providers, _ := l.Foreign.Providers(pick.Country)
	return slices.DeleteFunc(providers, func(provider samlsp.Country) bool {
		return !l.lists(provider.Node) || l.obstacle(provider) != None || pick.Provider != "" && pick.Provider != provider.Key()
	})
}

// skipsCountryPage is false with a UserMessage, which has no other page to stand on.
func (l *login) skipsCountryPage() bool {
	return len(l.request.Countries) == 1 && l.request.UserMessages == nil
}

// offer lists a hub's providers, or else the countries. It has the answer for the
// SP ready, if a country has fallen short.
func (l *login) offer(hub eidas.Country) (Step, error) {
	step := Step{Page: Choosing, Country: l.fellShort, Shortfall: l.shortfall, UserMessages: l.request.UserMessages}
	for _, provider := range l.usable(Pick{Country: hub}) {
		if provider.Hub != nil {
			step.Hub, step.Providers = provider.Country, append(step.Providers, Provider{provider.Key(), provider.ID, provider.Names})
		}
	}
	if step.Hub == "" {
		step.Choices = l.choices()
	}
	if l.fellShort == "" {
		return step, nil
	}
	failure := protocol.ResponderFault(saml.StatusNoAuthnContext, "the member state did not authenticate at the requested level")
	if l.shortfall == GaveUp {
		failure = protocol.AsFailure(cancelled())
	}
	response, err := l.National.Fail(l.request.Reply, failure)
	step.Message = &response
	return step, err
}

// chooseAgain opens the login anew after a country has fallen short of the level.
// A record that has been taken never comes back, so the ticket gets another secret.
func (l *login) chooseAgain(ctx context.Context, cause *protocol.Failure) (Step, error) {
	l.Ticket.Secret, l.fellShort, l.shortfall = rand.Text(), l.asked.Country, LevelNotReached
	if errors.Is(cause, samlsp.ErrCancelled) {
		l.shortfall = GaveUp
	} else if errors.Is(cause, samlsp.ErrPending) {
		l.shortfall = Pending
	}
	if err := l.save(ctx, choosing, nil); err != nil {
		return Step{}, cause
	}
	l.log().Warn("the level was not reached, and the user may choose again", "error", cause.Error())
	l.note(audit.Event{Kind: audit.Failure, InResponseTo: l.request.RequestID, Outcome: audit.Refused, Status: cause.Status, SubStatus: cause.SubStatus, Reason: cause.Error()})
	step := Step{Page: Choosing, Issued: l.Ticket}
	if len(l.usable(Pick{Country: l.fellShort})) > 1 {
		step.Hub = l.fellShort
	}
	return step, nil
}

// checkRequestedCountries refuses at once if the SP named only countries that can't be chosen.
func (l *login) checkRequestedCountries() error {
	if len(l.request.Countries) == 0 {
		return nil
	}
	choices := l.choices()
	has := func(obstacle Obstacle) bool {
		return slices.ContainsFunc(choices, func(choice Choice) bool { return choice.Obstacle == obstacle })
	}
	switch {
	case has(None):
		return nil
	case has(LevelTooLow):
		return protocol.RequesterFault(saml.StatusNoAuthnContext, "no requested country can authenticate at the requested level")
	}
	return protocol.RequesterFault(saml.StatusNoAvailableIDP, "no requested country is available")
}

// node returns a country's node that is still trusted and that fits.
func (l *login) node(code eidas.Country, fits func(samlsp.Country) bool) (samlsp.Country, error) {
	providers, err := l.Foreign.Providers(code)
	if err != nil {
		return samlsp.Country{}, protocol.ResponderFault(saml.StatusNoAvailableIDP, "the country is not available").Because(err)
	}
	at := slices.IndexFunc(providers, fits)
	if at < 0 {
		return samlsp.Country{}, protocol.ResponderFault(saml.StatusNoAvailableIDP, "the country has changed its node")
	}
	l.asked = providers[at]
	return l.asked, nil
}
