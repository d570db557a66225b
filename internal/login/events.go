package login

import (
	"cmp"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/saml/protocol"
)

// record writes an event that the login can't go on without.
func (l *login) record(event audit.Event) error {
	event.Reference, event.SP = l.Ticket.ID, l.request.SP
	event.TransactionID = cmp.Or(event.TransactionID, l.transactionID())
	if l.person != nil {
		event.Country, event.Node = string(l.person.Country), l.person.Node
	} else if l.asked.Node != nil {
		event.Country, event.Node = string(l.asked.Country), l.asked.ID
	}
	return protocol.Unavailable(l.Audit(event))
}

// note writes an event. The release event repeats what an exchange is traced by,
// so a login may go on without this one.
func (l *login) note(event audit.Event) {
	if err := l.record(event); err != nil {
		l.log().Error("an audit event is lost", "event", event.Kind, "error", err.Error())
	}
}

func (l *login) transactionID() string {
	if l.person == nil {
		return ""
	}
	return l.person.Attributes.First(attrsets.TransactionIdentifier)
}
