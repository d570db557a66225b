package hub

import (
	"slices"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/source/hub/ida"
	"example.org/eidas-connector/internal/source/samlsp"
)

// Levels has what each of [ida.Levels] counts as in eIDAS. The zero level counts for nothing.
type Levels [len(ida.Levels)]eidas.Level

// ladder is the part of a country's Levels that one provider reaches, the lowest first.
type ladder []eidas.Level

// ladder takes a provider that publishes no level at all at its word.
func (s *Source) ladder(provider samlsp.Party) ladder {
	levels := s.Levels[provider.Country.ISO()]
	for i, uri := range slices.Backward(ida.Levels[:]) {
		if len(provider.Levels) == 0 || slices.Contains(provider.Levels, uri) {
			return levels[:i+1]
		}
	}
	return nil
}

// lowest returns the index of the lowest acceptable level, or -1.
func (l ladder) lowest(acceptable []eidas.Level) int {
	return slices.IndexFunc(l, func(level eidas.Level) bool { return slices.Contains(acceptable, level) })
}

// upTo returns the part that an asserted level covers.
func (l ladder) upTo(uri string) ladder {
	return l[:min(slices.Index(ida.Levels[:], uri)+1, len(l))]
}

// highest returns the highest acceptable level.
func (l ladder) highest(acceptable []eidas.Level) (level eidas.Level, found bool) {
	for _, level := range slices.Backward(l) {
		if slices.Contains(acceptable, level) {
			return level, true
		}
	}
	return level, false
}
