package oidc

import (
	"cmp"
	"context"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.org/eidas-connector/internal/front/oidc/clients"
	"example.org/eidas-connector/internal/login"
)

const (
	// maxSession is Sweden Connect's limit on single sign-on.
	maxSession = time.Hour
	maxState   = 2000
	maxNonce   = 512
)

// Request is an authorization request.
type Request struct {
	login.Request
	// Languages are those that the client would like the pages in, the best first.
	Languages []string

	details
	client *clients.Client
}

// ReadRequest checks a client's request. With an error, the result still names the client if that may be told.
func (p *Provider) ReadRequest(ctx context.Context, form url.Values) (Request, error) {
	request := Request{Request: login.Request{Front: Name}}
	readErr := p.read(ctx, &request, form)
	encoded, err := login.EncodeJSON(request.details)
	request.Details = encoded
	return request, cmp.Or(readErr, err)
}

// read finds out where an answer may go, and then checks the rest.
func (p *Provider) read(ctx context.Context, request *Request, form url.Values) (err error) {
	outside, formErr := readForm[parameters](form)
	if outside.ClientID == "" {
		return cmp.Or(formErr, error(fault(invalidRequest, "the request has no client_id")))
	}
	request.client, err = p.client(outside.ClientID)
	if err != nil {
		return err
	}

	whole := assembled{Parameters: outside, ID: newID()}
	isPushed := strings.HasPrefix(outside.RequestURI, pushedPrefix)
	switch {
	case formErr != nil:
		err = formErr
	case outside.RequestURI != "" && outside.Request != "":
		err = fault(invalidRequest, "the request has both request and request_uri")
	case isPushed:
		whole, err = p.takePushed(ctx, outside)
	case outside.RequestURI != "":
		err = fault(requestURINotSupported, "request_uri must come from the pushed authorization request endpoint")
	default:
		whole, err = p.assemble(request.client, outside, false)
	}
	if addressErr := p.address(request, whole); addressErr != nil || err != nil {
		return cmp.Or(err, addressErr)
	}
	if request.client.MustPush && !isPushed {
		return fault(invalidRequest, "the service has registered that it pushes its requests")
	}
	return p.check(request, whole)
}

// address lets errors go to the client, once the redirect URI is known to be its own.
func (p *Provider) address(request *Request, whole assembled) error {
	given := whole.Parameters
	if _, err := p.registered(request.client.ID, given.RedirectURI); err != nil {
		return err
	}
	if len(given.State) > maxState {
		return fault(invalidRequest, "state is over the limit of %d bytes", maxState)
	}
	request.Service, request.ID, request.FreshFor = request.client.ID, whole.ID, whole.FreshFor
	request.RedirectURI, request.State = given.RedirectURI, given.State
	request.FormPost = given.ResponseMode == "form_post"
	request.Passive = slices.Contains(strings.Fields(given.Prompt), "none") // even an error must then show no page
	request.Languages = strings.Fields(given.UILocales)
	return nil
}

func (p *Provider) check(request *Request, whole assembled) error {
	given := whole.Parameters
	if p.mustSign(request.client) && !whole.IsSigned {
		return fault(invalidRequest, "the request must be in a signed request object")
	}
	if err := cmp.Or(checkFlow(given), checkChallenge(given)); err != nil {
		return err
	}
	request.Nonce, request.Challenge = given.Nonce, given.Challenge
	if err := p.readSession(request, given); err != nil {
		return err
	}
	if err := p.readScopes(request, given); err != nil {
		return err
	}
	// Now, and not after the user has authenticated.
	if _, _, err := p.sealings(request.client); err != nil {
		return err
	}
	if err := p.readSigning(request, whole); err != nil {
		return err
	}
	if err := p.readWishes(request, given); err != nil {
		return err
	}
	readUserMessage(request, whole)
	return nil
}

func checkFlow(given parameters) error {
	switch {
	case given.ResponseType == "":
		return fault(invalidRequest, "the request has no response_type")
	case given.ResponseType != "code":
		return fault(unsupportedResponseType, "response_type must be code")
	case !slices.Contains([]string{"", "query", "form_post"}, given.ResponseMode):
		return fault(invalidRequest, "response_mode must be query or form_post")
	case given.State == "":
		return fault(invalidRequest, "the request has no state")
	case len(given.Nonce) > maxNonce:
		return fault(invalidRequest, "nonce is over the limit of %d bytes", maxNonce)
	case given.Registration != "":
		return fault(registrationUnsupported, "a client can't register in a request")
	}
	return nil
}

var challengeForm = regexp.MustCompile(`^[A-Za-z0-9_-]{43}$`)

// checkChallenge follows RFC 7636, where a challenge with no method is plain.
func checkChallenge(given parameters) error {
	switch {
	case given.Challenge == "" && given.ChallengeMethod == "":
		return nil
	case given.ChallengeMethod != "S256":
		return fault(invalidRequest, "code_challenge_method must be S256")
	case !challengeForm.MatchString(given.Challenge):
		return fault(invalidRequest, "code_challenge is not a SHA-256 in base64url")
	}
	return nil
}

// readSession allows single sign-on under prompt=none alone (Sweden Connect's profile, section 2.2.1).
func (p *Provider) readSession(request *Request, given parameters) error {
	prompts := strings.Fields(given.Prompt)
	if request.Passive && slices.ContainsFunc(prompts, func(prompt string) bool { return prompt != "none" }) {
		return fault(invalidRequest, "prompt has none together with another value")
	}
	request.Forced = !request.Passive

	maxAge := maxSession
	if given.MaxAge != "" {
		seconds, err := strconv.ParseUint(string(given.MaxAge), 10, 32)
		if err != nil {
			return fault(invalidRequest, "max_age is not a number of seconds")
		}
		maxAge = time.Duration(seconds) * time.Second
	} else if request.client.DefaultMaxAge != nil {
		maxAge = *request.client.DefaultMaxAge
	}
	request.Forced = request.Forced || maxAge == 0
	request.AuthenticatedAfter = p.Now().Add(-min(maxAge, maxSession))
	return nil
}

// readScopes passes over a scope that is not known, as Core, section 3.1.2.1 says.
func (p *Provider) readScopes(request *Request, given parameters) error {
	asked := strings.Fields(given.Scope)
	switch {
	case len(asked) == 0:
		return fault(invalidRequest, "the request has no scope")
	case !slices.Contains(asked, openIDScope):
		return fault(invalidScope, "scope must have openid")
	case slices.Contains(asked, signScope):
		return fault(invalidScope, "the connector can't sign: ask for %s", signApprovalScope)
	}
	if err := p.checkEntitled(request.client, slices.Contains(asked, signApprovalScope)); err != nil {
		return err
	}
	for _, scope := range p.scopes() {
		if !slices.Contains(asked, scope) {
			continue
		}
		if !p.mayAskFor(request.client, scope) {
			return fault(invalidScope, "the service may not ask for %s", scope)
		}
		request.Scopes = append(request.Scopes, shortName(scope))
	}
	return nil
}

func (d details) hasScope(scope string) bool {
	return scope != "" && slices.Contains(d.Scopes, shortName(scope))
}
