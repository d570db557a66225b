package audit

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/testenv"
)

var secret = testenv.Must(keys.ParseSecret(bytes.Repeat([]byte("s"), 32)))

func open(t testing.TB, folder string, with keys.Secret) *Log {
	log, warning, err := Open(Options{File: filepath.Join(folder, "audit.jsonl"), StateFolder: folder, Secret: with, Now: time.Now, Sync: true})
	testenv.OK(t, errors.Join(warning, err))
	return log
}

func record(t testing.TB, log *Log, count int) string {
	for range count {
		testenv.OK(t, log.Record(Event{Kind: Release, SP: "urn:sp\n\"<é>"}))
	}
	return string(testenv.Read(t, log.File))
}

func verify(files ...string) (*Verifier, error) {
	v := &Verifier{Secret: &secret}
	for _, file := range files {
		if err := v.Read("log", strings.NewReader(file)); err != nil {
			return v, err
		}
	}
	return v, errors.Join(v.Faults...)
}

func wantChains(t *testing.T, want int, files ...string) {
	t.Helper()
	if v, err := verify(files...); err != nil || len(v.Chains) != want {
		t.Fatalf("got %d chains and %v in %s", len(v.Chains), err, files)
	}
}

func TestEveryEditRemovalAndSwapIsFoundButACutEnd(t *testing.T) {
	log := open(t, t.TempDir(), secret)
	defer log.Close()
	text := record(t, log, 4)
	lines := slices.Collect(strings.Lines(text))
	wantChains(t, 1, text)
	wantChains(t, 1, "\ufeff"+strings.ReplaceAll(text, "\n", "\r\n\r\n"))
	for at := range len(text) {
		edited := []byte(text)
		edited[at] ^= 2
		if _, err := verify(string(edited)); err == nil {
			t.Fatalf("an edit of byte %d is not found", at)
		}
	}
	for at := range len(lines) - 1 {
		swapped := slices.Clone(lines)
		swapped[at], swapped[at+1] = swapped[at+1], swapped[at]
		for cause, changed := range map[string][]string{
			"missing": slices.Delete(slices.Clone(lines), at, at+1), "out of order": swapped, "repeated": slices.Insert(slices.Clone(lines), at, lines[at]),
		} {
			_, err := verify(strings.Join(changed, ""))
			testenv.Refused(t, err, cause)
		}
	}
	wantChains(t, 1, strings.Join(lines[:3], ""))
}

func TestOnlyTheSecretShowsAForgery(t *testing.T) {
	log := open(t, t.TempDir(), testenv.Must(keys.ParseSecret(keys.NewSecretFile())))
	defer log.Close()
	forged := record(t, log, 1)
	_, err := verify(forged)
	testenv.Refused(t, err, "forged")
	var unkeyed Verifier
	testenv.OK(t, unkeyed.Read("log", strings.NewReader(forged)))
	testenv.OK(t, errors.Join(unkeyed.Faults...))
}

func TestTheChainGoesOnAcrossRestartsAndRotation(t *testing.T) {
	folder := t.TempDir()
	log := open(t, folder, secret)
	moved := record(t, log, 2)
	testenv.OK(t, os.Rename(log.File, log.File+".1"))
	copied := record(t, log, 2)
	testenv.OK(t, os.Truncate(log.File, 0))
	whileDown := record(t, log, 2)
	testenv.OK(t, errors.Join(log.Close(), os.Remove(log.File)))
	log = open(t, folder, secret)
	defer log.Close()
	last := record(t, log, 2)

	wantChains(t, 1, moved, copied, whileDown, last)
	wantChains(t, 1, last)
	_, err := verify(moved, whileDown, last)
	testenv.Refused(t, err, "missing")
}

func TestLinesCutFromTheEndShowOnceTheWriterHasGoneOn(t *testing.T) {
	folder := t.TempDir()
	log := open(t, folder, secret)
	kept := record(t, log, 2)
	record(t, log, 2)
	testenv.OK(t, errors.Join(log.Close(), os.Truncate(log.File, int64(len(kept)))))
	log = open(t, folder, secret)
	defer log.Close()
	_, err := verify(record(t, log, 1))
	testenv.Refused(t, err, "missing")
}

func TestAStaleStateCatchesUpFromTheFile(t *testing.T) {
	folder := t.TempDir()
	log := open(t, folder, secret)
	stale := testenv.Read(t, filepath.Join(folder, "chain-v1-0"))
	record(t, log, 2)
	testenv.OK(t, log.Close())
	testenv.Write(t, folder, "chain-v1-0", stale)
	log = open(t, folder, secret)
	defer log.Close()
	wantChains(t, 1, record(t, log, 1))
}

func TestTwoWritersShareAFileWithAChainEach(t *testing.T) {
	folder := t.TempDir()
	first, second := open(t, folder, secret), open(t, folder, secret)
	defer first.Close()
	defer second.Close()
	record(t, first, 2)
	record(t, second, 2)
	wantChains(t, 2, record(t, first, 1))
}

func TestALogThatCannotBeWrittenFailsAndRecovers(t *testing.T) {
	log := open(t, t.TempDir(), secret)
	defer log.Close()
	before := record(t, log, 1)
	testenv.OK(t, errors.Join(os.Remove(log.File), os.Mkdir(log.File, 0o700)))
	testenv.Refused(t, log.Record(Event{Kind: Release}), "can't be written")
	testenv.Refused(t, log.Ping(), "directory")
	testenv.OK(t, os.Remove(log.File))
	testenv.OK(t, log.Ping())
	wantChains(t, 1, before, record(t, log, 1))
}

func TestAStreamThatNobodyReadsFailsAndRecovers(t *testing.T) {
	folder := t.TempDir()
	synctest.Test(t, func(t *testing.T) {
		reader, writer := io.Pipe()
		go reader.Read(make([]byte, 1000)) //nolint:errcheck // takes the first line
		log, _, err := Open(Options{Stream: writer, StateFolder: folder, Secret: secret, Now: time.Now})
		testenv.OK(t, err)
		testenv.Refused(t, log.Record(Event{Kind: Release}), "no answer")
		testenv.Refused(t, log.Ping(), "no answer")
		go io.Copy(io.Discard, reader) //nolint:errcheck // ends with the pipe
		synctest.Wait()
		testenv.OK(t, errors.Join(log.Ping(), log.Record(Event{Kind: Release}), log.Close(), writer.Close()))
	})
}

// The hash and the MAC were computed in Python.
const format1 = `{"v":1,"time":"2026-01-01T00:00:00Z","event":"opened","chain":"c","seq":1,"prev":"","hash":"5d40aa8ac99398bdabe0a1d77729447c311404b5348aeb6169431f8d9da47235","mac":"73bdc469b0a7b62e75bee108f77d4021"}`

func TestFormat1Verifies(t *testing.T) { wantChains(t, 1, format1) }

func FuzzVerify(f *testing.F) {
	f.Add(format1)
	f.Fuzz(func(t *testing.T, text string) {
		if v, err := verify(text); err == nil && v.Lines > 0 && (v.Lines != 1 || !strings.Contains(text, format1)) {
			t.Fatalf("%q verifies", text)
		}
	})
}

// killedAfter copies the state as it stands when a line has just left, which is what kill -9 would leave.
type killedAfter struct {
	bytes.Buffer
	state, copied string
}

func (k *killedAfter) Write(line []byte) (int, error) {
	_ = os.RemoveAll(k.copied)
	if err := os.CopyFS(k.copied, os.DirFS(k.state)); err != nil {
		return 0, err
	}
	return k.Buffer.Write(line)
}

func TestAWriterThatIsKilledAroundALineOnStdoutLeavesNoFalseFault(t *testing.T) {
	for _, lineArrived := range []bool{true, false} {
		stream := &killedAfter{state: t.TempDir(), copied: filepath.Join(t.TempDir(), "state")}
		killed, _, err := Open(Options{Stream: stream, StateFolder: stream.state, Now: time.Now})
		testenv.OK(t, err)
		before := stream.Len()
		testenv.OK(t, errors.Join(killed.Record(Event{Kind: Request}), killed.Close()))
		if !lineArrived {
			stream.Truncate(before)
		}
		restarted, _, err := Open(Options{Stream: &stream.Buffer, StateFolder: stream.copied, Now: time.Now})
		testenv.OK(t, err)
		testenv.OK(t, errors.Join(restarted.Record(Event{Kind: Request}), restarted.Close()))
		var verifier Verifier
		testenv.OK(t, verifier.Read("stdout", &stream.Buffer))
		testenv.OK(t, errors.Join(verifier.Faults...))
	}
}

func TestOnlyTheServersOwnLinesArePassedOver(t *testing.T) {
	var stream bytes.Buffer
	log, _, err := Open(Options{Stream: &stream, StateFolder: t.TempDir(), Now: time.Now})
	testenv.OK(t, errors.Join(err, log.Close()))
	opened := stream.String()
	for text, faults := range map[string]int{
		"[pod/a/b] 2030-01-01T00:00:00.1Z " + opened:                        0,
		"2030-01-01T01:00:00+01:00 stdout F " + opened:                      0,
		opened + `{"level":"ERROR","msg":"lost","event":"release"}` + "\nx": 0,
		"VOID: " + opened: 1,
		opened + `{ "v":1,"event":"release","chain" :"x","mac" :"00"}`: 1,
		opened + `{"event":"release"}`:                                 1,
		opened + `{"v`:                                                 1,
	} {
		var verifier Verifier
		testenv.OK(t, verifier.Read("log", strings.NewReader(text)))
		if len(verifier.Faults) != faults {
			t.Errorf("%s gives %v", text, verifier.Faults)
		}
	}
}

func TestACommandCannotAddToALoginsStory(t *testing.T) {
	folder := t.TempDir()
	testenv.OK(t, Leave(folder, Event{Kind: Release}, time.Now()))
	testenv.OK(t, Leave(folder, Event{Kind: BindingChange, Reference: "r", SP: "sp", Count: 2}, time.Now()))
	var recorded []Event
	Collect(folder, func(Event) error { return errors.New("full") })
	for range 2 {
		Collect(folder, func(event Event) error { recorded = append(recorded, event); return nil })
	}
	if len(recorded) != 1 || recorded[0].Reference+recorded[0].SP != "" || recorded[0].Count != 2 {
		t.Errorf("got %+v", recorded)
	}
}

const mergedLog = `{"v":1,"time":"2030-01-01T00:00:09Z","event":"release","reference":"r"}
{"v":1,"time":"2030-01-01T00:00:01Z","event":"request","reference":"r","message_id":"m"}
{"v":1,"time":"2030-01-01T00:00:20Z","event":"failure","reference":"r","outcome":"no_login"}`

func TestAStoryIsWholeInWhateverOrderReplicasLogsCome(t *testing.T) {
	search := Search{Wanted: "m"}
	testenv.OK(t, search.Read(strings.NewReader(mergedLog)))
	if logins := search.Logins(); len(logins) != 1 || len(logins[0]) != 3 || Judge(logins[0]).Result != "logged in" {
		t.Errorf("got %+v", logins)
	}
}

func FuzzSearch(f *testing.F) {
	f.Add(mergedLog)
	f.Fuzz(func(t *testing.T, text string) {
		search := Search{Wanted: "r"}
		_ = search.Read(strings.NewReader(text)) // a line may be too long
		for _, entries := range search.Logins() {
			if entries[0].Tell() == "" || Judge(entries).Result == "" {
				t.Error("a login has no story")
			}
		}
	})
}
