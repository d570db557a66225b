package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/ops/telemetry"
	"example.org/eidas-connector/internal/server"
	"example.org/eidas-connector/internal/server/scaffold"
	"example.org/eidas-connector/internal/trust"
)

func checkCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "check --config FILE | --sp-metadata FILE|URL",
		Short: "Load all that serve would, list every problem, and explain each peer",
		Long: `Load all that serve would, list every problem, and explain each peer.

The exit status is 1 if the server would not start, if a metadata source, Redis or
the source of bindings fails, or if one side has peers and none can be used.
It is 1 too if identifiers have changed, stored bindings are gone, or Redis evicts keys.
A single peer that can't be used is listed with the reason, and does not
change the status.

With --sp-metadata it judges only that service, and needs no configuration. The
exit status is then 1 if the service would not work.`,
		Args: cobra.NoArgs,
	}
	file := command.Flags().String("config", "", "the configuration file")
	serviceFile := command.Flags().String("sp-metadata", "", "the file or URL of one service's SAML metadata")
	command.MarkFlagsOneRequired("config", "sp-metadata")
	command.RunE = job(func(command *cobra.Command, _ []string) error {
		if *serviceFile != "" {
			return checkService(command, *serviceFile, *file)
		}
		settings, err := config.Load(*file, os.Environ())
		if settings == nil {
			return err
		}
		found, out := server.Check(command.Context(), settings, time.Now), command.OutOrStdout()
		tracing := telemetry.StartTracing(command.Context(), slog.New(slog.DiscardHandler))
		defer tracing.Stop()
		if err := tracing.Problem(); err != nil {
			found.Warnings = append(found.Warnings, "tracing: "+err.Error())
		}
		printFindings(out, "Own keys", found.Keys)
		printFindings(out, "Metadata sources", found.Sources)
		printFindings(out, "Service providers", found.ServiceProviders)
		if found.Providers != nil {
			printFindings(out, "PID providers", found.Providers)
		}
		if found.Clients != nil {
			printFindings(out, "OpenID clients", *found.Clients)
		}
		printFindings(out, "Countries", found.Countries)
		for _, warning := range found.Warnings {
			command.PrintErrln("warning:", printable(warning))
		}
		return errors.Join(err, errors.Join(found.Problems...), command.Context().Err())
	})
	return command
}

func checkService(command *cobra.Command, serviceFile, configFile string) error {
	folder, err := os.MkdirTemp("", "connector-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	if address := serviceFile; trust.IsURL(address) {
		// A node would demand a signature of a download. A developer wants to know about the content.
		serviceFile = filepath.Join(folder, "downloaded.xml")
		if err := download(command.Context(), address, serviceFile); err != nil {
			return err
		}
	}
	environment := os.Environ()
	if configFile == "" {
		kinds := scaffold.Keys{National: keys.RSA2048, EIDAS: keys.P256}
		if _, err := scaffold.Write(folder, "http://127.0.0.1", kinds); err != nil {
			return err
		}
		configFile, environment = filepath.Join(folder, scaffold.ConfigFile), []string{"CONNECTOR_BINDING_SOURCE=local"}
	}
	settings, err := config.Load(configFile, environment)
	if err != nil {
		return err
	}
	findings, err := server.CheckServices(command.Context(), *settings, serviceFile, time.Now)
	if findings != nil {
		printFindings(command.OutOrStdout(), "Service providers", findings)
	}
	if slices.ContainsFunc(findings, func(finding server.Finding) bool { return finding.Problem != nil }) {
		return errors.Join(err, errors.New("the service would not work"))
	}
	return err
}

func download(ctx context.Context, address, file string) error {
	document, err := mock.NewBrowser().Download(ctx, address)
	if err != nil {
		return err
	}
	return os.WriteFile(file, document, 0o600)
}

func printFindings(out io.Writer, title string, findings []server.Finding) {
	usable := 0
	for _, finding := range findings {
		if finding.Problem == nil {
			usable++
		}
	}
	fmt.Fprintf(out, "%s: %d of %d usable\n", title, usable, len(findings))
	for _, finding := range findings {
		if finding.Problem == nil {
			fmt.Fprintln(out, "  ok       ", printable(finding.Name))
		} else {
			fmt.Fprintln(out, "  UNUSABLE ", printable(finding.Name))
			fmt.Fprintln(out, "            because:", printable(finding.Problem.Error()))
		}
		for _, fact := range finding.Facts {
			fmt.Fprintln(out, "           ", printable(fact))
		}
		for _, note := range finding.Notes {
			fmt.Fprintln(out, "            note:", printable(note))
		}
	}
	fmt.Fprintln(out)
}
