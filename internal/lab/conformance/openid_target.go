package conformance

import (
	"context"
	"encoding/json"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/go-jose/go-jose/v4"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/lab/mock"
)

// discovered has the features that a discovery document shows: by a member, or by a value of one.
var discovered = map[string]struct{ member, value string }{
	"openid":              {"issuer", ""},
	"par":                 {"pushed_authorization_request_endpoint", ""},
	"iss-parameter":       {"authorization_response_iss_parameter_supported", "true"},
	"pairwise":            {"subject_types_supported", "pairwise"},
	"token-encryption":    {"id_token_encryption_alg_values_supported", "RSA-OAEP"},
	"userinfo-encryption": {"userinfo_encryption_alg_values_supported", "RSA-OAEP"},
	"request-encryption":  {"request_object_encryption_alg_values_supported", ""},
	"sign-approval":       {"scopes_supported", mock.SignApprovalScope},
	"openid-message":      {"https://id.oidc.se/disco/userMessageSupported", "true"},
	"authn-provider":      {"https://id.oidc.se/disco/authnProviderSupported", "true"},
}

// meetProvider learns what the target publishes as an OpenID Provider.
func (c *connector) meetProvider(ctx context.Context, browser *mock.Browser) (err error) {
	c.provider, err = mock.Discover(ctx, browser, c.Issuer)
	if err != nil {
		return err
	}
	document := c.provider.Metadata
	text, _ := json.MarshalIndent(document, "", "  ")
	c.documents = append(c.documents, Message{"The OpenID discovery document", string(text)})
	for _, feature := range slices.Sorted(maps.Keys(discovered)) {
		sign := discovered[feature]
		values := membersAt(document, sign.member)
		if slices.Contains(values, sign.value) || sign.value == "" && values != nil {
			c.Features = append(slices.Clip(c.Features), feature)
		}
	}
	for _, name := range []string{"authorization", "token", "userinfo", "pushed_authorization_request"} {
		if address, err := url.Parse(c.provider.Endpoint(name)); err == nil {
			c.hosts = append(c.hosts, address.Host)
		}
		c.variables[name+"_endpoint"] = c.provider.Endpoint(name)
	}
	maps.Copy(c.variables, variables{
		"issuer": c.Issuer, "sc": "https://id.swedenconnect.se", "se": "https://id.oidc.se",
		"loa": strings.TrimSuffix(mock.LevelPrefix, "/"),
	})
	for _, key := range c.provider.Keys.Keys {
		c.facts = append(c.facts, fact{"openid_key", keys.Describe(key.Key)}, fact{"openid_kid", key.KeyID})
	}
	if page, err := browser.Get(ctx, c.Issuer+"/.well-known/openid-federation"); err == nil {
		c.readEntity(page.Body)
	}
	return nil
}

// readEntity can't know whom a federation vouches for, so it verifies by the statement's own keys.
func (c *connector) readEntity(statement string) {
	signed, err := jose.ParseSignedCompact(statement, jws.Algorithms())
	if err != nil || json.Unmarshal(signed.UnsafePayloadWithoutVerification(), &c.entity) != nil {
		return
	}
	var own jose.JSONWebKeySet
	_ = json.Unmarshal(c.entity["jwks"], &own) // without keys, it does not verify
	_, err = signed.Verify(own)
	tokenType, _ := signed.Signatures[0].Header.ExtraHeaders[jose.HeaderType].(string)
	c.facts = append(c.facts, fact{"entity_signature", verdict(err)}, fact{"entity_type", tokenType})
}

func (c *connector) discovery() mock.Object {
	if c.provider == nil {
		return nil
	}
	return c.provider.Metadata
}
