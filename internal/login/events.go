package login

import (
	"cmp"
	"log/slog"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/internal/ops/audit"
)

func (l *login) log() *slog.Logger {
	return l.Log.With("reference", l.Ticket.ID, "sp", l.request.Service)
}

// audit writes an event that the login can't go on without.
func (l *login) audit(event audit.Event) error {
	event.Reference, event.SP, event.Front = l.Ticket.ID, l.request.Service, l.otherFront()
	event.TransactionID = cmp.Or(event.TransactionID, l.transactionID())
	event.Country, event.Node = string(l.asked.Country), l.asked.ID
	if l.Person != nil {
		event.Country, event.Node, event.Provider = string(l.Person.Country), l.Person.Source, l.Person.Issuer
	}
	return Unavailable.Because(l.Audit(event))
}

// note writes an event that the login may go on without, since the
// release's event repeats all that an exchange is traced by.
func (l *login) note(event audit.Event) {
	if err := l.audit(event); err != nil {
		l.log().Error("an audit event is lost", "event", event.Kind, "error", err.Error())
	}
}

func (l *login) transactionID() string {
	if l.Person == nil {
		return ""
	}
	return l.Person.Attributes.First(attrsets.TransactionIdentifier)
}
