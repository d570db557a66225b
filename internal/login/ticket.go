package login

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"log/slog"
	"strings"
	"time"

	"github.com/google/uuid"

	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/memberstate"
	"example.org/eidas-connector/internal/national"
)

// Ticket is a browser's claim to one login. The ID travels in URLs and to the
// member state. The Secret stays in a cookie, and the login can't be found without it.
type Ticket struct{ ID, Secret string }

func newTicket() Ticket { return Ticket{uuid.NewString(), rand.Text()} }

// Proof is in the address of a page with a question. The cookie goes with any site's form and
// the member state knows the ID, but no other site can know this.
func (t Ticket) Proof() string {
	sum := sha256.Sum256([]byte("consent " + t.Secret))
	return hex.EncodeToString(sum[:16])
}

// ParseID returns the text if it has the form of a ticket's ID, else "".
func ParseID(text string) string {
	if id, err := uuid.Parse(text); err != nil || id.String() != text {
		return ""
	}
	return text
}

// IDInRelayState returns the ID of the login that a member state answers, or "".
func IDInRelayState(relayState string) string {
	id, _ := parseRelayState(relayState)
	return id
}

// Browser is who makes a request.
type Browser struct {
	Ticket Ticket
	// Session is the secret of its single sign-on, if it has one.
	Session string
	Address string
}

// login is one login during one step.
type login struct {
	*Flow
	Browser
	begun     time.Time
	request   national.Request
	requester national.Requester
	asked     memberstate.Country
	fellShort eidas.Country // of the level, the last time
	person    *person       // once authenticated
}

func (l *login) log() *slog.Logger { return l.Log.With("reference", l.Ticket.ID, "sp", l.request.SP) }

// The RelayState to a member state is "login.country.nonce", 66 bytes of the 80 allowed.
func newRelayState(ticket Ticket, country eidas.Country) string {
	return ticket.ID + "." + string(country) + "." + rand.Text()
}

func parseRelayState(relayState string) (id string, country eidas.Country) {
	if parts := strings.Split(relayState, "."); len(parts) == 3 {
		if country, err := eidas.ParseCountry(parts[1]); err == nil {
			return ParseID(parts[0]), country
		}
	}
	return "", ""
}

// question derives the request's ID from the RelayState with our key. A signed
// InResponseTo thus proves that we asked this country in this login. Nothing is
// written when the user chooses, so a double click or Back has nothing to race for.
func (l *login) question(relayState string, country memberstate.Country) memberstate.Question {
	return memberstate.Question{
		ID:            "_" + hex.EncodeToString(l.RequestIDs.Sum(relayState)[:20]),
		RelayState:    relayState,
		Levels:        l.request.Levels.Foreign(),
		Ping:          l.request.Ping,
		Optional:      convert.OptionalSources(l.requester.Attributes.Names(), country.Attributes),
		Original:      l.wantsOriginal(),
		Since:         l.begun,
		RequesterID:   l.requester.ID,
		RequesterName: l.requester.Name("en"),
		Private:       l.requester.Private(),
	}
}
