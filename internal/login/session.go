package login

import (
	"context"
	"crypto/rand"
	"errors"
	"slices"
	"time"

	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/memberstate"
	"example.org/eidas-connector/internal/store"
)

// sessionTerms say for what an authentication may be reused. The zero value allows nothing.
type sessionTerms struct {
	Until time.Time `json:"until"`
	// Level is the one that the first SP was given.
	Level eidas.Level `json:"level"`
	// A member state may treat each private SP in its own way, so Only names one that is.
	Only  string                `json:"only,omitempty"`
	Asked []eidas.AttributeName `json:"asked,omitempty"`
	// ConsentedTo lists the SPs that the user has let have the number.
	ConsentedTo []string `json:"consented_to,omitempty"`
	// Kept is set once the browser has the session.
	Kept bool `json:"kept,omitempty"`
}

func (l *login) usesSessions() bool {
	return l.SessionTime > 0 && l.request.Signing == nil && !l.request.Ping
}

func (l *login) sessionTerms(authentication memberstate.Authentication, question memberstate.Question) (terms sessionTerms) {
	if !l.usesSessions() || authentication.Single {
		return terms
	}
	terms = sessionTerms{Until: l.National.Clock.Now().Add(l.SessionTime), Asked: question.Optional}
	terms.Level, _ = l.request.Levels.Best(authentication.Level)
	if end := authentication.SessionEnd; !end.IsZero() && end.Before(terms.Until) {
		terms.Until = end
	}
	if l.requester.Private() {
		terms.Only = l.requester.ID
	}
	return terms
}

func (l *login) sessionKey(secret string) store.Key { return l.Store.Key("session", secret) }

// reusable returns the person in the browser's session, if this request may rest on that authentication.
func (l *login) reusable(ctx context.Context) *person {
	if !l.usesSessions() || l.request.Forced || l.Session == "" {
		return nil
	}
	stored, err := readRecord(ctx, l.sessionKey(l.Session), l.Store.Get)
	if err != nil && !errors.Is(err, errNoLogin) {
		l.log().Warn("the session can't be read", "error", err.Error())
	}
	if err != nil || stored.Person == nil || !l.mayReuse(stored.Person) {
		return nil
	}
	return stored.Person
}

// mayReuse has the rules of the Deployment Profile, section 5.4.5, and then
// those that the member state would have applied.
func (l *login) mayReuse(p *person) bool {
	terms := p.Session
	if !l.National.Clock.Now().Before(terms.Until) || !slices.Contains(l.request.Levels, terms.Level) {
		return false
	}
	if (terms.Only != "" || l.requester.Private()) && terms.Only != l.requester.ID {
		return false
	}
	country, err := l.Foreign.Country(p.Country)
	if err != nil || country.ID != p.Node || !l.canChoose(p.Country) {
		return false
	}
	// The user agreed to what was asked for then, and to no more.
	for _, name := range convert.OptionalSources(l.requester.Attributes.Names(), country.Attributes) {
		if !slices.Contains(terms.Asked, name) {
			return false
		}
	}
	_, contradicted := l.request.Principal.Compare(p.Attributes)
	return !contradicted && (p.Original != nil || !l.wantsOriginal())
}

// keepSession returns the secret of a new session, or "" if the browser's own
// stays. After a new authentication there is a new secret even if nothing is
// stored under it, so that the session of an earlier user ends.
func (l *login) keepSession(ctx context.Context) string {
	kept := *l.person
	consented := kept.WithNumber && !slices.Contains(kept.Session.ConsentedTo, l.requester.ID)
	if !l.usesSessions() || kept.Session.Kept && !consented {
		return ""
	}
	secret := rand.Text()
	if kept.Session.Until.IsZero() {
		return secret
	}
	if consented {
		kept.Session.ConsentedTo = append(slices.Clip(kept.Session.ConsentedTo), l.requester.ID)
	}
	kept.Session.Kept, kept.WithNumber = true, false
	if err := l.write(ctx, store.Entry{Key: l.sessionKey(secret), Lifetime: l.SessionTime}, record{Person: &kept}, nil); err != nil {
		l.log().Warn("the session can't be stored", "error", err.Error())
	}
	return secret
}
