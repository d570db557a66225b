package login

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"slices"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/source/samlsp"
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
	// Secret is set once a browser has the session.
	Secret string `json:"secret,omitempty"`
	// Cookie is the session cookie that the browser got with the authentication. If it has
	// another by the end of the login, somebody else has authenticated since.
	Cookie string `json:"cookie,omitempty"`
}

func (l *login) usesSessions() bool {
	return l.SessionTime > 0 && l.request.Signing == nil && !l.request.Ping && l.requester.Matching.Service == ""
}

func (l *login) sessionTerms(authentication samlsp.Authentication, question samlsp.Question) (terms sessionTerms) {
	if !l.usesSessions() || authentication.Single {
		return terms
	}
	terms = sessionTerms{Until: l.National.Clock.Now().Add(l.SessionTime), Asked: question.Optional, Cookie: l.Session}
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
	nodes := l.usable(Pick{Country: p.Country})
	if len(nodes) != 1 || !p.isFrom(nodes[0]) {
		return false
	}
	// The user agreed to what was asked for then, and to no more.
	for _, name := range l.optionalFor(nodes[0]) {
		if !slices.Contains(terms.Asked, name) {
			return false
		}
	}
	confirmed, contradicted := l.principal().Compare(p.Attributes)
	return (len(l.request.Principal) == 0 || confirmed && !contradicted) && (p.Original != nil || !l.wantsOriginal())
}

// checkSession refuses to go on from a session that has ended while a page was open.
func (l *login) checkSession(ctx context.Context) error {
	terms := l.person.Session
	if terms.Secret == "" {
		return nil
	}
	_, err := readRecord(ctx, l.sessionKey(terms.Secret), l.Store.Get)
	if errors.Is(err, errNoLogin) || !l.National.Clock.Now().Before(terms.Until) {
		return protocol.ResponderFault(saml.StatusAuthnFailed, "the single sign-on session has ended")
	}
	return err
}

// endSession gives the browser a new session cookie, under which nothing is stored.
func (l *login) endSession(ctx context.Context) error {
	earlier := l.Session
	l.Session, l.newSession = rand.Text(), true
	if earlier == "" {
		return nil
	}
	if _, err := l.Store.Take(ctx, l.sessionKey(earlier)); !errors.Is(err, store.ErrNotFound) {
		return protocol.Unavailable(err)
	}
	return nil
}

// keepSession lets the browser reuse the authentication. A stored record never
// changes, so a new consent moves the session to another secret.
func (l *login) keepSession(ctx context.Context) {
	kept := *l.person
	consented := kept.WithNumber && !slices.Contains(kept.Session.ConsentedTo, l.requester.ID)
	if !l.usesSessions() || kept.Session.Until.IsZero() || kept.Session.Secret != "" && !consented {
		return
	}
	if l.Session == "" || l.Session != cmp.Or(kept.Session.Secret, kept.Session.Cookie) {
		return
	}
	if consented {
		kept.Session.ConsentedTo = append(slices.Clip(kept.Session.ConsentedTo), l.requester.ID)
	}
	if !l.wantsOriginal() {
		kept.Original = nil
	}
	err := l.endSession(ctx)
	kept.Session.Secret, kept.WithNumber = l.Session, false
	if err == nil {
		err = l.write(ctx, store.Entry{Key: l.sessionKey(kept.Session.Secret), Lifetime: l.SessionTime}, record{Person: &kept}, nil)
	}
	if err != nil {
		l.log().Warn("the session can't be stored", "error", err.Error())
	}
}
