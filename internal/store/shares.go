package store

import (
	"container/list"
	"errors"
	"net/netip"
	"sync"
	"time"
)

// errShare means that one client holds as much of the store as it may.
var errShare = errors.New("the client's address has its share of the pending logins")

const (
	// A record counts as one login for each shareUnit bytes that it has begun.
	shareUnit = 1 << 10
	// shareOfAll is the part of all pending logins that one client may hold.
	shareOfAll = 4
)

// Shares keeps one client from filling the store. It counts what this replica has
// stored and not seen taken, and so is the same for every backend.
type Shares struct {
	pending  int
	lifetime time.Duration
	now      func() time.Time

	lock     sync.Mutex
	byClient map[netip.Prefix]int
	byKey    map[Key]*list.Element
	oldest   list.List // of holding
}

type holding struct {
	key    Key
	client netip.Prefix
	weight int
	until  time.Time
}

// NewShares takes how many logins may be pending together, and for how long.
func NewShares(pending int, lifetime time.Duration, now func() time.Time) *Shares {
	return &Shares{
		pending:  pending,
		lifetime: lifetime,
		now:      now,
		byClient: map[netip.Prefix]int{},
		byKey:    map[Key]*list.Element{},
	}
}

// Check says whether the client may begin another login. The zero client has no limit.
func (s *Shares) Check(client netip.Prefix) error {
	s.lock.Lock()
	defer s.lock.Unlock()
	return s.check(client)
}

// Hold is Check and Count in one step, so that requests that come together can't all pass.
func (s *Shares) Hold(client netip.Prefix, key Key, size int) error {
	s.lock.Lock()
	defer s.lock.Unlock()
	err := s.check(client)
	if err == nil {
		s.count(client, key, size)
	}
	return err
}

func (s *Shares) check(client netip.Prefix) error {
	s.expire()
	if s.byClient[client] >= max(1, s.pending/shareOfAll) {
		return errShare
	}
	return nil
}

// expire also keeps the list as short as the store's own limit.
func (s *Shares) expire() {
	now := s.now()
	for front := s.oldest.Front(); front != nil; front = s.oldest.Front() {
		if now.Before(front.Value.(holding).until) && s.oldest.Len() < s.pending {
			return
		}
		s.drop(front)
	}
}

// Count holds a stored record against a client. It never refuses, so that logins under way finish.
func (s *Shares) Count(client netip.Prefix, key Key, size int) {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.expire()
	s.count(client, key, size)
}

func (s *Shares) count(client netip.Prefix, key Key, size int) {
	if !client.IsValid() {
		return
	}
	held := holding{key, client, 1 + size/shareUnit, s.now().Add(s.lifetime)}
	s.byClient[client] += held.weight
	s.byKey[key] = s.oldest.PushBack(held)
}

// Release stops counting a record.
func (s *Shares) Release(key Key) {
	s.lock.Lock()
	defer s.lock.Unlock()
	if element, held := s.byKey[key]; held {
		s.drop(element)
	}
}

func (s *Shares) drop(element *list.Element) {
	held := s.oldest.Remove(element).(holding)
	delete(s.byKey, held.key)
	s.byClient[held.client] -= held.weight
	if s.byClient[held.client] == 0 {
		delete(s.byClient, held.client)
	}
}
