package keys_test

import (
	"bytes"
	"crypto/x509"
	"encoding/hex"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/testenv"
)

func TestAPairLoadsInTheFormsThatPeopleSave(t *testing.T) {
	other := testenv.Key(keys.P256, "issuer")
	for _, kind := range []keys.Kind{keys.RSA2048, keys.P256, keys.P521} {
		pair, folder := testenv.Key(kind, "own"), t.TempDir()
		keyPEM := testenv.Must(pair.KeyPEM())
		windows := func(text []byte) []byte {
			return append([]byte("\uFEFF"), bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n"))...)
		}
		combined := slices.Concat([]byte("Bag Attributes \xe5\n"), other.CertificatePEM(), keyPEM, pair.CertificatePEM())
		for name, files := range map[string][2][]byte{
			"PEM":      {pair.CertificatePEM(), keyPEM},
			"Windows":  {windows(pair.CertificatePEM()), windows(keyPEM)},
			"DER":      {pair.Chain[0], testenv.Must(x509.MarshalPKCS8PrivateKey(pair.Key))},
			"combined": {combined, combined},
		} {
			got, err := keys.LoadPair(testenv.Write(t, folder, "crt", files[0]), testenv.Write(t, folder, "key", files[1]))
			if err != nil || !bytes.Equal(got.Chain[0], pair.Chain[0]) {
				t.Errorf("%s as %s: %v", kind, name, err)
			}
		}
	}
}

func TestNoCertificateOfAJoinedFileIsLost(t *testing.T) {
	one := string(testenv.Key(keys.P256, "own").CertificatePEM())
	for _, joined := range []string{"\uFEFF" + one + "\uFEFF" + one, strings.TrimSpace(one) + one} {
		if got, err := keys.LoadCertificates(testenv.Write(t, t.TempDir(), "crt", joined)); len(got) != 2 {
			t.Errorf("got %d: %v", len(got), err)
		}
	}
	_, err := keys.LoadCertificates(testenv.Write(t, t.TempDir(), "crt", one+strings.Replace(one, "MI", "M!", 1)))
	testenv.Refused(t, err, "PEM block 2 is damaged")
}

func TestAWrongKeyFileIsRefusedWithTheCause(t *testing.T) {
	folder := t.TempDir()
	certificate, _ := testenv.WriteKey(t, folder, "a", testenv.Key(keys.P256, "own"))
	_, otherKey := testenv.WriteKey(t, folder, "b", testenv.Key(keys.P256, "issuer"))
	protected := testenv.Write(t, folder, "c", "-----BEGIN ENCRYPTED PRIVATE KEY-----\nAAAA\n-----END ENCRYPTED PRIVATE KEY-----\n")
	for keyFile, cause := range map[string]string{
		otherKey: "no certificate for the key", certificate: "holds no private key", protected: "protected by a password",
	} {
		_, err := keys.LoadPair(certificate, keyFile)
		testenv.Refused(t, err, cause)
	}
}

func TestBrainpoolIsReadAsAPeersKeyAndRefusedAsOurs(t *testing.T) {
	for _, keyFile := range testenv.Must(filepath.Glob(testenv.Corpus(t, "messages/keys/*.pem"))) {
		certificateFile := strings.TrimSuffix(keyFile, ".pem") + ".crt"
		peer := testenv.Must(keys.LoadCertificates(certificateFile))[0]
		_, err := keys.LoadPair(certificateFile, keyFile)
		if !strings.Contains(keyFile, "brainpool") {
			testenv.OK(t, err)
			continue
		}
		testenv.Refused(t, err, "constant-time")
		if got := keys.Describe(peer.Key); got != "brainpoolP256r1" {
			t.Errorf("%s is %s", certificateFile, got)
		}
	}
}

func TestAKeyIsReadFromACertificateThatGoRefuses(t *testing.T) {
	pair := testenv.Key(keys.P256, "nodeXexample")
	der := bytes.ReplaceAll(pair.Chain[0], []byte("nodeXexample"), []byte("node@example")) // in a PrintableString
	if _, err := x509.ParseCertificate(der); err == nil {
		t.Fatal("crypto/x509 accepts the name, so this test shows nothing")
	}
	if certificate, err := keys.ParseCertificate(der); err != nil || !keys.Equal(certificate.Key, pair.Key.Public()) {
		t.Error(err)
	}
}

// The value was computed with Python's hmac module. It must never change.
func TestDerivedKeysAreFixedHoweverTheSecretIsSaved(t *testing.T) {
	const text, want = "0123456789abcdef0123456789abcdef", "3d4ebfd178f3100a52d9f7ffa3c5f5dd19ae5bd875ccfd1c14e5c6bbdc96bfc9"
	for _, saved := range []string{text, text + "\n", "\uFEFF" + text + "\r\n", "\xff\xfe" + strings.Join(strings.Split(text+"\r\n", ""), "\x00") + "\x00"} {
		if got := hex.EncodeToString(testenv.Must(keys.ParseSecret([]byte(saved))).Derive("test").Sum("a", "bc")); got != want {
			t.Errorf("%q gives %s", saved, got)
		}
	}
	binary := append(bytes.Repeat([]byte{0x9c}, 31), '\n')
	testenv.Must(keys.ParseSecret(binary))
	_, err := keys.ParseSecret([]byte(text[1:] + "\n"))
	testenv.Refused(t, err, "has 31 bytes")
}

func FuzzParseCertificate(f *testing.F) {
	f.Add(testenv.Key(keys.P256, "own").Chain[0])
	f.Fuzz(func(t *testing.T, der []byte) {
		ours, err := keys.ParseCertificate(der)
		if theirs, theirErr := x509.ParseCertificate(der); err == nil && theirErr == nil && theirs.PublicKey != nil &&
			keys.Describe(theirs.PublicKey) != "neither RSA nor EC" && !keys.Equal(ours.Key, theirs.PublicKey) {
			t.Fatalf("crypto/x509 reads another key in %x", der)
		}
	})
}

func TestAKeyThatOpenSSLHasProtectedIsRead(t *testing.T) {
	openssl, folder, pair := testenv.Program(t, "openssl", "openssl"), t.TempDir(), testenv.Key(keys.P256, "own")
	certificate, plain := testenv.WriteKey(t, folder, "own", pair)
	for _, form := range [][]string{{"pkey", "-aes256"}, {"pkey", "-des3"}, {"pkey", "-traditional", "-aes128"}, {"pkcs8", "-topk8", "-scrypt"}} {
		protected := testenv.Write(t, folder, "protected", testenv.Run(t, openssl, append(form, "-in", plain, "-passout", "pass:lösen")...))
		if loaded, err := keys.LoadProtectedPair(certificate, protected, "lösen"); err != nil || !keys.Equal(loaded.Key.Public(), pair.Key.Public()) {
			t.Errorf("%s: %v", form, err)
		}
		if _, err := keys.LoadProtectedPair(certificate, protected, "wrong"); err == nil {
			t.Errorf("%s: a wrong password opens it", form)
		}
	}
}
