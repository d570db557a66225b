package numbers

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"iter"
	"strings"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/store/database"
	"example.org/eidas-connector/pnrbinding"
)

// sqliteFormat is the database's user_version.
const sqliteFormat = 1

const (
	schema = `CREATE TABLE IF NOT EXISTS bindings (
		prid TEXT PRIMARY KEY, number TEXT NOT NULL, processes TEXT NOT NULL, identifier TEXT NOT NULL
	) WITHOUT ROWID`
	selectBindings = "SELECT prid, number, processes, identifier FROM bindings "
)

type sqliteStore struct{ database.File }

// NewSQLite returns the store in a file, which the first import creates.
func NewSQLite(path string) Store {
	return &sqliteStore{database.File{Path: path, Format: sqliteFormat, Schema: schema, Guarded: true}}
}

// open gives [pnrbinding.ErrNone] while nothing has ever been imported.
func (s *sqliteStore) open(ctx context.Context, create bool) (*sql.DB, error) {
	db, err := s.Open(ctx, create)
	if errors.Is(err, database.ErrAbsent) {
		return nil, pnrbinding.ErrNone
	}
	return db, err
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
			Prid:       prid,
			Number:     pnrbinding.Number(number),
			Processes:  strings.Split(processes, ";"),
			Identifier: eidas.Identifier(identifier),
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

// Ping also clears up after an import that was killed.
func (s *sqliteStore) Ping(ctx context.Context) error {
	if db, err := s.open(ctx, false); err == nil {
		s.EmptyLog(ctx, db)
	}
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
	return explainBusy(s.Write(ctx, db, func(transaction *sql.Tx) error {
		result, err := transaction.ExecContext(ctx, "DELETE FROM bindings WHERE prid = ?", prid)
		if err != nil {
			return err
		}
		if count, err := result.RowsAffected(); err != nil || count == 0 {
			return cmp.Or(err, pnrbinding.ErrNone)
		}
		return nil
	}))
}

func (s *sqliteStore) Exists(ctx context.Context) (bool, error) {
	_, err := s.open(ctx, false)
	if errors.Is(err, pnrbinding.ErrNone) {
		return false, nil
	}
	return err == nil, err
}

func (s *sqliteStore) add(ctx context.Context, work func(put func([]pnrbinding.Row) error) error) error {
	db, err := s.open(ctx, true)
	if err != nil {
		return err
	}
	return explainBusy(s.Write(ctx, db, func(transaction *sql.Tx) error {
		insert, err := transaction.PrepareContext(ctx, "INSERT INTO bindings VALUES (?, ?, ?, ?)")
		if err != nil {
			return err
		}
		defer insert.Close()
		return work(func(rows []pnrbinding.Row) error { return insertRows(ctx, insert, rows) })
	}))
}

// insertRows looks at ctx once. To watch it for each row costs a goroutine each.
func insertRows(ctx context.Context, insert *sql.Stmt, rows []pnrbinding.Row) error {
	for _, row := range rows {
		_, err := insert.ExecContext(
			context.WithoutCancel(ctx), row.Prid, string(row.Number), row.ProcessList(), string(row.Identifier),
		)
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

func explainBusy(err error) error {
	if err != nil && strings.Contains(err.Error(), "SQLITE_BUSY") {
		return errors.New("an import is under way: try again when it has finished")
	}
	return err
}

func (s *sqliteStore) String() string { return s.Path }
