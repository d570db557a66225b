//go:build pkcs11

package e2e

import (
	"errors"
	"os"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/testenv"
)

func init() { buildTags = "pkcs11" }

func TestALoginWithEveryKeyInATokenThatIsLostAndComesBack(t *testing.T) {
	// RSA gives PSS and OAEP towards the member state, and P-256 gives ECDSA and ECDH.
	for _, kind := range []keys.Kind{keys.RSA3072, keys.P256} {
		t.Run(string(kind), func(t *testing.T) {
			pairs := map[string]keys.Pair{
				"NATIONAL_SIGNING": testenv.Key(keys.RSA2048, "IdP"), "EIDAS_SIGNING": testenv.Key(kind, "signing"), "EIDAS_ENCRYPTION_0": testenv.Key(kind, "encryption"),
			}
			module, tokens := testenv.SoftHSM(t, pairs)
			f := newFleet(t, 1)
			env := []string{"CONNECTOR_METADATA_POLL=50ms"}
			for label, pair := range pairs {
				for _, setting := range []string{
					"KEY=", "CERT=" + testenv.Write(t, f.folder, label, pair.CertificatePEM()),
					"PKCS11_MODULE=" + module, "PKCS11_TOKEN=" + testenv.TokenLabel, "PKCS11_LABEL=" + label, "PKCS11_PIN=" + testenv.TokenPIN,
				} {
					env = append(env, "CONNECTOR_"+label+"_"+setting)
				}
			}
			testenv.OK(t, errors.Join(f.start(env...).underLoad(func(func()) {})...))

			abroad := testenv.Must(f.begin())
			testenv.OK(t, errors.Join(os.Rename(tokens, tokens+".away"), os.Mkdir(tokens, 0o700)))
			testenv.Eventually(t, "/readyz fails", func() bool { return !f.replicas[0].ready.Load() })
			_, err := f.logIn(0)
			testenv.Refused(t, err, "with status 503")
			_, err = f.finish(abroad, 0)
			testenv.Refused(t, err, "with status 503")
			testenv.Write(t, f.folder, "EIDAS_SIGNING", pairs["EIDAS_SIGNING"].CertificatePEM())
			testenv.Eventually(t, "the reload fails", func() bool { return strings.Contains(f.replicas[0].log(), "can't be reloaded") })
			testenv.OK(t, errors.Join(os.Remove(tokens), os.Rename(tokens+".away", tokens)))
			testenv.Eventually(t, "/readyz passes", f.replicas[0].ready.Load)
			testenv.Eventually(t, "the reload is tried again", func() bool { return strings.Contains(f.replicas[0].log(), "the keys reloaded") })
			testenv.Must(f.logIn(0))
		})
	}
}
