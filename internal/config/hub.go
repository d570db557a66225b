package config

import (
	"cmp"
	"fmt"

	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/source/hub"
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
func (c Country) Hub() (*hub.Levels, error) {
	if c.Profile != "ida-hub" {
		return nil, nil
	}
	names := []string{
		cmp.Or(c.Levels.Level1, "eidas-low"),
		cmp.Or(c.Levels.Level2, "eidas-sub"),
		cmp.Or(c.Levels.Level3, "eidas-high"),
		cmp.Or(c.Levels.Level4, "eidas-high"),
	}
	var levels hub.Levels
	for i, name := range names {
		level, err := login.ParseLevel(name)
		if err != nil && name != "none" {
			return nil, fmt.Errorf("level%d: %w, or none", i+1, err)
		}
		levels[i] = level
	}
	return &levels, nil
}
