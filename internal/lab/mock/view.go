package mock

import (
	"cmp"
	_ "embed"
	"html/template"
	"net/http"
)

// field is a form field, a button or a row of a table.
type field struct{ Name, Value, Label string }

// choice is a group of radio buttons, of which the first is checked.
type choice struct {
	Name, Legend string
	Options      []field
}

type table struct {
	ID, Caption string
	Rows        []field
}

type view struct {
	Status      int
	Title, Lead string
	Alert       string
	// Tables stand above the form, and Notes below.
	Tables, Notes []table
	// Conversions, unless nil, stand before the Tables. Again is a heading for the form under them.
	Conversions []conversion
	Again       string
	Action      string
	Hidden      []field
	Choices     []choice
	// Typed are text boxes, and Folded more choices, under the summary More.
	More   string
	Typed  []field
	Folded []choice
	// Buttons log in, and Failures end in an error.
	Buttons, Failures []field
	AutoSubmit        bool
}

//go:embed view.html
var viewSource string

// Style is the look of all the lab's pages and reports.
//
//go:embed style.css
var Style string

var viewTemplate = template.Must(template.New("").Funcs(template.FuncMap{
	"style": func() template.CSS { return template.CSS(Style) }, //nolint:gosec // it is our own
}).Parse(viewSource))

func (v view) write(w http.ResponseWriter) {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(cmp.Or(v.Status, http.StatusOK))
	_ = viewTemplate.Execute(w, v) // the client has gone
}
