package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"example.org/eidas-connector/internal/ops/audit"
)

func auditShowCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "show REFERENCE FILE...",
		Short: "Tell the story of one login",
		Long: `Tell the story of one login: who asked, which country, what happened, and what to do.

REFERENCE is the one on the user's error page, the service's transactionIdentifier,
or the ID of a message. Give the log of every replica, since any may have served a
step. Files may be gzipped, and - is stdin. It verifies nothing: audit verify does.`,
		Args: cobra.MinimumNArgs(2),
		RunE: job(func(command *cobra.Command, args []string) error {
			search, files := audit.Search{Wanted: strings.TrimSpace(args[0])}, args[1:]
			if search.Wanted == "" {
				return errors.New("the reference is empty")
			}
			if !slices.Contains(files, "-") {
				files = slices.Concat(files, files)
			}
			for _, name := range files {
				if err := readLog(command, name, search.Read); err != nil {
					return err
				}
			}
			logins := search.Logins()
			if len(logins) == 0 {
				return fmt.Errorf("no login in these files has the reference or ID %q", search.Wanted)
			}
			for _, entries := range logins {
				tellStory(command.OutOrStdout(), entries)
			}
			return nil
		}),
	}
}

func tellStory(out io.Writer, entries []audit.Entry) {
	var service, country, transaction string
	for _, entry := range entries {
		service = cmp.Or(entry.SP, service)
		country = cmp.Or(entry.Country, country)
		transaction = cmp.Or(entry.TransactionID, transaction)
	}
	field := func(name, value string) {
		if value != "" {
			fmt.Fprintf(out, "%-12s %s\n", name+":", printable(value))
		}
	}
	field("Reference", entries[0].Reference)
	field("Service", cmp.Or(service, "not known"))
	field("Country", cmp.Or(country, "none chosen"))
	field("Transaction", transaction)
	fmt.Fprintln(out)
	for _, entry := range entries {
		fmt.Fprintf(out, "  %s UTC  %s\n", entry.Time.UTC().Format(time.DateTime), printable(entry.Tell()))
	}
	fmt.Fprintln(out)
	verdict := audit.Judge(entries)
	field("Result", verdict.Result)
	field("Cause", verdict.Cause)
	field("What to do", verdict.Advice)
	fmt.Fprintln(out)
}
