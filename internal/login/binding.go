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

// Binder is where Swedish numbers come from, and on what terms.
type Binder struct {
	Source  pnrbinding.Source
	Consent bool
	// Timeout is for each call to the source.
	Timeout time.Duration
	// A process must be in Processes and in the SP's list. A nil list accepts all.
	Processes   []string
	SPProcesses map[string][]string
	// Enrolment is nil unless users can bind their own numbers.
	Enrolment *Enrolment
}

func (b *Binder) accepted(sp string) []string {
	own := b.SPProcesses[sp]
	switch {
	case own == nil:
		return b.Processes
	case b.Processes == nil:
		return own
	}
	// Never nil, even with nothing in common.
	return slices.DeleteFunc(slices.Clone(own), func(uri string) bool { return !slices.Contains(b.Processes, uri) })
}

// isSubstantial goes by the level that the assertion names, which is never above the one that was reached.
func (l *login) isSubstantial() bool {
	level, _ := l.request.Levels.Best(l.person.Level)
	return level.Assurance >= eidas.Substantial
}

// consult calls the source, if this login may have a number at all. Whatever
// goes wrong, the login goes on without one.
func (l *login) consult(ctx context.Context, success audit.Outcome, call func(context.Context, pnrbinding.Query) error) bool {
	terms := l.requester.Attributes.Number()
	if l.Binder == nil || terms.Name == "" {
		return false
	}
	err := fmt.Errorf("%w is used below level substantial", pnrbinding.ErrNone)
	if l.isSubstantial() {
		ctx, cancel := context.WithTimeout(ctx, l.Binder.Timeout)
		defer cancel()
		err = call(ctx, pnrbinding.Query{
			Prid: l.person.Attributes.First(attrsets.Prid), Identifier: l.person.Identifier,
			Processes: l.Binder.accepted(l.requester.ID), Coordination: terms.Coordination,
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

func (l *login) hasBinding(ctx context.Context) bool {
	return l.consult(ctx, audit.Exists, func(ctx context.Context, query pnrbinding.Query) error {
		has, err := l.Binder.Source.Has(ctx, query)
		if err == nil && !has {
			return fmt.Errorf("%w that this login can use", pnrbinding.ErrNone)
		}
		return err
	})
}

func (l *login) fetchBinding(ctx context.Context) *pnrbinding.Binding {
	var binding pnrbinding.Binding
	if !l.consult(ctx, audit.Fetched, func(ctx context.Context, query pnrbinding.Query) (err error) {
		binding, err = l.Binder.Source.Get(ctx, query)
		return err
	}) {
		return nil
	}
	return &binding
}
