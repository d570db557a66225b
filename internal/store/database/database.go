// Package database opens the SQLite files that the connector keeps.
// A [File] names its schema and version, and is opened at its first use.
package database

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"net/url"
	"os"
	"path/filepath"
	"sync"

	_ "modernc.org/sqlite" // pure Go, so that the binary stays static
)

const (
	maxConnections   = 4
	busyMilliseconds = 2000
)

// ErrAbsent means that nothing has ever been written.
var ErrAbsent = errors.New("there is no database yet")

// File is a database that a server and a command can use at the same time. With
// a write-ahead log, one reads on while the other writes.
type File struct {
	Path string
	// Format is its user_version, and Schema makes its tables.
	Format int
	Schema string
	// Guarded notices a backup that is copied over the file in use. Every change must then go through [File.Write].
	Guarded bool
	lock    sync.Mutex
	db      *sql.DB
	file    os.FileInfo
	guard   overwriteGuard
}

// Open gives [ErrAbsent] if there is no database and none is to be created.
func (f *File) Open(ctx context.Context, create bool) (*sql.DB, error) {
	f.lock.Lock()
	defer f.lock.Unlock()
	current, err := os.Stat(f.Path)
	if f.db != nil {
		// The old file would go on giving what the operator meant to remove. To open the
		// new one is not safe either, while the old one's log files are in use.
		if err != nil || !os.SameFile(current, f.file) || f.guard.isOverwritten(current) {
			return nil, fmt.Errorf("%s has been removed or replaced: restart the connector", f.Path)
		}
		return f.db, nil
	}
	if errors.Is(err, fs.ErrNotExist) && !create {
		return nil, ErrAbsent
	} else if errors.Is(err, fs.ErrNotExist) {
		if err := createPrivate(f.Path); err != nil {
			return nil, err
		}
	}
	f.file, err = os.Stat(f.Path)
	if err != nil {
		return nil, err
	}
	path, err := filepath.Abs(f.Path)
	if err != nil {
		return nil, err
	}
	source := url.URL{
		Scheme: "file",
		Path:   filepath.ToSlash(path),
		RawQuery: fmt.Sprintf(
			"_txlock=immediate&_pragma=busy_timeout(%d)&_pragma=synchronous(full)&_pragma=secure_delete(on)",
			busyMilliseconds,
		),
	}
	db, err := sql.Open("sqlite", source.String())
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(maxConnections)
	db.SetMaxIdleConns(maxConnections)
	if err := f.prepare(ctx, db, create); err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", f.Path, err), db.Close())
	}
	if f.Guarded {
		f.EmptyLog(ctx, db)
		f.guard.header, err = os.Open(f.Path)
		if err != nil {
			return nil, errors.Join(err, db.Close())
		}
		if opened, err := f.guard.header.Stat(); err == nil {
			f.guard.isOverwritten(opened)
		}
	}
	f.db = db
	return db, nil
}

// createPrivate sets the mode that SQLite then gives to its log files too.
func createPrivate(path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_CREATE|os.O_WRONLY, 0o600)
	if err != nil {
		return err
	}
	return file.Close()
}

func (f *File) prepare(ctx context.Context, db *sql.DB, create bool) error {
	var format int
	err := db.QueryRowContext(ctx, "PRAGMA user_version").Scan(&format)
	switch {
	case err != nil, format == f.Format:
		return err
	case format != 0:
		return fmt.Errorf("the database has format %d, and this release knows %d", format, f.Format)
	case !create:
		return ErrAbsent
	}
	// The application_id counts the writes, from a start that tells databases apart: see [File.Write].
	const setUp = "PRAGMA journal_mode = wal; PRAGMA application_id = %d; %s; PRAGMA user_version = %d"
	start := 1 + rand.N(1<<30) //nolint:gosec // no secret
	_, err = db.ExecContext(ctx, fmt.Sprintf(setUp, start, f.Schema, f.Format))
	return err
}

// Close closes the file, if it is open.
func (f *File) Close() error {
	f.lock.Lock()
	defer f.lock.Unlock()
	if f.db == nil {
		return nil
	}
	err := f.db.Close()
	if f.guard.header != nil {
		err = errors.Join(err, f.guard.header.Close())
		f.guard.header = nil
	}
	return err
}
