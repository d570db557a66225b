package web

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"errors"
	"fmt"
	"html/template"
	"net/http"
	"slices"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/protocol"
	"example.org/eidas-connector/internal/telemetry"
)

var (
	//go:embed assets/pages.html
	pageSource string
	//go:embed assets/style.css
	style string
	//go:embed assets/logo.svg
	logo []byte
)

// script saves a click on the hand-over page.
const script = "document.forms[0].submit()"

//nolint:gosec // the style and the script are our own
var pages = template.Must(template.New("").Funcs(template.FuncMap{
	"style":  func() template.CSS { return template.CSS(style) },
	"script": func() template.JS { return script },
}).Parse(pageSource))

func hashSource(content string) string {
	hash := sha256.Sum256([]byte(content))
	return "'sha256-" + base64.StdEncoding.EncodeToString(hash[:]) + "'"
}

type page struct {
	T     *texts
	Title string

	Service, Description     string
	Logo                     template.URL
	Action                   string
	Languages                []*texts
	Countries                []countryButton
	Declined, NumberRequired bool

	Message           *protocol.Outbound
	Advice            string
	Detail, Reference string
}

type countryButton struct {
	Code           eidas.Country
	Name, Obstacle string
}

func (s *Site) show(c echo.Context, step login.Step) error {
	telemetry.Reference(c.Request().Context(), step.Reference)
	if step.Ended {
		s.dropTicket(c, step.Reference)
	}
	t := s.language(c)
	if step.Message != nil {
		// The peer may redirect anywhere after the POST, an app's own scheme included.
		c.Response().Header().Set(echo.HeaderContentSecurityPolicy, contentPolicy)
	}
	switch {
	case step.Trouble != login.NoTrouble:
		return showTrouble(c, t, step)
	case step.Consent:
		view := s.servicePage(t, t.ConsentTitle, step)
		view.NumberRequired = step.NumberRequired
		return render(c, http.StatusOK, "consent", view)
	case step.Message == nil:
		return s.showCountries(c, t, step)
	case step.Message.Field == "":
		return c.Redirect(http.StatusSeeOther, step.Message.URL)
	}
	return render(c, http.StatusOK, "handover", page{T: t, Title: t.HandOverTitle, Message: step.Message})
}

func (s *Site) servicePage(t *texts, title string, step login.Step) page {
	return page{
		T: t, Title: title, Service: step.SP.Name(t.Code, english.Code, swedish.Code),
		Description: step.SP.Descriptions.In(t.Code, english.Code, swedish.Code),
		Logo:        template.URL(step.SP.Logo), //nolint:gosec // metadata admits https and data:image only, and an img runs no script
		Action:      s.pageURL(step), Languages: languages, Declined: step.Declined,
	}
}

func (s *Site) showCountries(c echo.Context, t *texts, step login.Step) error {
	view := s.servicePage(t, t.ChooseTitle, step)
	obstacles := map[login.Obstacle]string{login.LevelTooLow: t.LevelTooLow, login.NotServed: t.NotServed}
	for _, choice := range step.Choices {
		view.Countries = append(view.Countries, countryButton{choice.Country, t.countryName(choice.Country), obstacles[choice.Obstacle]})
	}
	slices.SortFunc(view.Countries, func(a, b countryButton) int { return cmp.Compare(a.Name, b.Name) })
	if step.Declined {
		return render(c, http.StatusBadRequest, "country", view)
	}
	return render(c, http.StatusOK, "country", view)
}

func showTrouble(c echo.Context, t *texts, step login.Step) error {
	status, words := http.StatusBadRequest, t.Failed
	switch step.Trouble {
	case login.BadRequest:
		words = t.BadRequest
	case login.NoLogin:
		words = t.NoLogin
	case login.Unavailable:
		status, words = http.StatusServiceUnavailable, t.Unavailable
		c.Response().Header().Set(echo.HeaderRetryAfter, "30")
	}
	if step.Message != nil && status == http.StatusBadRequest {
		status = http.StatusOK // an ingress that replaces error pages would swallow the SP's answer
	}
	return render(c, status, "error", page{
		T: t, Title: words.Title, Advice: words.Advice, Detail: step.Detail, Reference: step.Reference, Message: step.Message,
	})
}

func (s *Site) showHTTPError(err error, c echo.Context) {
	if c.Response().Committed {
		return
	}
	t := s.language(c)
	status, words, view := http.StatusInternalServerError, t.Unavailable, page{T: t}
	if known, isHTTP := errors.AsType[*echo.HTTPError](err); isHTTP {
		status, view.Detail = known.Code, fmt.Sprint(known.Message)
	} else {
		view.Reference = uuid.NewString()
		s.Log.Error("request failed", "reference", view.Reference, "error", err.Error())
	}
	switch status {
	case http.StatusNotFound, http.StatusMethodNotAllowed:
		words = t.NotFound
	case http.StatusBadRequest, http.StatusRequestEntityTooLarge:
		words = t.BadRequest
	}
	view.Title, view.Advice = words.Title, words.Advice
	_ = render(c, status, "error", view) // the client has gone
}

func render(c echo.Context, status int, name string, view page) error {
	var html bytes.Buffer
	if err := pages.ExecuteTemplate(&html, name, view); err != nil {
		return err
	}
	return c.HTMLBlob(status, html.Bytes())
}
