package oidc

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/base64"
	"errors"
	"regexp"
	"time"

	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/store"
)

// idTokenLifetime is the longest that the Swedish profile allows.
const idTokenLifetime = 5 * time.Minute

type tokenRequest struct {
	GrantType   string `json:"grant_type"`
	Code        string `json:"code"`
	RedirectURI string `json:"redirect_uri"`
	Verifier    string `json:"code_verifier"`
}

// Tokens is the token endpoint's answer.
type Tokens struct {
	AccessToken string `json:"access_token"`
	TokenType   string `json:"token_type"`
	ExpiresIn   int    `json:"expires_in"`
	Scope       string `json:"scope"`
	IDToken     string `json:"id_token"`
}

// Token trades a code for tokens, once.
func (p *Provider) Token(ctx context.Context, call Call) (Tokens, error) {
	from, err := p.identify(call)
	if err != nil {
		return Tokens{}, err
	}
	given, err := readTokenRequest(call)
	if err != nil {
		return Tokens{}, err
	}
	sealing, _, err := p.sealings(from.Client)
	if err != nil {
		return Tokens{}, err
	}
	accessToken := p.accessTokenFor(given.Code)
	g, err := p.redeem(ctx, from, given, accessToken)
	if err != nil {
		return Tokens{}, err
	}

	now := p.Now()
	g.IDToken["iss"], g.IDToken["aud"] = text(p.Issuer), text(g.Client)
	g.IDToken["iat"], g.IDToken["exp"] = asJSON(now.Unix()), asJSON(now.Add(idTokenLifetime).Unix())
	idToken, err := sealing.write(g.IDToken)
	p.note(audit.Token, g, err)
	if err != nil {
		return Tokens{}, err
	}
	left := g.Released.Add(grantLifetime).Sub(now)
	return Tokens{accessToken, "Bearer", int(left.Seconds()), g.Scope, idToken}, nil
}

func readTokenRequest(call Call) (tokenRequest, error) {
	given, err := readForm[tokenRequest](call.Form)
	switch {
	case err != nil:
		return given, err
	case given.GrantType != "" && given.GrantType != "authorization_code":
		return given, fault(unsupportedGrantType, "grant_type must be authorization_code")
	case given.GrantType == "" || given.Code == "":
		return given, fault(invalidRequest, "the request lacks grant_type or code")
	}
	return given, nil
}

// redeem uses up the assertion and the code before it looks at the grant, so a code has one attempt.
func (p *Provider) redeem(ctx context.Context, from caller, given tokenRequest, accessToken string) (grant, error) {
	key := p.grantKey(accessToken)
	used := store.Entry{Key: p.Store.Key("code", given.Code), Lifetime: grantLifetime}
	data, seen, err := p.Store.Redeem(ctx, key, from.mark, used)
	if err != nil {
		return grant{}, login.Unavailable.Because(err)
	}
	isAssertionSeen, isCodeSeen := seen[0], seen[1]
	if isAssertionSeen {
		return grant{}, assertionReplayed()
	}
	if data == nil {
		p.Allowance.charge(from, p.Now())
		return grant{}, fault(invalidGrant, "the code is not known, or has expired")
	}
	g, err := decodeGrant(data)
	if err != nil {
		return grant{}, err
	}
	err = p.checkRedemption(g, from, given)
	if isCodeSeen {
		err = fault(invalidGrant, "the code has been used before")
	}
	if err == nil {
		return g, nil
	}

	// Somebody else has the code, so its access token ends too (RFC 6749, section 4.1.2).
	if _, takeErr := p.Store.Take(ctx, key); takeErr != nil && !errors.Is(takeErr, store.ErrNotFound) {
		p.Log.Warn("an access token can't be revoked", "reference", g.Reference, "error", takeErr.Error())
	}
	p.note(audit.Token, g, err)
	return grant{}, err
}

var verifierForm = regexp.MustCompile(`^[A-Za-z0-9._~-]{43,128}$`)

func (p *Provider) checkRedemption(g grant, from caller, given tokenRequest) error {
	sum := sha256.Sum256([]byte(given.Verifier))
	challenge := base64.RawURLEncoding.EncodeToString(sum[:])
	isProved := verifierForm.MatchString(given.Verifier) &&
		subtle.ConstantTimeCompare([]byte(challenge), []byte(g.Challenge)) == 1
	switch {
	case g.Client != from.ID:
		return fault(invalidGrant, "the code was given to another client")
	case p.Now().Sub(g.Released) > codeLifetime:
		return fault(invalidGrant, "the code has expired")
	case given.RedirectURI != g.RedirectURI:
		return fault(invalidGrant, "redirect_uri is not that of the authorization request")
	case g.Challenge != "" && !isProved:
		return fault(invalidGrant, "code_verifier is missing, or does not match the code_challenge")
	case g.Challenge == "" && given.Verifier != "":
		// The challenge may have been cut out on the way (RFC 9700, section 4.8).
		return fault(invalidGrant, "there is a code_verifier, but the authorization request had no code_challenge")
	}
	return nil
}

// note audits the use of a grant. The login goes on without the line, since its release has one.
func (p *Provider) note(kind audit.Kind, g grant, refusal error) {
	event := audit.Event{Kind: kind, Reference: g.Reference, SP: g.Client, Front: Name, Outcome: audit.Accepted}
	if refusal != nil {
		spelt, _ := Spell(refusal)
		event.Outcome, event.Status, event.Reason = audit.Refused, spelt.Code, refusal.Error()
	}
	if err := p.Audit(event); err != nil {
		p.Log.Error("an audit event is lost", "reference", g.Reference, "event", kind, "error", err.Error())
	}
}
