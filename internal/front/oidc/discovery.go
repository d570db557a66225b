package oidc

import (
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/front/oidc/clients"
	"example.org/eidas-connector/internal/keys/jwe"
	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/login"
)

// Presentation is what the metadata says of the operator and the pages.
type Presentation struct {
	Languages     []string `json:"ui_locales_supported"`
	Documentation string   `json:"service_documentation,omitempty"`

	SwedishName         string   `json:"display_name#sv,omitempty"`
	EnglishName         string   `json:"display_name#en,omitempty"`
	SwedishOrganization string   `json:"organization_name#sv,omitempty"`
	EnglishOrganization string   `json:"organization_name#en,omitempty"`
	OrganizationNumber  string   `json:"organization_identifier,omitempty"`
	Logo                string   `json:"logo_uri,omitempty"`
	Contacts            []string `json:"contacts,omitempty"`
}

// Metadata is the discovery document.
type Metadata struct {
	Issuer        string `json:"issuer"`
	Authorization string `json:"authorization_endpoint"`
	Push          string `json:"pushed_authorization_request_endpoint"`
	Token         string `json:"token_endpoint"`
	UserInfo      string `json:"userinfo_endpoint"`
	Keys          string `json:"jwks_uri"`

	Scopes           []string `json:"scopes_supported"`
	Claims           []string `json:"claims_supported"`
	Levels           []string `json:"acr_values_supported"`
	ResponseTypes    []string `json:"response_types_supported"`
	ResponseModes    []string `json:"response_modes_supported"`
	GrantTypes       []string `json:"grant_types_supported"`
	SubjectTypes     []string `json:"subject_types_supported"`
	AuthMethods      []string `json:"token_endpoint_auth_methods_supported"`
	ChallengeMethods []string `json:"code_challenge_methods_supported"`
	Registration     []string `json:"client_registration_types_supported,omitempty"`

	AssertionSignatures []jws.Algorithm `json:"token_endpoint_auth_signing_alg_values_supported"`
	RequestSignatures   []jws.Algorithm `json:"request_object_signing_alg_values_supported"`
	RequestEncryption   []jwe.Algorithm `json:"request_object_encryption_alg_values_supported,omitempty"`
	RequestCiphers      []jwe.Cipher    `json:"request_object_encryption_enc_values_supported,omitempty"`
	IDTokenSignatures   []jws.Algorithm `json:"id_token_signing_alg_values_supported"`
	IDTokenEncryption   []jwe.Algorithm `json:"id_token_encryption_alg_values_supported"`
	IDTokenCiphers      []jwe.Cipher    `json:"id_token_encryption_enc_values_supported"`
	UserInfoSignatures  []jws.Algorithm `json:"userinfo_signing_alg_values_supported"`
	UserInfoEncryption  []jwe.Algorithm `json:"userinfo_encryption_alg_values_supported"`
	UserInfoCiphers     []jwe.Cipher    `json:"userinfo_encryption_enc_values_supported"`

	ClaimsParameter     bool `json:"claims_parameter_supported"`
	RequestParameter    bool `json:"request_parameter_supported"`
	RequestURIParameter bool `json:"request_uri_parameter_supported"`
	IssuerParameter     bool `json:"authorization_response_iss_parameter_supported"`
	MustSign            bool `json:"require_signed_request_object"`

	UserMessages     bool     `json:"https://id.oidc.se/disco/userMessageSupported"`
	UserMessageTypes []string `json:"https://id.oidc.se/disco/userMessageSupportedMimeTypes"`
	AuthnProvider    bool     `json:"https://id.oidc.se/disco/authnProviderSupported"`

	Presentation
}

// sourcelessClaims belong to our scopes, and no member state sends them. The
// Signature Extension, section 5.3, wants every claim of a declared scope listed.
var sourcelessClaims = []string{
	"middle_name", "nickname", "preferred_username", "profile", "picture", "website", "zoneinfo", "locale",
	"updated_at", "email_verified", "phone_number_verified",
}

// Metadata returns the discovery document.
func (p *Provider) Metadata(presentation Presentation) Metadata {
	ownSignatures := algorithmsOf(p.Keys.Signing, jws.AlgorithmsOf)
	m := Metadata{
		Issuer:        p.Issuer,
		Authorization: p.Issuer + AuthorizationPath,
		Push:          p.Issuer + PushPath,
		Token:         p.Issuer + TokenPath,
		UserInfo:      p.Issuer + UserInfoPath,
		Keys:          p.Issuer + KeysPath,

		Scopes:           p.scopes(),
		Claims:           []string{"sub", "acr", "auth_time", approvalClaim},
		ResponseTypes:    []string{"code"},
		ResponseModes:    []string{"query", "form_post"},
		GrantTypes:       []string{"authorization_code"},
		SubjectTypes:     []string{"public", "pairwise"},
		AuthMethods:      []string{"private_key_jwt"},
		ChallengeMethods: []string{"S256"},

		AssertionSignatures: jws.Algorithms(),
		RequestSignatures:   jws.Algorithms(),
		RequestEncryption:   algorithmsOf(p.Keys.Decrypting[:p.Keys.Offered], jwe.AlgorithmsOf),
		IDTokenSignatures:   ownSignatures,
		IDTokenEncryption:   jwe.Algorithms(),
		IDTokenCiphers:      jwe.Ciphers(),
		UserInfoSignatures:  ownSignatures,
		UserInfoEncryption:  jwe.Algorithms(),
		UserInfoCiphers:     jwe.Ciphers(),

		ClaimsParameter:  true,
		RequestParameter: true,
		IssuerParameter:  true,
		MustSign:         p.RequireSignedRequests,

		UserMessages:     true,
		UserMessageTypes: []string{"text/plain", "text/markdown"},
		AuthnProvider:    true,

		Presentation: presentation,
	}
	for _, claim := range p.claimsFor(&clients.Client{}) {
		m.Claims = append(m.Claims, claim.name)
	}
	m.Claims = append(m.Claims, sourcelessClaims...)
	for _, level := range eidas.Levels() {
		m.Levels = append(m.Levels, login.LevelURI(level))
	}
	if m.RequestEncryption != nil {
		m.RequestCiphers = jwe.Ciphers()
	}
	if !p.RequireSignedRequests {
		m.RequestSignatures = append(m.RequestSignatures, jws.Unsecured)
	}
	if p.Clients.Federation != nil {
		m.Registration = []string{"automatic"}
	}
	return m
}
