package login

import (
	"context"
	"crypto/hmac"
	"crypto/rand"
	"encoding/hex"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/source/samlsp"
	"example.org/eidas-connector/internal/store"
)

// The RelayState to a member state is "login.country.nonce", 66 bytes of the 80
// allowed. To a hub's provider it is 79, with "-key" after the country.
//
// A provider answers an ID that the SP chose, which proves nothing. Its nonce is
// therefore made with our key, so that only a provider that was asked can know it.
func (l *login) newRelayState(to samlsp.Country) string {
	if to.Hub == nil {
		return l.Ticket.ID + "." + string(to.Country) + "." + rand.Text()
	}
	addressed := l.Ticket.ID + "." + string(to.Country) + "-" + to.Key()
	return addressed + "." + hex.EncodeToString(l.RequestIDs.Sum("provider", addressed)[:13])
}

// answerer returns the source that a RelayState names, if this login may have asked it.
// For an eIDAS node, the signed InResponseTo goes on to prove that it did.
func (l *login) answerer(relayState string) (samlsp.Country, error) {
	_, pick := parseRelayState(relayState)
	source, err := l.node(pick.Country, func(node samlsp.Country) bool { return node.Hub == nil || node.Key() == pick.Provider })
	if err != nil {
		return source, err
	}
	if source.Hub != nil && l.keyedRelay && !hmac.Equal([]byte(relayState), []byte(l.newRelayState(source))) {
		return source, protocol.ResponderFault(saml.StatusAuthnFailed, "the response is from a provider that was not asked in this login")
	}
	return source, nil
}

// Asked is a question that a browser has carried to a member state.
type Asked struct {
	Ticket     Ticket
	RelayState string
}

// LostRelayState finds the RelayState of a response that came without it, as an EU
// node's errors do. It only picks among the browser's own logins: [Flow.Finish] checks the response.
func (f *Flow) LostRelayState(ctx context.Context, response protocol.Inbound, candidates []Asked) string {
	if len(candidates) == 0 {
		return ""
	}
	root, err := response.Parse("Response")
	if err != nil {
		return ""
	}
	answered, issuerKey := root.Attr("InResponseTo"), samlsp.KeyOf(root.Child(protocol.SAML, "Issuer").Text())
	for _, asked := range candidates {
		_, pick := parseRelayState(asked.RelayState)
		if pick.Provider == "" && f.requestID(asked.RelayState) == answered {
			return asked.RelayState
		}
		if pick.Provider == issuerKey {
			l := &login{Flow: f, Browser: Browser{Ticket: asked.Ticket}}
			if l.resume(ctx, choosing, f.Store.Get) == nil && l.request.RequestID == answered {
				return asked.RelayState
			}
		}
	}
	return ""
}

func (f *Flow) requestID(relayState string) string {
	return "_" + hex.EncodeToString(f.RequestIDs.Sum(relayState)[:20])
}

func parseRelayState(relayState string) (id string, pick Pick) {
	if parts := strings.Split(relayState, "."); len(parts) == 3 {
		code, provider, _ := strings.Cut(parts[1], "-")
		if country, err := eidas.ParseCountry(code); err == nil {
			return ParseID(parts[0]), Pick{Country: country, Provider: provider}
		}
	}
	return "", Pick{}
}

// IDInRelayState returns the ID of the login that a member state answers, or "".
func IDInRelayState(relayState string) string {
	id, _ := parseRelayState(relayState)
	return id
}

// question derives the request's ID from the RelayState with our key. A signed
// InResponseTo thus proves that we asked this country in this login. Nothing is
// written when the user chooses, so a double click or Back has nothing to race for.
func (l *login) question(relayState string, country samlsp.Country) samlsp.Question {
	question := samlsp.Question{
		ID:            l.requestID(relayState),
		RelayState:    relayState,
		Levels:        l.foreignLevels,
		Ping:          l.request.Ping,
		Optional:      l.withBirthName(l.optionalFor(country), country),
		Original:      l.wantsOriginal() || l.mayMatch(),
		Since:         l.begun,
		RequesterID:   l.requester.ID,
		RequesterName: l.requester.Name("en"),
		Private:       l.requester.Private(),
	}
	if country.Hub != nil {
		question.ID = l.request.RequestID // as that profile demands
	}
	return question
}

// optionalFor returns the optional attributes that a node is asked for on the SP's account.
func (l *login) optionalFor(country samlsp.Country) []eidas.AttributeName {
	wishes := l.requester.Attributes
	if l.AskOnlyRequested {
		wishes.Categories = nil
	}
	return convert.OptionalSources(wishes.Names(), country.Attributes)
}

func (l *login) mayMatch() bool {
	return l.requester.Matching.Service != "" || l.Binder.enrols(l.requester)
}

// withBirthName adds what a register may know the person by, unless that would cost the SP its authServerSignature.
func (l *login) withBirthName(optional []eidas.AttributeName, country samlsp.Country) []eidas.AttributeName {
	if !l.mayMatch() || !slices.Contains(country.Attributes, eidas.BirthName) || slices.Contains(optional, eidas.BirthName) {
		return optional
	}
	if l.wantsOriginal() && !mayHaveOriginal(l.requester, []eidas.AttributeName{eidas.BirthName}) {
		return optional
	}
	return append(optional, eidas.BirthName)
}

// hubIDTime is far longer than any user stays at a provider.
const hubIDTime = 2 * time.Hour

// claimRequestID makes the SP's ID this login's alone. Otherwise another SP could
// start a login with the same ID, and finish it with a response meant for this one.
func (l *login) claimRequestID(ctx context.Context) error {
	err := l.Store.Claim(ctx, store.Entry{Key: l.Store.Key("hub request", l.request.RequestID), Lifetime: max(hubIDTime, 2*l.Lifetime)}, l.Ticket.ID)
	if errors.Is(err, store.ErrSeen) {
		return protocol.RequesterFault(saml.StatusRequestDenied, "the request's ID has gone to an identity provider in another login")
	}
	return protocol.Unavailable(err)
}
