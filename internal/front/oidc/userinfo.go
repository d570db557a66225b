package oidc

import (
	"context"
	"errors"
	"strings"

	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/store"
)

// ErrNoToken means that a call to UserInfo had no access token at all. RFC 6750 gives that no error code.
var ErrNoToken = fault(invalidToken, "the request has no access token")

// UserInfo returns the claims for an access token, as a signed JWT.
func (p *Provider) UserInfo(ctx context.Context, call Call) (string, error) {
	accessToken, err := bearerToken(call)
	if err != nil {
		return "", err
	}
	invalid := fault(invalidToken, "the access token is not known, has expired, or has been revoked")
	data, err := p.Store.Get(ctx, p.grantKey(accessToken))
	if errors.Is(err, store.ErrNotFound) {
		return "", invalid
	} else if err != nil {
		return "", login.Unavailable.Because(err)
	}
	g, err := decodeGrant(data)
	if err != nil {
		return "", err
	}
	if p.Now().Sub(g.Released) > grantLifetime {
		return "", invalid
	}
	client, err := p.client(g.Client)
	if err != nil && login.CauseOf(err) != login.Unavailable {
		return "", invalid.Because(errors.New(err.Error()))
	} else if err != nil {
		return "", err
	}
	_, sealing, err := p.sealings(client)
	if err != nil {
		return "", err
	}

	// It has no exp or iat, so that it can't pass for an ID token.
	g.UserInfo["iss"], g.UserInfo["aud"] = text(p.Issuer), text(g.Client)
	token, err := sealing.write(g.UserInfo)
	p.note(audit.UserInfo, g, err)
	return token, err
}

// bearerToken takes the header or a form, and not the query, which servers write to their logs.
func bearerToken(call Call) (string, error) {
	inForm := call.Form["access_token"]
	scheme, token, _ := strings.Cut(call.Authorization, " ")
	inHeader := strings.EqualFold(scheme, "Bearer")
	switch {
	case len(inForm) > 1 || len(inForm) == 1 && inHeader:
		return "", fault(invalidRequest, "the request has more than one access token")
	case inHeader:
		return strings.TrimSpace(token), nil
	case len(inForm) == 1:
		return inForm[0], nil
	}
	return "", ErrNoToken
}
