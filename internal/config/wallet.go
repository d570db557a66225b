package config

import (
	"cmp"
	"fmt"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/trust"
)

// Wallet is the side that faces EU identity wallets.
type Wallet struct {
	Access       KeyPair                `key:"access"`
	Registration Path                   `key:"registration"`
	ClientID     string                 `key:"client_id" oneof:"x509_hash x509_san_dns"`
	Link         string                 `key:"link"`
	TrustLists   []TrustList            `key:"trust_lists"`
	Providers    map[string]PIDProvider `key:"providers"`
}

// TrustList is a signed list of PID providers.
type TrustList struct {
	Location Location `key:"location"`
	Trust    Path     `key:"trust"`
}

// PIDProvider is an issuer of person identification data.
type PIDProvider struct {
	Country     eidas.Country `key:"country"`
	Trust       Path          `key:"trust"`
	StatusTrust Path          `key:"status_trust"`
	ListedAs    string        `key:"listed_as"`
	Level       string        `key:"level"`
	Identifier  string        `key:"identifier" oneof:"separate node"`
	Persistence string        `key:"persistence" oneof:"A B C"`
	Types       []string      `key:"types"`
}

// OwnWallet holds one service's exceptions for wallets.
type OwnWallet struct {
	Access            KeyPair `key:"access"`
	Registration      Path    `key:"registration"`
	AllowNoIdentifier bool    `key:"allow_no_identifier"`
}

// IsOn reports whether wallets are accepted.
func (w Wallet) IsOn() bool { return w.Access != KeyPair{} }

// providerName has one spelling for each name, since identifiers are derived from it.
var providerName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$`)

func (r *reader) validateWallet(c *Config) {
	w, isGiven := &c.Wallet, r.givenUnder("wallet")
	for _, id := range slices.Sorted(maps.Keys(c.Release.ServiceProviders)) {
		path, own := "release.service_providers."+id+".wallet", c.Release.ServiceProviders[id].Wallet
		r.validatePair(path+".access", own.Access, false)
		if own != (OwnWallet{}) && !isGiven {
			r.report(path, "there is no wallet section")
		}
	}
	if !isGiven {
		return
	}
	r.validatePair("wallet.access", w.Access, true)
	w.Link = cmp.Or(w.Link, "haip-vp://")
	if !isWalletLink(w.Link) {
		r.report(
			"wallet.link", "%q is not a wallet's scheme, such as haip-vp://, or an https URL with no query", w.Link,
		)
	}
	for i, list := range w.TrustLists {
		path := fmt.Sprintf("wallet.trust_lists.%d", i)
		r.require(path+".location", list.Location != "")
		r.require(path+".trust", list.Trust != "")
		if strings.Contains(string(list.Location), "://") {
			r.validateSecureURL(path+".location", string(list.Location))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(w.Providers)) {
		r.validateProvider(name, w)
	}
}

func isWalletLink(link string) bool {
	parsed, err := url.Parse(link)
	if err != nil || !strings.Contains(link, "://") || strings.ContainsAny(link, "?# ") {
		return false
	}
	if strings.HasPrefix(parsed.Scheme, "http") {
		return trust.CheckSecureURL(link) == nil
	}
	return !slices.Contains([]string{"", "javascript", "data", "file"}, parsed.Scheme)
}

func (r *reader) validateProvider(name string, w *Wallet) {
	path, provider := "wallet.providers."+name, w.Providers[name]
	if !providerName.MatchString(name) {
		r.report(path, "a provider's name has at most 64 letters, digits, dots, hyphens and underscores")
	}
	r.require(path+".country", provider.Country != "")
	if provider.Country == "SE" {
		r.report(path+".country", "a Swedish PID calls for other attributes than the connector releases")
	}
	switch {
	case (provider.Trust == "") == (provider.ListedAs == ""):
		r.report(path, "give one of trust and listed_as")
	case provider.Trust != "":
		r.require(path+".level", provider.Level != "")
	case len(w.TrustLists) == 0:
		r.report(path+".listed_as", "there are no wallet.trust_lists")
	case provider.StatusTrust != "":
		r.report(path+".status_trust", "the trust list says who signs a listed provider's status lists")
	}
	provider.Level = cmp.Or(provider.Level, "eidas-nf-high")
	if _, err := login.ParseLevel(provider.Level); err != nil {
		r.report(path+".level", "%v", err)
	}
	provider.Identifier = cmp.Or(
		provider.Identifier,
		"separate",
	)
	provider.Persistence = cmp.Or(
		provider.Persistence,
		"C",
	)
	w.Providers[name] = provider
}
