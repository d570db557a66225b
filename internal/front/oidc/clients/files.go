package clients

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"example.org/eidas-connector/internal/files/filewatch"
)

// Files keeps the operator's clients in step with their files.
type Files struct {
	locations []string
	watcher   *filewatch.Watcher
	// lastGood has each file's clients as they were when it could last be read.
	lastGood map[string][]*Client
	current  atomic.Pointer[Listing]
}

// Listing is the clients at one moment.
type Listing struct {
	byID map[string]*Client
	// Problem lists the files that can't be read.
	Problem error
}

// IDs returns the clients' IDs in order.
func (l *Listing) IDs() []string { return slices.Sorted(maps.Keys(l.byID)) }

// Client returns one by its ID, or nil.
func (l *Listing) Client(id string) *Client { return l.byID[id] }

// LoadFiles reads some files, and the .json files of some folders.
func LoadFiles(locations ...string) *Files {
	f := &Files{locations: locations}
	f.watcher = filewatch.NewListed(func() []string {
		paths, _ := f.list() // read reports the error
		return slices.Concat(locations, paths)
	})
	f.read()
	return f
}

// Listing returns the clients as they stand now.
func (f *Files) Listing() *Listing { return f.current.Load() }

// Watch reads the files again when they change, until ctx ends.
func (f *Files) Watch(ctx context.Context, interval time.Duration, changed func(before, after *Listing)) {
	f.watcher.Run(ctx, interval, func() {
		before := f.Listing()
		f.read()
		changed(before, f.Listing())
	})
}

func (f *Files) list() (paths []string, problem error) {
	for _, location := range f.locations {
		if info, err := os.Stat(location); err != nil || !info.IsDir() {
			paths = append(paths, location)
			continue
		}
		entries, err := os.ReadDir(location)
		problem = errors.Join(problem, err)
		for _, entry := range entries {
			// Editors and Kubernetes keep their own files under names with a dot first.
			if strings.EqualFold(filepath.Ext(entry.Name()), ".json") && !strings.HasPrefix(entry.Name(), ".") {
				paths = append(paths, filepath.Join(location, entry.Name()))
			}
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths), problem
}

// read keeps the last good copy of a file that is damaged. One that is gone takes its clients with it.
func (f *Files) read() {
	paths, problem := f.list()
	listing, kept := &Listing{byID: map[string]*Client{}}, map[string][]*Client{}
	for _, path := range paths {
		listed, err := ReadFile(path)
		problem = errors.Join(problem, err)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			listed = f.lastGood[path]
		}
		kept[path] = listed
		for _, client := range listed {
			if earlier := listing.byID[client.ID]; earlier != nil {
				twice := fmt.Errorf("it is registered twice, in %s and in %s", earlier.Origin, path)
				client = &Client{ID: client.ID, Origin: path, Problem: twice}
			}
			listing.byID[client.ID] = client
		}
	}
	listing.Problem, f.lastGood = problem, kept
	f.current.Store(listing)
}
