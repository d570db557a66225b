package mock

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/go-jose/go-jose/v4"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/keys/jwe"
	"example.org/eidas-connector/internal/keys/jws"
)

// The names of Swedish OpenID Connect that the mocks use.
const (
	IdentityScope     = "https://id.swedenconnect.se/scope/eidasNaturalPersonIdentity"
	NumberScope       = "https://id.swedenconnect.se/scope/eidasSwedishIdentity"
	PersonScope       = "https://id.oidc.se/scope/naturalPersonInfo"
	SignApprovalScope = "https://id.oidc.se/scope/signApproval"
	PridClaim         = "https://id.swedenconnect.se/claim/prid"
	UserMessageName   = "https://id.oidc.se/param/userMessage"
	SignRequestName   = "https://id.oidc.se/param/signRequest"
)

// Client is a Swedish service that speaks OpenID Connect.
type Client struct {
	ID, RedirectURI, About string
	Signing, Encryption    keys.Pair
	// Extra changes its metadata.
	Extra Object
}

// Metadata returns its registration.
func (c *Client) Metadata() Object {
	set := jose.JSONWebKeySet{Keys: []jose.JSONWebKey{publicJWK(c.Signing, "sig"), publicJWK(c.Encryption, "enc")}}
	return Object{
		"client_id":                  JSON(c.ID),
		"redirect_uris":              JSON([]string{c.RedirectURI}),
		"response_types":             JSON([]string{"code"}),
		"grant_types":                JSON([]string{"authorization_code"}),
		"token_endpoint_auth_method": JSON("private_key_jwt"),
		"client_name#sv":             JSON("Exempeltjänsten"),
		"client_name#en":             JSON("The Example Service"),
		"contacts":                   JSON([]string{"operations@example.se"}),
		"jwks":                       JSON(set),
	}.With(c.Extra)
}

// Provider is an OpenID Provider, as its discovery document has it.
type Provider struct {
	Metadata Object
	Keys     jose.JSONWebKeySet
	// Line carries the calls that a client makes itself.
	Line *Browser
}

// Discover reads an issuer's discovery document and keys.
func Discover(ctx context.Context, line *Browser, issuer string) (*Provider, error) {
	p := &Provider{Line: line}
	page, err := line.Get(ctx, issuer+"/.well-known/openid-configuration")
	if err := readJSON(page, err, &p.Metadata); err != nil {
		return nil, err
	}
	page, err = line.Get(ctx, p.Metadata.Text("jwks_uri"))
	return p, readJSON(page, err, &p.Keys)
}

func readJSON[T any](page *Page, err error, into *T) error {
	if err != nil {
		return err
	}
	if page.Status != http.StatusOK && page.Status != http.StatusCreated {
		return fmt.Errorf("%s answers with status %d: %.300s", page.URL.Path, page.Status, cmp.Or(page.Text, page.Body))
	}
	return json.Unmarshal([]byte(page.Body), into)
}

// Issuer returns the provider's name.
func (p *Provider) Issuer() string { return p.Metadata.Text("issuer") }

// Endpoint returns an address by its short name, such as "token".
func (p *Provider) Endpoint(name string) string { return p.Metadata.Text(name + "_endpoint") }

// Encrypt encrypts to the provider's first key for that.
func (p *Provider) Encrypt(content string) (string, error) {
	for _, key := range p.Keys.Keys {
		if key.Use == "enc" {
			return EncryptJWT(key, content)
		}
	}
	return "", errors.New("the provider has no key for encryption")
}

// Attempt is one login of a client at a provider.
type Attempt struct {
	*Client
	*Provider
	// Secret is what the client keeps in the browser. The state, the nonce and the verifier derive from it.
	Secret string
}

// Begin starts a login.
func (c *Client) Begin(at *Provider) Attempt { return Attempt{c, at, rand.Text()} }

func hashOf(text string) string {
	sum := sha256.Sum256([]byte(text))
	return base64.RawURLEncoding.EncodeToString(sum[:])
}

// Parameters returns a plain authorization request for the prid and the name.
func (a Attempt) Parameters() Object {
	return Object{
		"client_id":             JSON(a.ID),
		"redirect_uri":          JSON(a.RedirectURI),
		"response_type":         JSON("code"),
		"scope":                 JSON("openid " + IdentityScope + " " + PersonScope),
		"state":                 JSON(hashOf("state " + a.Secret)),
		"nonce":                 JSON(hashOf("nonce " + a.Secret)),
		"code_challenge":        JSON(hashOf(hashOf("verifier " + a.Secret))),
		"code_challenge_method": JSON("S256"),
	}
}

// URL returns the address that takes a browser to the provider with some parameters.
func (a Attempt) URL(parameters Object) string {
	return a.Endpoint("authorization") + "?" + parameters.Form().Encode()
}

// Envelope returns the claims of a new token from the client to the provider.
func (a Attempt) Envelope() Object {
	now := time.Now()
	return Object{
		"iss": JSON(a.ID), "aud": JSON(a.Issuer()), "jti": JSON(rand.Text()),
		"iat": JSON(now.Unix()), "exp": JSON(now.Add(5 * time.Minute).Unix()),
	}
}

// Credentials returns a new client assertion, with some claims changed and signed by a key, as two parameters.
func (a Attempt) Credentials(signer keys.Pair, changes Object) (Object, error) {
	claims := a.Envelope().With(Object{"sub": JSON(a.ID), "aud": JSON(a.Endpoint("token"))}).With(changes)
	assertion, err := SignJWT(signer, nil, claims)
	return Object{
		"client_assertion_type": JSON("urn:ietf:params:oauth:client-assertion-type:jwt-bearer"),
		"client_assertion":      JSON(assertion),
	}, err
}

// TokenRequest returns the parameters that trade a code, but for the credentials.
func (a Attempt) TokenRequest(code string) Object {
	return Object{
		"grant_type":    JSON("authorization_code"),
		"code":          JSON(code),
		"redirect_uri":  JSON(a.RedirectURI),
		"code_verifier": JSON(hashOf("verifier " + a.Secret)),
	}
}

// AskUserInfo calls the UserInfo endpoint.
func (p *Provider) AskUserInfo(ctx context.Context, accessToken string) (*Page, error) {
	return p.Line.With("Authorization", "Bearer "+accessToken).Get(ctx, p.Endpoint("userinfo"))
}

// Opened is a token from the provider.
type Opened struct {
	Claims Object
	// Signature is its algorithm, and Encryption that of its key, or "".
	Signature, Encryption string
}

// Open decrypts and verifies an ID token or UserInfo.
func (a Attempt) Open(token string) (opened Opened, _ error) {
	if strings.Count(token, ".") == 4 {
		encrypted, err := jose.ParseEncryptedCompact(token, jwe.Algorithms(), jwe.Ciphers())
		if err != nil {
			return opened, err
		}
		content, err := encrypted.Decrypt(a.Encryption.Key)
		if err != nil {
			return opened, err
		}
		token, opened.Encryption = string(content), encrypted.Header.Algorithm
	}
	signed, err := jose.ParseSignedCompact(token, jws.Algorithms())
	if err != nil {
		return opened, err
	}
	opened.Signature = signed.Signatures[0].Header.Algorithm
	claims, err := signed.Verify(a.Keys)
	if err != nil {
		return opened, err
	}
	return opened, json.Unmarshal(claims, &opened.Claims)
}

// Received is what a client has after a login.
type Received struct {
	Tokens            Object
	IDToken, UserInfo Opened
}

// Finish takes the parameters that came back, trades the code, and fetches UserInfo.
func (a Attempt) Finish(ctx context.Context, response url.Values) (got Received, err error) {
	sent := a.Parameters()
	switch {
	case response.Get("state") != sent.Text("state") || response.Get("iss") != a.Issuer():
		return got, errors.New("the response has another state or issuer than the request")
	case response.Has("error"):
		return got, fmt.Errorf("%s: %s", response.Get("error"), response.Get("error_description"))
	}
	credentials, err := a.Credentials(a.Signing, nil)
	if err != nil {
		return got, err
	}
	page, err := a.Line.Post(ctx, a.Endpoint("token"), a.TokenRequest(response.Get("code")).With(credentials).Form())
	if err := readJSON(page, err, &got.Tokens); err != nil {
		return got, err
	}
	got.IDToken, err = a.Open(got.Tokens.Text("id_token"))
	if err != nil {
		return got, fmt.Errorf("the ID token: %w", err)
	}
	page, err = a.AskUserInfo(ctx, got.Tokens.Text("access_token"))
	if err == nil {
		got.UserInfo, err = a.Open(page.Body)
	}
	if err != nil {
		return got, fmt.Errorf("UserInfo: %w", err)
	}
	claims := got.IDToken.Claims
	isOurs := claims.Text("iss") == a.Issuer() && claims.Text("aud") == a.ID &&
		claims.Text("nonce") == sent.Text("nonce")
	if !isOurs || claims.Text("sub") != got.UserInfo.Claims.Text("sub") {
		return got, errors.New("the ID token has the wrong iss, aud or nonce, or another sub than UserInfo")
	}
	return got, nil
}

// Message returns a user message or a sign message in Markdown.
func Message(markdown string) Object {
	return Object{"message": JSON([]byte(markdown)), "mime_type": JSON("text/markdown")}
}
