package oidc

import (
	"encoding/hex"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/login"
)

// subjectAttribute carries sub through the flow, so that a request can name its user by it.
const subjectAttribute attrsets.Name = "sub"

// sub is the person's identifier for a sector, or the public one for "". Clients key their accounts on it,
// so nothing here may ever change a result. It is keyed, since a foreign identifier is short enough to guess.
func (s Secrets) sub(sector string, identifier eidas.Identifier) string {
	country, own, err := login.DistinctParts(identifier)
	if err != nil {
		return ""
	}
	return hex.EncodeToString(s.subject.Sum(sector, country, own))
}

// passingSub is for a person who has no identifier. It is new in every login, as a transient NameID is.
func (s Secrets) passingSub(transactionID string) string {
	return hex.EncodeToString(s.subject.Sum(transactionID))
}
