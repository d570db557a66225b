// Package hub is the source for countries outside eIDAS whose identity providers speak the Identity
// Assurance Hub Service Profile, as those of GOV.UK Verify did. The connector is their hub: such
// a country has several providers, and the user picks one.
//
// [Source] implements [login.Source]. The steps in the comments are those of the profile's journey.
package hub

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"slices"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/source/hub/ida"
	"example.org/eidas-connector/internal/source/samlsp"
	"example.org/eidas-connector/internal/store"
)

// Source has the countries in Levels.
type Source struct {
	*samlsp.Connector
	// Levels is keyed by ISO code.
	Levels map[eidas.Country]Levels
	Store  *store.Store
	// LoginTime is the longest that a login can last.
	LoginTime time.Duration
}

// Covers reports whether a country speaks this profile.
func (s *Source) Covers(country eidas.Country) bool {
	_, covered := s.Levels[country.ISO()]
	return covered
}

// Terms returns how we talk to a provider, or says why we can't.
func (s *Source) Terms(node *metadata.Node) (samlsp.Party, error) {
	party, err := s.Connector.Terms(node)
	if node.Problem == nil && node.PostURL == "" {
		err = errors.New("a hub's provider needs a SingleSignOnService for HTTP-POST")
	}
	return party, err
}

// Signer does without PSS for a provider that lists no algorithm, since it has no duty to know that.
func (s *Source) Signer(to samlsp.Party) xmlsec.Signer {
	signer, key := s.Connector.Signer(to), s.Signing.Key.Public()
	isAllowed := slices.Contains(to.Policy.Signatures, xmlsec.RSASHA256)
	if to.SignatureMethods(key) == nil && xmlsec.RSASHA256.Fits(key) && isAllowed {
		signer.Method = xmlsec.RSASHA256
	}
	return signer
}

// Offers returns the providers.
func (s *Source) Offers(country eidas.Country, needs login.Needs) []login.Offer {
	return s.List(s, country, needs)
}

// Offer returns what a provider has to offer a login.
func (s *Source) Offer(provider samlsp.Party, needs login.Needs) login.Offer {
	sum := sha256.Sum256([]byte(provider.ID))
	offer := provider.Offer()
	offer.Key = hex.EncodeToString(sum[:6])
	offer.Names = provider.Names
	offer.Registers = true
	if needs.Ping || needs.Private && !provider.ServesPrivate() {
		offer.Obstacle = login.NotServed
	} else if s.ladder(provider).lowest(needs.Levels) < 0 {
		offer.Obstacle = login.LevelTooLow
	}
	return offer
}

// Explain tells an operator of a provider.
func (s *Source) Explain(provider samlsp.Party) samlsp.Explanation {
	reached := s.ladder(provider)
	levels := slices.DeleteFunc(eidas.Levels(), func(level eidas.Level) bool {
		return !slices.Contains(reached, level)
	})
	return samlsp.Explanation{
		Levels:  levels,
		Facts:   []string{"it is a hub's identity provider"},
		Useless: len(levels) == 0,
	}
}

// Ask follows step 6. The request has the ID of the service's own, and nothing else in it names the service.
func (s *Source) Ask(ctx context.Context, offer login.Offer, question login.Question) (login.Message, error) {
	to, err := s.Find(s, offer)
	if err != nil {
		return login.Message{}, err
	}
	minimum := s.ladder(to).lowest(question.Levels)
	if minimum < 0 {
		return login.Message{}, login.LevelNotReached.Withf("the provider can't authenticate at the requested level")
	}
	if err := s.claimRequestID(ctx, question); err != nil {
		return login.Message{}, err
	}
	request := protocol.NewMessage(protocol.SAMLP, "AuthnRequest", question.RequestID, s.EntityID, s.Clock.Now()).
		Set("Destination", to.PostURL).Set("ForceAuthn", "true")
	request.Add(protocol.SAMLP, "NameIDPolicy").
		Set("AllowCreate", "true").Set("Format", string(saml.PersistentNameIDFormat)).Set("SPNameQualifier", s.EntityID)
	request.Add(protocol.SAMLP, "RequestedAuthnContext").Set("Comparison", "minimum").
		Add(protocol.SAML, "AuthnContextClassRef").SetText(ida.Levels[minimum])
	request.Add(protocol.SAMLP, "Scoping").Set("ProxyCount", "0")

	message, err := protocol.Post(to.PostURL, protocol.RequestField, request, question.Token, s.Signer(to))
	if question.Register {
		message.Form = append(message.Form, login.Field{Name: "registration", Value: "true"})
	}
	return login.Message(message), err
}

// claimTime is far longer than any user stays at a provider.
const claimTime = 2 * time.Hour

// claimRequestID makes the service's ID this login's alone. Otherwise another service could
// start a login with the same ID, and finish it with a response meant for this one.
func (s *Source) claimRequestID(ctx context.Context, question login.Question) error {
	claim := store.Entry{Key: s.Store.Key("hub request", question.RequestID), Lifetime: max(claimTime, 2*s.LoginTime)}
	err := s.Store.Claim(ctx, claim, question.Login)
	if errors.Is(err, store.ErrSeen) {
		return login.RequestDenied.Withf("the request's ID has gone to an identity provider in another login")
	}
	return login.Unavailable.Because(err)
}
