package oidc

import (
	"crypto"
	"slices"
	"sync"
	"time"

	"example.org/eidas-connector/internal/front/oidc/clients"
	"example.org/eidas-connector/internal/keys/jws"
)

const (
	entityLifetime = 24 * time.Hour
	// entityRenewal leaves every copy that is handed out most of its time.
	entityRenewal = time.Hour
)

// Entity is the connector as a member of an OpenID Federation. It is a leaf, with no federation_entity metadata.
type Entity struct {
	Metadata Metadata
	Key      crypto.Signer
	// NextKeys are published ahead of a rollover.
	NextKeys       []crypto.PublicKey
	AuthorityHints []string
	TrustMarks     []clients.TrustMark
	Now            func() time.Time

	lock     sync.Mutex
	signed   string
	signedAt time.Time
}

type entityConfiguration struct {
	jws.Times
	Issuer         string              `json:"iss"`
	Subject        string              `json:"sub"`
	Keys           jws.KeySet          `json:"jwks"`
	AuthorityHints []string            `json:"authority_hints"`
	TrustMarks     []clients.TrustMark `json:"trust_marks,omitempty"`
	Metadata       struct {
		Provider Metadata `json:"openid_provider"`
	} `json:"metadata"`
}

// Configuration returns our signed entity configuration.
func (e *Entity) Configuration() (string, error) {
	e.lock.Lock()
	defer e.lock.Unlock()
	now := e.Now()
	if e.signed != "" && now.Sub(e.signedAt) < entityRenewal {
		return e.signed, nil
	}
	claims := entityConfiguration{
		Times:          jws.Lasting(now, entityLifetime),
		Issuer:         e.Metadata.Issuer,
		Subject:        e.Metadata.Issuer,
		Keys:           jws.Publish("sig", slices.Concat([]crypto.PublicKey{e.Key.Public()}, e.NextKeys)...),
		AuthorityHints: e.AuthorityHints,
		TrustMarks:     e.TrustMarks,
	}
	claims.Metadata.Provider = e.Metadata
	header := jws.Header{
		Algorithm: jws.AlgorithmsOf(e.Key.Public())[0], Type: "entity-statement+jwt", KeyID: claims.Keys[0].KeyID,
	}
	signed, err := jws.Write(header, e.Key, claims)
	if err == nil {
		e.signed, e.signedAt = signed, now
	}
	return signed, err
}
