package login

import (
	"context"
	"slices"
	"time"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/pnrbinding"
)

// person is whom a source has vouched for. It is stored while a page waits for
// an answer, and for single sign-on, so its JSON names are a stored format.
type person struct {
	Country eidas.Country `json:"country"`
	// Source is the ID of the offer that vouched.
	Source string `json:"node"`
	// Issuer is one of that offer's, if it has any.
	Issuer string `json:"issuer,omitempty"`
	// Identifier is empty only for a service that takes such a person.
	Identifier eidas.Identifier    `json:"identifier"`
	Attributes attrsets.Attributes `json:"attributes"`
	Level      eidas.Level         `json:"level,omitzero"`
	Instant    time.Time           `json:"instant"`
	ProxyCount *int                `json:"proxy_count,omitempty"`

	OriginalNames  attrsets.Attributes   `json:"original_names,omitempty"`
	AddressParts   []convert.AddressPart `json:"address_parts,omitempty"`
	CountryOfBirth eidas.Country         `json:"country_of_birth,omitempty"`
	Original       *Original             `json:"original,omitempty"`

	Session sessionTerms `json:"session,omitzero"`
	// WithNumber is set once this login may have the person's Swedish number.
	WithNumber bool `json:"with_number,omitempty"`
}

func (p *person) isFrom(offer Offer) bool {
	return offer.ID == p.Source && (p.Issuer == "" || slices.Contains(offer.Issuers, p.Issuer))
}

// attributesOf adds the identifiers that the front derives for the service.
func (l *login) attributesOf(p *person) attrsets.Attributes {
	if l.service.Pseudonyms == nil {
		return p.Attributes
	}
	return l.service.Pseudonyms(p.Attributes, p.Identifier)
}

// identify has the source verify its reply, and makes its person the login's.
func (l *login) identify(ctx context.Context, reply Reply) (err error) {
	l.asked, err = l.addressee(reply.Token)
	if err != nil {
		return err
	}
	question := l.question(reply.Token)
	identity, err := l.asked.source.Verify(ctx, l.asked, question, reply.Payload)
	l.noteReply(identity, err)
	if err != nil {
		return err
	}
	attributes, err := l.attributesIn(identity)
	if err != nil {
		return NotAuthenticated.Withf("%v", err)
	}
	l.Person = &person{
		Country:        l.asked.Country,
		Source:         l.asked.ID,
		Issuer:         identity.Issuer,
		Identifier:     identity.Person.Identifier,
		Attributes:     attributes,
		Level:          identity.Level,
		Instant:        identity.Instant,
		ProxyCount:     identity.ProxyCount,
		OriginalNames:  convert.Originals(identity.Person),
		AddressParts:   identity.AddressParts,
		CountryOfBirth: identity.Person.CountryOfBirth,
		Original:       identity.Original,
		Session:        l.sessionTerms(identity, question),
	}
	if !l.canChoose(l.asked) || !l.Person.isFrom(l.asked) {
		return SourceGone.Withf("the country can no longer be chosen in this login")
	}
	return nil
}

func (l *login) attributesIn(identity Identity) (attrsets.Attributes, error) {
	if identity.Person.Identifier == "" && l.takesUnidentified() {
		return unidentifiedAttributes(identity, l.asked.Country), nil
	}
	attributes, err := Attributes(identity.Person, identity.TransactionID, l.Policy())
	if identity.Persistence != "" {
		attributes = attributes.With(attrsets.PridPersistence, string(identity.Persistence))
	}
	return attributes, err
}

func (l *login) noteReply(identity Identity, err error) {
	event := audit.Event{
		Kind:         audit.ForeignResponse,
		Outcome:      audit.Refused,
		MessageID:    identity.ReplyID,
		InResponseTo: identity.Answers,
		Provider:     identity.Issuer,
	}
	if err != nil {
		l.note(event)
		if fraud := AsFailure(err).Fraud; fraud != nil {
			l.note(audit.Event{
				Kind:         audit.Fraud,
				MessageID:    identity.ReplyID,
				Status:       fraud.Status,
				FraudEventID: fraud.EventID,
			})
		}
		return
	}
	event.Outcome = audit.Accepted
	event.TransactionID = identity.TransactionID
	event.Level = l.levelURI(identity.Level)
	l.note(event)
	for _, warning := range identity.Warnings {
		l.log().Warn("unusual attribute", "country", l.asked.Country, "warning", warning.String())
	}
}

// checkStillVouchedFor refuses to go on if the source has lost our trust, or the session has ended, while a page was open.
func (l *login) checkStillVouchedFor(ctx context.Context) error {
	if _, err := l.findOffer(l.Person.Country, l.Person.isFrom); err != nil {
		return err
	}
	return l.checkSession(ctx)
}

// principal has, for an ordinary service, only what it would be told anyway. A passive
// request could otherwise try guesses at an identifier in silence.
func (l *login) principal() Principal {
	if l.request.Signing != nil {
		return l.request.Principal
	}
	return slices.DeleteFunc(slices.Clone(l.request.Principal), func(named attrsets.Attribute) bool {
		return named.Name != attrsets.PersonalIdentityNumber &&
			!slices.Contains(l.service.Attributes.Names(), named.Name)
	})
}

// settle fetches the number, if the login may have it, and holds the person against the one whom the service
// named. Only a number that the service would get is compared, so that it can't find one out by guessing.
func (l *login) settle(ctx context.Context) (number *pnrbinding.Binding, _ error) {
	known := l.attributesOf(l.Person)
	if l.Person.WithNumber {
		number = l.fetchNumber(ctx)
	}
	if number != nil {
		known = known.With(attrsets.PersonalIdentityNumber, string(number.Number))
	}
	confirmed, contradicted := l.principal().Compare(known)
	mustBeConfirmed := l.request.Signing != nil && len(l.request.Principal) > 0
	if mustBeConfirmed && l.request.Signing.WholePrincipal {
		confirmed = l.request.Principal.isWhollyConfirmed(known)
	}
	if contradicted || mustBeConfirmed && !confirmed {
		return nil, anotherPerson()
	}
	if number == nil && l.service.Attributes.Number().Required {
		// One answer for all: the service is not to learn that a user who declined has a number.
		return nil, NoNumber.Withf("the service requires a Swedish identity number, and none can be released")
	}
	return number, nil
}
