package mock

import (
	"cmp"
	"context"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// TestService is a page to log in from as one of several SPs, which then shows what arrived.
type TestService struct {
	Providers []*ServiceProvider
	// Clients speak OpenID Connect, to the provider that Discover finds.
	Clients  []*Client
	Discover func(context.Context) (*Provider, error)
	Journal  *Journal
}

// Handler serves one SP on a page of its own.
func (sp *ServiceProvider) Handler() http.Handler {
	return TestService{Providers: []*ServiceProvider{sp}}.Handler()
}

// Handler serves the page at the root, and each SP's assertion consumer.
func (s TestService) Handler() http.Handler {
	routes := http.NewServeMux()
	routes.HandleFunc("GET /{$}", func(w http.ResponseWriter, _ *http.Request) {
		s.page("The Example Service", "A Swedish service provider that takes foreign eIDs.").
			write(w)
	})
	routes.HandleFunc("POST /login", s.logIn)
	for _, sp := range s.Providers {
		routes.HandleFunc("POST "+sp.AcsURL.Path, func(w http.ResponseWriter, r *http.Request) { s.consume(sp, w, r) })
	}
	for _, client := range s.Clients {
		callback, _ := url.Parse(client.RedirectURI) // it is our own
		routes.HandleFunc(
			"GET "+callback.Path, func(w http.ResponseWriter, r *http.Request) { s.callBack(client, w, r) },
		)
	}
	return http.MaxBytesHandler(routes, 1<<20)
}

const exampleSignMessage = "# Tenancy agreement\n\nI agree to rent **Example Street 22** from 1 March.\n\n| Item | SEK a month |\n| --- | --- |\n| Rent | 8 400 |\n| Parking | 600 |"

func (s TestService) page(title, lead string) view {
	kinds := choice{Name: "sp", Legend: "Kind of service"}
	for i, sp := range s.Providers {
		kinds.Options = append(kinds.Options, field{Value: strconv.Itoa(i), Label: sp.About})
	}
	for i, client := range s.Clients {
		option := field{Value: strconv.Itoa(len(s.Providers) + i), Label: "OpenID Connect: " + client.About}
		kinds.Options = append(kinds.Options, option)
	}
	page := view{
		Title:   title,
		Lead:    lead,
		Action:  "/login",
		Choices: []choice{kinds},
		More:    "Messages, in Markdown",
		Typed: []field{
			{"sign_message", exampleSignMessage, "Sign message, for the signature service"},
			{"user_message", "", "User message"},
		},
		Buttons: []field{
			{"level", "eidas-nf-sub", "Log in at level substantial, with a notified eID"},
			{"level", "eidas-nf-high", "At level high, notified"},
			{"level", "eidas-sub", "At level substantial, any eID"},
			{"level", "eidas-low", "At any level"},
		},
	}
	if s.Journal != nil {
		people := choice{Name: "who", Legend: "Person", Options: []field{{Label: "Choose at the member state"}}}
		for i, persona := range Personas("XA") {
			people.Options = append(people.Options, field{Value: strconv.Itoa(i), Label: persona.Label})
		}
		page.Choices = append(page.Choices, people)
	}
	return page
}

func (s TestService) logIn(w http.ResponseWriter, r *http.Request) {
	index, err := strconv.Atoi(cmp.Or(r.PostFormValue("sp"), "0"))
	if err != nil || index < 0 || index >= len(s.Providers)+len(s.Clients) {
		http.Error(w, "There is no such kind of service.", http.StatusBadRequest)
		return
	}
	wish := Wish{r.PostFormValue("level"), r.PostFormValue("sign_message"), r.PostFormValue("user_message")}
	if index >= len(s.Providers) {
		s.authorize(s.Clients[index-len(s.Providers)], wish, w, r)
		return
	}
	request, err := s.Providers[index].Request(wish)
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	s.Journal.start(w, r.PostFormValue("who"))
	http.Redirect(w, r, request.URL, http.StatusSeeOther)
}

func (s TestService) consume(sp *ServiceProvider, w http.ResponseWriter, r *http.Request) {
	page := s.page("Logged in", sp.About+" has verified the assertion.")
	_, visit := s.Journal.read(r)
	if visit.sent != nil {
		page.Tables = []table{{"sent", "What the member state sent", visit.sent}}
	}
	encoded := r.PostFormValue("SAMLResponse")
	assertion, err := sp.take(encoded, r.PostFormValue("RelayState"))
	if err != nil {
		page.Title, page.Lead = "Not logged in", err.Error()
		page.Tables = append(page.Tables, table{"status", "What the service received", statusRows(encoded)})
	} else {
		page.showResult(visit.sent, receivedRows(assertion))
	}
	page.write(w)
}

func statusRows(encoded string) (rows []field) {
	document, _ := xmltree.DecodeBase64(encoded)
	response, _ := xmltree.Parse(string(document), protocol.MessageLimits) // what can't be read has no rows
	if status := response.Child(protocol.SAMLP, "Status"); status != nil {
		status.Walk(func(e *xmltree.Element) bool {
			if value := e.Attr("Value") + e.Text(); value != "" {
				rows = append(rows, field{Name: e.Local, Value: value})
			}
			return true
		})
	}
	return rows
}

func receivedRows(assertion *saml.Assertion) (rows []field) {
	for _, statement := range assertion.AttributeStatements {
		for _, attribute := range statement.Attributes {
			var values []string
			for _, value := range attribute.Values {
				values = append(values, value.Value)
			}
			rows = append(
				rows, field{Name: cmp.Or(attribute.FriendlyName, attribute.Name), Value: strings.Join(values, ", ")},
			)
			if document, err := convert.DecodeSafeBase64(strings.Join(values, "")); err == nil {
				rows = append(rows, field{Name: "the same, decoded", Value: document})
			}
		}
	}
	if assertion.Subject != nil && assertion.Subject.NameID != nil {
		rows = append(rows, field{Name: "NameID", Value: assertion.Subject.NameID.Value})
	}
	for _, statement := range assertion.AuthnStatements {
		if level := statement.AuthnContext.AuthnContextClassRef; level != nil {
			rows = append(rows, field{Name: "level", Value: level.Value})
		}
	}
	return rows
}
