package samlidp

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/saml/protocol"
)

// SPs key their accounts on these identifiers, so nothing here may ever change a
// result. They are keyed, since a foreign identifier is short enough to guess,
// and in hex, since SPs compare without regard to case.

// nameID has no input from our own entityID, so that the connector can move.
func (idp *IdentityProvider) nameID(request Request, prid string) (saml.NameIDFormat, string) {
	if request.Transient {
		return saml.TransientNameIDFormat, protocol.NewID()
	}
	if idp.UnkeyedNameIDs {
		sum := sha256.Sum256([]byte(request.SP + "!" + idp.EntityID + "!" + prid))
		return saml.PersistentNameIDFormat, base64.StdEncoding.EncodeToString(sum[:])
	}
	return saml.PersistentNameIDFormat, hex.EncodeToString(idp.NameIDKey.Sum(request.SP, prid))
}

// WithSubjectIDs adds subject-id and pairwise-id. They come from the whole
// identifier and not from the prid, which two people can share.
func (idp *IdentityProvider) WithSubjectIDs(known attrsets.Attributes, identifier eidas.Identifier, sp string) attrsets.Attributes {
	origin, _, err := identifier.Countries()
	if err != nil {
		return known
	}
	country, own := string(origin.ISO()), string(identifier[len("NO/SE/"):])
	scoped := func(purpose string, fields ...string) string {
		return hex.EncodeToString(idp.Secret.Derive(purpose).Sum(fields...)) + "@" + idp.Scope
	}
	return known.With(attrsets.SubjectID, scoped("subject-id", country, own)).With(attrsets.PairwiseID, scoped("pairwise-id", sp, country, own))
}
