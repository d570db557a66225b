package samlsp

import (
	"slices"
	"strings"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/saml/protocol"
)

// PublishedLevels returns the known levels in the node's metadata, the weakest first.
func (c Country) PublishedLevels() []eidas.Level {
	if c.Hub != nil {
		return slices.DeleteFunc(eidas.Levels(), func(level eidas.Level) bool { return c.hubMinimum([]eidas.Level{level}) < 0 })
	}
	return slices.DeleteFunc(eidas.Levels(), func(level eidas.Level) bool { return c.publishedURI(level) == "" })
}

func (c Country) publishedURI(level eidas.Level) string {
	for _, uri := range c.Levels {
		if published, _ := eidas.ParseLevel(uri); published == level {
			return uri
		}
	}
	return ""
}

// Reaches reports whether the node can authenticate at an acceptable level.
func (c Country) Reaches(acceptable []eidas.Level) bool {
	if c.Hub != nil {
		return c.hubMinimum(acceptable) >= 0
	}
	return slices.ContainsFunc(acceptable, c.vouchesFor)
}

// vouchesFor reports whether the node's metadata has a level at least as good.
// Some nodes publish no URI at all, and are taken at their word.
func (c Country) vouchesFor(level eidas.Level) bool {
	silent := !slices.ContainsFunc(c.Levels, func(uri string) bool { return strings.Contains(uri, ":") })
	return silent || slices.ContainsFunc(c.Levels, func(uri string) bool {
		published, _ := eidas.ParseLevel(uri)
		return published.Satisfies(level)
	})
}

// credit returns the level that an assertion counts as: the strongest that was
// asked for, that it satisfies, and that the node's metadata vouches for.
func (c Country) credit(asserted eidas.Level, acceptable []eidas.Level) (level eidas.Level, found bool) {
	asked, _ := c.levelsToAsk(acceptable)
	for _, level := range slices.Backward(asked) {
		if asserted.Satisfies(level) && c.vouchesFor(level) {
			return level, true
		}
	}
	return level, false
}

// levelsToAsk leaves the non-notified levels out unless the node has one that
// is acceptable. Older nodes understand only a minimum.
func (c Country) levelsToAsk(acceptable []eidas.Level) (levels []eidas.Level, exact bool) {
	exact = slices.ContainsFunc(acceptable, func(level eidas.Level) bool { return !level.Notified && c.publishedURI(level) != "" })
	return slices.DeleteFunc(slices.Clone(acceptable), func(level eidas.Level) bool { return !exact && !level.Notified }), exact
}

// authnContext follows the SAML Message Format, section 2.4.1. The question has
// the weakest level first, and with each level all those that satisfy it.
func (c Country) authnContext(question Question) (comparison string, uris []string) {
	if question.Ping {
		return "exact", []string{protocol.TestLevel}
	}
	levels, exact := c.levelsToAsk(question.Levels)
	if !exact {
		return "minimum", []string{levels[0].URI()}
	}
	for _, level := range levels {
		if published := c.publishedURI(level); published != "" {
			uris = append(uris, published) // in the node's own spelling
		} else {
			uris = append(uris, level.URI())
		}
	}
	return "exact", uris
}
