package metadata

import (
	"errors"
	"fmt"
	"slices"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
)

// claim is a node with the source that vouches for it.
type claim struct {
	node        *Node
	source      Source
	inAggregate bool
}

// assignCountries decides which node speaks for each country, and gives every
// other node its Problem. Whoever holds a country can log in as any of its citizens.
func assignCountries(claims []claim, sources []SourceStatus, entityIDs map[eidas.Country]string) map[eidas.Country]*Node {
	candidates := map[eidas.Country][]claim{}
	for _, c := range claims {
		c.node.fail(c.settleCountry(entityIDs))
		c.node.fail(c.checkEntitled(sources, entityIDs))
		if c.node.Problem == nil {
			candidates[c.node.Country.ISO()] = append(candidates[c.node.Country.ISO()], c)
		}
	}
	assigned := map[eidas.Country]*Node{}
	for country, rivals := range candidates {
		if node := choose(rivals); node != nil {
			assigned[country] = node
		}
	}
	return assigned
}

// settleCountry lets the configuration and the service list outrank NodeCountry,
// which is often missing and has been wrong.
func (c claim) settleCountry(entityIDs map[eidas.Country]string) error {
	declared, given := c.node.Country, c.source.Country
	for country, entityID := range entityIDs {
		if entityID == c.node.ID && given == "" {
			given = country
		}
	}
	switch {
	case given == "" && declared == "":
		return errors.New("it has no NodeCountry: set country on its source, or entity_id under eidas.countries")
	case given == "" || given.Same(declared):
		return nil
	case declared != "" && c.source.Country != "" && c.inAggregate:
		return fmt.Errorf("its source speaks for %s only", given)
	case declared != "":
		c.node.note("its NodeCountry %s is overruled: it speaks for %s only", declared, given)
	}
	c.node.Country = given
	return nil
}

// checkEntitled holds even while the country's own source is down, or another
// signer could take the country over during an outage.
func (c claim) checkEntitled(sources []SourceStatus, entityIDs map[eidas.Country]string) error {
	country := c.node.Country
	for pinned, entityID := range entityIDs {
		if pinned.Same(country) && entityID != c.node.ID {
			return fmt.Errorf("the configuration gives %s to %s", country, entityID)
		}
	}
	if c.source.Country != "" {
		return nil
	}
	for _, other := range sources {
		if other.Country != "" && other.Country.Same(country) {
			return fmt.Errorf("%s has a source of its own, %s", country, other.Location)
		}
	}
	return nil
}

// choose prefers what the operator put on disk, and then the order of the
// configuration. If unrelated signers disagree, nothing tells who is right.
func choose(rivals []claim) *Node {
	first := rivals[max(0, slices.IndexFunc(rivals, func(c claim) bool { return c.source.Trust == nil }))]
	disputed := first.source.Country == "" && first.source.Trust != nil && slices.ContainsFunc(rivals, func(other claim) bool {
		return !other.source.sameTrust(first.source) &&
			(other.node.ID != first.node.ID || !slices.EqualFunc(other.node.SigningKeys, first.node.SigningKeys, keys.Equal))
	})
	for _, rival := range rivals {
		if disputed {
			rival.node.fail(fmt.Errorf("different signers claim %s: set country on the right source", rival.node.Country))
		} else if rival.node != first.node {
			rival.node.fail(fmt.Errorf("%s is served by %s from %s", first.node.Country, first.node.ID, first.node.Location))
		}
	}
	if disputed {
		return nil
	}
	return first.node
}
