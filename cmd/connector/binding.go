package main

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/numbers"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/server"
	"example.org/eidas-connector/pnrbinding"
)

// bindingJob is one run of a binding command.
type bindingJob struct {
	*cobra.Command
	settings *config.Config
	local    *numbers.Local
	args     []string
}

func bindingCommand() *cobra.Command {
	parent := group("binding", "Manage the connector's own identity-number bindings, also while it runs")
	add := func(use, short string, args int, do func(bindingJob) error) *cobra.Command {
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
				return do(bindingJob{command, settings, local, args})
			})
		})
		parent.AddCommand(command)
		return command
	}
	var dryRun bool
	importFile := func(j bindingJob) error { return j.importFile(dryRun) }
	add("import FILE", "Add the rows of a CSV file (- for stdin), all or none", 1, importFile).
		Flags().BoolVar(&dryRun, "dry-run", false, "check every row, and change nothing")
	add("export", "Print the stored bindings as CSV", 0, bindingJob.export)
	add("lookup PRID|NUMBER", "Print the binding of a prid, or all that have a Swedish number", 1, bindingJob.lookUp)
	add("remove PRID", "Remove a stored binding", 1, bindingJob.remove)
	return parent
}

// audited records a change before it is tried, so that none goes unrecorded, and then how it ended.
func (j bindingJob) audited(event audit.Event, change func() (audit.Outcome, int)) error {
	event.Kind, event.Outcome = audit.BindingChange, audit.Asked
	if err := server.RecordCommand(j.settings, event); err != nil {
		return fmt.Errorf("nothing was changed: %w", err)
	}
	event.Outcome, event.Count = change()
	return server.RecordCommand(j.settings, event)
}

func (j bindingJob) export() error {
	j.PrintErrln("exporting from", j.local.Store)
	if count := len(j.local.File.Table()); count > 0 {
		j.PrintErrf("note: the %d bindings of binding.file are not part of the export\n", count)
	}
	return pnrbinding.WriteCSV(j.OutOrStdout(), j.local.Store.All(j.Context()))
}

func (j bindingJob) find(wanted string) ([]pnrbinding.Binding, error) {
	if !strings.Contains(wanted, ":") {
		number, err := pnrbinding.ParseNumber(wanted, time.Now())
		if err != nil {
			return nil, fmt.Errorf("it is not a prid, and as a Swedish number: %w", err)
		}
		return j.local.FindByNumber(j.Context(), number)
	}
	prid, err := pnrbinding.ParsePrid(wanted)
	if err != nil {
		return nil, err
	}
	binding, err := j.local.Find(j.Context(), prid)
	return []pnrbinding.Binding{binding}, err
}

func (j bindingJob) lookUp() error {
	found, err := j.find(j.args[0])
	if err != nil {
		return err
	}
	out := j.OutOrStdout()
	for i, binding := range found {
		if i > 0 {
			fmt.Fprintln(out)
		}
		printAttribute(out, "prid", binding.Prid)
		printAttribute(out, "personalIdentityNumber", string(binding.Number))
		printAttribute(out, "binding", binding.ProcessList())
		if binding.Identifier != "" {
			printAttribute(out, "eidasPersonIdentifier", string(binding.Identifier))
		}
	}
	return nil
}

func (j bindingJob) remove() error {
	prid, err := pnrbinding.ParsePrid(j.args[0])
	if err != nil {
		return err
	}
	tag, err := server.BindingTag(j.settings, prid)
	if err != nil {
		return err
	}
	j.PrintErrln("its binding_tag in the audit log is", tag)
	auditErr := j.audited(audit.Event{BindingTag: tag}, func() (audit.Outcome, int) {
		_, absent := j.local.Store.Find(j.Context(), prid)
		err = j.local.Remove(j.Context(), prid)
		// The stored one may be gone although the file still has the prid.
		_, after := j.local.Store.Find(j.Context(), prid)
		if err == nil || absent == nil && errors.Is(after, pnrbinding.ErrNone) {
			return audit.Removed, 1
		}
		return audit.Refused, 0
	})
	if err := errors.Join(err, auditErr); err != nil {
		return err
	}
	fmt.Fprintln(j.OutOrStdout(), "removed")
	return nil
}
