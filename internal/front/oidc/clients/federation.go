package clients

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/ops/health"
	"example.org/eidas-connector/internal/trust"
)

// EntityConfigurationPath follows an entity's identifier in the address of its own statement.
const EntityConfigurationPath = "/.well-known/openid-federation"

// maxResolving bounds the calls about unknown clients at one time, since anyone can make up a client_id.
const maxResolving = 8

// Anchor is the trust anchor of an OpenID Federation: the party that vouches for its members.
type Anchor struct {
	// ID is its entity identifier.
	ID string
	// Resolver is the address that members are looked up at. If it is empty, the anchor publishes it.
	Resolver string
	// Refresh is how long an answer is used before it is asked for again.
	Refresh time.Duration
	Skew    time.Duration
}

// Federation registers clients automatically, by asking the anchor's resolver about their client_id. It
// never follows a client_id itself, so a stranger's request leads to no address but the resolver's.
type Federation struct {
	Anchor
	fetcher *trust.Client
	keys    atomic.Pointer[jws.KeySet]

	resolvers trust.Memo[string]
	members   trust.Memo[*Client]
	slots     chan struct{}
	lastCall  atomic.Pointer[health.Verdict]
}

// NewFederation takes the anchor's keys, and those of a resolver that signs with its own.
func NewFederation(anchor Anchor, keys jws.KeySet, fetcher *trust.Client) *Federation {
	f := &Federation{
		Anchor:    anchor,
		fetcher:   fetcher,
		resolvers: trust.Memo[string]{Capacity: 1, Now: fetcher.Now},
		members:   trust.Memo[*Client]{Capacity: maxCached, Now: fetcher.Now},
		slots:     make(chan struct{}, maxResolving),
	}
	f.Trust(keys)
	return f
}

// Trust replaces the anchor's keys, and forgets what the earlier ones vouched for.
func (f *Federation) Trust(keys jws.KeySet) {
	f.keys.Store(&keys)
	f.resolvers.Forget()
	f.members.Forget()
}

// Members returns the clients that have been looked up, and whose answers are still valid.
func (f *Federation) Members() []*Client {
	return slices.SortedFunc(slices.Values(f.members.Values()), func(a, b *Client) int {
		return strings.Compare(a.ID, b.ID)
	})
}

// Problem says why the resolver can't be found, or what went wrong in the last call to it.
func (f *Federation) Problem() error {
	if _, err := f.resolver(); err != nil {
		return err
	}
	if last := f.lastCall.Load(); last != nil && !last.Healthy {
		return errors.New(last.Problem)
	}
	return nil
}

func (f *Federation) find(id string) (*Client, error) {
	if len(id) > MaxID || strings.Contains(id, "?") || trust.CheckSecureURL(id) != nil {
		return nil, ErrUnknown
	}
	return f.members.Get(id, func() (none trust.Lease[*Client], _ error) {
		if f.members.Holds(id) {
			return f.resolve(id)
		}
		select {
		case f.slots <- struct{}{}:
			defer func() { <-f.slots }()
			return f.resolve(id)
		case <-time.After(f.fetcher.Timeout):
			return none, fmt.Errorf("%w: the resolver has too many questions to answer", ErrUnreachable)
		}
	})
}

// statement has the claims that an entity configuration and a resolver's answer share.
type statement struct {
	jws.Times
	Issuer   string `json:"iss"`
	Subject  string `json:"sub"`
	Metadata struct {
		Entity struct {
			Resolver string `json:"federation_resolve_endpoint"`
		} `json:"federation_entity"`
		Client json.RawMessage `json:"openid_relying_party"`
	} `json:"metadata"`
	TrustMarks []TrustMark `json:"trust_marks"`
	Critical   []string    `json:"crit"`
}

// fetchStatement returns a statement about a subject, if one of the anchor's keys has signed it and it is valid now.
func (f *Federation) fetchStatement(location, tokenType, subject string) (read statement, _ error) {
	document, err := f.fetcher.Get(context.Background(), location, "application/"+tokenType, maxDownload)
	if err != nil {
		return read, err
	}
	token, err := jws.Parse(strings.TrimSpace(string(document)))
	if err != nil {
		return read, err
	}
	claims, err := token.Verify(*f.keys.Load())
	if err != nil {
		return read, err
	}
	switch {
	case !token.Is(tokenType):
		return read, fmt.Errorf("its typ is not %s", tokenType)
	case jws.Unmarshal(claims, &read) != nil || read.Expires == nil || len(read.Critical) > 0:
		return read, errors.New("it is malformed, lacks exp, or has a critical claim")
	case read.Subject != subject:
		return read, errors.New("it is about another entity")
	case !f.speaksForAnchor(read.Issuer):
		return read, errors.New("its issuer is neither the trust anchor nor the configured resolver")
	}
	return read, read.Check(f.fetcher.Now(), f.Skew)
}

func (f *Federation) speaksForAnchor(issuer string) bool {
	isResolver := trust.IsURL(issuer) && strings.HasPrefix(f.Resolver, strings.TrimSuffix(issuer, "/")+"/")
	return issuer == f.ID || isResolver
}

// maxLease bounds how long an answer outlives a resolver that is down.
const maxLease = 24 * time.Hour

func lease[T any](f *Federation, value T, from statement) trust.Lease[T] {
	now := f.fetcher.Now()
	return trust.Lease[T]{Value: value, Renew: now.Add(f.Refresh), Expires: from.Until(now.Add(maxLease))}
}

func (f *Federation) resolver() (string, error) {
	if f.Resolver != "" {
		return f.Resolver, nil
	}
	return f.resolvers.Get(f.ID, func() (trust.Lease[string], error) {
		own, err := f.fetchStatement(
			strings.TrimSuffix(f.ID, "/")+EntityConfigurationPath, "entity-statement+jwt", f.ID,
		)
		if err == nil {
			err = checkURL("federation_resolve_endpoint", own.Metadata.Entity.Resolver)
		}
		if err != nil {
			return trust.Lease[string]{}, fmt.Errorf("the trust anchor's entity configuration: %w", err)
		}
		return lease(f, own.Metadata.Entity.Resolver, own), nil
	})
}

func (f *Federation) resolve(id string) (none trust.Lease[*Client], _ error) {
	resolver, err := f.resolver()
	if err != nil {
		return none, fmt.Errorf("%w: %w", ErrUnreachable, err)
	}
	question := url.Values{"sub": {id}, "trust_anchor": {f.ID}, "entity_type": {"openid_relying_party"}}
	answer, err := f.fetchStatement(WithQuery(resolver, question), "resolve-response+jwt", id)
	// These two are the resolver's "no" (OpenID Federation, section 8.9).
	isRefused := errors.Is(err, trust.StatusError(http.StatusNotFound)) ||
		errors.Is(err, trust.StatusError(http.StatusBadRequest))
	if err != nil && !isRefused {
		err = fmt.Errorf("the resolver's answer: %w", err)
		f.lastCall.Store(new(health.Judge(err)))
		return none, fmt.Errorf("%w: %w", ErrUnreachable, err)
	}
	f.lastCall.Store(nil)
	if isRefused || len(answer.Metadata.Client) == 0 {
		return none, fmt.Errorf("%w, or %w", ErrUnknown, trust.ErrWithdrawn)
	}
	member, err := f.member(answer)
	if err != nil {
		return none, err
	}
	return lease(f, member, answer), nil
}

// WithQuery adds parameters to a URL that may have some of its own.
func WithQuery(location string, parameters url.Values) string {
	if strings.Contains(location, "?") {
		return location + "&" + parameters.Encode()
	}
	return location + "?" + parameters.Encode()
}
