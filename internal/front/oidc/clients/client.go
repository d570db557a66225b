// Package clients knows the services that log users in by OpenID Connect. A [Registry] finds
// one in the operator's [Files] or through an OpenID [Federation], and has its keys.
package clients

import (
	"maps"
	"slices"
	"strings"
	"time"

	"example.org/eidas-connector/internal/keys/jwe"
	"example.org/eidas-connector/internal/keys/jws"
)

// Client is a registered service. It never changes once it has been read.
type Client struct {
	ID string
	// Origin is its file, or the trust anchor that vouches for it.
	Origin    string
	Federated bool
	// Problem says why it can't be served, and Notes what looks like a mistake.
	Problem error
	Notes   []string

	RedirectURIs []string
	Names        Texts
	// Logo is an https URL, or "".
	Logo string
	// Public is set for the public sector.
	Public bool
	// Scopes, unless nil, are the only ones that it may ask for.
	Scopes []string
	// Sector is the host whose clients share a pairwise sub, or "" for the public sub.
	Sector string

	DefaultLevels []string
	DefaultMaxAge *time.Duration

	IDToken, UserInfo Protection
	// These are the only algorithms that it signs with, unless they are empty.
	AssertionAlgorithm, RequestAlgorithm jws.Algorithm
	// MustSign allows only a signed request object, and MustPush only a pushed request.
	MustSign, MustPush bool

	// It has either keys or an address for them.
	keys    jws.KeySet
	keysURL string
}

// HasOwnKeys reports whether its keys stand in its metadata, so that nothing has to be fetched.
func (c *Client) HasOwnKeys() bool { return c.keysURL == "" }

// Protection is how a client wants a token. An empty Signature leaves the choice to us.
type Protection struct {
	Signature jws.Algorithm
	// Encryption is empty for none.
	Encryption jwe.Algorithm
	Cipher     jwe.Cipher
}

// Texts is one text by language tag, in lower case. The tag of a text in no stated language is "".
type Texts map[string]string

// In returns the text in the first of the languages that there is one in, else in any, else "".
func (t Texts) In(languages ...string) string {
	tags := slices.Sorted(maps.Keys(t))
	for _, language := range languages {
		for _, tag := range tags {
			if tag == language || strings.HasPrefix(tag, language+"-") {
				return t[tag]
			}
		}
	}
	if len(tags) == 0 {
		return ""
	}
	return t[tags[0]]
}
