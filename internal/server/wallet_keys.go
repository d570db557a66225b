package server

import (
	"crypto/x509"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/files/textfile"
	"example.org/eidas-connector/internal/front/samlidp"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/source/wallet"
)

// maxRegistration keeps the wallet page, which holds the request, within its size.
const maxRegistration = 24 << 10

// walletKeys are who we are to wallets: usually, and for the services that have certificates of their own.
type walletKeys struct {
	usual wallet.Verifier
	own   map[string]wallet.Verifier
}

func walletKeyFiles(c *config.Config) (pairs []config.KeyPair, others []config.Path) {
	pairs, others = []config.KeyPair{c.Wallet.Access}, []config.Path{c.Wallet.Registration}
	for _, service := range c.Release.ServiceProviders {
		pairs, others = append(pairs, service.Wallet.Access), append(others, service.Wallet.Registration)
	}
	return pairs, others
}

func (k *ownKeys) loadWalletKeys(c *config.Config) {
	if !c.Wallet.IsOn() {
		return
	}
	var start wallet.Verifier
	if base, err := url.Parse(c.BaseURL); err == nil && c.Wallet.ClientID == "x509_san_dns" {
		start.Host = base.Hostname()
	}
	k.wallet.usual = k.verifier("wallet", start, c.Wallet.Access, c.Wallet.Registration)
	k.wallet.own = map[string]wallet.Verifier{}
	for _, id := range slices.Sorted(maps.Keys(c.Release.ServiceProviders)) {
		own := c.Release.ServiceProviders[id].Wallet
		k.wallet.own[id] = k.verifier(
			"release.service_providers."+id+".wallet", k.wallet.usual, own.Access, own.Registration,
		)
	}
}

// verifier returns the one that it is given, with what is configured in the place of its own.
func (k *ownKeys) verifier(
	key string,
	v wallet.Verifier,
	access config.KeyPair,
	registration config.Path,
) wallet.Verifier {
	if access.Complete() {
		// A registration is for the subject of one access certificate.
		v.Access, v.Registration = k.pair(key+".access", access, samlidp.Policy()), wallet.Registration{}
		k.check(key+".access", checkAccess(v))
	}
	if registration != "" {
		var err error
		v.Registration, err = loadRegistration(string(registration))
		k.check(key+".registration", err)
	}
	return v
}

func checkAccess(v wallet.Verifier) error {
	if v.Access.Key == nil {
		return nil // why has been told
	}
	if kind := keys.Describe(v.Access.Key.Public()); kind != "P-256" {
		return fmt.Errorf("the key is %s, and wallets need P-256", kind)
	}
	certificate, err := x509.ParseCertificate(v.Access.Chain[0])
	if v.Host != "" && (err != nil || !slices.Contains(certificate.DNSNames, v.Host)) {
		return fmt.Errorf("with x509_san_dns, its certificate must have the DNS name %s", v.Host)
	}
	return nil
}

func loadRegistration(path string) (wallet.Registration, error) {
	data, err := textfile.ReadFile(path, maxRegistration)
	if err != nil {
		return wallet.Registration{}, err
	}
	text, _ := textfile.Decode(data) // what can't be decoded is no JWT
	registration, err := wallet.ParseRegistration(strings.TrimSpace(text))
	if err != nil {
		return registration, fmt.Errorf("%s: %w", path, err)
	}
	return registration, nil
}
