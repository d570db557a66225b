// Package numbers keeps the connector's own record of which Swedish identity number belongs to which
// foreign person; the manual calls such a pair a binding. It has a CSV file that reloads, and a durable
// store in SQLite or Redis that can be changed while the server runs. Logins and commands use both through [Local].
package numbers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"time"

	"example.org/eidas-connector/pnrbinding"
)

// Store keeps bindings durably. Find and Remove give [pnrbinding.ErrNone] for an unknown prid.
type Store interface {
	Find(ctx context.Context, prid string) (pnrbinding.Binding, error)
	Remove(ctx context.Context, prid string) error
	All(ctx context.Context) iter.Seq2[pnrbinding.Binding, error]
	Ping(ctx context.Context) error
	// Exists reports whether anything has ever been imported, even if it has been removed since.
	Exists(ctx context.Context) (bool, error)
	Close() error
	// String says where the store is.
	String() string

	// findAll returns those of the rows' prids that have a binding.
	findAll(ctx context.Context, rows []pnrbinding.Row) (pnrbinding.Table, error)
	// add runs work while no other import can commit. If work succeeds, all that
	// it has passed to put becomes visible at one moment, and otherwise none of it.
	add(ctx context.Context, work func(put func([]pnrbinding.Row) error) error) error
}

// Local is the file and the store together.
type Local struct {
	File  *File // nil if there is none
	Store Store
}

// Find is a [pnrbinding.Lookup]. If the two disagree, nothing tells which is right.
func (l Local) Find(ctx context.Context, prid string) (pnrbinding.Binding, error) {
	stored, err := l.Store.Find(ctx, prid)
	listed, inFile := l.File.Table()[prid]
	switch {
	case inFile && errors.Is(err, pnrbinding.ErrNone):
		return listed, nil
	case inFile && err == nil && !listed.Equal(stored):
		return pnrbinding.Binding{}, errors.New("the file and the store have different bindings for the prid")
	}
	return stored, err
}

// FindByNumber reads every binding, since a number has no index.
func (l Local) FindByNumber(ctx context.Context, number pnrbinding.Number) (found []pnrbinding.Binding, _ error) {
	for _, listed := range l.File.Table() {
		if listed.Number == number {
			found = append(found, listed)
		}
	}
	for stored, err := range l.Store.All(ctx) {
		if err != nil {
			return nil, err
		}
		if stored.Number == number && !slices.ContainsFunc(found, stored.Equal) {
			found = append(found, stored)
		}
	}
	if found == nil {
		return nil, pnrbinding.ErrNone
	}
	slices.SortFunc(found, func(a, b pnrbinding.Binding) int { return cmp.Compare(a.Prid, b.Prid) })
	return found, nil
}

// Remove takes a binding out of the store. One in the file is the operator's to edit.
func (l Local) Remove(ctx context.Context, prid string) error {
	err := l.Store.Remove(ctx, prid)
	if _, inFile := l.File.Table()[prid]; inFile && (err == nil || errors.Is(err, pnrbinding.ErrNone)) {
		return fmt.Errorf("the prid is still bound in %s: remove its row there", l.File.path)
	}
	return err
}

const batchSize = 2000

// Import adds rows to the store, all or none.
type Import struct {
	Rows   []pnrbinding.Row
	DryRun bool
	// Progress is told of each batch: "checked" against the store, then "written".
	Progress func(stage string, done, total int)
}

// Outcome is what an import did, or would do. With a conflict, it adds nothing.
type Outcome struct {
	Added, Unchanged int
	Conflicts        []pnrbinding.RowError
}

var errConflicts = errors.New("conflicts")

// Import never changes a binding: one that is wrong must be removed first, on purpose.
func (l Local) Import(ctx context.Context, job Import) (outcome Outcome, err error) {
	// In the order of its index, a database writes each page once.
	slices.SortFunc(job.Rows, func(a, b pnrbinding.Row) int { return cmp.Compare(a.Prid, b.Prid) })
	if job.DryRun || len(job.Rows) == 0 { // an empty backup must not make a lost store look restored
		_, outcome, err = l.compare(ctx, job)
		return outcome, err
	}
	err = l.Store.add(ctx, func(put func([]pnrbinding.Row) error) error {
		var fresh []pnrbinding.Row
		fresh, outcome, err = l.compare(ctx, job)
		if err != nil {
			return err
		} else if outcome.Conflicts != nil {
			return errConflicts
		}
		return inBatches(fresh, "written", job, put)
	})
	if errors.Is(err, errConflicts) {
		return outcome, nil
	}
	return outcome, err
}

// Add stores one binding. The store takes one import at a time, so it waits a little for another.
func (l Local) Add(ctx context.Context, binding pnrbinding.Binding) (err error) {
	for range 5 {
		var outcome Outcome
		outcome, err = l.Import(ctx, Import{Rows: []pnrbinding.Row{{Binding: binding}}})
		if outcome.Conflicts != nil {
			return outcome.Conflicts[0].Cause
		} else if err == nil || ctx.Err() != nil {
			break
		}
		time.Sleep(50 * time.Millisecond)
	}
	return err
}

func (l Local) compare(ctx context.Context, job Import) (fresh []pnrbinding.Row, outcome Outcome, err error) {
	file := l.File.Table()
	conflict := func(row pnrbinding.Row, where string) {
		outcome.Conflicts = append(outcome.Conflicts, pnrbinding.RowError{
			Line:  row.Line,
			Cause: fmt.Errorf("conflict: %s has another binding for this prid; remove that one first", where),
		})
	}
	err = inBatches(job.Rows, "checked", job, func(batch []pnrbinding.Row) error {
		known, err := l.Store.findAll(ctx, batch)
		for _, row := range batch {
			stored, inStore := known[row.Prid]
			listed, inFile := file[row.Prid]
			switch {
			case inFile && !listed.Equal(row.Binding):
				conflict(row, l.File.path)
			case inStore && !stored.Equal(row.Binding):
				conflict(row, "the store")
			case inStore:
				outcome.Unchanged++
			default:
				fresh = append(fresh, row)
			}
		}
		return err
	})
	outcome.Added = len(fresh)
	return fresh, outcome, err
}

func inBatches(rows []pnrbinding.Row, stage string, job Import, do func([]pnrbinding.Row) error) error {
	done := 0
	for batch := range slices.Chunk(rows, batchSize) {
		if err := do(batch); err != nil {
			return err
		}
		done += len(batch)
		if job.Progress != nil {
			job.Progress(stage, done, len(rows))
		}
	}
	return nil
}
