package mock

import (
	"crypto"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/beevik/etree"
	"github.com/crewjam/saml"
	dsig "github.com/russellhaering/goxmldsig"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/source/hub/ida"
)

// Fault is a way to spoil a successful draft.
type Fault struct {
	Name, About string
	// fits is nil if every kind of node can have it.
	fits  func(*MemberState) bool
	apply func(*Draft)
}

// first returns the first element with a local name, or nil.
func first(root *xmltree.Element, local string) (found *xmltree.Element) {
	root.Walk(func(e *xmltree.Element) bool {
		if e.Local == local {
			found = e
		}
		return found == nil
	})
	return found
}

func in(offset time.Duration) string { return protocol.Instant(time.Now().Add(offset)) }

func isEIDAS(m *MemberState) bool { return !m.isHub() }
func hasRSA(m *MemberState) bool  { return xmlsec.RSASHA256.Fits(m.Signing.Key.Public()) }

// afterSigning changes a response that has been signed.
func afterSigning(change func(*Draft)) func(*Draft) {
	return func(d *Draft) {
		d.Sign = func(d *Draft) error {
			defer change(d)
			return d.Signer.Sign(d.Response)
		}
	}
}

func (d *Draft) setStatus(code, subStatus, detail string) {
	status := d.Response.Child(protocol.SAMLP, "Status")
	status.Nodes = protocol.NewResponse("", "", protocol.Status{Code: code, SubCode: subStatus, Detail: detail}, time.Now()).
		Child(protocol.SAMLP, "Status").
		Nodes
}

// Faults are those that a tester can pick, and that a scenario can name.
var Faults = []Fault{
	{"unsigned", "The Response is not signed, though the assertion is", nil, func(d *Draft) {
		d.SignAssertions, d.Sign = true, func(*Draft) error { return nil }
	}},
	{"unknown-key", "It is signed with a key that is not in the metadata", nil, func(d *Draft) {
		d.Sign = func(d *Draft) error {
			stranger, err := keys.Generate(keys.P256, "stranger")
			if err != nil {
				return err
			}
			return xmlsec.Signer{
				Key:          stranger.Key,
				Certificates: stranger.Chain,
				Method:       xmlsec.ECDSASHA256,
				Digest:       xmlsec.SHA256,
			}.Sign(d.Response)
		}
	}},
	{
		"tampered",
		"It is changed after it was signed",
		nil,
		afterSigning(func(d *Draft) { d.Response.Set("IssueInstant", in(time.Second)) }),
	},
	{"wrapped", "A signed Response is hidden inside an unsigned one", nil, afterSigning(func(d *Draft) {
		signed := d.Response
		d.Response, _ = xmltree.Parse(string(xmltree.Marshal(signed)), protocol.MessageLimits)
		d.Response.Set("ID", protocol.NewID()).InsertAt(2, xmltree.New(protocol.SAMLP, "Extensions").Append(signed))
	})},
	{
		"pkcs1",
		"It is signed with RSA PKCS#1 v1.5, as older nodes sign",
		hasRSA,
		func(d *Draft) { d.Signer.Method = xmlsec.RSASHA256 },
	},
	{"sha1", "It is signed with RSA-SHA1", hasRSA, func(d *Draft) {
		d.Sign = func(d *Draft) (err error) { d.Response, err = SignWithSHA1(d.Response, d.Signer); return err }
	}},
	{"cbc", "The assertion is encrypted with AES-CBC", nil, func(d *Draft) { d.Recipient.Cipher = xmlsec.AES256CBC }},
	{
		"aes128-gcm",
		"The assertion is encrypted with AES-128-GCM, which is allowed",
		nil,
		func(d *Draft) { d.Recipient.Cipher = xmlsec.AES128GCM },
	},
	{
		"plaintext",
		"The assertion is not encrypted",
		nil,
		func(d *Draft) { d.Response.Append(d.Assertion); d.Assertion = nil },
	},
	{"two-assertions", "There are two assertions", isEIDAS, func(d *Draft) {
		d.Event, _ = xmltree.Parse(string(xmltree.Marshal(d.Assertion)), protocol.MessageLimits)
		d.Event.Set("ID", protocol.NewID())
	}},
	{"expired", "The assertion expired an hour ago", isEIDAS, func(d *Draft) {
		first(d.Assertion, "Conditions").Set("NotBefore", in(-2*time.Hour)).Set("NotOnOrAfter", in(-time.Hour))
	}},
	{
		"audience",
		"The assertion is for another audience",
		isEIDAS,
		func(d *Draft) { first(d.Assertion, "Audience").SetText("https://other.invalid") },
	},
	{"in-response-to", "It answers another request", nil, func(d *Draft) {
		id := protocol.NewID()
		d.Response.Set("InResponseTo", id)
		first(d.Assertion, "SubjectConfirmationData").Set("InResponseTo", id)
	}},
	{
		"other-country",
		"The identifier is another country's",
		isEIDAS,
		func(d *Draft) { first(d.Assertion, "AttributeValue").SetText("ZZ/SE/1234567890") },
	},
	{"representative", "Someone acts for the person", isEIDAS, func(d *Draft) {
		addTypedAttribute(
			first(d.Assertion, "AttributeStatement"),
			plain(eidas.AttributeName(naturalPerson.URI+"/representative/PersonIdentifier"), "ZZ/SE/1234567890"),
		)
	}},
	{
		"two-people",
		"The two assertions are about different people",
		(*MemberState).isHub,
		func(d *Draft) { first(d.Event, "NameID").SetText("someone-else") },
	},
	{"cancel", "The user cancels", (*MemberState).isHub, func(d *Draft) {
		d.Assertion, d.Event = nil, nil
		d.setStatus(saml.StatusResponder, saml.StatusNoAuthnContext, ida.Cancelled)
	}},
	{"pending", "The user is not yet verified at the level", (*MemberState).isHub, func(d *Draft) {
		first(d.Event, "AuthnContextClassRef").SetText(ida.Levels[0])
		d.setStatus(saml.StatusSuccess, "", ida.Pending)
	}},
	{"fraud", "The provider reports a fraud event", (*MemberState).isHub, func(d *Draft) {
		first(d.Event, "AuthnContextClassRef").SetText(ida.FraudLevel)
		AddHubValue(d.Event, ida.GPG45Status, "GPG45StatusType", "FI01")
		AddHubValue(d.Event, ida.FraudEventID, "IDPFraudEventIDType", "MOCK20260101-1")
	}},
}

func (m *MemberState) faults() []Fault {
	return slices.DeleteFunc(slices.Clone(Faults), func(fault Fault) bool {
		return fault.fits != nil && !fault.fits(m)
	})
}

// Spoil applies the named fault to a successful draft.
func (m *MemberState) Spoil(draft *Draft, name string) error {
	for _, fault := range m.faults() {
		if fault.Name == name && draft.Assertion != nil {
			fault.apply(draft)
			return nil
		}
	}
	return fmt.Errorf("%s has no fault %q for this answer", m.Country, name)
}

// SignWithSHA1 uses goxmldsig, since our own signer can't.
func SignWithSHA1(message *xmltree.Element, signer xmlsec.Signer) (*xmltree.Element, error) {
	document := etree.NewDocument()
	context, err := dsig.NewSigningContext(signer.Key, signer.Certificates)
	err = errors.Join(err, document.ReadFromBytes(xmltree.Marshal(message)))
	if err != nil {
		return nil, err
	}
	context.Hash, context.Canonicalizer = crypto.SHA1, dsig.MakeC14N10ExclusiveCanonicalizerWithPrefixList("")
	signature, err := context.ConstructSignature(document.Root(), true)
	if err != nil {
		return nil, err
	}
	document.Root().InsertChildAt(1, signature) // after the Issuer
	text, err := document.WriteToString()
	if err != nil {
		return nil, err
	}
	return xmltree.Parse(text, protocol.MessageLimits)
}

// FaultNames returns the name of each of the [Faults].
func FaultNames() (names []string) {
	for _, fault := range Faults {
		names = append(names, fault.Name)
	}
	return names
}
