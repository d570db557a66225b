// Package wallet is the source that asks EU identity wallets for their person identification data (PID),
// by OpenID for Verifiable Presentations 1.0 and its High Assurance Interoperability Profile (HAIP).
//
// A wallet answers without the browser's cookies, so its answer is tied to the browser in a second step:
//
//	Ask      stores an exchange, with a new nonce and key. The page links to the wallet.
//	Request  gives the wallet the signed request.
//	Receive  verifies the wallet's response, and stores the outcome under a new response code.
//	Verify   gives the outcome to the login whose browser has come with that code and its cookie.
//
// With the browser's Digital Credentials API, the page has the request and posts the response itself.
// To review the package, start with presentation.go. It has every check of a PID, in order.
package wallet

import (
	"log/slog"
	"slices"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/source/wallet/pid"
	"example.org/eidas-connector/internal/source/wallet/providers"
	"example.org/eidas-connector/internal/source/wallet/status"
	"example.org/eidas-connector/internal/store"
)

// The routes, under the base URL. An exchange's ID follows RequestPath.
const (
	RequestPath  = "/wallet/request/"
	ResponsePath = "/wallet/response"
	ReturnPath   = "/extauth/wallet"
)

// AuthorityPrefix and a country code name that country's wallets, as an entityID names its node.
const AuthorityPrefix = "urn:x-eidas-connector:wallet:"

// Source implements [login.Source].
type Source struct {
	// BaseURL is the connector's, and Origin is its scheme and host as a browser writes them.
	BaseURL, Origin string
	// Link is what opens a wallet, as in "haip-vp://".
	Link string
	// Verifier is who we are to a wallet, but for the services that have one of their own.
	Verifier     Verifier
	OwnVerifiers map[string]Verifier

	Providers func() *providers.Snapshot
	Status    *status.Checker

	Store *store.Store
	// Shares keeps one client from filling the store with exchanges.
	Shares *store.Shares
	// CodeKey marks the response codes that follow a verified PID.
	CodeKey keys.Derived
	// Lifetime is that of a login. A key binding may be MaxAge old, by a clock that is off by Skew.
	Lifetime, MaxAge, Skew time.Duration

	Audit func(audit.Event) error
	Log   *slog.Logger
	Now   func() time.Time
}

// Offers has one offer for each country that has a provider. The user need not know which provider is theirs.
func (s *Source) Offers(country eidas.Country, needs login.Needs) (offers []login.Offer) {
	now := s.Now()
	for _, provider := range s.Providers().Providers {
		if country != "" && !provider.Country.Same(country) {
			continue
		}
		at := slices.IndexFunc(offers, func(offer login.Offer) bool { return offer.Country.Same(provider.Country) })
		if at < 0 {
			at, offers = len(offers), append(offers, newOffer(provider.Country))
		}
		offer, problem := &offers[at], provider.Problem(now)
		switch {
		case problem != nil:
			offer.Problem = problem
		case needs.Ping || needs.Original:
			offer.Obstacle = login.NotServed
		case !slices.ContainsFunc(needs.Levels, provider.Level.Satisfies):
			offer.Obstacle = min(offer.Obstacle, login.LevelTooLow)
		default:
			offer.Obstacle, offer.Issuers = login.None, append(offer.Issuers, provider.Provider)
		}
	}
	return offers
}

var attributes = pid.Attributes()

func newOffer(country eidas.Country) login.Offer {
	return login.Offer{
		Country:       country,
		ID:            AuthorityPrefix + string(country.ISO()),
		Key:           login.WalletKey,
		Wallet:        true,
		Attributes:    attributes,
		NamesQuestion: true,
		Obstacle:      login.OutOfOrder,
	}
}
