package main

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/server/scaffold"
)

// rollover is how one of our keys is replaced.
type rollover struct {
	// name starts the names of the new files.
	name string
	// steps has CERT and KEY for their paths, and SIDE for the configuration's section.
	steps string
}

const (
	walletAccess = "wallet.access"

	signingSteps = `1. Publish it: set SIDE.next_signing_cert to CERT, and restart.
2. Wait until every peer has loaded our metadata again. That can take weeks.
3. Sign with it: set SIDE.signing to {cert: CERT, key: KEY}, remove next_signing_cert, and restart.
`
	encryptionSteps = `1. Add {cert: CERT, key: KEY} last in SIDE.encryption, and restart every replica.
2. Publish it: put it first, and restart.
3. Remove the old pair when every peer has loaded our metadata again.
`
	lastKeyWarning = "   Agree on that moment with the member states: some refuse our requests until they reload.\n"
)

var rollovers = map[string]rollover{
	"national.signing":    {"idp", signingSteps},
	"national.encryption": {"idp-enc", encryptionSteps},
	"eidas.signing":       {"sp", signingSteps + lastKeyWarning},
	"eidas.encryption":    {"sp-enc", encryptionSteps},
	"oidc.signing": {"op", `1. Publish it: add {cert: CERT, key: KEY} last in oidc.signing, and restart every replica.
   If that list was empty, put the pair of national.signing before it.
2. Wait until clients have fetched our keys again. A day is usually enough.
3. Sign with it: put it first, and restart.
4. Remove the old pair an hour later.
`},
	"oidc.encryption": {"op-enc", `1. Add {cert: CERT, key: KEY} first in oidc.encryption, and restart. Until every
   replica has it, a request object that is encrypted to it may be refused.
2. Remove the old pair when clients have fetched our keys again.
`},
	"oidc.federation.signing": {
		"federation",
		`1. Publish it: set oidc.federation.next_signing_cert to CERT, and restart.
2. Have our superior in the federation vouch for the new key.
3. Set oidc.federation.signing to {cert: CERT, key: KEY}, remove next_signing_cert, and restart.
`,
	},
	walletAccess: {"wallet", `1. Have an access CA certify KEY, and put that certificate and its chain in CERT.
2. Set wallet.access to {cert: CERT, key: KEY}, and restart. Wallet logins under way then fail.
`},
	"eidas.metadata_signing": {"sp-metadata", `1. Send CERT to every member state, and wait until all trust it.
2. Set eidas.metadata_signing to {cert: CERT, key: KEY}, and restart.
`},
}

func keyCommand() *cobra.Command {
	settings := slices.Sorted(maps.Keys(rollovers))
	command := &cobra.Command{
		Use:   "new SETTING --config FILE",
		Short: "Make a new key pair for a rollover, and print the next steps",
		Long: "Make a new key pair for a rollover, and print the next steps. It changes no setting.\n\nSETTING is one of:\n  " + strings.Join(
			settings,
			"\n  ",
		),
		ValidArgs: settings,
		Args:      cobra.MatchAll(cobra.ExactArgs(1), cobra.OnlyValidArgs),
	}
	file := requiredFlag(command, "config", "the configuration file; the pair goes in keys/ beside it")
	kind := keyKindFlag(command)
	command.RunE = job(func(command *cobra.Command, args []string) error {
		loaded, err := config.Load(*file, os.Environ())
		if err != nil {
			return err
		}
		chosen, folder := rollovers[args[0]], filepath.Dir(*file)
		name := chosen.name + "-" + time.Now().Format(time.DateOnly)
		if args[0] == walletAccess {
			*kind = string(keys.P256) // wallets take no other
		}
		pair, err := scaffold.WriteKey(folder, name, loaded.BaseURL, keys.Kind(*kind))
		if err != nil {
			return err
		}
		out, certificate, key := command.OutOrStdout(), "keys/"+name+".crt", "keys/"+name+".key"
		fmt.Fprintf(out, "wrote %s\nwrote %s\n", filepath.Join(folder, certificate), filepath.Join(folder, key))
		fmt.Fprintf(out, "%s, SHA-256 %x\n\nNext:\n", keys.Describe(pair.Key.Public()), sha256.Sum256(pair.Chain[0]))
		side, _, _ := strings.Cut(args[0], ".")
		fmt.Fprint(out, strings.NewReplacer("CERT", certificate, "KEY", key, "SIDE", side).Replace(chosen.steps))
		fmt.Fprintln(out, "\nOn Kubernetes, first put the new files in the Secret, as docs/operators/keys.md says.")
		return nil
	})
	parent := group("key", "Make keys")
	parent.AddCommand(command)
	return parent
}

func keyKindFlag(command *cobra.Command) *string {
	kind := command.Flags().String("keys", string(keys.RSA3072), "the kind of keys: rsa3072 or p256")
	command.PreRunE = func(*cobra.Command, []string) error {
		if keys.Kind(*kind) != keys.RSA3072 && keys.Kind(*kind) != keys.P256 {
			return fmt.Errorf("--keys is rsa3072 or p256, not %q", *kind)
		}
		return nil
	}
	return kind
}
