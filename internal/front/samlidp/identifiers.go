package samlidp

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/protocol"
)

// SPs key their accounts on these identifiers, so nothing here may ever change a
// result. They are keyed, since a foreign identifier is short enough to guess,
// and in hex, since SPs compare without regard to case.

// IdentifierKeys are the keys of those identifiers.
type IdentifierKeys struct{ nameID, subjectID, pairwiseID keys.Derived }

// NewIdentifierKeys derives them from the connector's secret.
func NewIdentifierKeys(secret keys.Secret) IdentifierKeys {
	return IdentifierKeys{
		nameID:     secret.Derive("persistent NameID"),
		subjectID:  secret.Derive("subject-id"),
		pairwiseID: secret.Derive("pairwise-id"),
	}
}

// nameID has no input from our own entityID, so that the connector can move.
func (idp *IdentityProvider) nameID(sp, prid string, transient bool) (saml.NameIDFormat, string) {
	if transient || prid == "" {
		return saml.TransientNameIDFormat, protocol.NewID()
	}
	if idp.UnkeyedNameIDs {
		sum := sha256.Sum256([]byte(sp + "!" + idp.EntityID + "!" + prid))
		return saml.PersistentNameIDFormat, base64.StdEncoding.EncodeToString(sum[:])
	}
	return saml.PersistentNameIDFormat, hex.EncodeToString(idp.Keys.nameID.Sum(sp, prid))
}

// withSubjectIDs adds subject-id and pairwise-id.
func (idp *IdentityProvider) withSubjectIDs(
	known attrsets.Attributes,
	identifier eidas.Identifier,
	sp string,
) attrsets.Attributes {
	country, own, err := login.DistinctParts(identifier)
	if err != nil {
		return known
	}
	scoped := func(sum []byte) string { return hex.EncodeToString(sum) + "@" + idp.Scope }
	return known.
		With(attrsets.SubjectID, scoped(idp.Keys.subjectID.Sum(country, own))).
		With(attrsets.PairwiseID, scoped(idp.Keys.pairwiseID.Sum(sp, country, own)))
}
