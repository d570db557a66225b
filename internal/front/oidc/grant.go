package oidc

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"net/url"
	"slices"
	"strings"
	"time"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/store"
)

const (
	// Both count from the release.
	codeLifetime  = time.Minute
	grantLifetime = 3 * time.Minute

	grantFormat = 1
)

// grant is what a client may fetch after a login. It is stored once, under its access token. That token is
// a keyed hash of the code, so the code finds the grant too, and nobody knows the token until we hand it
// out. Its JSON names are a stored format.
type grant struct {
	Format int `json:"format"`
	// Reference names the login in the audit log.
	Reference string    `json:"reference"`
	Released  time.Time `json:"released"`

	Client      string `json:"client_id"`
	RedirectURI string `json:"redirect_uri"`
	Challenge   string `json:"code_challenge,omitempty"`
	Scope       string `json:"scope"`

	IDToken  claimSet `json:"id_token"`
	UserInfo claimSet `json:"userinfo"`
}

func (p *Provider) accessTokenFor(code string) string {
	return base64.RawURLEncoding.EncodeToString(p.Secrets.accessToken.Sum(code))
}

func (p *Provider) grantKey(accessToken string) store.Key { return p.Store.Key("grant", accessToken) }

func decodeGrant(data []byte) (g grant, _ error) {
	if json.Unmarshal(data, &g) != nil || g.Format != grantFormat {
		return g, errors.New("the stored grant has an unknown format")
	}
	return g, nil
}

// Release stores the grant, and returns the redirect with its code.
func (p *Provider) Release(ctx context.Context, request login.Request, release login.Release) (login.Answer, error) {
	details := detailsOf(request)
	client, err := p.registered(request.Service, details.RedirectURI)
	if err != nil {
		return login.Answer{}, err
	}
	if p.CountryAuthority {
		release.Authority = login.CountryAlias(release.Country)
	}
	allowed := p.claimsFor(client)
	g := grant{
		Format:      grantFormat,
		Reference:   release.Reference,
		Released:    p.Now(),
		Client:      client.ID,
		RedirectURI: details.RedirectURI,
		Challenge:   details.Challenge,
		Scope: strings.Join(
			slices.DeleteFunc(p.scopes(), func(s string) bool { return !details.hasScope(s) }), " ",
		),
		IDToken:  details.IDToken.valuesIn(release, allowed),
		UserInfo: details.UserInfo.valuesIn(release, allowed),
	}
	g.dropLoneBinding()
	if request.Signing != nil {
		g.IDToken[approvalClaim] = digestsOf(request.Signing.Translations)
	}
	if err := g.addLogin(release, details.Nonce); err != nil {
		return login.Answer{}, err
	}

	code := rand.Text()
	entry := store.Entry{Key: p.grantKey(p.accessTokenFor(code)), Lifetime: grantLifetime}
	if err := p.Store.Put(ctx, entry, asJSON(g), nil); err != nil {
		return login.Answer{}, login.Unavailable.Because(err)
	}
	return login.Answer{Message: p.respond(details, url.Values{"code": {code}}), Attributes: g.madeOf(release)}, nil
}

// valuesIn leaves out a claim that has another value than those asked for (Core, section 5.5.1).
func (w wanted) valuesIn(release login.Release, allowed []claim) claimSet {
	set := claimSet{}
	for _, claim := range allowed {
		if !w.has(claim) {
			continue
		}
		value, among := claim.valueIn(release), w[shortName(claim.name)]
		var content jsonOrText
		if value != nil && content.UnmarshalJSON(value) == nil &&
			(among == nil || slices.Contains(among, string(content))) {
			set[claim.name] = value
		}
	}
	return set
}

// approvalClaim is our own. Whoever sits at the browser can strip a signRequest from a request that
// is not signed whole, or swap it for an older one, and the specification gives the client no way to tell.
const approvalClaim = "sign_message_sha256"

// digestsOf returns the SHA-256 of each message, in base64url.
func digestsOf(messages []login.UserMessage) json.RawMessage {
	var digests []string
	for _, message := range messages {
		sum := sha256.Sum256([]byte(message.Text.Source))
		digests = append(digests, base64.RawURLEncoding.EncodeToString(sum[:]))
	}
	return asJSON(digests)
}

func (g grant) has(name string) bool { return g.IDToken[name] != nil || g.UserInfo[name] != nil }

// dropLoneBinding keeps identityBinding from telling of a number that the client does not get.
func (g grant) dropLoneBinding() {
	if !g.has(personalNumberClaim) && !g.has(coordinationNumberClaim) {
		delete(g.IDToken, bindingClaim)
		delete(g.UserInfo, bindingClaim)
	}
}

// addLogin adds the claims that every ID token has, but for those that depend on when it is written.
func (g grant) addLogin(release login.Release, nonce string) error {
	sub := text(release.Attributes.First(subjectAttribute))
	if sub == nil {
		return errors.New("no sub can be made")
	}
	g.IDToken["sub"], g.UserInfo["sub"] = sub, sub
	g.IDToken["acr"] = text(release.Level)
	// The member state's clock may be ahead.
	g.IDToken["auth_time"] = asJSON(min(release.Instant.Unix(), g.Released.Unix()))
	if nonce != "" {
		g.IDToken["nonce"] = text(nonce)
	}
	return nil
}

// madeOf returns the attributes behind the claims, for the audit log.
func (g grant) madeOf(release login.Release) attrsets.Attributes {
	return slices.DeleteFunc(slices.Clone(release.Attributes), func(attribute attrsets.Attribute) bool {
		return !slices.ContainsFunc(allClaims, func(c claim) bool {
			return g.has(c.name) && slices.Contains(c.from, attribute.Name)
		})
	})
}
