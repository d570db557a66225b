package oidc

import (
	"cmp"
	"crypto/rand"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"example.org/eidas-connector/internal/front/oidc/clients"
	"example.org/eidas-connector/internal/login"
)

// errorCode is from RFC 6749 and 6750, OpenID Connect Core, or its Unmet Authentication Requirements.
type errorCode string

const (
	invalidRequest          errorCode = "invalid_request"
	invalidRequestObject    errorCode = "invalid_request_object"
	invalidRequestURI       errorCode = "invalid_request_uri"
	requestURINotSupported  errorCode = "request_uri_not_supported"
	registrationUnsupported errorCode = "registration_not_supported"
	unsupportedResponseType errorCode = "unsupported_response_type"
	unsupportedGrantType    errorCode = "unsupported_grant_type"
	invalidScope            errorCode = "invalid_scope"
	invalidClient           errorCode = "invalid_client"
	unauthorizedClient      errorCode = "unauthorized_client"
	invalidGrant            errorCode = "invalid_grant"
	invalidToken            errorCode = "invalid_token"
	accessDenied            errorCode = "access_denied"
	loginRequired           errorCode = "login_required"
	interactionRequired     errorCode = "interaction_required"
	unmetRequirements       errorCode = "unmet_authentication_requirements"
	serverError             errorCode = "server_error"
	temporarilyUnavailable  errorCode = "temporarily_unavailable"
)

// codes spells the causes. Any other is a login that was not completed, and so access_denied.
var codes = map[login.Cause]errorCode{
	login.Internal:           serverError,
	login.Unavailable:        temporarilyUnavailable,
	login.NoLogin:            invalidRequest,
	login.InvalidRequest:     invalidRequest,
	login.RequestUnsupported: invalidRequest,
	login.LevelNotOffered:    unmetRequirements,
	login.LevelNotReached:    unmetRequirements,
	login.NeedsInteraction:   loginRequired,
	login.NeedsConsent:       interactionRequired,
}

// fault returns a fault of the client's.
func fault(code errorCode, format string, args ...any) *login.Failure {
	failure := login.InvalidRequest.Withf(format, args...)
	failure.Status = string(code)
	return failure
}

// ErrorResponse is a failure as a client is told of it.
type ErrorResponse struct {
	Code        string `json:"error"`
	Description string `json:"error_description"`
}

// Spell returns the response for an error, and its HTTP status at an endpoint that the client calls itself.
func Spell(err error) (ErrorResponse, int) {
	failure := login.AsFailure(err)
	code := cmp.Or(errorCode(failure.Status), codes[failure.Cause], accessDenied)
	if failure.Cause == login.RequestDenied && failure.Err == nil {
		code = invalidRequestObject // only that can be replayed
	}
	status := map[errorCode]int{
		invalidToken:           http.StatusUnauthorized,
		serverError:            http.StatusInternalServerError,
		temporarilyUnavailable: http.StatusServiceUnavailable,
	}[code]
	return ErrorResponse{string(code), strings.Map(describable, failure.Message)}, cmp.Or(status, http.StatusBadRequest)
}

// describable keeps to the characters that RFC 6749 allows in error_description.
func describable(r rune) rune {
	if r < ' ' || r > '~' || r == '"' || r == '\\' {
		return '\''
	}
	return r
}

// Refuse returns the error response, unless the address is not, or no longer, registered.
func (p *Provider) Refuse(request login.Request, failure *login.Failure) (login.Answer, error) {
	spelt, _ := Spell(failure)
	// The user is told of a failed authentication (the Swedish profile, section 2.3). A bad request is the client's.
	isClientsFault := failure.Cause == login.InvalidRequest || failure.Cause == login.LevelNotOffered
	answer := login.Answer{Status: spelt.Code, NeedsNoPage: isClientsFault}
	if request.Service == "" {
		return answer, nil
	}
	details := detailsOf(request)
	if _, err := p.registered(request.Service, details.RedirectURI); err != nil {
		return answer, err
	}
	answer.Message = p.respond(details, url.Values{"error": {spelt.Code}, "error_description": {spelt.Description}})
	return answer, nil
}

// respond returns an authorization response. It names the issuer, against a mix-up of providers (RFC 9207).
func (p *Provider) respond(to details, parameters url.Values) *login.Message {
	parameters.Set("iss", p.Issuer)
	if to.State != "" {
		parameters.Set("state", to.State)
	}
	if !to.FormPost {
		return &login.Message{ID: newID(), URL: clients.WithQuery(to.RedirectURI, parameters)}
	}
	message := &login.Message{ID: newID(), URL: to.RedirectURI}
	for _, name := range slices.Sorted(maps.Keys(parameters)) {
		message.Form = append(message.Form, login.Field{Name: name, Value: parameters.Get(name)})
	}
	return message
}

// newID returns an ID for the audit log. It is also a SAML ID, since a hub is asked under the request's.
func newID() string { return "_" + rand.Text() }
