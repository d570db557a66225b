package oidc

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"time"

	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/store"
)

const (
	pushedPrefix = "urn:ietf:params:oauth:request_uri:"
	// PushLifetime is how long a pushed request waits for its browser.
	PushLifetime = 90 * time.Second
	maxPushed    = 160 << 10
	pushedFormat = 1
)

// pushed is a request that a client has sent ahead (RFC 9126). Its JSON names are a stored format.
type pushed struct {
	Format int       `json:"format"`
	Until  time.Time `json:"until"`
	assembled
}

// Pushed is the answer to a pushed request.
type Pushed struct {
	RequestURI string `json:"request_uri"`
	ExpiresIn  int    `json:"expires_in"`
}

func (p *Provider) pushedKey(clientID, requestURI string) store.Key {
	return p.Store.Key("pushed request", clientID, requestURI)
}

// Push checks and stores a request, and returns the name by which a browser can bring it, once.
func (p *Provider) Push(ctx context.Context, call Call) (Pushed, error) {
	from, err := p.identify(call)
	if err != nil {
		return Pushed{}, err
	}
	whole, err := p.readPushed(from, call)
	if err != nil {
		return Pushed{}, err
	}
	record := asJSON(pushed{pushedFormat, p.Now().Add(PushLifetime), whole})
	if len(record) > maxPushed {
		return Pushed{}, fault(invalidRequest, "the request is over the limit of %d bytes", maxPushed)
	}

	requestURI := pushedPrefix + rand.Text()
	entry := store.Entry{Key: p.pushedKey(from.ID, requestURI), Lifetime: PushLifetime}
	if err := p.Pushed.Hold(call.From, entry.Key, len(record)); err != nil {
		return Pushed{}, login.Unavailable.Because(err)
	}
	err = p.Store.Put(ctx, entry, record, &from.mark)
	if err == nil {
		p.Allowance.charge(from, p.Now())
		return Pushed{requestURI, int(PushLifetime.Seconds())}, nil
	}
	p.Pushed.Release(entry.Key)
	if errors.Is(err, store.ErrSeen) {
		return Pushed{}, assertionReplayed()
	}
	return Pushed{}, login.Unavailable.Because(err)
}

// readPushed makes the checks of the authorization endpoint, which makes them again when the browser comes.
func (p *Provider) readPushed(from caller, call Call) (assembled, error) {
	given, err := readForm[parameters](call.Form)
	if err != nil {
		return assembled{}, err
	}
	if given.RequestURI != "" {
		return assembled{}, fault(invalidRequest, "a pushed request can't have request_uri")
	}
	given.ClientID = from.ID
	whole, err := p.assemble(from.Client, given, true)
	if err != nil {
		return whole, err
	}
	whole.OwnUserMessage = true // the client has authenticated
	request := &Request{client: from.Client}
	if err := p.address(request, whole); err != nil {
		return whole, err
	}
	return whole, p.check(request, whole)
}

// takePushed finds only a request of the same client. With an error, the result has the parameters outside.
func (p *Provider) takePushed(ctx context.Context, outside parameters) (assembled, error) {
	unknown := assembled{Parameters: outside, ID: newID()}
	gone := fault(invalidRequestURI, "the request_uri is not known, has expired, or has been used")
	key := p.pushedKey(outside.ClientID, outside.RequestURI)
	p.Pushed.Release(key)
	data, err := p.Store.Take(ctx, key)
	if errors.Is(err, store.ErrNotFound) {
		return unknown, gone
	} else if err != nil {
		return unknown, login.Unavailable.Because(err)
	}
	var record pushed
	if json.Unmarshal(data, &record) != nil || record.Format != pushedFormat {
		return unknown, errors.New("the stored request has an unknown format")
	}
	if p.Now().After(record.Until) {
		return unknown, gone
	}
	return record.assembled, nil
}
