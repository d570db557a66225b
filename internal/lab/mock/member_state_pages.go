package mock

import (
	"cmp"
	"encoding/base64"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/source/hub/ida"
)

// Handler serves the node under its BaseURL, with a page to pick or type an answer on.
func (m *MemberState) Handler() http.Handler {
	routes := http.NewServeMux()
	routes.HandleFunc("/sso", m.showChoices)
	routes.HandleFunc("POST /answer", m.answer)
	return http.MaxBytesHandler(routes, 1<<20)
}

func listed(lines []string) (rows []field) {
	for _, line := range lines {
		source, rule, _ := strings.Cut(line, ": ")
		rows = append(rows, field{Name: source, Value: rule})
	}
	return rows
}

func (m *MemberState) showChoices(w http.ResponseWriter, r *http.Request) {
	message, err := protocol.FromRedirect(r.URL.RawQuery, protocol.RequestField)
	if r.Method == http.MethodPost && r.ParseForm() == nil {
		message, err = protocol.FromPost(r.PostForm, protocol.RequestField)
	}
	var request Request
	if err == nil {
		request, err = m.ReadRequest(message)
	}
	if err != nil {
		view{
			Status: http.StatusBadRequest,
			Title:  "The connector's request is refused",
			Tables: []table{{"broken", "What it breaks", listed(strings.Split(err.Error(), "\n"))}},
		}.write(w)
		return
	}
	if _, visit := m.Journal.read(r); visit.persona != "" {
		m.respond(w, r, request, url.Values{"persona": {visit.persona}})
		return
	}
	page := m.choices(request)
	if r.PostForm.Get("registration") == "true" {
		page.Lead = "The user wants to register. " + page.Lead
	}
	page.write(w)
}

var typeable = []eidas.AttributeName{
	eidas.PersonIdentifier,
	eidas.CurrentGivenName,
	eidas.CurrentFamilyName,
	eidas.DateOfBirth,
}

var statuses = []field{
	{
		"persona",
		"none",
		"Fail the authentication",
	},
	{"persona", "low", "Fall short of the level"},
	{"persona", "denied", "Refuse consent"},
}

func (m *MemberState) choices(request Request) view {
	page := view{
		Title:  strings.TrimSpace("Mock member state " + string(m.Country) + " " + m.Name),
		Action: m.BaseURL + "/answer",
		Lead:   "Log in as a fictional citizen. This mock is " + cmp.Or(m.Kind.About, Kinds[0].About) + ".",
		Hidden: []field{{Name: "id", Value: request.ID}, {Name: "relay", Value: request.RelayState}},
		More:   "Type a person, or pick a level or a fault",
	}
	for _, name := range request.Attributes {
		page.Hidden = append(page.Hidden, field{Name: "attribute", Value: name})
	}
	for i, persona := range m.Personas() {
		page.Buttons = append(page.Buttons, field{"persona", strconv.Itoa(i), persona.Label})
	}
	page.Failures = statuses
	for _, name := range typeable {
		page.Typed = append(
			page.Typed,
			field{Name: name.FriendlyName(), Label: name.FriendlyName() + ", in place of the person's own"},
		)
	}
	levels := choice{"level", "Level", []field{{Value: request.Level, Label: "The one that was asked for"}}}
	for _, level := range m.allLevels() {
		levels.Options = append(levels.Options, field{Value: level, Label: level})
	}
	faults := choice{"fault", "Fault", []field{{Label: "None"}}}
	for _, fault := range m.faults() {
		faults.Options = append(faults.Options, field{Value: fault.Name, Label: fault.About})
	}
	page.Folded = []choice{levels, faults}
	if request.Advice != nil {
		page.Notes = []table{{"advice", "What the connector should do and does not", listed(request.Advice)}}
	}
	return page
}

func (m *MemberState) allLevels() (uris []string) {
	if m.isHub() {
		return ida.Levels[:]
	}
	for _, level := range eidas.Levels() {
		uris = append(uris, level.URI())
	}
	return uris
}

func (m *MemberState) answer(w http.ResponseWriter, r *http.Request) {
	if err := r.ParseForm(); err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	form := r.PostForm
	m.respond(
		w,
		r,
		Request{
			ID:         form.Get("id"),
			RelayState: form.Get("relay"),
			Level:      form.Get("level"),
			Attributes: form["attribute"],
		},
		form,
	)
}

func (m *MemberState) compose(request Request, form url.Values) (*Draft, error) {
	index, err := strconv.Atoi(form.Get("persona"))
	if err != nil || index < 0 || index >= len(m.Personas()) {
		subStatus := map[string]string{"low": saml.StatusNoAuthnContext, "denied": saml.StatusRequestDenied}[form.Get("persona")]
		return m.Decline(request, cmp.Or(subStatus, saml.StatusAuthnFailed)), nil
	}
	persona := m.Personas()[index]
	for _, name := range typeable {
		if typed := strings.TrimSpace(form.Get(name.FriendlyName())); typed != "" {
			persona = persona.With(name, eidas.Value{Text: typed})
		}
	}
	draft := m.Authenticate(request, persona)
	if fault := form.Get("fault"); fault != "" {
		return draft, m.Spoil(draft, fault)
	}
	return draft, nil
}

func (m *MemberState) respond(w http.ResponseWriter, r *http.Request, request Request, form url.Values) {
	draft, err := m.compose(request, form)
	if err == nil {
		m.Journal.noteSent(r, append(sentRows(draft.Event), sentRows(draft.Assertion)...))
		err = draft.Seal()
	}
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	if m.Kind.euNode && draft.Response.Child(protocol.SAML, "EncryptedAssertion") == nil &&
		draft.Response.Child(protocol.SAML, "Assertion") == nil {
		request.RelayState = ""
	}
	view{
		Title:      "Back to Sweden",
		Action:     m.connector.consumerURL,
		AutoSubmit: true,
		Buttons:    []field{{Label: "Continue"}},
		Hidden: []field{
			{Name: "SAMLResponse", Value: base64.StdEncoding.EncodeToString(xmltree.Marshal(draft.Response))},
			{Name: "RelayState", Value: request.RelayState},
		},
	}.write(w)
}

// sentRows lists what an assertion says, as it says it.
func sentRows(assertion *xmltree.Element) (rows []field) {
	if assertion == nil {
		return nil
	}
	assertion.Walk(func(e *xmltree.Element) bool {
		switch {
		case e.Is(protocol.SAML, "AuthnContextClassRef"):
			rows = append(rows, field{Name: "level", Value: e.Text()})
		case e.Is(protocol.SAML, "AttributeValue"):
			name, value := e.Parent.Attr("Name"), e.Text()
			if address, err := eidas.ParseAddress(value); err == nil && name == string(eidas.CurrentAddress) {
				value = ""
				for part, text := range address.Parts() {
					value += part + ": " + text + "\n"
				}
			}
			for part := range e.Elements() {
				value += part.Local + ": " + part.Text() + "\n"
			}
			for _, attr := range e.Attrs {
				if attr.Local != "type" {
					value += " (" + attr.Local + "=" + attr.Value + ")"
				}
			}
			rows = append(rows, field{Name: name[strings.LastIndexByte(name, '/')+1:], Value: value})
		}
		return true
	})
	return rows
}
