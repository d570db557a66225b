package xmlsec

import (
	"bytes"
	"crypto"
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/xmltree"
)

var decryptionVectors = map[string]string{
	"xmlsec/w3c-ecdh-p256-kw128-gcm128":               "xmlsec/w3c-ec-p256.key.pem",
	"xmlsec/w3c-ecdh-p384-kw192-gcm192":               "xmlsec/w3c-ec-p384.key.pem",
	"xmlsec/w3c-ecdh-p521-kw256-gcm256":               "xmlsec/w3c-ec-p521.key.pem",
	"xmlsec/w3c-mgf1p-gcm128":                         "xmlsec/w3c-rsa2048.key.pem",
	"xmlsec/w3c-mgf1p-sha256-gcm192":                  "xmlsec/w3c-rsa3072.key.pem",
	"xmlsec/w3c-oaep11-sha384-mgfsha1-gcm256":         "xmlsec/w3c-rsa3072.key.pem",
	"xmlsec/w3c-oaep11-sha512-label-gcm256":           "xmlsec/w3c-rsa4096.key.pem",
	"xmlsec/oaep11-sha512-mgfsha512-cbc256":           "xmlsec/xmlsec-rsa4096.key.pem",
	"messages/resp-eunode-2019-rsa-sha512-oaep-mgf1p": "messages/keys/eunode-rsa4096-2019.pem",
	"messages/resp-eunode-2024-rsa-oaep-sha256":       "messages/keys/eunode-rsa4096-2024.pem",
	"messages/resp-eunode-ecdh-p256":                  "messages/keys/eunode-p256.pem",
	"messages/resp-eunode-rsa-oaep-sha1":              "messages/keys/eunode-rsa4096.pem",
	"messages/resp-eunode-mgf1p-sha256-derkey":        "messages/keys/eunode-rsa4096.pem",
	"messages/resp-se-shibboleth-cbc":                 "messages/keys/se-test-sp-rsa2048.pem",
}

var signatureVectors = map[string]string{
	"xmlsec/pss-sha256-enveloped":  "xmlsec/xmlsec-rsa4096.crt",
	"xmlsec/pss-sha384-enveloped":  "xmlsec/xmlsec-rsa4096.crt",
	"xmlsec/pss-sha512-enveloped":  "xmlsec/xmlsec-rsa4096.crt",
	"xmlsec/w3c-ecdsa-p256-sha256": "xmlsec/w3c-ecdsa-p256.crt",
	"xmlsec/w3c-ecdsa-p384-sha384": "xmlsec/w3c-ecdsa-p384.crt",
	"xmlsec/w3c-ecdsa-p521-sha512": "xmlsec/w3c-ecdsa-p521.crt",
}

func TestNoVectorIsLeftOut(t *testing.T) {
	for _, path := range testenv.Must(filepath.Glob(testenv.Corpus(t, "xmlsec/*.xml"))) {
		if name := "xmlsec/" + strings.TrimSuffix(filepath.Base(path), ".xml"); decryptionVectors[name] == "" && signatureVectors[name] == "" {
			t.Errorf("%s has no test", name)
		}
	}
}

func TestDecryptionVectors(t *testing.T) {
	for name, keyFile := range decryptionVectors {
		pair := keys.Pair{Key: testenv.Must(keys.LoadPrivateKey(testenv.Corpus(t, keyFile)))}
		want := testenv.Read(t, testenv.Must(filepath.Glob(testenv.Corpus(t, name+".plain*")))[0])
		if got, err := decrypt(find(parse(testenv.ReadCorpus(t, name+".xml")), "EncryptedData")[0], pair); got != string(want) {
			t.Errorf("%s: %v, %q", name, err, got)
		}
	}
}

// These vectors use inclusive canonicalization, XPath or an enveloping signature.
// Their signature values and digests must hold, and Verify must refuse their shape.
func TestSignatureVectors(t *testing.T) {
	inclusive := []string{"", "dsig"}
	for name, certificateFile := range signatureVectors {
		trusted := keys.PublicKeys(testenv.Must(keys.LoadCertificates(testenv.Corpus(t, certificateFile))))
		root := parse(testenv.ReadCorpus(t, name+".xml"))
		signature := find(root, "Signature")[0]
		value := testenv.Must(signature.Child(DS, "SignatureValue").Base64())
		_, err := VerifyBytes(canonicalBytes(signature.Child(DS, "SignedInfo"), inclusive), value, algorithmOf(find(root, "SignatureMethod")[0]), trusted, Supported())
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
		covered := root
		if root == signature {
			covered = signature.Child(DS, "Object")
		}
		digest := digestOf(covered, digestHashes[algorithmOf(find(root, "DigestMethod")[0])], xmltree.Canonical{Inclusive: inclusive, Omit: signature})
		if !bytes.Equal(digest, testenv.Must(find(root, "DigestValue")[0].Base64())) {
			t.Errorf("%s: the digest differs", name)
		}
		if _, err := Verify(root, trusted, Supported()); err == nil {
			t.Errorf("%s: a shape outside SAML's was accepted", name)
		}
	}
}

// Every file of real messages and metadata, with the key in its own KeyInfo.
func TestRealSignatures(t *testing.T) {
	const verifies, sha1, edited = "", "xmldsig#sha1", "edited upstream"
	want := map[string]string{
		"proxy-de-middleware-2.0-pss": verifies, "proxy-eunode-2.5-pss384": verifies, "proxy-uk-verify": verifies,
		"connector-be-qa-2020": verifies, "connector-de-demo-ecdsa-p521": verifies, "mdsl-se-2018-signed": verifies,
		"sc-prod-idps-2022-signed": verifies, "resp-eunode-2019-rsa-sha512-oaep-mgf1p": verifies,
		"resp-eunode-2019-rsa-sha512-oaep-mgf1p.plain": verifies, "resp-eunode-2024-ecdsa-ecdh-brainpool": verifies,
		"resp-eunode-ecdh-brainpool-kw128.plain": verifies, "resp-eunode-2020-ecdsa-ecdh-brainpool": verifies,
		"resp-eunode-2020-ecdsa-ecdh-brainpool.plain": verifies, "resp-se-shibboleth-cbc": verifies,
		"resp-se-shibboleth-cbc.plain": verifies, "resp-cz-error-signed": verifies, "req-eunode-2022-ecdsa": verifies,
		"req-de-pss": verifies, "req-ee-ecdsa-p384": verifies,

		"proxy-se-eunode-2017": sha1, "req-de-providername-requesterid": sha1,
		"assertion-eunode-2016-all-attrs": sha1, "assertion-eunode-2016-nonlatin-only": sha1,

		"proxy-eunode-requesterid-flag": edited, "connector-eunode-2024-two-signing-keys": edited,
		"resp-eunode-2024-rsa-oaep-sha256": edited, "resp-eunode-mgf1p-sha256-derkey": edited,
		"resp-eunode-ecdh-brainpool-kw128": edited, "resp-cz-nia-address": edited, "resp-spec-example": edited,
		"assertion-uk-stub-country": edited, "assertion-uk-verify-mds": edited, "resp-uk-stub-country": edited,
	}
	for _, folder := range []string{"messages", "eu-metadata", "federation-metadata"} {
		for _, path := range testenv.Must(filepath.Glob(testenv.Corpus(t, folder+"/*.xml"))) {
			name := strings.TrimSuffix(filepath.Base(path), ".xml")
			root := parse(testenv.Read(t, path))
			_, err := Verify(root, ownKeys(root), Supported())
			outcome, isSigned := want[name]
			delete(want, name)
			switch {
			case !isSigned && errors.Is(err, ErrUnsigned), isSigned && outcome == verifies && err == nil:
			case outcome == sha1 && err != nil && strings.Contains(err.Error(), sha1):
			case outcome == edited && err != nil && !errors.Is(err, ErrUnsigned):
			default:
				t.Errorf("%s: %v", name, err)
			}
		}
	}
	if len(want) > 0 {
		t.Errorf("not in the corpus: %v", want)
	}
}

func ownKeys(root *xmltree.Element) (found []crypto.PublicKey) {
	for _, element := range Certificates(root.Child(DS, "Signature").Child(DS, "KeyInfo")) {
		der, _ := element.Base64()
		if certificate, err := keys.ParseCertificate(der); err == nil {
			found = append(found, certificate.Key)
		}
	}
	return found
}
