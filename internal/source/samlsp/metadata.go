package samlsp

import (
	"slices"
	"strconv"
	"strings"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/ops/version"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/saml/protocol"
)

const applicationAttribute = "http://eidas.europa.eu/entity-attributes/application-identifier"

// protocolVersions are all published, since an EU node refuses a connector with none in common.
var protocolVersions = []string{"1.4", "1.3", "1.2", "1.1"}

// NameIDFormats returns those that we take, in our order of preference.
func NameIDFormats() []saml.NameIDFormat {
	return []saml.NameIDFormat{saml.PersistentNameIDFormat, saml.UnspecifiedNameIDFormat, saml.TransientNameIDFormat}
}

// SharesProtocolVersion reports whether the node lists a version of ours, or none.
func (p Party) SharesProtocolVersion() bool {
	return len(p.ProtocolVersions) == 0 || slices.ContainsFunc(p.ProtocolVersions, func(published string) bool {
		// Germany publishes 1.4.1, a revision of 1.4.
		return slices.ContainsFunc(protocolVersions, func(ours string) bool {
			return strings.HasPrefix(published+".", ours+".")
		})
	})
}

// Publisher returns the source of our connector metadata. Its signature carries
// the chain to Sweden's trust anchor.
func (c *Connector) Publisher() *metadata.Publisher {
	return &metadata.Publisher{
		Describe: c.describe,
		Signer:   signer(c.MetadataSigning, nil, nil, Policy(true)),
		Now:      c.Clock.Now,
	}
}

// describe follows the SAML Message Format, section 2.1.1. It declares the 1.4
// algorithms alone, so that no node picks an older one on our account.
func (c *Connector) describe() metadata.Own {
	role, extensions := metadata.NewRole("SPSSODescriptor")
	role.Set("AuthnRequestsSigned", "true").Set("WantAssertionsSigned", strconv.FormatBool(c.WantSigned))
	extensions.Add(protocol.EIDAS, "NodeCountry").SetText("SE")
	// German middleware, and the EU node before 2.9, keep only the last signing key.
	metadata.AddNextKeys(role, c.Signing, c.NextSigning)
	metadata.AddKey(role, "signing", c.Signing)
	metadata.AddEncryptionKey(role, c.Encryption[0], Policy(true))
	metadata.AddNameIDFormats(role, NameIDFormats()...)
	role.Add(protocol.MD, "AssertionConsumerService").
		Set("Binding", saml.HTTPPostBinding).Set("Location", c.ConsumerURL).Set("index", "0").Set("isDefault", "true")
	return metadata.Own{
		EntityID: c.EntityID, Operator: c.Operator, Policy: Policy(true), Role: role,
		Attributes: []metadata.EntityAttribute{
			{Name: metadata.ProtocolVersionAttribute, Values: protocolVersions},
			{Name: applicationAttribute, Values: []string{"SE:eidas-connector:" + version.Number}},
		},
	}
}
