package login

import (
	"context"
	"crypto/rand"
	"encoding/hex"
	"errors"
	"strings"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/memberstate"
	"example.org/eidas-connector/internal/protocol"
	"example.org/eidas-connector/internal/store"
)

// The RelayState to a member state is "login.country.nonce", 66 bytes of the 80
// allowed. To a hub's provider it is 79, with "-key" after the country.
func newRelayState(ticket Ticket, to memberstate.Country) string {
	addressee := string(to.Country)
	if to.Hub != nil {
		addressee += "-" + to.Key()
	}
	return ticket.ID + "." + addressee + "." + rand.Text()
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
func (l *login) question(relayState string, country memberstate.Country) memberstate.Question {
	question := memberstate.Question{
		ID:            "_" + hex.EncodeToString(l.RequestIDs.Sum(relayState)[:20]),
		RelayState:    relayState,
		Levels:        l.foreignLevels,
		Ping:          l.request.Ping,
		Optional:      convert.OptionalSources(l.requester.Attributes.Names(), country.Attributes),
		Original:      l.wantsOriginal() || l.requester.Matching.Service != "" || l.Binder.enrols(l.requester),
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

// hubIDTime is far longer than any user stays at a provider.
const hubIDTime = 2 * time.Hour

// claimRequestID makes the SP's ID this login's alone. Otherwise another SP could
// start a login with the same ID, and finish it with a response meant for this one.
func (l *login) claimRequestID(ctx context.Context) error {
	err := l.Store.Claim(ctx, store.Entry{Key: l.Store.Key("hub request", l.request.RequestID), Lifetime: max(hubIDTime, 2*l.Lifetime)}, l.Ticket.ID)
	if errors.Is(err, store.ErrSeen) {
		return protocol.RequesterFault(saml.StatusRequestDenied, "the request's ID has gone to an identity provider in another login")
	}
	return unavailable(err)
}
