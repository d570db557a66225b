// Package status tells whether a credential has been revoked. It reads Token Status Lists, as a JWT or
// a CWT, and the lists of revoked identifiers that ISO/IEC 18013-5 adds for mdoc.
//
// A credential has a [Claim], which names its entry. A [Checker] fetches the [List] and looks it up.
package status

import "errors"

// Claim is the status claim of a credential. One of an unknown kind has neither member.
type Claim struct {
	Indexed    *Indexed    `json:"status_list" cbor:"status_list,omitempty"`
	Identified *Identified `json:"-" cbor:"identifier_list,omitempty"`
}

// Indexed is an entry in a Token Status List.
type Indexed struct {
	Index *uint64 `json:"idx" cbor:"idx"`
	URI   string  `json:"uri" cbor:"uri"`
}

// Identified is a credential that is revoked if a list has its ID.
type Identified struct {
	ID  []byte `cbor:"id"`
	URI string `cbor:"uri"`
}

// ErrRevoked means that the issuer has revoked or suspended the credential.
var ErrRevoked = errors.New("its issuer has revoked or suspended it")

// location returns where the claim's list is, and the type that a CWT of it has.
func (c Claim) location() (uri, cwtType string, _ error) {
	switch {
	case c.Indexed != nil && c.Indexed.Index != nil:
		return c.Indexed.URI, StatusListCWT, nil
	case c.Indexed == nil && c.Identified != nil && len(c.Identified.ID) > 0:
		return c.Identified.URI, IdentifierListCWT, nil
	}
	return "", "", errors.New("its status claim is incomplete or of an unknown kind")
}
