package samlsp

import (
	"slices"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/saml/xmlsec"
)

// Profile is what tells one SAML source from another, short of its messages.
type Profile interface {
	// Covers reports whether a country speaks this profile.
	Covers(eidas.Country) bool
	// Terms and Signer are as those of the [Connector], with the profile's own demands.
	Terms(*metadata.Node) (Party, error)
	Signer(Party) xmlsec.Signer
	// Offer returns what a party has to offer a login.
	Offer(Party, login.Needs) login.Offer
	// Explain tells an operator of a party.
	Explain(Party) Explanation
}

// Explanation is what "connector check" and the status page say of a party.
type Explanation struct {
	// Levels are those in its metadata, the weakest first.
	Levels       []eidas.Level
	Facts, Notes []string
	// Useless is set if it can authenticate at no level.
	Useless bool
}

// requesterIDFlag marks a party that must be told who a private service is.
const requesterIDFlag = "http://eidas.europa.eu/entity-attributes/termsofaccess/requesterid"

// ServesPrivate reports whether the party can be asked for a service in the private sector.
func (p Party) ServesPrivate() bool { return !p.SkipScoping || !p.HasCategory(requesterIDFlag) }

// Offer returns the parts of the party's offer that every profile has.
func (p Party) Offer() login.Offer {
	return login.Offer{Country: p.Country, ID: p.ID, Hidden: p.Hidden, Attributes: p.Attributes}
}

// List returns the offers of a profile's parties in a country, or in every country for "". A country
// that the metadata names, but where no party can be used, has one offer that is out of order.
func (c *Connector) List(profile Profile, country eidas.Country, needs login.Needs) (offers []login.Offer) {
	peers := c.Peers()
	countries := []eidas.Country{country.ISO()}
	if country == "" {
		countries = slices.Collect(peers.Served())
	}
	listed := make(map[eidas.Country]bool, len(countries))
	problems := map[eidas.Country]error{}
	for _, code := range countries {
		if !profile.Covers(code) {
			continue
		}
		for _, node := range peers.Serving(code) {
			party, err := profile.Terms(node)
			if err != nil {
				problems[code] = err
				continue
			}
			listed[code] = true
			offers = append(offers, profile.Offer(party, needs))
		}
	}
	if country != "" && (offers != nil || !profile.Covers(country)) {
		return offers
	}

	for _, node := range slices.Concat(peers.Nodes, peers.Unreached()) {
		code := node.Country.ISO()
		isWanted := code != "" && (country == "" || country.Same(code)) && profile.Covers(code)
		if isWanted && !listed[code] {
			listed[code] = true
			offers = append(offers, login.Offer{
				Country: node.Country, Hidden: node.Hidden, Obstacle: login.OutOfOrder, Problem: problems[code],
			})
		}
	}
	return offers
}

// Find returns the party behind an offer, as the metadata stands now.
func (c *Connector) Find(profile Profile, offer login.Offer) (Party, error) {
	gone := login.SourceGone.Withf("the country is not available")
	for _, node := range c.Peers().Serving(offer.Country) {
		if node.ID != offer.ID {
			continue
		}
		party, err := profile.Terms(node)
		if err != nil {
			return Party{}, gone.Because(err)
		}
		return party, nil
	}
	return Party{}, gone
}
