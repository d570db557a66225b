package oidc

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"
	"time"

	"github.com/go-jose/go-jose/v4/jwt"

	"example.org/eidas-connector/internal/front/oidc/clients"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/keys/jwe"
	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/login"
)

const (
	// maxJWT bounds what a client sends. It has room for a sign message in a token within a token.
	maxJWT = 128 << 10
	// maxMarkTime bounds how long a client's token is remembered as used.
	maxMarkTime = time.Hour
	// That time goes by steps, since the store in the process keeps a queue for each lifetime.
	markStep = 5 * time.Minute
)

// envelope has the claims that say who made a client's token, for whom and when.
type envelope struct {
	jws.Times
	Issuer   string       `json:"iss"`
	Subject  string       `json:"sub"`
	Audience jwt.Audience `json:"aud"`
	ID       string       `json:"jti"`
}

// markTime is for how long the token could be accepted again.
func (p *Provider) markTime(token envelope) time.Duration {
	now := p.Now()
	// The replica that sees it next may have a clock that is behind.
	return (token.Until(now.Add(maxMarkTime+p.Skew)).Sub(now) + 2*p.Skew).Truncate(markStep) + markStep
}

// checkMarkable refuses a token that is for one use, and would outlast its mark.
func (p *Provider) checkMarkable(token envelope) error {
	if token.ID != "" && token.Expires != nil && int64(*token.Expires) > p.Now().Add(maxMarkTime+p.Skew).Unix() {
		return errors.New("its exp is more than an hour away")
	}
	return nil
}

// useOnce gives a request the ID of a signed token that has one, so that the flow refuses it a second time.
func (p *Provider) useOnce(client *clients.Client, token envelope) (id string, freshFor time.Duration) {
	return "_" + hex.EncodeToString(p.Secrets.requestID.Sum(client.ID, token.ID)[:20]), p.markTime(token)
}

// opened is a client's token whose signature, if it has one, has been verified.
type opened struct {
	envelope
	jws.Header
	claims []byte
}

func (o opened) isSigned() bool { return o.Algorithm != jws.Unsecured }

// open decrypts and verifies a token that the browser has brought. Its errors are fit for the client.
func (p *Provider) open(client *clients.Client, compact string) (o opened, err error) {
	content, err := p.decrypt(compact)
	if err != nil {
		return o, err
	}
	// A request object may be encrypted without being signed.
	o.Algorithm, o.claims = jws.Unsecured, content
	if !jwe.IsEncrypted(compact) || !bytes.HasPrefix(bytes.TrimSpace(content), []byte("{")) {
		token, err := jws.Parse(string(content))
		if err != nil {
			return o, err
		}
		o.Header, o.claims = token.Header, token.Unverified()
		if o.isSigned() {
			o.claims, err = p.verify(client, token)
		}
		if err != nil {
			return o, err
		}
	}
	if jws.Unmarshal(o.claims, &o.envelope) != nil {
		return o, errors.New("its claims are malformed")
	}
	isForUs := o.Audience.Contains(p.Issuer) || o.Audience.Contains(p.Issuer+AuthorizationPath)
	switch {
	case o.Issuer != "" && o.Issuer != client.ID:
		return o, errors.New("its iss is not the client_id")
	case len(o.Audience) > 0 && !isForUs:
		return o, errors.New("its aud is neither the issuer nor the authorization endpoint")
	}
	return o, cmp.Or(o.Check(p.Now(), p.Skew), p.checkMarkable(o.envelope))
}

// decrypt returns a token that is not encrypted as it is.
func (p *Provider) decrypt(compact string) ([]byte, error) {
	if len(compact) > maxJWT {
		return nil, fmt.Errorf("it is over the limit of %d bytes", maxJWT)
	}
	if !jwe.IsEncrypted(compact) {
		return []byte(compact), nil
	}
	message, err := jwe.Parse(compact)
	if err != nil {
		return nil, err
	}
	return message.Decrypt(p.Keys.Decrypting...)
}

// verify keeps what a client's server has answered out of the error, which a stranger may read.
func (p *Provider) verify(client *clients.Client, token jws.Token) ([]byte, error) {
	claims, err := p.Clients.Verify(client, token)
	if err != nil && !errors.Is(err, jws.ErrNoKey) {
		return nil, keysUnreachable(err)
	}
	return claims, err
}

// blame makes an error of open's the client's fault, unless it is ours or one on the way.
func blame(err error, code errorCode, what string) error {
	if _, isFailure := errors.AsType[*login.Failure](err); isFailure || errors.Is(err, keys.ErrOutOfOrder) {
		return err
	}
	return fault(code, "%s is refused: %v", what, err)
}

// assembled is a request's parameters with what is known of their origin. A pushed one is stored as this.
type assembled struct {
	Parameters parameters `json:"parameters"`
	// IsSigned is set if there was a signed request object.
	IsSigned bool `json:"signed,omitempty"`
	// These say whether the client itself has vouched for the two messages.
	OwnUserMessage bool `json:"own_user_message,omitempty"`
	OwnSignRequest bool `json:"own_sign_request,omitempty"`
	// ID is the same each time for a request object that may be used once, during FreshFor.
	ID       string        `json:"id"`
	FreshFor time.Duration `json:"fresh_for"`
}

func (p *Provider) mustSign(client *clients.Client) bool {
	return client.MustSign || p.RequireSignedRequests
}

// assemble lets a request object's parameters take the place of those outside it (Core, section 6.3.3). With
// alone, none outside it count (RFC 9101, section 6.3). With an error, the result has those outside.
func (p *Provider) assemble(client *clients.Client, outside parameters, alone bool) (assembled, error) {
	result := assembled{Parameters: outside, ID: newID(), FreshFor: time.Minute}
	if outside.Request == "" {
		return result, nil
	}
	object, err := p.open(client, outside.Request)
	if err == nil {
		err = checkRequestObject(client, object)
	}
	var inside parameters
	if err == nil {
		inside, err = parametersIn(object, outside)
	}
	if err == nil && client.Federated && p.mustSign(client) {
		err = checkMembersObject(object, inside)
	}
	if err != nil {
		return result, blame(err, invalidRequestObject, "the request object")
	}

	if alone || p.mustSign(client) {
		result.Parameters = parameters{ClientID: client.ID}
	}
	_ = jws.Unmarshal(object.claims, &result.Parameters) // parametersIn has read the same
	result.Parameters.ClientID, result.Parameters.Request = client.ID, ""
	if !object.isSigned() {
		return result, nil
	}
	result.IsSigned, result.OwnUserMessage, result.OwnSignRequest = true, inside.UserMessage != "", inside.SignRequest != ""
	if object.ID != "" {
		result.ID, result.FreshFor = p.useOnce(client, object.envelope)
	}
	return result, nil
}

func checkRequestObject(client *clients.Client, object opened) error {
	switch {
	case client.RequestAlgorithm != "" && object.Algorithm != client.RequestAlgorithm:
		return errors.New("it is not signed with the registered request_object_signing_alg")
	case object.Type != "" && !object.Is("jwt") && !object.Is(requestObjectType):
		return errors.New("its typ is that of another kind of token")
	case object.isSigned() && (object.Issuer == "" || len(object.Audience) == 0):
		return errors.New("it is signed, and lacks iss or aud")
	}
	return nil
}

// checkMembersObject has the rules of OpenID Federation's automatic registration.
func checkMembersObject(object opened, inside parameters) error {
	if object.ID == "" || object.Expires == nil || inside.ClientID == "" || len(object.Audience) != 1 ||
		object.Subject != "" {
		return errors.New("from a federation's member it must have jti, exp, client_id and one aud, and no sub")
	}
	return nil
}

const requestObjectType = "oauth-authz-req+jwt"

func parametersIn(object opened, outside parameters) (inside parameters, _ error) {
	differ := func(a, b string) bool { return a != "" && b != "" && a != b }
	switch {
	case jws.Unmarshal(object.claims, &inside) != nil:
		return inside, errors.New("a parameter in it is of the wrong type")
	case inside.Request != "" || inside.RequestURI != "":
		return inside, errors.New("it has request or request_uri within it")
	case differ(inside.ClientID, outside.ClientID) || differ(inside.ResponseType, outside.ResponseType):
		return inside, errors.New("its client_id or response_type is not the one outside it")
	}
	return inside, nil
}
