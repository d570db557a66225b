// Package ida is the vocabulary of the Identity Assurance Hub Service Profile:
// its levels, and the attributes of its SAML Attributes 1.2a with their history.
// It verifies nothing. No error or warning quotes a value.
package ida

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// Namespace is that of the attributes' types.
var Namespace = xmltree.Namespace{Prefix: "ida", URI: "http://www.cabinetoffice.gov.uk/resource-library/ida/attributes"}

const levelPrefix = "urn:uk:gov:cabinet-office:tc:saml:authn-context:level"

// Levels are the URIs of the four levels of assurance, the weakest first.
var Levels = [4]string{levelPrefix + "1", levelPrefix + "2", levelPrefix + "3", levelPrefix + "4"}

// FraudLevel stands in a level's place in a fraud event.
const FraudLevel = levelPrefix + "X"

// The values of a StatusDetail.
const (
	Cancelled = "authn-cancel"
	Pending   = "loa-pending"
)

// Identifier returns the PersonIdentifier for a provider's persistent identifier,
// from which the prid follows, so it must never change. Each provider has its
// own space of identifiers, and the hash keeps their case and punctuation apart.
func Identifier(country eidas.Country, provider, persistentID string) eidas.Identifier {
	sum := sha256.Sum256(fmt.Appendf(nil, "%d:%s%s", len(provider), provider, persistentID))
	return eidas.Identifier(string(country.ISO()) + "/SE/" + hex.EncodeToString(sum[:]))
}
