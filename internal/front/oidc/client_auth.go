package oidc

import (
	"cmp"
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"slices"

	"example.org/eidas-connector/internal/front/oidc/clients"
	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/store"
)

const assertionType = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer"

// Call is a request that a client makes itself, and not through a browser. Nothing in it is trusted.
type Call struct {
	Form url.Values
	// Authorization is the header of that name.
	Authorization string
	// From is the network that limits count it by, or zero if none apply.
	From netip.Prefix
}

type credentials struct {
	ClientID      string `json:"client_id"`
	Secret        string `json:"client_secret"`
	Assertion     string `json:"client_assertion"`
	AssertionType string `json:"client_assertion_type"`
}

// caller is a client that has signed an assertion. It is authenticated only once the mark has been set, and was new.
type caller struct {
	*clients.Client
	mark store.Entry
}

func assertionReplayed() error {
	return fault(invalidClient, "the client assertion has been used before")
}

// identify checks a client assertion (Core, section 9, private_key_jwt) in all but replay.
func (p *Provider) identify(call Call) (caller, error) {
	given, err := readForm[credentials](call.Form)
	if err != nil {
		return caller{}, err
	}
	if given.Secret != "" || call.Authorization != "" || given.AssertionType != assertionType {
		return caller{}, fault(invalidClient, "a client must authenticate by private_key_jwt, and in no other way")
	}
	token, id, err := peekAtAssertion(given)
	if err != nil {
		return caller{}, blame(err, invalidClient, "the client assertion")
	}
	client, err := p.client(id)
	if err != nil {
		return caller{}, err
	}
	assertion, err := p.verifyAssertion(client, token)
	if err != nil {
		return caller{}, fmt.Errorf("%s: %w", client.ID, blame(err, invalidClient, "the client assertion"))
	}
	mark := store.Entry{Key: p.Store.Key("client assertion", client.ID, assertion.ID), Lifetime: p.markTime(assertion)}
	return caller{client, mark}, p.Allowance.check(client.ID, p.Now())
}

// peekAtAssertion returns the client that the assertion claims to be from.
func peekAtAssertion(given credentials) (_ jws.Token, clientID string, _ error) {
	if len(given.Assertion) > maxJWT {
		return jws.Token{}, "", fmt.Errorf("it is over the limit of %d bytes", maxJWT)
	}
	token, err := jws.Parse(given.Assertion)
	if err != nil {
		return token, "", err
	}
	var claimed envelope
	if jws.Unmarshal(token.Unverified(), &claimed) != nil || claimed.Subject == "" {
		return token, "", errors.New("its claims are malformed, or it has no sub")
	}
	if given.ClientID != "" && given.ClientID != claimed.Subject {
		return token, "", errors.New("its sub is not the client_id")
	}
	return token, claimed.Subject, nil
}

func (p *Provider) verifyAssertion(client *clients.Client, token jws.Token) (assertion envelope, _ error) {
	claims, err := p.verify(client, token)
	if err != nil {
		return assertion, err
	}
	// What has passed through a browser, signed by the same key, must not do as a password.
	var other struct {
		parameters
		SignMessage jsonOrText `json:"sign_message"`
	}
	if jws.Unmarshal(claims, &assertion) != nil || jws.Unmarshal(claims, &other) != nil {
		return assertion, errors.New("its claims are malformed")
	}
	other.ClientID = ""
	isOfAnotherKind := token.Is(requestObjectType) || other.parameters != parameters{} || other.SignMessage != ""

	// Every audience must be us. Another server could otherwise use what was sent to it.
	ours := []string{p.Issuer, p.Issuer + TokenPath, p.Issuer + PushPath}
	isForOthers := slices.ContainsFunc(
		assertion.Audience, func(name string) bool { return !slices.Contains(ours, name) },
	)
	switch {
	case isOfAnotherKind:
		return assertion, errors.New("it is a request object or a signRequest")
	case client.AssertionAlgorithm != "" && token.Algorithm != client.AssertionAlgorithm:
		return assertion, errors.New("it is not signed with the registered token_endpoint_auth_signing_alg")
	case assertion.Issuer != client.ID || assertion.Subject != client.ID:
		return assertion, errors.New("its iss and sub must both be the client_id")
	case len(assertion.Audience) == 0 || isForOthers:
		return assertion, errors.New("its aud must be the issuer or the token endpoint, and nobody else")
	case assertion.ID == "" || assertion.Expires == nil:
		return assertion, errors.New("it lacks jti or exp")
	}
	return assertion, cmp.Or(assertion.Check(p.Now(), p.Skew), p.checkMarkable(assertion))
}
