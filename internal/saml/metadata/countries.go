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
	// configured is the source in the configuration that it came through.
	configured Source
}

// operatorsCountry is the country that the operator gave a source, in the
// configuration or in a local list. What a signed list says is only its signer's claim.
func operatorsCountry(source, configured Source) eidas.Country {
	if configured.Country != "" || configured.Trust == nil {
		return source.Country
	}
	return ""
}

// assignCountries decides which node speaks for each country, and gives every
// other node its Problem. Whoever holds a country can log in as any of its
// citizens. Reserved has the sources that the operator gave a country.
func assignCountries(claims []claim, reserved []Source, options Options) map[eidas.Country][]*Node {
	rivals, entityIDs := map[eidas.Country][]claim{}, options.EntityIDs
	for _, c := range claims {
		err := c.settleCountry(entityIDs)
		if err == nil {
			err = c.checkEntitled(reserved, entityIDs)
		}
		c.node.fail(err)
		if err == nil {
			rivals[c.node.Country.ISO()] = append(rivals[c.node.Country.ISO()], c)
		}
	}
	assigned := map[eidas.Country][]*Node{}
	for country, claims := range rivals {
		if nodes := choose(claims, slices.ContainsFunc(options.Hubs, country.Same)); nodes != nil {
			assigned[country] = nodes
		}
	}
	return assigned
}

var errNoCountry = errors.New("it has no NodeCountry: set country on its source, or entity_id under eidas.countries")

// givenCountry returns the country that a node has whatever it declares, or "".
func givenCountry(node *Node, source Source, entityIDs map[eidas.Country]string) eidas.Country {
	for country, entityID := range entityIDs {
		if entityID == node.ID && source.Country == "" {
			return country
		}
	}
	return source.Country
}

// settleCountry lets the configuration and the service list outrank NodeCountry,
// which is often missing and has been wrong.
func (c claim) settleCountry(entityIDs map[eidas.Country]string) error {
	declared, given := c.node.Country, givenCountry(c.node, c.source, entityIDs)
	switch {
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
func (c claim) checkEntitled(reserved []Source, entityIDs map[eidas.Country]string) error {
	country := c.node.Country
	for pinned, entityID := range entityIDs {
		if pinned.Same(country) && entityID != c.node.ID {
			return fmt.Errorf("the configuration gives %s to %s", country, entityID)
		}
	}
	if operatorsCountry(c.source, c.configured) != "" {
		return nil
	}
	for _, other := range reserved {
		if other.Country.Same(country) {
			return fmt.Errorf("%s has a source of its own, %s", country, other.Location)
		}
	}
	return nil
}

// choose prefers what the operator put on disk, and then the order of the
// configuration. If unrelated signers disagree, nothing tells who is right. A
// claim that has expired or is broken still disputes, or an impostor could wait it out.
func choose(claims []claim, isHub bool) []*Node {
	usable := slices.DeleteFunc(slices.Clone(claims), func(c claim) bool { return c.node.Problem != nil })
	if len(usable) == 0 {
		return nil
	}
	first := usable[max(0, slices.IndexFunc(usable, func(c claim) bool { return c.configured.Trust == nil }))]
	disputed := first.configured.Country == "" && first.configured.Trust != nil &&
		slices.ContainsFunc(claims, first.contradicts)
	served := []*Node{first.node}
	for _, rival := range usable {
		// A hub's other providers come from the operator, from the country's own source or from the first one's signer.
		vouched := rival.configured.Trust == nil || rival.configured.Country != "" ||
			rival.configured.sameTrust(first.configured)
		switch {
		case disputed:
			rival.node.fail(
				fmt.Errorf("different signers claim %s: set country on the right source", rival.node.Country),
			)
		case isHub && vouched && !slices.ContainsFunc(served, func(node *Node) bool { return node.ID == rival.node.ID }):
			served = append(served, rival.node)
		case rival.node != first.node:
			rival.node.fail(
				fmt.Errorf("%s is served by %s from %s", first.node.Country, first.node.ID, first.node.Location),
			)
		}
	}
	if disputed {
		return nil
	}
	return served
}

func (c claim) contradicts(other claim) bool {
	return other.configured.Trust != nil && !other.configured.sameTrust(c.configured) &&
		(other.node.ID != c.node.ID || !slices.EqualFunc(other.node.SigningKeys, c.node.SigningKeys, keys.Equal))
}
