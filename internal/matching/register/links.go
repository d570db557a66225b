package register

import (
	"context"
	"database/sql"
	"errors"
	"path/filepath"

	"example.org/eidas-connector/internal/store/database"
)

// Links remembers who has been matched. It holds the hash of a person's foreign
// identifier with their local one, and nothing else.
type Links struct{ database.File }

// NewLinks returns the links that are kept in a folder.
func NewLinks(folder string) *Links {
	return &Links{database.File{
		Path: filepath.Join(folder, "links.db"), Format: 1,
		Schema: "CREATE TABLE IF NOT EXISTS links (hash TEXT PRIMARY KEY, local TEXT NOT NULL) WITHOUT ROWID",
	}}
}

// Find returns the local identifier, or "".
func (l *Links) Find(ctx context.Context, hash string) (local string, _ error) {
	db, err := l.Open(ctx, true)
	if err == nil {
		err = db.QueryRowContext(ctx, "SELECT local FROM links WHERE hash = ?", hash).Scan(&local)
	}
	if errors.Is(err, sql.ErrNoRows) {
		return "", nil
	}
	return local, err
}

// Add never changes a link. It returns the local identifier that holds, once that is on disk.
func (l *Links) Add(ctx context.Context, hash, local string) (string, error) {
	db, err := l.Open(ctx, true)
	if err == nil {
		_, err = db.ExecContext(ctx, "INSERT OR IGNORE INTO links VALUES (?, ?)", hash, local)
	}
	if err != nil {
		return "", err
	}
	return l.Find(ctx, hash)
}

// blocked starts a link to nobody: no id has a control character.
const blocked = "\t"

// Remove takes away the links and blocks for a local identifier, and returns their count.
func (l *Links) Remove(ctx context.Context, local string) (int64, error) {
	return l.change(ctx, "DELETE FROM links WHERE local IN (?1, ?2)", local)
}

// Block keeps those who are linked to a local identifier from matching again, and returns their count.
func (l *Links) Block(ctx context.Context, local string) (int64, error) {
	return l.change(ctx, "UPDATE links SET local = ?2 WHERE local = ?1", local)
}

func (l *Links) change(ctx context.Context, statement, local string) (int64, error) {
	db, err := l.Open(ctx, false)
	if err != nil {
		return 0, err
	}
	result, err := db.ExecContext(ctx, statement, local, blocked+local)
	if err != nil {
		return 0, err
	}
	return result.RowsAffected()
}
