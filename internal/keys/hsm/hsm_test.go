//go:build pkcs11

package hsm

import (
	"bytes"
	"crypto"
	"crypto/ecdsa"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"math/big"
	"os"
	"sync"
	"testing"

	"github.com/miekg/pkcs11"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/testenv"
)

// One test holds all, since a process loads the module once. Go's own crypto checks each result.
func TestSoftHSM(t *testing.T) {
	soft := map[string]keys.Pair{"rsa": testenv.Key(keys.RSA2048, "rsa"), "p256": testenv.Key(keys.P256, "ec"), "p521": testenv.Key(keys.P521, "ec")}
	module, tokens := testenv.SoftHSM(t, soft)
	reference := func(label string) Reference { return Reference{module, testenv.TokenLabel, label, testenv.TokenPIN} }
	open := func(label string) *key {
		return testenv.Must(Open(reference(label), []keys.Certificate{soft[label].Certificate()})).Key.(*key)
	}
	digest, public := sha256.Sum256([]byte("message")), soft["rsa"].Key.Public().(*rsa.PublicKey)

	t.Run("a wrong PIN is tried once", func(t *testing.T) {
		wrong := Reference{module, testenv.TokenLabel, "rsa", "000000"}
		_, err := Open(wrong, nil)
		testenv.Refused(t, err, "refuses the PIN")
		open("rsa") // now any PIN would pass, as the token is logged in
		wrong.Label = "p256"
		_, err = Open(wrong, nil)
		testenv.Refused(t, err, "refuses the PIN")
	})
	t.Run("what is not there is named", func(t *testing.T) {
		for cause, wrong := range map[string]Reference{
			"can't be loaded": {Module: "/nonexistent.so"}, "no token has the label": {Module: module, Token: "other"},
			"one private key": reference("other"), "one certificate": reference("rsa"),
		} {
			_, err := Open(wrong, nil)
			testenv.Refused(t, err, cause)
		}
		for label, kind := range map[string]keys.Kind{"rsa": keys.RSA2048, "p256": keys.P256} {
			_, err := Open(reference(label), []keys.Certificate{testenv.Key(kind, "other").Certificate()})
			testenv.Refused(t, err, "not that of the key")
		}
	})
	t.Run("the token's own certificate", func(t *testing.T) {
		k := open("p256")
		admin := testenv.Must(k.module.OpenSession(testenv.Must(k.findSlot()), pkcs11.CKF_SERIAL_SESSION|pkcs11.CKF_RW_SESSION))
		testenv.Must(k.module.CreateObject(admin, []*pkcs11.Attribute{
			pkcs11.NewAttribute(pkcs11.CKA_CLASS, pkcs11.CKO_CERTIFICATE), pkcs11.NewAttribute(pkcs11.CKA_CERTIFICATE_TYPE, pkcs11.CKC_X_509),
			pkcs11.NewAttribute(pkcs11.CKA_SUBJECT, []byte{0x30, 0}), pkcs11.NewAttribute(pkcs11.CKA_LABEL, "p256"), pkcs11.NewAttribute(pkcs11.CKA_VALUE, soft["p256"].Chain[0]),
		}))
		if !bytes.Equal(testenv.Must(Open(reference("p256"), nil)).Chain[0], soft["p256"].Chain[0]) {
			t.Error("it is another certificate")
		}
	})
	t.Run("PSS and PKCS1", func(t *testing.T) {
		pss := &rsa.PSSOptions{SaltLength: rsa.PSSSaltLengthEqualsHash, Hash: crypto.SHA256}
		testenv.OK(t, rsa.VerifyPSS(public, crypto.SHA256, digest[:], testenv.Must(open("rsa").Sign(nil, digest[:], pss)), pss))
		for _, hash := range []crypto.Hash{crypto.SHA256, crypto.SHA384, crypto.SHA512} {
			sum := hash.New().Sum(nil)
			testenv.OK(t, rsa.VerifyPKCS1v15(public, hash, sum, testenv.Must(open("rsa").Sign(nil, sum, hash))))
		}
	})
	t.Run("ECDSA and ECDH", func(t *testing.T) {
		for _, label := range []string{"p256", "p521"} {
			k, public := open(label), soft[label].Key.Public().(*ecdsa.PublicKey)
			for range 20 { // some values have leading zeros
				if !ecdsa.VerifyASN1(public, digest[:], testenv.Must(k.Sign(nil, digest[:], crypto.SHA256))) || !k.agreesAs(public) {
					t.Fatalf("%s gives a wrong result", label)
				}
			}
		}
	})
	t.Run("OAEP", func(t *testing.T) {
		k := open("rsa")
		generation := k.module.generation
		for _, options := range []*rsa.OAEPOptions{
			{Hash: crypto.SHA1}, {Hash: crypto.SHA256}, {Hash: crypto.SHA256, MGFHash: crypto.SHA1}, {Hash: crypto.SHA512, Label: []byte("label")},
		} {
			ciphertext := testenv.Must(rsa.EncryptOAEPWithOptions(rand.Reader, public, digest[:], options))
			if got := testenv.Must(k.Decrypt(nil, ciphertext, options)); !bytes.Equal(got, digest[:]) {
				t.Errorf("%v gave %x", options, got)
			}
			ciphertext[100] ^= 1
			if _, err := k.Decrypt(nil, ciphertext, options); err == nil {
				t.Errorf("%v decrypted a damaged key", options)
			}
		}
		if k.module.generation != generation {
			t.Error("bad input restarted the module")
		}
	})
	t.Run("a lost token comes back", func(t *testing.T) {
		signers := []*key{open("rsa"), open("p256")}
		signAll := func() error {
			var (
				callers sync.WaitGroup
				faults  [40]error
			)
			for i := range faults {
				callers.Go(func() { _, faults[i] = signers[i%2].Sign(nil, digest[:], crypto.SHA256) })
			}
			callers.Wait()
			return errors.Join(faults[:]...)
		}
		testenv.OK(t, signers[0].module.CloseAllSessions(testenv.Must(signers[0].findSlot())))
		testenv.OK(t, signAll())

		testenv.OK(t, errors.Join(os.Rename(tokens, tokens+".away"), os.Mkdir(tokens, 0o700)))
		testenv.Refused(t, signAll(), "no token has the label")
		testenv.Refused(t, signers[0].Ping(), "no token has the label")
		testenv.OK(t, errors.Join(os.Remove(tokens), os.Rename(tokens+".away", tokens)))
		testenv.OK(t, signAll())
	})
}

// The input is a change to a good encoding. Go's own OAEP gives the right verdict.
func FuzzUnpad(f *testing.F) {
	private := testenv.Key(keys.RSA2048, "rsa").Key.(*rsa.PrivateKey)
	for _, at := range []uint8{0, 10, 40, 100, 252, 255} {
		f.Add(at, byte(0))
		f.Add(at, byte(1))
		f.Add(at, byte(2))
	}
	f.Fuzz(func(t *testing.T, at uint8, change byte) {
		encoded, labelHash := make([]byte, 256), sha256.Sum256(nil)
		copy(encoded[33:], labelHash[:])
		copy(encoded[252:], "\x01key")
		encoded[at] ^= change
		seed, block := encoded[1:33], encoded[33:]
		subtle.XORBytes(block, block, mgf1(crypto.SHA256, seed, len(block)))
		subtle.XORBytes(seed, seed, mgf1(crypto.SHA256, block, len(seed)))

		ciphertext := new(big.Int).Exp(new(big.Int).SetBytes(encoded), big.NewInt(int64(private.E)), private.N).FillBytes(make([]byte, 256))
		want, wantErr := rsa.DecryptOAEP(sha256.New(), nil, private, ciphertext, nil)
		if got, err := unpad(encoded, crypto.SHA256, crypto.SHA256, nil); !bytes.Equal(got, want) || (err == nil) != (wantErr == nil) || change == 0 && err != nil {
			t.Fatalf("got %q, %v; want %q, %v", got, err, want, wantErr)
		}
	})
}
