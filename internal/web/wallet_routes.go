package web

import (
	"errors"
	"html/template"
	"net/http"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"

	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/source/wallet"
	"example.org/eidas-connector/internal/web/theme"
)

func (s *Site) routeWallet(routes *echo.Group) {
	routes.GET(wallet.RequestPath+":id", s.serveWalletRequest)
	routes.POST(wallet.ResponsePath, s.receiveFromWallet)
	routes.GET(wallet.ReturnPath, func(c echo.Context) error {
		return s.finishWithCode(c, c.QueryParam("response_code"))
	})
	routes.POST(wallet.ReturnPath, s.receiveFromBrowser)
}

// isWalletCall reports whether the request is to an endpoint that answers a wallet, in JSON.
func (s *Site) isWalletCall(c echo.Context) bool {
	path := strings.TrimPrefix(c.Request().URL.EscapedPath(), s.BaseURL.EscapedPath())
	return s.Wallet != nil && (path == wallet.ResponsePath || strings.HasPrefix(path, wallet.RequestPath))
}

func (s *Site) serveWalletRequest(c echo.Context) error {
	signed, err := s.Wallet.Request(c.Request().Context(), c.Param("id"))
	if err != nil {
		return s.walletError(err)
	}
	return c.Blob(http.StatusOK, "application/"+wallet.RequestType, []byte(signed))
}

func (s *Site) receiveFromWallet(c echo.Context) error {
	form, err := readForm(c)
	if err != nil {
		return err
	}
	address, err := s.Wallet.Receive(c.Request().Context(), form)
	if err != nil {
		return s.walletError(err)
	}
	return c.JSON(http.StatusOK, struct {
		Address string `json:"redirect_uri"`
	}{address})
}

func (s *Site) walletError(err error) error {
	if refusal, isRefused := errors.AsType[wallet.Refusal](err); isRefused {
		return echo.NewHTTPError(http.StatusBadRequest, refusal.Error())
	} else if errors.Is(err, wallet.ErrUnknown) {
		return echo.NewHTTPError(http.StatusNotFound, err.Error())
	} else if failure := login.AsFailure(err); failure.Cause == login.Unavailable {
		s.Log.Warn("a wallet can't be answered", "error", err.Error())
		return echo.NewHTTPError(http.StatusServiceUnavailable, failure.Message)
	}
	return err
}

func (s *Site) receiveFromBrowser(c echo.Context) error {
	form, err := readForm(c)
	if err != nil {
		return err
	}
	code, err := s.Wallet.ReceiveFromBrowser(c.Request().Context(), form.Get("response"))
	if err != nil {
		return s.walletError(err)
	}
	return s.finishWithCode(c, code)
}

func (s *Site) finishWithCode(c echo.Context, code string) error {
	ctx, reply := c.Request().Context(), login.Reply{Token: c.QueryParam("token"), Payload: code}
	step := s.Flow.Finish(ctx, s.browser(c, login.IDInToken(reply.Token)), reply)
	if _, isAnswered := step.Next.(login.HandOver); !isAnswered {
		s.Wallet.Void(ctx, code) // the login may not have been there to use it up
	}
	return s.carryOut(c, step)
}

func (s *Site) showMethods(c echo.Context, step login.Step, page login.MethodPage) error {
	view, err := s.choiceView(c, step, page.Notices, login.GoTo{Within: page.Country})
	if err != nil {
		return err
	}
	view.Title, view.Lead = view.T.MethodTitle, theme.Fill(view.T.MethodLead, view.T.CountryName(page.Country))
	view.HasMethods = true
	return s.render(c, http.StatusOK, "country", view)
}

func (s *Site) showWallet(c echo.Context, step login.Step, page login.WalletPage) error {
	address := login.GoTo{State: login.Choosing, Within: page.Country, Method: login.ByWallet}
	view := struct {
		layout
		Link                    template.URL
		Request, ReturnTo, Back string
	}{
		layout:   s.loginLayout(c, step, address),
		Link:     template.URL(page.Question.URL), //nolint:gosec // its scheme is the operator's, and has been checked
		Request:  page.Question.Form[0].Value,
		ReturnTo: s.BaseURL.EscapedPath() + wallet.ReturnPath + "?token=" + url.QueryEscape(page.Token),
		Back:     s.pageURL(step.Reference, login.GoTo{State: login.Choosing, Within: page.Country}),
	}
	view.Title = view.T.WalletTitle
	return s.render(c, http.StatusOK, "wallet", &view)
}
