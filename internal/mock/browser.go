package mock

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"slices"
	"strings"
	"time"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// Browser follows redirects, keeps cookies and submits forms. It has no JavaScript.
type Browser struct {
	Client *http.Client
	Header http.Header
}

// NewBrowser returns a browser with no cookies, which uses no proxy.
func NewBrowser() *Browser {
	jar, _ := cookiejar.New(nil) // it never fails
	return &Browser{&http.Client{Jar: jar, Transport: &http.Transport{IdleConnTimeout: time.Second}, Timeout: time.Minute}, http.Header{}}
}

// Page is what a browser shows.
type Page struct {
	URL    *url.URL
	Status int
	Header http.Header
	Body   string

	// Action and Fields are those of its form.
	Action  string
	Fields  url.Values
	Buttons []Button
	Rows    [][]string

	browser *Browser
}

// Button is a submit button.
type Button struct {
	Name, Value string
	Disabled    bool
}

// Get opens a URL.
func (b *Browser) Get(ctx context.Context, target string) (*Page, error) {
	return b.send(ctx, http.MethodGet, target, "")
}

// Post sends a form.
func (b *Browser) Post(ctx context.Context, target string, form url.Values) (*Page, error) {
	return b.send(ctx, http.MethodPost, target, form.Encode())
}

func (b *Browser) send(ctx context.Context, method, target, form string) (*Page, error) {
	request, err := http.NewRequestWithContext(ctx, method, target, strings.NewReader(form))
	if err != nil {
		return nil, err
	}
	request.Header = b.Header.Clone()
	if method == http.MethodPost {
		request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	}
	response, err := b.Client.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil {
		return nil, err
	}
	page := &Page{URL: response.Request.URL, Status: response.StatusCode, Header: response.Header, Body: string(body), Fields: url.Values{}, browser: b}
	document, err := html.Parse(strings.NewReader(page.Body))
	if err != nil {
		return nil, err
	}
	for node := range document.Descendants() {
		page.read(node)
	}
	return page, nil
}

func (p *Page) read(node *html.Node) {
	attribute := func(name string) string {
		for _, attr := range node.Attr {
			if attr.Key == name {
				return attr.Val
			}
		}
		return ""
	}
	switch node.DataAtom {
	case atom.Form:
		if action, err := p.URL.Parse(attribute("action")); err == nil {
			p.Action = action.String()
		}
	case atom.Input:
		if name := attribute("name"); name != "" {
			p.Fields.Add(name, attribute("value"))
		}
	case atom.Button:
		disabled := slices.ContainsFunc(node.Attr, func(attr html.Attribute) bool { return attr.Key == "disabled" })
		p.Buttons = append(p.Buttons, Button{attribute("name"), attribute("value"), disabled})
	case atom.Tr:
		var cells []string
		for cell := range node.ChildNodes() {
			if cell.FirstChild != nil {
				cells = append(cells, cell.FirstChild.Data)
			}
		}
		p.Rows = append(p.Rows, cells)
	}
}

// Press submits the form with one of its enabled buttons.
func (p *Page) Press(ctx context.Context, name, value string) (*Page, error) {
	if !slices.Contains(p.Buttons, Button{Name: name, Value: value}) {
		return nil, fmt.Errorf("%s has no button %s=%s (status %d)", p.URL.Path, name, value, p.Status)
	}
	form := maps.Clone(p.Fields)
	form.Set(name, value)
	return p.browser.Post(ctx, p.Action, form)
}

// Continue submits a form that hands a message over.
func (p *Page) Continue(ctx context.Context) (*Page, error) {
	if !p.Fields.Has("SAMLRequest") && !p.Fields.Has("SAMLResponse") {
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
		case page.Fields.Has("SAMLRequest") || page.Fields.Has("SAMLResponse"):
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
