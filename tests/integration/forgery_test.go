package integration

import (
	"bytes"
	"crypto"
	"crypto/rsa"
	"crypto/sha1"
	"strings"
	"testing"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// These tests name the cause that each refusal must have. Several checks stand
// behind each other, so a test that only wanted a refusal would pass with one gone.

var asVictim = values(eidas.PersonIdentifier, "XA/SE/9999999999")

func signatureOf(e *element) *element { return e.Child(xmlsec.DS, "Signature") }

// detach takes the signature out of a signed element.
func detach(signed *element) *element {
	signature := signatureOf(signed)
	signed.Remove(signature)
	return signature
}

// forgedResponse is unsigned, and holds the victim's assertion under the connector's public key.
func (v *visit) forgedResponse() *element {
	draft := v.draft()
	asVictim(draft.Assertion)
	testenv.OK(v, draft.Encrypt(xmltree.Marshal(draft.Assertion)))
	return draft.Response
}

// Forms 1 and 2 of Somorovsky et al., "On Breaking SAML" (2012), as SAML Raider numbers them.
func TestAWrappedResponseIsRefused(t *testing.T) {
	r := newRig(t, setup{})
	extensions := func(e *element) *element { return xmltree.New(protocol.SAMLP, "Extensions").Append(e) }
	for name, c := range map[string]struct {
		wrap  func(forged, original *element)
		cause string
	}{
		"1 original inside the signature": {func(forged, original *element) { forged.InsertAt(1, detach(original).Append(original)) },
			"Response is unknown, repeated or out of order in Signature"},
		"2 original beside the signature": {func(forged, original *element) { forged.InsertAt(1, detach(original)).InsertAt(1, original) },
			"Response is unknown, repeated or out of order in Response"},
		"original in Extensions": {func(forged, original *element) { forged.InsertAt(1, extensions(original)) }, "Response is hidden inside Extensions"},
		"original in KeyInfo": {func(forged, original *element) {
			signature := detach(original)
			find(signature, "KeyInfo").Append(original)
			forged.InsertAt(1, signature)
		}, "Response is hidden inside KeyInfo"},
		"original with the same ID": {func(forged, original *element) {
			forged.Set("ID", original.Attr("ID")).InsertAt(1, detach(original)).InsertAt(2, extensions(original))
		}, "is a duplicate"},
		"signature moved":         {func(forged, original *element) { forged.InsertAt(1, detach(original)) }, "refers to something other"},
		"signature and ID copied": {func(forged, original *element) { forged.Set("ID", original.Attr("ID")).InsertAt(1, detach(original)) }, "changed after it was signed"},
	} {
		t.Run(name, func(t *testing.T) {
			v := r.in(t).begin().choose("XA")
			forged := v.forgedResponse()
			c.wrap(forged, parse(v.sealed(v.draft())))
			v.deliver(xmltree.Marshal(forged)).wantRefusal(c.cause)
		})
	}
}

// Forms 3 to 8 wrap a signed assertion. Each is tried as a forger would send it,
// in an unsigned Response, and again as if the Response's signature had been beaten.
func TestAWrappedAssertionIsRefused(t *testing.T) {
	r := newRig(t, setup{})
	for name, c := range map[string]struct {
		wrap  func(forged, original *element) []*element
		cause string
	}{
		"3 forgery before the original": {func(forged, original *element) []*element { return []*element{forged, original} }, "exactly one assertion"},
		"4 original inside the forgery": {func(forged, original *element) []*element { return []*element{forged.Append(original)} },
			"Assertion is unknown, repeated or out of order in Assertion"},
		"5 signature moved to the forgery": {func(forged, original *element) []*element {
			return []*element{forged.InsertAt(1, detach(original)), original}
		}, "exactly one assertion"},
		"6 original inside the signature": {func(forged, original *element) []*element {
			return []*element{forged.InsertAt(1, detach(original).Append(original))}
		}, "Assertion is unknown, repeated or out of order in Signature"},
		"7 original in an extension": {func(forged, original *element) []*element {
			find(forged, "SubjectConfirmationData").Add(protocol.SAMLP, "Extensions").Append(original)
			return []*element{forged}
		}, "Assertion is hidden inside Extensions"},
		"8 original in an Object": {func(forged, original *element) []*element {
			signature := detach(original)
			signature.Add(xmlsec.DS, "Object").Append(original)
			return []*element{forged.InsertAt(1, signature)}
		}, "Object is unknown"},
	} {
		t.Run(name, func(t *testing.T) {
			for _, responseSigned := range []bool{false, true} {
				v := r.in(t).begin().choose("XA")
				draft, forged := v.draft(), v.draft().Assertion
				asVictim(forged)
				testenv.OK(t, draft.Signer.Sign(draft.Assertion))
				for _, assertion := range c.wrap(forged, draft.Assertion) {
					testenv.OK(t, draft.Encrypt(xmltree.Marshal(assertion)))
				}
				draft.Assertion = nil
				if responseSigned {
					v.deliver(v.sealed(draft)).wantRefusal(c.cause)
				} else {
					v.deliver(xmltree.Marshal(draft.Response)).wantRefusal("the Response is not signed")
				}
			}
		})
	}
}

func TestASignedAssertionDoesNotReplaceTheResponsesSignature(t *testing.T) {
	v := newRig(t, setup{}).visit().begin().choose("XA")
	draft := v.draft()
	testenv.OK(t, draft.Signer.Sign(draft.Assertion))
	testenv.OK(t, draft.Encrypt(xmltree.Marshal(draft.Assertion)))
	v.deliver(xmltree.Marshal(draft.Response)).wantRefusal("the Response is not signed")
}

func TestAValueCutByACommentOrAnInstructionIsRefused(t *testing.T) {
	r := newRig(t, setup{})
	for _, cut := range []string{"<!---->", "<?x?>"} {
		v := r.visit().begin().choose("XA")
		v.answerWith(func(d *mock.Draft) {
			values(eidas.PersonIdentifier, "XA/SE/9999999999-mine")(d.Assertion)
			_ = d.Encrypt(bytes.Replace(xmltree.Marshal(d.Assertion), []byte("-mine"), []byte(cut+"-mine"), 1))
			d.Assertion = nil
		}).wantRefusal("splits the value of AttributeValue")

		// A comment leaves the signature valid.
		for _, local := range []string{"Issuer", "DigestValue"} {
			v = r.visit().begin().choose("XA")
			response := v.sealed(v.draft())
			value := find(parse(response), local).Text()
			v.deliver(bytes.Replace(response, []byte(value), []byte(value[:8]+cut+value[8:]), 1)).wantRefusal("splits the value of " + local)
		}
	}
}

func TestWhatTwoParsersWouldReadDifferentlyIsRefused(t *testing.T) {
	r := newRig(t, setup{})
	for name, c := range map[string]struct{ old, new, cause string }{
		"an attribute twice":     {` Destination=`, ` Destination="x" Destination=`, "Destination twice"},
		"a qualified namesake":   {` Destination=`, ` saml2p:InResponseTo="_x" Destination=`, "unknown attribute InResponseTo"},
		"a second kind of ID":    {` Destination=`, ` xml:id="_x" Destination=`, "unknown attribute id"},
		"xml bound anew":         {` Destination=`, ` xmlns:xml="urn:x" Destination=`, "reserved prefix"},
		"a colon too many":       {`<saml2p:Status>`, `<saml2p::Status>`, "malformed"},
		"a foreign Status":       {`<saml2p:Status>`, `<saml2p:Status xmlns:saml2p="urn:x">`, "Status is unknown"},
		"a foreign Signature":    {`<ds:Signature xmlns:ds="` + xmlsec.DS.URI, `<ds:Signature xmlns:ds="urn:x`, "Signature is unknown"},
		"defaults from a DTD":    {`<saml2p:Response`, `<!DOCTYPE r [<!ATTLIST r a CDATA "x">]><saml2p:Response`, "DTD"},
		"a second root":          {`</saml2p:Response>`, `</saml2p:Response><Response/>`, "after the root"},
		"an undeclared prefix":   {` Destination=`, ` x:ID="_x" Destination=`, "not declared"},
		"text between the parts": {`<saml2p:Status>`, `x<saml2p:Status>`, "Response holds text"},
	} {
		t.Run(name, func(t *testing.T) {
			v := r.in(t).begin().choose("XA")
			v.deliver(bytes.Replace(v.sealed(v.draft()), []byte(c.old), []byte(c.new), 1)).wantRefusal(c.cause)
		})
	}
	// Where the schema allows a qualified namesake, it must count for nothing.
	foreign := xmltree.Namespace{Prefix: "z", URI: "urn:z"}
	r.visit().begin().choose("XA").answer(func(assertion *element) {
		data := find(assertion, "SubjectConfirmationData")
		data.SetQualified(foreign, "Recipient", data.Attr("Recipient")).Set("Recipient", "https://other.invalid")
	}).wantRefusal("wrong Recipient")
}

func TestAKeyInKeyInfoCountsForNothing(t *testing.T) {
	r := newRig(t, setup{})
	stranger := testenv.Key(keys.P256, "stranger")
	for _, certificates := range [][][]byte{stranger.Chain, r.states["XA"].Signing.Chain} {
		r.visit().begin().choose("XA").answerWith(func(d *mock.Draft) { d.Signer.Key, d.Signer.Certificates = stranger.Key, certificates }).
			wantRefusal("does not verify with any trusted key")
	}
}

func TestAnAlgorithmDowngradeIsRefused(t *testing.T) {
	r := newRig(t, setup{})
	key := r.states["XB"].Signing.Key.(*rsa.PrivateKey)
	canonical := func(e *element) []byte {
		var out bytes.Buffer
		testenv.OK(t, xmltree.Canonicalize(&out, e, xmltree.Canonical{Omit: signatureOf(e)}))
		return out.Bytes()
	}
	sum := func(data []byte) []byte { digest := sha1.Sum(data); return digest[:] }
	// Both signatures are sound, and by the right key.
	for cause, resign := range map[string]func(response *element, draft *mock.Draft) []byte{
		"the signature algorithm": func(response *element, _ *mock.Draft) []byte {
			set("SignatureMethod", "Algorithm", "http://www.w3.org/2000/09/xmldsig#rsa-sha1")(response)
			return testenv.Must(rsa.SignPKCS1v15(nil, key, crypto.SHA1, sum(canonical(find(response, "SignedInfo")))))
		},
		"the digest algorithm": func(response *element, draft *mock.Draft) []byte {
			set("DigestMethod", "Algorithm", string(xmlsec.SHA1))(response)
			find(response, "DigestValue").SetBase64(sum(canonical(response)))
			return testenv.Must(draft.Signer.SignBytes(canonical(find(response, "SignedInfo"))))
		},
	} {
		v := r.visit().begin().choose("XB")
		draft := v.draft()
		response := parse(v.sealed(draft))
		find(response, "SignatureValue").SetBase64(resign(response, draft))
		v.deliver(xmltree.Marshal(response)).wantRefusal(cause)
	}
}

func TestAnUnsignedErrorIsNotBelieved(t *testing.T) {
	v := newRig(t, setup{}).visit().begin().choose("XA")
	v.deliver(xmltree.Marshal(v.state.Decline(v.asked, saml.StatusNoAuthnContext).Response)).wantRefusal("the Response is not signed")
}

func TestAnotherTrustedCountryCannotAnswer(t *testing.T) {
	r := newRig(t, setup{})
	other := r.states["XC"]
	ownResponse := func(v *visit) *mock.Draft { return other.Authenticate(v.asked, mock.Personas("XC")[0]) }

	v := r.visit().begin().choose("XA")
	v.deliver(v.sealed(ownResponse(v))).wantRefusal("does not verify with any trusted key")

	r.visit().begin().choose("XA").answerWith(func(d *mock.Draft) { d.Signer.Key = other.Signing.Key }).wantRefusal("does not verify with any trusted key")

	// The RelayState is rewritten to name the country that answers.
	v = r.visit().begin().choose("XA")
	response := v.sealed(ownResponse(v))
	v.asked.RelayState = string(bytes.Replace([]byte(v.asked.RelayState), []byte(".XA."), []byte(".XC."), 1))
	v.deliver(response).wantRefusal("wrong InResponseTo:")

	// XC is asked, and passes on an assertion that XA issued.
	v = r.visit().begin(levels("exact", "eidas-sub")).choose("XC")
	v.answerWith(func(d *mock.Draft) {
		d.Assertion = r.states["XA"].Authenticate(v.asked, mock.Personas("XA")[0]).Assertion
	}).
		wantRefusal("wrong Assertion Issuer")
}

func TestNothingSignableMayHideInAnExtensionAtAnyDepth(t *testing.T) {
	const hidden = `<saml2:Assertion ID="_hidden" Version="2.0" IssueInstant="2026-01-01T00:00:00Z"><saml2:Issuer>urn:x</saml2:Issuer></saml2:Assertion>`
	r, inAdvice := newRig(t, setup{}), "<saml2:Advice>"+hidden+"</saml2:Advice>"
	r.visit().begin(extension(inAdvice)).wantStatus(saml.StatusRequester, "", "Assertion is hidden inside")
	for _, change := range []bend{
		inResponse(insert("Response", 1, "<saml2p:Extensions>"+inAdvice+"</saml2p:Extensions>")),
		inAssertion(add("SubjectConfirmationData", inAdvice)),
		inAssertion(insert("Assertion", 3, `<saml2:Advice><x xmlns="urn:x">`+inAdvice+"</x></saml2:Advice>")),
	} {
		r.visit().begin().choose("XA").answerWith(change).wantRefusal("Assertion is hidden inside")
	}
}

// Exclusive canonicalization leaves out a declaration that nothing uses, so the browser can add one.
func TestAnUnsignedNamespaceDoesNotReachTheSP(t *testing.T) {
	v := newRig(t, setup{sp: requests(attrsets.AuthServerSignature, true)}).visit().begin().choose("XA")
	draft := v.draft()
	// The assertion relies on the Response for its own prefix and for that of a value.
	find(draft.Assertion, "AttributeValue").SetQualified(protocol.XSI, "type", "xs:string")
	plaintext := strings.Replace(string(xmltree.Marshal(draft.Assertion)), ` xmlns:saml2="`+protocol.SAML.URI+`"`, "", 1)
	testenv.OK(t, draft.Encrypt([]byte(plaintext)))
	draft.Assertion = nil
	response := parse(v.sealed(draft))
	response.Declare(xmltree.Namespace{Prefix: "added", URI: "urn:" + lure}, xmltree.Namespace{Prefix: lure, URI: protocol.XS.URI}, xmltree.Namespace{Prefix: "xs", URI: "urn:" + lure})

	original := testenv.Must(xmltree.DecodeBase64(v.deliver(xmltree.Marshal(response)).released()["authServerSignature"]))
	equal(t, "the original is an assertion", parse(original).Is(protocol.SAML, "Assertion"), true)
	equal(t, "the browser's words are in it", strings.Contains(string(original), lure), false)
}
