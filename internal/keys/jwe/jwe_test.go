package jwe_test

import (
	"encoding/base64"
	"strings"
	"testing"

	"github.com/go-jose/go-jose/v4"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/keys/jwe"
	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/lab/testenv"
)

var (
	rsaKey, ecKey = testenv.Key(keys.RSA2048, "jwe").Key, testenv.Key(keys.P256, "jwe").Key
	published     = jws.Publish("enc", rsaKey.Public(), ecKey.Public())
)

func encrypt(algorithm jwe.Algorithm, cipher jwe.Cipher) string {
	return testenv.Must(testenv.Must(jwe.Among(published, algorithm, cipher)).Encrypt([]byte("text"), ""))
}

// go-jose derives the keys on one side, and our code on the other.
func TestEveryAcceptedAlgorithmDecrypts(t *testing.T) {
	for _, algorithm := range jwe.Algorithms() {
		for _, cipher := range jwe.Ciphers() {
			message := testenv.Must(jwe.Parse(encrypt(algorithm, cipher)))
			if plaintext, err := message.Decrypt(rsaKey, ecKey); string(plaintext) != "text" {
				t.Errorf("%s with %s gives %q and %v", algorithm, cipher, plaintext, err)
			}
			_, err := message.Decrypt(testenv.Key(keys.RSA2048, "other").Key, testenv.Key(keys.P256, "other").Key, testenv.Key(keys.P384, "other").Key)
			testenv.Refused(t, err, "can't be decrypted")
		}
	}
}

func TestWeakOrCompressedMessagesAreRefused(t *testing.T) {
	write := func(algorithm jwe.Algorithm, compression jose.CompressionAlgorithm) string {
		encrypter := testenv.Must(jose.NewEncrypter(jose.A128GCM, jose.Recipient{Algorithm: algorithm, Key: rsaKey.Public()}, &jose.EncrypterOptions{Compression: compression}))
		return testenv.Must(testenv.Must(encrypter.Encrypt([]byte("text"))).CompactSerialize())
	}
	_, err := jwe.Parse(write(jose.RSA1_5, jose.NONE))
	testenv.Refused(t, err, "algorithm is not accepted")
	_, err = jwe.Parse(write(jose.RSA_OAEP, jose.DEFLATE))
	testenv.Refused(t, err, "compressed")
}

func TestACrowdedHeaderIsRefused(t *testing.T) {
	header := `{"alg":"ECDH-ES","enc":"A128GCM","x":[` + strings.Repeat("0,", 128) + `0]}`
	_, err := jwe.Parse(base64.RawURLEncoding.EncodeToString([]byte(header)) + "..AAAA.AAAA.AAAA")
	testenv.Refused(t, err, "header is over the limit of 128")
}

func TestASigningKeyIsNotEncryptedTo(t *testing.T) {
	_, err := jwe.Among(jws.Publish("sig", rsaKey.Public()), jose.RSA_OAEP, jose.A128GCM)
	testenv.Refused(t, err, "no key is for encryption")
}

func FuzzDecrypt(f *testing.F) {
	for _, algorithm := range jwe.Algorithms() {
		whole := encrypt(algorithm, jose.A128CBC_HS256)
		parts := strings.Split(whole, ".")
		f.Add(whole)
		f.Add(strings.Join([]string{parts[0], "", parts[2], parts[3], parts[4]}, "."))
		f.Add(parts[0] + "....")
	}
	f.Fuzz(func(t *testing.T, compact string) {
		if message, err := jwe.Parse(compact); err == nil {
			if plaintext, err := message.Decrypt(rsaKey, ecKey); err == nil && string(plaintext) != "text" {
				t.Errorf("a changed message decrypts to %q", plaintext)
			}
		}
	})
}
