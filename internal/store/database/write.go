package database

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/binary"
	"fmt"
	"os"
	"time"
)

// Write runs a transaction on an open database, and then empties the write-ahead
// log. Left alone, that of a failed transaction could keep the disk full.
func (f *File) Write(ctx context.Context, db *sql.DB, work func(*sql.Tx) error) error {
	// A transaction that the context ends is rolled back in the background, too late for the log to be emptied.
	lasting := context.WithoutCancel(ctx)
	defer f.EmptyLog(lasting, db)
	transaction, err := db.BeginTx(lasting, nil)
	if err != nil {
		return err
	}
	defer transaction.Rollback() //nolint:errcheck // it does nothing after a commit
	if err := cmp.Or(work(transaction), ctx.Err()); err != nil {
		return err
	}
	var generation int32
	if err := transaction.QueryRowContext(ctx, "PRAGMA application_id").Scan(&generation); err != nil {
		return err
	}
	if _, err := transaction.ExecContext(ctx, fmt.Sprint("PRAGMA application_id = ", generation+1)); err != nil {
		return err
	}
	return transaction.Commit()
}

// EmptyLog gives back the space of the write-ahead log, unless another process is using it.
func (f *File) EmptyLog(ctx context.Context, db *sql.DB) {
	if log, err := os.Stat(f.Path + "-wal"); err != nil || log.Size() == 0 {
		return
	}
	connection, err := db.Conn(ctx)
	if err != nil {
		return
	}
	defer connection.Close()
	// A failure leaves the log as it is, for the next call.
	_, _ = connection.ExecContext(ctx, "PRAGMA busy_timeout = 50; PRAGMA wal_checkpoint(TRUNCATE)")
	_, _ = connection.ExecContext(context.WithoutCancel(ctx), fmt.Sprint("PRAGMA busy_timeout = ", busyMilliseconds))
}

// generationAt is where SQLite's header has the application_id, which [File.Write] counts up.
const generationAt = 68

// maxWritesUnseen is far more than fit between two looks at the file.
const maxWritesUnseen = 1 << 16

// overwriteGuard notices an older copy, or another database, that is written into the file in use, as cp does. SQLite
// would go on serving the pages that it has read, mixed with the copy's.
type overwriteGuard struct {
	// header stays open for as long as the database: to close it would drop SQLite's locks.
	header   *os.File
	modified time.Time
	highest  uint32
	tripped  bool
}

func (g *overwriteGuard) isOverwritten(current os.FileInfo) bool {
	if g.header == nil || g.tripped {
		return g.tripped
	}
	var field [4]byte
	_, _ = g.header.ReadAt(field[:], generationAt) // a file that is cut short counts as generation 0
	generation := binary.BigEndian.Uint32(field[:])
	// A file from a release that counted nothing stays at 0 until our first write.
	changedUncounted := generation == 0 && !g.modified.IsZero() && !current.ModTime().Equal(g.modified)
	isAnotherDatabase := g.highest > 0 && generation > g.highest+maxWritesUnseen
	g.tripped = generation < g.highest || changedUncounted || isAnotherDatabase
	g.highest, g.modified = generation, current.ModTime()
	return g.tripped
}
