package wallet

import (
	"context"
	"crypto/hmac"
	"crypto/rand"
	"encoding/hex"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/source/wallet/providers"
	"example.org/eidas-connector/internal/store"
)

// codeLifetime is the time that a wallet has to open the browser.
const codeLifetime = 5 * time.Minute

// outcome is how an exchange has ended. It waits under a response code, and its JSON names are a stored format.
type outcome struct {
	Format int `json:"format"`
	// Token is that of the question, and so names the one login that may have this.
	Token   string    `json:"token"`
	Instant time.Time `json:"instant"`
	// Provider is set if a PID has verified.
	Provider string `json:"provider,omitempty"`

	// There is a Person unless there is a Shortfall. The Reason for that is for the log.
	Person    eidas.Person    `json:"person,omitzero"`
	Warnings  []eidas.Warning `json:"warnings,omitempty"`
	Shortfall login.Shortfall `json:"shortfall,omitempty"`
	Reason    string          `json:"reason,omitempty"`
}

func (s *Source) outcomeKey(code string) store.Key { return s.Store.Key("wallet outcome", code) }

func (s *Source) keepOutcome(ctx context.Context, x exchange, result outcome) (code string, _ error) {
	result.Format, result.Token, result.Instant = recordFormat, x.Token, s.Now()
	data, err := json.Marshal(result)
	if err != nil {
		return "", err
	}
	code = rand.Text()
	if result.Provider != "" {
		code = s.marked(code)
	}
	lifetime := max(time.Second, min(codeLifetime, x.Until.Sub(s.Now())))
	s.Shares.Count(x.Client, s.outcomeKey(code), len(data))
	err = s.Store.Put(ctx, store.Entry{Key: s.outcomeKey(code), Lifetime: lifetime}, data, nil)
	return code, login.Unavailable.Because(err)
}

func (s *Source) takeOutcome(ctx context.Context, code string) ([]byte, error) {
	s.Shares.Release(s.outcomeKey(code))
	return s.Store.Take(ctx, s.outcomeKey(code))
}

// marked returns a code that shows, without the store, that a PID has verified.
func (s *Source) marked(random string) string {
	return random + "-" + hex.EncodeToString(s.CodeKey.Sum(random)[:8])
}

// Glance tells the flow that somebody has authenticated, so that an earlier user's session ends.
func (s *Source) Glance(code string) login.Glance {
	random, _, isMarked := strings.Cut(code, "-")
	return login.Glance{Authenticated: isMarked && hmac.Equal([]byte(code), []byte(s.marked(random)))}
}

// Void drops the outcome of a code that has come to another browser than the login's. Its
// owner may have been tricked into answering a stranger's request, and the stranger must not get it.
func (s *Source) Void(ctx context.Context, code string) {
	if _, err := s.takeOutcome(ctx, code); err != nil && !errors.Is(err, store.ErrNotFound) {
		s.Log.Warn("a wallet's response code can't be voided", "error", err.Error())
	}
}

// Verify returns the person behind a response code, once, and only for the question that the wallet answered.
func (s *Source) Verify(
	ctx context.Context,
	_ login.Offer,
	question login.Question,
	code string,
) (login.Identity, error) {
	identity := login.Identity{Answers: question.ID}
	var result outcome
	data, err := s.takeOutcome(ctx, code)
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return identity, login.Unavailable.Because(err)
	}
	isOurs := err == nil && json.Unmarshal(data, &result) == nil && result.Format == recordFormat
	if !isOurs || result.Token != question.Token || s.Now().Sub(result.Instant) > codeLifetime {
		return identity, fellShort(login.Unchecked, "there is no accepted response for this login")
	}
	identity.Issuer = result.Provider
	if result.Shortfall != "" {
		return identity, fellShort(result.Shortfall, result.Reason)
	}
	all := s.Providers().Providers
	at := slices.IndexFunc(all, func(provider *providers.Provider) bool { return provider.Provider == result.Provider })
	if at < 0 {
		return identity, fellShort(login.Unchecked, "the provider is no longer configured")
	} else if !slices.ContainsFunc(question.Levels, all[at].Level.Satisfies) {
		return identity, login.LevelNotReached.Failure()
	}
	identity.Person, identity.Warnings, identity.Instant = result.Person, result.Warnings, result.Instant
	identity.Level, identity.Persistence = all[at].Level, all[at].Persistence
	identity.TransactionID = "_" + uuid.NewString()
	identity.SingleUse = true // an intermediary may keep nothing of a transaction
	return identity, nil
}

func fellShort(shortfall login.Shortfall, reason string) error {
	failure := login.NotAuthenticated.Withf("the wallet gave no identity that can be used").Because(errors.New(reason))
	failure.Shortfall = shortfall
	return failure
}
