package main

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/server/scaffold"
)

func initCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "init DIR --base-url URL",
		Short: "Write a configuration, keys, the secret and a prid policy",
		Args:  cobra.ExactArgs(1),
	}
	baseURL := requiredFlag(
		command, "base-url", "the address that browsers and peers will use, as in https://connector.example.se/idp",
	)
	kind := command.Flags().String("keys", string(keys.RSA3072), "the kind of keys: rsa3072 or p256")
	command.PreRunE = func(*cobra.Command, []string) error {
		if keys.Kind(*kind) != keys.RSA3072 && keys.Kind(*kind) != keys.P256 {
			return fmt.Errorf("--keys is rsa3072 or p256, not %q", *kind)
		}
		return nil
	}
	command.RunE = job(func(command *cobra.Command, args []string) error {
		folder, out := args[0], command.OutOrStdout()
		written, err := scaffold.Write(
			folder, *baseURL, scaffold.Keys{National: keys.Kind(*kind), EIDAS: keys.Kind(*kind)},
		)
		for _, path := range written {
			fmt.Fprintln(out, "wrote", path)
		}
		if err != nil {
			return err
		}
		fmt.Fprintf(
			out,
			"\nPut SPs' metadata in %s and member states' in %s. Then run:\n  connector check --config %[3]s\n  connector serve --config %[3]s\n",
			filepath.Join(folder, scaffold.ProvidersFolder),
			filepath.Join(folder, scaffold.CountriesFolder),
			filepath.Join(folder, scaffold.ConfigFile),
		)
		return nil
	})
	return command
}
