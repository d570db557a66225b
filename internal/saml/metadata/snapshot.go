package metadata

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/trust"
)

// Snapshot is the peers at one moment. Nothing in it may be changed.
type Snapshot struct {
	Sources []SourceStatus
	// These hold every entity found, those with a Problem too.
	ServiceProviders []*ServiceProvider
	Nodes            []*Node

	byEntityID map[string]*ServiceProvider
	peers      map[string]*Peer
	byCountry  map[eidas.Country][]*Node
	validUntil time.Time // when the next thing in it expires
}

// SourceStatus says how one document stands.
type SourceStatus struct {
	Source
	// InUse is set if there is a good copy, although the latest attempt may have failed.
	InUse      bool
	Failure    error
	ValidUntil time.Time
	Notes      []string
	// Remarks are about files that the operator has put there in vain.
	Remarks []string
	feed    *feed
}

// Confirmed returns when the source last answered with a good copy, or that ours was current.
func (s SourceStatus) Confirmed() time.Time {
	if at := s.feed.confirmed.Load(); at != nil {
		return *at
	}
	return time.Time{}
}

// ErrUnknown means that no metadata names the peer.
var ErrUnknown = errors.New("not in the metadata")

// ServiceProvider returns an SP that can be used, or says why not.
func (s *Snapshot) ServiceProvider(entityID string) (*ServiceProvider, error) {
	sp, found := s.byEntityID[entityID]
	if !found {
		return nil, ErrUnknown
	}
	if sp.Problem != nil {
		return nil, sp.Problem
	}
	return sp, nil
}

// Peer returns a party to matching that can be used, or says why not.
func (s *Snapshot) Peer(entityID string) (*Peer, error) {
	peer, found := s.peers[entityID]
	if !found {
		return nil, ErrUnknown
	}
	if peer.Problem != nil {
		return nil, peer.Problem
	}
	return peer, nil
}

// Serving returns the one node that speaks for a country or, for a hub, its providers.
func (s *Snapshot) Serving(country eidas.Country) []*Node { return s.byCountry[country.ISO()] }

// Served yields the countries that have a node, in no order.
func (s *Snapshot) Served() iter.Seq[eidas.Country] { return maps.Keys(s.byCountry) }

// Unreached returns an empty node for each country's source that has no good copy.
func (s *Snapshot) Unreached() (nodes []*Node) {
	for _, source := range s.Sources {
		if !source.InUse && source.Country != "" {
			nodes = append(nodes, &Node{Country: source.Country, Hidden: source.hidden})
		}
	}
	return nodes
}

// Ready says why no login can succeed on this side, or returns nil. A side that
// is configured without any peers yet is ready.
func (s *Snapshot) Ready() error {
	if len(s.byCountry) > 0 ||
		slices.ContainsFunc(s.ServiceProviders, func(sp *ServiceProvider) bool { return sp.Problem == nil }) {
		return nil
	}
	if len(s.ServiceProviders)+len(s.Nodes) > 0 ||
		slices.ContainsFunc(s.Sources, func(status SourceStatus) bool { return !status.InUse }) {
		return errors.New("no peer has usable metadata")
	}
	return nil
}

type snapshotBuilder struct {
	*Snapshot
	now      time.Time
	claims   []claim
	reserved []Source
}

func newSnapshot(feeds []*feed, options Options, now time.Time) *Snapshot {
	builder := snapshotBuilder{
		Snapshot: &Snapshot{byEntityID: map[string]*ServiceProvider{}, peers: map[string]*Peer{}},
		now:      now,
	}
	for _, feed := range feeds {
		builder.add(feed, feed.source, time.Time{})
	}
	builder.byCountry = assignCountries(builder.claims, builder.reserved, options)
	slices.SortStableFunc(builder.Nodes, func(a, b *Node) int { return cmp.Compare(a.Country, b.Country) })
	return builder.Snapshot
}

// add takes in a feed and its children, which expire with the list that names them.
func (b *snapshotBuilder) add(f *feed, configured Source, listValidUntil time.Time) {
	if operatorsCountry(f.source, configured) != "" {
		b.reserved = append(b.reserved, f.source)
	}
	status := SourceStatus{Source: f.source, Failure: f.failure, feed: f}
	if f.document == nil {
		b.Sources = append(b.Sources, status)
		return
	}
	status.ValidUntil, status.Notes = trust.Earliest(listValidUntil, f.document.validUntil), f.document.notes
	status.Remarks = f.document.remarks
	status.InUse = !b.expired(status.ValidUntil)
	if !status.InUse {
		status.Failure = errors.Join(expiredAt(status.ValidUntil), status.Failure)
	}
	b.Sources = append(b.Sources, status)

	for _, original := range f.document.serviceProviders {
		sp := *original
		b.place(&sp.Entity, status)
		b.addServiceProvider(&sp)
	}
	for _, original := range f.document.nodes {
		node := *original
		b.place(&node.Entity, status)
		node.Hidden = node.Hidden || f.source.hidden
		b.Nodes = append(b.Nodes, &node)
		b.claims = append(b.claims, claim{&node, f.source, f.document.aggregate, configured})
	}
	for _, original := range f.document.peers {
		peer := *original
		b.place(&peer.Entity, status)
		b.addPeer(&peer)
	}
	for _, child := range f.children {
		b.add(child, configured, status.ValidUntil)
	}
}

func (b *snapshotBuilder) place(entity *Entity, source SourceStatus) {
	entity.Location, entity.ValidUntil = source.Location, trust.Earliest(entity.ValidUntil, source.ValidUntil)
	if b.expired(entity.ValidUntil) {
		entity.fail(expiredAt(entity.ValidUntil))
	}
}

// expired also makes the snapshot end no later than the limit.
func (b *snapshotBuilder) expired(limit time.Time) bool {
	if trust.Expired(limit, b.now) {
		return true
	}
	b.validUntil = trust.Earliest(b.validUntil, limit)
	return false
}

// addPeer refuses copies that disagree: whoever wins gets people's details, or their stored links.
func (b *snapshotBuilder) addPeer(peer *Peer) {
	first, found := b.peers[peer.ID]
	if found && (first.disputed || !first.sameParty(peer)) {
		first.disputed = true
		first.Problem = fmt.Errorf(
			"the copies in %s and %s have different keys or addresses", first.Location, peer.Location,
		)
	} else if !found || first.Problem != nil {
		b.peers[peer.ID] = peer
	}
}

// addServiceProvider lets the first usable copy win, so that a local file can
// come before the federation's.
func (b *snapshotBuilder) addServiceProvider(sp *ServiceProvider) {
	b.ServiceProviders = append(b.ServiceProviders, sp)
	if first, found := b.byEntityID[sp.ID]; found && first.Problem == nil {
		sp.fail(fmt.Errorf("the copy in %s comes first", first.Location))
		return
	}
	b.byEntityID[sp.ID] = sp
}
