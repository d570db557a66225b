package wallet

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/go-jose/go-jose/v4"

	"example.org/eidas-connector/internal/keys/jwe"
	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/source/wallet/providers"
)

// RequestType is the type of a signed request.
const RequestType = "oauth-authz-req+jwt"

// route is the way that a request and its response travel. Its value is the response_mode.
type route string

const (
	byLink         route = "direct_post.jwt"
	throughBrowser route = "dc_api.jwt"
)

// request is an authorization request (OpenID4VP, section 5 and appendix A.2).
type request struct {
	jws.Times
	ClientID     string `json:"client_id"`
	Audience     string `json:"aud"`
	ResponseType string `json:"response_type"`
	ResponseMode route  `json:"response_mode"`
	Nonce        string `json:"nonce"`

	ResponseURI string   `json:"response_uri,omitempty"`
	State       string   `json:"state,omitempty"`
	Origins     []string `json:"expected_origins,omitempty"`

	Query        query          `json:"dcql_query"`
	Metadata     clientMetadata `json:"client_metadata"`
	Attestations []attestation  `json:"verifier_info,omitempty"`
}

type clientMetadata struct {
	Keys    jws.KeySet      `json:"jwks"`
	Ciphers []jwe.Cipher    `json:"encrypted_response_enc_values_supported"`
	Formats json.RawMessage `json:"vp_formats_supported"`
}

type attestation struct {
	Format string `json:"format"`
	Data   string `json:"data"`
}

var ciphers = []jwe.Cipher{jose.A128GCM, jose.A256GCM}

const formatsSupported = `{
	"dc+sd-jwt": {"sd-jwt_alg_values": ["ES256", "ES384", "ES512"], "kb-jwt_alg_values": ["ES256", "ES384", "ES512"]},
	"mso_mdoc": {
		"issuerauth_alg_values": [-7, -9, -35, -51, -36, -52], "deviceauth_alg_values": [-7, -9, -35, -51, -36, -52]
	}
}`

// Request returns the signed request that a link names. It can be fetched again until it is answered.
func (s *Source) Request(ctx context.Context, id string) (string, error) {
	x, err := s.find(ctx, id)
	if err != nil {
		return "", err
	}
	if s.verifierFor(x.Service).ClientID() != x.ClientID {
		return "", ErrUnknown // the certificate has been replaced since the link was made
	}
	return s.sign(x, byLink)
}

func (s *Source) sign(x exchange, way route) (string, error) {
	verifier, now := s.verifierFor(x.Service), s.Now()
	issuers := slices.DeleteFunc(slices.Clone(s.Providers().Providers), func(provider *providers.Provider) bool {
		return !slices.Contains(x.Issuers, provider.Provider)
	})
	key := jose.JSONWebKey{Key: x.privateKey.Public(), KeyID: x.ID, Use: "enc", Algorithm: string(jose.ECDH_ES)}
	claims := request{
		Times:        jws.Lasting(now, x.Until.Sub(now)),
		ClientID:     x.ClientID,
		Audience:     "https://self-issued.me/v2",
		ResponseType: "vp_token",
		ResponseMode: way,
		Nonce:        x.Nonce,
		Query:        newQuery(verifier, x.Wishes, issuers),
		Metadata:     clientMetadata{jws.KeySet{key}, ciphers, json.RawMessage(formatsSupported)},
	}
	if way == byLink {
		claims.ResponseURI, claims.State = s.BaseURL+ResponsePath, x.ID
	} else {
		claims.Origins = []string{s.Origin}
	}
	if token := verifier.Registration.Token; token != "" {
		claims.Attestations = []attestation{{"registration_cert", token}}
	}
	header := jws.Header{Algorithm: jose.ES256, Type: RequestType, Chain: verifier.chain(), SignedAt: now}
	return jws.Write(header, verifier.Access.Key, claims)
}
