package clients

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/trust"
)

// PublicBody is the type of the trust mark by which a member of Sweden Connect is in the public sector.
const PublicBody = "https://id.swedenconnect.se/tm-prop/public-body"

// TrustMark is a third party's signed word that an entity has some property.
type TrustMark struct {
	Type  string `json:"trust_mark_type"`
	Token string `json:"trust_mark"`
}

// MarkClaims is what a trust mark says.
type MarkClaims struct {
	jws.Times
	Type    string `json:"trust_mark_type"`
	Subject string `json:"sub"`
}

// PeekAtMark reads a trust mark without its signature.
func PeekAtMark(compact string) (claims MarkClaims, _ error) {
	token, err := jws.Parse(compact)
	if err != nil {
		return claims, err
	}
	if jws.Unmarshal(token.Unverified(), &claims) != nil || claims.Type == "" || token.Algorithm == jws.Unsecured {
		return claims, errors.New("it is not a trust mark")
	}
	return claims, nil
}

// member returns the client that a resolver's answer describes. Its metadata is its own word, so it
// decides nothing that needs trust.
func (f *Federation) member(answer statement) (*Client, error) {
	m, unreadable := readMetadata(answer.Metadata.Client)
	m.ClientID = answer.Subject
	client := m.client(f.ID)
	client.Federated = true
	client.Public = f.holds(answer, PublicBody)
	client.Problem = cmp.Or(unreadable, client.Problem)
	// Its addresses are for us to fetch, and our own machine has services that trust their neighbours.
	if !trust.OnLoopback(f.ID) && (trust.OnLoopback(m.KeysURL) || trust.OnLoopback(m.SectorURL)) {
		client.Problem = errors.New("jwks_uri or sector_identifier_uri is on a loopback host")
	}
	if client.Problem != nil || client.Sector == "" || m.SectorURL == "" {
		return client, nil
	}

	// Otherwise it could have another service's pairwise sub.
	document, err := f.fetcher.Get(context.Background(), m.SectorURL, "application/json", maxDownload)
	if err != nil {
		return nil, fmt.Errorf("sector_identifier_uri: %w: %w", ErrUnreachable, err)
	}
	var listed []string
	isUnlisted := func(location string) bool { return !slices.Contains(listed, location) }
	if json.Unmarshal(document, &listed) != nil || slices.ContainsFunc(client.RedirectURIs, isUnlisted) {
		client.Problem = errors.New("sector_identifier_uri does not list all of its redirect_uris")
	}
	return client, nil
}

// holds leaves the mark's signature to the resolver, which lists only
// marks that it has verified (OpenID Federation, section 8.3.2).
func (f *Federation) holds(answer statement, markType string) bool {
	return slices.ContainsFunc(answer.TrustMarks, func(mark TrustMark) bool {
		claims, err := PeekAtMark(mark.Token)
		return err == nil && mark.Type == markType && claims.Type == markType &&
			claims.Subject == answer.Subject && claims.Check(f.fetcher.Now(), f.Skew) == nil
	})
}
