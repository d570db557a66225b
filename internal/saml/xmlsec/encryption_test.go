package xmlsec

import (
	"bytes"
	"crypto/ecdsa"
	"crypto/elliptic"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/xmltree"
)

const secretText = `<a xmlns="urn:a">secret</a>`

// fuzzKey is the same in every worker process of a fuzzing run.
func fuzzKey(testing.TB) keys.Pair {
	return keys.Pair{Key: testenv.Must(ecdsa.ParseRawPrivateKey(elliptic.P256(), bytes.Repeat([]byte{7}, 32)))}
}

func encrypted(pair keys.Pair, cipher Algorithm, method KeyMethod) []byte {
	return xmltree.Marshal(testenv.Must(Recipient{Key: pair.Key.Public(), Cipher: cipher, KeyMethod: method}.Encrypt([]byte(secretText))))
}

func decrypt(data *xmltree.Element, pairs ...keys.Pair) (string, error) {
	var private []PrivateKey
	for _, pair := range pairs {
		private = append(private, pair.Key)
	}
	plaintext, err := DecryptUnverified(data, private, Supported())
	return string(plaintext), err
}

func everyOAEP() (methods []KeyMethod) {
	for _, digest := range []Algorithm{"", SHA1, SHA256, SHA384, SHA512} {
		methods = append(methods, KeyMethod{OAEPMGF1P, digest, ""})
		for _, mask := range []Algorithm{"", MGF1SHA1, MGF1SHA256, MGF1SHA384, MGF1SHA512} {
			methods = append(methods, KeyMethod{OAEP, digest, mask})
		}
	}
	return methods
}

func TestEveryEncryptionOpensWithAnyOfOurKeys(t *testing.T) {
	ours := []keys.Pair{testenv.Key(keys.RSA2048, "other"), testenv.Key(keys.P256, "other")}
	var documents [][]byte
	for _, kind := range []keys.Kind{keys.RSA2048, keys.P256, keys.P384, keys.P521} {
		pair := testenv.Key(kind, "recipient")
		ours = append(ours, pair)
		methods := []KeyMethod{{Algorithm: KeyWrap128}, {Algorithm: KeyWrap192}, {Algorithm: KeyWrap256}}
		if kind == keys.RSA2048 {
			methods = everyOAEP()
		}
		for i, method := range slices.Concat(methods, methods) {
			documents = append(documents, encrypted(pair, slices.Concat(GCM, CBC)[i%6], method))
		}
	}
	for _, document := range documents {
		if got, err := decrypt(parse(document), ours...); got != secretText {
			t.Errorf("%v in %s", err, document)
		}
	}
}

func TestOurEncryptionOpensInOtherSoftware(t *testing.T) {
	pair := testenv.Key(keys.RSA2048, "recipient")
	t.Run("xmlsec1", func(t *testing.T) {
		_, keyFile := testenv.WriteKey(t, t.TempDir(), "recipient", pair)
		for _, cipher := range slices.Concat(GCM, CBC) {
			got := testenv.XMLSec1(t, encrypted(pair, cipher, KeyMethod{OAEPMGF1P, SHA1, ""}), "--decrypt", "--privkey-pem", keyFile)
			testenv.Contains(t, string(got), secretText)
		}
	})
	t.Run("Santuario", func(t *testing.T) {
		var documents [][]byte
		for _, method := range everyOAEP() {
			documents = append(documents, encrypted(pair, AES256GCM, method))
		}
		if got := testenv.SantuarioDecrypt(t, pair, documents...); !slices.Equal(got, slices.Repeat([]string{secretText}, len(documents))) {
			t.Errorf("got %q", got)
		}
	})
	t.Run("pyca", func(t *testing.T) {
		for kind, wrap := range map[keys.Kind]Algorithm{keys.P256: KeyWrap128, keys.P384: KeyWrap192, keys.P521: KeyWrap256} {
			pair := testenv.Key(kind, "recipient")
			document := encrypted(pair, AES256GCM, KeyMethod{Algorithm: wrap})
			if got := testenv.PythonDecryptECDH(t, pair, document); string(got) != secretText {
				t.Errorf("%s: got %q", kind, got)
			}
			testenv.SchemaValid(t, document)
		}
	})
}

func find(root *xmltree.Element, local string) (found []*xmltree.Element) {
	root.Walk(func(e *xmltree.Element) bool {
		if e.Local == local {
			found = append(found, e)
		}
		return true
	})
	return found
}

func TestDecryptionFailuresLookAlike(t *testing.T) {
	rsaKey, ecKey := testenv.Key(keys.RSA2048, "recipient"), testenv.Key(keys.P256, "recipient")
	flip := func(local string, index, fromEnd int) func(*xmltree.Element) {
		return func(data *xmltree.Element) {
			value := find(data, local)[index]
			octets := testenv.Must(value.Base64())
			octets[len(octets)-fromEnd] ^= 0x80
			value.SetBase64(octets)
		}
	}
	transported, agreed := encrypted(rsaKey, AES128GCM, KeyMethod{Algorithm: OAEP}), encrypted(ecKey, AES128GCM, KeyMethod{Algorithm: KeyWrap128})
	for name, c := range map[string]struct {
		document []byte
		damage   func(*xmltree.Element)
	}{
		"OAEP padding":      {transported, flip("CipherValue", 0, 1)},
		"GCM tag":           {transported, flip("CipherValue", 1, 1)},
		"CBC padding":       {encrypted(rsaKey, AES128CBC, KeyMethod{Algorithm: OAEP}), flip("CipherValue", 1, 17)},
		"key wrap":          {agreed, flip("CipherValue", 0, 1)},
		"point off curve":   {agreed, flip("PublicKey", 0, 1)},
		"empty wrapped key": {agreed, func(data *xmltree.Element) { find(data, "CipherValue")[0].SetText("") }},
		"empty content":     {agreed, func(data *xmltree.Element) { find(data, "CipherValue")[1].SetText("") }},
		"key length":        {agreed, func(data *xmltree.Element) { find(data, "EncryptionMethod")[0].Set("Algorithm", string(AES256GCM)) }},
		"another's key":     {encrypted(testenv.Key(keys.P256, "other"), AES128GCM, KeyMethod{Algorithm: KeyWrap128}), func(*xmltree.Element) {}},
	} {
		data := parse(c.document)
		c.damage(data)
		if _, err := decrypt(data, rsaKey, ecKey); !errors.Is(err, ErrDecryption) || err.Error() != ErrDecryption.Error() {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestRSA15AndTripleDESAreRefusedUnderAnyPolicy(t *testing.T) {
	const rsa15, tripleDES = "http://www.w3.org/2001/04/xmlenc#rsa-1_5", "http://www.w3.org/2001/04/xmlenc#tripledes-cbc"
	pair, policy := testenv.Key(keys.RSA2048, "recipient"), Supported()
	policy.KeyMethods, policy.Ciphers = append(policy.KeyMethods, rsa15), append(policy.Ciphers, tripleDES)
	document := string(encrypted(pair, AES192CBC, KeyMethod{Algorithm: OAEPMGF1P}))
	for old, refused := range map[Algorithm]string{OAEPMGF1P: rsa15, AES192CBC: tripleDES} {
		_, err := DecryptUnverified(parse(strings.Replace(document, string(old), refused, 1)), []PrivateKey{pair.Key}, policy)
		testenv.Refused(t, err, refused)
	}
}

func TestTheEncryptedKeyMayStandBesideTheData(t *testing.T) {
	pair := testenv.Key(keys.P256, "recipient")
	data := parse(encrypted(pair, AES128GCM, KeyMethod{Algorithm: KeyWrap128}))
	encryptedKey := find(data, "EncryptedKey")[0]
	encryptedKey.Parent.Remove(encryptedKey)
	holder := xmltree.New(xmltree.Namespace{}, "holder").Append(data)
	for range maxEncryptedKeys {
		holder.Append(encryptedKey)
	}
	if got, err := decrypt(data, pair); got != secretText {
		t.Fatal(err)
	}
	holder.Append(encryptedKey)
	_, err := decrypt(data, pair)
	testenv.Refused(t, err, "over the limit of 8")
}

func TestTheOriginatorKeyMayBeDEROnlyAndANonceMayBePresent(t *testing.T) {
	root := parse(testenv.ReadCorpus(t, "messages/resp-eunode-ecdh-p256.xml"))
	value := find(root, "KeyValue")[0]
	value.Parent.Remove(value)
	find(root, "AgreementMethod")[0].InsertAt(0, xmltree.New(XEnc, "KA-Nonce").SetText("Zm9v"))
	got, err := decrypt(find(root, "EncryptedData")[0], keys.Pair{Key: testenv.Must(keys.LoadPrivateKey(testenv.Corpus(t, "messages/keys/eunode-p256.pem")))})
	testenv.OK(t, err)
	testenv.Contains(t, got, "Garcia")
}

func TestOnlyWhatTheSignatureCoversIsDecrypted(t *testing.T) {
	pair := testenv.Key(keys.P256, "recipient")
	data := encrypted(pair, AES128GCM, KeyMethod{Algorithm: KeyWrap128})
	inner := string(signed(t, pair, ECDSASHA256, fmt.Sprintf(`<r ID="_1">%s</r>`, data)))
	root := parse(fmt.Sprintf("<outer>%s%s</outer>", strings.Replace(inner, "</ds:Signature>", string(data)+"</ds:Signature>", 1), data))
	inSignature, covered, beside := find(root, "EncryptedData")[0], find(root, "EncryptedData")[1], find(root, "EncryptedData")[2]
	verified := testenv.Must(Verify(covered.Parent, trust(pair), Supported()))
	_, err := verified.Decrypt(covered, []PrivateKey{pair.Key}, Supported())
	testenv.OK(t, err)
	for _, uncovered := range []*xmltree.Element{inSignature, beside, nil} {
		_, err := verified.Decrypt(uncovered, []PrivateKey{pair.Key}, Supported())
		testenv.Refused(t, err, "not covered")
	}
}

func FuzzDecrypt(f *testing.F) {
	pair := fuzzKey(f)
	f.Add(string(encrypted(pair, AES128GCM, KeyMethod{Algorithm: KeyWrap128})))
	f.Fuzz(func(t *testing.T, source string) {
		data, err := xmltree.Parse(source, limits)
		if err != nil {
			return
		}
		if got, err := decrypt(data, pair); err == nil && strings.Contains(source, "-gcm") && got != secretText {
			t.Fatalf("%s opens as %q", source, got)
		}
	})
}
