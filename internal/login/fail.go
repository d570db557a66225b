package login

import "example.org/eidas-connector/internal/ops/audit"

// fail tells the service, if it is known for sure, and the user, if there is anything to tell.
func (l *login) fail(err error) Next {
	failure := AsFailure(err)
	// After these two, the login may still be waiting on a page in another tab.
	l.cookies.Ended = failure.Cause != NoLogin && failure.Cause != Unavailable
	l.cookies.Ticket = Ticket{}

	answer, refuseErr := l.front().Refuse(l.request, failure)
	if failure.Cause == Cancelled {
		l.log().Info("login cancelled")
	} else {
		l.log().Warn("login refused", "status", answer.Status, "sub_status", answer.SubStatus, "error", err.Error())
	}
	if refuseErr != nil {
		l.log().Warn("the SP can't be told", "error", refuseErr.Error())
	}
	event := l.failureEvent(failure, answer)
	if answer.Message != nil {
		event.MessageID = answer.Message.ID
	}
	l.note(event)

	// A passive request allows no page, and a user who cancelled needs none.
	if answer.Message != nil && (l.request.Passive || failure.Cause == Cancelled || answer.NeedsNoPage) {
		return HandOver{Message: *answer.Message}
	}
	return ErrorPage{
		Cause:         failure.Cause,
		ServicesFault: failure.Cause.isServicesFault(),
		Detail:        failure.Message,
		Logged:        err.Error(),
		Answer:        answer.Message,
	}
}

func (l *login) failureEvent(failure *Failure, answer Answer) audit.Event {
	event := audit.Event{
		Kind: audit.Failure, Outcome: audit.Refused, InResponseTo: l.request.ID,
		Status: answer.Status, SubStatus: answer.SubStatus, Reason: failure.Error(),
	}
	switch {
	case failure.Cause == NoLogin:
		event.Outcome = audit.NoLogin
	case failure.Cause == Unavailable:
		event.Outcome = audit.Unavailable
	case failure.Cause == Cancelled:
		event.Outcome = audit.Cancelled
	case failure.Cause.isServicesFault():
		event.Outcome = audit.BadRequest
	}
	if l.Person != nil {
		event.Level = l.levelURI(l.Person.Level)
	}
	return event
}
