// Package web is the connector's HTTP surface: routes, pages, cookies and
// headers. It carries out the steps that the login flow decides on.
package web

import (
	"cmp"
	"crypto/subtle"
	"fmt"
	"log/slog"
	"net/http"
	"net/netip"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"

	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/ops/telemetry"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/web/theme"
)

// The routes, under the path of the base URL. Those that peers' metadata names
// equal those of DIGG's Java connector.
const (
	IDPMetadataPath = "/metadata/idp.xml"
	SPMetadataPath  = "/metadata/sp"
	RedirectSSOPath = "/profile/SAML2/Redirect/SSO"
	PostSSOPath     = "/profile/SAML2/POST/SSO"
	ConsumerPath    = "/extauth/saml2/post"
	CountryPath     = "/extauth/country"
	ConsentPath     = "/extauth/consent"
	SignPath        = "/extauth/sign"
	NumberPath      = "/extauth/number"
	AttributePath   = "/extauth/attribute"
	SchemaPath      = "/schemas/bundle-1.xsd"
	LogoPath        = "/assets/logo.svg"
	brandPath       = "/assets/brand"
)

// javaLogoPaths are named by the metadata that federations hold for DIGG's Java connector.
var javaLogoPaths = []string{"/images/idp-logo.svg", "/images/idp-logo-notext.svg"}

// LogoSize is the width and height of the built-in logo.
const LogoSize = 64

// Site configures the public handler.
type Site struct {
	BaseURL                 *url.URL
	Flow                    *login.Flow
	IDPMetadata, SPMetadata *metadata.Publisher
	// SigningIDPMetadata is for products that sign a request only if the IdP asks for that, as samlify does.
	SigningIDPMetadata *metadata.Publisher

	CookieName     string
	TrustedProxies []netip.Prefix
	Limiter        *Limiter
	Admission      *Admission
	Metrics        *telemetry.Metrics
	Log            *slog.Logger
	Theme          *theme.Theme

	prepared *prepared
}

// Handler returns the handler for browsers and peers.
func (s *Site) Handler() http.Handler {
	s.prepare()
	e := echo.New()
	e.IPExtractor = clientAddress(s.TrustedProxies)
	e.HTTPErrorHandler = s.showHTTPError
	e.Use(s.Metrics.Requests, s.recoverPanic, s.protect, limitRate(s.Limiter), limitBodies())

	routes, readOnly := e.Group(s.BaseURL.EscapedPath()), []string{http.MethodGet, http.MethodHead}
	routes.Match(readOnly, IDPMetadataPath, s.serveIDPMetadata)
	routes.Match(readOnly, SPMetadataPath, ServeMetadata(s.SPMetadata))
	routes.Match(readOnly, LogoPath, serveImage(theme.BuiltInLogo()))
	for _, path := range javaLogoPaths {
		routes.Match(readOnly, path, serveImage(theme.BuiltInLogo()))
	}
	routes.Match(readOnly, brandPath, serveImage(s.Theme.Logo))
	routes.Match(readOnly, SchemaPath, func(c echo.Context) error {
		return c.Blob(http.StatusOK, echo.MIMEApplicationXML, []byte(convert.BundleSchema()))
	})
	routes.GET(RedirectSSOPath, s.beginByRedirect, s.Admission.guard)
	routes.POST(PostSSOPath, s.beginByPost, s.Admission.guard)
	routes.GET(CountryPath, s.offer)
	routes.POST(CountryPath, s.choose)
	routes.POST(ConsumerPath, s.finish)
	for page, path := range pagePaths {
		if page != login.Choosing {
			routes.GET(path, s.ask(page))
			routes.POST(path, s.decide(page))
		}
	}
	return e
}

// ServeMetadata serves one of our signed documents.
func ServeMetadata(publisher *metadata.Publisher) echo.HandlerFunc {
	return func(c echo.Context) error {
		document, err := publisher.Document()
		if err != nil {
			return fmt.Errorf("signing our metadata: %w", err)
		}
		return c.Blob(http.StatusOK, "application/samlmetadata+xml", document)
	}
}

func (s *Site) serveIDPMetadata(c echo.Context) error {
	if c.QueryParam("WantAuthnRequestsSigned") == "true" {
		return ServeMetadata(s.SigningIDPMetadata)(c)
	}
	return ServeMetadata(s.IDPMetadata)(c)
}

func (s *Site) beginByRedirect(c echo.Context) error {
	message, err := protocol.FromRedirect(c.Request().URL.RawQuery, protocol.RequestField)
	return s.begin(c, message, err)
}

func (s *Site) beginByPost(c echo.Context) error {
	form, err := readForm(c)
	if err != nil {
		return err
	}
	message, err := protocol.FromPost(form, protocol.RequestField)
	return s.begin(c, message, err)
}

func (s *Site) begin(c echo.Context, message protocol.Inbound, bindingErr error) error {
	if bindingErr != nil {
		return s.show(c, s.Flow.Refuse(bindingErr))
	}
	return s.show(c, s.Flow.Begin(c.Request().Context(), s.browser(c, ""), message))
}

var pagePaths = map[login.Page]string{
	login.Choosing: CountryPath, login.Consenting: ConsentPath, login.Enrolling: NumberPath, login.Signing: SignPath, login.Entering: AttributePath,
}

func (s *Site) pageURL(step login.Step) string {
	address := s.BaseURL.EscapedPath() + pagePaths[step.Page] + "?login=" + step.Reference
	if step.Proof != "" {
		address += "&proof=" + step.Proof
	}
	if step.Hub != "" {
		address += "&hub=" + string(step.Hub)
	}
	return address
}

// pageBrowser is for a request to an address from pageURL.
func (s *Site) pageBrowser(c echo.Context) login.Browser {
	return s.browser(c, login.ParseID(c.QueryParam("login")))
}

func (s *Site) offer(c echo.Context) error {
	s.rememberLanguage(c)
	hub, _ := eidas.ParseCountry(c.QueryParam("hub"))
	return s.show(c, s.Flow.Offer(c.Request().Context(), s.pageBrowser(c), hub))
}

func (s *Site) choose(c echo.Context) error {
	form, err := readForm(c)
	if err != nil {
		return err
	}
	ctx, browser := c.Request().Context(), s.pageBrowser(c)
	if form.Get("action") == "cancel" {
		return s.show(c, s.Flow.Cancel(ctx, browser))
	}
	pick := login.Pick{Provider: cmp.Or(form.Get("register"), form.Get("provider")), Register: form.Has("register")}
	pick.Country, _ = eidas.ParseCountry(cmp.Or(form.Get("country"), c.QueryParam("hub"))) // the flow declines what is not on offer
	step := s.Flow.Choose(ctx, browser, pick)
	if step.Page == login.NoPage && step.Country != "" {
		setCookie(c, s.cookieName(countryCookie), string(step.Country), countryMemory)
	}
	return s.show(c, step)
}

func (s *Site) finish(c echo.Context) error {
	form, err := readForm(c)
	if err != nil {
		return err
	}
	message, err := protocol.FromPost(form, protocol.ResponseField)
	if err != nil {
		return s.show(c, s.Flow.Refuse(err))
	}
	if login.IDInRelayState(message.RelayState) == "" {
		message.RelayState = s.Flow.LostRelayState(c.Request().Context(), message, s.asked(c))
	}
	return s.show(c, s.Flow.Finish(c.Request().Context(), s.browser(c, login.IDInRelayState(message.RelayState)), message))
}

func (s *Site) ask(page login.Page) echo.HandlerFunc {
	return func(c echo.Context) error {
		s.rememberLanguage(c)
		return s.show(c, s.Flow.Ask(c.Request().Context(), s.pageBrowser(c), page))
	}
}

var decisions = map[string]login.Decision{"accept": login.Accept, "decline": login.Decline, "cancel": login.Cancel}

func (s *Site) decide(page login.Page) echo.HandlerFunc {
	return func(c echo.Context) error {
		form, err := readForm(c)
		if err != nil {
			return err
		}
		browser := s.pageBrowser(c)
		decision, known := decisions[form.Get("action")]
		typed := strings.TrimSpace(form.Get("value"))
		if !known || len(typed) > login.MaxEntered || subtle.ConstantTimeCompare([]byte(c.QueryParam("proof")), []byte(browser.Ticket.Proof())) != 1 {
			return s.ask(page)(c)
		}
		return s.show(c, s.Flow.Decide(c.Request().Context(), browser, page, decision, typed))
	}
}
