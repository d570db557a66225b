package login

import (
	"encoding/json"
	"slices"
	"time"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
)

// Request is a service's request that has passed every check but that for replay.
// It is stored with the login, so its JSON names are a stored format.
type Request struct {
	Front string `json:"front,omitempty"`
	// Service is empty if it is not known for sure who asks. Then nothing is sent anywhere.
	Service string `json:"sp"`
	ID      string `json:"request_id"`
	// Details is a JSON object with what only the front needs, such as the return address. It is stored
	// in one object with the fields here, and comes back with them.
	Details json.RawMessage `json:"-"`

	// Levels are those that the service accepts. They are empty for a Ping, which tries the way to a source.
	Levels Levels `json:"levels"`
	Ping   bool   `json:"ping,omitempty"`
	// Preferred, unless empty, are those of the Levels that the service would rather have.
	Preferred Levels `json:"preferred,omitempty"`
	// Countries, unless empty, are the only ones to offer.
	Countries []eidas.Country `json:"countries,omitempty"`
	Principal Principal       `json:"principal,omitempty"`
	// Signing is nil unless the service is a signature service.
	Signing      *Signature    `json:"signing,omitempty"`
	UserMessages []UserMessage `json:"user_messages,omitempty"`

	// The rest matters only as the login begins.

	// Passive allows no page, and Forced no single sign-on.
	Passive, Forced bool `json:"-"`
	// AuthenticatedAfter allows no single sign-on from an earlier authentication.
	AuthenticatedAfter time.Time `json:"-"`
	// FreshFor is the longest time for which the front would accept this request again.
	FreshFor time.Duration `json:"-"`
	// Unshown says why a message to the user is left out.
	Unshown error `json:"-"`
}

// Signature is what a signature service asks beyond a login.
type Signature struct {
	Message    *Text       `json:"message,omitempty"`
	Activation *Activation `json:"sad,omitempty"`
	// Translations, unless empty, take the place of the Message. The first is for a page in none of their languages.
	Translations []UserMessage `json:"translations,omitempty"`
	// WholePrincipal demands that every attribute of the principal is confirmed. Otherwise one is enough.
	WholePrincipal bool `json:"whole_principal,omitempty"`
}

// messages returns the sign message in each language that it has, or nil.
func (s *Signature) messages() []UserMessage {
	if s.Message != nil {
		return []UserMessage{{Text: *s.Message}}
	}
	return s.Translations
}

// Activation asks for a proof that the user agreed to have some documents signed.
type Activation struct {
	ID            string `json:"id"`
	SignRequestID string `json:"sign_request_id"`
	Documents     int    `json:"documents"`
}

// Text is a message as a service wrote it, which the front has found fit to show.
type Text struct {
	// Format is "text", "markdown" or "html".
	Format string `json:"format"`
	Source string `json:"source"`
}

// UserMessage is what a service wants its user to read before authenticating, in one language.
type UserMessage struct {
	Language string `json:"language"`
	Text     Text   `json:"text"`
}

// Principal is whom the service expects. Several values of one attribute are
// alternatives. Both kinds of Swedish number are personalIdentityNumber here.
type Principal attrsets.Attributes

// Compare reports whether an attribute of the person confirms the principal,
// and whether one contradicts it. One that the person lacks does neither.
func (p Principal) Compare(person attrsets.Attributes) (confirmed, contradicted bool) {
	for _, expected := range p {
		value := person.First(expected.Name)
		if slices.Contains(expected.Values, value) {
			confirmed = true
		} else if value != "" {
			contradicted = true
		}
	}
	return confirmed, contradicted
}

// isWhollyConfirmed reports whether the person has every attribute of the principal.
func (p Principal) isWhollyConfirmed(person attrsets.Attributes) bool {
	return !slices.ContainsFunc(p, func(expected attrsets.Attribute) bool {
		return !slices.Contains(expected.Values, person.First(expected.Name)) || person.First(expected.Name) == ""
	})
}

// givenLevel returns the level that the service is told of for an authentication.
func (r Request) givenLevel(authenticated eidas.Level) eidas.Level {
	level, found := r.Preferred.best(authenticated)
	if !found {
		level, _ = r.Levels.best(authenticated)
	}
	return level
}
