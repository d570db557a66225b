// Package trust fetches signed documents and decides whether to believe their signers. It knows no
// document format: the caller verifies the signature, and hands over the key that made it.
//
//   - A [Remote] downloads a document, and keeps its last good copy for a restart.
//   - [Signer.Under] holds a key against the operator's trusted certificates, the "anchors".
//   - [Client.CheckRevocation] asks whether a certificate on the way to the anchor is revoked.
//   - A [Schedule] says when to download again.
package trust

import (
	"net/http"
	"sync/atomic"
	"time"
)

// Client makes the downloads. Set its fields and call [Client.UseHTTP] before its first use.
type Client struct {
	// Timeout is for one download.
	Timeout time.Duration
	Cache   Cache
	Now     func() time.Time

	http atomic.Pointer[http.Client]
}

// UseHTTP sets the HTTP client for later downloads. See [NewHTTPClient].
func (c *Client) UseHTTP(client *http.Client) { c.http.Store(client) }

// Earliest returns the earlier of two limits. The zero time is no limit.
func Earliest(a, b time.Time) time.Time {
	if a.IsZero() || !b.IsZero() && b.Before(a) {
		return b
	}
	return a
}

// Expired reports whether a limit has been reached. The zero time is no limit.
func Expired(limit, now time.Time) bool { return !limit.IsZero() && !now.Before(limit) }
