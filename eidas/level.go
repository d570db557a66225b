package eidas

import "strings"

// Assurance is one of the three degrees of assurance. A higher one is greater.
type Assurance int

// The degrees of assurance.
const (
	Low Assurance = iota + 1
	Substantial
	High
)

// String returns the word that ends a level's URI.
func (a Assurance) String() string {
	switch a {
	case Low:
		return "low"
	case Substantial:
		return "substantial"
	case High:
		return "high"
	}
	return "unknown"
}

// Level is a level of assurance, under a notified eID scheme or another one.
type Level struct {
	Assurance Assurance
	Notified  bool
}

const (
	notifiedPrefix    = "http://eidas.europa.eu/LoA/"
	nonNotifiedPrefix = "http://eidas.europa.eu/NotNotified/LoA/"
	// Some nodes use this spelling, which a test on the prefix would take for notified.
	misspeltPrefix = "http://eidas.europa.eu/LoA/NotNotified/"
)

// Levels returns all six levels, the weakest first.
func Levels() []Level {
	return []Level{{Low, false}, {Low, true}, {Substantial, false}, {Substantial, true}, {High, false}, {High, true}}
}

// ParseLevel reads a level's URI, with either spelling of the non-notified ones.
func ParseLevel(uri string) (level Level, known bool) {
	last := strings.LastIndexByte(uri, '/') + 1
	for prefix, assurance := uri[:last], Low; assurance <= High; assurance++ {
		if uri[last:] == assurance.String() &&
			(prefix == notifiedPrefix || prefix == nonNotifiedPrefix || prefix == misspeltPrefix) {
			return Level{assurance, prefix == notifiedPrefix}, true
		}
	}
	return Level{}, false
}

// URI returns the level's identifier in the eIDAS SAML Message Format.
func (l Level) URI() string {
	if l.Notified {
		return notifiedPrefix + l.Assurance.String()
	}
	return nonNotifiedPrefix + l.Assurance.String()
}

// Satisfies reports whether an authentication at l is at least as good as
// required. A notified scheme satisfies a non-notified level, never the reverse.
func (l Level) Satisfies(required Level) bool {
	return required.Assurance >= Low && l.Assurance >= required.Assurance && (l.Notified || !required.Notified)
}
