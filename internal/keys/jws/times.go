package jws

import (
	"errors"
	"time"

	"github.com/go-jose/go-jose/v4/jwt"
)

// Times are the claims that say when a token counts. A nil one is absent.
type Times struct {
	IssuedAt  *jwt.NumericDate `json:"iat,omitempty"`
	NotBefore *jwt.NumericDate `json:"nbf,omitempty"`
	Expires   *jwt.NumericDate `json:"exp,omitempty"`
}

// Lasting returns the times of a token that is issued now.
func Lasting(now time.Time, lifetime time.Duration) Times {
	return Times{IssuedAt: jwt.NewNumericDate(now), Expires: jwt.NewNumericDate(now.Add(lifetime))}
}

// Check holds the times that are present against a clock that may be off by skew.
func (t Times) Check(now time.Time, skew time.Duration) error {
	// Seconds are compared, since a far-off date overflows a time.Time.
	isAhead := func(date *jwt.NumericDate) bool { return date != nil && int64(*date) > now.Add(skew).Unix() }
	switch {
	case t.Expires != nil && int64(*t.Expires) <= now.Add(-skew).Unix():
		return errors.New("it has expired")
	case isAhead(t.NotBefore) || isAhead(t.IssuedAt):
		return errors.New("it is not valid yet")
	}
	return nil
}

// Until returns when the token expires, or the limit if that is sooner or there is no expiry.
func (t Times) Until(limit time.Time) time.Time {
	if t.Expires == nil || int64(*t.Expires) > limit.Unix() {
		return limit
	}
	return t.Expires.Time()
}
