package config

import (
	"cmp"
	"fmt"

	"example.org/eidas-connector/internal/front/samlidp"
	"example.org/eidas-connector/internal/source/samlsp"
)

// HubLevels are the Swedish levels that a hub's four count as.
type HubLevels struct {
	Level1 string `key:"level1"`
	Level2 string `key:"level2"`
	Level3 string `key:"level3"`
	Level4 string `key:"level4"`
}

// Hub returns nil for a country that speaks eIDAS. Nobody has notified a hub's
// schemes, so only the operator can make a level count as notified.
func (c Country) Hub() (*samlsp.Hub, error) {
	if c.Profile != "ida-hub" {
		return nil, nil
	}
	var hub samlsp.Hub
	levels := c.Levels
	for i, name := range []string{cmp.Or(levels.Level1, "eidas-low"), cmp.Or(levels.Level2, "eidas-sub"), cmp.Or(levels.Level3, "eidas-high"), cmp.Or(levels.Level4, "eidas-high")} {
		var err error
		if hub[i], err = samlidp.ParseLevel(name); err != nil && name != "none" {
			return nil, fmt.Errorf("level%d: %w, or none", i+1, err)
		}
	}
	return &hub, nil
}
