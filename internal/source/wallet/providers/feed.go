package providers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"example.org/eidas-connector/internal/files/filewatch"
	"example.org/eidas-connector/internal/files/textfile"
	"example.org/eidas-connector/internal/trust"
)

const maxList = 8 << 20

// signedList is a list with the signer that must stay trusted for as long as it is used.
type signedList struct {
	List
	signer trust.Signer
	text   string
}

// feed keeps one list up to date.
type feed struct {
	directory *Directory
	place     int
	// wake asks for a new attempt now.
	wake chan struct{}
	// loaded is closed after the first one.
	loaded chan struct{}

	// The feed's goroutine writes these under the directory's lock.
	inUse  *signedList
	status ListStatus

	// It alone uses these.
	remote trust.Remote
	// highest is the highest sequence number that has been accepted. An older list could bring a provider back.
	highest  uint64
	failures int
}

// isTrusted is called with the directory's lock.
func (f *feed) isTrusted(list *signedList) bool {
	d := f.directory
	_, err := list.signer.Under(d.trust.ListAnchors[f.place], pathRules, d.options.Client.Now())
	return err == nil
}

func (f *feed) run(ctx context.Context, loaded func()) {
	options, location := f.directory.options, f.remote.URL
	if trust.IsURL(location) {
		f.restore(ctx)
	} else {
		watcher, watching := filewatch.New(location), make(chan struct{})
		go func() {
			defer close(watching)
			watcher.Run(ctx, options.Poll, f.hurry)
		}()
		defer func() { <-watching }()
	}
	for {
		f.attempt(ctx)
		loaded()
		schedule := trust.Schedule{Longest: options.Refresh, Failures: f.failures}
		if f.inUse != nil {
			schedule.ValidUntil = f.inUse.NextUpdate
		}
		select {
		case <-ctx.Done():
			return
		case <-f.wake:
			f.remote.Forget()
		case <-time.After(schedule.Wait(options.Client.Now())):
		}
	}
}

func (f *feed) hurry() {
	select {
	case f.wake <- struct{}{}:
	default:
	}
}

// restore takes up the copy from before a restart. Its sequence number counts even if it is out of date.
func (f *feed) restore(ctx context.Context) {
	kept, _ := f.remote.Kept()
	list, err := f.verify(kept)
	if err != nil {
		return
	}
	f.highest = list.Sequence
	if f.admit(ctx, list, true) == nil {
		f.publish(list, nil, time.Time{})
	}
}

func (f *feed) attempt(ctx context.Context) {
	client := f.directory.options.Client
	list, err := f.obtain(ctx)
	if list == nil && f.inUse != nil {
		// The copy stays in use, so it and its signer must still be good.
		list = f.inUse
		_, recheck := client.CheckRevocation(ctx, list.signer, false)
		err = cmp.Or(err, recheck, list.Check(client.Now()))
		if errors.Is(recheck, trust.ErrRevoked) || list.Check(client.Now()) != nil {
			list = nil
			f.remote.Forget()
		}
	}
	if ctx.Err() != nil {
		return
	}
	confirmed := f.status.Confirmed
	f.failures++
	if err == nil {
		f.failures, confirmed = 0, client.Now()
	}
	f.publish(list, err, confirmed)
}

// obtain returns a list only if it may replace the one in use.
func (f *feed) obtain(ctx context.Context) (fresh *signedList, _ error) {
	accept := func(data []byte) error {
		list, err := f.verify(data)
		if err == nil {
			err = f.admit(ctx, list, false)
		}
		if err == nil {
			fresh, f.highest = list, list.Sequence
		}
		return err
	}
	if trust.IsURL(f.remote.URL) {
		err := f.remote.Fetch(ctx, accept)
		return fresh, err
	}
	data, err := textfile.ReadFile(f.remote.URL, maxList)
	if err == nil {
		err = accept(data)
	}
	return fresh, err
}

func (f *feed) verify(data []byte) (*signedList, error) {
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, err
	}
	text = strings.TrimSpace(text)
	d := f.directory
	d.lock.Lock()
	anchors := d.trust.ListAnchors[f.place]
	d.lock.Unlock()
	list, signer, err := VerifyList(text, anchors, d.options.Client.Now())
	if trust.Expired(signer.NotAfter(), list.NextUpdate) {
		list.NextUpdate = signer.NotAfter()
	}
	return &signedList{list, signer, text}, err
}

func (f *feed) admit(ctx context.Context, list *signedList, preferKept bool) error {
	client := f.directory.options.Client
	if err := list.Check(client.Now()); err != nil {
		return err
	}
	if list.Sequence < f.highest {
		return fmt.Errorf("its sequence number is %d, and a list with %d has been in use", list.Sequence, f.highest)
	}
	_, err := client.CheckRevocation(ctx, list.signer, preferKept)
	return err
}

func (f *feed) publish(list *signedList, failure error, confirmed time.Time) {
	d := f.directory
	d.lock.Lock()
	defer d.lock.Unlock()
	if failure != nil && fmt.Sprint(failure) != fmt.Sprint(f.status.Failure) {
		d.options.Failed(f.remote.URL, failure)
	}
	isSame := list == f.inUse || list != nil && f.inUse != nil && list.text == f.inUse.text && f.isTrusted(f.inUse)
	f.inUse, f.status.Failure, f.status.Confirmed = list, failure, confirmed
	if !isSame {
		d.publish()
	}
}
