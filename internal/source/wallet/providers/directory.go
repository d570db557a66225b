package providers

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/trust"
)

// Options say where a directory gets its lists.
type Options struct {
	// Locations are the URLs or files of the lists.
	Locations []string
	// Client downloads them. LookUps is for what a login waits for.
	Client, LookUps *trust.Client
	// Refresh is the longest time between two looks at a list or a certificate's status. Poll is that for a file.
	Refresh, Poll time.Duration
	// Changed is called with each new snapshot, and Failed when a list starts to fail or fails in a new way.
	Changed func(before, after *Snapshot)
	Failed  func(location string, err error)
}

// Trust is what the operator's files of certificates say.
type Trust struct {
	Providers []Settings
	// ListAnchors has the signers, or their CAs, for each of the locations.
	ListAnchors [][]keys.Certificate
}

// Directory has the providers as they stand now.
type Directory struct {
	options  Options
	snapshot atomic.Pointer[Snapshot]

	// lock guards the trust, and what the feeds publish.
	lock  sync.Mutex
	trust Trust
	feeds []*feed
	// pins has each key that a list has named since the start, with its entity. A key
	// that is withdrawn must not pass for a new signer of the one whose CA has certified it.
	pins map[string]Entity
}

// NewDirectory returns a directory whose lists are empty until [Directory.Run].
func NewDirectory(options Options, trusted Trust) *Directory {
	d := &Directory{options: options, trust: trusted, pins: map[string]Entity{}}
	for place, location := range options.Locations {
		d.feeds = append(d.feeds, &feed{
			directory: d,
			place:     place,
			remote:    trust.Remote{Client: options.Client, URL: location, MaxBytes: maxList},
			wake:      make(chan struct{}, 1),
			loaded:    make(chan struct{}),
			status:    ListStatus{Location: location},
		})
	}
	d.snapshot.Store(d.newSnapshot(trusted.Providers, nil))
	return d
}

// Run keeps the lists fresh, and returns when ctx ends.
func (d *Directory) Run(ctx context.Context) {
	var running sync.WaitGroup
	for _, feed := range d.feeds {
		running.Go(func() { feed.run(ctx, sync.OnceFunc(func() { close(feed.loaded) })) })
	}
	running.Wait()
}

// AwaitLoaded returns when each list has been tried once, or ctx has ended.
func (d *Directory) AwaitLoaded(ctx context.Context) {
	for _, feed := range d.feeds {
		select {
		case <-feed.loaded:
		case <-ctx.Done():
		}
	}
}

// Snapshot returns the current providers.
func (d *Directory) Snapshot() *Snapshot { return d.snapshot.Load() }

// Retrust puts other certificates to use. A list whose signer they don't vouch for is dropped at once.
func (d *Directory) Retrust(trusted Trust) {
	d.lock.Lock()
	defer d.lock.Unlock()
	d.trust = trusted
	for _, feed := range d.feeds {
		feed.hurry()
	}
	d.publish()
}

// publish is called with the lock.
func (d *Directory) publish() {
	var lists []List
	for _, feed := range d.feeds {
		if feed.inUse != nil && feed.isTrusted(feed.inUse) {
			lists = append(lists, feed.inUse.List)
		}
	}
	after := d.newSnapshot(d.trust.Providers, lists)
	d.options.Changed(d.snapshot.Swap(after), after)
}

// ListStatus is how one list stands. One with a Failure may still have a copy InUse.
type ListStatus struct {
	Location              string
	InUse                 bool
	Sequence              uint64
	Entities              int
	Confirmed, ValidUntil time.Time
	Failure               error
}

// Lists returns how each list stands.
func (d *Directory) Lists() (all []ListStatus) {
	d.lock.Lock()
	defer d.lock.Unlock()
	for _, feed := range d.feeds {
		status := feed.status
		if list := feed.inUse; list != nil && feed.isTrusted(list) {
			status.Sequence, status.Entities, status.ValidUntil = list.Sequence, len(list.Entities), list.NextUpdate
			status.InUse = list.Check(d.options.Client.Now()) == nil
		}
		all = append(all, status)
	}
	return all
}
