package web

import (
	"errors"
	"fmt"
	"net/http"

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
		if cause == login.AnotherPerson {
			advice = t.AnotherPersonAdvice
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
	// Message, unless nil, takes the user back to the service.
	Message *login.Message
}

func (s *Site) errorView(t *theme.Language, words notice) *errorView {
	view := &errorView{layout: layout{T: t}}
	view.Title, view.Lead = words(t)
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
	case page.ServicesFault:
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
