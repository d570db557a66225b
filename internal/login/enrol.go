package login

import (
	"context"
	"errors"
	"slices"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/pnrbinding"
)

// Enrolment lets a user who has no number on record state it, for a matching service to confirm.
type Enrolment struct {
	// Service is the matching service's ID.
	Service string
	// Process is the URI that tells services how such a number was tied to its person.
	Process string
	Find    pnrbinding.Lookup
	Add     func(context.Context, pnrbinding.Binding) error
}

// Refusal is why the user is asked for their number again. Its values are a stored format.
type Refusal string

// The refusals. NotBound is for every cause that depends on the register, so that the page reveals nothing of it.
const (
	NotANumber Refusal = "not_a_number"
	NotBound   Refusal = "not_bound"
)

// enrols reports whether the service would take a number that its user has stated.
func (l *login) enrols() bool {
	if l.Numbers == nil || l.Numbers.Enrolment == nil || l.service.Attributes.Number().Name == "" {
		return false
	}
	accepted := l.Numbers.accepted(l.service.ID)
	return accepted == nil || slices.Contains(accepted, l.Numbers.Enrolment.Process)
}

// mayEnrol is false for one who has a number that this login can't use, and for a partial birth date, which never matches.
func (l *login) mayEnrol(ctx context.Context) bool {
	known := l.Person.Attributes
	isFromSession := l.Person.Session.Secret != ""
	if l.Person.Original == nil { // a wallet has no assertion for the matching service to verify
		return false
	}
	if !l.enrols() || !l.isSubstantial() || isFromSession || eidas.Date(known.First(attrsets.DateOfBirth)).Partial() {
		return false
	}
	ctx, cancel := context.WithTimeout(ctx, l.Numbers.Timeout)
	defer cancel()
	_, err := l.Numbers.Enrolment.Find(ctx, known.First(attrsets.Prid))
	return errors.Is(err, pnrbinding.ErrNone)
}

// enrol records the stated number if the matching service finds this person, and nobody else, under it.
func (l *login) enrol(ctx context.Context, typed string) (Next, error) {
	number, err := pnrbinding.ParseNumber(typed, l.Now())
	if err != nil {
		return l.askForNumberAgain(ctx, NotANumber)
	}
	if err := l.audit(audit.Event{Kind: audit.Consent, Outcome: audit.Accepted}); err != nil {
		return nil, err
	}
	enrolment := l.Numbers.Enrolment
	match, err := l.match(ctx, MatchQuery{
		Service: enrolment.Service,
		Release: l.describe(nil),
		Entered: &Entered{Name: SwedishNumber, Value: string(number)},
		OwnUse:  true,
	})
	matched, _ := pnrbinding.ParseNumber(match.LocalID, l.Now())
	if err != nil || match.Outcome != Matched || matched != number {
		return l.askForNumberAgain(ctx, NotBound)
	}

	processes := []string{enrolment.Process}
	if err := l.audit(audit.Event{Kind: audit.Binding, Outcome: audit.Added, Processes: processes}); err != nil {
		return nil, err
	}
	err = enrolment.Add(ctx, pnrbinding.Binding{
		Prid:       l.Person.Attributes.First(attrsets.Prid),
		Number:     number,
		Processes:  processes,
		Identifier: l.Person.Identifier,
	})
	if err != nil {
		l.log().Warn("the binding can't be stored", "error", err.Error())
		l.note(audit.Event{Kind: audit.Binding, Outcome: audit.Unavailable, Reason: err.Error()})
		return l.askForNumberAgain(ctx, NotBound)
	}
	l.Person.WithNumber = true
	return l.askToSign(ctx)
}

func (l *login) askForNumberAgain(ctx context.Context, refusal Refusal) (Next, error) {
	l.Refusal = refusal
	return l.waitIn(ctx, Enrolling, nil)
}
