package login

import (
	"errors"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/front/samlidp"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/saml/protocol"
)

// Step is what the browser does next: read a Page, carry a Message, or learn of Trouble.
type Step struct {
	// Reference names the login in URLs and in the log.
	Reference string
	// SP is nil if it is not known.
	SP *metadata.ServiceProvider
	// Signing is nil unless the user is signing.
	Signing *samlidp.Signing
	Ping    bool

	// Issued is the login's ticket, for the browser to keep until the login has
	// Ended. With it, the Page is at another address than the request's.
	Issued Ticket
	Ended  bool
	// Asked is the RelayState of a Message to a member state, for the browser to keep.
	Asked string
	// Session, unless empty, replaces the browser's single sign-on.
	Session string

	Page  Page
	Proof string
	// Country is where the Message goes, where the Person is from or, among the Choices, what fell short.
	Country   eidas.Country
	Choices   []Choice
	Shortfall Shortfall
	// Hub, unless empty, is the country whose Providers stand in place of the Choices.
	Hub          eidas.Country
	Providers    []Provider
	UserMessages []samlidp.UserMessage
	// Declined is set if the user's choice is not among those available.
	Declined       bool
	Person         string
	NumberRequired bool
	Refusal        Refusal
	// Label names what the user is to enter.
	Label metadata.Text

	// Message is for a peer. With a Page or Trouble, the user reads that first.
	Message *protocol.Outbound
	Trouble Trouble
	// Detail explains the Trouble in English.
	Detail string
}

// Page is a page that waits for the user.
type Page int

// The pages, in the order of a login.
const (
	NoPage Page = iota
	Choosing
	Consenting
	Enrolling
	Signing
	Entering
)

// Trouble is a kind of failure, as the user needs to understand it.
type Trouble int

// The kinds of failure.
const (
	NoTrouble Trouble = iota
	BadRequest
	NoLogin // finished, timed out, or begun in another browser
	Failed
	AnotherPerson
	Unavailable
)

var outcomes = map[Trouble]audit.Outcome{
	BadRequest: audit.BadRequest, NoLogin: audit.NoLogin, Failed: audit.Refused, AnotherPerson: audit.Refused, Unavailable: audit.Unavailable,
}

var errNoLogin = errors.New("the login has ended or timed out, or was begun in another browser")

// conclude turns an error into a SAML status for the SP or, where the SP is not
// known for sure, into a page that sends nothing.
func (l *login) conclude(step Step, err error) Step {
	if err != nil {
		step = l.fail(err)
	}
	if step.Page > Choosing {
		step.Proof = l.Ticket.Proof()
	}
	if l.newSession {
		step.Session = l.Session
	}
	step.Signing, step.Ping = l.request.Signing, l.request.Ping
	step.Reference, step.SP = l.Ticket.ID, l.requester.ServiceProvider
	return step
}

func (l *login) fail(err error) Step {
	failure := protocol.AsFailure(err)
	step := Step{Trouble: Failed, Ended: true}
	switch {
	case errors.Is(err, errNoLogin):
		// The cookie stays: the login may be waiting for consent in another tab.
		step.Trouble, step.Ended, failure = NoLogin, false, protocol.RequesterFault("", "%v", errNoLogin)
	case errors.Is(err, protocol.ErrUnavailable):
		step.Trouble, step.Ended, failure = Unavailable, false, protocol.ResponderFault("", "%v", protocol.ErrUnavailable)
	case errors.Is(err, errAnotherPerson):
		step.Trouble = AnotherPerson
	case failure.Status != saml.StatusResponder:
		step.Trouble = BadRequest
	}
	step.Detail = failure.Message
	event := audit.Event{Kind: audit.Failure, InResponseTo: l.request.RequestID, Status: failure.Status, SubStatus: failure.SubStatus, Reason: err.Error()}
	defer func() { l.note(event) }()
	if event.Outcome = outcomes[step.Trouble]; l.person != nil {
		event.Level = l.levelURI(l.person.Level)
	}
	if failure.SubStatus == protocol.StatusCancel {
		event.Outcome = audit.Cancelled
		l.log().Info("login cancelled")
	} else {
		l.log().Warn("login refused", "status", failure.Status, "sub_status", failure.SubStatus, "error", err.Error())
	}
	if l.request.SP == "" {
		return step
	}
	response, err := l.National.Fail(l.request.Reply, failure)
	if err != nil {
		l.log().Warn("the SP can't be told", "error", err.Error())
		return step
	}
	step.Message, event.MessageID = &response, response.ID
	// A passive request allows no page, and a user who cancelled needs none.
	if l.request.Passive || failure.SubStatus == protocol.StatusCancel {
		step.Trouble = NoTrouble
	}
	return step
}

// Refuse returns the step for a request that no binding could deliver.
func (f *Flow) Refuse(cause error) Step {
	l := &login{Flow: f, Browser: Browser{Ticket: newTicket()}}
	return l.conclude(Step{}, protocol.RequesterFault("", "the request can't be read: %v", cause))
}
