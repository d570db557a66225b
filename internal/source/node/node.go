// Package node is the source that asks other countries' eIDAS nodes, by the eIDAS specifications 1.4.
// Each country has one node, which sends its users on to their eID.
//
// [Source] implements [login.Source]. It turns a response into a person only when every check has passed.
package node

import (
	"slices"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/source/samlsp"
)

// Source has every country in the connector's metadata but those in Except.
type Source struct {
	*samlsp.Connector
	Except []eidas.Country
}

// party is a node, with what eIDAS makes of its metadata.
type party struct{ samlsp.Party }

// Covers reports whether a country speaks eIDAS.
func (s *Source) Covers(country eidas.Country) bool {
	return !slices.ContainsFunc(s.Except, country.Same)
}

// Offers returns the nodes.
func (s *Source) Offers(country eidas.Country, needs login.Needs) []login.Offer {
	return s.List(s, country, needs)
}

// Offer returns what a node has to offer a login.
func (s *Source) Offer(node samlsp.Party, needs login.Needs) login.Offer {
	p := party{node}
	offer := p.Offer()
	offer.NamesQuestion = true
	if needs.Private && !p.ServesPrivate() {
		offer.Obstacle = login.NotServed
	} else if !needs.Ping && !p.reaches(needs.Levels) {
		offer.Obstacle = login.LevelTooLow
	}
	return offer
}

// Explain tells an operator what is unusual about a node.
func (s *Source) Explain(node samlsp.Party) samlsp.Explanation {
	p := party{node}
	explanation := samlsp.Explanation{Levels: p.publishedLevels(), Useless: !p.reaches(eidas.Levels())}
	note := func(applies bool, text string) {
		if applies {
			explanation.Notes = append(explanation.Notes, text)
		}
	}
	note(p.takesRedirect(),
		"it gets our requests by HTTP-Redirect, which an EU node can't read even if its metadata lists that binding")
	note(
		len(explanation.Levels) == 0 && !explanation.Useless,
		"it publishes no level, so it is offered for every level",
	)
	note(!p.ServesPrivate(), "it needs a RequesterID, so with skip_scoping it can't serve private SPs")
	return explanation
}

func (p party) takesRedirect() bool {
	return p.PostURL == "" || p.PreferRedirect && p.RedirectURL != ""
}
