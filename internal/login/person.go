package login

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/front/samlidp"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/source/samlsp"
	"example.org/eidas-connector/pnrbinding"
)

// person is whom a member state has vouched for. It is stored while a page waits
// for an answer, and for single sign-on, so its JSON names are a stored format.
type person struct {
	Country    eidas.Country       `json:"country"`
	Node       string              `json:"node"`
	Identifier eidas.Identifier    `json:"identifier"`
	Attributes attrsets.Attributes `json:"attributes"`
	Level      eidas.Level         `json:"level,omitzero"`
	Instant    time.Time           `json:"instant"`
	ProxyCount *int                `json:"proxy_count,omitempty"`

	// Originals are the names in their own script.
	Originals    attrsets.Attributes   `json:"original_names,omitempty"`
	AddressParts []convert.AddressPart `json:"address_parts,omitempty"`
	Original     *samlsp.Original      `json:"original,omitempty"`
	Session      sessionTerms          `json:"session,omitzero"`
	// WithNumber is set once this login may have the person's number.
	WithNumber bool `json:"with_number,omitempty"`
}

func (l *login) identify(message protocol.Inbound, country samlsp.Country) (*person, error) {
	question := l.question(message.RelayState, country)
	authentication, err := l.Foreign.ReadResponse(message, country, question)
	event := audit.Event{Kind: audit.ForeignResponse, MessageID: authentication.ResponseID, InResponseTo: question.ID, Outcome: audit.Refused}
	if err != nil {
		l.note(event)
		if fraud, reported := errors.AsType[*samlsp.FraudError](err); reported {
			l.note(audit.Event{Kind: audit.Fraud, MessageID: authentication.ResponseID, Status: fraud.Status, FraudEventID: fraud.EventID})
		}
		return nil, err
	}
	event.Outcome, event.TransactionID, event.Level = audit.Accepted, authentication.AssertionID, l.levelURI(authentication.Level)
	l.note(event)
	for _, warning := range authentication.Warnings {
		l.log().Warn("unusual attribute", "country", country.Country, "warning", warning.String())
	}
	known, err := Attributes(authentication.Person, authentication.AssertionID, l.Policy())
	if err != nil {
		return nil, protocol.ResponderFault(saml.StatusAuthnFailed, "%v", err)
	}
	return &person{
		Country: country.Country, Node: country.ID, Identifier: authentication.Person.Identifier, Attributes: known,
		Level: authentication.Level, Instant: authentication.Instant, ProxyCount: authentication.ProxyCount,
		Originals: convert.Originals(authentication.Person), AddressParts: authentication.AddressParts,
		Original: authentication.Original, Session: l.sessionTerms(authentication, question),
	}, nil
}

func (l *login) levelURI(level eidas.Level) string {
	if l.request.Ping {
		return protocol.TestLevel
	}
	return samlidp.LevelURI(level)
}

func (p *person) isFrom(node samlsp.Country) bool { return node.ID == p.Node }

var errAnotherPerson = protocol.ResponderFault(saml.StatusUnknownPrincipal, "the user is not the person that the PrincipalSelection names")

// principal has, for an ordinary SP, only what it would be told anyway. A passive
// request could otherwise try guesses at an identifier in silence.
func (l *login) principal() samlidp.Principal {
	return slices.DeleteFunc(slices.Clone(l.request.Principal), func(named attrsets.Attribute) bool {
		return l.request.Signing == nil && named.Name != attrsets.PersonalIdentityNumber && !slices.Contains(l.requester.Attributes.Names(), named.Name)
	})
}

// settle fetches the number, if the login may have it, and holds the person
// against the SP's selection. Only a number that the SP would get is compared, so
// that it can't find one out by guessing.
func (l *login) settle(ctx context.Context) (binding *pnrbinding.Binding, _ error) {
	known := l.person.Attributes
	if l.person.WithNumber {
		binding = l.fetchBinding(ctx)
	}
	if binding != nil {
		known = known.With(attrsets.PersonalIdentityNumber, string(binding.Number))
	}
	confirmed, contradicted := l.principal().Compare(known)
	if contradicted || !confirmed && len(l.request.Principal) > 0 && l.request.Signing != nil {
		return nil, errAnotherPerson
	}
	if binding == nil && l.requester.Attributes.Number().Required {
		// One answer for all: the SP is not to learn that a user who declined has a number.
		return nil, protocol.ResponderFault(saml.StatusAuthnFailed, "the service requires a Swedish identity number, and none can be released")
	}
	return binding, nil
}
