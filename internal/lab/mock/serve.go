package mock

import (
	"context"
	"errors"
	"net/http"
	"strings"
	"sync"
	"time"

	"example.org/eidas-connector/internal/files/textfile"
)

// Target is where a connector publishes its two metadata documents: at URLs, or in files.
type Target struct {
	IDPMetadata, SPMetadata string
	// Issuer is its name as an OpenID Provider, or "".
	Issuer string
}

// TargetAt returns the usual addresses under a connector's base URL.
func TargetAt(baseURL string) Target {
	baseURL = strings.TrimRight(baseURL, "/")
	return Target{baseURL + "/metadata/idp.xml", baseURL + "/metadata/sp", baseURL}
}

// Fetch returns both documents.
func (t Target) Fetch(ctx context.Context, browser *Browser) (idp, connector []byte, _ error) {
	fetch := func(location string) ([]byte, error) {
		if !strings.Contains(location, "://") {
			return textfile.ReadFile(location, maxPage)
		}
		return browser.Download(ctx, location)
	}
	idp, idpErr := fetch(t.IDPMetadata)
	connector, err := fetch(t.SPMetadata)
	return idp, connector, errors.Join(idpErr, err)
}

// trustTime is short, since a tester changes the connector and tries again.
const trustTime = 5 * time.Second

// Handler serves the peers. It fetches the connector's metadata when a login needs
// it, so either may start first.
func (f *Federation) Handler(target Target, browser *Browser) http.Handler {
	routes, logins := http.NewServeMux(), http.NewServeMux()
	serve := func(path string, build func() ([]byte, error)) {
		routes.HandleFunc("GET "+path, func(w http.ResponseWriter, _ *http.Request) {
			content, err := build()
			if err != nil {
				http.Error(w, err.Error(), http.StatusInternalServerError)
				return
			}
			_, _ = w.Write(content) // the client has gone
		})
	}
	for name, build := range f.documents(f.BaseURL + "/metadata/") {
		serve("/metadata/"+name, build)
	}
	for _, sp := range f.Providers {
		serve(strings.TrimPrefix(sp.EntityID, f.BaseURL), func() ([]byte, error) { return f.publish(sp.Metadata()) })
	}
	for _, state := range f.States {
		path := strings.TrimPrefix(state.BaseURL, f.BaseURL)
		serve(path+"/metadata", func() ([]byte, error) { return f.publish(state.Metadata()) })
		logins.Handle(path+"/", http.StripPrefix(path, state.Handler()))
	}
	if f.Anchor != nil {
		routes.Handle(strings.TrimPrefix(f.Anchor.ID, f.BaseURL)+"/", f.Anchor.Handler())
	}
	f.RouteStatusLists(routes)
	routes.Handle(walletPath, walletApp{f, target.Issuer, browser})
	f.Discover = func(ctx context.Context) (*Provider, error) { return Discover(ctx, browser, target.Issuer) }
	service := f.TestService.Handler()
	logins.Handle("/", service)
	routes.Handle("GET /{$}", service)

	var lock sync.RWMutex
	var fetched time.Time
	refresh := func(ctx context.Context) error {
		lock.Lock()
		defer lock.Unlock()
		if time.Since(fetched) < trustTime {
			return nil
		}
		idp, connector, err := target.Fetch(ctx, browser)
		if err == nil {
			err = f.Trust(idp, connector)
		}
		if err == nil {
			fetched = time.Now()
		}
		return err
	}
	routes.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		if err := refresh(r.Context()); err != nil {
			view{
				Status: http.StatusBadGateway,
				Title:  "The connector's metadata can't be had",
				Lead:   err.Error(),
			}.write(w)
			return
		}
		lock.RLock()
		defer lock.RUnlock()
		logins.ServeHTTP(w, r)
	})
	return routes
}
