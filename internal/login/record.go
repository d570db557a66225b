package login

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/front/samlidp"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/store"
)

// stage is what a stored login waits for. It is a part of the record's key, so
// no step can read another's record.
type stage string

const (
	choosing   stage = "login"
	consenting stage = "consent"
	signing    stage = "sign"
	enrolling  stage = "number"
	entering   stage = "attribute"
)

var stages = map[Page]stage{Choosing: choosing, Consenting: consenting, Enrolling: enrolling, Signing: signing, Entering: entering}

// After an authentication time is short, since anyone at the browser can finish the login.
var stageTimes = map[stage]time.Duration{consenting: 5 * time.Minute, enrolling: 5 * time.Minute, signing: 10 * time.Minute, entering: 5 * time.Minute}

// A record has format 2 only if a replica that knows just format 1 would skip a
// duty by reading it. Other logins pass between the two during an upgrade.
const (
	plainFormat = 1
	dutyFormat  = 2
)

type record struct {
	Format     int             `json:"format"`
	Begun      time.Time       `json:"begun,omitzero"`
	Request    samlidp.Request `json:"request,omitzero"`
	FellShort  eidas.Country   `json:"fell_short,omitempty"`
	Shortfall  Shortfall       `json:"shortfall,omitempty"`
	Refusal    Refusal         `json:"refusal,omitempty"`
	Person     *person         `json:"person,omitempty"`
	PageUntil  time.Time       `json:"page_until,omitzero"`
	KeyedRelay bool            `json:"keyed_relay,omitempty"`
}

type reader func(context.Context, store.Key) ([]byte, error)

func (l *login) key(at stage) store.Key { return l.Store.Key(string(at), l.Ticket.ID, l.Ticket.Secret) }

// admit refuses a request that has been seen. In the same call it can store the login, for the user to choose.
func (l *login) admit(ctx context.Context, toChoose bool) (err error) {
	mark := store.Entry{Key: l.Store.Key("request", l.request.SP, l.request.RequestID), Lifetime: l.National.Clock.ReplayWindow()}
	if toChoose {
		err = l.saveNew(ctx, mark)
	} else {
		err = protocol.Unavailable(l.Store.Mark(ctx, mark))
	}
	if errors.Is(err, store.ErrSeen) {
		return samlidp.Replayed()
	}
	return err
}

// maxPlainRequest bounds a stored request apart from its messages, which only a signed one has. The
// longest RelayState fits beside the longest ID, and the store has room for a record of this size for each login.
const maxPlainRequest = 2900

func (l *login) saveNew(ctx context.Context, mark store.Entry) error {
	plain := l.request
	plain.Signing, plain.UserMessages = nil, nil
	data, err := encode(record{Request: plain})
	if err != nil {
		return err
	} else if len(data) > maxPlainRequest {
		return protocol.RequesterFault("", "the RelayState and what else must be kept of the request are over the limit of %d bytes", maxPlainRequest)
	}
	if err := l.Shares.Hold(l.Client, l.key(choosing), len(data)+l.request.MessageSize()); err != nil {
		return protocol.Unavailable(err)
	}
	if err = l.save(ctx, choosing, &mark); err != nil {
		l.Shares.Release(l.key(choosing))
	}
	return err
}

// take uses up a login that waits for a country.
func (f *Flow) take(ctx context.Context, key store.Key) ([]byte, error) {
	f.Shares.Release(key)
	return f.Store.Take(ctx, key)
}

func (l *login) save(ctx context.Context, at stage, mark *store.Entry) error {
	entry := store.Entry{Key: l.key(at), Lifetime: l.Lifetime}
	if limit, limited := stageTimes[at]; limited {
		entry.Lifetime = min(l.Lifetime, limit)
	}
	content := record{Begun: l.begun, Request: l.request, FellShort: l.fellShort, Shortfall: l.shortfall, Refusal: l.refusal, Person: l.person, PageUntil: l.pageUntil, KeyedRelay: l.keyedRelay}
	return protocol.Unavailable(l.write(ctx, entry, content, mark))
}

func (f *Flow) write(ctx context.Context, entry store.Entry, content record, mark *store.Entry) error {
	content.Format = plainFormat
	if request := content.Request; request.Signing != nil || request.Ping || len(request.Principal) > 0 {
		content.Format = dutyFormat
	}
	data, err := encode(content)
	if err != nil {
		return err
	}
	return f.Store.Put(ctx, entry, data, mark)
}

func encode(content record) ([]byte, error) {
	var data bytes.Buffer
	encoder := json.NewEncoder(&data)
	encoder.SetEscapeHTML(false) // it would let a RelayState grow sixfold
	err := encoder.Encode(content)
	return data.Bytes(), err
}

var errFormat = errors.New("the stored login has an unknown format")

func readRecord(ctx context.Context, key store.Key, read reader) (stored record, _ error) {
	data, err := read(ctx, key)
	if errors.Is(err, store.ErrNotFound) {
		return stored, errNoLogin
	} else if err != nil {
		return stored, protocol.Unavailable(err)
	}
	if err := json.Unmarshal(data, &stored); err != nil || stored.Format != plainFormat && stored.Format != dutyFormat {
		return stored, errFormat
	}
	return stored, nil
}

func (l *login) resume(ctx context.Context, at stage, read reader) error {
	if l.Ticket.ID == "" {
		l.Ticket = Ticket{ID: newTicket().ID} // for a reference in the log
		return fmt.Errorf("%w: the request names no login", errNoLogin)
	}
	if l.Ticket.Secret == "" {
		return fmt.Errorf("%w: the browser sent no cookie for it", errNoLogin)
	}
	stored, err := readRecord(ctx, l.key(at), read)
	switch {
	case err != nil:
		return err
	case (at == choosing) != (stored.Person == nil):
		return errFormat
	case l.isOver(stored.Begun, stored.PageUntil):
		return errNoLogin
	}
	l.progress = progress{stored.Begun, stored.Request, stored.Person, stored.FellShort, stored.Shortfall, stored.Refusal, stored.PageUntil, stored.KeyedRelay}
	return l.meetRequester()
}

// isOver has the deadlines. A record's own lifetime starts anew each time it is stored, and so is none.
func (f *Flow) isOver(begun, pageUntil time.Time) bool {
	now := f.National.Clock.Now()
	return now.Sub(begun) > f.Lifetime || !pageUntil.IsZero() && now.After(pageUntil)
}
