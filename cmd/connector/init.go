package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/server/fromjava"
	"example.org/eidas-connector/internal/server/scaffold"
)

func initCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "init DIR --base-url URL",
		Short: "Write a configuration, keys, the secret and a prid policy",
		Long: `Write a configuration, keys, the secret and a prid policy. Nothing is overwritten.

With --from-java, the configuration behaves as that Java connector does, and uses
its key stores. Each setting that could not be carried over is listed.`,
		Args: cobra.ExactArgs(1),
	}
	baseURL := command.Flags().
		String("base-url", "", "the address that browsers and peers will use, as in https://connector.example.se/idp")
	javaFile := command.Flags().String("from-java", "", "the application.yml of DIGG's Java connector")
	command.MarkFlagsOneRequired("base-url", "from-java")
	withOpenID := command.Flags().Bool("oidc", false, "turn OpenID Connect on, with keys of its own")
	command.MarkFlagsMutuallyExclusive("oidc", "from-java")
	withWallets := command.Flags().Bool("wallet", false, "turn EU identity wallets on, with a key for their requests")
	command.MarkFlagsMutuallyExclusive("wallet", "from-java")
	kind := keyKindFlag(command)
	command.RunE = job(func(command *cobra.Command, args []string) error {
		folder, out := args[0], command.OutOrStdout()
		if *javaFile != "" {
			return initFromJava(out, folder, *javaFile, *baseURL, keys.Kind(*kind))
		}
		kinds := scaffold.Keys{National: keys.Kind(*kind), EIDAS: keys.Kind(*kind), Wallet: *withWallets}
		if *withOpenID {
			kinds.OpenID = keys.Kind(*kind)
		}
		written, err := scaffold.Write(folder, *baseURL, kinds)
		printWritten(out, written)
		if err != nil {
			return err
		}
		if *withOpenID {
			fmt.Fprintf(out, "\nPut OpenID clients' JSON files in %s.", filepath.Join(folder, scaffold.ClientsFolder))
		}
		fmt.Fprintf(out, "\nPut SPs' metadata in %s and member states' in %s. Then run:\n",
			filepath.Join(folder, scaffold.ProvidersFolder), filepath.Join(folder, scaffold.CountriesFolder))
		fmt.Fprintf(
			out,
			"  connector check --config %[1]s\n  connector serve --config %[1]s\n",
			filepath.Join(folder, scaffold.ConfigFile),
		)
		return nil
	})
	return command
}

func printWritten(out io.Writer, paths []string) {
	for _, path := range paths {
		fmt.Fprintln(out, "wrote", path)
	}
}

func initFromJava(out io.Writer, folder, javaFile, baseURL string, kind keys.Kind) error {
	translation, err := fromjava.Translate(javaFile, baseURL, os.Getenv)
	if err != nil {
		return err
	}
	written, err := scaffold.WriteTranslated(folder, translation, kind)
	printWritten(out, written)
	if err != nil {
		return err
	}
	list := func(title string, items []string) {
		if items != nil {
			fmt.Fprintf(out, "\n%s\n", title)
		}
		for _, item := range items {
			fmt.Fprintln(out, " ", printable(item))
		}
	}
	list("To do:", translation.ToDo)
	list("Not carried over:", translation.Left)
	fmt.Fprintf(out, "\nThen run:\n  connector check --config %s\n", filepath.Join(folder, scaffold.ConfigFile))
	return nil
}
