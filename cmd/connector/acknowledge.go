package main

import (
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/server"
)

func acknowledgeCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "acknowledge --config FILE",
		Short: "Accept that users' identifiers have changed, or that stored bindings are gone",
		Long: `Accept that users' identifiers have changed, or that stored bindings are gone.

The connector remembers what identifiers are made from, and reports a change until
it is undone or acknowledged. With Redis, this holds for every replica.
Run connector check first, to see what has changed.`,
		Args: cobra.NoArgs,
	}
	file := requiredFlag(command, "config", "the configuration file")
	command.RunE = job(func(command *cobra.Command, _ []string) error {
		settings, err := config.Load(*file, os.Environ())
		if err != nil {
			return err
		}
		accepted, err := server.Acknowledge(command.Context(), settings, time.Now)
		if err != nil {
			return err
		}
		for _, change := range accepted {
			fmt.Fprintln(command.OutOrStdout(), "acknowledged:", printable(change))
		}
		if accepted == nil {
			fmt.Fprintln(command.OutOrStdout(), "nothing had changed")
		}
		return nil
	})
	return command
}
