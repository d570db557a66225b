package login

import (
	"context"
	"errors"

	"example.org/eidas-connector/attrsets"
)

func (l *login) conclude(next Next, err error) Step {
	if err != nil {
		next = l.fail(err)
	}
	return Step{
		Reference: l.Ticket.ID, Front: l.request.Front,
		Service: l.service, Signing: l.request.Signing != nil, Cookies: l.cookies, Next: next,
	}
}

func (l *login) goTo(state State) GoTo {
	l.cookies.Ticket = l.Ticket
	if state == Choosing {
		return GoTo{State: state}
	}
	return GoTo{State: state, Proof: l.Ticket.Proof()}
}

// page returns the page of the login's state.
func (l *login) page(ctx context.Context, picked Pick) (Next, error) {
	if l.state == Choosing {
		return l.choicePage(ctx, picked)
	}
	known := l.Person.Attributes
	prompt := Prompt{
		Proof:   l.Ticket.Proof(),
		Name:    known.First(attrsets.GivenName) + " " + known.First(attrsets.Surname),
		Country: l.Person.Country,
	}
	required := l.service.Attributes.Number().Required
	switch l.state {
	case Consenting:
		return ConsentPage{prompt, required}, nil
	case Enrolling:
		return NumberPage{prompt, required, l.Refusal}, nil
	case Entering:
		if l.service.Matching.Label == nil {
			return nil, Internal.Because(errors.New("the service no longer has a matching service"))
		}
		return AttributePage{prompt, l.service.Matching.Label}, nil
	}
	page := SignPage{Prompt: prompt, Messages: l.request.Signing.messages()}
	if activation := l.request.Signing.Activation; activation != nil {
		page.Documents = activation.Documents
	}
	return page, nil
}

// findElsewhere looks for a login that has moved on, as after Back or a double
// click, and sends the browser to the page that waits.
func (l *login) findElsewhere(ctx context.Context, cause error) (Next, error) {
	if CauseOf(cause) != NoLogin || l.Ticket.Secret == "" {
		return nil, cause
	}
	for _, state := range []State{Consenting, Enrolling, Signing, Entering} {
		stored, err := readRecord(ctx, l.key(state), l.Store.Get)
		if err == nil && !l.isOver(stored) {
			return l.goTo(state), nil
		}
	}
	return nil, cause
}
