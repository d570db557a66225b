package audit

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/ops/timelimit"
)

// patience is how long a write may take.
const patience = 3 * time.Second

// Options configure a [Log].
type Options struct {
	// File is the log. If it is empty, lines go to Stream.
	File   string
	Stream io.Writer
	// StateFolder keeps the end of the chain across restarts. If it can't be
	// written, each start begins a new chain.
	StateFolder string
	// Sync flushes the file to disk at each release.
	Sync   bool
	Secret keys.Secret
	Now    func() time.Time
}

// Log appends events. When its file is moved, removed or truncated, it carries
// the chain on in a new one.
type Log struct {
	Options
	key keys.Derived

	limiter *timelimit.Limiter // one at a time, and a stream that nobody reads holds nobody up
	end     position
	state   *stateFile
	file    *os.File
	seen    os.FileInfo // the file before our latest write
	opened  bool        // whether the current file or stream has our Opened line
	torn    bool        // whether its last line lacks its end
}

// Open starts a log. The warning says if the chain can't be kept across restarts.
func Open(options Options) (log *Log, warning, err error) {
	log = &Log{Options: options, key: options.Secret.Derive(keyPurpose), limiter: timelimit.New(1, patience)}
	log.state, log.end, warning = claimState(options.StateFolder)
	if options.File != "" {
		log.catchUp()
	}
	if err := log.prepare(); err != nil {
		return nil, nil, errors.Join(err, log.release())
	}
	return log, warning, nil
}

// tailSize covers what other writers can have added since our last line before a crash.
const tailSize = 1 << 20

// catchUp finds lines that reached the file after the state was last written.
// It never moves backwards, so lines cut from the end leave a gap that shows.
func (l *Log) catchUp() {
	for text := range bytes.Lines(tail(l.File, tailSize)) {
		read, hash, err := readLine(bytes.TrimSpace(text), &l.key)
		if err == nil && read.Chain == l.end.Chain && read.Seq > l.end.Seq {
			l.end = position{read.Chain, read.Seq, hash}
		}
	}
}

// tail returns the end of a regular file, or nothing.
func tail(path string, size int64) []byte {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	data, _ := io.ReadAll(io.NewSectionReader(file, max(0, info.Size()-size), size))
	return data
}

// Record appends an event. After an error, the event may yet reach the log.
func (l *Log) Record(event Event) error {
	err := l.limiter.Do(func() error {
		err := l.prepare()
		if err == nil {
			err = l.append(event)
		}
		l.opened = err == nil // after a fault, Ping has a line to try with
		return err
	})
	if err != nil {
		return fmt.Errorf("the audit log can't be written: %w", err)
	}
	return nil
}

// Ping says why the log can't be written. After a fault it tries again, since a
// replica that is not ready gets no logins to try with.
func (l *Log) Ping() error { return l.limiter.Do(l.prepare) }

// prepare makes sure that the current file is open and has an Opened line.
func (l *Log) prepare() error {
	if l.File != "" {
		if err := l.followFile(); err != nil {
			return err
		}
	}
	if !l.opened {
		if err := l.append(Event{Kind: Opened}); err != nil {
			return err
		}
		l.opened = true
	}
	return nil
}

func (l *Log) followFile() error {
	info, err := os.Stat(l.File)
	if err == nil && l.file != nil && os.SameFile(info, l.seen) && info.Size() >= l.written() {
		l.seen = info
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(l.File), 0o750); err != nil {
		return err
	}
	file, err := os.OpenFile(l.File, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	if l.file != nil {
		_ = l.file.Close() // every write to it has been checked
	}
	last := tail(l.File, 1)
	l.file, l.opened, l.torn = file, false, len(last) == 1 && last[0] != '\n'
	l.seen, err = file.Stat()
	return err
}

// written returns the size that a regular file had after our latest write.
func (l *Log) written() int64 {
	if !l.seen.Mode().IsRegular() {
		return 0
	}
	offset, _ := l.file.Seek(0, io.SeekCurrent)
	return offset
}

func (l *Log) append(event Event) error {
	text, next, err := l.end.extend(event, l.Now(), l.key)
	if err != nil {
		return err
	}
	if l.torn {
		text = append([]byte("\n"), text...)
	}
	out := l.Stream
	if l.file != nil {
		out = l.file
	} else {
		l.state.save(savedPosition{position: l.end, Writing: true})
	}
	// One write, so that the lines of replicas that share a file never mix.
	count, err := out.Write(text)
	if count > 0 {
		l.torn = text[count-1] != '\n'
	}
	if err != nil {
		return err
	}
	l.end = next
	l.state.save(savedPosition{position: next})
	if l.Sync && l.file != nil && (event.Kind == Release || event.Kind == Opened) {
		return l.file.Sync()
	}
	return nil
}

// Close ends the log.
func (l *Log) Close() error { return l.limiter.Do(l.release) }

func (l *Log) release() (err error) {
	if l.file != nil {
		err = l.file.Close()
	}
	return errors.Join(err, l.state.close())
}
