package web

import (
	"bytes"
	"html/template"
	"net/http"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/ops/telemetry"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/web/theme"
)

type page struct {
	*theme.Theme
	T           *theme.Language
	Style       template.CSS
	Brand       string
	Title, Lead string
	Message     *protocol.Outbound

	// A page with a question has these.
	Action               string
	Service, Description string
	Logo                 template.URL
	Signing              bool
	Text                 template.HTML // that the SP wrote
	TextLanguage         string

	Countries []template.HTML
	Providers []providerRow
	// Hubs are the countries where a user can register, and Back leads from one to the countries.
	Hubs             []link
	Back             string
	Alert            string
	Searchable, Ping bool

	Person, Country string
	Flag            template.HTML
	Label           string
	NumberRequired  bool

	Translations      []translation
	Detail, Reference string

	out *bytes.Buffer
}

// WriteCountries is for the template, which would copy the longest part of the page three times over.
func (p *page) WriteCountries() template.HTML {
	for _, button := range p.Countries {
		p.out.WriteString(string(button))
	}
	return ""
}

// show carries a step out. A page that a message has led to gets an address of
// its own: a reload must not send the message again, which would be a replay.
func (s *Site) show(c echo.Context, step login.Step) error {
	telemetry.Reference(c.Request().Context(), step.Reference)
	s.keepCookies(c, step)
	if step.Message != nil {
		c.Response().Header().Set(echo.HeaderContentSecurityPolicy, s.prepared.handOverPolicy)
	}
	switch {
	case step.Trouble != login.NoTrouble:
		return s.showTrouble(c, s.language(c), step)
	case step.Page != login.NoPage && step.Issued.ID != "":
		return c.Redirect(http.StatusSeeOther, s.pageURL(step))
	case step.Page == login.Choosing:
		return s.showCountries(c, s.language(c), step)
	case step.Page != login.NoPage:
		return s.showQuestion(c, s.language(c), step)
	case step.Message.Field == "":
		return c.Redirect(http.StatusSeeOther, step.Message.URL)
	}
	return s.handOver(c, step)
}

func (s *Site) servicePage(t *theme.Language, title string, step login.Step) page {
	base, _, _ := strings.Cut(t.Code, "-")
	return page{
		T: t, Title: title, Service: step.SP.Name(base, "en", "sv"), Description: step.SP.Descriptions.In(base, "en", "sv"),
		Logo:   template.URL(step.SP.Logo), //nolint:gosec // metadata admits https and data:image only, and an img runs no script
		Action: s.pageURL(step), Signing: step.Signing != nil, Message: step.Message,
	}
}

func (s *Site) showQuestion(c echo.Context, t *theme.Language, step login.Step) (err error) {
	view := s.servicePage(t, t.ConsentTitle, step)
	view.Person, view.Country, view.Flag, view.NumberRequired = step.Person, t.CountryName(step.Country), theme.Flag(step.Country), step.NumberRequired
	switch step.Page {
	case login.Consenting:
		return s.render(c, http.StatusOK, "consent", view)
	case login.Enrolling:
		view.Title, view.Label = t.NumberTitle, t.NumberLabel
		view.Alert = map[login.Refusal]string{login.NotANumber: t.NotANumber, login.NotBound: t.NumberNotBound}[step.Refusal]
		return s.render(c, http.StatusOK, "number", view)
	case login.Entering:
		if view.Title, view.Label = t.AttributeTitle, step.Label.English; t.Code == "sv" {
			view.Label = step.Label.Swedish
		}
		return s.render(c, http.StatusOK, "attribute", view)
	}
	view.Title = t.SignTitle
	if count := step.Signing.Documents(); count > 0 {
		view.Lead = theme.Fill(t.SignDocuments, strconv.Itoa(count))
	}
	if message := step.Signing.Message; message != nil {
		if view.Text, err = message.Render(); err != nil {
			return err
		}
	}
	return s.render(c, http.StatusOK, "sign", view)
}
