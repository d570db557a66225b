package mock

import (
	"crypto/rsa"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/source/hub/ida"
)

// The sources of the rules, all of eIDAS 1.4 but the last two.
const (
	format       = "SAML Message Format "
	architecture = "Interoperability Architecture "
	cryptography = "Cryptographic Requirements "
	journey      = "Hub Service Profile, "
	quirk        = "This kind of node"
)

// verdict has the rules that were broken. A broken SHOULD is only advice.
type verdict struct {
	broken []error
	advice []string
}

func (v *verdict) must(source, rule string, holds bool) {
	if !holds {
		v.broken = append(v.broken, fmt.Errorf("%s: %s", source, rule))
	}
}

func (v *verdict) should(source, rule string, holds bool) {
	if !holds {
		v.advice = append(v.advice, source+": "+rule)
	}
}

func (v *verdict) err() error { return errors.Join(v.broken...) }

func eidasAlgorithms() xmlsec.Policy {
	return xmlsec.Policy{Signatures: slices.Concat(xmlsec.ECDSA, xmlsec.PSS), MinRSABits: 3072}
}

func isTrue(text string) bool { return text == "true" || text == "1" }

func timeOf(text string) time.Time {
	var instant saml.RelaxedTime
	_ = instant.UnmarshalText([]byte(text)) // a bad one is long past
	return time.Time(instant)
}

// judgeMetadata can't know Sweden's trust anchor, so it verifies the signature with the certificate in it.
func (v *verdict) judgeMetadata(entity *xmltree.Element, connector connector) {
	md := protocol.MD
	role := entity.Child(md, "SPSSODescriptor")
	v.must(
		format+"2.1.1",
		"the metadata must have a validUntil that has not passed",
		timeOf(entity.Attr("validUntil")).After(time.Now()),
	)
	v.must(format+"2.1.1", "AuthnRequestsSigned must be true", isTrue(role.Attr("AuthnRequestsSigned")))
	v.must(
		format+"2.1.1",
		"each KeyDescriptor must have a use",
		!slices.ContainsFunc(role.Children(md, "KeyDescriptor"), func(key *xmltree.Element) bool {
			return key.Attr("use") == ""
		}),
	)
	v.must(format+"2.1.1", "the signature algorithms must be declared", first(entity, "SigningMethod") != nil)
	v.must(
		format+"4.2",
		"NodeCountry must be in the role's Extensions",
		len(role.Child(md, "Extensions").Child(protocol.EIDAS, "NodeCountry").Text()) == 2,
	)
	v.must(
		cryptography+"3.5.2",
		"signing and encryption must use different keys",
		!slices.ContainsFunc(connector.signing, func(c keys.Certificate) bool {
			return keys.Equal(c.Key, connector.encryption[0].Key)
		}),
	)
	key, isRSA := connector.encryption[0].Key.(*rsa.PublicKey)
	v.must(
		cryptography+"3.2.2.1", "an RSA encryption key must have 3072 bits or more", !isRSA || key.N.BitLen() >= 3072,
	)
	v.should(
		format+"2.1.1",
		"the entityID should be an https URL, which a live node demands",
		strings.HasPrefix(connector.entityID, "https://"),
	)
	v.should(
		format+"2.1.1",
		"the metadata should have an Organization and contacts",
		entity.Child(md, "Organization") != nil && entity.Child(md, "ContactPerson") != nil,
	)

	v.judgeCertificates("metadata", entity)
	_, err := xmlsec.Verify(entity, KeysInSignature(entity), eidasAlgorithms())
	v.must(
		architecture+"6.3",
		fmt.Sprintf("the metadata must be signed with an eIDAS algorithm, and carry its certificate (%v)", err),
		err == nil,
	)
}

// judgeCertificates is the EU node's rule for every certificate in a signature, those of CAs included.
func (v *verdict) judgeCertificates(what string, signed *xmltree.Element) {
	for _, element := range xmlsec.Certificates(signed.Child(xmlsec.DS, "Signature").Child(xmlsec.DS, "KeyInfo")) {
		der, _ := element.Base64()
		certificate, err := x509.ParseCertificate(der)
		if err != nil {
			continue // Java reads some that Go can't
		}
		weakHash := strings.Contains(certificate.SignatureAlgorithm.String(), "SHA1") ||
			certificate.SignatureAlgorithm == x509.MD5WithRSA
		v.must(
			quirk,
			fmt.Sprintf(
				"each certificate in the %s's signature must have RSA-3072 or P-256 and SHA-256, or better", what,
			),
			eidasAlgorithms().CheckKey(certificate.PublicKey) == nil && !weakHash,
		)
	}
}

func (m *MemberState) judgeRequest(v *verdict, root *xmltree.Element, relayState string) {
	age := time.Since(timeOf(root.Attr("IssueInstant")))
	v.must(
		architecture+"6.4",
		"the Issuer must be the connector's entityID",
		root.Child(protocol.SAML, "Issuer").Text() == m.connector.entityID,
	)
	v.must("SAML Bindings 3.5.5.2", "the Destination must be this endpoint", root.Attr("Destination") == m.endpoint())
	v.must("SAML Bindings 3.5.3", "the RelayState must not be over 80 bytes", len(relayState) <= 80)
	v.should("SAML Core 3.2.1", "the IssueInstant should be within five minutes", age.Abs() < 5*time.Minute)
	v.must(format+"2.4.1", "ForceAuthn must be true", isTrue(root.Attr("ForceAuthn")) || m.isHub())
	v.must(
		architecture+"5",
		"there must be one RequestedAuthnContext",
		len(root.Children(protocol.SAMLP, "RequestedAuthnContext")) == 1,
	)
	if m.isHub() {
		judgeHubRequest(v, root)
		return
	}
	extensions, context := root.Child(protocol.SAMLP, "Extensions"), root.Child(protocol.SAMLP, "RequestedAuthnContext")
	sector, consumer := extensions.Child(protocol.EIDAS, "SPType").Text(), root.Attr("AssertionConsumerServiceURL")
	v.must(format+"4.1", "SPType must be public or private, in the request or in the metadata but not in both",
		slices.Contains([]string{"public", "private"}, sector+m.connector.sector))
	v.must(format+"4.2", "NodeCountry must not be in a request", first(root, "NodeCountry") == nil)
	v.must(
		format+"2.4.1",
		"an AssertionConsumerServiceURL must equal the metadata's",
		consumer == "" || consumer == m.connector.consumerURL,
	)
	v.should(
		format+"2.4.1",
		"AssertionConsumerServiceURL and ProtocolBinding should be left out",
		consumer+root.Attr("ProtocolBinding") == "",
	)
	v.should(format+"2.4.1", "IsPassive should be false", !isTrue(root.Attr("IsPassive")))
	v.should(format+"2.4.1", "there should be a NameIDPolicy", root.Child(protocol.SAMLP, "NameIDPolicy") != nil)
	v.should(
		format+"2.4.1",
		"Scoping should name the relying party",
		m.Kind.RefusesScoping || first(root, "RequesterID") != nil,
	)
	v.must(
		quirk,
		"it refuses Scoping, so the connector must leave that out",
		!m.Kind.RefusesScoping || root.Child(protocol.SAMLP, "Scoping") == nil,
	)
	v.must(quirk, "a ProviderName must be under 128 characters", len([]rune(root.Attr("ProviderName"))) < 128)
	onlyNotified := !slices.ContainsFunc(
		context.Children(protocol.SAML, "AuthnContextClassRef"),
		func(class *xmltree.Element) bool {
			level, _ := eidas.ParseLevel(class.Text())
			return !level.Notified
		},
	)
	v.must(format+"2.4.1", "Comparison must be minimum for notified levels, and exact with any other",
		context.Attr("Comparison") == map[bool]string{true: "minimum", false: "exact"}[onlyNotified])
	m.judgeAttributes(v, extensions.Child(protocol.EIDAS, "RequestedAttributes"))
}

func (m *MemberState) judgeAttributes(v *verdict, requested *xmltree.Element) {
	missing := eidas.MandatoryAttributes()
	for element := range requested.Elements() {
		name := eidas.AttributeName(element.Attr("Name"))
		friendly, mandatory := element.Attr("FriendlyName"), slices.Contains(eidas.MandatoryAttributes(), name)
		missing = slices.DeleteFunc(missing, func(other eidas.AttributeName) bool { return other == name })
		v.must(
			format+"2.3.2",
			fmt.Sprintf("%.100s is requested, and is not in this node's metadata", name),
			slices.Contains(m.Attributes, name),
		)
		v.must(
			format+"2.3.2",
			fmt.Sprintf("%.100s must have isRequired=%t", name, mandatory),
			isTrue(element.Attr("isRequired")) == mandatory,
		)
		v.must(
			"SAML Attribute Profile 2.1",
			fmt.Sprintf("%.100s must have the uri NameFormat, and no FriendlyName but its own", name),
			element.Attr("NameFormat") == protocol.URINameFormat && (friendly == "" || friendly == name.FriendlyName()),
		)
	}
	v.must(format+"2.3.2", fmt.Sprintf("the mandatory attributes %s must be requested", missing), len(missing) == 0)
}

func judgeHubRequest(v *verdict, root *xmltree.Element) {
	policy := root.Child(protocol.SAMLP, "NameIDPolicy")
	v.must(
		journey+"step 6",
		"NameIDPolicy must be persistent, with an SPNameQualifier",
		policy.Attr("Format") == string(saml.PersistentNameIDFormat) && policy.Attr("SPNameQualifier") != "",
	)
	v.must(
		journey+"AuthnRequest usage",
		"Scoping must have ProxyCount 0",
		root.Child(protocol.SAMLP, "Scoping").Attr("ProxyCount") == "0",
	)
	v.must(
		journey+"AuthnRequest usage",
		"there must be no IsPassive or AssertionConsumerServiceURL",
		root.Attr("IsPassive")+root.Attr("AssertionConsumerServiceURL") == "",
	)
	v.must(
		journey+"AuthnRequest usage",
		"the level must be one of the profile's",
		slices.Contains(ida.Levels[:], first(root, "AuthnContextClassRef").Text()),
	)
}
