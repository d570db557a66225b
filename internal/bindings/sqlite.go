package bindings

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"

	_ "modernc.org/sqlite" // pure Go, so the binary stays static

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/pnrbinding"
)

// sqliteFormat is the database's user_version.
const sqliteFormat = 1

const (
	schema = `CREATE TABLE IF NOT EXISTS bindings (
		prid TEXT PRIMARY KEY, number TEXT NOT NULL, processes TEXT NOT NULL, identifier TEXT NOT NULL
	) WITHOUT ROWID`
	selectBindings = "SELECT prid, number, processes, identifier FROM bindings "

	maxConnections = 4
)

// sqliteStore is SQLite because the server and the command use one file at the
// same time. With a write-ahead log, logins read on while an import writes.
type sqliteStore struct {
	path string

	lock sync.Mutex
	db   *sql.DB
	file os.FileInfo // that db has open
}

// NewSQLite returns the store in a file, which the first import creates.
func NewSQLite(path string) Store { return &sqliteStore{path: path} }

// open gives [pnrbinding.ErrNone] while nothing has ever been imported.
func (s *sqliteStore) open(ctx context.Context, create bool) (*sql.DB, error) {
	s.lock.Lock()
	defer s.lock.Unlock()
	current, err := os.Stat(s.path)
	if s.db != nil {
		// The old file would go on giving what the operator meant to remove. To open the
		// new one is not safe either, while the old one's log files are in use.
		if err != nil || !os.SameFile(current, s.file) {
			return nil, fmt.Errorf("%s has been removed or replaced: restart the connector", s.path)
		}
		return s.db, nil
	}
	if errors.Is(err, fs.ErrNotExist) && !create {
		return nil, pnrbinding.ErrNone
	} else if errors.Is(err, fs.ErrNotExist) {
		if err := createPrivate(s.path); err != nil {
			return nil, err
		}
	}
	if s.file, err = os.Stat(s.path); err != nil {
		return nil, err
	}
	path, err := filepath.Abs(s.path)
	if err != nil {
		return nil, err
	}
	source := url.URL{Scheme: "file", Path: filepath.ToSlash(path), RawQuery: "_txlock=immediate&_pragma=busy_timeout(2000)&_pragma=synchronous(full)&_pragma=secure_delete(on)"}
	db, err := sql.Open("sqlite", source.String())
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(maxConnections)
	db.SetMaxIdleConns(maxConnections)
	if err := prepare(ctx, db, create); err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", s.path, err), db.Close())
	}
	s.db = db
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

func prepare(ctx context.Context, db *sql.DB, create bool) error {
	var format int
	switch err := db.QueryRowContext(ctx, "PRAGMA user_version").Scan(&format); {
	case err != nil, format == sqliteFormat:
		return err
	case format != 0:
		return fmt.Errorf("the database has format %d, and this release knows %d", format, sqliteFormat)
	case !create:
		return pnrbinding.ErrNone
	}
	_, err := db.ExecContext(ctx, fmt.Sprintf("PRAGMA journal_mode = wal; %s; PRAGMA user_version = %d", schema, sqliteFormat))
	return err
}

func (s *sqliteStore) query(ctx context.Context, condition string, args ...any) iter.Seq2[pnrbinding.Binding, error] {
	return func(yield func(pnrbinding.Binding, error) bool) {
		db, err := s.open(ctx, false)
		if err == nil {
			err = scan(ctx, db, selectBindings+condition, args, yield)
		}
		if err != nil && !errors.Is(err, pnrbinding.ErrNone) {
			yield(pnrbinding.Binding{}, err)
		}
	}
}

func scan(ctx context.Context, db *sql.DB, query string, args []any, yield func(pnrbinding.Binding, error) bool) error {
	rows, err := db.QueryContext(ctx, query, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		var prid, number, processes, identifier string
		if err := rows.Scan(&prid, &number, &processes, &identifier); err != nil {
			return err
		}
		if !yield(pnrbinding.Binding{
			Prid: prid, Number: pnrbinding.Number(number), Processes: strings.Split(processes, ";"), Identifier: eidas.Identifier(identifier),
		}, nil) {
			return nil
		}
	}
	return rows.Err()
}

func (s *sqliteStore) Find(ctx context.Context, prid string) (pnrbinding.Binding, error) {
	for binding, err := range s.query(ctx, "WHERE prid = ?", prid) {
		return binding, err
	}
	return pnrbinding.Binding{}, pnrbinding.ErrNone
}

func (s *sqliteStore) All(ctx context.Context) iter.Seq2[pnrbinding.Binding, error] {
	return s.query(ctx, "ORDER BY prid")
}

func (s *sqliteStore) Ping(ctx context.Context) error {
	for _, err := range s.query(ctx, "LIMIT 1") {
		return err
	}
	return nil
}

func (s *sqliteStore) findAll(ctx context.Context, rows []pnrbinding.Row) (pnrbinding.Table, error) {
	prids := make([]string, len(rows))
	for i, row := range rows {
		prids[i] = row.Prid
	}
	list, err := json.Marshal(prids)
	if err != nil {
		return nil, err
	}
	found := pnrbinding.Table{}
	for binding, err := range s.query(ctx, "WHERE prid IN (SELECT value FROM json_each(?))", string(list)) {
		if err != nil {
			return nil, err
		}
		found[binding.Prid] = binding
	}
	return found, nil
}

func (s *sqliteStore) Remove(ctx context.Context, prid string) error {
	db, err := s.open(ctx, false)
	if err != nil {
		return err
	}
	result, err := db.ExecContext(ctx, "DELETE FROM bindings WHERE prid = ?", prid)
	if err != nil {
		return explainBusy(err)
	}
	if count, err := result.RowsAffected(); err != nil || count == 0 {
		return cmp.Or(err, pnrbinding.ErrNone)
	}
	return nil
}

func (s *sqliteStore) add(ctx context.Context, work func(put func([]pnrbinding.Row) error) error) error {
	db, err := s.open(ctx, true)
	if err != nil {
		return err
	}
	transaction, err := db.BeginTx(ctx, nil)
	if err != nil {
		return explainBusy(err)
	}
	defer transaction.Rollback() //nolint:errcheck // it does nothing after a commit
	insert, err := transaction.PrepareContext(ctx, "INSERT INTO bindings VALUES (?, ?, ?, ?)")
	if err != nil {
		return err
	}
	defer insert.Close()
	err = work(func(rows []pnrbinding.Row) error {
		for _, row := range rows {
			// The transaction watches ctx. To watch it for each row too costs a goroutine each.
			if _, err := insert.ExecContext(context.WithoutCancel(ctx), row.Prid, string(row.Number), row.ProcessList(), string(row.Identifier)); err != nil {
				return cmp.Or(ctx.Err(), err)
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return transaction.Commit()
}

func explainBusy(err error) error {
	if strings.Contains(err.Error(), "SQLITE_BUSY") {
		return errors.New("an import is under way: try again when it has finished")
	}
	return err
}

func (s *sqliteStore) String() string { return s.path }

func (s *sqliteStore) Close() error {
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.db == nil {
		return nil
	}
	return s.db.Close()
}
