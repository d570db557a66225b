package integration

import (
	"bytes"
	"compress/flate"
	"fmt"
	"net/url"
	"testing"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

func deflated(message []byte) []byte {
	var out bytes.Buffer
	deflater := testenv.Must(flate.NewWriter(&out, flate.BestCompression))
	testenv.Must(deflater.Write(message))
	if err := deflater.Close(); err != nil {
		panic(err)
	}
	return out.Bytes()
}

func TestHarmlessOdditiesInARequestAreAccepted(t *testing.T) {
	r := newRig(t, setup{})
	usual := len(r.visit().logIn().released())
	for name, edit := range map[string]func(*element){
		"Keycloak's attribute index": onRequest("AttributeConsumingServiceIndex", "0"),
		"a URL and an index":         both(onRequest("AssertionConsumerServiceURL", spConsumer), onRequest("AssertionConsumerServiceIndex", "7")),
		"another ProtocolBinding":    onRequest("ProtocolBinding", saml.HTTPRedirectBinding),
	} {
		v := r.visit().begin(edit).choose("XA").answer()
		equal(t, name+": the attributes", len(v.released()), usual)
		equal(t, name+": the address", v.page.Action, spConsumer)
	}
}

func TestAPostedRequestMayBeDeflated(t *testing.T) {
	v := newRig(t, setup{}).visit()
	v.post(postSSO, "SAMLRequest", deflated(xmltree.Marshal(v.signedRequest())), spRelayState).choose("XA").answer().assertion()
	v.post(postSSO, "SAMLRequest", deflated(make([]byte, 40<<20)), "").wantDeadEnd("limit of 524288 bytes")
}

func TestAnEmptyRelayStateMayBeSignedOrNot(t *testing.T) {
	v := newRig(t, setup{}).visit()
	for _, c := range []struct{ signed, sent, want string }{
		{"", "&RelayState=", usualOffer}, {"&RelayState=", "&RelayState=", usualOffer}, {"&RelayState=", "", usualOffer}, {"&RelayState=a", "&RelayState=", ""},
	} {
		message := deflated(xmltree.Marshal(v.request(onRequest("Destination", v.url+redirectSSO))))
		request, algorithm := "SAMLRequest="+url.QueryEscape(xmltree.EncodeBase64(message)), "&SigAlg="+url.QueryEscape(string(xmlsec.RSASHA256))
		signature := xmltree.EncodeBase64(testenv.Must(spSigner().SignBytes([]byte(request + c.signed + algorithm))))
		v.open(v.url + redirectSSO + "?" + request + c.sent + algorithm + "&Signature=" + url.QueryEscape(signature))
		equal(t, fmt.Sprintf("the countries for %+v", c), v.offered(), c.want)
	}
}

func TestAnSPIsToldWhatIsWrongWithItsKeys(t *testing.T) {
	asPEM := setText("X509Certificate", string(testenv.Key(keys.RSA2048, "SP").CertificatePEM()))
	newRig(t, setup{sp: asPEM}).visit().logIn().assertion()

	message := func(edit func(*element), signed bool) string {
		v := newRig(t, setup{sp: both(edit, set("SPSSODescriptor", "AuthnRequestsSigned", "false"))}).visit()
		request := v.request()
		if signed {
			request = v.signedRequest()
		}
		return texts(v.send(request).response(), "StatusMessage")
	}
	testenv.Contains(t, message(set("KeyDescriptor", "use", "encryption"), true), "there is no readable signing key")
	testenv.Contains(t, message(setText("X509Certificate", "AAAA"), false), "the one in its metadata can't be read")
	testenv.Contains(t, message(set("KeyDescriptor", "use", "signing"), false), "there is none in its metadata")
}

func TestAnSPCanFetchMetadataThatAsksForSignedRequests(t *testing.T) {
	r := newRig(t, setup{})
	for query, want := range map[string]string{"": "false", "?WantAuthnRequestsSigned=true": "true"} {
		document := r.get("/metadata/idp.xml" + query)
		equal(t, "WantAuthnRequestsSigned", find(parse(document), "IDPSSODescriptor").Attr("WantAuthnRequestsSigned"), want)
		testenv.XMLSec1Verify(t, r.ownKeys["idp"].CertificatePEM(), "EntityDescriptor", document)
	}
}
