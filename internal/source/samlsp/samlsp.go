// Package samlsp is the service provider that other countries' eIDAS nodes
// see, by the eIDAS specifications 1.4. It writes requests to them, and turns a
// response into a person only when every check has passed.
package samlsp

import (
	"errors"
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
	// Hub is nil for a country that speaks eIDAS.
	Hub *Hub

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
	if country.Hub != nil && node.PostURL == "" {
		return country, errors.New("a hub's provider needs a SingleSignOnService for HTTP-POST")
	}
	if err := node.CheckSigningKeys(country.Policy); err != nil {
		return country, fmt.Errorf("its signing key is refused: %w", err)
	}
	return country, nil
}

// Providers returns the one node that speaks for a country or, for a hub, its
// providers. If there is none, it says why.
func (c *Connector) Providers(code eidas.Country) (providers []Country, err error) {
	for _, node := range c.Peers().Serving(code) {
		var provider Country
		if provider, err = c.Terms(node); err == nil {
			providers = append(providers, provider)
		}
	}
	switch {
	case providers != nil:
		return providers, nil
	case err == nil:
		err = fmt.Errorf("%s has no usable metadata", code)
	}
	return nil, err
}

// OutOfOrder returns a node for each country that a source names but that can't be used.
func (c *Connector) OutOfOrder() (nodes []*metadata.Node) {
	peers := c.Peers()
	for _, node := range slices.Concat(peers.Nodes, peers.Unreached()) {
		if _, err := c.Terms(node); err == nil && slices.Contains(peers.Serving(node.Country), node) {
			continue // the usual case, which spares the country page a list of providers for each node
		}
		listed := slices.ContainsFunc(nodes, func(other *metadata.Node) bool { return other.Country.Same(node.Country) })
		if _, err := c.Providers(node.Country); err != nil && node.Country != "" && !listed {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// Signer takes our first choice that the node lists. With nothing in common it
// uses what eIDAS obliges every node to support.
func (c *Connector) Signer(to Country) xmlsec.Signer {
	methods := to.SignatureMethods(c.Signing.Key.Public())
	if to.Hub != nil && methods == nil && xmlsec.RSASHA256.Fits(c.Signing.Key.Public()) {
		methods = []xmlsec.Algorithm{xmlsec.RSASHA256} // it has no duty to know PSS
	}
	// The EU node holds every certificate in a signature to its minimum sizes, and has ours from the metadata.
	leaf := keys.Pair{Key: c.Signing.Key, Chain: c.Signing.Chain[:1]}
	return signer(leaf, methods, to.Digests, to.Policy)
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
