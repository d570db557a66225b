package main

import (
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"time"

	"github.com/spf13/cobra"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/ops/telemetry"
	"example.org/eidas-connector/internal/server"
)

func checkCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "check --config FILE",
		Short: "Load all that serve would, list every problem, and explain each peer",
		Long: `Load all that serve would, list every problem, and explain each peer.

The exit status is 1 if the server would not start, if a metadata source, Redis or
the source of bindings fails, or if one side has peers and none can be used.
It is 1 too if identifiers have changed, stored bindings are gone, or Redis evicts keys.
A single peer that can't be used is listed with the reason, and does not
change the status.`,
		Args: cobra.NoArgs,
	}
	file := requiredFlag(command, "config", "the configuration file")
	command.RunE = job(func(command *cobra.Command, _ []string) error {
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
