package login

import (
	"context"
	"encoding/base64"
	"errors"
	"slices"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/pnrbinding"
)

// release ends the login with the answer that logs the person in. The number is nil if there is none to add.
func (l *login) release(ctx context.Context, number *pnrbinding.Binding) (Next, error) {
	if _, found := l.request.Levels.best(l.Person.Level); !found && !l.request.Ping {
		return nil, errors.New("the member state's level satisfies none that the SP accepts")
	}
	attributes, err := l.releasable(number)
	if err != nil {
		return nil, err
	}
	release := l.describe(attributes)
	if l.service.Matching.Service != "" {
		release.Match, err = l.matchForService(ctx, release)
		if err != nil {
			return nil, err
		} else if release.Match == nil {
			return l.waitIn(ctx, Entering, nil)
		}
	}
	// The calls since the login was read may have taken their time.
	if l.isOver(record{Begun: l.Begun}) {
		return nil, NotAuthenticated.Withf("the login has timed out")
	}
	answer, err := l.front().Release(ctx, l.request, release)
	if err != nil {
		return nil, err
	}
	if err := l.audit(l.releaseEvent(release, answer, number)); err != nil {
		return nil, err
	}
	l.log().
		Info("login completed", "country", l.Person.Country, "level", release.Level, "transaction_id", l.transactionID())
	l.keepSession(ctx)
	l.cookies.Ended = true
	return HandOver{Message: *answer.Message}, nil
}

func (l *login) releaseEvent(release Release, answer Answer, number *pnrbinding.Binding) audit.Event {
	event := audit.Event{
		Kind: audit.Release, MessageID: answer.Message.ID, InResponseTo: l.request.ID,
		AssertionID: answer.AssertionID, Level: release.Level,
	}
	for _, attribute := range answer.Attributes {
		event.Attributes = append(event.Attributes, attribute.Name.FriendlyName())
	}
	if number != nil {
		event.Processes = number.Processes
	}
	return event
}

// describe returns the release of the person with some attributes.
func (l *login) describe(attributes attrsets.Attributes) Release {
	level := l.request.givenLevel(l.Person.Level)
	return Release{
		Reference:      l.Ticket.ID,
		CountryOfBirth: l.Person.CountryOfBirth,
		Prid:           l.Person.Attributes.First(attrsets.Prid),
		Attributes:     attributes,
		OriginalNames:  l.Person.OriginalNames,
		AddressParts:   l.Person.AddressParts,
		Level:          l.levelURI(level),
		Instant:        l.Person.Instant,
		Country:        l.Person.Country,
		Authority:      l.Person.Source,
		ProxyCount:     l.Person.ProxyCount,
		ClientAddress:  l.Address,
	}
}

// releasable returns those of the person's attributes that the service may have.
func (l *login) releasable(number *pnrbinding.Binding) (attrsets.Attributes, error) {
	known, wishes := l.attributesOf(l.Person), l.service.Attributes
	if number != nil {
		known = known.
			With(wishes.Number().Name, string(number.Number)).
			With(attrsets.PersonalIdentityNumberBinding, number.ProcessList())
	}
	if original := l.Person.Original; original != nil && mayHaveOriginal(*l.service, original.Holds) {
		known = known.With(attrsets.AuthServerSignature, base64.StdEncoding.EncodeToString(original.Document))
	} else if slices.Contains(wishes.Required(), attrsets.AuthServerSignature) {
		return nil, Denied.Withf("the service requires authServerSignature, which holds attributes that it may not get")
	}
	if l.Person.Identifier == "" {
		wishes = singly(wishes)
	}
	released, err := wishes.Release(known)
	if err != nil {
		return nil, NotAuthenticated.Withf("%v", err)
	}
	return released, nil
}

// wantsOriginal reports whether the service asks for the source's own assertion.
func (l *login) wantsOriginal() bool {
	return slices.Contains(l.service.Attributes.Names(), attrsets.AuthServerSignature)
}

// mayHaveOriginal keeps the source's own assertion from being a way around the release rules.
func mayHaveOriginal(service Service, holds []eidas.AttributeName) bool {
	allowed := service.Attributes.Names()
	isWithheld := func(held eidas.AttributeName) bool {
		target := convert.Target(held)
		return target == "" || !slices.Contains(allowed, target)
	}
	return service.AnyOriginal || !slices.ContainsFunc(holds, isWithheld)
}

func (l *login) levelURI(level eidas.Level) string {
	if l.request.Ping {
		return TestLevel
	}
	return LevelURI(level)
}
