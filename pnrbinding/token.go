package pnrbinding

import (
	"context"
	"crypto"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/go-jose/go-jose/v4/jwt"
	"github.com/google/uuid"

	"example.org/eidas-connector/internal/keys/jws"
)

const tokenLifetime = 5 * time.Minute

// Token is an OAuth2 access token.
type Token struct {
	Value  string
	Expiry time.Time
}

// TokenSource gives access tokens for [IDM].
type TokenSource interface {
	Token(ctx context.Context, subject string, scopes []string) (Token, error)
}

// SelfIssued signs its own access tokens, with the claims that DIGG's connector writes.
type SelfIssued struct {
	Issuer, Audience string
	Key              crypto.Signer
	// KeyID defaults to the key's RFC 7638 thumbprint.
	KeyID string
}

// Token implements [TokenSource].
func (s SelfIssued) Token(_ context.Context, subject string, scopes []string) (Token, error) {
	claims := struct {
		jwt.Claims
		Scope    string `json:"scope"`
		ClientID string `json:"client_id"`
	}{newClaims(s.Issuer, subject, s.Audience), strings.Join(scopes, " "), subject}
	value, err := jws.Sign(s.Key, s.KeyID, claims)
	return Token{value, claims.Expiry.Time()}, err
}

func newClaims(issuer, subject, audience string) jwt.Claims {
	now := time.Now()
	return jwt.Claims{
		Issuer:    issuer,
		Subject:   subject,
		Audience:  jwt.Audience{audience},
		ID:        uuid.NewString(),
		IssuedAt:  jwt.NewNumericDate(now),
		NotBefore: jwt.NewNumericDate(now.Add(-tokenMargin)),
		Expiry:    jwt.NewNumericDate(now.Add(tokenLifetime)),
	}
}

// TokenEndpoint gets access tokens from an authorization server, by the client
// credentials grant with a signed client assertion (RFC 7523) and a resource
// indicator (RFC 8707). OAuth2 has no parameter for a token's subject; where it
// is not the client, it is sent as sub.
type TokenEndpoint struct {
	URL                string
	Client             *http.Client
	ClientID, Resource string
	Key                crypto.Signer
	// KeyID defaults to the key's RFC 7638 thumbprint.
	KeyID string
}

// Token implements [TokenSource].
func (e TokenEndpoint) Token(ctx context.Context, subject string, scopes []string) (Token, error) {
	assertion, err := jws.Sign(e.Key, e.KeyID, newClaims(e.ClientID, e.ClientID, e.URL))
	if err != nil {
		return Token{}, err
	}
	form := url.Values{
		"grant_type": {
			"client_credentials",
		},
		"scope":     {strings.Join(scopes, " ")},
		"resource":  {e.Resource},
		"client_id": {e.ClientID},
		"client_assertion_type": {
			"urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
		},
		"client_assertion": {assertion},
	}
	if subject != e.ClientID {
		form.Set("sub", subject)
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, e.URL, strings.NewReader(form.Encode()))
	if err != nil {
		return Token{}, err
	}
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	status, body, err := exchange(e.Client, request)
	if err != nil {
		return Token{}, fmt.Errorf("the token endpoint can't be reached: %w", err)
	}
	var answer struct {
		AccessToken string `json:"access_token"`
		ExpiresIn   int32  `json:"expires_in"`
		Error       string `json:"error"`
	}
	err = json.Unmarshal(body, &answer)
	if status != http.StatusOK {
		return Token{}, fmt.Errorf(
			"the token endpoint answered with status %d and the error %.40q", status, answer.Error,
		)
	}
	if err != nil || answer.AccessToken == "" {
		return Token{}, errors.New("the token endpoint's answer has no access token")
	}
	return Token{answer.AccessToken, time.Now().Add(time.Duration(answer.ExpiresIn) * time.Second)}, nil
}
