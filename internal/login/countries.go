package login

import (
	"context"
	"crypto/rand"
	"slices"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/audit"
	"example.org/eidas-connector/internal/memberstate"
	"example.org/eidas-connector/internal/metadata"
	"example.org/eidas-connector/internal/protocol"
)

// Choice is a country on the country page.
type Choice struct {
	Country  eidas.Country
	Obstacle Obstacle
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

func (l *login) choices() []Choice {
	choices := []Choice{}
	for _, country := range l.Foreign.Countries() {
		if l.lists(country.Node) {
			choices = append(choices, Choice{country.Country, l.obstacle(country)})
		}
	}
	for _, node := range l.Foreign.OutOfOrder() {
		if l.lists(node) {
			choices = append(choices, Choice{node.Country, OutOfOrder})
		}
	}
	return choices
}

// lists has a hidden country only if the SP named it.
func (l *login) lists(node *metadata.Node) bool {
	return slices.ContainsFunc(l.request.Countries, node.Country.Same) || !node.Hidden && len(l.request.Countries) == 0
}

func (l *login) obstacle(country memberstate.Country) Obstacle {
	if _, err := l.Policy().Rule(country.Country); err != nil || !country.Serves(l.requester.Private()) {
		return NotServed
	}
	if !l.request.Ping && !country.Reaches(l.request.Levels.Foreign()) {
		return LevelTooLow
	}
	return None
}

func (l *login) canChoose(code eidas.Country) bool {
	country, err := l.Foreign.Country(code)
	return err == nil && l.lists(country.Node) && l.obstacle(country) == None
}

// skipsCountryPage is false with a UserMessage, which has no other page to stand on.
func (l *login) skipsCountryPage() bool {
	return len(l.request.Countries) == 1 && l.request.UserMessages == nil
}

// offer has the answer for the SP ready, if a country has fallen short.
func (l *login) offer() (Step, error) {
	step := Step{Page: Choosing, Choices: l.choices(), Country: l.fellShort, UserMessages: l.request.UserMessages}
	if l.fellShort == "" {
		return step, nil
	}
	response, err := l.National.Fail(l.request.Reply, protocol.ResponderFault(saml.StatusNoAuthnContext, "the member state did not authenticate at the requested level"))
	step.Message = &response
	return step, err
}

// chooseAgain opens the login anew after a country has fallen short of the level.
// A record that has been taken never comes back, so the ticket gets another secret.
func (l *login) chooseAgain(ctx context.Context, cause *protocol.Failure) (Step, error) {
	l.Ticket.Secret, l.fellShort = rand.Text(), l.asked.Country
	if err := l.save(ctx, choosing, nil); err != nil {
		return Step{}, cause
	}
	l.log().Warn("the level was not reached, and the user may choose again", "error", cause.Error())
	l.note(audit.Event{Kind: audit.Failure, InResponseTo: l.request.RequestID, Outcome: audit.Refused, Status: cause.Status, SubStatus: cause.SubStatus, Reason: cause.Error()})
	return Step{Page: Choosing, Issued: l.Ticket}, nil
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

func (l *login) country(code eidas.Country) (memberstate.Country, error) {
	country, err := l.Foreign.Country(code)
	if err != nil {
		return country, protocol.ResponderFault(saml.StatusNoAvailableIDP, "the country is not available").Because(err)
	}
	l.asked = country
	return country, nil
}
