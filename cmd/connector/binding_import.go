package main

import (
	"bufio"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/numbers"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/pnrbinding"
	"example.org/eidas-connector/prid"
)

func (j bindingJob) importFile(dryRun bool) error {
	name := j.args[0]
	input, err := openInput(j.Command, name)
	if err != nil {
		return err
	}
	defer input.Close()
	digest := sha256.New()
	rows, faults, err := pnrbinding.ReadCSV(io.TeeReader(input, digest), time.Now())
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}

	// With bad rows the rest is still compared, so that one run lists all that is wrong.
	work := numbers.Import{Rows: rows, DryRun: dryRun || faults != nil, Progress: progress(j.ErrOrStderr())}
	outcome, err := j.runImport(work, hex.EncodeToString(digest.Sum(nil)))
	faults = append(faults, outcome.Conflicts...)
	slices.SortFunc(faults, func(a, b pnrbinding.RowError) int { return a.Line - b.Line })
	listing := bufio.NewWriter(j.ErrOrStderr())
	for _, fault := range faults {
		fmt.Fprintf(listing, "%s: %v\n", printable(name), fault)
	}
	for line, doubt := range doubts(rows, j.settings.Binding.Processes) {
		fmt.Fprintf(listing, "warning: %s: line %d: %s\n", printable(name), line, printable(doubt))
	}
	if err := errors.Join(err, listing.Flush()); err != nil {
		return err
	}
	if faults != nil {
		return fmt.Errorf("nothing was imported; bad rows: %d", len(faults))
	}
	result := "%d added, %d already there\n"
	if dryRun {
		result = "dry run: %d would be added, %d already there\n"
	}
	_, err = fmt.Fprintf(j.OutOrStdout(), result, outcome.Added, outcome.Unchanged)
	return err
}

func (j bindingJob) runImport(work numbers.Import, digest string) (outcome numbers.Outcome, err error) {
	if work.DryRun {
		return j.local.Import(j.Context(), work)
	}
	auditErr := j.audited(audit.Event{Digest: digest, Count: len(work.Rows)}, func() (audit.Outcome, int) {
		outcome, err = j.local.Import(j.Context(), work)
		if err != nil || outcome.Conflicts != nil {
			return audit.Refused, 0
		}
		return audit.Added, outcome.Added
	})
	return outcome, errors.Join(err, auditErr)
}

// doubts yields the lines that are valid and yet look wrong. A doubtful process is told once.
func doubts(rows []pnrbinding.Row, accepted []string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		judged := map[string]bool{}
		for _, row := range rows {
			const noMatch = "no algorithm makes this prid of this eidasPersonIdentifier, so no login will match"
			if row.Identifier != "" && !canGive(row.Identifier, row.Prid) && !yield(row.Line, noMatch) {
				return
			}
			for _, process := range row.Processes {
				if judged[process] {
					continue
				}
				judged[process] = true
				if doubt := doubtProcess(process, accepted); doubt != "" && !yield(row.Line, doubt) {
					return
				}
			}
		}
	}
}

func doubtProcess(process string, accepted []string) string {
	known := pnrbinding.WellKnownProcesses()
	lower := strings.ToLower(process)
	looksKnown := strings.Contains(lower, "swedenconnect") || strings.Contains(lower, "/id-binding/")
	switch {
	case slices.Contains(accepted, process):
		return ""
	case looksKnown && !slices.Contains(known, process):
		return fmt.Sprintf("the process %s is none of Sweden Connect's, and services may ignore it: they are %s",
			process, strings.Join(known, ", "))
	case accepted != nil:
		return fmt.Sprintf("the process %s is not in binding.processes, so it counts in no login", process)
	}
	return ""
}

func canGive(identifier eidas.Identifier, wanted string) bool {
	algorithms := []prid.Algorithm{prid.Default, prid.CollisionResistant, prid.SpecialCharacters, prid.Test}
	return slices.ContainsFunc(algorithms, func(algorithm prid.Algorithm) bool {
		made, err := algorithm.Generate(identifier)
		return err == nil && made == wanted
	})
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
