package login

import (
	"context"
	"encoding/base64"
	"errors"
	"slices"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/front/samlidp"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/pnrbinding"
)

func (l *login) releasable(binding *pnrbinding.Binding) (attrsets.Attributes, error) {
	known := l.person.Attributes
	if l.requester.Openfed {
		known = l.National.WithSubjectIDs(known, l.person.Identifier, l.requester.ID)
	}
	if binding != nil {
		known = known.With(l.requester.Attributes.Number().Name, string(binding.Number)).
			With(attrsets.PersonalIdentityNumberBinding, binding.ProcessList())
	}
	if original := l.person.Original; original != nil && mayHaveOriginal(l.requester, original.Holds) {
		known = known.With(attrsets.AuthServerSignature, base64.StdEncoding.EncodeToString(original.Document))
	} else if slices.Contains(l.requester.Attributes.Required(), attrsets.AuthServerSignature) {
		return nil, protocol.ResponderFault(saml.StatusRequestDenied, "the service requires authServerSignature, which holds attributes that it may not get")
	}
	released, err := l.requester.Attributes.Release(known)
	if err != nil {
		return nil, protocol.ResponderFault(saml.StatusAuthnFailed, "%v", err)
	}
	return released, nil
}

func (l *login) wantsOriginal() bool {
	return slices.Contains(l.requester.Attributes.Names(), attrsets.AuthServerSignature)
}

// mayHaveOriginal keeps the foreign assertion from being a way around the release rules.
func mayHaveOriginal(sp samlidp.Requester, holds []eidas.AttributeName) bool {
	names := sp.Attributes.Names()
	return sp.ForeignAssertion || !slices.ContainsFunc(holds, func(held eidas.AttributeName) bool {
		return convert.Target(held) == "" || !slices.Contains(names, convert.Target(held))
	})
}

func (l *login) statement(attributes attrsets.Attributes) samlidp.Statement {
	level, _ := l.request.Levels.Best(l.person.Level)
	return samlidp.Statement{
		ID: protocol.NewID(), Prid: l.person.Attributes.First(attrsets.Prid), Attributes: attributes, Level: l.levelURI(level),
		Instant: l.person.Instant, Authority: l.person.Node, CountryAlias: l.National.CountryAlias(l.person.Country),
		ClientAddress: l.Address, ProxyCount: l.person.ProxyCount,
	}
}

// compose returns all that the SP is to be told.
func (l *login) compose(binding *pnrbinding.Binding) (statement samlidp.Statement, err error) {
	if _, found := l.request.Levels.Best(l.person.Level); !found && !l.request.Ping {
		return statement, errors.New("the member state's level satisfies none that the SP accepts")
	}
	released, err := l.releasable(binding)
	if statement = l.statement(released); err == nil && l.request.Signing != nil {
		statement.Attributes, err = l.National.WithProofs(l.request, l.requester, statement)
	}
	if name := l.requester.Bundle; name != "" {
		statement.Attributes = statement.Attributes.With(name, convert.NewBundle(statement.Attributes, l.person.Originals).WithAddressParts(l.person.AddressParts).Encode())
	}
	return statement, err
}

// release issues the assertion, or has the SP's matching service issue it. The binding is nil if there is no number to add.
func (l *login) release(ctx context.Context, binding *pnrbinding.Binding) (Step, error) {
	statement, err := l.compose(binding)
	if err != nil {
		return Step{}, err
	}
	var response protocol.Outbound
	if l.requester.Matching.Service == "" {
		response, err = l.National.Succeed(l.request, l.requester, statement)
	} else {
		response, err = l.relay(ctx, &statement)
	}
	if errors.Is(err, errAskUser) {
		return l.await(ctx, Entering, binding)
	} else if err != nil {
		return Step{}, err
	}
	event := audit.Event{
		Kind: audit.Release, MessageID: response.ID, InResponseTo: l.request.RequestID, AssertionID: statement.ID, Level: statement.Level,
	}
	for _, attribute := range statement.Attributes {
		event.Attributes = append(event.Attributes, attribute.Name.FriendlyName())
	}
	if binding != nil {
		event.Processes = binding.Processes
	}
	if err := l.record(event); err != nil {
		return Step{}, err
	}
	l.log().Info("login completed", "country", l.person.Country, "level", event.Level, "transaction_id", l.transactionID())
	l.keepSession(ctx)
	return Step{Message: &response, Ended: true}, nil
}
