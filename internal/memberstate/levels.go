package memberstate

import (
	"slices"

	"example.org/eidas-connector/eidas"
)

// PublishedLevels returns the known levels in the node's metadata, the weakest first.
func (c Country) PublishedLevels() []eidas.Level {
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

// Reaches reports whether the node can authenticate at an acceptable level. One
// that publishes none is taken for notified; its response is checked in any case.
func (c Country) Reaches(acceptable []eidas.Level) bool {
	published := c.PublishedLevels()
	return len(published) == 0 || slices.ContainsFunc(published, func(level eidas.Level) bool { return slices.Contains(acceptable, level) })
}

// levelsToAsk leaves the non-notified levels out unless the node has one that
// is acceptable. Older nodes understand only a minimum.
func (c Country) levelsToAsk(acceptable []eidas.Level) (levels []eidas.Level, exact bool) {
	exact = slices.ContainsFunc(acceptable, func(level eidas.Level) bool { return !level.Notified && c.publishedURI(level) != "" })
	return slices.DeleteFunc(slices.Clone(acceptable), func(level eidas.Level) bool { return !exact && !level.Notified }), exact
}

// authnContext follows the SAML Message Format, section 2.4.1. Acceptable has
// the weakest level first, and with each level all those that satisfy it.
func (c Country) authnContext(acceptable []eidas.Level) (comparison string, uris []string) {
	levels, exact := c.levelsToAsk(acceptable)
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
