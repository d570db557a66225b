package numbers

import (
	"context"
	"errors"
	"fmt"
	"os"
	"sync/atomic"
	"time"

	"example.org/eidas-connector/internal/files/filewatch"
	"example.org/eidas-connector/pnrbinding"
)

const maxFaultsShown = 20

// File is a CSV file of bindings, held in memory.
type File struct {
	path    string
	watcher *filewatch.Watcher
	current atomic.Pointer[pnrbinding.Table]
}

// OpenFile reads the file. One bad row refuses all of it.
func OpenFile(path string) (*File, error) {
	file := &File{path: path, watcher: filewatch.New(path)}
	if err := file.load(); err != nil {
		return nil, err
	}
	return file, nil
}

// Watch reloads the file when it changes, until ctx ends, and reports each
// outcome. After a failure the last good copy stays.
func (f *File) Watch(ctx context.Context, interval time.Duration, report func(error)) {
	f.watcher.Run(ctx, interval, func() { report(f.load()) })
}

// Table returns the current copy, which must not be changed.
func (f *File) Table() pnrbinding.Table {
	if f == nil {
		return nil
	}
	return *f.current.Load()
}

func (f *File) load() error {
	file, err := os.Open(f.path)
	if err != nil {
		return err
	}
	defer file.Close()
	rows, faults, err := pnrbinding.ReadCSV(file, time.Now())
	if err != nil {
		return fmt.Errorf("%s: %w", f.path, err)
	}
	for _, fault := range faults[:min(len(faults), maxFaultsShown)] {
		err = errors.Join(err, fmt.Errorf("%s: %w", f.path, fault))
	}
	if more := len(faults) - maxFaultsShown; more > 0 {
		err = errors.Join(
			err,
			fmt.Errorf("%s: %d more bad rows, which connector binding import --dry-run lists", f.path, more),
		)
	}
	if err != nil {
		return err
	}
	if f.current.Load() != nil && !f.watcher.Still() {
		return fmt.Errorf("%s changed while it was read", f.path)
	}
	table := make(pnrbinding.Table, len(rows))
	for _, row := range rows {
		table[row.Prid] = row.Binding
	}
	f.current.Store(&table)
	return nil
}
