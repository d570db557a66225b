package mock

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// Page is what a browser shows.
type Page struct {
	URL    *url.URL
	Status int
	Header http.Header
	Body   string
	// Text is what a reader sees of it.
	Text string

	// Form is the one that hands a message over, or else the first.
	Form
	// Buttons are those of every form.
	Buttons []Button
	// Links have the address of each link that has an id.
	Links map[string]string
	// Targets have the address of every link.
	Targets []string
	// Tables have the text of each cell, by the table's id.
	Tables map[string][][]string

	forms   []Form
	browser *Browser
}

// Form is a form, with the values that it would send. Fields can be typed into.
type Form struct {
	Action  string
	Fields  url.Values
	buttons []Button
}

// handsOver reports whether the form holds a SAML message.
func (f Form) handsOver() bool { return f.Fields.Has("SAMLRequest") || f.Fields.Has("SAMLResponse") }

// Button is a submit button.
type Button struct {
	Name, Value string
	Disabled    bool
}

func attribute(node *html.Node, name string) (value string, present bool) {
	if at := slices.IndexFunc(node.Attr, func(attr html.Attribute) bool { return attr.Key == name }); at >= 0 {
		return node.Attr[at].Val, true
	}
	return "", false
}

func text(node *html.Node) string {
	var all strings.Builder
	for inner := range node.Descendants() {
		if inner.Type == html.TextNode && inner.Parent.DataAtom != atom.Script && inner.Parent.DataAtom != atom.Style {
			all.WriteString(inner.Data)
		}
	}
	return all.String()
}

func (p *Page) parse() error {
	document, err := html.ParseWithOptions(strings.NewReader(p.Body), html.ParseOptionEnableScripting(false))
	if err != nil {
		return err
	}
	p.Fields, p.Tables, p.Links = url.Values{}, map[string][][]string{}, map[string]string{}
	for node := range document.Descendants() {
		switch node.DataAtom {
		case atom.Form:
			form := p.readForm(node)
			if p.forms == nil || form.handsOver() {
				p.Form = form
			}
			p.forms, p.Buttons = append(p.forms, form), append(p.Buttons, form.buttons...)
		case atom.A:
			target, _ := attribute(node, "href")
			p.Targets = append(p.Targets, target)
			if id, has := attribute(node, "id"); has {
				p.Links[id] = target
			}
		case atom.Body:
			p.Text = strings.Join(strings.Fields(text(node)), " ")
		case atom.Table:
			id, _ := attribute(node, "id")
			p.Tables[id] = readRows(node)
		}
	}
	return nil
}

func (p *Page) readForm(element *html.Node) Form {
	form := Form{Fields: url.Values{}}
	target, _ := attribute(element, "action")
	if action, err := p.URL.Parse(target); err == nil {
		form.Action = action.String()
	}
	for node := range element.Descendants() {
		name, _ := attribute(node, "name")
		value, _ := attribute(node, "value")
		kind, _ := attribute(node, "type")
		_, disabled := attribute(node, "disabled")
		_, checked := attribute(node, "checked")
		switch {
		case node.DataAtom == atom.Button || node.DataAtom == atom.Input && (kind == "submit" || kind == "image"):
			form.buttons = append(form.buttons, Button{name, value, disabled})
		case name == "":
		case node.DataAtom == atom.Textarea:
			form.Fields.Add(name, text(node))
		case node.DataAtom == atom.Input && (checked || kind != "radio" && kind != "checkbox"):
			form.Fields.Add(name, value)
		}
	}
	return form
}

func readRows(table *html.Node) (rows [][]string) {
	for row := range table.Descendants() {
		if row.DataAtom != atom.Tr {
			continue
		}
		var cells []string
		for cell := range row.ChildNodes() {
			cells = append(cells, text(cell))
		}
		rows = append(rows, cells)
	}
	return rows
}

// Press submits a form with one of its enabled buttons.
func (p *Page) Press(ctx context.Context, name, value string) (*Page, error) {
	for _, form := range p.forms {
		if slices.Contains(form.buttons, Button{Name: name, Value: value}) {
			fields := maps.Clone(form.Fields)
			fields.Set(name, value)
			return p.browser.Post(ctx, form.Action, fields)
		}
	}
	return nil, fmt.Errorf("%s has no button %s=%s (status %d)", p.URL.Path, name, value, p.Status)
}

// Continue submits a form that hands a message over.
func (p *Page) Continue(ctx context.Context) (*Page, error) {
	if !p.handsOver() {
		return nil, fmt.Errorf("%s hands over no message (status %d)", p.URL.Path, p.Status)
	}
	return p.browser.Post(ctx, p.Action, p.Fields)
}

// Click goes on from page to page, for as long as one has a message to hand over or one of the buttons.
func (p *Page) Click(ctx context.Context, choices ...Button) (page *Page, err error) {
	page = p
	for range 20 {
		at := slices.IndexFunc(choices, func(choice Button) bool { return slices.Contains(page.Buttons, choice) })
		switch {
		case at >= 0:
			page, err = page.Press(ctx, choices[at].Name, choices[at].Value)
		case page.handsOver():
			page, err = page.Continue(ctx)
		default:
			return page, nil
		}
		if err != nil {
			return nil, err
		}
	}
	return nil, errors.New("the login goes round in circles")
}
