package mock

import (
	"encoding/base64"
	"net/http"
	"strconv"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/protocol"
	"example.org/eidas-connector/internal/xmltree"
)

// Handler serves the node under its BaseURL, with a page to pick a persona on.
func (m *MemberState) Handler() http.Handler {
	routes := http.NewServeMux()
	routes.HandleFunc("/sso", m.showPersonas)
	routes.HandleFunc("POST /answer", m.answer)
	return http.MaxBytesHandler(routes, 1<<20)
}

func (m *MemberState) showPersonas(w http.ResponseWriter, r *http.Request) {
	message, err := protocol.FromRedirect(r.URL.RawQuery, protocol.RequestField)
	if r.Method == http.MethodPost && r.ParseForm() == nil {
		message, err = protocol.FromPost(r.PostForm, protocol.RequestField)
	}
	var request Request
	if err == nil {
		request, err = m.ReadRequest(message)
	}
	if err != nil {
		http.Error(w, "The connector's request is refused: "+err.Error(), http.StatusBadRequest)
		return
	}
	if _, visit := m.Journal.read(r); visit.persona != "" {
		m.respond(w, r, request, visit.persona)
		return
	}
	page := view{
		Title: "Mock member state " + string(m.Country), Lead: "Log in as a fictional citizen.", Action: m.BaseURL + "/answer",
		Hidden: []field{{Name: "id", Value: request.ID}, {Name: "relay", Value: request.RelayState}, {Name: "level", Value: request.Level}},
	}
	for _, name := range request.Attributes {
		page.Hidden = append(page.Hidden, field{Name: "attribute", Value: name})
	}
	for i, persona := range Personas(m.Country) {
		page.Buttons = append(page.Buttons, field{"persona", strconv.Itoa(i), persona.Label})
	}
	page.Buttons = append(page.Buttons, field{"persona", "none", "Fail the authentication"}, field{"persona", "low", "Fall short of the level"})
	page.write(w)
}

func (m *MemberState) answer(w http.ResponseWriter, r *http.Request) {
	if err := r.ParseForm(); err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	form := r.PostForm
	request := Request{ID: form.Get("id"), RelayState: form.Get("relay"), Level: form.Get("level"), Attributes: form["attribute"]}
	m.respond(w, r, request, form.Get("persona"))
}

func (m *MemberState) respond(w http.ResponseWriter, r *http.Request, request Request, persona string) {
	draft, personas := m.Decline(request, saml.StatusAuthnFailed), Personas(m.Country)
	if index, err := strconv.Atoi(persona); err == nil && index >= 0 && index < len(personas) {
		draft = m.Authenticate(request, personas[index])
		m.Journal.noteSent(r, sentRows(draft.Assertion))
	} else if persona == "low" {
		draft = m.Decline(request, saml.StatusNoAuthnContext)
	}
	if err := draft.Seal(); err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	view{
		Title: "Back to Sweden", Action: m.connector.consumerURL, AutoSubmit: true, Buttons: []field{{Label: "Continue"}},
		Hidden: []field{
			{Name: "SAMLResponse", Value: base64.StdEncoding.EncodeToString(xmltree.Marshal(draft.Response))},
			{Name: "RelayState", Value: request.RelayState},
		},
	}.write(w)
}
