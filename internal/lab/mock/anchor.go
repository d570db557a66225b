package mock

import (
	"errors"
	"io"
	"net/http"
	"net/url"
	"slices"
	"time"

	"github.com/go-jose/go-jose/v4"

	"example.org/eidas-connector/internal/keys"
)

const publicBodyMark = "https://id.swedenconnect.se/tm-prop/public-body"

// Anchor is the trust anchor of an OpenID Federation, with its resolver. It issues trust marks too.
type Anchor struct {
	ID  string
	Key keys.Pair
	// Members are those that it vouches for. One whose metadata has the sector public holds the trust mark for that.
	Members []*Client
}

// Keys returns the JWKS that a connector trusts it by.
func (a *Anchor) Keys() []byte {
	return JSON(jose.JSONWebKeySet{Keys: []jose.JSONWebKey{publicJWK(a.Key, "sig")}})
}

func (a *Anchor) about(subject string) Object {
	now := time.Now()
	return Object{
		"iss": JSON(a.ID),
		"sub": JSON(subject),
		"iat": JSON(now.Unix()),
		"exp": JSON(now.Add(time.Hour).Unix()),
	}
}

// Configuration returns the claims of its entity configuration.
func (a *Anchor) Configuration() Object {
	entity := Object{"federation_resolve_endpoint": JSON(a.ID + "/resolve")}
	return a.about(a.ID).With(Object{
		"jwks":               a.Keys(),
		"metadata":           JSON(Object{"federation_entity": JSON(entity)}),
		"trust_mark_issuers": JSON(Object{publicBodyMark: JSON([]string{a.ID})}),
	})
}

// Mark returns a list with the trust mark of a public body, with some of its claims changed.
func (a *Anchor) Mark(subject string, changes Object) ([]Object, error) {
	kind := Object{"trust_mark_type": JSON(publicBodyMark)}
	mark, err := SignJWT(a.Key, Typed("trust-mark+jwt"), a.about(subject).With(kind).With(changes))
	return []Object{kind.With(Object{"trust_mark": JSON(mark)})}, err
}

// Resolution returns the claims of the resolver's answer about a member.
func (a *Anchor) Resolution(member *Client) (Object, error) {
	metadata := JSON(
		Object{"openid_relying_party": JSON(member.Metadata().With(Object{"client_id": nil, "sector": nil}))},
	)
	memberKeys := Object{"jwks": JSON(jose.JSONWebKeySet{Keys: []jose.JSONWebKey{publicJWK(member.Signing, "sig")}})}
	statement := Typed("entity-statement+jwt")
	own, ownErr := SignJWT(member.Signing, statement, a.about(member.ID).With(memberKeys).
		With(Object{"iss": JSON(member.ID), "metadata": metadata, "authority_hints": JSON([]string{a.ID})}))
	vouching, vouchingErr := SignJWT(a.Key, statement, a.about(member.ID).With(memberKeys))
	anchor, anchorErr := SignJWT(a.Key, statement, a.Configuration())
	marks, markErr := a.Mark(member.ID, nil)

	answer := a.about(member.ID).
		With(Object{"metadata": metadata, "trust_chain": JSON([]string{own, vouching, anchor})})
	if member.Extra.Text("sector") == "public" {
		answer["trust_marks"] = JSON(marks)
	}
	return answer, errors.Join(ownErr, vouchingErr, anchorErr, markErr)
}

// Handler serves the entity configuration and the resolver, under the path of the anchor's ID.
func (a *Anchor) Handler() http.Handler {
	routes := http.NewServeMux()
	base, _ := url.Parse(a.ID) // it is our own
	routes.HandleFunc("GET "+base.Path+"/.well-known/openid-federation", func(w http.ResponseWriter, _ *http.Request) {
		a.send(w, "entity-statement+jwt", a.Configuration(), nil)
	})
	routes.HandleFunc("GET "+base.Path+"/resolve", func(w http.ResponseWriter, r *http.Request) {
		at := slices.IndexFunc(a.Members, func(member *Client) bool { return member.ID == r.FormValue("sub") })
		if at < 0 || !slices.Equal(r.Form["trust_anchor"], []string{a.ID}) {
			w.Header().Set("Content-Type", "application/json")
			w.WriteHeader(http.StatusNotFound)
			_, _ = io.WriteString(w, `{"error":"not_found","error_description":"no such member under this anchor"}`)
			return
		}
		answer, err := a.Resolution(a.Members[at])
		a.send(w, "resolve-response+jwt", answer, err)
	})
	return routes
}

func (a *Anchor) send(w http.ResponseWriter, tokenType string, claims Object, err error) {
	signed, signErr := SignJWT(a.Key, Typed(tokenType), claims)
	if err := errors.Join(err, signErr); err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "application/"+tokenType)
	_, _ = io.WriteString(w, signed) // the client has gone
}
