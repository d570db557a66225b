package login

import (
	"cmp"
	"context"
	"errors"

	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/store"
)

// maxPlainRequest bounds a stored request apart from its messages, which only a signed one has.
// A long address to return to fits, and the store has room for this much for each login.
const maxPlainRequest = 2900

// admit refuses a request that is bound to fail, or that has been seen. Unless the user is
// known already it also stores the login, in the same call to the store.
func (l *login) admit(ctx context.Context, known *person) error {
	if err := CheckSuppliable(*l.service, l.Numbers != nil); err != nil {
		return err
	}
	if err := l.checkRequestedCountries(); err != nil {
		return err
	}
	if err := l.checkRoom(known); err != nil {
		return err
	}

	var err error
	mark := store.Entry{Key: l.Store.Key("request", l.request.Service, l.request.ID), Lifetime: l.request.FreshFor}
	if known == nil {
		_, err = l.waitIn(ctx, Choosing, &mark)
	} else {
		err = Unavailable.Because(l.Store.Mark(ctx, mark))
	}
	if errors.Is(err, store.ErrSeen) {
		return Replayed()
	} else if err != nil {
		return err
	}

	l.log().Info("login begun", "request_id", l.request.ID)
	l.note(audit.Event{Kind: audit.Request, MessageID: l.request.ID})
	if l.request.Unshown != nil {
		l.log().Warn("the SP's UserMessage is not shown", "error", l.request.Unshown.Error())
	}
	return nil
}

// checkRoom refuses a login that may have to be stored, and can't be. With a session
// that is so if it may need consent, whether or not the person has a number.
func (l *login) checkRoom(known *person) error {
	if known == nil {
		return l.keepRequest()
	}
	if l.request.Passive || !l.needsConsent(known) || l.service.Attributes.Number().Name == "" {
		return nil
	}
	return cmp.Or(l.keepRequest(), Unavailable.Because(l.Shares.Check(l.Client)))
}

// keepRequest encodes the request once. It never changes afterwards.
func (l *login) keepRequest() (err error) {
	l.Encoded, err = encodeRequest(l.request)
	if err != nil || len(l.Encoded) <= maxPlainRequest {
		return err
	}
	plain := l.request
	plain.Signing, plain.UserMessages = nil, nil
	if encoded, _ := encodeRequest(plain); len(encoded) > maxPlainRequest {
		return InvalidRequest.Withf(
			"the RelayState or state, and what else must be kept of the request, are over the limit of %d bytes",
			maxPlainRequest,
		)
	}
	return nil
}
