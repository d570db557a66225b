package metadata

import (
	"bytes"
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/trust"
)

// Source is a URL, a file or a folder.
type Source struct {
	Location string
	// Trust holds pinned signers and CA certificates. Only a local source may go without.
	Trust []keys.Certificate
	// Country, if set, is the only one that the source speaks for.
	Country        eidas.Country
	SkipRevocation bool

	listed bool // by a service list
	hidden bool // from the country page, by that list
}

func (s Source) sameTrust(other Source) bool {
	return slices.EqualFunc(s.Trust, other.Trust, func(a, b keys.Certificate) bool { return bytes.Equal(a.DER, b.DER) })
}

func (s Source) same(other Source) bool {
	return s.Location == other.Location && s.Country == other.Country && s.hidden == other.hidden && s.sameTrust(other)
}

func sameSources(a, b []Source) bool { return slices.EqualFunc(a, b, Source.same) }

// Options configure a [Registry].
type Options struct {
	Role    Role
	Sources []Source
	// EntityIDs names the one entity that serves a country, whatever its NodeCountry.
	EntityIDs map[eidas.Country]string
	// Hubs are the countries that may have several providers.
	Hubs []eidas.Country
	// Policy is for the signatures on documents.
	Policy xmlsec.Policy
	// RequireTLS skips peers' http endpoints, unless they are on loopback.
	RequireTLS bool

	Client   *http.Client
	Refresh  time.Duration // the longest time between downloads
	Timeout  time.Duration // of one download
	Poll     time.Duration // between looks at a file
	MaxBytes int

	CacheFolder   string
	CacheReadOnly bool

	// Changed, if set, is told when a source has other content than before.
	Changed func(Change)

	Now func() time.Time
	Log *slog.Logger
}

// Registry holds the metadata of one kind of peer.
type Registry struct {
	options Options
	client  *trust.Client

	lock     sync.Mutex
	feeds    []*feed
	snapshot atomic.Pointer[Snapshot] // nil after a change

	running sync.WaitGroup
	loading atomic.Int64
	loaded  chan struct{}
	once    sync.Once
}

// Start begins to load the sources, and keeps them fresh until ctx ends.
func Start(ctx context.Context, options Options) *Registry {
	r := &Registry{
		options: options,
		client: &trust.Client{Timeout: options.Timeout, Now: options.Now, Cache: trust.Cache{
			Folder: options.CacheFolder, ReadOnly: options.CacheReadOnly, MaxBytes: options.MaxBytes, Log: options.Log,
		}},
		loaded: make(chan struct{}),
	}
	r.UseClient(options.Client)
	defer r.beginLoading()()
	r.lock.Lock()
	defer r.lock.Unlock()
	r.feeds = r.follow(ctx, nil, options.Sources)
	return r
}

// Retrust gives the sources other anchors, in the order of [Options.Sources]. A nil entry changes
// nothing. A copy whose signer is no longer trusted is out of use when Retrust returns.
func (r *Registry) Retrust(ctx context.Context, anchors [][]keys.Certificate) {
	r.lock.Lock()
	defer r.lock.Unlock()
	sources := make([]Source, len(r.feeds))
	for i, feed := range r.feeds {
		sources[i] = feed.source
		if anchors[i] != nil {
			sources[i].Trust = anchors[i]
		}
	}
	r.feeds = r.follow(ctx, r.feeds, sources)
	r.snapshot.Store(nil)
}

// UseClient replaces the client for later downloads.
func (r *Registry) UseClient(client *http.Client) { r.client.UseHTTP(client) }

// Loaded is closed when every source has been tried once.
func (r *Registry) Loaded() <-chan struct{} { return r.loaded }

// Wait returns when the background work has ended, after the context has.
func (r *Registry) Wait() { r.running.Wait() }

func (r *Registry) beginLoading() (done func()) {
	r.loading.Add(1)
	return sync.OnceFunc(func() {
		if r.loading.Add(-1) == 0 {
			r.once.Do(func() { close(r.loaded) })
		}
	})
}

// follow returns a feed for each source. It keeps those of current that match, and stops the rest.
func (r *Registry) follow(ctx context.Context, current []*feed, sources []Source) []*feed {
	current = slices.Clone(current)
	feeds := make([]*feed, len(sources))
	for i, source := range sources {
		if at := slices.IndexFunc(current, func(f *feed) bool { return f.source.same(source) }); at >= 0 {
			feeds[i] = current[at]
			current = slices.Delete(current, at, at+1)
			continue
		}
		feeds[i] = r.start(ctx, source, current)
	}
	for _, dropped := range current {
		dropped.stop()
	}
	return feeds
}

// start runs a feed. If an earlier one had the same location, its copy stays in use for as
// long as the new anchors vouch for its signer, so that to add an anchor leaves no gap.
func (r *Registry) start(ctx context.Context, source Source, earlier []*feed) *feed {
	ctx, stop := context.WithCancel(ctx)
	started := &feed{registry: r, source: source, stop: stop}
	started.remote = trust.Remote{Client: r.client, URL: source.Location, MaxBytes: started.maxBytes()}
	at := slices.IndexFunc(earlier, func(f *feed) bool {
		return f.source.Location == source.Location && f.source.Country == source.Country
	})
	if at >= 0 && earlier[at].document != nil {
		started.confirmed.Store(earlier[at].confirmed.Load())
		started.document, started.failure = earlier[at].document.under(source, r.options)
		if started.document == nil {
			started.distrusted = earlier[at].document
		} else {
			for _, listed := range started.document.listed {
				started.children = append(started.children, r.start(ctx, listed, earlier[at].children))
			}
		}
	}
	loaded := r.beginLoading()
	r.running.Go(func() { started.run(ctx, loaded) })
	return started
}

func (f *feed) reportChange(before, after *document) {
	if change, differs := compare(f.source.Location, before, after); differs && f.registry.options.Changed != nil {
		f.registry.options.Changed(change)
	}
}

// publish makes the outcome of an attempt visible.
func (f *feed) publish(ctx context.Context, document *document, failure error) {
	r := f.registry
	changed := document != f.document
	if !changed && fmt.Sprint(failure) == fmt.Sprint(f.failure) {
		return
	}
	var listed []Source
	if document != nil {
		listed = document.listed
	}
	if changed {
		f.reportChange(f.document, document)
	}
	r.lock.Lock()
	f.document, f.failure, f.children = document, failure, r.follow(ctx, f.children, listed)
	r.snapshot.Store(nil)
	r.lock.Unlock()

	if failure != nil {
		r.options.Log.Warn(
			"metadata can't be loaded",
			"location", f.source.Location,
			"error", failure.Error(),
			"last_good_copy_kept", document != nil,
		)
	} else if changed {
		r.options.Log.Info("metadata loaded", "location", f.source.Location,
			"entities", len(document.entities()), "sources", len(listed))
	}
}

// Snapshot returns the peers as they are now.
func (r *Registry) Snapshot() *Snapshot {
	now := r.options.Now()
	if snapshot := r.snapshot.Load(); snapshot != nil && !trust.Expired(snapshot.validUntil, now) {
		return snapshot
	}
	r.lock.Lock()
	defer r.lock.Unlock()
	snapshot := r.snapshot.Load()
	if snapshot == nil || trust.Expired(snapshot.validUntil, now) {
		snapshot = newSnapshot(r.feeds, r.options, now)
		r.snapshot.Store(snapshot)
	}
	return snapshot
}
