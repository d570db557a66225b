package clients

import (
	"context"
	"errors"
	"fmt"
	"time"

	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/trust"
)

const (
	maxDownload = 256 << 10
	// maxCached bounds the clients whose keys or resolved metadata are kept.
	maxCached = 10_000
	// staleKeys is how long a client's keys serve after they should have been fetched again.
	staleKeys = time.Hour
)

var (
	// ErrUnknown means that no file has the client, and that the federation does not vouch for it.
	ErrUnknown = errors.New("it is not registered")
	// ErrUnreachable means that what is needed of a client can't be fetched now.
	ErrUnreachable = errors.New("it can't be fetched")
)

// Registry finds clients and their keys.
type Registry struct {
	Files *Files
	// Federation is nil if there is none.
	Federation *Federation

	fetcher *trust.Client
	refresh time.Duration
	keySets trust.Memo[jws.KeySet]
}

// NewRegistry returns a registry that fetches a client's keys again when they are as old as refresh.
func NewRegistry(files *Files, federation *Federation, fetcher *trust.Client, refresh time.Duration) *Registry {
	return &Registry{
		Files: files, Federation: federation, fetcher: fetcher, refresh: refresh,
		keySets: trust.Memo[jws.KeySet]{Capacity: maxCached, Now: fetcher.Now},
	}
}

// Find returns a client that can be served. A file's word on an ID is final, even if that is a problem.
func (r *Registry) Find(id string) (_ *Client, err error) {
	client := r.Files.Listing().Client(id)
	if client == nil && r.Federation == nil {
		return nil, ErrUnknown
	}
	if client == nil {
		client, err = r.Federation.find(id)
		if err != nil {
			return nil, err
		}
	}
	if client.Problem != nil {
		return nil, client.Problem
	}
	return client, nil
}

// Keys returns a client's public keys.
func (r *Registry) Keys(client *Client) (jws.KeySet, error) {
	if client.keysURL == "" {
		return client.keys, nil
	}
	set, err := r.keySets.Get(client.keysURL, func() (trust.Lease[jws.KeySet], error) {
		return r.fetchKeys(client.keysURL)
	})
	if err != nil {
		return nil, fmt.Errorf("jwks_uri: %w", err)
	}
	return set, nil
}

// fetchKeys belongs to no one request, since others may wait for it.
func (r *Registry) fetchKeys(location string) (lease trust.Lease[jws.KeySet], _ error) {
	const mediaTypes = "application/jwk-set+json, application/json"
	document, err := r.fetcher.Get(context.Background(), location, mediaTypes, maxDownload)
	if err == nil {
		// A proxy's error page is no word of the client's.
		err = jws.CheckJSON(document)
	}
	if err != nil {
		return lease, fmt.Errorf("%w: %w", ErrUnreachable, err)
	}
	lease.Value, err = jws.ParseKeySet(document)
	if err != nil {
		return lease, fmt.Errorf("%w: %w", trust.ErrWithdrawn, err)
	}
	lease.Renew = r.fetcher.Now().Add(r.refresh)
	lease.Expires = lease.Renew.Add(staleKeys)
	return lease, nil
}

// Verify returns the claims of a token that the client has signed. A key that is new makes it fetch the keys again.
func (r *Registry) Verify(client *Client, token jws.Token) ([]byte, error) {
	verify := func() ([]byte, error) {
		set, err := r.Keys(client)
		if err != nil {
			return nil, err
		}
		return token.Verify(set)
	}
	claims, err := verify()
	if errors.Is(err, jws.ErrNoKey) && client.keysURL != "" && r.keySets.Hurry(client.keysURL) {
		return verify()
	}
	return claims, err
}
