package protocol

import (
	"math"
	"slices"

	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

type name struct{ space, local string }

func nameOf(e *xmltree.Element) name { return name{e.Space.URI, e.Local} }

func samlp(local string) name { return name{SAMLP.URI, local} }
func saml2(local string) name { return name{SAML.URI, local} }
func ds(local string) name    { return name{xmlsec.DS.URI, local} }
func xenc(local string) name  { return name{xmlsec.XEnc.URI, local} }

// particle is a run of elements, each with one of the names.
type particle struct {
	names       []name
	least, most int
}

// foreign stands for any element outside SAML's namespaces.
var foreign = name{}

func (p particle) admits(e *xmltree.Element) bool {
	isForeign := e.Space.URI != SAML.URI && e.Space.URI != SAMLP.URI && e.Space.URI != xmlsec.DS.URI
	return slices.Contains(p.names, nameOf(e)) || isForeign && slices.Contains(p.names, foreign)
}

func one(names ...name) particle   { return particle{names, 1, 1} }
func maybe(names ...name) particle { return particle{names, 0, 1} }
func some(names ...name) particle  { return particle{names, 1, math.MaxInt} }
func many(names ...name) particle  { return particle{names, 0, math.MaxInt} }

type rule struct {
	content []particle
	text    bool
	open    bool // any content

	required, optional []string
	foreignAttributes  bool
	anyAttribute       bool
}

var signable = []name{
	samlp("AuthnRequest"),
	samlp("AttributeQuery"),
	samlp("Response"),
	saml2("Assertion"),
	ds("Signature"),
}

var (
	versioned   = []string{"ID", "Version", "IssueInstant"}
	identifiers = []name{saml2("NameID"), saml2("BaseID"), saml2("EncryptedID")}

	textOnly  = rule{text: true}
	anything  = rule{open: true, anyAttribute: true}
	nameID    = rule{text: true, optional: []string{"NameQualifier", "SPNameQualifier", "Format", "SPProvidedID"}}
	method    = rule{open: true, required: []string{"Algorithm"}}
	encrypted = rule{content: []particle{one(xenc("EncryptedData")), many(xenc("EncryptedKey"))}}
)

// model follows the schemas of SAML 2.0, XML Signature and XML Encryption. It is
// stricter in refusing ds:Object, several References and CipherReference. It is
// looser in that Extensions may be empty, as real SPs send it, and that a
// SubjectConfirmation may lack its Method, which the reader judges.
var model = map[name]rule{
	samlp("AuthnRequest"): {
		content: []particle{
			maybe(saml2("Issuer")),
			maybe(ds("Signature")),
			maybe(samlp("Extensions")),
			maybe(saml2("Subject")),
			maybe(samlp("NameIDPolicy")),
			maybe(saml2("Conditions")),
			maybe(samlp("RequestedAuthnContext")),
			maybe(samlp("Scoping")),
		},
		required: versioned,
		optional: []string{
			"Destination", "Consent", "ForceAuthn", "IsPassive", "ProtocolBinding", "ProviderName",
			"AssertionConsumerServiceIndex", "AssertionConsumerServiceURL", "AttributeConsumingServiceIndex",
		},
	},
	samlp("Extensions"):   {open: true},
	samlp("NameIDPolicy"): {optional: []string{"Format", "SPNameQualifier", "AllowCreate"}},
	samlp("RequestedAuthnContext"): {
		content:  []particle{some(saml2("AuthnContextClassRef"), saml2("AuthnContextDeclRef"))},
		optional: []string{"Comparison"},
	},
	samlp("Scoping"): {
		content:  []particle{maybe(samlp("IDPList")), many(samlp("RequesterID"))},
		optional: []string{"ProxyCount"},
	},
	samlp("IDPList"):     {content: []particle{some(samlp("IDPEntry")), maybe(samlp("GetComplete"))}},
	samlp("IDPEntry"):    {required: []string{"ProviderID"}, optional: []string{"Name", "Loc"}},
	samlp("GetComplete"): textOnly,
	samlp("RequesterID"): textOnly,

	samlp("AttributeQuery"): {
		content: []particle{
			maybe(saml2("Issuer")),
			maybe(ds("Signature")),
			maybe(samlp("Extensions")),
			one(saml2("Subject")),
			many(saml2("Attribute")),
		},
		required: versioned,
		optional: []string{"Destination", "Consent"},
	},

	samlp("Response"): {
		content: []particle{
			maybe(saml2("Issuer")), maybe(ds("Signature")), maybe(samlp("Extensions")), one(samlp("Status")),
			many(saml2("Assertion"), saml2("EncryptedAssertion")),
		},
		required: versioned,
		optional: []string{"InResponseTo", "Destination", "Consent"},
	},
	samlp("Status"): {
		content: []particle{one(samlp("StatusCode")), maybe(samlp("StatusMessage")), maybe(samlp("StatusDetail"))},
	},
	samlp("StatusCode"):    {content: []particle{maybe(samlp("StatusCode"))}, required: []string{"Value"}},
	samlp("StatusMessage"): textOnly,
	samlp("StatusDetail"):  {open: true},

	saml2("Assertion"): {
		content: []particle{
			one(saml2("Issuer")),
			maybe(ds("Signature")),
			maybe(saml2("Subject")),
			maybe(saml2("Conditions")),
			maybe(saml2("Advice")),
			many(
				saml2("AuthnStatement"),
				saml2("AttributeStatement"),
				saml2("AuthzDecisionStatement"),
				saml2("Statement"),
			),
		},
		required: versioned,
	},
	saml2("Advice"): {
		content: []particle{
			many(
				saml2("Assertion"),
				saml2("EncryptedAssertion"),
				saml2("AssertionIDRef"),
				saml2("AssertionURIRef"),
				foreign,
			),
		},
	},
	saml2("Issuer"):  nameID,
	saml2("NameID"):  nameID,
	saml2("Subject"): {content: []particle{maybe(identifiers...), many(saml2("SubjectConfirmation"))}},
	saml2("SubjectConfirmation"): {
		content:  []particle{maybe(identifiers...), maybe(saml2("SubjectConfirmationData"))},
		optional: []string{"Method"},
	},
	saml2("SubjectConfirmationData"): {
		open: true, foreignAttributes: true,
		optional: []string{"NotBefore", "NotOnOrAfter", "Recipient", "InResponseTo", "Address"},
	},
	saml2("Conditions"): {
		content: []particle{
			many(saml2("AudienceRestriction"), saml2("OneTimeUse"), saml2("ProxyRestriction"), saml2("Condition")),
		},
		optional: []string{"NotBefore", "NotOnOrAfter"},
	},
	saml2("AudienceRestriction"): {content: []particle{some(saml2("Audience"))}},
	saml2("Audience"):            textOnly,
	saml2("OneTimeUse"):          {},
	saml2("ProxyRestriction"):    {content: []particle{many(saml2("Audience"))}, optional: []string{"Count"}},
	saml2("AuthnStatement"): {
		content:  []particle{maybe(saml2("SubjectLocality")), one(saml2("AuthnContext"))},
		required: []string{"AuthnInstant"},
		optional: []string{"SessionIndex", "SessionNotOnOrAfter"},
	},
	saml2("SubjectLocality"): {optional: []string{"Address", "DNSName"}},
	saml2("AuthnContext"): {
		content: []particle{
			maybe(saml2("AuthnContextClassRef")), maybe(saml2("AuthnContextDecl"), saml2("AuthnContextDeclRef")),
			many(saml2("AuthenticatingAuthority")),
		},
	},
	saml2("AuthnContextClassRef"):    textOnly,
	saml2("AuthnContextDeclRef"):     textOnly,
	saml2("AuthnContextDecl"):        anything,
	saml2("AuthenticatingAuthority"): textOnly,
	saml2("AttributeStatement"):      {content: []particle{some(saml2("Attribute"), saml2("EncryptedAttribute"))}},
	saml2("Attribute"): {
		content: []particle{many(saml2("AttributeValue"))}, foreignAttributes: true,
		required: []string{"Name"}, optional: []string{"NameFormat", "FriendlyName"},
	},
	saml2("AttributeValue"):     anything,
	saml2("EncryptedAssertion"): encrypted,
	saml2("EncryptedAttribute"): encrypted,
	saml2("EncryptedID"):        encrypted,

	ds("Signature"): {
		content:  []particle{one(ds("SignedInfo")), one(ds("SignatureValue")), maybe(ds("KeyInfo"))},
		optional: []string{"Id"},
	},
	ds("SignedInfo"): {
		content:  []particle{one(ds("CanonicalizationMethod")), one(ds("SignatureMethod")), one(ds("Reference"))},
		optional: []string{"Id"},
	},
	ds("Reference"): {
		content:  []particle{maybe(ds("Transforms")), one(ds("DigestMethod")), one(ds("DigestValue"))},
		optional: []string{"Id", "URI", "Type"},
	},
	ds("Transforms"):             {content: []particle{some(ds("Transform"))}},
	ds("Transform"):              method,
	ds("CanonicalizationMethod"): method,
	ds("SignatureMethod"):        method,
	ds("DigestMethod"):           method,
	ds("DigestValue"):            textOnly,
	ds("SignatureValue"):         {text: true, optional: []string{"Id"}},
	ds("KeyInfo"):                {open: true, optional: []string{"Id"}},

	xenc("EncryptedData"): {
		content: []particle{
			maybe(xenc("EncryptionMethod")),
			maybe(ds("KeyInfo")),
			one(xenc("CipherData")),
			maybe(xenc("EncryptionProperties")),
		},
		optional: []string{"Id", "Type", "MimeType", "Encoding"},
	},
	xenc("EncryptedKey"): {
		content: []particle{
			maybe(xenc("EncryptionMethod")),
			maybe(ds("KeyInfo")),
			one(xenc("CipherData")),
			maybe(xenc("EncryptionProperties")),
			maybe(xenc("ReferenceList")),
			maybe(xenc("CarriedKeyName")),
		},
		optional: []string{"Id", "Type", "MimeType", "Encoding", "Recipient"},
	},
	xenc("EncryptionMethod"): method,
	xenc("CipherData"):       {content: []particle{one(xenc("CipherValue"))}},
	xenc("CipherValue"):      textOnly,
}
