package login

import (
	"context"
	"errors"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/pnrbinding"
)

// Decision is an answer to a page's question.
type Decision int

// The decisions.
const (
	Decline Decision = iota
	Accept
	Cancel
)

// await stores the authenticated person until the user has answered a page.
func (l *login) await(ctx context.Context, page Page, binding *pnrbinding.Binding) (Step, error) {
	// Nobody should be asked to agree to a release that is bound to fail.
	if _, err := l.releasable(binding); err != nil {
		return Step{}, err
	}
	askedAgain := page == Enrolling && !l.pageUntil.IsZero()
	if !askedAgain {
		l.pageUntil = l.National.Clock.Now().Add(stageTimes[stages[page]])
	}
	return Step{Page: page, Issued: l.Ticket}, l.save(ctx, stages[page], nil)
}

// Ask returns a page that waits for the user's answer.
func (f *Flow) Ask(ctx context.Context, browser Browser, page Page) Step {
	l := &login{Flow: f, Browser: browser}
	if err := l.resume(ctx, stages[page], f.Store.Get); err != nil {
		return l.conclude(l.elsewhere(ctx, err))
	}
	known := l.person.Attributes
	return l.conclude(Step{
		Page: page, Country: l.person.Country, Person: known.First(attrsets.GivenName) + " " + known.First(attrsets.Surname),
		NumberRequired: l.requester.Attributes.Number().Required, Refusal: l.refusal, Label: l.requester.Matching.Label,
	}, nil)
}

// elsewhere finds a login that has moved on, as after Back or a double click,
// and sends the browser to the page that waits.
func (l *login) elsewhere(ctx context.Context, cause error) (Step, error) {
	if !errors.Is(cause, errNoLogin) || l.Ticket.Secret == "" {
		return Step{}, cause
	}
	for page := Consenting; stages[page] != ""; page++ {
		if stored, err := readRecord(ctx, l.key(stages[page]), l.Store.Get); err == nil && !l.isOver(stored.Begun, stored.PageUntil) {
			return Step{Page: page, Issued: l.Ticket}, nil
		}
	}
	return Step{}, cause
}
