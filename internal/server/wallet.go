package server

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/files/filewatch"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/ops/health"
	"example.org/eidas-connector/internal/source/wallet"
	"example.org/eidas-connector/internal/source/wallet/pid"
	"example.org/eidas-connector/internal/source/wallet/providers"
	"example.org/eidas-connector/internal/source/wallet/status"
	"example.org/eidas-connector/internal/store"
	"example.org/eidas-connector/internal/trust"
	"example.org/eidas-connector/prid"
)

// wallets is the part of the wallet source that outlasts a reload of our own keys.
type wallets struct {
	directory *providers.Directory
	status    *status.Checker
	exchanges *store.Shares
	// lists downloads trust lists, and lookUps what a login waits for.
	lists, lookUps *trust.Client

	trustWatcher *filewatch.Watcher
	trustReload  reloadOutcome
	// certificates are the anchors as they were last read.
	certificates atomic.Pointer[[]health.Certificate]
}

// loadWallets returns nil if wallets are off.
func (s *Server) loadWallets() *wallets {
	c := s.config
	if !c.Wallet.IsOn() {
		return nil
	}
	w := &wallets{
		exchanges:    store.NewShares(c.Limits.PendingLogins, c.Limits.LoginTime, s.now),
		lists:        s.newWalletClient(c.Metadata.Timeout),
		lookUps:      s.newWalletClient(min(lookUpTime, c.Metadata.Timeout)),
		trustWatcher: filewatch.New(walletTrustFiles(c)...),
	}
	w.status = status.NewChecker(w.lookUps, c.Limits.ClockSkew)
	options := providers.Options{
		Client:  w.lists,
		LookUps: w.lookUps,
		Refresh: c.Metadata.Refresh,
		Poll:    c.Metadata.Poll,
		Changed: s.providersChanged,
		Failed: func(location string, err error) {
			s.log.Warn("a list of PID providers can't be refreshed", "location", location, "error", err.Error())
		},
	}
	for _, list := range c.Wallet.TrustLists {
		options.Locations = append(options.Locations, string(list.Location))
	}
	var read findings
	w.directory = providers.NewDirectory(options, read.loadWalletTrust(c.Wallet))
	w.certificates.Store(&read.certificates)
	s.problems = append(s.problems, read.problems...)
	return w
}

func (s *Server) newWalletClient(timeout time.Duration) *trust.Client {
	folder := filepath.Join(string(s.config.DataDir), "wallet")
	client := &trust.Client{
		Timeout: timeout,
		Cache:   trust.Cache{Folder: folder, MaxBytes: s.config.Metadata.MaxMegabytes << 20, Log: s.log},
		Now:     s.now,
	}
	client.UseHTTP(trust.NewHTTPClient(s.proxy, s.roots))
	return client
}

func walletTrustFiles(c *config.Config) []string {
	paths := []string{string(c.Metadata.CAFile)}
	for _, list := range c.Wallet.TrustLists {
		paths = append(paths, string(list.Trust))
	}
	for _, provider := range c.Wallet.Providers {
		paths = append(paths, string(provider.Trust), string(provider.StatusTrust))
	}
	return paths
}

// loadWalletTrust leaves a file that can't be read without anchors, and lists the problem.
func (f *findings) loadWalletTrust(c config.Wallet) (trusted providers.Trust) {
	for i, list := range c.TrustLists {
		anchors, _ := f.anchors(fmt.Sprintf("wallet.trust_lists.%d.trust", i), list.Trust)
		trusted.ListAnchors = append(trusted.ListAnchors, anchors)
	}
	for _, name := range slices.Sorted(maps.Keys(c.Providers)) {
		key, given := "wallet.providers."+name, c.Providers[name]
		settings := providers.Settings{
			Naming:      WalletNaming(name, given),
			Persistence: prid.Persistence(given.Persistence),
			Types:       given.Types,
			ListedAs:    given.ListedAs,
		}
		settings.Level, _ = login.ParseLevel(given.Level) // config has checked it
		settings.Issuance, _ = f.anchors(key+".trust", given.Trust)
		settings.Revocation, _ = f.anchors(key+".status_trust", given.StatusTrust)
		trusted.Providers = append(trusted.Providers, settings)
	}
	return trusted
}

// WalletNaming returns how a configured provider's numbers become identifiers.
func WalletNaming(name string, provider config.PIDProvider) pid.Naming {
	return pid.Naming{Provider: name, Country: provider.Country, AsNode: provider.Identifier == "node"}
}

func (s *Server) startWallets(ctx context.Context, cacheReadOnly bool) {
	if w := s.wallets; w != nil {
		w.lists.Cache.ReadOnly, w.lookUps.Cache.ReadOnly = cacheReadOnly, cacheReadOnly
		s.background.Go(func() { w.directory.Run(ctx) })
	}
}

// watchWalletTrust takes all the files or none.
func (s *Server) watchWalletTrust(ctx context.Context) {
	w := s.wallets
	report := w.trustReload.reporter("what the wallet source trusts", s.log)
	s.noteKeys(nil, *w.certificates.Load())
	w.trustWatcher.Run(ctx, s.config.Metadata.Poll, func() {
		var read material
		read.loadTransport(s.config.Metadata)
		trusted := read.loadWalletTrust(s.config.Wallet)
		if read.problems == nil {
			w.lists.UseHTTP(trust.NewHTTPClient(read.proxy, read.roots))
			w.lookUps.UseHTTP(trust.NewHTTPClient(read.proxy, read.roots))
			w.directory.Retrust(trusted)
			s.noteKeys(*w.certificates.Swap(&read.certificates), read.certificates)
		}
		report(errors.Join(read.problems...))
	})
}

// providersChanged drops the cached status lists, whose signers may have lost our trust.
func (s *Server) providersChanged(before, after *providers.Snapshot) {
	s.wallets.status.Forget()
	event := audit.Event{Kind: audit.MetadataChange, Location: "wallet.providers"}
	for i, provider := range after.Providers {
		was, is := before.Providers[i].Problem(s.now()) == nil, provider.Problem(s.now()) == nil
		if is && !was {
			event.Added = append(event.Added, provider.Provider)
		} else if was && !is {
			event.Removed = append(event.Removed, provider.Provider)
		}
	}
	s.note(event)
}

func (s *Server) newWalletSource(built *sides) *wallet.Source {
	c := s.config
	return &wallet.Source{
		BaseURL:      c.BaseURL,
		Origin:       originOf(c.BaseURL),
		Link:         c.Wallet.Link,
		Verifier:     built.wallet.usual,
		OwnVerifiers: built.wallet.own,
		Providers:    s.wallets.directory.Snapshot,
		Status:       s.wallets.status,
		Store:        built.store,
		Shares:       s.wallets.exchanges,
		CodeKey:      s.secret.Derive("wallet response codes"),
		Lifetime:     c.Limits.LoginTime,
		MaxAge:       c.Limits.MessageAge,
		Skew:         c.Limits.ClockSkew,
		Audit:        s.record,
		Log:          s.log,
		Now:          s.now,
	}
}

// originOf writes an origin as a browser does: in lower case, and without the scheme's own port.
func originOf(baseURL string) string {
	base, err := url.Parse(baseURL)
	if err != nil {
		return "" // config has told of it
	}
	usualPort := map[string]string{"https": ":443", "http": ":80"}[base.Scheme]
	return base.Scheme + "://" + strings.TrimSuffix(strings.ToLower(base.Host), usualPort)
}

func withoutIdentifier(release config.Release) (services []string) {
	for id, service := range release.ServiceProviders {
		if service.Wallet.AllowNoIdentifier {
			services = append(services, id)
		}
	}
	return services
}
