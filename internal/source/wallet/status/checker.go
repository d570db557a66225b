package status

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"example.org/eidas-connector/internal/ops/health"
	"example.org/eidas-connector/internal/trust"
)

const (
	maxDownload = 2 << 20
	maxLists    = 256
	// A list is cached for its TTL, which is usualCached if it has none, and never for more than maxCached.
	usualCached = 5 * time.Minute
	maxCached   = time.Hour
)

// Checker fetches lists, and caches them so that an issuer can't tell when one person logs in.
type Checker struct {
	client *trust.Client
	skew   time.Duration
	lists  trust.Memo[List]
	// latest has, by issuer, whether the list that was last asked for could be had.
	latest health.Outcomes
}

// NewChecker returns a checker that allows an issuer's clock to be off by skew.
func NewChecker(client *trust.Client, skew time.Duration) *Checker {
	return &Checker{client: client, skew: skew, lists: trust.Memo[List]{Capacity: maxLists, Now: client.Now}}
}

// Query asks about a credential that has been verified. Nobody else's word may decide what is fetched.
type Query struct {
	Claim Claim
	// Issuer names the party for whom Vouch speaks. A list is cached for that party alone.
	Issuer string
	Vouch  Vouch
	// PreferCWT asks for the form that goes with mdoc. Either is accepted.
	PreferCWT bool
}

// Check returns nil for a valid credential, [ErrRevoked], or why its status can't be had.
func (c *Checker) Check(ctx context.Context, query Query) error {
	uri, mediaType, err := query.Claim.location()
	if err != nil {
		return err
	}
	if trust.CheckSecureURL(uri) != nil {
		return errors.New("the address of its status list is not https")
	}
	if !query.PreferCWT {
		mediaType = StatusListJWT
	}
	list, err := c.lists.Get(query.Issuer+" "+mediaType+" "+uri, func() (trust.Lease[List], error) {
		// Other logins wait for this download too.
		return c.fetch(context.WithoutCancel(ctx), uri, mediaType, query.Vouch)
	})
	c.latest.Note(query.Issuer, err)
	if err != nil {
		// The address stays out: an issuer could give each person a list of their own.
		return fmt.Errorf("its status list: %w", err)
	}
	return list.Check(query.Claim)
}

// Forget drops every list, as when those who may sign them have changed.
func (c *Checker) Forget() {
	c.lists.Forget()
	c.latest.Forget()
}

// Problem names the issuers whose list could not be had when one was last asked for, or returns nil.
func (c *Checker) Problem() error {
	return c.latest.Problem(func(issuer string, err error) error {
		return fmt.Errorf("%s: its status list: %w", issuer, err)
	})
}

func (c *Checker) fetch(ctx context.Context, uri, mediaType string, vouch Vouch) (none trust.Lease[List], _ error) {
	token, err := c.client.Follow(ctx, uri, mediaType, maxDownload)
	if err != nil {
		return none, err
	}
	list, err := Verify(token, vouch)
	if err != nil {
		return none, err
	}
	now := c.client.Now()
	if list.Subject != uri {
		return none, errors.New("it is another list than the one that the credential names")
	}
	if list.IssuedAt == nil {
		return none, errors.New("it does not say when it was issued")
	}
	if err := list.Times.Check(now, c.skew); err != nil {
		return none, err
	}
	until := list.Until(now.Add(cmp.Or(list.TTL, usualCached)))
	return trust.Lease[List]{Value: list, Renew: until, Expires: until}, nil
}
