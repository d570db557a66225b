package numbers

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/pnrbinding"
)

func manyRows(count int) (rows []pnrbinding.Row) {
	for i := range count {
		rows = append(rows, pnrbinding.Row{Binding: pnrbinding.Binding{
			Prid: fmt.Sprintf("XA:%010d", i), Number: "195006262546", Processes: []string{"urn:x:" + strings.Repeat("a", 200)},
		}})
	}
	return rows
}

func logSize(path string) int64 {
	if info, err := os.Stat(path + "-wal"); err == nil {
		return info.Size()
	}
	return 0
}

func TestAnImportThatFailsOrIsKilledGivesItsDiskSpaceBack(t *testing.T) {
	path, killed := filepath.Join(t.TempDir(), "bindings.db"), filepath.Join(t.TempDir(), "bindings.db")
	server, command := Local{Store: NewSQLite(path)}, Local{Store: NewSQLite(path)}
	defer server.Store.Close()
	testenv.Must(server.Import(t.Context(), Import{Rows: manyRows(1)}))

	ctx, fail := context.WithCancel(t.Context())
	_, err := command.Import(ctx, Import{Rows: manyRows(30_000), Progress: func(stage string, done, total int) {
		if stage == "written" && done > total*9/10 && ctx.Err() == nil {
			for _, suffix := range []string{"", "-wal"} {
				testenv.Write(t, filepath.Dir(killed), "bindings.db"+suffix, testenv.Read(t, path+suffix))
			}
			fail()
		}
	}})
	fail()
	testenv.Refused(t, errors.Join(err, command.Store.Close()), "canceled")
	if logSize(killed) < 1<<20 || logSize(path) > 0 {
		t.Errorf("the log had %d bytes, and has %d after the failure", logSize(killed), logSize(path))
	}

	restarted := NewSQLite(killed)
	defer restarted.Close()
	testenv.OK(t, restarted.Ping(t.Context()))
	if logSize(killed) > 0 {
		t.Errorf("the log has %d bytes after a restart", logSize(killed))
	}
	testenv.Must(restarted.Find(t.Context(), "XA:0000000000"))
}

func TestABackupThatIsCopiedOverTheDatabaseInUseIsNoticed(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "bindings.db")
	change := func(count int) {
		command := Local{Store: NewSQLite(path)}
		testenv.Must(command.Import(t.Context(), Import{Rows: manyRows(count)}))
		testenv.OK(t, command.Store.Close())
	}
	change(1)
	backup := testenv.Read(t, path)
	server := NewSQLite(path)
	defer server.Close()
	testenv.OK(t, server.Ping(t.Context()))
	change(2)
	testenv.Must(server.Find(t.Context(), "XA:0000000001"))

	testenv.OK(t, os.WriteFile(path, backup, 0o600))
	testenv.Refused(t, server.Ping(t.Context()), "restart the connector")
	_, err := server.Find(t.Context(), "XA:0000000001")
	testenv.Refused(t, err, "restart the connector")
}

func TestAnotherDatabaseThatIsCopiedOverTheOneInUseIsNoticed(t *testing.T) {
	paths := []string{filepath.Join(t.TempDir(), "bindings.db"), filepath.Join(t.TempDir(), "bindings.db")}
	server, other := Local{Store: NewSQLite(paths[0])}, Local{Store: NewSQLite(paths[1])}
	defer server.Store.Close()
	testenv.Must(server.Import(t.Context(), Import{Rows: manyRows(1)}))
	testenv.Must(other.Import(t.Context(), Import{Rows: manyRows(2)}))
	testenv.OK(t, errors.Join(other.Store.Close(), server.Store.Ping(t.Context())))
	testenv.OK(t, os.WriteFile(paths[0], testenv.Read(t, paths[1]), 0o600))
	testenv.Refused(t, server.Store.Ping(t.Context()), "restart the connector")
}
