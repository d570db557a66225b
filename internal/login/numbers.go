package login

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/pnrbinding"
)

// Numbers is where Swedish identity numbers come from, and on what terms.
type Numbers struct {
	Source pnrbinding.Source
	// Consent is set if the user is asked before a number is released.
	Consent bool
	// Timeout is for each call to the source.
	Timeout time.Duration
	// A number counts only if the process that tied it to the person is in Processes,
	// and in the service's own list. A nil list accepts all.
	Processes        []string
	ServiceProcesses map[string][]string
	// Enrolment is nil unless users can state their own numbers.
	Enrolment *Enrolment
}

// accepted returns nil if any process is.
func (n *Numbers) accepted(service string) []string {
	own := n.ServiceProcesses[service]
	switch {
	case own == nil:
		return n.Processes
	case n.Processes == nil:
		return own
	}
	// Never nil, even with nothing in common.
	return slices.DeleteFunc(slices.Clone(own), func(uri string) bool { return !slices.Contains(n.Processes, uri) })
}

// needsConsent does not depend on whether the person has a number.
func (l *login) needsConsent(p *person) bool {
	return l.Numbers != nil && l.Numbers.Consent && !slices.Contains(p.Session.ConsentedTo, l.service.ID)
}

// isSubstantial goes by the level that the service is given, which is never above the one that was reached.
func (l *login) isSubstantial() bool {
	level := l.request.givenLevel(l.Person.Level)
	return level.Assurance >= eidas.Substantial
}

// consult calls the source of numbers, if this login may have one at all, and reports whether
// the call succeeded. Whatever goes wrong, the login goes on without a number.
func (l *login) consult(
	ctx context.Context,
	success audit.Outcome,
	call func(context.Context, pnrbinding.Query) error,
) bool {
	terms := l.service.Attributes.Number()
	if l.Numbers == nil || terms.Name == "" || l.Person.Identifier == "" {
		return false
	}
	err := fmt.Errorf("%w is used below level substantial", pnrbinding.ErrNone)
	if l.isSubstantial() {
		ctx, cancel := context.WithTimeout(ctx, l.Numbers.Timeout)
		defer cancel()
		err = call(ctx, pnrbinding.Query{
			Prid:         l.Person.Attributes.First(attrsets.Prid),
			Identifier:   l.Person.Identifier,
			Processes:    l.Numbers.accepted(l.service.ID),
			Coordination: terms.Coordination,
		})
	}
	switch {
	case err == nil:
		l.note(audit.Event{Kind: audit.Binding, Outcome: success})
	case errors.Is(err, pnrbinding.ErrNone):
		l.note(audit.Event{Kind: audit.Binding, Outcome: audit.None, Reason: err.Error()})
	default:
		l.log().Warn("the source of bindings failed", "error", err.Error())
		l.note(audit.Event{Kind: audit.Binding, Outcome: audit.Unavailable, Reason: err.Error()})
	}
	return err == nil
}

// hasNumber does not fetch the number, which waits for consent.
func (l *login) hasNumber(ctx context.Context) bool {
	return l.consult(ctx, audit.Exists, func(ctx context.Context, query pnrbinding.Query) error {
		has, err := l.Numbers.Source.Has(ctx, query)
		if err == nil && !has {
			return fmt.Errorf("%w that this login can use", pnrbinding.ErrNone)
		}
		return err
	})
}

// fetchNumber returns nil if there is none.
func (l *login) fetchNumber(ctx context.Context) *pnrbinding.Binding {
	var number pnrbinding.Binding
	found := l.consult(ctx, audit.Fetched, func(ctx context.Context, query pnrbinding.Query) (err error) {
		number, err = l.Numbers.Source.Get(ctx, query)
		return err
	})
	if !found {
		return nil
	}
	return &number
}
