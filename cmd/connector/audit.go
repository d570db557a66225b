package main

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/ops/audit"
)

func auditCommand() *cobra.Command {
	verify := &cobra.Command{
		Use:   "verify FILE...",
		Short: "Find edited, removed and reordered lines in an audit log",
		Long: `Find edited, removed and reordered lines in an audit log.

Give rotated files oldest first; they may be gzipped, and - is stdin. The server's own
lines in a pod's log are passed over. Forgery
shows only with the secret, from --config, --secret-file or CONNECTOR_SECRET_FILE.
Lines cut from the very end don't show: compare the last hash with one kept elsewhere.`,
		Args: cobra.MinimumNArgs(1),
	}
	var verifier audit.Verifier
	configFile := verify.Flags().String("config", "", "the configuration file, for its secret")
	secretFile := verify.Flags().String("secret-file", "", "the connector's secret")
	verify.MarkFlagsMutuallyExclusive("config", "secret-file")
	verify.Flags().
		BoolVar(&verifier.Partial, "partial", false, "accept an excerpt, which starts in the middle of a chain")
	verify.RunE = job(func(command *cobra.Command, files []string) (err error) {
		verifier.Secret, err = auditSecret(*configFile, *secretFile)
		if err != nil {
			return err
		} else if verifier.Secret == nil {
			command.PrintErrln(
				"warning: without the secret, a forger who recomputes the hashes is not found: give --config or --secret-file",
			)
		}
		for _, name := range files {
			read := func(lines io.Reader) error { return verifier.Read(name, lines) }
			if err := readLog(command, name, read); err != nil {
				return err
			}
		}
		if verifier.Lines == 0 {
			return errors.New("there are no audit lines to verify")
		} else if verifier.Faults != nil {
			return errors.Join(verifier.Faults...)
		}
		fmt.Fprintf(command.OutOrStdout(), "ok: %d lines\n", verifier.Lines)
		if verifier.Others > 0 {
			command.PrintErrf("note: %d lines that are no audit lines were passed over\n", verifier.Others)
		}
		for _, span := range verifier.Chains {
			fmt.Fprintf(
				command.OutOrStdout(),
				"chain %s: lines %d to %d, last hash %s\n",
				printable(span.Chain),
				span.First,
				span.Last,
				span.Hash,
			)
		}
		return nil
	})
	parent := group("audit", "Check and read the audit log")
	parent.AddCommand(verify, auditShowCommand())
	return parent
}

func auditSecret(configFile, secretFile string) (*keys.Secret, error) {
	if configFile != "" {
		settings, err := config.Load(configFile, os.Environ())
		if err != nil {
			return nil, err
		}
		secretFile = string(settings.SecretFile)
	}
	secretFile = cmp.Or(secretFile, os.Getenv("CONNECTOR_SECRET_FILE"))
	if secretFile == "" {
		return nil, nil
	}
	secret, err := keys.LoadSecret(secretFile)
	return &secret, err
}

// readLog opens a file that may be gzipped.
func readLog(command *cobra.Command, name string, read func(io.Reader) error) error {
	input, err := openInput(command, name)
	if err != nil {
		return err
	}
	defer input.Close()
	buffered := bufio.NewReader(input)
	var lines io.Reader = buffered
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		lines, err = gzip.NewReader(buffered)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return read(lines)
}
