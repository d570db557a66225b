// Package web is the connector's HTTP surface: routes, pages, cookies and
// headers. It carries out the steps that the login flow decides on.
package web

import (
	"fmt"
	"log/slog"
	"net/http"
	"net/netip"
	"net/url"

	"github.com/labstack/echo/v4"

	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/internal/front/samlidp"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/ops/telemetry"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/source/wallet"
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
	countryPath     = "/extauth/country"
	consentPath     = "/extauth/consent"
	signPath        = "/extauth/sign"
	numberPath      = "/extauth/number"
	attributePath   = "/extauth/attribute"
	schemaPath      = "/schemas/bundle-1.xsd"
	LogoPath        = "/assets/logo.svg"
	brandPath       = "/assets/brand"
)

// javaLogoPaths are named by the metadata that federations hold for DIGG's Java connector.
var javaLogoPaths = []string{"/images/idp-logo.svg", "/images/idp-logo-notext.svg"}

// LogoSize is the width and height of the built-in logo.
const LogoSize = 64

// Site configures the public handler.
type Site struct {
	BaseURL *url.URL
	Flow    *login.Flow
	SAML    *samlidp.IdentityProvider
	// OpenID is nil if OpenID Connect is off.
	OpenID *OpenID
	// Wallet is nil if wallets are off.
	Wallet                  *wallet.Source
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
	// Advise, unless nil, turns a failure's whole cause into lines for the error page. The cause may
	// quote a stranger, so this is only for a connector that its user runs alone.
	Advise func(cause string) []string

	prepared *prepared
}

// Handler returns the handler for browsers and peers.
func (s *Site) Handler() http.Handler {
	s.prepare()
	e := echo.New()
	e.IPExtractor = clientAddress(s.TrustedProxies)
	e.HTTPErrorHandler = s.showHTTPError
	e.Use(s.Metrics.Requests, s.recoverPanic, s.protect, s.limitRates, limitBodies())

	routes, readOnly := e.Group(s.BaseURL.EscapedPath()), []string{http.MethodGet, http.MethodHead}
	routes.Match(readOnly, IDPMetadataPath, s.serveIDPMetadata)
	routes.Match(readOnly, SPMetadataPath, ServeMetadata(s.SPMetadata))
	routes.Match(readOnly, LogoPath, serveImage(theme.BuiltInLogo()))
	for _, path := range javaLogoPaths {
		routes.Match(readOnly, path, serveImage(theme.BuiltInLogo()))
	}
	routes.Match(readOnly, brandPath, serveImage(s.Theme.Logo))
	routes.Match(readOnly, schemaPath, func(c echo.Context) error {
		return c.Blob(http.StatusOK, echo.MIMEApplicationXML, []byte(convert.BundleSchema()))
	})
	routes.GET(RedirectSSOPath, s.beginByRedirect, s.Admission.guard)
	routes.POST(PostSSOPath, s.beginByPost, s.Admission.guard)
	routes.POST(countryPath, s.choose)
	routes.POST(ConsumerPath, s.finish)
	for state, path := range pagePaths {
		routes.GET(path, s.showPage(state))
		if state != login.Choosing {
			routes.POST(path, s.press(state))
		}
	}
	if s.OpenID != nil {
		s.routeOpenID(routes)
	}
	if s.Wallet != nil {
		s.routeWallet(routes)
	}
	return e
}

func (s *Site) limitRates(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		limiter := s.Limiter
		if s.isClientCall(c) {
			limiter = s.OpenID.Limiter
		}
		if err := limiter.admit(c); err != nil {
			return err
		}
		return next(c)
	}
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
