package numbers_test

import (
	"bytes"
	"context"
	"database/sql"
	"encoding/hex"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/numbers"
	"example.org/eidas-connector/pnrbinding"
)

func eachStore(t *testing.T, check func(*testing.T, numbers.Local)) {
	for _, kind := range append([]string{"sqlite"}, testenv.RedisModes...) {
		t.Run(kind, func(t *testing.T) { t.Parallel(); check(t, numbers.Local{Store: newStore(t, kind)}) })
	}
}

func wantContent(t *testing.T, local numbers.Local, want string) {
	t.Helper()
	var out bytes.Buffer
	testenv.OK(t, pnrbinding.WriteCSV(&out, local.Store.All(t.Context())))
	if !slices.Equal(slices.Sorted(strings.Lines(out.String())), slices.Sorted(strings.Lines(want))) {
		t.Fatalf("the store holds %.1000s", &out)
	}
}

func many(count int) string {
	var text strings.Builder
	for _, i := range rand.New(rand.NewPCG(1, 2)).Perm(count) {
		fmt.Fprintf(&text, "XB:%012d,19500626-2546,http://id.swedenconnect.se/id-binding/process/populationregister,XB/SE/%012[1]d\n", i)
	}
	return text.String()
}

func TestAnImportAddsAllOrNothing(t *testing.T) {
	eachStore(t, func(t *testing.T, local numbers.Local) {
		run := func(text string, dryRun bool) string {
			return fmt.Sprint(testenv.Must(local.Import(t.Context(), numbers.Import{Rows: rowsOf(text), DryRun: dryRun})))
		}
		testenv.Contains(t, run(sample, true), "{3 0 []}")
		wantContent(t, local, header)
		testenv.Contains(t, run(sample, false), "{3 0 []}")
		testenv.Contains(t, run(sample, false), "{0 3 []}")
		testenv.Contains(t, run(header+many(5)+"XA:1234567890,197309069289,urn:x:a;urn:x:b", false), "line 7: conflict: the store has another binding")
		wantContent(t, local, sample)

		testenv.OK(t, local.Remove(t.Context(), "XA:2222222222"))
		testenv.Refused(t, local.Remove(t.Context(), "XA:2222222222"), "no binding")
		testenv.Contains(t, run(sample, false), "{1 2 []}")
	})
}

func TestAnImportIsUnseenUntilItEndsAndAnInterruptedOneLeavesNothing(t *testing.T) {
	eachStore(t, func(t *testing.T, local numbers.Local) {
		testenv.Must(local.Import(t.Context(), numbers.Import{Rows: rowsOf(sample)}))
		ctx, interrupt := context.WithCancel(t.Context())
		defer interrupt()
		_, err := local.Import(ctx, numbers.Import{Rows: rowsOf(header + many(5000)), Progress: func(stage string, _, _ int) {
			if stage == "written" {
				testenv.Must(local.Find(t.Context(), "XA:1234567890"))
				_, err := local.Find(t.Context(), "XB:000000000000")
				testenv.Refused(t, err, "no binding")
				interrupt()
			}
		}})
		testenv.Refused(t, err, "canceled")
		wantContent(t, local, sample)
		testenv.Must(local.Import(t.Context(), numbers.Import{Rows: rowsOf(header + many(10))}))
		wantContent(t, local, sample+many(10))
		testenv.Must(local.Import(t.Context(), numbers.Import{Rows: rowsOf(header + many(5000))}))
		wantContent(t, local, sample+many(5000))
	})
}

func TestOfTwoImportsAtOnceOneIsRefused(t *testing.T) {
	eachStore(t, func(t *testing.T, local numbers.Local) {
		const other = header + "XA:1234567890,19730906-9289,urn:x:a,\n"
		var second error
		_, first := local.Import(t.Context(), numbers.Import{Rows: rowsOf(sample), Progress: func(stage string, _, _ int) {
			if stage == "checked" {
				_, second = local.Import(t.Context(), numbers.Import{Rows: rowsOf(other)})
			}
		}})
		if first == nil {
			testenv.Refused(t, second, "an import is under way")
			wantContent(t, local, sample)
		} else {
			testenv.Refused(t, errors.Join(first, second), "another import has started")
			wantContent(t, local, other)
		}
	})
}

func TestAnImportIsAbandonedIfRedisLosesAPartOfIt(t *testing.T) {
	redis := testenv.StartRedis(t, "single")
	local := numbers.Local{Store: numbers.NewRedis(redis.Client(t), "connector:", secret("s"))}
	for _, count := range []int{5000, 10} { // found at the next batch, and at the commit
		_, err := local.Import(t.Context(), numbers.Import{Rows: rowsOf(header + many(count)), Progress: func(stage string, done, _ int) {
			if stage == "written" && done <= 2000 {
				testenv.OK(t, redis.Nodes[0].Admin.HSet(t.Context(), "connector:{bindings}:v1:imports", "batches", 0).Err())
			}
		}})
		testenv.Refused(t, err, "has lost a part")
		wantContent(t, local, header)
	}
}

func TestWhenTheFileAndTheStoreDisagreeNeitherIsUsed(t *testing.T) {
	const other = header + "XA:1234567890,197309069289,urn:x:a\n"
	local := numbers.Local{Store: newStore(t, "sqlite")}
	testenv.Must(local.Import(t.Context(), numbers.Import{Rows: rowsOf(other)}))
	local.File = testenv.Must(numbers.OpenFile(testenv.Write(t, t.TempDir(), "bindings.csv", sample)))
	_, err := local.Find(t.Context(), "XA:1234567890")
	testenv.Refused(t, err, "different bindings")
	testenv.Refused(t, local.Remove(t.Context(), "XA:1234567890"), "still bound in")
	testenv.Contains(t, fmt.Sprint(testenv.Must(local.Import(t.Context(), numbers.Import{Rows: rowsOf(other)}))), "bindings.csv has another binding")
}

func TestADatabaseThatWasReplacedGivesNothingMore(t *testing.T) {
	folder := t.TempDir()
	running := numbers.Local{Store: numbers.NewSQLite(folder + "/bindings.db")}
	defer running.Store.Close()
	testenv.Must(running.Import(t.Context(), numbers.Import{Rows: rowsOf(sample)}))
	testenv.OK(t, os.RemoveAll(folder))
	testenv.Refused(t, running.Store.Ping(t.Context()), "removed or replaced")
	testenv.Write(t, folder, "bindings.db", "")
	_, err := running.Find(t.Context(), "XA:1234567890")
	testenv.Refused(t, err, "removed or replaced")
}

func TestRedisShowsNothingPersonalAndKnowsItsSecret(t *testing.T) {
	redis := testenv.StartRedis(t, "single")
	testenv.Must(numbers.Local{Store: numbers.NewRedis(redis.Client(t), "connector:", secret("s"))}.Import(t.Context(), numbers.Import{Rows: rowsOf(sample)}))
	dump := redis.Dump(t)
	testenv.Contains(t, dump, "connector:{bindings}:v1:records")
	if strings.Contains(dump, "1234567890") || strings.Contains(dump, "500626") {
		t.Errorf("Redis holds %q", dump)
	}
	_, err := numbers.NewRedis(redis.Client(t), "connector:", secret("n")).Find(t.Context(), "XA:1234567890")
	testenv.Refused(t, err, "another secret")
}

func unhex(text string) string { return string(testenv.Must(hex.DecodeString(text))) }

// The fields and the value were computed with pyca/cryptography.
func TestFormat1InRedisOpens(t *testing.T) {
	redis, id := testenv.StartRedis(t, "single"), strings.Repeat("A", 26)
	testenv.OK(t, redis.Nodes[0].Admin.HSet(t.Context(), "connector:{bindings}:v1:imports", id, "1", "secret", "86c89cfc0dfa2eea").Err())
	testenv.OK(t, redis.Nodes[0].Admin.HSet(t.Context(), "connector:{bindings}:v1:records", unhex("48214c582d35a66e7add3ce554b3d207"),
		id+unhex("01000102030405060708090a0b8864c44d07a89a7ace26f43aa4a347f9189b5923d5f810c5dfdfaf15163d75ab70cb458327fb64fb94a4ab47f5d95be47ea223c57c14fd7b3ebdb7b951a568c357b1e5ae7c9c8e2609738c")).Err())
	local := numbers.Local{Store: numbers.NewRedis(redis.Client(t), "connector:", secret("s"))}
	testenv.Must(local.Find(t.Context(), "XA:1234567890"))
	wantContent(t, local, header+"XA:1234567890,19500626-2546,urn:x:a;urn:x:b,XA/SE/1234567890\n")
}

func TestFormat1OfTheDatabaseOpensAndALaterOneIsRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "bindings.db")
	db := testenv.Must(sql.Open("sqlite", path))
	defer db.Close()
	testenv.Must(db.ExecContext(t.Context(), `PRAGMA user_version = 2;
		CREATE TABLE bindings (prid TEXT PRIMARY KEY, number TEXT NOT NULL, processes TEXT NOT NULL, identifier TEXT NOT NULL) WITHOUT ROWID;
		INSERT INTO bindings VALUES ('XA:1234567890', '195006262546', 'urn:x:a;urn:x:b', '')`))
	store := numbers.NewSQLite(path)
	defer store.Close()
	testenv.Refused(t, store.Ping(t.Context()), "format 2")
	testenv.Must(db.ExecContext(t.Context(), "PRAGMA user_version = 1"))
	wantContent(t, numbers.Local{Store: store}, header+"XA:1234567890,19500626-2546,urn:x:a;urn:x:b,\n")
}

func BenchmarkImportAMillion(b *testing.B) {
	text := header + many(1_000_000)
	for _, kind := range []string{"sqlite", "single"} {
		b.Run(kind, func(b *testing.B) {
			for b.Loop() {
				b.StopTimer()
				local := numbers.Local{Store: newStore(b, kind)}
				b.StartTimer()
				testenv.Must(local.Import(b.Context(), numbers.Import{Rows: rowsOf(text)}))
			}
		})
	}
}

func BenchmarkLookup(b *testing.B) {
	for _, kind := range []string{"file", "sqlite", "single"} {
		for _, count := range []int{1000, 1_000_000} {
			b.Run(fmt.Sprint(kind, "/", count), func(b *testing.B) {
				var find pnrbinding.Lookup
				if text := header + many(count); kind == "file" {
					find = numbers.Local{File: testenv.Must(numbers.OpenFile(testenv.Write(b, b.TempDir(), "b.csv", text))), Store: newStore(b, "sqlite")}.Find
				} else {
					local := numbers.Local{Store: newStore(b, kind)}
					testenv.Must(local.Import(b.Context(), numbers.Import{Rows: rowsOf(text)}))
					find = local.Find
				}
				random := rand.New(rand.NewPCG(3, 4))
				for b.Loop() {
					testenv.Must(find(b.Context(), fmt.Sprintf("XB:%012d", random.IntN(count))))
				}
			})
		}
	}
}
