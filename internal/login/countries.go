package login

import (
	"slices"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/memberstate"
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
)

// choices has a hidden country only if the SP named it.
func (l *login) choices() []Choice {
	choices := []Choice{}
	levels, policy := l.request.Levels.Foreign(), l.Policy()
	for _, country := range l.Foreign.Countries() {
		named := slices.ContainsFunc(l.request.Countries, country.Country.Same)
		if !named && (country.Hidden || len(l.request.Countries) > 0) {
			continue
		}
		choice := Choice{Country: country.Country}
		if _, err := policy.Rule(country.Country); err != nil || !country.Serves(l.requester.Private()) {
			choice.Obstacle = NotServed
		} else if !country.Reaches(levels) {
			choice.Obstacle = LevelTooLow
		}
		choices = append(choices, choice)
	}
	return choices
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
