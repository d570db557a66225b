package login

import (
	"context"
	"crypto/rand"
	"errors"
	"slices"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/front/samlidp"
	"example.org/eidas-connector/internal/matching"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/pnrbinding"
)

// Enrolment lets a user with no binding state their number, for a matching service to confirm.
type Enrolment struct {
	Service string // its entityID
	Process string // the binding's URI
	Find    pnrbinding.Lookup
	Add     func(context.Context, pnrbinding.Binding) error
}

// Refusal is why the user is asked for their number again. Its values are a stored format.
type Refusal string

// The refusals. NotBound is for every cause that depends on the register.
const (
	NotANumber Refusal = "not_a_number"
	NotBound   Refusal = "not_bound"
)

func (b *Binder) enrols(sp samlidp.Requester) bool {
	if b == nil || b.Enrolment == nil || sp.Attributes.Number().Name == "" {
		return false
	}
	accepted := b.accepted(sp.ID)
	return accepted == nil || slices.Contains(accepted, b.Enrolment.Process)
}

// mayEnrol is false for one who has a binding that this login can't use, and for a partial birth date, which never matches.
func (l *login) mayEnrol(ctx context.Context) bool {
	known := l.person.Attributes
	if !l.Binder.enrols(l.requester) || !l.isSubstantial() || l.person.Session.Secret != "" || eidas.Date(known.First(attrsets.DateOfBirth)).Partial() {
		return false
	}
	ctx, cancel := context.WithTimeout(ctx, l.Binder.Timeout)
	defer cancel()
	_, err := l.Binder.Enrolment.Find(ctx, known.First(attrsets.Prid))
	return errors.Is(err, pnrbinding.ErrNone)
}

// enrol binds the stated number if the matching service finds this person, and nobody else, under it.
func (l *login) enrol(ctx context.Context, typed string) (Step, error) {
	number, err := pnrbinding.ParseNumber(typed, l.National.Clock.Now())
	if err != nil {
		return l.askForNumberAgain(ctx, NotANumber)
	}
	if err := l.record(audit.Event{Kind: audit.Consent, Outcome: audit.Accepted}); err != nil {
		return Step{}, err
	}
	// The service is told nothing of the SP.
	self, enrolment := l.National.EntityID, l.Binder.Enrolment
	answer, err := l.query(ctx, matching.Query{
		Service: enrolment.Service, For: samlidp.Reply{SP: self, ConsumerURL: self, RequestID: l.request.RequestID},
		Statement: l.statement(nil), Entered: &matching.Entered{Name: matching.SwedishNumber, Value: string(number)},
	})
	matched, _ := pnrbinding.ParseNumber(answer.Attributes.First(matching.LocalIdentifier), l.National.Clock.Now())
	if err != nil || answer.Outcome != matching.Match || matched != number {
		return l.askForNumberAgain(ctx, NotBound)
	}
	binding := pnrbinding.Binding{Prid: l.person.Attributes.First(attrsets.Prid), Number: number, Processes: []string{enrolment.Process}, Identifier: l.person.Identifier}
	if err := l.record(audit.Event{Kind: audit.Binding, Outcome: audit.Added, Processes: binding.Processes}); err != nil {
		return Step{}, err
	}
	if err := enrolment.Add(ctx, binding); err != nil {
		l.log().Warn("the binding can't be stored", "error", err.Error())
		l.note(audit.Event{Kind: audit.Binding, Outcome: audit.Unavailable, Reason: err.Error()})
		return l.askForNumberAgain(ctx, NotBound)
	}
	l.person.WithNumber = true
	return l.confirm(ctx)
}

func (l *login) askForNumberAgain(ctx context.Context, refusal Refusal) (Step, error) {
	l.Ticket.Secret, l.refusal = rand.Text(), refusal // as in chooseAgain
	return l.await(ctx, Enrolling, nil)
}
