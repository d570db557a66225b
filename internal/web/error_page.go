package web

import (
	"errors"
	"fmt"
	"net/http"
	"slices"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/web/theme"
)

// notice picks an error's words.
type notice func(*theme.Language) (title, advice string)

func badRequest(t *theme.Language) (string, string)  { return t.BadRequestTitle, t.BadRequestAdvice }
func noLogin(t *theme.Language) (string, string)     { return t.NoLoginTitle, t.NoLoginAdvice }
func unavailable(t *theme.Language) (string, string) { return t.UnavailableTitle, t.UnavailableAdvice }
func notFound(t *theme.Language) (string, string)    { return t.NotFoundTitle, t.NotFoundAdvice }

func failed(cause login.Cause, signing bool) notice {
	return func(t *theme.Language) (title, advice string) {
		title, advice = t.FailedTitle, t.FailedAdvice
		if signing {
			title = t.FailedSigningTitle
		}
		switch cause {
		case login.NotAuthenticated, login.UnknownPerson:
			advice = t.NotIdentifiedAdvice
		case login.Denied:
			advice = t.NotSharedAdvice
		case login.LevelNotReached, login.LevelNotOffered:
			advice = t.LevelAdvice
		case login.SourceGone, login.CountryNotOffered:
			advice = t.CountryAdvice
		case login.AnotherPerson:
			advice = t.AnotherPersonAdvice
		case login.NoMatch, login.SeveralMatches:
			advice = t.NoMatchAdvice
		case login.NoNumber:
			advice = t.NumberAdvice
		}
		return title, advice
	}
}

type translation struct {
	*theme.Language
	Title, Advice string
}

// errorView holds its other languages, since the request that led to it can't be made again.
type errorView struct {
	layout
	Lead              string
	Translations      []translation
	Detail, Reference string
	// Contacts say whom to ask for help, and Advice is for the user of a demo.
	Contacts, Advice []string
	// Message, unless nil, takes the user back to the service.
	Message *login.Message
}

func (s *Site) errorView(t *theme.Language, words notice) *errorView {
	view := &errorView{layout: layout{T: t}}
	view.Title, view.Lead = words(t)
	if s.Theme.SupportEmail != "" {
		view.Contacts = []string{theme.Fill(t.ContactOperator, s.Theme.SupportEmail)}
	}
	for _, other := range s.Theme.Languages {
		if other != t {
			title, advice := words(other)
			view.Translations = append(view.Translations, translation{other, title, advice})
		}
	}
	return view
}

func (s *Site) showFailure(c echo.Context, step login.Step, page login.ErrorPage) error {
	status, words := http.StatusBadRequest, failed(page.Cause, step.Signing)
	switch {
	case page.ServicesFault && page.Cause != login.LevelNotOffered && page.Cause != login.CountryNotOffered:
		words = badRequest
	case page.Cause == login.NoLogin:
		words = noLogin
	case page.Cause == login.Unavailable:
		status, words = http.StatusServiceUnavailable, unavailable
		c.Response().Header().Set(echo.HeaderRetryAfter, "30")
	}
	if page.Answer != nil {
		s.allowHandOver(c)
		if status == http.StatusBadRequest {
			status = http.StatusOK // an ingress that replaces error pages would swallow the SP's answer
		}
	}
	view := s.errorView(s.language(c), words)
	view.Detail, view.Reference, view.Message = page.Detail, step.Reference, page.Answer
	if step.Service != nil {
		name := step.Service.Name(view.T.Base(), "en", "sv")
		view.Contacts = slices.Insert(view.Contacts, 0, theme.Fill(view.T.ContactService, name))
	}
	if s.Advise != nil {
		view.Advice = s.Advise(page.Logged)
	}
	return s.render(c, status, "error", view)
}

func (s *Site) showHTTPError(err error, c echo.Context) {
	if c.Response().Committed {
		return
	}
	status, words, detail, reference := http.StatusInternalServerError, notice(unavailable), "", ""
	if known, isHTTP := errors.AsType[*echo.HTTPError](err); isHTTP {
		status, detail = known.Code, fmt.Sprint(known.Message)
	} else {
		reference = uuid.NewString()
		s.Log.Error("request failed", "reference", reference, "error", err.Error())
	}
	if s.isClientCall(c) || s.isWalletCall(c) {
		_ = answerHTTPError(c, status, detail) // the client has gone
		return
	}
	switch status {
	case http.StatusNotFound, http.StatusMethodNotAllowed:
		words = notFound
	case http.StatusBadRequest, http.StatusRequestEntityTooLarge:
		words = badRequest
	}
	view := s.errorView(s.language(c), words)
	view.Detail, view.Reference = detail, reference
	_ = s.render(c, status, "error", view) // the client has gone
}
