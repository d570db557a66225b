package testenv

import (
	"path/filepath"
	"testing"

	"example.org/eidas-connector/internal/keys"
)

// The label and the PIN of a [SoftHSM] token.
const (
	TokenLabel = "connector"
	TokenPIN   = "123456"
)

// SoftHSM makes a token with the keys under their labels, and points the
// environment at it. It returns the module and the folder that holds the token.
func SoftHSM(t testing.TB, pairs map[string]keys.Pair) (module, tokens string) {
	t.Helper()
	util, folder := Program(t, "softhsm2-util", "softhsm2"), t.TempDir()
	module = Installed(t, "/usr/lib/softhsm/libsofthsm2.so", "softhsm2")
	tokens = filepath.Dir(Write(t, folder, "tokens/.keep", ""))
	t.Setenv("SOFTHSM2_CONF", Write(t, folder, "softhsm2.conf", "directories.tokendir = "+tokens+"\n"))
	Run(t, util, "--init-token", "--free", "--label", TokenLabel, "--pin", TokenPIN, "--so-pin", "654321")
	for label, pair := range pairs {
		Run(
			t,
			Program(t, "pkcs11-tool", "opensc"),
			"--module",
			module,
			"--token-label",
			TokenLabel,
			"--pin",
			TokenPIN,
			"--label",
			label,
			"--write-object",
			keyDER(t, pair),
			"--type",
			"privkey",
			"--sensitive",
			"--usage-sign",
			"--usage-decrypt",
			"--usage-derive",
		)
	}
	return module, tokens
}
