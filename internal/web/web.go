// Package web is the connector's HTTP surface: routes, pages, cookies and
// headers. It carries out the steps that the login flow decides on.
package web

import (
	"crypto/subtle"
	"fmt"
	"log/slog"
	"net/http"
	"net/netip"
	"net/url"

	"github.com/labstack/echo/v4"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/metadata"
	"example.org/eidas-connector/internal/protocol"
	"example.org/eidas-connector/internal/telemetry"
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
	LogoPath        = "/assets/logo.svg"
)

// LogoSize is the width and height of the built-in logo.
const LogoSize = 64

// Site configures the public handler.
type Site struct {
	BaseURL                 *url.URL
	Flow                    *login.Flow
	IDPMetadata, SPMetadata *metadata.Publisher

	CookieName     string
	TrustedProxies []netip.Prefix
	Limiter        *Limiter
	Metrics        *telemetry.Metrics
	Log            *slog.Logger
}

// Handler returns the handler for browsers and peers.
func (s *Site) Handler() http.Handler {
	e := echo.New()
	e.IPExtractor = clientAddress(s.TrustedProxies)
	e.HTTPErrorHandler = s.showHTTPError
	e.Use(s.Metrics.Requests, s.recoverPanic, s.protect, limitRate(s.Limiter), limitBodies())

	routes, readOnly := e.Group(s.BaseURL.EscapedPath()), []string{http.MethodGet, http.MethodHead}
	routes.Match(readOnly, IDPMetadataPath, serveMetadata(s.IDPMetadata))
	routes.Match(readOnly, SPMetadataPath, serveMetadata(s.SPMetadata))
	routes.Match(readOnly, LogoPath, func(c echo.Context) error { return c.Blob(http.StatusOK, "image/svg+xml", logo) })
	routes.GET(RedirectSSOPath, s.beginByRedirect)
	routes.POST(PostSSOPath, s.beginByPost)
	routes.GET(CountryPath, s.offer)
	routes.POST(CountryPath, s.choose)
	routes.POST(ConsumerPath, s.finish)
	routes.GET(ConsentPath, s.offerConsent)
	routes.POST(ConsentPath, s.decide)
	return e
}

func serveMetadata(publisher *metadata.Publisher) echo.HandlerFunc {
	return func(c echo.Context) error {
		document, err := publisher.Document()
		if err != nil {
			return fmt.Errorf("signing our metadata: %w", err)
		}
		return c.Blob(http.StatusOK, "application/samlmetadata+xml", document)
	}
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
	return s.showAfterMessage(c, s.Flow.Begin(c.Request().Context(), message))
}

// showAfterMessage gives a page its own address. A reload must not send the
// peer's message again, which would be a replay.
func (s *Site) showAfterMessage(c echo.Context, step login.Step) error {
	telemetry.Reference(c.Request().Context(), step.Reference)
	if step.Issued.ID != "" {
		s.keepTicket(c, step.Issued)
	}
	if step.Message == nil && step.Trouble == login.NoTrouble {
		return c.Redirect(http.StatusSeeOther, s.pageURL(step))
	}
	return s.show(c, step)
}

func (s *Site) pageURL(step login.Step) string {
	if step.Consent {
		return s.BaseURL.EscapedPath() + ConsentPath + "?login=" + step.Reference + "&proof=" + step.Proof
	}
	return s.BaseURL.EscapedPath() + CountryPath + "?login=" + step.Reference
}

// pageTicket is for a request to an address from pageURL.
func (s *Site) pageTicket(c echo.Context) login.Ticket {
	return s.ticket(c, login.ParseID(c.QueryParam("login")))
}

func (s *Site) offer(c echo.Context) error {
	s.rememberLanguage(c)
	return s.show(c, s.Flow.Offer(c.Request().Context(), s.pageTicket(c)))
}

func (s *Site) choose(c echo.Context) error {
	form, err := readForm(c)
	if err != nil {
		return err
	}
	ctx, ticket := c.Request().Context(), s.pageTicket(c)
	if form.Get("action") == "cancel" {
		return s.show(c, s.Flow.Cancel(ctx, ticket))
	}
	country, _ := eidas.ParseCountry(form.Get("country")) // the flow declines what is not on offer
	return s.show(c, s.Flow.Choose(ctx, ticket, country))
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
	ticket := s.ticket(c, login.IDInRelayState(message.RelayState))
	return s.showAfterMessage(c, s.Flow.Finish(c.Request().Context(), ticket, message, c.RealIP()))
}

func (s *Site) offerConsent(c echo.Context) error {
	s.rememberLanguage(c)
	return s.show(c, s.Flow.OfferConsent(c.Request().Context(), s.pageTicket(c)))
}

var decisions = map[string]login.Decision{"accept": login.Accept, "decline": login.Decline, "cancel": login.Cancel}

func (s *Site) decide(c echo.Context) error {
	form, err := readForm(c)
	if err != nil {
		return err
	}
	ticket := s.pageTicket(c)
	decision, known := decisions[form.Get("action")]
	if !known || subtle.ConstantTimeCompare([]byte(c.QueryParam("proof")), []byte(ticket.Proof())) != 1 {
		return s.offerConsent(c)
	}
	return s.show(c, s.Flow.Decide(c.Request().Context(), ticket, decision, c.RealIP()))
}
