package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/numbers"
	"example.org/eidas-connector/internal/server"
	"example.org/eidas-connector/pnrbinding"
	"example.org/eidas-connector/prid"
)

func bindingCommand() *cobra.Command {
	parent := group("binding", "Manage the connector's own identity-number bindings, also while it runs")
	add := func(use, short string, args int, do func(*cobra.Command, *numbers.Local, []string) error) *cobra.Command {
		command := &cobra.Command{Use: use + " --config FILE", Short: short, Args: cobra.ExactArgs(args)}
		file := requiredFlag(command, "config", "the configuration file")
		command.RunE = job(func(command *cobra.Command, args []string) error {
			settings, err := config.Load(*file, os.Environ())
			if err != nil {
				return err
			}
			return server.WithBindings(settings, func(local *numbers.Local, warnings []string) error {
				for _, warning := range warnings {
					command.PrintErrln("warning:", warning)
				}
				return do(command, local, args)
			})
		})
		parent.AddCommand(command)
		return command
	}
	var dryRun bool
	add(
		"import FILE",
		"Add the rows of a CSV file (- for stdin), all or none",
		1,
		func(command *cobra.Command, local *numbers.Local, args []string) error {
			return importBindings(command, local, args[0], dryRun)
		},
	).Flags().
		BoolVar(&dryRun, "dry-run", false, "check every row, and change nothing")
	add("export", "Print the stored bindings as CSV", 0, exportBindings)
	add("lookup PRID", "Print the binding that a login would find", 1, lookUpBinding)
	add("remove PRID", "Remove a stored binding", 1, removeBinding)
	return parent
}

func importBindings(command *cobra.Command, local *numbers.Local, name string, dryRun bool) error {
	input, err := openInput(command, name)
	if err != nil {
		return err
	}
	defer input.Close()
	rows, faults, err := pnrbinding.ReadCSV(input, time.Now())
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	// With bad rows the rest is still compared, so that one run lists all that is wrong.
	outcome, err := local.Import(
		command.Context(),
		numbers.Import{Rows: rows, DryRun: dryRun || faults != nil, Progress: progress(command.ErrOrStderr())},
	)
	faults = append(faults, outcome.Conflicts...)
	slices.SortFunc(faults, func(a, b pnrbinding.RowError) int { return a.Line - b.Line })
	listing := bufio.NewWriter(command.ErrOrStderr())
	for _, fault := range faults {
		fmt.Fprintf(listing, "%s: %v\n", printable(name), fault)
	}
	for _, row := range rows {
		if row.Identifier != "" && !canGive(row.Identifier, row.Prid) {
			fmt.Fprintf(
				listing,
				"warning: %s: line %d: no algorithm makes this prid of this eidasPersonIdentifier, so no login will match\n",
				printable(name),
				row.Line,
			)
		}
	}
	err = errors.Join(err, listing.Flush())
	if err != nil {
		return err
	}
	if faults != nil {
		return fmt.Errorf("nothing was imported; bad rows: %d", len(faults))
	}
	if dryRun {
		_, err = fmt.Fprintf(
			command.OutOrStdout(), "dry run: %d would be added, %d already there\n", outcome.Added, outcome.Unchanged,
		)
	} else {
		_, err = fmt.Fprintf(command.OutOrStdout(), "%d added, %d already there\n", outcome.Added, outcome.Unchanged)
	}
	return err
}

func canGive(identifier eidas.Identifier, wanted string) bool {
	return slices.ContainsFunc(
		[]prid.Algorithm{prid.Default, prid.CollisionResistant, prid.SpecialCharacters, prid.Test},
		func(algorithm prid.Algorithm) bool {
			made, err := algorithm.Generate(identifier)
			return err == nil && made == wanted
		},
	)
}

// progress prints a line for each tenth of a stage, which suits a terminal and a log alike.
func progress(out io.Writer) func(stage string, done, total int) {
	var last string
	return func(stage string, done, total int) {
		if step := fmt.Sprint(stage, done*10/total); step != last {
			last = step
			fmt.Fprintf(out, "%s %d of %d rows\n", stage, done, total)
		}
	}
}

func exportBindings(command *cobra.Command, local *numbers.Local, _ []string) error {
	command.PrintErrln("exporting from", local.Store)
	if count := len(local.File.Table()); count > 0 {
		command.PrintErrf("note: the %d bindings of binding.file are not part of the export\n", count)
	}
	return pnrbinding.WriteCSV(command.OutOrStdout(), local.Store.All(command.Context()))
}

func lookUpBinding(command *cobra.Command, local *numbers.Local, args []string) error {
	prid, err := pnrbinding.ParsePrid(args[0])
	if err != nil {
		return err
	}
	binding, err := local.Find(command.Context(), prid)
	if err != nil {
		return err
	}
	out := command.OutOrStdout()
	printAttribute(out, "prid", binding.Prid)
	printAttribute(out, "personalIdentityNumber", string(binding.Number))
	printAttribute(out, "binding", binding.ProcessList())
	if binding.Identifier != "" {
		printAttribute(out, "eidasPersonIdentifier", string(binding.Identifier))
	}
	return nil
}

func removeBinding(command *cobra.Command, local *numbers.Local, args []string) error {
	prid, err := pnrbinding.ParsePrid(args[0])
	if err == nil {
		err = local.Remove(command.Context(), prid)
	}
	if err == nil {
		fmt.Fprintln(command.OutOrStdout(), "removed")
	}
	return err
}
