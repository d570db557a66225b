package web

import (
	"bytes"
	"context"
	_ "embed"
	"html/template"
	"net/http"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"example.org/eidas-connector/internal/ops/health"
)

//go:embed assets/status.html
var statusSource string

var statusPage = template.Must(template.New("").Funcs(template.FuncMap{
	"join": strings.Join,
	"when": func(t time.Time) string {
		if t.IsZero() {
			return "–"
		}
		return t.UTC().Format("2006-01-02 15:04 MST")
	},
}).Parse(statusSource))

// Admin configures the handler for probes and operators.
type Admin struct {
	// Ready says why no login can succeed, or returns nil.
	Ready   func(context.Context) error
	Status  func(context.Context) health.Status
	Metrics http.Handler
}

// Handler returns the handler for the admin address.
func (a Admin) Handler() http.Handler {
	e, readOnly := echo.New(), []string{http.MethodGet, http.MethodHead}
	e.Match(readOnly, "/healthz", func(c echo.Context) error { return c.String(http.StatusOK, "ok\n") })
	e.Match(readOnly, "/readyz", func(c echo.Context) error {
		if err := a.Ready(c.Request().Context()); err != nil {
			return c.String(http.StatusServiceUnavailable, err.Error()+"\n")
		}
		return c.String(http.StatusOK, "ok\n")
	})
	e.Match(readOnly, "/metrics", echo.WrapHandler(a.Metrics))
	e.Match(readOnly, "/status", a.status)
	return e
}

// status is a page for a browser, and JSON for all others.
func (a Admin) status(c echo.Context) error {
	status, header := a.Status(c.Request().Context()), c.Response().Header()
	header.Set(echo.HeaderCacheControl, "no-store")
	header.Set(echo.HeaderXContentTypeOptions, "nosniff")
	header.Set(
		echo.HeaderContentSecurityPolicy, "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'",
	)
	format := c.QueryParam("format")
	if format == "json" ||
		format != "html" && !strings.Contains(c.Request().Header.Get(echo.HeaderAccept), "text/html") {
		return c.JSONPretty(http.StatusOK, status, "  ")
	}
	var html bytes.Buffer
	if err := statusPage.Execute(&html, status); err != nil {
		return err
	}
	return c.HTMLBlob(http.StatusOK, html.Bytes())
}
