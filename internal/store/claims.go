package store

import (
	"bytes"
	"context"
	"errors"
	"path/filepath"
	"time"

	"example.org/eidas-connector/internal/store/database"
)

// Claims keeps a single replica's claims on disk. To forget one at a restart would let
// a hub's response log its person in a second time.
type Claims struct {
	file database.File
	now  func() time.Time
}

// NewClaims returns the claims in a folder. Nothing is written before the first one.
func NewClaims(folder string, now func() time.Time) *Claims {
	return &Claims{now: now, file: database.File{
		Path:   filepath.Join(folder, "claims.db"),
		Format: 1,
		Schema: "CREATE TABLE IF NOT EXISTS claims (key BLOB PRIMARY KEY, owner BLOB NOT NULL, until INTEGER NOT NULL) WITHOUT ROWID; " +
			"CREATE INDEX IF NOT EXISTS expiry ON claims (until)",
	}}
}

// Claim implements [Backend].
func (c *Claims) Claim(ctx context.Context, claim Entry, owner Key) error {
	db, err := c.file.Open(ctx, true)
	if err != nil {
		return err
	}
	now := c.now()
	if _, err := db.ExecContext(ctx, "DELETE FROM claims WHERE until < ?", now.Unix()); err != nil {
		return err
	}
	// The update changes nothing. It makes the statement return an earlier owner.
	var holder []byte
	err = db.QueryRowContext(ctx, "INSERT INTO claims VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET owner = owner RETURNING owner",
		claim.Key[:], owner[:], now.Add(claim.Lifetime).Unix()).
		Scan(&holder)
	if err == nil && !bytes.Equal(holder, owner[:]) {
		return ErrSeen
	}
	return err
}

// CheckFile says why no claim can be made, if there is a file yet.
func (c *Claims) CheckFile(ctx context.Context) error {
	if _, err := c.file.Open(ctx, false); !errors.Is(err, database.ErrAbsent) {
		return err
	}
	return nil
}

// Close closes the file.
func (c *Claims) Close() error { return c.file.Close() }

// Local is the backend for a single replica.
type Local struct {
	*Memory
	*Claims
}
