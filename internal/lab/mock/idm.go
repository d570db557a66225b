package mock

import (
	"crypto"
	"crypto/rand"
	"encoding/json"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/jwt"

	"example.org/eidas-connector/pnrbinding"
)

// IDM is Sweden Connect's Identity Matching API, with an OAuth2 token endpoint at /token.
type IDM struct {
	// URL is its base, which is also its resource ID.
	URL      string
	ClientID string
	// ClientKey verifies the connector's own tokens and its client assertions.
	ClientKey crypto.PublicKey
	Bindings  pnrbinding.Table

	issued sync.Map // grants, by opaque token
}

type grant struct {
	jwt.Claims
	Scope string `json:"scope"`
}

// IDMRecord is the API's answer.
type IDMRecord struct {
	ID       string   `json:"rid"`
	Prid     string   `json:"eidas-user-id"`
	Number   string   `json:"swedish-id"`
	Level    string   `json:"binding-level"`
	Created  int64    `json:"created"`
	Bindings []string `json:"bindings"`
}

// Handler serves the API.
func (m *IDM) Handler() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /api/v1/mrecord/{prid}", m.record) // and HEAD
	mux.HandleFunc("POST /token", m.token)
	return mux
}

func (m *IDM) verify(token, audience string) (claims grant, valid bool) {
	parsed, err := jwt.ParseSigned(token, []jose.SignatureAlgorithm{jose.RS256, jose.ES256, jose.ES384, jose.ES512})
	valid = err == nil && parsed.Claims(m.ClientKey, &claims) == nil && claims.Expiry != nil &&
		claims.Validate(jwt.Expected{AnyAudience: jwt.Audience{audience}}) == nil
	return claims, valid
}

func (m *IDM) authorized(r *http.Request, subject, scope string) bool {
	token, _ := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer ")
	claims, valid := m.verify(token, m.URL)
	if issued, opaque := m.issued.Load(token); opaque {
		claims, valid = issued.(grant)
	}
	return valid && claims.Subject == subject && slices.Contains(strings.Fields(claims.Scope), m.URL+scope)
}

func (m *IDM) record(w http.ResponseWriter, r *http.Request) {
	prid := r.PathValue("prid")
	subject, scope := prid, "/idrecord_get"
	if r.Method == http.MethodHead || prid == "ping" {
		subject, scope = m.ClientID, "/idrecord_check"
	}
	binding, found := m.Bindings[prid]
	switch {
	case !m.authorized(r, subject, scope):
		w.WriteHeader(http.StatusUnauthorized)
	case prid == "ping":
	case !found:
		w.WriteHeader(http.StatusNotFound)
	default:
		writeJSON(w, http.StatusOK, IDMRecord{
			ID:      rand.Text(),
			Prid:    binding.Prid,
			Number:  string(binding.Number),
			Level:   "mock",
			Created: time.Now().Unix(),
			Bindings: append(
				[]string{"http://id.swedenconnect.se/id-binding/process/registered"}, binding.Processes...,
			),
		})
	}
}

func (m *IDM) token(w http.ResponseWriter, r *http.Request) {
	type answer struct {
		AccessToken string `json:"access_token,omitempty"`
		TokenType   string `json:"token_type,omitempty"`
		ExpiresIn   int    `json:"expires_in,omitempty"`
		Error       string `json:"error,omitempty"`
	}
	r.Body = http.MaxBytesReader(w, r.Body, 64<<10)
	client, valid := m.verify(r.PostFormValue("client_assertion"), m.URL+"/token")
	if !valid || client.Subject != m.ClientID || r.PostFormValue("grant_type") != "client_credentials" ||
		r.PostFormValue("resource") != m.URL {
		writeJSON(w, http.StatusUnauthorized, answer{Error: "invalid_client"})
		return
	}
	if subject := r.PostFormValue("sub"); subject != "" {
		client.Subject = subject
	}
	token := rand.Text()
	m.issued.Store(token, grant{client.Claims, r.PostFormValue("scope")})
	writeJSON(w, http.StatusOK, answer{AccessToken: token, TokenType: "Bearer", ExpiresIn: 300})
}

func writeJSON[T any](w http.ResponseWriter, status int, body T) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) //nolint:errchkjson // the client has gone
}
