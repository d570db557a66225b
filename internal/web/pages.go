package web

import (
	"bytes"
	"html/template"
	"net/http"
	"strconv"

	"github.com/labstack/echo/v4"

	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/web/richtext"
	"example.org/eidas-connector/internal/web/theme"
)

// view is the data of one page's template.
type view interface{ base() *layout }

// layout is what every page has.
type layout struct {
	*theme.Theme
	T     *theme.Language
	Style template.CSS
	Brand string
	Title string

	// A page of a login has these. Action is its own address.
	Action               string
	Service, Description string
	Logo                 template.URL
	Signing              bool

	out *bytes.Buffer
}

func (l *layout) base() *layout { return l }

// OperatedBy names the operator, or is empty.
func (l *layout) OperatedBy() string {
	name := l.Operator.English
	if l.T.Code == "sv" {
		name = l.Operator.Swedish
	}
	if name == "" {
		return ""
	}
	return theme.Fill(l.T.OperatedBy, name)
}

func (s *Site) loginLayout(c echo.Context, step login.Step, address login.GoTo) layout {
	t := s.language(c)
	language := t.Base()
	return layout{
		T:           t,
		Action:      s.pageURL(step.Reference, address),
		Service:     step.Service.Name(language, "en", "sv"),
		Description: step.Service.Descriptions.In(language, "en", "sv"),
		//nolint:gosec // a service's logo is https or data:image, and an img runs no script
		Logo:    template.URL(step.Service.Logo),
		Signing: step.Signing,
	}
}

// promptView is what the pages with a question for an authenticated user have.
type promptView struct {
	layout
	Person, Country string
	Flag            template.HTML
}

func (s *Site) promptView(c echo.Context, step login.Step, state login.State, prompt login.Prompt) promptView {
	around := s.loginLayout(c, step, login.GoTo{State: state, Proof: prompt.Proof})
	return promptView{around, prompt.Name, around.T.CountryName(prompt.Country), theme.Flag(prompt.Country)}
}

func (s *Site) showConsent(c echo.Context, step login.Step, page login.ConsentPage) error {
	view := struct {
		promptView
		NumberRequired bool
	}{s.promptView(c, step, login.Consenting, page.Prompt), page.Required}
	view.Title = view.T.ConsentTitle
	return s.render(c, http.StatusOK, "consent", &view)
}

func (s *Site) showNumber(c echo.Context, step login.Step, page login.NumberPage) error {
	view := struct {
		promptView
		NumberRequired bool
		Label, Alert   string
	}{promptView: s.promptView(c, step, login.Enrolling, page.Prompt), NumberRequired: page.Required}
	t := view.T
	view.Title, view.Label = t.NumberTitle, t.NumberLabel
	view.Alert = map[login.Refusal]string{login.NotANumber: t.NotANumber, login.NotBound: t.NumberNotBound}[page.Refusal]
	return s.render(c, http.StatusOK, "number", &view)
}

func (s *Site) showAttribute(c echo.Context, step login.Step, page login.AttributePage) error {
	view := struct {
		promptView
		Label string
	}{promptView: s.promptView(c, step, login.Entering, page.Prompt)}
	view.Title, view.Label = view.T.AttributeTitle, page.Label.In(view.T.Code)
	return s.render(c, http.StatusOK, "attribute", &view)
}

func (s *Site) showSign(c echo.Context, step login.Step, page login.SignPage) (err error) {
	view := struct {
		promptView
		Text                    template.HTML
		TextLanguage, Documents string
	}{promptView: s.promptView(c, step, login.Signing, page.Prompt)}
	view.Title = view.T.SignTitle
	if page.Documents > 0 {
		view.Documents = theme.Fill(view.T.SignDocuments, strconv.Itoa(page.Documents))
	}
	if page.Messages != nil {
		message := pickMessage(page.Messages, view.T)
		view.TextLanguage = message.Language
		view.Text, err = renderText(message.Text)
		if err != nil {
			return err
		}
	}
	return s.render(c, http.StatusOK, "sign", &view)
}

func renderText(text login.Text) (template.HTML, error) {
	return richtext.Text{Format: richtext.Format(text.Format), Source: text.Source}.Render()
}
