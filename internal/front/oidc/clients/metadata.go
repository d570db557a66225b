package clients

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/go-jose/go-jose/v4"

	"example.org/eidas-connector/internal/keys/jwe"
	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/plaintext"
	"example.org/eidas-connector/internal/trust"
)

const (
	// MaxID bounds a client_id, in bytes.
	MaxID   = 256
	maxName = 200
	maxURL  = 1024
)

// metadata has the members of OpenID Connect Dynamic Client Registration, section 2, that we act on.
type metadata struct {
	ClientID      string          `json:"client_id"`
	RedirectURIs  []string        `json:"redirect_uris"`
	ResponseTypes []string        `json:"response_types"`
	GrantTypes    []string        `json:"grant_types"`
	Scope         *string         `json:"scope"`
	Keys          json.RawMessage `json:"jwks"`
	KeysURL       string          `json:"jwks_uri"`
	Contacts      []string        `json:"contacts"`

	SubjectType string `json:"subject_type"`
	SectorURL   string `json:"sector_identifier_uri"`
	// Sector is our own member: public or private.
	Sector string `json:"sector"`

	DefaultLevels []string `json:"default_acr_values"`
	DefaultMaxAge *uint32  `json:"default_max_age"`

	AuthMethod         string        `json:"token_endpoint_auth_method"`
	AssertionAlgorithm jws.Algorithm `json:"token_endpoint_auth_signing_alg"`
	RequestAlgorithm   jws.Algorithm `json:"request_object_signing_alg"`
	MustSign           bool          `json:"require_signed_request_object"`
	MustPush           bool          `json:"require_pushed_authorization_requests"`

	IDTokenSignature   jws.Algorithm `json:"id_token_signed_response_alg"`
	IDTokenEncryption  jwe.Algorithm `json:"id_token_encrypted_response_alg"`
	IDTokenCipher      jwe.Cipher    `json:"id_token_encrypted_response_enc"`
	UserInfoSignature  jws.Algorithm `json:"userinfo_signed_response_alg"`
	UserInfoEncryption jwe.Algorithm `json:"userinfo_encrypted_response_alg"`
	UserInfoCipher     jwe.Cipher    `json:"userinfo_encrypted_response_enc"`

	// members has every member, for those whose names end in a language.
	members map[string]json.RawMessage
}

// readMetadata returns what it could read even with an error, so that the client can be named.
func readMetadata(document []byte) (m metadata, _ error) {
	if err := jws.Unmarshal(document, &m.members); err != nil {
		return m, err
	}
	// One member at a time, since the decoder does not say where a type is wrong.
	var problems error
	for _, name := range slices.Sorted(maps.Keys(m.members)) {
		member, _ := json.Marshal(map[string]json.RawMessage{name: m.members[name]})
		if jws.Unmarshal(member, &m) != nil {
			problems = errors.Join(problems, fmt.Errorf("%.60s: the value is of the wrong type", name))
		}
	}
	return m, problems
}

// client judges the metadata. Its Problem lists all that is wrong.
func (m metadata) client(origin string) *Client {
	c := &Client{
		ID:                 m.ClientID,
		Origin:             origin,
		RedirectURIs:       m.RedirectURIs,
		Names:              m.texts("client_name", isName),
		Logo:               m.texts("logo_uri", isLogo).In("en", "sv"),
		DefaultLevels:      m.DefaultLevels,
		IDToken:            Protection{m.IDTokenSignature, m.IDTokenEncryption, m.IDTokenCipher},
		UserInfo:           Protection{m.UserInfoSignature, m.UserInfoEncryption, m.UserInfoCipher},
		AssertionAlgorithm: m.AssertionAlgorithm,
		RequestAlgorithm:   m.RequestAlgorithm,
		MustSign:           m.MustSign,
		MustPush:           m.MustPush,
	}
	if m.Scope != nil {
		c.Scopes = append([]string{}, strings.Fields(*m.Scope)...)
	}
	if m.DefaultMaxAge != nil {
		c.DefaultMaxAge = new(time.Duration(*m.DefaultMaxAge) * time.Second)
	}
	c.Problem = errors.Join(
		m.checkFlow(),
		m.checkRedirects(),
		m.readKeys(c),
		m.readSector(c),
		c.IDToken.complete("id_token"),
		c.UserInfo.complete("userinfo"),
	)
	c.Notes = m.lacks(c)
	return c
}

func (m metadata) checkFlow() error {
	isSigned := func(algorithm jws.Algorithm) bool {
		return algorithm == "" || slices.Contains(jws.Algorithms(), algorithm)
	}
	switch {
	case m.ClientID == "":
		return errors.New("client_id is required")
	case len(m.ClientID) > MaxID || strings.ContainsFunc(m.ClientID, func(r rune) bool { return r <= ' ' || r > '~' }):
		return fmt.Errorf("client_id must be at most %d characters of ASCII, with no space", MaxID)
	case m.ResponseTypes != nil && !slices.Contains(m.ResponseTypes, "code"):
		return errors.New("response_types must have code")
	case m.GrantTypes != nil && !slices.Contains(m.GrantTypes, "authorization_code"):
		return errors.New("grant_types must have authorization_code")
	case m.AuthMethod != "" && m.AuthMethod != "private_key_jwt":
		return errors.New("token_endpoint_auth_method must be private_key_jwt")
	case !isSigned(m.AssertionAlgorithm):
		return fmt.Errorf("token_endpoint_auth_signing_alg must be one of %s", jws.Algorithms())
	case !isSigned(m.RequestAlgorithm) && m.RequestAlgorithm != jws.Unsecured:
		return fmt.Errorf("request_object_signing_alg must be one of %s", jws.Algorithms())
	}
	return nil
}

func checkURL(member, location string) error {
	if len(location) > maxURL {
		return fmt.Errorf("%s: over the limit of %d bytes", member, maxURL)
	}
	if err := trust.CheckSecureURL(location); err != nil {
		return fmt.Errorf("%s: %q: %w", member, location, err)
	}
	return nil
}

func (m metadata) checkRedirects() (err error) {
	if len(m.RedirectURIs) == 0 {
		return errors.New("redirect_uris is required")
	}
	for _, location := range m.RedirectURIs {
		err = errors.Join(err, checkURL("redirect_uris", location))
	}
	return err
}

func (m metadata) readKeys(c *Client) (err error) {
	hasKeys := len(m.Keys) > 0 && string(m.Keys) != "null"
	switch {
	case hasKeys && m.KeysURL != "":
		return errors.New("it has both jwks and jwks_uri: give one")
	case m.KeysURL != "":
		c.keysURL = m.KeysURL
		return checkURL("jwks_uri", m.KeysURL)
	case !hasKeys:
		return errors.New("jwks or jwks_uri is required")
	}
	c.keys, err = jws.ParseKeySet(m.Keys)
	if err != nil {
		return fmt.Errorf("jwks: %w", err)
	}
	return nil
}

// readSector follows OpenID Connect Core, section 8.1. Services key their accounts on the result.
func (m metadata) readSector(c *Client) error {
	switch {
	case m.SubjectType == "" || m.SubjectType == "public":
		return nil
	case m.SubjectType != "pairwise":
		return errors.New("subject_type must be public or pairwise")
	case m.SectorURL != "":
		c.Sector = hostOf(m.SectorURL)
		return checkURL("sector_identifier_uri", m.SectorURL)
	}
	for _, location := range m.RedirectURIs {
		if c.Sector != "" && c.Sector != hostOf(location) {
			return errors.New("a pairwise client whose redirect_uris are on several hosts needs sector_identifier_uri")
		}
		c.Sector = hostOf(location)
	}
	return nil
}

func hostOf(location string) string {
	parsed, err := url.Parse(location)
	if err != nil {
		return ""
	}
	return strings.ToLower(parsed.Hostname())
}

// complete checks the algorithms, and fills in the default cipher.
func (p *Protection) complete(token string) error {
	switch {
	case p.Signature != "" && !slices.Contains(jws.Algorithms(), p.Signature):
		return fmt.Errorf("%s_signed_response_alg must be one of %s", token, jws.Algorithms())
	case p.Encryption == "" && p.Cipher == "":
		return nil
	case !slices.Contains(jwe.Algorithms(), p.Encryption):
		return fmt.Errorf("%s_encrypted_response_alg must be one of %s", token, jwe.Algorithms())
	}
	p.Cipher = cmp.Or(p.Cipher, jose.A128CBC_HS256)
	if !slices.Contains(jwe.Ciphers(), p.Cipher) {
		return fmt.Errorf("%s_encrypted_response_enc must be one of %s", token, jwe.Ciphers())
	}
	return nil
}

func isName(text string) bool { return len(text) <= maxName && !plaintext.HasControl(text) }

func isLogo(text string) bool {
	return strings.HasPrefix(text, "https://") && checkURL("", text) == nil
}

// texts returns a member in each language that it has an acceptable value in.
func (m metadata) texts(member string, acceptable func(string) bool) Texts {
	texts := Texts{}
	for name, value := range m.members {
		base, language, _ := strings.Cut(name, "#")
		var text string
		if base == member && json.Unmarshal(value, &text) == nil && strings.TrimSpace(text) != "" && acceptable(text) {
			texts[strings.ToLower(language)] = text
		}
	}
	return texts
}

// lacks lists what Sweden Connect's profile, section 3.2, demands of a client and a login can do without.
func (m metadata) lacks(c *Client) (notes []string) {
	if len(c.Names) == 0 {
		notes = append(notes, "it has no client_name that can be shown, so users will read its client_id")
	}
	var missing []string
	for member, isGiven := range map[string]bool{
		"client_name#sv": c.Names["sv"] != "",
		"client_name#en": c.Names["en"] != "",
		"contacts":       len(m.Contacts) > 0,
		"logo_uri":       c.Logo != "",
		"client_uri":     len(m.texts("client_uri", isLogo)) > 0,
	} {
		if !isGiven {
			missing = append(missing, member)
		}
	}
	if missing != nil {
		slices.Sort(missing)
		notes = append(notes, "Sweden Connect also requires "+strings.Join(missing, ", "))
	}
	return notes
}
