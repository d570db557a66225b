//go:build pkcs11

package integration

import (
	"errors"
	"os"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

func TestAnOpenIDLoginWithItsKeysInAToken(t *testing.T) {
	pairs := map[string]keys.Pair{
		"SIGNING_0": testenv.Key(keys.RSA2048, "a"), "SIGNING_1": testenv.Key(keys.P256, "b"),
		"ENCRYPTION_0": testenv.Key(keys.RSA2048, "c"), "ENCRYPTION_1": testenv.Key(keys.P256, "d"),
	}
	module, tokens := testenv.SoftHSM(t, pairs)
	var s setup
	for label, pair := range pairs {
		for _, setting := range []string{
			"KEY=", "CERT=" + testenv.Write(t, t.TempDir(), label, pair.CertificatePEM()),
			"PKCS11_MODULE=" + module, "PKCS11_TOKEN=" + testenv.TokenLabel, "PKCS11_LABEL=" + label, "PKCS11_PIN=" + testenv.TokenPIN,
		} {
			s.env = append(s.env, "OIDC_"+label+"_"+setting)
		}
	}
	client := newClient("hsm", members{"id_token_signed_response_alg": "PS256", "userinfo_signed_response_alg": "ES256"})
	r := newOpenIDRig(t, s, client)
	a := r.visit().as(client)
	encrypted := func(key int) members {
		return members{"request": testenv.Must(mock.EncryptJWT(r.provider.Keys.Keys[key], a.object(nil)))}
	}
	a.ask(encrypted(2)).logIn().received()
	a.ask(encrypted(3)).logIn().received()

	// The token's answer to a bad ciphertext must not pass for a token that is out of order.
	parts := strings.Split(encrypted(2)["request"].(string), ".")
	parts[1] = strings.Repeat("A", len(parts[1]))
	a.ask(members{"request": strings.Join(parts, ".")}).wantError("invalid_request_object", "can't be decrypted")

	code := a.ask(nil).logIn().code()
	testenv.OK(t, errors.Join(os.Rename(tokens, tokens+".away"), os.Mkdir(tokens, 0o700)))
	testenv.Eventually(t, "/readyz fails", func() bool { return r.admin("/readyz").Code != 200 })
	a.trade(code, nil).want(503, "temporarily_unavailable", "")
	a.ask(encrypted(2)).wantError("temporarily_unavailable", "")
}
