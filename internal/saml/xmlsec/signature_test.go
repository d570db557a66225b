package xmlsec

import (
	"crypto"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// awkward holds what other implementations are known to get wrong.
var awkward = `<r xmlns="urn:r" xmlns:xs="urn:xs" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" ID="_1"><Issuer>i</Issuer>` +
	"<v xsi:type=\"xs:string\" xml:lang=\"sv\" a=\"x\ny&#10;\">Åsa&#13;\n&amp;</v><n xmlns=\"\"><m xmlns=\"\"/></n>" +
	strings.Repeat("<e/>", 1500) + `</r>`

var limits = xmltree.Limits{Bytes: 1 << 20, Depth: 32, Nodes: 50000, Attributes: 32}

func parse[T string | []byte](source T) *xmltree.Element {
	return testenv.Must(xmltree.Parse(string(source), limits))
}

func signed(t testing.TB, pair keys.Pair, method Algorithm, source string) []byte {
	t.Helper()
	root := parse(source)
	digest := Digests[slices.Index(slices.Concat(PKCS1, PSS, ECDSA), method)%len(Digests)]
	testenv.OK(t, Signer{pair.Key, pair.Chain, method, digest}.Sign(root, "xs"))
	return xmltree.Marshal(root)
}

func trust(pair keys.Pair) []crypto.PublicKey { return []crypto.PublicKey{pair.Key.Public()} }

func eachSignature(visit func(keys.Pair, Algorithm)) {
	for _, method := range slices.Concat(PKCS1, PSS) {
		visit(testenv.Key(keys.RSA2048, "signer"), method)
	}
	for _, kind := range []keys.Kind{keys.P256, keys.P384, keys.P521} {
		for _, method := range ECDSA {
			visit(testenv.Key(kind, "signer"), method)
		}
	}
}

func TestEverySignatureVerifiesWithItsKeyAndPolicyOnly(t *testing.T) {
	strangers := slices.Concat(trust(testenv.Key(keys.RSA2048, "other")), trust(testenv.Key(keys.P256, "other")))
	eachSignature(func(pair keys.Pair, method Algorithm) {
		document := signed(t, pair, method, awkward)
		verified, err := Verify(parse(document), append(slices.Clone(strangers), pair.Key.Public()), Supported())
		testenv.OK(t, err)
		if verified.Element().Child(DS, "Signature") != nil || !keys.Equal(verified.Key(), pair.Key.Public()) {
			t.Errorf("%s: the result keeps the Signature or names another key", method)
		}
		// The signer's certificate is in KeyInfo, which must count for nothing.
		if _, err := Verify(parse(document), strangers, Supported()); !errors.Is(err, ErrSignature) {
			t.Errorf("%s with other keys: %v", method, err)
		}
		_, err = Verify(parse(document), trust(pair), Policy{})
		testenv.Refused(t, err, "is not accepted")
	})
}

func TestOurSignaturesVerifyInOtherSoftware(t *testing.T) {
	var pss [][]byte
	eachSignature(func(pair keys.Pair, method Algorithm) {
		if document := signed(t, pair, method, awkward); slices.Contains(PSS, method) {
			pss = append(pss, document)
		} else {
			testenv.XMLSec1Verify(t, pair.CertificatePEM(), "r", document)
		}
	})
	testenv.JDKVerify(t, testenv.Key(keys.RSA2048, "signer").CertificatePEM(), pss...)
}

func TestAPSSSignatureFromTheJDKVerifies(t *testing.T) {
	pair := testenv.Key(keys.RSA2048, "signer")
	_, err := Verify(parse(testenv.JDKSign(t, pair, string(PSSSHA512), []byte(awkward))), trust(pair), Supported())
	testenv.OK(t, err)
}

// Each signature here is cryptographically sound, as xmlsec1 makes it.
func TestSignaturesFromXmlsec1AreAcceptedInSAMLsShapeOnly(t *testing.T) {
	transform := func(algorithm Algorithm, content string) string {
		return fmt.Sprintf(`<ds:Transform Algorithm="%s">%s</ds:Transform>`, algorithm, content)
	}
	usual := transform(enveloped, "") + transform(exclusive, "")
	reference := func(uri, transforms string, digest Algorithm) string {
		return fmt.Sprintf(`<ds:Reference URI="%s"><ds:Transforms>%s</ds:Transforms><ds:DigestMethod Algorithm="%s"/><ds:DigestValue/></ds:Reference>`,
			uri, transforms, digest)
	}
	const inclusive = "http://www.w3.org/TR/2001/REC-xml-c14n-20010315"
	whole := reference("#_1", usual, SHA256)
	for name, c := range map[string]struct {
		kind                     keys.Kind
		canonicalization, method Algorithm
		references, refusal      string
	}{
		"RSA":            {keys.RSA2048, exclusive, RSASHA384, whole, ""},
		"P-521":          {keys.P521, exclusive, ECDSASHA512, whole, ""},
		"whole document": {keys.P256, exclusive, ECDSASHA256, reference("", usual, SHA512), ""},
		"with comments":  {keys.P384, exclusiveWithComments, ECDSASHA384, reference("#_1", transform(enveloped, "")+transform(exclusiveWithComments, ""), SHA256), ""},
		"SHA-1":          {keys.RSA2048, exclusive, "http://www.w3.org/2000/09/xmldsig#rsa-sha1", whole, "rsa-sha1"},
		"SHA-1 digest":   {keys.RSA2048, exclusive, RSASHA512, reference("#_1", usual, SHA1), "digest algorithm"},
		"inner element":  {keys.P256, exclusive, ECDSASHA256, reference("#_2", usual, SHA256), "something other"},
		"two references": {keys.P256, exclusive, ECDSASHA256, whole + whole, "2 Reference"},
		"inclusive":      {keys.P256, inclusive, ECDSASHA256, whole, "REC-xml-c14n"},
		"XPath": {keys.P256, exclusive, ECDSASHA256,
			reference("#_1", transform("http://www.w3.org/TR/1999/REC-xpath-19991116", "<ds:XPath>false()</ds:XPath>")+usual, SHA256), "no others"},
	} {
		t.Run(name, func(t *testing.T) {
			template := "<?style x?>" + strings.Replace(awkward, "</r>", fmt.Sprintf(
				`<!--c--><r ID="_2"/><ds:Signature xmlns:ds="%s"><ds:SignedInfo><ds:CanonicalizationMethod Algorithm="%s"/>`+
					`<ds:SignatureMethod Algorithm="%s"/>%s</ds:SignedInfo><ds:SignatureValue/></ds:Signature></r>`,
				DS.URI, c.canonicalization, c.method, c.references), 1)
			pair := testenv.Key(c.kind, "signer")
			_, keyFile := testenv.WriteKey(t, t.TempDir(), "signer", pair)
			document := testenv.XMLSec1(t, []byte(template), "--sign", "--id-attr:ID", "r", "--privkey-pem", keyFile)
			if _, err := Verify(parse(document), trust(pair), Supported()); c.refusal == "" {
				testenv.OK(t, err)
			} else {
				testenv.Refused(t, err, c.refusal)
			}
		})
	}
}

func TestAChangedDocumentIsRefused(t *testing.T) {
	pair := testenv.Key(keys.P256, "signer")
	document := string(signed(t, pair, ECDSASHA256, awkward))
	for _, c := range []struct{ old, new, cause string }{
		{"Åsa", "Eva", "changed after"},
		{"&#xD;", "", "changed after"},
		{"Åsa", "Å<?x?>sa", "changed after"},
		{`"urn:xs"`, `"urn:other"`, "changed after"},
		{`ID="_1"`, `ID="_2"`, "something other"},
		{` URI="#_1"`, ``, "something other"},
		{`PrefixList="xs"`, `PrefixList="xs xsi"`, "does not verify"},
		{`PrefixList="xs"`, `PrefixList="` + strings.Repeat("p ", 65) + `"`, "over the limit"},
		{"</ds:SignedInfo>", strings.Repeat("<xsi:x/>", 8) + "</ds:SignedInfo>", "over the limit of 16 elements"},
		{"</ds:Signature>", `<ds:Object Id="_1"/></ds:Signature>`, "duplicate"},
		{"</ds:Signature>", `<ds:SignedInfo/></ds:Signature>`, "2 SignedInfo"},
		{"</r>", `<Signature xmlns="` + DS.URI + `"/></r>`, "2 Signature"},
		{DS.URI, "urn:not-signature", "not signed"},
	} {
		_, err := Verify(parse(strings.Replace(document, c.old, c.new, 1)), trust(pair), Supported())
		testenv.Refused(t, err, c.cause)
	}
}

func TestAnECDSAValueThatSantuarioLeftShortVerifies(t *testing.T) {
	pair, message := testenv.Key(keys.P521, "signer"), []byte("message")
	verify := func(value []byte) error {
		_, err := VerifyBytes(message, value, ECDSASHA512, trust(pair), Supported())
		return err
	}
	for {
		value := testenv.Must(Signer{Key: pair.Key, Method: ECDSASHA512}.SignBytes(message))
		if r, s := value[:66], value[66:]; r[0] == 0 && s[0] == 0 {
			testenv.OK(t, verify(slices.Concat(r[1:], s[1:])))
			for _, malformed := range [][]byte{nil, value[1:], slices.Concat([]byte{0}, r, []byte{0}, s)} {
				testenv.Refused(t, verify(malformed), "does not verify")
			}
			return
		}
	}
}

func TestAKeyBelowThePolicysSizeIsRefused(t *testing.T) {
	pair, policy := testenv.Key(keys.RSA2048, "signer"), Supported()
	policy.MinRSABits = 3072
	_, err := Verify(parse(signed(t, pair, PSSSHA256, awkward)), trust(pair), policy)
	testenv.Refused(t, err, "RSA-2048 key is below the minimum of 3072")
}

// Whatever verifies must say exactly what was signed.
func FuzzVerify(f *testing.F) {
	const original = `<r xmlns="urn:r" xmlns:xs="urn:xs" ID="_1"><Issuer>i</Issuer><v a="b">text</v></r>`
	pair := fuzzKey(f)
	f.Add(string(signed(f, pair, ECDSASHA256, original)))
	want := string(canonicalBytes(parse(original), []string{"xs"}))
	f.Fuzz(func(t *testing.T, source string) {
		root, err := xmltree.Parse(source, limits)
		if err != nil {
			return
		}
		root.Walk(func(e *xmltree.Element) bool {
			verified, err := Verify(e, trust(pair), Supported())
			if err == nil && string(canonicalBytes(verified.Element(), []string{"xs"})) != want {
				t.Fatalf("accepted %s", source)
			}
			return err != nil
		})
	})
}
