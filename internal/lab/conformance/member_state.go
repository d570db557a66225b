package conformance

import (
	"context"
	"encoding/base64"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
)

const (
	naturalPerson = "http://eidas.europa.eu/attributes/naturalperson/"
	statusPrefix  = "urn:oasis:names:tc:SAML:2.0:status:"
	// nonLatin starts a value of a person that is in its original script.
	nonLatin = "original:"
)

// answerAs reads the connector's request, and returns the way to deliver the member state's response.
func (v *visit) answerAs(state *mock.MemberState, message protocol.Inbound) (step, error) {
	root, err := message.Parse("AuthnRequest")
	if err != nil {
		return nil, fmt.Errorf("the request to the member state: %w", err)
	}
	v.nodeRequest, err = v.keep("The request to "+string(state.Country), xmltree.Marshal(root))
	if err != nil {
		return nil, err
	}
	// A broken rule fails the scenarios that are about it, and no others.
	request, broken := state.ReadRequest(message)
	v.facts = append(
		v.facts,
		fact{"node", string(state.Country)},
		fact{"node_rules", verdict(broken)},
		fact{"node_relay_state", message.RelayState},
	)
	v.variables["node"], v.variables["node_sso"] = state.EntityID(), state.BaseURL+"/sso"

	for _, document := range []*etree.Document{v.nodeRequest, v.connector.eidas} {
		sectors, _ := valuesAt(document, "//SPType")
		for _, sector := range sectors {
			v.facts = append(v.facts, fact{"sp_type", sector})
		}
	}
	if v.Twist == "other-state" {
		state = v.peers.neighbourOf(state)
	}
	draft, err := v.draft(state, request)
	if err == nil {
		err = draft.Seal()
	}
	if err != nil {
		return nil, err
	}
	text := xmltree.Marshal(draft.Response)
	if v.Twist == "response-doctype" {
		text = append([]byte(doctype), text...)
	}
	v.note("The member state's response", text)
	form := url.Values{"SAMLResponse": {base64.StdEncoding.EncodeToString(text)}, "RelayState": {message.RelayState}}
	return func(ctx context.Context) (*mock.Page, error) {
		return v.browser.Post(ctx, v.variables["connector_acs"], form)
	}, nil
}

func (v *visit) draft(state *mock.MemberState, request mock.Request) (draft *mock.Draft, err error) {
	if v.Persona < 0 || v.Persona >= len(state.Personas()) {
		return nil, mistakeIn("persona", "there is no such persona")
	}
	persona := state.Personas()[v.Persona]
	for _, short := range slices.Sorted(maps.Keys(v.Person)) {
		name := naturalPerson + short
		if strings.Contains(short, ":") {
			name = short
		}
		var values []eidas.Value
		for _, text := range v.Person[short] {
			text, original := strings.CutPrefix(text, nonLatin)
			values = append(values, eidas.Value{Text: text, NonLatin: original})
		}
		// What a scenario names is sent, asked for or not.
		persona = persona.With(eidas.AttributeName(name), values...)
		request.Attributes = append(request.Attributes, name)
	}
	if v.Level != "" {
		request.Level = v.Level
	}
	if v.Status != "" {
		draft = state.Decline(request, statusPrefix+v.Status)
	} else {
		draft = state.Authenticate(request, persona)
		v.variables["foreign_assertion_id"] = draft.Assertion.Attr("ID")
		draft.Assertion, err = v.Assertion.apply(draft.Assertion, v.variables)
	}
	if err == nil {
		draft.Response, err = v.Response.apply(draft.Response, v.variables)
	}
	if err == nil && v.Fault != "" {
		if err := state.Spoil(draft, v.Fault); err != nil {
			return nil, mistakeIn(v.Fault, "%v", err)
		}
	}
	if err == nil && draft.Assertion != nil {
		v.note("The member state's assertion", xmltree.Marshal(draft.Assertion))
	}
	return draft, err
}
