package web

import (
	"cmp"
	"html"
	"html/template"
	"strings"
	"time"

	"github.com/labstack/echo/v4"
	"golang.org/x/text/language"

	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/web/theme"
)

const (
	languageCookie    = "lang"
	suggestionCookie  = "locale"
	languageMemory    = 24 * time.Hour
	maxAcceptLanguage = 256 // parsing a longer one is slow
)

// language goes by the user's choice, then by the service's suggestion, and then by the browser.
func (s *Site) language(c echo.Context) *theme.Language {
	suggested, isNew := c.Get(suggestionCookie).(string)
	if !isNew {
		suggested = cookieValue(c, s.cookieName(suggestionCookie))
	}
	for _, code := range []string{c.QueryParam("lang"), cookieValue(c, s.cookieName(languageCookie)), suggested} {
		if chosen := s.Theme.Language(code); chosen != nil {
			return chosen
		}
	}
	accepted := c.Request().Header.Get("Accept-Language")
	_, index := language.MatchStrings(s.prepared.matcher, accepted[:min(len(accepted), maxAcceptLanguage)])
	return s.Theme.Languages[index]
}

// suggestLanguage keeps the first of a service's languages that the pages have, for this request and this login.
func (s *Site) suggestLanguage(c echo.Context, tags []string) {
	name := s.cookieName(suggestionCookie)
	for _, tag := range tags {
		base, _, _ := strings.Cut(strings.ToLower(tag), "-")
		if offered := cmp.Or(s.Theme.Language(tag), s.Theme.Language(base)); offered != nil {
			c.Set(suggestionCookie, offered.Code)
			setCookie(c, name, offered.Code, s.Flow.Lifetime)
			return
		}
	}
	c.Set(suggestionCookie, "")
	if cookieValue(c, name) != "" {
		dropCookie(c, name)
	}
}

func (s *Site) rememberLanguage(c echo.Context) {
	if chosen := s.Theme.Language(c.QueryParam("lang")); chosen != nil {
		setCookie(c, s.cookieName(languageCookie), chosen.Code, languageMemory)
	}
}

// pickMessage falls back on the first, as the User Message Extension, section 3.1 says.
func pickMessage(messages []login.UserMessage, page *theme.Language) login.UserMessage {
	wanted, _ := page.Tag.Base()
	for _, message := range messages {
		if base, _ := language.Make(message.Language).Base(); base == wanted && message.Language != "" {
			return message
		}
	}
	return messages[0]
}

// WriteLanguages is for the template, which would take longer over these links than over the rest of a page.
func (l *layout) WriteLanguages() template.HTML {
	start := `<a href="` + html.EscapeString(l.Action) + `&amp;lang=`
	for _, other := range l.Languages {
		if other == l.T {
			continue
		}
		// A code has only letters, digits and hyphens.
		code, name := other.Code, html.EscapeString(other.Name)
		for _, part := range [...]string{start, code, `" lang="`, code, `" hreflang="`, code, `">`, name, "</a>"} {
			l.out.WriteString(part)
		}
	}
	return ""
}
