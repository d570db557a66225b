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

func failed(step login.Step) notice {
	return func(t *theme.Language) (title, advice string) {
		title, advice = t.FailedTitle, t.FailedAdvice
		if step.Signing != nil {
			title = t.FailedSigningTitle
		}
		if step.Trouble == login.AnotherPerson {
			advice = t.AnotherPersonAdvice
		}
		return title, advice
	}
}

type translation struct {
	*theme.Language
	Title, Advice string
}

// errorPage holds its other languages, since the request that led to it can't be made again.
func (s *Site) errorPage(t *theme.Language, words notice) page {
	view := page{T: t}
	view.Title, view.Lead = words(t)
	for _, other := range s.Theme.Languages {
		if title, advice := words(other); other != t {
			view.Translations = append(view.Translations, translation{other, title, advice})
		}
	}
	return view
}

func (s *Site) showTrouble(c echo.Context, t *theme.Language, step login.Step) error {
	status, words := http.StatusBadRequest, failed(step)
	switch step.Trouble {
	case login.BadRequest:
		words = badRequest
	case login.NoLogin:
		words = noLogin
	case login.Unavailable:
		status, words = http.StatusServiceUnavailable, unavailable
		c.Response().Header().Set(echo.HeaderRetryAfter, "30")
	}
	if step.Message != nil && status == http.StatusBadRequest {
		status = http.StatusOK // an ingress that replaces error pages would swallow the SP's answer
	}
	view := s.errorPage(t, words)
	view.Detail, view.Reference, view.Message = step.Detail, step.Reference, step.Message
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
	switch status {
	case http.StatusNotFound, http.StatusMethodNotAllowed:
		words = notFound
	case http.StatusBadRequest, http.StatusRequestEntityTooLarge:
		words = badRequest
	}
	view := s.errorPage(s.language(c), words)
	view.Detail, view.Reference = detail, reference
	_ = s.render(c, status, "error", view) // the client has gone
}
