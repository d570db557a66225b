package login

import (
	"bytes"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"time"

	"github.com/crewjam/saml"
	"github.com/google/uuid"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/memberstate"
	"example.org/eidas-connector/internal/national"
	"example.org/eidas-connector/internal/protocol"
	"example.org/eidas-connector/internal/store"
)

// Ticket is a browser's claim to one login. The ID travels in URLs and to the
// member state. The Secret stays in a cookie, and the login can't be found without it.
type Ticket struct{ ID, Secret string }

func newTicket() Ticket { return Ticket{uuid.NewString(), rand.Text()} }

// Proof is in the consent page's address. The cookie goes with any site's form and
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

// login is one login during one step.
type login struct {
	*Flow
	ticket    Ticket
	begun     time.Time
	request   national.Request
	requester national.Requester
	asked     memberstate.Country
	person    *person // once authenticated
}

func (l *login) log() *slog.Logger { return l.Log.With("reference", l.ticket.ID, "sp", l.request.SP) }

// stage is what a stored login waits for. It is a part of the record's key, so
// no step can read another's record.
type stage string

const (
	choosing   stage = "login"
	consenting stage = "consent"
)

const (
	recordFormat = 1
	// consentTime is short, since anyone at the browser can finish the login.
	consentTime = 5 * time.Minute
)

type record struct {
	Format  int              `json:"format"`
	Begun   time.Time        `json:"begun"`
	Request national.Request `json:"request"`
	Person  *person          `json:"person,omitempty"`
}

func (l *login) key(at stage) store.Key { return l.Store.Key(string(at), l.ticket.ID, l.ticket.Secret) }

func (l *login) replayMark() *store.Entry {
	return &store.Entry{Key: l.Store.Key("request", l.request.SP, l.request.RequestID), Lifetime: l.National.Clock.ReplayWindow()}
}

func (l *login) save(ctx context.Context, at stage, mark *store.Entry) error {
	var data bytes.Buffer
	encoder := json.NewEncoder(&data)
	encoder.SetEscapeHTML(false) // it would let a RelayState grow sixfold
	if err := encoder.Encode(record{recordFormat, l.begun, l.request, l.person}); err != nil {
		return err
	}
	entry := store.Entry{Key: l.key(at), Lifetime: l.Lifetime}
	if at == consenting {
		entry.Lifetime = min(l.Lifetime, consentTime)
	}
	err := l.Store.Put(ctx, entry, data.Bytes(), mark)
	if errors.Is(err, store.ErrSeen) {
		return protocol.RequesterFault(saml.StatusRequestDenied, "the request has been used before")
	}
	return unavailable(err)
}

func (l *login) resume(ctx context.Context, at stage, read func(context.Context, store.Key) ([]byte, error)) error {
	if l.ticket.ID == "" {
		l.ticket = newTicket() // for a reference in the log
		return fmt.Errorf("%w: the request names no login", errNoLogin)
	}
	if l.ticket.Secret == "" {
		return fmt.Errorf("%w: the browser sent no cookie for it", errNoLogin)
	}
	data, err := read(ctx, l.key(at))
	if errors.Is(err, store.ErrNotFound) {
		return errNoLogin
	} else if err != nil {
		return unavailable(err)
	}
	var stored record
	if err := json.Unmarshal(data, &stored); err != nil || stored.Format != recordFormat || (at == consenting) != (stored.Person != nil) {
		return errors.New("the stored login has an unknown format")
	}
	l.begun, l.request, l.person = stored.Begun, stored.Request, stored.Person
	l.requester, err = l.National.Requester(l.request)
	return err
}

func unavailable(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w: %w", errUnavailable, err)
}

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
func (l *login) question(relayState string) memberstate.Question {
	return memberstate.Question{
		ID:            "_" + hex.EncodeToString(l.RequestIDs.Sum(relayState)[:20]),
		RelayState:    relayState,
		Levels:        l.request.Levels.Foreign(),
		Since:         l.begun,
		RequesterID:   l.requester.ID,
		RequesterName: l.requester.Name("en"),
		Private:       l.requester.Private(),
	}
}
