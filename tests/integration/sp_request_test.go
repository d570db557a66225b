package integration

import (
	"bytes"
	"crypto/rsa"
	"crypto/x509"
	"math/big"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

const usualOffer = "XA XB [XC]"

func onRequest(name, value string) func(*element) { return set("AuthnRequest", name, value) }

func signMessage(attributes, content string) func(*element) {
	return insert("AuthnRequest", 1, `<saml2p:Extensions><SignMessage xmlns="http://id.elegnamnden.se/csig/1.1/dss-ext/ns" `+
		attributes+`>`+content+`</SignMessage></saml2p:Extensions>`)
}

func TestABadRequestGetsAStatus(t *testing.T) {
	const requester, denied = saml.StatusRequester, saml.StatusRequestDenied
	r := newRig(t, setup{})
	rsa15 := `<EncryptedMessage><EncryptedKey xmlns="http://www.w3.org/2001/04/xmlenc#"><EncryptionMethod Algorithm="http://www.w3.org/2001/04/xmlenc#rsa-1_5"/>` +
		`<CipherData><CipherValue>AAAA</CipherValue></CipherData></EncryptedKey></EncryptedMessage>`
	for name, c := range map[string]struct {
		edit                     func(*element)
		status, subStatus, cause string
	}{
		"no Destination":    {unset("AuthnRequest", "Destination"), requester, denied, "Destination must be"},
		"other Destination": {onRequest("Destination", r.url+redirectSSO), requester, denied, "Destination must be"},
		"stale":             {onRequest("IssueInstant", in(-370*time.Second)), requester, denied, "expired"},
		"from the future":   {onRequest("IssueInstant", in(2*time.Minute)), requester, denied, "not valid until"},
		"past Conditions":   {insert("AuthnRequest", 1, `<saml2:Conditions NotOnOrAfter="`+in(-time.Hour)+`"/>`), requester, denied, "expired"},
		"bad time":          {onRequest("IssueInstant", "today"), requester, "", "malformed time"},
		"version":           {onRequest("Version", "2.1"), saml.StatusVersionMismatch, "", "only SAML 2.0"},
		"Issuer format":     {set("Issuer", "Format", string(saml.PersistentNameIDFormat)), requester, denied, "Format must be entity"},
		"passive":           {onRequest("IsPassive", "1"), saml.StatusResponder, saml.StatusNoPassive, "without interaction"},
		"Swedish level":     {levels("exact", "loa3"), requester, saml.StatusNoAuthnContext, "none of the requested levels"},
		"retired level":     {levels("", "eidas-sub-sigm"), requester, saml.StatusNoAuthnContext, "none of the requested levels"},
		"better":            {levels("better", "eidas-low"), requester, saml.StatusNoAuthnContext, "Comparison"},
		"e-mail NameID":     {insert("AuthnRequest", 1, `<saml2p:NameIDPolicy Format="`+string(saml.EmailAddressNameIDFormat)+`"/>`), requester, saml.StatusInvalidNameIDPolicy, "persistent or transient"},
		"another's NameID":  {insert("AuthnRequest", 1, `<saml2p:NameIDPolicy SPNameQualifier="urn:other"/>`), requester, saml.StatusInvalidNameIDPolicy, "only for the SP"},
		"a Subject":         {insert("AuthnRequest", 1, `<saml2:Subject><saml2:NameID>x</saml2:NameID></saml2:Subject>`), requester, saml.StatusRequestUnsupported, "Subject"},
		"no proxying":       {add("AuthnRequest", `<saml2p:Scoping ProxyCount="0"/>`), saml.StatusResponder, saml.StatusProxyCountExceeded, "forbids proxying"},
		"out of order":      {add("AuthnRequest", `<saml2p:NameIDPolicy/>`), requester, "", "NameIDPolicy is unknown, repeated or out of order"},
		"two Issuers":       {insert("AuthnRequest", 1, `<saml2:Issuer>urn:other</saml2:Issuer>`), requester, "", "Issuer is unknown, repeated"},
		"rsa-1_5":           {signMessage("", rsa15), requester, denied, "rsa-1_5"},
		"must show":         {signMessage(`MustShow="true"`, "<Message>AAAA</Message>"), saml.StatusResponder, saml.StatusRequestUnsupported, "only for a service with the category"},
	} {
		t.Run(name, func(t *testing.T) { r.in(t).begin(c.edit).wantStatus(c.status, c.subStatus, c.cause) })
	}
}

func TestARequestThatCannotBeAnsweredSafelyGetsAPageOnly(t *testing.T) {
	r := newRig(t, setup{sp: add("SPSSODescriptor",
		`<md:AssertionConsumerService index="5" Binding="`+saml.HTTPArtifactBinding+`" Location="https://sp.invalid/artifact"/>`,
		`<md:AssertionConsumerService index="6" Binding="`+saml.HTTPPostBinding+`" Location="javascript:alert(1)"/>`)})
	for name, c := range map[string]struct {
		edit  func(*element)
		cause string
	}{
		"unknown SP":      {setText("Issuer", "https://stranger.invalid"), "not in the metadata"},
		"no Issuer":       {remove("Issuer"), "no Issuer"},
		"other URL":       {onRequest("AssertionConsumerServiceURL", "https://stranger.invalid/acs"), "no AssertionConsumerService"},
		"longer URL":      {onRequest("AssertionConsumerServiceURL", spConsumer+"/../x"), "no AssertionConsumerService"},
		"URL in capitals": {onRequest("AssertionConsumerServiceURL", strings.ToUpper(spConsumer)), "no AssertionConsumerService"},
		"unknown index":   {onRequest("AssertionConsumerServiceIndex", "9"), "no AssertionConsumerService"},
		"bad index":       {onRequest("AssertionConsumerServiceIndex", "x"), "no AssertionConsumerService"},
		"artifact index":  {onRequest("AssertionConsumerServiceIndex", "5"), "no AssertionConsumerService"},
		"script URL":      {onRequest("AssertionConsumerServiceIndex", "6"), "no AssertionConsumerService"},
		"another kind":    {func(e *element) { e.Local = "LogoutRequest" }, "not a SAML 2.0 AuthnRequest"},
	} {
		t.Run(name, func(t *testing.T) { r.in(t).begin(c.edit).wantDeadEnd(c.cause) })
	}
	v := r.visit()
	v.post(postSSO, "SAMLRequest", append([]byte("<!DOCTYPE a>"), xmltree.Marshal(v.signedRequest())...), "").wantDeadEnd("DTD")
	r.visit().open(r.url + redirectSSO).wantDeadEnd("no SAMLRequest")
}

func TestTheConsumerIsFoundByURLIndexOrDefault(t *testing.T) {
	endpoint := func(name, marks string) string {
		return `<md:AssertionConsumerService Binding="` + saml.HTTPPostBinding + `" Location="https://sp.invalid/` + name + `" ` + marks + `/>`
	}
	artifact := `<md:AssertionConsumerService Binding="` + saml.HTTPArtifactBinding + `" Location="https://sp.invalid/artifact" index="0" isDefault="true"/>`
	consumers := both(remove("AssertionConsumerService"), add("SPSSODescriptor", artifact, endpoint("three", `index="3"`), endpoint("two", `index="2"`)))
	unmarked := newRig(t, setup{sp: consumers})
	marked := newRig(t, setup{sp: both(consumers, add("SPSSODescriptor", endpoint("marked", `index="9" isDefault="1"`)))})
	for _, c := range []struct {
		rig  *rig
		edit func(*element)
		want string
	}{
		{unmarked, nil, "two"},
		{marked, nil, "marked"},
		{marked, onRequest("AssertionConsumerServiceIndex", "3"), "three"},
		{marked, onRequest("AssertionConsumerServiceURL", "https://sp.invalid/two"), "two"},
	} {
		v := c.rig.visit().begin(c.edit).choose("XA").answer()
		equal(t, "the Recipient", find(v.assertion(), "SubjectConfirmationData").Attr("Recipient"), "https://sp.invalid/"+c.want)
	}
}

func TestAReplayedRequestIsRefusedForAsLongAsItIsFresh(t *testing.T) {
	r := newRig(t, setup{})
	v := r.visit()
	request := v.signedRequest(onRequest("IssueInstant", in(55*time.Second)))
	equal(t, "the countries", v.send(request).offered(), usualOffer)
	v.send(request).wantStatus(saml.StatusRequester, saml.StatusRequestDenied, "used before")
	r.ahead.Store(int64(400 * time.Second))
	r.visit().send(request).wantStatus(saml.StatusRequester, saml.StatusRequestDenied, "used before")
}

func TestRequestSignatures(t *testing.T) {
	optional := set("SPSSODescriptor", "AuthnRequestsSigned", "false")
	promised, relaxed := newRig(t, setup{}), newRig(t, setup{sp: optional})
	for _, r := range []*rig{
		promised,
		newRig(t, setup{sp: optional, env: []string{"NATIONAL_REQUIRE_SIGNED_REQUESTS=true"}}),
		newRig(t, setup{sp: both(optional, setText("AttributeValue", "http://id.elegnamnden.se/st/1.0/sigservice"))}),
	} {
		v := r.visit()
		v.send(v.request()).wantStatus(saml.StatusRequester, saml.StatusRequestDenied, "must be signed")
	}
	v := relaxed.visit()
	equal(t, "the countries for an unsigned request", v.send(v.request(onRequest("ID", "0b6f0e52-uuid"))).offered(), usualOffer)

	// A signature that is present must hold, even where none is needed.
	changed := v.signedRequest()
	levels("exact", "eidas-low")(changed)
	v.send(changed).wantStatus(saml.StatusRequester, saml.StatusRequestDenied, "changed after it was signed")

	stranger, forged := testenv.Key(keys.RSA2048, "stranger"), v.request()
	testenv.OK(t, xmlsec.Signer{Key: stranger.Key, Certificates: stranger.Chain, Method: xmlsec.RSASHA256, Digest: xmlsec.SHA256}.Sign(forged))
	v.send(forged).wantStatus(saml.StatusRequester, saml.StatusRequestDenied, "any trusted key")
}

func TestTheRedirectBinding(t *testing.T) {
	r := newRig(t, setup{})
	address := func(v *visit, method xmlsec.Algorithm) string {
		signer := spSigner()
		signer.Method = method
		return testenv.Must(protocol.Redirect(r.url+redirectSSO, v.request(onRequest("Destination", r.url+redirectSSO)), spRelayState, signer)).URL
	}
	for _, method := range []xmlsec.Algorithm{xmlsec.RSASHA512, xmlsec.PSSSHA256} {
		v := r.visit()
		equal(t, "the countries", v.open(address(v, method)).offered(), usualOffer)
	}
	for cause, edit := range map[string][2]string{
		"must be signed":  {`&SigAlg.*`, ""},
		"any trusted key": {`sha256`, "sha512"},
		"is not accepted": {`SigAlg=[^&]*`, "SigAlg=http%3A%2F%2Fwww.w3.org%2F2000%2F09%2Fxmldsig%23rsa-sha1"},
		"does not verify": {`&Signature=.*`, ""},
	} {
		v := r.visit()
		v.open(regexp.MustCompile(edit[0]).ReplaceAllString(address(v, xmlsec.RSASHA256), edit[1])).wantStatus(saml.StatusRequester, saml.StatusRequestDenied, cause)
	}
	v := r.visit()
	v.open(strings.Replace(address(v, xmlsec.RSASHA256), "RelayState=", "RelayState=x", 1))
	testenv.Contains(t, v.logged(), "any trusted key")
	v.open(address(v, xmlsec.RSASHA256) + "&SAMLRequest=AAAA").wantDeadEnd("occurs twice")
}

func TestAlgorithmsAreNegotiatedFromTheSPsMetadata(t *testing.T) {
	method := func(algorithm xmlsec.Algorithm, content string) string {
		return `<md:EncryptionMethod Algorithm="` + string(algorithm) + `">` + content + `</md:EncryptionMethod>`
	}
	signing := func(algorithm xmlsec.Algorithm, limits string) string {
		return `<alg:SigningMethod Algorithm="` + string(algorithm) + `" ` + limits + `/>`
	}
	refused := both(
		add("KeyDescriptor", method("http://www.w3.org/2001/04/xmlenc#tripledes-cbc", ""), method("http://www.w3.org/2001/04/xmlenc#rsa-1_5", "")),
		add("Extensions", signing("http://www.w3.org/2000/09/xmldsig#rsa-sha1", ""), `<alg:DigestMethod Algorithm="`+string(xmlsec.SHA1)+`"/>`))
	preferred := both(refused,
		add("KeyDescriptor", method(xmlsec.AES128GCM, ""), method(xmlsec.AES256GCM, ""), method(xmlsec.OAEP,
			`<DigestMethod xmlns="`+xmlsec.DS.URI+`" Algorithm="`+string(xmlsec.SHA256)+`"/><MGF xmlns="`+xmlsec.XEnc11.URI+`" Algorithm="`+string(xmlsec.MGF1SHA512)+`"/>`)),
		add("Extensions", signing(xmlsec.ECDSASHA512, ""), signing(xmlsec.RSASHA384, `MinKeySize="3072"`), signing(xmlsec.RSASHA512, ""),
			`<alg:DigestMethod Algorithm="`+string(xmlsec.SHA384)+`"/>`))
	ecKey := testenv.Key(keys.P384, "SP")
	const mandatory = "rsa-sha256 sha256 aes256-cbc rsa-oaep-mgf1p sha1"
	for name, c := range map[string]struct {
		setup
		want string
	}{
		"none":         {setup{}, mandatory},
		"only refused": {setup{sp: refused}, mandatory},
		"preferences":  {setup{sp: preferred}, "rsa-sha512 sha384 aes128-gcm rsa-oaep sha256 mgf1sha512"},
		"EC keys": {setup{ownKeys: map[string]keys.Kind{"idp": keys.P256}, sp: encryptionKey(ecKey.Chain[0])},
			"ecdsa-sha256 sha256 aes256-cbc kw-aes256 ECDH-ES ConcatKDF sha256"},
	} {
		t.Run(name, func(t *testing.T) {
			v := newRig(t, c.setup).visit().begin().choose("XA").answer()
			var used []string
			parse(v.rawResponse()).Walk(func(e *element) bool {
				if _, short, found := strings.Cut(e.Attr("Algorithm"), "#"); found && short != "" && e.Local != "Transform" {
					used = append(used, short)
				}
				return true
			})
			equal(t, "the algorithms", strings.Join(used, " "), c.want)
			if name != "EC keys" {
				v.assertion()
			} else if !bytes.Contains(v.rawAssertion(ecKey), []byte("Testperson")) {
				t.Error("the assertion lacks the person")
			}
		})
	}
}

// encryptionKey leaves the SP's own key for signing only.
func encryptionKey(certificate []byte) func(*element) {
	return func(metadata *element) {
		role := find(metadata, "KeyDescriptor").Set("use", "signing").Parent
		xmlsec.AddCertificates(role.Add(protocol.MD, "KeyDescriptor").Set("use", "encryption").Add(xmlsec.DS, "KeyInfo"), certificate)
	}
}

func TestAnSPThatCannotBeServedIsToldBeforeTheUserAuthenticates(t *testing.T) {
	weak := &rsa.PublicKey{N: new(big.Int).SetBit(big.NewInt(1), 1023, 1), E: 65537}
	weakCertificate := testenv.Must(x509.CreateCertificate(nil, &x509.Certificate{SerialNumber: big.NewInt(1)}, &x509.Certificate{}, weak, spSigner().Key))
	requires := add("SPSSODescriptor",
		`<md:AttributeConsumingService index="0"><md:RequestedAttribute Name="urn:oid:2.5.4.10" isRequired="true"/></md:AttributeConsumingService>`)

	newRig(t, setup{sp: set("KeyDescriptor", "use", "signing")}).visit().begin().wantStatus(saml.StatusRequester, saml.StatusRequestDenied, "no usable encryption key")
	newRig(t, setup{sp: encryptionKey(weakCertificate)}).visit().begin().wantStatus(saml.StatusRequester, saml.StatusRequestDenied, "RSA-1024")
	newRig(t, setup{sp: requires}).visit().begin().wantStatus(saml.StatusRequester, saml.StatusRequestUnsupported, "requires the attribute o,")
}
