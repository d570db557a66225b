package keys_test

import (
	"crypto/x509"
	"path/filepath"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/testenv"
)

func subjects(pair keys.Pair) (names string) {
	for _, der := range pair.Chain {
		names += testenv.Must(x509.ParseCertificate(der)).Subject.CommonName + " "
	}
	return names + keys.Describe(pair.Key.Public())
}

func TestKeyStoresThatJavaWrote(t *testing.T) {
	for _, kind := range []string{"JKS", "PKCS12"} {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			store := keys.Store{Path: filepath.Join(t.TempDir(), "keys.jks"), Password: "store-password"}
			keytool := func(args string) {
				testenv.Run(t, testenv.Program(t, "keytool", "default-jdk-headless"),
					append(strings.Fields(args), "-keystore", store.Path, "-storetype", kind, "-storepass", store.Password)...)
			}
			keytool("-genkeypair -alias ca -dname CN=ca -keyalg EC -keysize 256 -ext bc -keypass store-password")
			keytool("-genkeypair -alias Sign -dname CN=sign -keyalg RSA -keysize 2048 -signer ca -keypass store-password")
			keytool("-genkeypair -alias encrypt -dname CN=encrypt -keyalg EC -keysize 384 -keypass key-password")

			_, err := store.Load()
			testenv.Refused(t, err, `set alias to one of its keys: ["ca" "encrypt" "sign"]`)
			store.Alias = "SIGN"
			testenv.Contains(t, subjects(testenv.Must(store.Load())), "sign ca RSA-2048")
			store.Alias = "encrypt"
			if kind == "JKS" {
				_, err = store.Load()
				testenv.Refused(t, err, "key_password")
			}
			store.KeyPassword = "key-password"
			testenv.Contains(t, subjects(testenv.Must(store.Load())), "encrypt P-384")

			keytool("-importcert -noprompt -alias trusted -file " + testenv.Write(t, t.TempDir(), "other.crt", testenv.Key(keys.P256, "other").CertificatePEM()))
			_, err = store.Load()
			if kind == "PKCS12" {
				testenv.Refused(t, err, "-srcalias")
				keytool("-delete -alias sign")
				keytool("-delete -alias ca")
			}
			testenv.Contains(t, subjects(testenv.Must(store.Load())), "encrypt P-384")

			store.Password = "wrong"
			_, err = store.Load()
			testenv.Refused(t, err, "password is wrong")
		})
	}
}

func TestPKCS12ThatOpenSSLWrote(t *testing.T) {
	folder := t.TempDir()
	certificate, key := testenv.WriteKey(t, folder, "own", testenv.Key(keys.P256, "own"))
	store := keys.Store{Path: filepath.Join(folder, "own.p12")}
	for _, c := range []struct{ password, option string }{{"lösenord", "-export"}, {"", "-export"}, {"old", "-legacy"}} {
		testenv.Run(t, testenv.Program(t, "openssl", "openssl"), "pkcs12", "-export", c.option, "-in", certificate, "-inkey", key, "-out", store.Path, "-passout", "pass:"+c.password)
		store.Password = c.password
		testenv.Contains(t, subjects(testenv.Must(store.Load())), "own P-256")
	}
	_, err := keys.Store{Path: key}.Load()
	testenv.Refused(t, err, "not a PKCS#12 or JKS file")
}
