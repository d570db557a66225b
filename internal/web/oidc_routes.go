package web

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"example.org/eidas-connector/internal/front/oidc"
	"example.org/eidas-connector/internal/login"
)

// OpenID is the front for OpenID Connect, with its published documents.
type OpenID struct {
	*oidc.Provider
	Discovery oidc.Metadata
	// Entity is nil outside a federation.
	Entity *oidc.Entity
	// Limiter is for the calls that clients make themselves. One client's server makes those of all its users.
	Limiter *Limiter
}

var clientPaths = []string{oidc.TokenPath, oidc.PushPath, oidc.UserInfoPath}

// isClientCall reports whether the request is to an endpoint that answers a program, in JSON.
func (s *Site) isClientCall(c echo.Context) bool {
	return s.OpenID != nil &&
		slices.Contains(clientPaths, strings.TrimPrefix(c.Request().URL.EscapedPath(), s.BaseURL.EscapedPath()))
}

func (s *Site) routeOpenID(routes *echo.Group) {
	readOnly, getOrPost := []string{http.MethodGet, http.MethodHead}, []string{http.MethodGet, http.MethodPost}
	published := s.OpenID.Keys.Published()
	routes.Match(readOnly, oidc.DiscoveryPath, func(c echo.Context) error {
		return c.JSON(http.StatusOK, s.OpenID.Discovery)
	})
	routes.Match(readOnly, oidc.KeysPath, func(c echo.Context) error { return c.JSON(http.StatusOK, published) })
	if s.OpenID.Entity != nil {
		routes.Match(readOnly, oidc.FederationPath, s.serveEntityConfiguration)
	}
	routes.Match(getOrPost, oidc.AuthorizationPath, s.authorize, s.Admission.guard)
	routes.POST(oidc.PushPath, s.answerClient(s.push), s.Admission.guard)
	routes.POST(oidc.TokenPath, s.answerClient(s.token))
	routes.Match(getOrPost, oidc.UserInfoPath, s.answerClient(s.userInfo))
}

func (s *Site) serveEntityConfiguration(c echo.Context) error {
	signed, err := s.OpenID.Entity.Configuration()
	if err != nil {
		return fmt.Errorf("signing our entity configuration: %w", err)
	}
	return c.Blob(http.StatusOK, "application/entity-statement+jwt", []byte(signed))
}

func (s *Site) authorize(c echo.Context) error {
	form, err := url.ParseQuery(c.Request().URL.RawQuery)
	if c.Request().Method == http.MethodPost {
		form, err = readForm(c)
	} else if err != nil {
		err = echo.NewHTTPError(http.StatusBadRequest, "the query can't be read")
	}
	if err != nil {
		return err
	}
	ctx := c.Request().Context()
	request, err := s.OpenID.ReadRequest(ctx, form)
	s.suggestLanguage(c, request.Languages)
	if err != nil {
		return s.carryOut(c, s.Flow.Reject(request.Request, err))
	}
	return s.carryOut(c, s.Flow.Begin(ctx, s.browser(c, ""), request.Request))
}

func (s *Site) push(c echo.Context, call oidc.Call) error {
	pushed, err := s.OpenID.Push(c.Request().Context(), call)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusCreated, pushed)
}

func (s *Site) token(c echo.Context, call oidc.Call) error {
	tokens, err := s.OpenID.Token(c.Request().Context(), call)
	if err != nil {
		return err
	}
	c.Response().Header().Set("Pragma", "no-cache")
	return c.JSON(http.StatusOK, tokens)
}

func (s *Site) userInfo(c echo.Context, call oidc.Call) error {
	signed, err := s.OpenID.UserInfo(c.Request().Context(), call)
	if err != nil {
		return err
	}
	return c.Blob(http.StatusOK, "application/jwt", []byte(signed))
}

// answerClient reads a client's call, and spells any failure as OAuth does.
func (s *Site) answerClient(endpoint func(echo.Context, oidc.Call) error) echo.HandlerFunc {
	return func(c echo.Context) (err error) {
		request, name := c.Request(), path.Base(c.Path())
		call := oidc.Call{Authorization: request.Header.Get(echo.HeaderAuthorization), From: s.OpenID.Limiter.client(c)}
		if request.Method == http.MethodPost {
			call.Form, err = readForm(c)
		}
		if err != nil {
			return err
		}
		err = endpoint(c, call)
		if err == nil || c.Response().Committed {
			s.Metrics.ClientCall(name, "ok")
			return nil
		}

		spelt, status := oidc.Spell(err)
		s.Metrics.ClientCall(name, spelt.Code)
		s.Log.Warn("a client's call is refused", "endpoint", name, "status", spelt.Code, "error", err.Error())
		header := c.Response().Header()
		switch {
		case login.CauseOf(err) == login.Unavailable:
			header.Set(echo.HeaderRetryAfter, "5")
		case errors.Is(err, oidc.ErrNoToken):
			header.Set(echo.HeaderWWWAuthenticate, "Bearer")
		case strings.HasSuffix(c.Path(), oidc.UserInfoPath):
			header.Set(echo.HeaderWWWAuthenticate, fmt.Sprintf("Bearer error=%q", spelt.Code))
		case call.Authorization != "":
			// RFC 6749, section 5.2 demands this of a server that refuses the header.
			status = http.StatusUnauthorized
			header.Set(echo.HeaderWWWAuthenticate, `Basic realm="private_key_jwt only"`)
		}
		return c.JSON(status, spelt)
	}
}

// answerHTTPError is for a client's call that was refused before it was read.
func answerHTTPError(c echo.Context, status int, detail string) error {
	cause := login.InvalidRequest
	if status == http.StatusTooManyRequests || status == http.StatusServiceUnavailable {
		cause = login.Unavailable
	} else if status >= http.StatusInternalServerError {
		cause = login.Internal
	}
	spelt, _ := oidc.Spell(cause.Withf("%s", cmp.Or(detail, http.StatusText(status))))
	return c.JSON(status, spelt)
}
