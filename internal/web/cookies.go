package web

import (
	"net/http"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"example.org/eidas-connector/internal/login"
)

// maxTickets keeps abandoned logins from growing a browser's Cookie header past what proxies accept.
const maxTickets = 32

// maxDropped keeps the head of a response under nginx's 4 KiB, when many tabs have opened at once.
const maxDropped = 3

// cookieName has the __Host- prefix, so that a neighbouring subdomain can't
// plant a cookie. Browsers honour the prefix only over https.
func (s *Site) cookieName(suffix string) string {
	if s.BaseURL.Scheme == "https" {
		return "__Host-" + s.CookieName + "-" + suffix
	}
	return s.CookieName + "-" + suffix
}

// setCookie needs SameSite=None: the member state's response is a cross-site POST.
func setCookie(c echo.Context, name, value string, lifetime time.Duration) {
	c.SetCookie(&http.Cookie{ //nolint:gosec // see above
		Name: name, Value: value, Path: "/", MaxAge: int(lifetime.Seconds()),
		Secure: true, HttpOnly: true, SameSite: http.SameSiteNoneMode,
	})
}

func dropCookie(c echo.Context, name string) { setCookie(c, name, "", -time.Second) }

func cookieValue(c echo.Context, name string) string {
	if cookie, err := c.Cookie(name); err == nil {
		return cookie.Value
	}
	return ""
}

// keepTicket gives each login a cookie of its own, so that tabs can't overwrite each other's.
func (s *Site) keepTicket(c echo.Context, ticket login.Ticket) {
	var held []string
	for _, cookie := range c.Cookies() {
		id, ours := strings.CutPrefix(cookie.Name, s.cookieName(""))
		if ours && id != ticket.ID && login.ParseID(id) != "" {
			held = append(held, cookie.Name)
		}
	}
	// Browsers send the oldest first.
	for _, name := range held[:min(maxDropped, max(0, len(held)+1-maxTickets))] {
		dropCookie(c, name)
	}
	setCookie(c, s.cookieName(ticket.ID), ticket.Secret, s.Flow.Lifetime)
}

const sessionCookie = "session"

func (s *Site) browser(c echo.Context, loginID string) login.Browser {
	return login.Browser{
		Ticket:  login.Ticket{ID: loginID, Secret: cookieValue(c, s.cookieName(loginID))},
		Session: cookieValue(c, s.cookieName(sessionCookie)), Address: c.RealIP(), Client: s.Limiter.client(c),
	}
}

func (s *Site) keepCookies(c echo.Context, step login.Step) {
	changes, ticketCookie := step.Cookies, s.cookieName(step.Reference)
	if changes.Ended && cookieValue(c, ticketCookie) != "" {
		dropCookie(c, ticketCookie)
	} else if !changes.Ended && changes.Ticket.ID != "" {
		s.keepTicket(c, changes.Ticket)
	}
	s.keepAsked(c, step.Reference, changes)
	if changes.Session != "" {
		setCookie(c, s.cookieName(sessionCookie), changes.Session, 0) // it ends with the browser
	}
}

// The cookie askedCookie lists the tokens that have gone to sources, the newest first.
const (
	askedCookie    = "asked"
	askedSeparator = "~"
	maxAsked       = 8
)

// asked returns the questions of the logins that the browser still holds.
func (s *Site) asked(c echo.Context) (questions []login.Asked) {
	listed := strings.SplitN(cookieValue(c, s.cookieName(askedCookie)), askedSeparator, maxAsked+1)
	for _, token := range listed[:min(len(listed), maxAsked)] {
		id := login.IDInToken(token)
		secret := cookieValue(c, s.cookieName(id))
		if id != "" && secret != "" {
			questions = append(questions, login.Asked{Ticket: login.Ticket{ID: id, Secret: secret}, Token: token})
		}
	}
	return questions
}

func (s *Site) keepAsked(c echo.Context, loginID string, changes login.Cookies) {
	var kept []string
	if changes.Asked != "" {
		kept = append(kept, changes.Asked)
	} else if !changes.Ended || cookieValue(c, s.cookieName(askedCookie)) == "" {
		return
	}
	for _, question := range s.asked(c) {
		if len(kept) < maxAsked && (!changes.Ended || question.Ticket.ID != loginID) {
			kept = append(kept, question.Token)
		}
	}
	if kept == nil {
		dropCookie(c, s.cookieName(askedCookie))
		return
	}
	setCookie(c, s.cookieName(askedCookie), strings.Join(kept, askedSeparator), s.Flow.Lifetime)
}
