// Package samlsp is what the two SAML sources, node and hub, have in common. To the
// identity providers of both we are one service provider (SP), with one set of keys and metadata.
//
// A source embeds a [Connector], says what is its own through [Profile], and checks a
// response with the methods of an [Exchange].
package samlsp

import (
	"fmt"
	"slices"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
)

// Connector is our side towards member states.
type Connector struct {
	EntityID        string
	ConsumerURL     string
	Signing         keys.Pair
	NextSigning     []keys.Certificate // published ahead of a rollover
	MetadataSigning keys.Pair
	Encryption      []keys.Pair // the first is published
	Operator        metadata.Operator

	// Strict allows the algorithms of eIDAS 1.4 alone.
	Strict bool
	// WantSigned asks for signed assertions, which a matching service can verify for itself.
	WantSigned bool
	Exceptions map[eidas.Country]Exceptions

	Peers func() *metadata.Snapshot
	Clock protocol.Clock
}

// Exceptions are how one country is treated otherwise than the rest.
type Exceptions struct {
	SkipScoping      bool
	SkipProviderName bool
	PreferRedirect   bool
	// ISO9 gives a Latin form to a name that comes in Cyrillic alone.
	ISO9 bool

	// These weaken a check.
	AllowRSA2048           bool
	AllowAESCBC            bool
	LaxSubjectConfirmation bool
}

// Party is a country's identity provider with the terms on which we talk to it.
type Party struct {
	*metadata.Node
	Exceptions
	Policy xmlsec.Policy
}

// Policy returns what member states may use. Production nodes still need RSA
// PKCS#1 with SHA-2 and rsa-oaep-mgf1p, which eIDAS 1.4 has dropped.
func Policy(strict bool) xmlsec.Policy {
	if strict {
		return strictPolicy
	}
	return tolerantPolicy
}

// They are made once, since the country page needs one for each country.
var strictPolicy, tolerantPolicy = newPolicy(true), newPolicy(false)

func newPolicy(strict bool) xmlsec.Policy {
	policy := xmlsec.Policy{
		Signatures: slices.Concat(xmlsec.ECDSA, xmlsec.PSS),
		Ciphers:    xmlsec.GCM,
		KeyMethods: []xmlsec.Algorithm{xmlsec.OAEP, xmlsec.KeyWrap256, xmlsec.KeyWrap128},
		MinRSABits: 3072,
	}
	if !strict {
		policy.Signatures = slices.Clip(append(policy.Signatures, xmlsec.PKCS1...))
		policy.KeyMethods = slices.Clip(append(policy.KeyMethods, xmlsec.OAEPMGF1P))
		policy.OAEPSHA1 = true
	}
	return policy
}

// MetadataPolicy is [Policy] for signatures on metadata, where states' anchors
// still include RSA-2048.
func MetadataPolicy(strict bool) xmlsec.Policy {
	policy := Policy(strict)
	if !strict {
		policy.MinRSABits = 2048
	}
	return policy
}

// Terms returns how we talk to a node, or says why we can't.
func (c *Connector) Terms(node *metadata.Node) (Party, error) {
	party := Party{Node: node, Policy: Policy(c.Strict)}
	for code, exceptions := range c.Exceptions {
		if code.Same(node.Country) {
			party.Exceptions = exceptions
		}
	}
	if party.AllowRSA2048 {
		party.Policy.MinRSABits = 2048
	}
	if party.AllowAESCBC {
		party.Policy.Ciphers = slices.Concat(xmlsec.GCM, xmlsec.CBC)
	}
	if node.Problem != nil {
		return party, node.Problem
	}
	if err := node.CheckSigningKeys(party.Policy); err != nil {
		return party, fmt.Errorf("its signing key is refused: %w", err)
	}
	return party, nil
}

// Signer takes our first choice that the party lists. With nothing in common it
// uses what eIDAS obliges every node to support.
func (c *Connector) Signer(to Party) xmlsec.Signer {
	// The EU node holds every certificate in a signature to its minimum sizes, and has ours from the metadata.
	leaf := keys.Pair{Key: c.Signing.Key, Chain: c.Signing.Chain[:1]}
	return signer(leaf, to.SignatureMethods(c.Signing.Key.Public()), to.Digests, to.Policy)
}

func signer(pair keys.Pair, methods, digests []xmlsec.Algorithm, policy xmlsec.Policy) xmlsec.Signer {
	mandatory := xmlsec.PSSSHA256
	if !mandatory.Fits(pair.Key.Public()) {
		mandatory = xmlsec.ECDSASHA256
	}
	return xmlsec.Signer{
		Key: pair.Key, Certificates: pair.Chain,
		Method: metadata.FirstCommon(policy.Signatures, methods, mandatory),
		Digest: metadata.FirstCommon(xmlsec.Digests, digests, xmlsec.SHA256),
	}
}
