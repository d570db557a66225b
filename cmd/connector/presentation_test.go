package main

import (
	"encoding/json"
	"os/exec"
	"testing"
	"time"

	"github.com/go-jose/go-jose/v4"

	"example.org/eidas-connector/internal/source/wallet/pid"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

func TestConvertReadsAWalletsPresentation(t *testing.T) {
	issuer := testenv.Must(mock.NewIssuer("XW", "", testenv.Key(keys.P256, "CA"), testenv.Key(keys.P256, "signer")))
	convert := func(text string, args ...string) (string, error) {
		file := testenv.Write(t, t.TempDir(), "presentation", text)
		output, err := exec.CommandContext(t.Context(), "connector", append([]string{"convert", file}, args...)...).CombinedOutput()
		return string(output), err
	}
	// The identifier is the one that a login gives, which was computed with Python's hashlib.
	const identifier = "XW/SE/84358f160dd20e49ebbed69ef35c16f8cfe217b9abcf2df784bd86589305d5ee"
	holder := testenv.Key(keys.P256, "holder")
	for format, pidType := range map[string]string{mock.SDJWT: pid.BaseType, mock.Mdoc: pid.DocType} {
		present := func(claims mock.Object) string {
			showing := mock.Showing{
				Format: format, Type: pidType, Claims: claims, From: time.Now(), Until: time.Now().Add(time.Hour),
				Signer: issuer.Signer, HolderKey: holder, Prover: holder,
				Request: mock.WalletRequest{Key: jose.JSONWebKey{Key: holder.Key.Public()}},
			}
			return testenv.Must(showing.Present())
		}
		alfa := mock.Holders("XW")[0].Claims
		token := testenv.Must(json.Marshal(map[string][]string{"pid": {present(alfa)}}))
		for _, text := range []string{present(alfa), string(token), `{"vp_token":` + string(token) + "}"} {
			testenv.Contains(t, testenv.Must(convert(text, "--provider", "xw-pid")), identifier, "Testperson", "1980-05-17")
		}
		testenv.Contains(t, testenv.Must(convert(present(alfa), "--identifier", "node")), "XW/SE/1234567890")

		output, err := convert(present(alfa.With(mock.Object{"personal_administrative_number": nil})))
		testenv.Refused(t, err, "exit status 1")
		testenv.Contains(t, output, "no personal_administrative_number", "Testperson")
	}
}
