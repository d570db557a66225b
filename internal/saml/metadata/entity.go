// Package metadata fetches and trusts peers' metadata, and publishes our own.
//
// A [Registry] keeps the sources of one side of the proxy up to date in the
// background. Look-ups go to its [Snapshot], which is immutable and holds
// nothing that has expired.
package metadata

import (
	"cmp"
	"crypto"
	"reflect"
	"slices"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/saml/xmlsec"
)

// Names of entity attributes.
const (
	CategoryAttribute        = "http://macedir.org/entity-category"
	AssuranceAttribute       = "urn:oasis:names:tc:SAML:attribute:assurance-certification"
	ProtocolVersionAttribute = "http://eidas.europa.eu/entity-attributes/protocol-version"
)

// Entity is what every peer's metadata says.
type Entity struct {
	ID         string
	Location   string    // of the document that it came from
	ValidUntil time.Time // zero if there is no limit

	SigningKeys    []crypto.PublicKey
	SigningMethods []saml.SigningMethod
	Digests        []xmlsec.Algorithm
	NameIDFormats  []saml.NameIDFormat
	Categories     []string

	// UnreadableEncryptionKey is set if it publishes one that is not among its keys.
	UnreadableEncryptionKey bool
	// Problem says why the entity can't be used. Look-ups never return such an entity.
	Problem error
	// Notes tell of faults that do not stop it.
	Notes []string
}

// ServiceProvider is a Swedish SP.
type ServiceProvider struct {
	Entity
	Names, Descriptions   Texts
	Logo                  string                 // an https or data:image URL, or ""
	Consumers             []saml.IndexedEndpoint // those for HTTP-POST
	AttributeServices     []saml.AttributeConsumingService
	EncryptionKeys        []EncryptionKey
	SignsRequests         bool
	WantsSignedAssertions bool
	SubjectIDRequirement  string
}

// Peer is a party to matching: a matching service, or an issuer of what one receives.
type Peer struct {
	Entity
	EncryptionKeys []EncryptionKey
	QueryURL       string // of a matching service, for SOAP

	disputed bool
}

func (p *Peer) sameParty(other *Peer) bool {
	return p.QueryURL == other.QueryURL && reflect.DeepEqual(p.SigningKeys, other.SigningKeys) &&
		slices.EqualFunc(
			p.EncryptionKeys,
			other.EncryptionKeys,
			func(a, b EncryptionKey) bool { return reflect.DeepEqual(a.Certificate, b.Certificate) },
		)
}

// EncryptionKey is a key with the algorithms declared for it, in the peer's order.
type EncryptionKey struct {
	keys.Certificate
	Methods []xmlsec.KeyMethod
}

// Node is a member state's proxy service.
type Node struct {
	Entity
	// IsMock is set for one of our own mock member states.
	IsMock               bool
	Names                Texts
	Country              eidas.Country
	Levels               []string // URIs as published, unknown ones too
	Attributes           []eidas.AttributeName
	ProtocolVersions     []string
	PostURL, RedirectURL string
	Hidden               bool // from the country page
}

// Texts are one text in several languages.
type Texts []saml.LocalizedName

// In returns the text in the first of the languages that there is one in, else any, else "".
func (t Texts) In(languages ...string) string {
	for _, language := range languages {
		for _, text := range t {
			if text.Lang == language {
				return text.Value
			}
		}
	}
	if len(t) > 0 {
		return t[0].Value
	}
	return ""
}

// Name returns the SP's name as [Texts.In] picks it, else its entityID.
func (sp *ServiceProvider) Name(languages ...string) string {
	return cmp.Or(sp.Names.In(languages...), sp.ID)
}

// HasCategory reports whether the entity declares an entity category.
func (e *Entity) HasCategory(uri string) bool { return slices.Contains(e.Categories, uri) }

// SignatureMethods returns the algorithms that the entity declares for a key of
// our kind and size, in its order of preference.
func (e *Entity) SignatureMethods(key crypto.PublicKey) []xmlsec.Algorithm {
	var fitting []xmlsec.Algorithm
	bits := xmlsec.KeyBits(key)
	for _, method := range e.SigningMethods {
		algorithm := xmlsec.Algorithm(method.Algorithm)
		if algorithm.Fits(key) && bits >= method.MinKeySize && (method.MaxKeySize == 0 || bits <= method.MaxKeySize) {
			fitting = append(fitting, algorithm)
		}
	}
	return fitting
}

// CheckSigningKeys says why the policy accepts none of the entity's signing keys, or returns nil.
func (e *Entity) CheckSigningKeys(policy xmlsec.Policy) error {
	err := errNoSigningKey
	for _, key := range e.SigningKeys {
		err = policy.CheckKey(key)
		if err == nil {
			break
		}
	}
	return err
}

// FirstCommon returns the first of preferred that is also in acceptable, else fallback.
func FirstCommon[T comparable](preferred, acceptable []T, fallback T) T {
	for _, candidate := range preferred {
		if slices.Contains(acceptable, candidate) {
			return candidate
		}
	}
	return fallback
}

// earliest returns the earlier of two limits, where zero is no limit.

// mockAttribute is the entity attribute by which our mock member states say what they are.
const mockAttribute = "urn:x-eidas-connector:mock"
