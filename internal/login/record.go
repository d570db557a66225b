package login

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/store"
)

// During an upgrade, logins pass between replicas of two releases. A record has format 2 only
// if it has a signature, a principal or a ping: a replica that knows just format 1 would
// ignore those, and so release without the sign page or to another person. It has format 3
// if it is for another front than the default, or from a wallet, which a replica that knows just 1 and 2 lacks.
const (
	plainFormat  = 1
	strictFormat = 2
	newestFormat = 3
)

// record is what is stored of a login between two calls. A session is one with only a Person.
// Its JSON names are a stored format.
type record struct {
	Format int       `json:"format"`
	Begun  time.Time `json:"begun,omitzero"`
	// Encoded is the request, with its details.
	Encoded json.RawMessage `json:"request,omitempty"`
	// PageUntil ends the time for the page that waits. It is zero while the user is choosing.
	PageUntil time.Time `json:"page_until,omitzero"`
	// KeyedTokens is false for a login from a release whose tokens were all random.
	KeyedTokens bool `json:"keyed_relay,omitempty"`

	// FellShort is the country that last failed to reach the level.
	FellShort eidas.Country `json:"fell_short,omitempty"`
	Shortfall Shortfall     `json:"shortfall,omitempty"`
	Refusal   Refusal       `json:"refusal,omitempty"`
	// Person is set once somebody has been authenticated.
	Person *person `json:"person,omitempty"`
}

var errFormat = errors.New("the stored login has an unknown format")

// reader is the store's Get or Take.
type reader func(context.Context, store.Key) ([]byte, error)

func (l *login) key(state State) store.Key {
	return l.Store.Key(string(state), l.Ticket.ID, l.Ticket.Secret)
}

// format returns the format for a record that needs the least one.
func (l *login) format(least int) int {
	if l.otherFront() != "" || l.Person != nil && l.Person.Issuer != "" {
		return newestFormat
	}
	return least
}

func (l *login) save(ctx context.Context, state State, mark *store.Entry) error {
	l.Format = l.format(plainFormat)
	if l.request.Signing != nil || l.request.Ping || len(l.request.Principal) > 0 {
		l.Format = l.format(strictFormat)
	}
	data, err := EncodeJSON(l.record)
	if err != nil {
		return err
	}
	entry := store.Entry{Key: l.key(state), Lifetime: l.Lifetime}
	if pageTime := rules[state].pageTime; pageTime > 0 {
		entry.Lifetime = min(l.Lifetime, pageTime)
	}
	// Only a record with a mark begins something new, and only that is refused.
	if mark == nil {
		l.Shares.Count(l.Client, entry.Key, len(data))
	} else if err := l.Shares.Hold(l.Client, entry.Key, len(data)); err != nil {
		return Unavailable.Because(err)
	}
	if err := l.Store.Put(ctx, entry, data, mark); err != nil {
		l.Shares.Release(entry.Key)
		return Unavailable.Because(err)
	}
	return nil
}

func (l *login) load(ctx context.Context, state State, read reader) error {
	if l.Ticket.ID == "" {
		l.Ticket = Ticket{ID: newTicket().ID} // for a reference in the log
		return noLogin(errors.New("the request names no login"))
	}
	if l.Ticket.Secret == "" {
		return noLogin(errors.New("the browser sent no cookie for it"))
	}
	stored, err := readRecord(ctx, l.key(state), read)
	if err != nil {
		return err
	}
	if l.isOver(stored) {
		return noLogin(nil)
	}
	request := Request{Front: l.DefaultFront, Details: stored.Encoded}
	isReadable := json.Unmarshal(stored.Encoded, &request) == nil && l.Fronts[request.Front] != nil
	if !isReadable || (state == Choosing) != (stored.Person == nil) {
		return errFormat
	}
	l.state, l.record, l.request = state, stored, request
	return l.lookUpService()
}

func readRecord(ctx context.Context, key store.Key, read reader) (stored record, _ error) {
	data, err := read(ctx, key)
	if errors.Is(err, store.ErrNotFound) {
		return stored, noLogin(nil)
	} else if err != nil {
		return stored, Unavailable.Because(err)
	}
	if json.Unmarshal(data, &stored) != nil || stored.Format < plainFormat || stored.Format > newestFormat {
		return stored, errFormat
	}
	return stored, nil
}

// EncodeJSON writes a value for a record, such as [Request.Details]. The standard
// encoder's escapes for HTML would let an address grow sixfold.
func EncodeJSON[T any](value T) (json.RawMessage, error) {
	var data bytes.Buffer
	encoder := json.NewEncoder(&data)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return bytes.TrimSpace(data.Bytes()), err
}

// encodeRequest joins the request and its details in one object.
func encodeRequest(request Request) (json.RawMessage, error) {
	common, err := EncodeJSON(request)
	if err != nil || len(request.Details) <= len("{}") {
		return common, err
	}
	return slices.Concat(common[:len(common)-1], []byte(","), request.Details[1:]), nil
}
