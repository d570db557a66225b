package metadata

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"example.org/eidas-connector/internal/files/filewatch"
	"example.org/eidas-connector/internal/files/textfile"
	"example.org/eidas-connector/internal/trust"
)

const (
	// minMemberInterval keeps one member of an aggregate from deciding how often all of it is fetched.
	minMemberInterval = 5 * time.Minute
	// uncachedInterval is for a document that asks not to be kept at all.
	uncachedInterval = time.Minute
	largeDocument    = 2 << 20
	// One country's host must not be able to spend what an aggregate may: a
	// document takes ten times its size in memory before its signature is known.
	maxCountryDocument = 4 << 20
)

// feed keeps one source up to date. A folder and a service list have a child
// feed for each thing that they list, so that each fails on its own.
type feed struct {
	registry *Registry
	source   Source
	stop     context.CancelFunc

	// Written by the feed's goroutine under the registry's lock.
	document *document // the last good copy
	failure  error     // of the latest attempt
	children []*feed

	// confirmed changes at every look at a folder, which must not cost a new snapshot.
	confirmed atomic.Pointer[time.Time]

	// The feed's goroutine alone uses these.
	distrusted *document // the copy that an earlier feed had, whose loss is yet to be reported
	remote     trust.Remote
	seen       os.FileInfo // the file as of the latest attempt
	failures   int
	due        time.Time
}

// run calls loaded after the first attempt.
func (f *feed) run(ctx context.Context, loaded func()) {
	remote := trust.IsURL(f.source.Location)
	if f.distrusted != nil {
		f.reportChange(f.distrusted, nil)
		f.registry.options.Log.Warn(
			"metadata is dropped, since its signer is no longer trusted", "location", f.source.Location,
		)
		f.distrusted = nil
	} else if remote && f.document == nil {
		if kept, found := f.remote.Kept(); found {
			document, err := f.load(ctx, kept, true)
			f.publish(ctx, document, err)
		}
	}
	for {
		due := !time.Now().Before(f.due)
		switch {
		case remote:
			f.attempt(ctx, f.fetch)
		case f.changedOnDisk() || due && f.failure != nil:
			f.attempt(ctx, f.readLocal)
		case due:
			f.attempt(ctx, func(context.Context) (*document, error) { return nil, nil })
		}
		loaded()
		pause := f.registry.options.Poll
		if remote {
			pause = time.Until(f.due)
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(pause):
		}
	}
}

// attempt runs obtain, which returns a nil document if the source is unchanged.
func (f *feed) attempt(ctx context.Context, obtain func(context.Context) (*document, error)) {
	document, err := obtain(ctx)
	if document == nil && f.document != nil {
		// The copy stays in use, so its signer must still be good.
		document = f.document
		_, recheck := f.checkSigner(ctx, document.signer, false)
		if errors.Is(recheck, trust.ErrRevoked) {
			document, err = nil, recheck
			f.remote.Forget()
		} else if err == nil {
			err = recheck
		}
	}
	if ctx.Err() != nil {
		return
	}
	f.failures++
	if err == nil {
		f.failures = 0
	}
	large := document != nil && document != f.document && document.size > largeDocument
	f.publish(ctx, document, err)
	if large {
		debug.FreeOSMemory() // of the download itself
	}
	if err == nil {
		f.confirmed.Store(new(f.registry.options.Now()))
	}
	f.due = time.Now().Add(f.interval())
}

func (f *feed) interval() time.Duration {
	schedule := trust.Schedule{Longest: f.registry.options.Refresh, Failures: f.failures}
	if d := f.document; d != nil {
		schedule.Wanted, schedule.Size, schedule.ValidUntil = d.cacheDuration, d.size, d.validUntil
	}
	return schedule.Wait(f.registry.options.Now())
}

// largeTrees lets the process hold the tree of only one large document at a time.
var largeTrees sync.Mutex

func (f *feed) maxBytes() int {
	if f.source.Country != "" {
		return min(f.registry.options.MaxBytes, maxCountryDocument)
	}
	return f.registry.options.MaxBytes
}

func (f *feed) fetch(ctx context.Context) (*document, error) {
	if f.document == nil || trust.Expired(f.document.validUntil, f.registry.options.Now()) {
		f.remote.Forget()
	}
	var fresh *document
	err := f.remote.Fetch(ctx, func(data []byte) (err error) {
		fresh, err = f.load(ctx, data, false)
		return err
	})
	return fresh, err
}

func (f *feed) changedOnDisk() bool {
	before := f.seen
	f.seen, _ = os.Stat(f.source.Location) // readLocal reports the error
	return f.due.IsZero() || !filewatch.Same(before, f.seen) || f.seen != nil && f.seen.IsDir()
}

func (f *feed) readLocal(ctx context.Context) (*document, error) {
	if f.seen != nil && f.seen.IsDir() {
		return f.listFolder()
	}
	data, err := textfile.ReadFile(f.source.Location, f.maxBytes())
	if err != nil {
		return nil, err
	}
	return f.load(ctx, data, f.document == nil)
}

func (f *feed) listFolder() (*document, error) {
	entries, err := os.ReadDir(f.source.Location)
	if err != nil {
		return nil, err
	}
	folder := &document{}
	for _, entry := range entries {
		name := entry.Name()
		switch {
		case name[0] == '.': // editors' and Kubernetes' own
		case !entry.IsDir() && strings.EqualFold(filepath.Ext(name), ".xml"):
			file := f.source
			file.Location = filepath.Join(f.source.Location, name)
			folder.listed = append(folder.listed, file)
		case len(folder.remarks) < maxDocumentNotes:
			folder.remarks = append(
				folder.remarks, fmt.Sprintf("%q is skipped: only files that end in .xml are read", name),
			)
		}
	}
	if f.document != nil && sameSources(f.document.listed, folder.listed) &&
		slices.Equal(f.document.remarks, folder.remarks) {
		return nil, nil
	}
	return folder, nil
}

// load returns the document only if it may replace the last good copy.
func (f *feed) load(ctx context.Context, data []byte, preferKept bool) (*document, error) {
	options := f.registry.options
	document, err := f.read(data)
	if err != nil {
		return nil, err
	}
	signedBy := document.signer
	problem := document.allBroken(options.Now())
	if problem != nil && f.document != nil && f.document.allBroken(options.Now()) == nil {
		return nil, fmt.Errorf("no entity in the new copy can be used: %w", problem)
	}
	notes, err := f.checkSigner(ctx, signedBy, preferKept)
	if err != nil {
		return nil, err
	}
	document.digest, document.size = fmt.Sprintf("%x", sha256.Sum256(data)), len(data)
	document.notes = append(document.notes, notes...)
	document.validUntil = trust.Earliest(document.validUntil, signedBy.NotAfter())
	return document, nil
}

// read parses, verifies and reads a document, whose tree is garbage afterwards.
func (f *feed) read(data []byte) (*document, error) {
	if len(data) > largeDocument {
		largeTrees.Lock()
		defer largeTrees.Unlock()
		// The collector would keep the tree's room, and that of the download's buffers.
		debug.FreeOSMemory()
		defer debug.FreeOSMemory()
	}
	options := f.registry.options
	root, err := parseXML(data, f.maxBytes())
	if err != nil {
		return nil, err
	}
	var signedBy trust.Signer
	if f.source.Trust != nil || trust.IsURL(f.source.Location) {
		root, signedBy, err = verifyRoot(root, f.source.Trust, options.Policy, options.Now())
		if err != nil {
			return nil, err
		}
	}
	document, err := readDocument(root, f.source, options)
	if err == nil {
		document.signer = signedBy
	}
	return document, err
}

func (f *feed) checkSigner(ctx context.Context, s trust.Signer, preferKept bool) (notes []string, err error) {
	if f.source.SkipRevocation {
		return nil, nil
	}
	return f.registry.client.CheckRevocation(ctx, s, preferKept)
}
