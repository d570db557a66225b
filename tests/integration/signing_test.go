package integration

import (
	"encoding/base64"
	"fmt"
	"net/url"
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

// The message and its digest are the example in the Attribute Specification, section 3.2.4.
const (
	exampleMessage = "I hereby confirm that I want to join example.com as a customer"
	exampleDigest  = "http://www.w3.org/2001/04/xmlenc#sha256;0yKaSVsYeh+PX2Q6diqO2w89+a3Dm303tp3AVjgxwj0="
)

var signs = category(mock.SignatureCategory)

func extension(source string) func(*element) {
	return func(request *element) {
		if find(request, "Extensions") == nil {
			insert("AuthnRequest", 1, "<saml2p:Extensions/>")(request)
		}
		add("Extensions", source)(request)
	}
}

func message(text string) string {
	return `<Message xmlns="` + protocol.DSS.URI + `">` + base64.StdEncoding.EncodeToString([]byte(text)) + "</Message>"
}

func sadRequest(replacements ...string) func(*element) {
	return extension(strings.NewReplacer(replacements...).Replace(`<SADRequest xmlns="` + protocol.SAP.URI + `" ID="_sad"><RequesterID>` + spID +
		`</RequesterID><SignRequestID>order-7</SignRequestID><DocCount>4</DocCount><RequestedVersion>1.0</RequestedVersion></SADRequest>`))
}

// principal takes names and values in turn.
func principal(pairs ...attrsets.Name) func(*element) {
	var matches string
	for i := 0; i < len(pairs); i += 2 {
		matches += fmt.Sprintf(`<psc:MatchValue Name="%s">%s</psc:MatchValue>`, pairs[i], pairs[i+1])
	}
	return extension("<psc:PrincipalSelection>" + matches + "</psc:PrincipalSelection>")
}

var mustShow = signMessage(`MustShow="true"`, message(exampleMessage))

func TestASignMessageIsShownAfterAuthenticationAndProvedByItsDigest(t *testing.T) {
	r := newRig(t, setup{sp: signs})
	v := r.visit().begin(mustShow)
	testenv.Contains(t, v.page.Body, "A signature is requested by", "To sign, first identify")
	equal(t, "the message is on the country page", strings.Contains(v.page.Body, "hereby"), false)
	testenv.Contains(t, v.choose("XA").answer().page.Body, "A signature is requested by", exampleMessage, "Alfa Testperson")
	testenv.Contains(t, v.open(v.page.URL.String()+"&lang=sv").page.Body, "Underskriften begärs av", exampleMessage)
	target, cookies := v.page.Action, v.tab.Client.Jar.Cookies(v.page.URL)
	equal(t, "the digest", v.press("action", "accept").released()["signMessageDigest"], exampleDigest)
	equal(t, "the sad", v.released()["sad"], "")
	testenv.Contains(t, r.audit.String(), `"event":"signature"`, "signMessageDigest")
	equal(t, "the message is logged", strings.Contains(r.audit.String()+r.log.String(), "hereby"), false)

	v.hold(cookies)
	v.page = testenv.Must(v.tab.Post(t.Context(), target, url.Values{"action": {"accept"}}))
	v.wantDeadEnd("has ended")
	r.visit().begin(mustShow).choose("XA").answer().press("action", "decline").wantStatus(saml.StatusResponder, protocol.StatusCancel, "cancelled")
	r.audit.failOn(`"event":"signature"`)
	r.visit().begin(mustShow).choose("XA").answer().press("action", "accept").wantStatus(saml.StatusResponder, "", "no space left")
}

func TestSomePageAlwaysSaysThatTheUserIsSigning(t *testing.T) {
	r := newRig(t, setup{sp: signs})
	equal(t, "the digest without a message", r.visit().logIn().released()["signMessageDigest"], "")
	v := r.visit().begin(scoping("XA")).arriveAt("XA").answer()
	testenv.Contains(t, v.page.Body, "You are about to sign")
	equal(t, "the digest", v.press("action", "accept").released()["signMessageDigest"], "")
}

func TestTheAnswerToConsentIsNeverTakenForASignature(t *testing.T) {
	v := withBindings(t, setup{sp: signs}).visit().begin(mustShow).choose("XA").answer()
	consent := v.page
	post := func(target string) {
		v.page = testenv.Must(v.tab.Post(t.Context(), target, url.Values{"action": {"accept"}}))
	}
	post(strings.Replace(consent.Action, "consent", "sign", 1))
	equal(t, "a signature before its time leads to", v.page.Action, consent.Action)
	for range 2 { // a double click
		post(consent.Action)
		testenv.Contains(t, v.page.Body, exampleMessage)
	}
	equal(t, "the number", v.press("action", "accept").number(), plainNumber)
}

func TestEachFormatIsShownSafely(t *testing.T) {
	r := newRig(t, setup{sp: signs})
	for mimeType, c := range map[string]struct{ source, want string }{
		"text":          {"1 <b>2</b>\r\n3", "1 &lt;b&gt;2&lt;/b&gt;<br/>3"},
		"text/markdown": {"**1** <img src=x onerror=alert(1)>", "<strong>1</strong>  </p>"},
		"text/html":     {`</div><p style="display:none" onclick=alert(1)>1</p><script>alert(1)</script>`, `dir="auto"><div><p>1</p></div></div>`},
	} {
		body := r.visit().begin(signMessage(`MimeType="`+mimeType+`"`, message(c.source))).choose("XA").answer().page.Body
		testenv.Contains(t, body, c.want)
		equal(t, "a script in "+mimeType, strings.Contains(body, "alert(1)"), false)
	}
}

func withEncryptionKey(t *testing.T) (*rig, keys.Pair) {
	pair := testenv.Key(keys.RSA3072, "old-enc")
	return newRig(t, setup{sp: signs, env: []string{"NATIONAL_ENCRYPTION_0_CERT=old-enc.crt", "NATIONAL_ENCRYPTION_0_KEY=old-enc.key"}}), pair
}

func TestASignMessageThatXMLSec1EncryptedIsShown(t *testing.T) {
	r, pair := withEncryptionKey(t)
	folder := t.TempDir()
	const template = `<EncryptedData xmlns="http://www.w3.org/2001/04/xmlenc#" Type="http://www.w3.org/2001/04/xmlenc#Element">
<EncryptionMethod Algorithm="http://www.w3.org/2001/04/xmlenc#aes128-cbc"/><KeyInfo xmlns="http://www.w3.org/2000/09/xmldsig#">
<EncryptedKey xmlns="http://www.w3.org/2001/04/xmlenc#"><EncryptionMethod Algorithm="http://www.w3.org/2001/04/xmlenc#rsa-oaep-mgf1p"/>
<CipherData><CipherValue/></CipherData></EncryptedKey></KeyInfo><CipherData><CipherValue/></CipherData></EncryptedData>`
	encrypted := testenv.XMLSec1(t, []byte(template), "--encrypt", "--session-key", "aes-128",
		"--pubkey-cert-pem", testenv.Write(t, folder, "idp.crt", pair.CertificatePEM()), "--xml-data", testenv.Write(t, folder, "message.xml", message(exampleMessage)))
	content := "<EncryptedMessage>" + string(xmltree.Marshal(parse(encrypted))) + "</EncryptedMessage>"
	v := r.visit().begin(signMessage(`MustShow="1" DisplayEntity="`+r.url+`/metadata/idp.xml"`, content)).choose("XA").answer()
	testenv.Contains(t, v.page.Body, exampleMessage)
	equal(t, "the digest", v.press("action", "accept").released()["signMessageDigest"], exampleDigest)
}

func TestASignatureRequestThatCannotBeMetIsRefusedAtOnce(t *testing.T) {
	r, pair := withEncryptionKey(t)
	encrypted := func(to keys.Pair, plaintext string) func(*element) {
		recipient := xmlsec.Recipient{Key: to.Key.Public(), Cipher: xmlsec.AES256CBC, KeyMethod: xmlsec.KeyMethod{Algorithm: xmlsec.OAEPMGF1P, Digest: xmlsec.SHA1}}
		return signMessage("", "<EncryptedMessage>"+string(xmltree.Marshal(testenv.Must(recipient.Encrypt([]byte(plaintext)))))+"</EncryptedMessage>")
	}
	const unsupported, unreadable = saml.StatusRequestUnsupported, "it can't be decrypted and read"
	testenv.Contains(t, r.visit().begin(encrypted(pair, message("Secret terms"))).choose("XA").answer().page.Body, "Secret terms")
	for name, c := range map[string]struct {
		edit             func(*element)
		subStatus, cause string
	}{
		"another key":       {encrypted(testenv.Key(keys.RSA2048, "SP"), message("a")), unsupported, unreadable},
		"not XML inside":    {encrypted(pair, "<"), unsupported, unreadable},
		"not base64 inside": {encrypted(pair, `<Message xmlns="`+protocol.DSS.URI+`">!</Message>`), unsupported, unreadable},
		"unknown format":    {signMessage(`MimeType="application/pdf"`, message("a")), unsupported, "MimeType"},
		"another's to show": {signMessage(`MustShow="true" DisplayEntity="urn:other"`, message("a")), unsupported, "DisplayEntity"},
		"two contents":      {signMessage("", message("a")+message("b")), unsupported, "one Message"},
		"nothing to show":   {signMessage(`MimeType="text/html"`, message("<script>a</script>")), unsupported, "no text"},
		"not UTF-8":         {signMessage("", message("\xe5")), unsupported, "UTF-8"},
		"too long":          {signMessage("", message(strings.Repeat("a", 33<<10))), unsupported, "limit"},
		"two SADRequests":   {both(sadRequest(), sadRequest("_sad", "_other")), "", "more than one"},
		"another's SAD":     {sadRequest(spID, "urn:other"), saml.StatusRequestDenied, "RequesterID"},
		"SAD version":       {sadRequest(">1.0<", ">2.0<"), unsupported, "version 1.0"},
		"no documents":      {sadRequest(">4<", ">0<"), "", "DocCount"},
		"no sign request":   {sadRequest("order-7", ""), "", "SignRequestID"},
		"long principal":    {principal(attrsets.Prid, attrsets.Name(strings.Repeat("a", 600))), "", "limit"},
	} {
		t.Run(name, func(t *testing.T) { r.in(t).begin(c.edit).wantStatus(saml.StatusRequester, c.subStatus, c.cause) })
	}
	r.visit().begin(passive).wantStatus(saml.StatusResponder, saml.StatusNoPassive, "without interaction")
	equal(t, "the digest of another's message", r.visit().begin(signMessage(`DisplayEntity="urn:other"`, message("a"))).choose("XA").answer().released()["signMessageDigest"], "")
	newRig(t, setup{sp: signs}).visit().begin(encrypted(pair, message("a"))).wantStatus(saml.StatusRequester, unsupported, "national.encryption")
}

func TestAnOrdinarySPGetsNoProofOfSigning(t *testing.T) {
	released := newRig(t, setup{}).visit().begin(signMessage("", message("a")), sadRequest()).choose("XA").answer().released()
	equal(t, "the proofs", released["sad"]+released["signMessageDigest"], "")
	newRig(t, setup{sp: requests(attrsets.SAD, true)}).visit().begin().wantStatus(saml.StatusRequester, saml.StatusRequestUnsupported, "can't supply")
}

func TestPyJWTVerifiesTheSADUnderTheResponsesAlgorithm(t *testing.T) {
	const script = `import sys, jwt
from cryptography import x509
certificate, token, algorithm, audience, issuer = sys.argv[1:]
key = x509.load_pem_x509_certificate(certificate.encode()).public_key()
claims = jwt.decode(token, key, [algorithm], audience=audience, issuer=issuer, options={"require": ["exp", "iat", "jti"]})
print(jwt.get_unverified_header(token)["typ"], claims["sub"], claims["exp"] - claims["iat"], claims["seElnSadext"])`
	prefers := func(method xmlsec.Algorithm) func(*element) {
		return add("Extensions", `<alg:SigningMethod Algorithm="`+string(method)+`"/>`)
	}
	for algorithm, c := range map[string]struct {
		kind   keys.Kind
		sp     func(*element)
		method xmlsec.Algorithm
	}{
		"RS256": {keys.RSA2048, nil, xmlsec.RSASHA256},
		"PS384": {keys.RSA2048, prefers(xmlsec.PSSSHA384), xmlsec.PSSSHA384},
		"ES256": {keys.P256, prefers(xmlsec.ECDSASHA512), xmlsec.ECDSASHA256},
	} {
		nameOnly := setText("AttributeValue", "http://id.swedenconnect.se/ec/1.0/loa3-name")
		r := newRig(t, setup{sp: both(nameOnly, signs, c.sp), ownKeys: map[string]keys.Kind{"idp": c.kind}})
		v := r.visit().begin(mustShow, sadRequest()).choose("XA").answer()
		testenv.Contains(t, v.page.Body, "Documents to sign: 4")
		assertion := parse(v.press("action", "accept").rawAssertion(testenv.Key(keys.RSA2048, "SP")))
		value := func(name attrsets.Name) string {
			return texts(attributeNamed(assertion, eidas.AttributeName(name)), "AttributeValue")
		}
		equal(t, "the response's algorithm", find(parse(v.rawResponse()), "SignatureMethod").Attr("Algorithm"), string(c.method))
		equal(t, "the subject in the assertion", value(attrsets.Prid), "XA:1234567890")
		got := testenv.Run(t, testenv.Python(t, "jwt", "python3-jwt"), "-c", script,
			string(r.ownKeys["idp"].CertificatePEM()), value(attrsets.SAD), algorithm, spID, r.url+"/metadata/idp.xml")
		equal(t, "the claims", string(got), "JWT XA:1234567890 300 {'ver': '1.0', 'irt': '_sad', 'attr': 'urn:oid:1.2.752.201.3.4', "+
			"'loa': 'http://id.elegnamnden.se/loa/1.0/eidas-nf-sub', 'reqid': 'order-7', 'docs': 4}\n")
	}
}

func TestOnlyThePersonThatTheSPNamesSeesTheMessage(t *testing.T) {
	const number, prid, own, ownNumber = attrsets.PersonalIdentityNumber, attrsets.Prid, "XA:1234567890", "195006262546"
	r := withBindings(t, setup{sp: signs})
	for name, c := range map[string]struct {
		selection func(*element)
		consent   string // "" if the page must not come
		shown     bool
	}{
		"the prid":                   {principal(prid, own), "decline", true},
		"one of two prids":           {principal(prid, "XA:0000000000", prid, own), "decline", true},
		"the identifier":             {principal(attrsets.EidasPersonIdentifier, "XA/SE/1234567890"), "decline", true},
		"the number":                 {principal(number, ownNumber), "accept", true},
		"the mapped number":          {principal(attrsets.MappedPersonalIdentityNumber, ownNumber), "accept", true},
		"the prid, number withheld":  {principal(number, "197010632391", prid, own), "decline", true},
		"another prid":               {principal(prid, "XA:0000000000"), "", false},
		"another identifier":         {principal(prid, own, attrsets.EidasPersonIdentifier, "XA/SE/1"), "", false},
		"another number":             {principal(number, "197010632391"), "accept", false},
		"the prid, another number":   {principal(number, "197010632391", prid, own), "accept", false},
		"the number alone, withheld": {principal(number, ownNumber), "decline", false},
	} {
		t.Run(name, func(t *testing.T) {
			v := r.in(t).begin(mustShow, c.selection).choose("XA").answer()
			if c.consent != "" {
				v.press("action", c.consent)
			}
			equal(t, "the message is shown", strings.Contains(v.page.Body, exampleMessage), c.shown)
			if c.shown {
				v.press("action", "accept").assertion()
			} else {
				v.wantStatus(saml.StatusResponder, saml.StatusUnknownPrincipal, "that the request names")
				testenv.Contains(t, v.page.Body, "Nothing was signed", "expected another person")
			}
		})
	}
	r.wantNothingPersonal(r.log.String() + r.audit.String())

	ordinary := newRig(t, setup{})
	ordinary.visit().begin(principal(number, ownNumber)).choose("XA").answer().assertion()
	ordinary.visit().begin(principal(prid, "XA:0000000000")).choose("XA").answer().wantStatus(saml.StatusResponder, saml.StatusUnknownPrincipal, "that the request names")
}

func TestASignatureFailsIfTheNamedNumberIsUnboundMeanwhile(t *testing.T) {
	r := withBindings(t, setup{sp: signs})
	v := r.visit().begin(mustShow, principal(attrsets.PersonalIdentityNumber, "195006262546")).choose("XA").answer().press("action", "accept")
	testenv.Write(t, r.folder, "bindings.csv", bindingHeader+"XA:2222222222,197010632391,urn:x:a\n")
	testenv.Eventually(t, "the file has reloaded", func() bool { return strings.Contains(r.log.String(), "binding file reloaded") })
	v.press("action", "accept").wantStatus(saml.StatusResponder, saml.StatusUnknownPrincipal, "that the request names")
}

func TestAnEncryptedMessageBelongsToTheServiceThatFirstSentIt(t *testing.T) {
	r, pair := withEncryptionKey(t)
	r.addSP(signs)
	for _, cipher := range []xmlsec.Algorithm{xmlsec.AES256GCM, xmlsec.AES256CBC} {
		recipient := xmlsec.Recipient{Key: pair.Key.Public(), Cipher: cipher, KeyMethod: xmlsec.KeyMethod{Algorithm: xmlsec.OAEPMGF1P, Digest: xmlsec.SHA1}}
		data := xmltree.Marshal(testenv.Must(recipient.Encrypt([]byte(message("Secret terms")))))
		encrypted := signMessage("", "<EncryptedMessage>"+string(data)+"</EncryptedMessage>")

		r.visit().begin(encrypted).choose("XA")
		r.visit().begin(fromOther, encrypted).wantStatus(saml.StatusRequester, saml.StatusRequestUnsupported, "can't be decrypted and read")
		testenv.Contains(t, r.visit().begin(encrypted).choose("XA").answer().page.Body, "Secret terms")
	}
}

// A request that is refused for its message never begins a login, and must still count only once.
func TestAReplayIsRefusedBeforeItsMessageIsRead(t *testing.T) {
	v := newRig(t, setup{sp: signs}).visit()
	request := v.signedRequest(signMessage(`MimeType="text/html"`, message("<p></p>")))
	v.send(request).wantStatus(saml.StatusRequester, saml.StatusRequestUnsupported, "no text")
	v.send(request).wantStatus(saml.StatusRequester, saml.StatusRequestDenied, "used before")
}
