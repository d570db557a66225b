package protocol

import (
	"crypto"
	"encoding/base64"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

func newRequest() *xmltree.Element {
	return NewMessage(SAMLP, "AuthnRequest", "_1", "urn:sp", time.Unix(1e9, 0))
}

func signerFor(kind keys.Kind, method xmlsec.Algorithm) xmlsec.Signer {
	return xmlsec.Signer{Key: testenv.Key(kind, "sender").Key, Method: method, Digest: xmlsec.SHA256}
}

func redirectQuery(signer xmlsec.Signer, relayState string) string {
	return testenv.Must(url.Parse(testenv.Must(Redirect("https://idp.invalid/sso?tenant=1", newRequest(), relayState, signer)).URL)).RawQuery
}

func verifyQuery(query string, signer xmlsec.Signer) (Inbound, error) {
	message, err := FromRedirect(query, RequestField)
	if err != nil {
		return message, err
	}
	root, err := message.Parse("AuthnRequest")
	if err == nil {
		_, err = message.Verify(root, []crypto.PublicKey{signer.Key.Public()}, xmlsec.Supported())
	}
	return message, err
}

func TestTheRedirectSignatureCoversTheQueryAsTheSenderEncodedIt(t *testing.T) {
	signer := signerFor(keys.P256, xmlsec.ECDSASHA256)
	parts := strings.Split(redirectQuery(signer, "a b/å"), "&")[1:4]
	// .NET writes its escapes in lower case, and others write a space as %20.
	for i := range parts {
		parts[i] = regexp.MustCompile(`%..`).ReplaceAllStringFunc(strings.ReplaceAll(parts[i], "+", "%20"), strings.ToLower)
	}
	signature := base64.StdEncoding.EncodeToString(testenv.Must(signer.SignBytes([]byte(strings.Join(parts, "&")))))
	message, err := verifyQuery("Signature="+signature+"&"+parts[2]+"&x=y&"+parts[0]+"&"+parts[1], signer)
	if err != nil || message.RelayState != "a b/å" {
		t.Errorf("%q, %v", message.RelayState, err)
	}
	_, err = verifyQuery(redirectQuery(signer, "")+"&RelayState=added", signer)
	testenv.Refused(t, err, "does not verify")
}

// The script reads the query by SAML Bindings, section 3.4.4.1, with none of our code.
func TestOurRedirectSignaturesVerifyInPython(t *testing.T) {
	const script = `
import base64, sys, urllib.parse, zlib
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa, utils
key = x509.load_pem_x509_certificate(sys.argv[1].encode()).public_key()
raw = dict(pair.split("=") for pair in sys.argv[2].split("&"))
value = lambda name: urllib.parse.unquote_plus(raw[name])
signed = "&".join(f"{name}={raw[name]}" for name in ("SAMLRequest", "RelayState", "SigAlg")).encode()
signature, digest = base64.b64decode(value("Signature")), hashes.SHA384()
if not isinstance(key, rsa.RSAPublicKey):
    r, s = (int.from_bytes(half, "big") for half in (signature[:66], signature[66:]))
    key.verify(utils.encode_dss_signature(r, s), signed, ec.ECDSA(digest))
elif value("SigAlg").endswith("MGF1"):
    key.verify(signature, signed, padding.PSS(padding.MGF1(digest), 48), digest)
else:
    key.verify(signature, signed, padding.PKCS1v15(), digest)
print(zlib.decompress(base64.b64decode(value("SAMLRequest")), -15).decode(), end="")
`
	python := testenv.Python(t, "cryptography", "python3-cryptography")
	for method, kind := range map[xmlsec.Algorithm]keys.Kind{xmlsec.RSASHA384: keys.RSA2048, xmlsec.PSSSHA384: keys.RSA2048, xmlsec.ECDSASHA384: keys.P521} {
		got := testenv.Run(t, python, "-c", script, string(testenv.Key(kind, "sender").CertificatePEM()), redirectQuery(signerFor(kind, method), "a b"))
		if string(got) != string(xmltree.Marshal(newRequest())) {
			t.Errorf("%s: %s", method, got)
		}
	}
}

func TestAmbiguousParametersAreRefused(t *testing.T) {
	for query, cause := range map[string]string{
		"SAMLRequest=a&RelayState=1&RelayState=2": "twice",
		"SAMLRequest=a&SAMLRequest=b":             "twice",
		"SAMLRequest=a&RelayState=%FF":            "not text",
		"RelayState=1":                            "no SAMLRequest",
	} {
		_, err := FromRedirect(query, RequestField)
		testenv.Refused(t, err, cause)
		_, err = FromPost(testenv.Must(url.ParseQuery(query)), RequestField)
		testenv.Refused(t, err, cause)
	}
}

func FuzzRedirect(f *testing.F) {
	signer := signerFor(keys.P256, xmlsec.ECDSASHA256)
	f.Add(redirectQuery(signer, "state"))
	f.Fuzz(func(t *testing.T, query string) {
		message, err := verifyQuery(query, signer)
		if err == nil && (message.RelayState != "state" || testenv.Must(message.Parse("AuthnRequest")).Attr("ID") != "_1") {
			t.Fatalf("accepted %s", query)
		}
	})
}

// Whatever passes the model, crewjam/saml's type and the tree must agree about it.
func FuzzPost(f *testing.F) {
	request := newRequest().Set("Destination", "https://idp.invalid").Set("IsPassive", "1")
	request.Add(SAMLP, "RequestedAuthnContext").Add(SAML, "AuthnContextClassRef").SetText("urn:level")
	request.Add(SAMLP, "Scoping").Set("ProxyCount", "1").Add(SAMLP, "IDPList").Add(SAMLP, "IDPEntry").Set("ProviderID", "urn:idp")
	testenv.OK(f, signerFor(keys.P256, xmlsec.ECDSASHA256).Sign(request))
	f.Add(xmltree.Marshal(request))
	f.Fuzz(func(t *testing.T, document []byte) {
		message, _ := FromPost(url.Values{"SAMLRequest": {base64.StdEncoding.EncodeToString(document)}}, RequestField)
		root, err := message.Parse("AuthnRequest")
		if err != nil || CheckModel(root) != nil {
			return
		}
		decoded, err := Decode[saml.AuthnRequest](root)
		if err != nil {
			return
		}
		issuer := root.Child(SAML, "Issuer")
		if decoded.ID != root.Attr("ID") || decoded.Destination != root.Attr("Destination") ||
			(decoded.Issuer == nil) != (issuer == nil) || issuer != nil && decoded.Issuer.Value != issuer.Text() {
			t.Fatalf("two readings of %s", document)
		}
	})
}
