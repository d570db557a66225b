package login

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"slices"
	"time"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/store"
)

// sessionTerms say for what an authentication may be reused. The zero value allows nothing.
// Its JSON names are a stored format.
type sessionTerms struct {
	Until time.Time `json:"until"`
	// Level is the one that the first service was given.
	Level eidas.Level `json:"level"`
	// Only names the first service if the session is its own, or if it is
	// private, since a member state may treat each such one in its own way.
	Only string `json:"only,omitempty"`
	// Front is the protocol of the first service, unless that is the default. No other may reuse it.
	Front string `json:"front,omitempty"`
	// Attributes are those that the first service asked for, if the session is its own.
	Attributes []attrsets.Name `json:"attributes,omitempty"`
	// Asked are the optional attributes that the user agreed to at the source.
	Asked []eidas.AttributeName `json:"asked,omitempty"`
	// ConsentedTo lists the services that the user has let have the number.
	ConsentedTo []string `json:"consented_to,omitempty"`
	// Secret is set once a browser has the session.
	Secret string `json:"secret,omitempty"`
	// Cookie is the session cookie that the browser got with the authentication. If it has
	// another by the end of the login, somebody else has authenticated since.
	Cookie string `json:"cookie,omitempty"`
}

func (l *login) usesSessions() bool {
	return l.SessionTime > 0 && l.request.Signing == nil && !l.request.Ping && l.service.Matching.Service == ""
}

func (l *login) sessionKey(secret string) store.Key { return l.Store.Key("session", secret) }

func (l *login) sessionTerms(identity Identity, question Question) sessionTerms {
	if !l.usesSessions() || identity.SingleUse {
		return sessionTerms{}
	}
	terms := sessionTerms{Until: l.Now().Add(l.SessionTime), Asked: question.Optional, Cookie: l.Session}
	terms.Level = l.request.givenLevel(identity.Level)
	terms.Front = l.otherFront()
	if !identity.SessionEnd.IsZero() && identity.SessionEnd.Before(terms.Until) {
		terms.Until = identity.SessionEnd
	}
	if l.service.Private || l.service.OwnSession {
		terms.Only = l.service.ID
	}
	if l.service.OwnSession {
		terms.Attributes = l.service.Attributes.Names()
	}
	return terms
}

// sessionPerson returns the person in the browser's session, if this request may rest
// on that authentication. Otherwise it returns the failure for a request that allows no page.
func (l *login) sessionPerson(ctx context.Context) (_ *person, whyNot error) {
	if !l.usesSessions() || l.request.Forced || l.Session == "" {
		return nil, needsInteraction()
	}
	stored, err := readRecord(ctx, l.sessionKey(l.Session), l.Store.Get)
	if err != nil && CauseOf(err) != NoLogin {
		l.log().Warn("the session can't be read", "error", err.Error())
	}
	if err != nil || stored.Person == nil || !l.mayReuse(stored.Person) {
		return nil, needsInteraction()
	}
	if l.service.OwnSession && !isSubset(l.service.Attributes.Names(), stored.Person.Session.Attributes) {
		return nil, NeedsConsent.Withf("the service asks for more than at the user's last login")
	}
	if !l.wouldBeAskedTheSame(stored.Person) {
		return nil, needsInteraction()
	}
	return stored.Person, nil
}

func isSubset[T comparable](these, of []T) bool {
	return !slices.ContainsFunc(these, func(item T) bool { return !slices.Contains(of, item) })
}

// mayReuse has the rules of Sweden Connect's Deployment Profile, section 5.4.5, and of its OpenID profile, 2.2.1.
func (l *login) mayReuse(p *person) bool {
	terms := p.Session
	if !l.Now().Before(terms.Until) || !slices.Contains(l.request.Levels, terms.Level) {
		return false
	}
	if len(l.request.Preferred) > 0 && !slices.Contains(l.request.Preferred, terms.Level) {
		return false
	}
	if terms.Front != l.otherFront() || p.Instant.Before(l.request.AuthenticatedAfter) {
		return false
	}
	if (terms.Only != "" || l.service.Private || l.service.OwnSession) && terms.Only != l.service.ID {
		return false
	}
	confirmed, contradicted := l.principal().Compare(l.attributesOf(p))
	return len(l.request.Principal) == 0 || confirmed && !contradicted
}

// wouldBeAskedTheSame has the rules that the source would have applied to a new question.
func (l *login) wouldBeAskedTheSame(p *person) bool {
	offers := l.usable(Pick{Country: p.Country, Method: ByEID})
	if len(offers) != 1 || !p.isFrom(offers[0]) {
		return false
	}
	if !isSubset(l.optionalFor(offers[0]), p.Session.Asked) {
		return false
	}
	return p.Original != nil || !l.wantsOriginal()
}

// checkSession refuses to go on from a session that has ended while a page was open.
func (l *login) checkSession(ctx context.Context) error {
	terms := l.Person.Session
	if terms.Secret == "" {
		return nil
	}
	_, err := readRecord(ctx, l.sessionKey(terms.Secret), l.Store.Get)
	// The cookie changes with the next authentication, even if the store then failed to drop the record.
	isGone := l.Session != terms.Secret || err != nil && CauseOf(err) == NoLogin
	if isGone || !l.Now().Before(terms.Until) {
		return NotAuthenticated.Withf("the single sign-on session has ended")
	}
	return err
}

// endEarlierSession acts on any authentication that a source reports in this browser.
// Whoever was here before has left, however that login ends, and even if it can't be found.
func (l *login) endEarlierSession(ctx context.Context, reply Reply) error {
	if l.SessionTime == 0 || !l.glance(reply.Payload).Authenticated {
		return nil
	}
	return l.endSession(ctx)
}

// endSession gives the browser a new session cookie, under which nothing is stored.
func (l *login) endSession(ctx context.Context) error {
	earlier := l.Session
	l.Session = rand.Text()
	l.cookies.Session = l.Session
	if earlier == "" {
		return nil
	}
	_, err := l.Store.Take(ctx, l.sessionKey(earlier))
	if errors.Is(err, store.ErrNotFound) {
		return nil
	}
	return Unavailable.Because(err)
}

// keepSession lets the browser reuse the authentication. A stored record never
// changes, so a new consent moves the session to another secret.
func (l *login) keepSession(ctx context.Context) {
	kept := *l.Person
	terms := &kept.Session
	consented := kept.WithNumber && !slices.Contains(terms.ConsentedTo, l.service.ID)
	isUnchanged := terms.Secret != "" && !consented
	if !l.usesSessions() || terms.Until.IsZero() || isUnchanged {
		return
	}
	if l.Session == "" || l.Session != cmp.Or(terms.Secret, terms.Cookie) {
		return
	}
	if consented {
		terms.ConsentedTo = append(slices.Clip(terms.ConsentedTo), l.service.ID)
	}
	if !l.wantsOriginal() {
		kept.Original = nil
	}
	kept.WithNumber = false
	if err := l.storeSession(ctx, kept); err != nil {
		l.log().Warn("the session can't be stored", "error", err.Error())
	}
}

func (l *login) storeSession(ctx context.Context, kept person) error {
	if err := l.endSession(ctx); err != nil {
		return err
	}
	kept.Session.Secret = l.Session
	data, err := EncodeJSON(record{Format: l.format(plainFormat), Person: &kept})
	if err != nil {
		return err
	}
	return l.Store.Put(ctx, store.Entry{Key: l.sessionKey(l.Session), Lifetime: l.SessionTime}, data, nil)
}
