// Package memberstate is the service provider that other countries' eIDAS nodes
// see, by the eIDAS specifications 1.4. It writes requests to them, and turns a
// response into a person only when every check has passed.
package memberstate

import (
	"fmt"
	"slices"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/metadata"
	"example.org/eidas-connector/internal/protocol"
	"example.org/eidas-connector/internal/xmlsec"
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
	Strict     bool
	Exceptions map[eidas.Country]Exceptions

	Peers func() *metadata.Snapshot
	Clock protocol.Clock
}

// Exceptions are how one country is treated otherwise than the rest.
type Exceptions struct {
	SkipScoping      bool
	SkipProviderName bool
	PreferRedirect   bool

	// These weaken a check.
	AllowRSA2048           bool
	AllowAESCBC            bool
	LaxSubjectConfirmation bool
}

// Country is a member state's node with the terms on which we talk to it.
type Country struct {
	*metadata.Node
	Exceptions
	Policy xmlsec.Policy
}

// Policy returns what member states may use. Production nodes still need RSA
// PKCS#1 with SHA-2 and rsa-oaep-mgf1p, which eIDAS 1.4 has dropped.
func Policy(strict bool) xmlsec.Policy {
	policy := xmlsec.Policy{
		Signatures: slices.Concat(xmlsec.ECDSA, xmlsec.PSS),
		Ciphers:    xmlsec.GCM,
		KeyMethods: []xmlsec.Algorithm{xmlsec.OAEP, xmlsec.KeyWrap256, xmlsec.KeyWrap128},
		MinRSABits: 3072,
	}
	if !strict {
		policy.Signatures = append(policy.Signatures, xmlsec.PKCS1...)
		policy.KeyMethods = append(policy.KeyMethods, xmlsec.OAEPMGF1P)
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
func (c *Connector) Terms(node *metadata.Node) (Country, error) {
	country := Country{Node: node, Policy: Policy(c.Strict)}
	for code, exceptions := range c.Exceptions {
		if code.Same(node.Country) {
			country.Exceptions = exceptions
		}
	}
	if country.AllowRSA2048 {
		country.Policy.MinRSABits = 2048
	}
	if country.AllowAESCBC {
		country.Policy.Ciphers = slices.Concat(xmlsec.GCM, xmlsec.CBC)
	}
	if node.Problem != nil {
		return country, node.Problem
	}
	if err := node.CheckSigningKeys(country.Policy); err != nil {
		return country, fmt.Errorf("its signing key is refused: %w", err)
	}
	return country, nil
}

// Country returns the node that speaks for a country, or says why there is none.
func (c *Connector) Country(code eidas.Country) (Country, error) {
	node := c.Peers().Node(code)
	if node == nil {
		return Country{}, fmt.Errorf("%s has no usable metadata", code)
	}
	return c.Terms(node)
}

// Countries returns the countries that can be used.
func (c *Connector) Countries() (countries []Country) {
	for node := range c.Peers().Serving() {
		if country, err := c.Terms(node); err == nil {
			countries = append(countries, country)
		}
	}
	return countries
}

// OutOfOrder returns a node for each country that a source names but that can't be used.
func (c *Connector) OutOfOrder() (nodes []*metadata.Node) {
	peers := c.Peers()
	for _, node := range slices.Concat(peers.Nodes, peers.Unreached()) {
		listed := slices.ContainsFunc(nodes, func(other *metadata.Node) bool { return other.Country.Same(node.Country) })
		if _, err := c.Country(node.Country); err != nil && node.Country != "" && !listed {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// Signer takes our first choice that the node lists. With nothing in common it
// uses what eIDAS obliges every node to support.
func (c *Connector) Signer(to Country) xmlsec.Signer {
	return signer(c.Signing, to.SignatureMethods(c.Signing.Key.Public()), to.Digests, to.Policy)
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
