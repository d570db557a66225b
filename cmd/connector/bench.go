package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/bench"
)

func benchCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "bench",
		Short: "Measure whole logins against a throwaway connector on this machine",
		Args:  cobra.NoArgs,
	}
	var load bench.Load
	flags := command.Flags()
	name := flags.String("keys", string(keys.RSA3072), "the kind of all keys: rsa3072, p256 or p384")
	front := flags.String("front", "saml", "the service's protocol: saml or oidc")
	source := flags.String("source", "node", "where identities come from: node or wallet")
	flags.DurationVar(&load.Duration, "duration", 10*time.Second, "for how long to log users in")
	flags.IntVar(&load.Users, "users", 4*runtime.GOMAXPROCS(0), "how many log in at a time")
	flags.IntVar(&load.Rate, "rate", 0, "begin this many logins a second, in place of --users")
	profile := flags.String("cpu-profile", "", "write the connector's CPU profile to this file")
	asJSON := flags.Bool("json", false, "print the figures as JSON")
	kind := func() keys.Kind { return keys.Kind(strings.ToLower(*name)) }
	command.PreRunE = func(*cobra.Command, []string) error {
		switch {
		case !slices.Contains([]keys.Kind{keys.RSA3072, keys.P256, keys.P384}, kind()):
			return fmt.Errorf("--keys %q is none of rsa3072, p256 and p384", *name)
		case *front != "saml" && *front != "oidc":
			return fmt.Errorf("--front %q is neither saml nor oidc", *front)
		case *source != "node" && *source != "wallet":
			return fmt.Errorf("--source %q is neither node nor wallet", *source)
		case load.Duration <= 0 || load.Users < 1 || load.Users > 10_000 || load.Rate < 0 || load.Rate > 100_000:
			return errors.New("--duration must be above 0, --users from 1 to 10000, and --rate from 0 to 100000")
		}
		return nil
	}
	command.RunE = job(func(command *cobra.Command, _ []string) error {
		debug.SetGCPercent(400) // of the mocks, which should leave the cores to the connector
		program, err := os.Executable()
		if err != nil {
			return err
		}
		setup := bench.Setup{
			Program:  program,
			Keys:     kind(),
			PeerKeys: kind(),
			Front:    *front,
			Source:   *source,
			Profile:  *profile,
		}
		rig, err := bench.Start(command.Context(), setup)
		if err != nil {
			return err
		}
		defer rig.Close()
		result, err := rig.Measure(command.Context(), load)
		if err != nil {
			return err
		}
		if *asJSON {
			err = json.NewEncoder(command.OutOrStdout()).Encode(result)
		} else {
			_, err = fmt.Fprintln(command.OutOrStdout(), result)
		}
		if result.Errors > 0 {
			return fmt.Errorf("%d logins failed. The first: %s", result.Errors, result.FirstError)
		}
		return err
	})
	return command
}
