// Package oidc is the front for Swedish services that speak OpenID Connect. To them it is an OpenID
// Provider by the Swedish profiles, with the code flow alone, and they are clients.
//
// A login passes through these calls:
//
//	Push          the client may send its request ahead (push.go)
//	ReadRequest   the browser brings the request, for the login flow (request.go)
//	Release       the flow has a grant stored, and the browser takes its code to the client (grant.go)
//	Token         the client trades the code for an ID token and an access token (token.go)
//	UserInfo      the client shows the access token, and gets the rest of the claims (userinfo.go)
package oidc

import (
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/front/oidc/clients"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/store"
)

// Name is this front's name in a [login.Request].
const Name = "oidc"

// The endpoints, under the issuer's path.
const (
	DiscoveryPath     = "/.well-known/openid-configuration"
	FederationPath    = clients.EntityConfigurationPath
	AuthorizationPath = "/oidc/authorize"
	PushPath          = "/oidc/par"
	TokenPath         = "/oidc/token"
	UserInfoPath      = "/oidc/userinfo"
	KeysPath          = "/oidc/jwks"
)

// Provider is our side towards OpenID clients.
type Provider struct {
	Issuer  string
	Keys    Keys
	Secrets Secrets
	Clients *clients.Registry
	// Exceptions are keyed by client_id.
	Exceptions map[string]Exceptions

	DefaultLevels         []eidas.Level
	RequireSignedRequests bool
	// WithNumbers is set if Swedish identity numbers can be added.
	WithNumbers bool
	// CountryAuthority gives the country's alias as authnProvider, and not its node.
	CountryAuthority bool
	// Sources are asked which country an authnProvider is in.
	Sources []login.Source

	Store *store.Store
	// Pushed keeps one address from filling the store with pushed requests.
	Pushed    *store.Shares
	Allowance *Allowance
	Audit     func(audit.Event) error
	Log       *slog.Logger
	Now       func() time.Time
	Skew      time.Duration
}

// Exceptions are how one client is treated otherwise than the rest.
type Exceptions struct {
	// SignApproval lets it ask for signature approval, whatever its metadata says.
	SignApproval bool
	// ForeignAssertion lets it have authnEvidence whatever that holds.
	ForeignAssertion bool
	// OwnMatching is set if it is to get a matching service's assertion, which only SAML can carry.
	OwnMatching bool
}

// Secrets are the keys that derive from the connector's secret.
type Secrets struct{ subject, accessToken, requestID keys.Derived }

// NewSecrets derives them.
func NewSecrets(secret keys.Secret) Secrets {
	return Secrets{
		subject:     secret.Derive("OpenID sub"),
		accessToken: secret.Derive("OpenID access tokens"),
		requestID:   secret.Derive("OpenID request IDs"),
	}
}

func (p *Provider) client(id string) (*clients.Client, error) {
	client, err := p.Clients.Find(id)
	if err == nil {
		return client, nil
	}
	detail := fmt.Errorf("%.200q: %w", id, err)
	switch {
	case errors.Is(err, clients.ErrUnknown):
		return nil, fault(invalidClient, "the service is not known to the connector").Because(detail)
	case errors.Is(err, clients.ErrUnreachable):
		return nil, login.Unavailable.Withf("the service's registration can't be looked up now").Because(detail)
	}
	return nil, fault(invalidClient, "the service's registration can't be used").Because(detail)
}

// registered returns the client if anything may be sent to the address. The comparison is exact.
func (p *Provider) registered(id, redirectURI string) (*clients.Client, error) {
	client, err := p.client(id)
	if err != nil {
		return nil, err
	}
	if !slices.Contains(client.RedirectURIs, redirectURI) {
		return nil, fault(invalidRequest, "redirect_uri is missing, or is not one that the service has registered").
			Because(fmt.Errorf("%s has no redirect URI %.200q", id, redirectURI))
	}
	return client, nil
}

// Service looks the client up again, since it may have changed or left during the login.
func (p *Provider) Service(request login.Request) (login.Service, error) {
	details := detailsOf(request)
	client, err := p.registered(request.Service, details.RedirectURI)
	if err != nil {
		return login.Service{}, err
	}
	if err := p.checkEntitled(client, request.Signing != nil); err != nil {
		return login.Service{}, err
	}
	wishes := attrsets.Request{Attributes: []attrsets.Requested{{Name: subjectAttribute}}}
	for _, claim := range p.claimsFor(client) {
		isNamed := claim.isNumber() &&
			attrsets.Attributes(request.Principal).Get(attrsets.PersonalIdentityNumber) != nil
		if !details.IDToken.has(claim) && !details.UserInfo.has(claim) && !isNamed {
			continue
		}
		for _, name := range claim.from {
			wishes.Attributes = append(wishes.Attributes, attrsets.Requested{Name: name})
		}
	}
	return login.Service{
		ID:           client.ID,
		Names:        client.Names,
		Descriptions: clients.Texts{},
		Logo:         client.Logo,
		Private:      !client.Public,
		Signs:        request.Signing != nil,
		OwnSession:   true,
		Attributes:   wishes,
		AnyOriginal:  p.Exceptions[client.ID].ForeignAssertion,
		Pseudonyms: func(known attrsets.Attributes, identifier eidas.Identifier) attrsets.Attributes {
			if identifier == "" {
				return known.With(subjectAttribute, p.Secrets.passingSub(known.First(attrsets.TransactionIdentifier)))
			}
			return known.With(subjectAttribute, p.Secrets.sub(client.Sector, identifier))
		},
	}, nil
}

func (p *Provider) checkEntitled(client *clients.Client, toSign bool) error {
	if p.Exceptions[client.ID].OwnMatching {
		return fault(unauthorizedClient, "the service is set up with a matching service, which needs SAML")
	}
	if toSign && !p.mayAskFor(client, signApprovalScope) {
		return fault(unauthorizedClient, "the service may not ask for signature approval")
	}
	return nil
}
