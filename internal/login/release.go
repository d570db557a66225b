package login

import (
	"errors"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/audit"
	"example.org/eidas-connector/internal/national"
	"example.org/eidas-connector/internal/protocol"
	"example.org/eidas-connector/pnrbinding"
)

// person is whom a member state has vouched for. It is stored while the user
// thinks about consent, so its JSON names are a stored format.
type person struct {
	Country    eidas.Country       `json:"country"`
	Node       string              `json:"node"`
	Identifier eidas.Identifier    `json:"identifier"`
	Attributes attrsets.Attributes `json:"attributes"`
	Level      eidas.Level         `json:"level"`
	Instant    time.Time           `json:"instant"`
	ProxyCount *int                `json:"proxy_count,omitempty"`
}

func (l *login) releasable(binding *pnrbinding.Binding) (attrsets.Attributes, error) {
	known := l.person.Attributes
	if binding != nil {
		known = known.With(l.requester.Attributes.Number().Name, string(binding.Number)).
			With(attrsets.PersonalIdentityNumberBinding, binding.ProcessList())
	}
	released, err := l.requester.Attributes.Release(known)
	if err != nil {
		return nil, protocol.ResponderFault(saml.StatusAuthnFailed, "%v", err)
	}
	return released, nil
}

// release issues the assertion. The binding is nil if there is no number to add.
func (l *login) release(binding *pnrbinding.Binding, clientAddress string) (Step, error) {
	if binding == nil && l.requester.Attributes.Number().Required {
		// One answer for all: the SP is not to learn that a user who declined has a number.
		return Step{}, protocol.ResponderFault(saml.StatusAuthnFailed, "the service requires a Swedish identity number, and none can be released")
	}
	level, found := l.request.Levels.Best(l.person.Level)
	if !found {
		return Step{}, errors.New("the member state's level satisfies none that the SP accepts")
	}
	released, err := l.releasable(binding)
	if err != nil {
		return Step{}, err
	}
	statement := national.Statement{
		ID: protocol.NewID(), Prid: l.person.Attributes.First(attrsets.Prid), Attributes: released, Level: level,
		Instant: l.person.Instant, Authority: l.person.Node, ClientAddress: clientAddress, ProxyCount: l.person.ProxyCount,
	}
	response, err := l.National.Succeed(l.request, l.requester, statement)
	if err != nil {
		return Step{}, err
	}
	event := audit.Event{
		Kind: audit.Release, MessageID: response.ID, InResponseTo: l.request.RequestID, AssertionID: statement.ID, Level: national.LevelURI(level),
	}
	for _, attribute := range released {
		event.Attributes = append(event.Attributes, attribute.Name.FriendlyName())
	}
	if binding != nil {
		event.Processes = binding.Processes
	}
	if err := l.record(event); err != nil {
		return Step{}, err
	}
	l.log().Info("login completed", "country", l.person.Country, "level", event.Level, "transaction_id", l.transactionID())
	return Step{Message: &response, Ended: true}, nil
}
