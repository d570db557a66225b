// Package filewatch notices when files have changed, by polling. That works on
// every file system, and through the symbolic links that Kubernetes swaps.
package filewatch

import (
	"context"
	"os"
	"slices"
	"time"
)

// Watcher remembers how some files stood when they were last read.
type Watcher struct {
	// paths is nil if there is nothing to watch.
	paths func() []string
	read  []os.FileInfo
}

// New looks at the files. Call it before reading them, so that no change is missed.
func New(paths ...string) *Watcher {
	if len(paths) == 0 {
		return &Watcher{}
	}
	return NewListed(func() []string { return paths })
}

// NewListed is [New] for files that come and go, as in a folder.
func NewListed(list func() []string) *Watcher {
	w := &Watcher{paths: list}
	w.read = w.stat()
	return w
}

func (w *Watcher) stat() []os.FileInfo {
	if w.paths == nil {
		return nil
	}
	paths := w.paths()
	infos := make([]os.FileInfo, len(paths))
	for i, path := range paths {
		infos[i], _ = os.Stat(path) // whoever reads the file reports the error
	}
	return infos
}

// Same reports whether two looks at a file, either of which may be nil, saw no change.
func Same(a, b os.FileInfo) bool {
	if a == nil || b == nil {
		return a == b
	}
	return os.SameFile(a, b) && a.Size() == b.Size() && a.ModTime().Equal(b.ModTime())
}

// Still reports whether the files are as they were when changed was called. If
// not, what was read meanwhile may be half a file, and changed is called again.
func (w *Watcher) Still() bool { return slices.EqualFunc(w.stat(), w.read, Same) }

// Again is for changed to call. It is then called once more, although nothing changes.
func (w *Watcher) Again() { w.read = nil }

// Run calls changed when the files have changed and then stayed still for one
// interval, since half a file can be valid. It returns when ctx ends.
func (w *Watcher) Run(ctx context.Context, interval time.Duration, changed func()) {
	previous := w.read
	for w.paths != nil {
		select {
		case <-ctx.Done():
			return
		case <-time.After(interval):
		}
		current := w.stat()
		if slices.EqualFunc(current, previous, Same) && !slices.EqualFunc(current, w.read, Same) {
			w.read = current
			changed()
		}
		previous = current
	}
}
