package wallet

import (
	"context"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"encoding/json"
	"errors"
	"net/netip"
	"net/url"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/source/wallet/pid"
	"example.org/eidas-connector/internal/store"
)

// recordFormat is the version of an exchange and of an outcome in the store.
const recordFormat = 1

// exchange is one request to a wallet. Its JSON names are a stored format.
type exchange struct {
	Format int `json:"format"`
	// ID is in the request's address, and is its state and the ID of its key.
	ID    string `json:"id"`
	Nonce string `json:"nonce"`
	// Key is the private P-256 key that the response is encrypted to. It is gone once that has come.
	Key      []byte    `json:"key"`
	ClientID string    `json:"client_id"`
	Until    time.Time `json:"until"`

	Client  netip.Prefix  `json:"client,omitzero"`
	Login   string        `json:"login"`
	Token   string        `json:"token"`
	Service string        `json:"sp"`
	Country eidas.Country `json:"country"`
	// Issuers are the providers that the request names.
	Issuers []string `json:"issuers"`
	pid.Wishes

	privateKey *ecdsa.PrivateKey
}

// ErrUnknown means that there is no such exchange.
var ErrUnknown = errors.New("the request is unknown, has been answered or has timed out")

// exchangeKey returns where an exchange is stored.
func (s *Source) exchangeKey(id string) store.Key { return s.Store.Key("wallet exchange", id) }

// Ask stores a new exchange. Its message has the link that opens a wallet, and the request for the browser's API.
func (s *Source) Ask(ctx context.Context, offer login.Offer, question login.Question) (login.Message, error) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return login.Message{}, err
	}
	x := exchange{
		Format:   recordFormat,
		ID:       rand.Text(),
		Nonce:    rand.Text(),
		ClientID: s.verifierFor(question.ServiceID).ClientID(),
		Until:    question.Since.Add(s.Lifetime),
		Client:   question.Client,
		Login:    question.Login,
		Token:    question.Token,
		Service:  question.ServiceID,
		Country:  offer.Country,
		Issuers:  offer.Issuers,
		Wishes:   pid.Wishes{Optional: question.Optional, NumberOptional: question.IdentifierOptional},

		privateKey: key,
	}
	x.Key, _ = key.Bytes() // the curve is a standard one
	forBrowser, err := s.sign(x, throughBrowser)
	if err != nil {
		return login.Message{}, err
	}
	if err := s.keep(ctx, x); err != nil {
		return login.Message{}, login.Unavailable.Because(err)
	}
	parameters := url.Values{"client_id": {x.ClientID}, "request_uri": {s.BaseURL + RequestPath + x.ID}}
	form := []login.Field{{Name: "request", Value: forBrowser}}
	return login.Message{ID: question.ID, URL: s.Link + "?" + parameters.Encode(), Form: form}, nil
}

// keep counts an exchange as something new, since one login can ask for any number of them.
func (s *Source) keep(ctx context.Context, x exchange) error {
	data, err := json.Marshal(x)
	if err != nil {
		return err
	}
	entry := store.Entry{Key: s.exchangeKey(x.ID), Lifetime: max(time.Second, x.Until.Sub(s.Now()))}
	if err := s.Shares.Hold(x.Client, entry.Key, len(data)); err != nil {
		return err
	}
	mark := store.Entry{Key: s.Store.Key("wallet mark", x.ID), Lifetime: time.Second}
	if err := s.Store.Put(ctx, entry, data, &mark); err != nil {
		s.Shares.Release(entry.Key)
		return err
	}
	return nil
}

// find returns an exchange that waits for its answer.
func (s *Source) find(ctx context.Context, id string) (x exchange, _ error) {
	data, err := s.Store.Get(ctx, s.exchangeKey(id))
	if errors.Is(err, store.ErrNotFound) {
		return x, ErrUnknown
	} else if err != nil {
		return x, login.Unavailable.Because(err)
	}
	if json.Unmarshal(data, &x) != nil || x.Format != recordFormat || s.Now().After(x.Until) {
		return exchange{}, ErrUnknown
	}
	x.privateKey, err = ecdsa.ParseRawPrivateKey(elliptic.P256(), x.Key)
	return x, err
}

// close ends an exchange. Of several responses, one gets to do that.
func (s *Source) close(ctx context.Context, x exchange) error {
	key := s.exchangeKey(x.ID)
	s.Shares.Release(key)
	_, err := s.Store.Take(ctx, key)
	if errors.Is(err, store.ErrNotFound) {
		return ErrUnknown
	}
	return login.Unavailable.Because(err)
}
