// Package logsink keeps a log that nobody reads from stopping the server. Put a [Sink] between
// the logger and its stream: it queues the lines, and drops them when the queue is full.
package logsink

import (
	"context"
	"fmt"
	"io"
	"sync/atomic"
	"time"
)

const (
	queueLines = 4096
	// memory is for how long a dropped line counts as a fault. It outlasts the alert's delay.
	memory = 15 * time.Minute
	// flushTime is how long the last lines may hold up the exit.
	flushTime = time.Second
)

// Sink is a writer that never waits.
type Sink struct {
	// lines has nil for the end.
	lines    chan []byte
	flushed  chan struct{}
	dropped  atomic.Int64
	lastDrop atomic.Pointer[time.Time]
}

// New starts to write to out.
func New(out io.Writer) *Sink {
	s := &Sink{lines: make(chan []byte, queueLines), flushed: make(chan struct{})}
	go func() {
		defer close(s.flushed)
		for line := <-s.lines; line != nil; line = <-s.lines {
			if _, err := out.Write(line); err != nil {
				s.drop()
			}
		}
	}()
	return s
}

func (s *Sink) drop() {
	s.dropped.Add(1)
	s.lastDrop.Store(new(time.Now()))
}

// Write takes one line.
func (s *Sink) Write(line []byte) (int, error) {
	select {
	case s.lines <- append([]byte{}, line...):
	default:
		s.drop()
	}
	return len(line), nil
}

// Problem says if lines have been lost lately.
func (s *Sink) Problem() error {
	if last := s.lastDrop.Load(); last != nil && time.Since(*last) < memory {
		return fmt.Errorf("stderr is not being read, and %d log lines have been dropped", s.dropped.Load())
	}
	return nil
}

// Close writes what is queued, if the stream takes it soon.
func (s *Sink) Close() {
	patience, cancel := context.WithTimeout(context.Background(), flushTime)
	defer cancel()
	select {
	case s.lines <- nil:
	case <-patience.Done():
	}
	select {
	case <-s.flushed:
	case <-patience.Done():
	}
}
