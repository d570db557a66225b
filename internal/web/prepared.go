package web

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"net/http"
	"sync"

	"github.com/labstack/echo/v4"
	"golang.org/x/text/language"

	"example.org/eidas-connector/internal/web/theme"
)

var (
	//go:embed assets/pages.html
	pageSource string
	//go:embed assets/style.css
	baseStyle string
	//go:embed assets/page.js
	pageScript string
)

// handOverScript saves a click, and hides the button for a while so that the message is not sent twice.
const handOverScript = `document.body.className="sent";document.forms[0].submit()`

//nolint:gosec // the scripts are our own
var pages = template.Must(template.New("").Funcs(template.FuncMap{
	"pageScript":     func() template.JS { return template.JS(pageScript) },
	"handOverScript": func() template.JS { return handOverScript },
	"fields":         fields,
}).Parse(pageSource))

// prepared is what follows from the operator's theme.
type prepared struct {
	style   template.CSS
	brand   string // the address of the logo
	matcher language.Matcher
	// A page that hands a message over has no form-action: the peer may redirect
	// anywhere after the POST, an app's own scheme included.
	policy, handOverPolicy string
	buttons                sync.Map // of countryButton, by buttonKey
	frames                 sync.Map // of *frame, by frameKey
}

func (s *Site) prepare() {
	style := baseStyle + fmt.Sprintf(
		":root { --accent: %s; --header: %s; --header-ink: %s; }",
		s.Theme.Accent,
		s.Theme.Header,
		s.Theme.Header.Ink(),
	)
	tags := make([]language.Tag, len(s.Theme.Languages))
	for i, offered := range s.Theme.Languages {
		tags[i] = offered.Tag
	}
	version := sha256.Sum256(s.Theme.Logo.Content)
	s.prepared = &prepared{
		style:   template.CSS(style), //nolint:gosec // the colours have been parsed
		brand:   fmt.Sprintf("%s%s?v=%x", s.BaseURL.EscapedPath(), brandPath, version[:4]),
		matcher: language.NewMatcher(tags),
	}
	// The images from elsewhere are SPs' logos.
	s.prepared.handOverPolicy = "default-src 'none'; style-src " + hashSource(style) + "; script-src " + hashSource(
		pageScript,
	) + " " + hashSource(handOverScript) +
		"; img-src 'self' https: data:; base-uri 'none'; frame-ancestors 'none'"
	// Browsers apply form-action to the redirect that follows a choice of country.
	s.prepared.policy = s.prepared.handOverPolicy + "; form-action 'self' https:"
	if s.BaseURL.Scheme == "http" {
		s.prepared.policy += " http:"
	}
}

func hashSource(content string) string {
	hash := sha256.Sum256([]byte(content))
	return "'sha256-" + base64.StdEncoding.EncodeToString(hash[:]) + "'"
}

func serveImage(image theme.Image) echo.HandlerFunc {
	return func(c echo.Context) error {
		header := c.Response().Header()
		header.Set(echo.HeaderCacheControl, "public, max-age=86400")
		// An SVG may have styles of its own, and must run nothing when it is opened alone.
		header.Set(
			echo.HeaderContentSecurityPolicy,
			"default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'; sandbox",
		)
		return c.Blob(http.StatusOK, image.MediaType, image.Content)
	}
}
