package node

import (
	"slices"
	"strings"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/login"
)

// publishedLevels returns the known levels in the node's metadata, the weakest first.
func (p party) publishedLevels() []eidas.Level {
	return slices.DeleteFunc(eidas.Levels(), func(level eidas.Level) bool { return p.publishedURI(level) == "" })
}

func (p party) publishedURI(level eidas.Level) string {
	for _, uri := range p.Levels {
		if published, _ := eidas.ParseLevel(uri); published == level {
			return uri
		}
	}
	return ""
}

// reaches reports whether the node can authenticate at an acceptable level.
func (p party) reaches(acceptable []eidas.Level) bool {
	return slices.ContainsFunc(acceptable, p.vouchesFor)
}

// vouchesFor reports whether the node's metadata has a level at least as good.
// Some nodes publish no URI at all, and are taken at their word.
func (p party) vouchesFor(level eidas.Level) bool {
	silent := !slices.ContainsFunc(p.Levels, func(uri string) bool { return strings.Contains(uri, ":") })
	return silent || slices.ContainsFunc(p.Levels, func(uri string) bool {
		published, _ := eidas.ParseLevel(uri)
		return published.Satisfies(level)
	})
}

// credit returns the level that an assertion counts as: the strongest that was
// asked for, that it satisfies, and that the node's metadata vouches for.
func (p party) credit(asserted eidas.Level, acceptable []eidas.Level) (level eidas.Level, found bool) {
	asked, _ := p.levelsToAsk(acceptable)
	for _, level := range slices.Backward(asked) {
		if asserted.Satisfies(level) && p.vouchesFor(level) {
			return level, true
		}
	}
	return level, false
}

// levelsToAsk leaves the non-notified levels out unless the node has one that
// is acceptable. Older nodes understand only a minimum.
func (p party) levelsToAsk(acceptable []eidas.Level) (levels []eidas.Level, exact bool) {
	exact = slices.ContainsFunc(acceptable, func(level eidas.Level) bool {
		return !level.Notified && p.publishedURI(level) != ""
	})
	return slices.DeleteFunc(slices.Clone(acceptable), func(level eidas.Level) bool {
		return !exact && !level.Notified
	}), exact
}

// authnContext follows the SAML Message Format, section 2.4.1. The question has
// the weakest level first, and with each level all those that satisfy it.
func (p party) authnContext(question login.Question) (comparison string, uris []string) {
	if question.Ping {
		return "exact", []string{login.TestLevel}
	}
	levels, exact := p.levelsToAsk(question.Levels)
	if !exact {
		return "minimum", []string{levels[0].URI()}
	}
	for _, level := range levels {
		if published := p.publishedURI(level); published != "" {
			uris = append(uris, published) // in the node's own spelling
		} else {
			uris = append(uris, level.URI())
		}
	}
	return "exact", uris
}
