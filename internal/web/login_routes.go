package web

import (
	"cmp"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/front/oidc"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/ops/telemetry"
	"example.org/eidas-connector/internal/saml/protocol"
)

// pagePaths has the address of each state's page.
var pagePaths = map[login.State]string{
	login.Choosing:   countryPath,
	login.Consenting: consentPath,
	login.Enrolling:  numberPath,
	login.Signing:    signPath,
	login.Entering:   attributePath,
}

func (s *Site) pageURL(reference string, page login.GoTo) string {
	address := s.BaseURL.EscapedPath() + pagePaths[page.State] + "?login=" + reference
	if page.Proof != "" {
		address += "&proof=" + page.Proof
	}
	if page.Within != "" {
		address += "&hub=" + string(page.Within)
	}
	if page.Method != "" {
		address += "&method=" + url.QueryEscape(string(page.Method))
	}
	return address
}

// pickedSoFar reads an address from pageURL.
func pickedSoFar(c echo.Context) login.Pick {
	country, _ := eidas.ParseCountry(c.QueryParam("hub"))
	return login.Pick{Country: country, Method: login.Method(c.QueryParam("method"))}
}

// pageBrowser is for a request to an address from pageURL.
func (s *Site) pageBrowser(c echo.Context) login.Browser {
	return s.browser(c, login.ParseID(c.QueryParam("login")))
}

func (s *Site) beginByRedirect(c echo.Context) error {
	message, err := protocol.FromRedirect(c.Request().URL.RawQuery, protocol.RequestField)
	if err != nil {
		return s.showUnreadable(c, err)
	}
	return s.begin(c, message)
}

func (s *Site) beginByPost(c echo.Context) error {
	form, err := readForm(c)
	if err != nil {
		return err
	}
	message, err := protocol.FromPost(form, protocol.RequestField)
	if err != nil {
		return s.showUnreadable(c, err)
	}
	return s.begin(c, message)
}

func (s *Site) showUnreadable(c echo.Context, cause error) error {
	failure := login.InvalidRequest.Withf("the request can't be read: %v", cause)
	return s.carryOut(c, s.Flow.Reject(login.Request{}, failure))
}

func (s *Site) begin(c echo.Context, message protocol.Inbound) error {
	ctx := c.Request().Context()
	request, err := s.SAML.ReadRequest(ctx, message)
	if err != nil {
		return s.carryOut(c, s.Flow.Reject(request, err))
	}
	return s.carryOut(c, s.Flow.Begin(ctx, s.browser(c, ""), request))
}

func (s *Site) showPage(state login.State) echo.HandlerFunc {
	return func(c echo.Context) error {
		s.rememberLanguage(c)
		return s.carryOut(c, s.Flow.Show(c.Request().Context(), s.pageBrowser(c), state, pickedSoFar(c)))
	}
}

func (s *Site) choose(c echo.Context) error {
	form, err := readForm(c)
	if err != nil {
		return err
	}
	ctx, browser := c.Request().Context(), s.pageBrowser(c)
	if login.Button(form.Get("action")) == login.Cancel {
		return s.carryOut(c, s.Flow.Press(ctx, browser, login.Choosing, login.Input{Button: login.Cancel}))
	}
	// The flow declines what is not on offer.
	pick := pickedSoFar(c)
	if form.Get("country") != "" {
		pick = login.Pick{}
		pick.Country, _ = eidas.ParseCountry(form.Get("country"))
	}
	pick.Method = cmp.Or(login.Method(form.Get("method")), pick.Method)
	pick.Provider, pick.Register = cmp.Or(form.Get("register"), form.Get("provider")), form.Has("register")
	step := s.Flow.Choose(ctx, browser, pick)
	if handOver, leaves := step.Next.(login.HandOver); leaves && handOver.To != "" {
		setCookie(c, s.cookieName(countryCookie), string(handOver.To), countryMemory)
	} else if next, goesOn := step.Next.(login.GoTo); goesOn && next.Method == login.ByWallet {
		setCookie(c, s.cookieName(countryCookie), string(next.Within), countryMemory)
	}
	return s.carryOut(c, step)
}

func (s *Site) finish(c echo.Context) error {
	form, err := readForm(c)
	if err != nil {
		return err
	}
	message, err := protocol.FromPost(form, protocol.ResponseField)
	if err != nil {
		return s.showUnreadable(c, err)
	}
	ctx := c.Request().Context()
	reply := login.Reply{Token: message.RelayState, Payload: form.Get(string(protocol.ResponseField))}
	if login.IDInToken(reply.Token) == "" {
		reply.Token = s.Flow.FindToken(ctx, reply.Payload, s.asked(c))
	}
	return s.carryOut(c, s.Flow.Finish(ctx, s.browser(c, login.IDInToken(reply.Token)), reply))
}

func (s *Site) press(state login.State) echo.HandlerFunc {
	return func(c echo.Context) error {
		form, err := readForm(c)
		if err != nil {
			return err
		}
		input := login.Input{
			Button: login.Button(form.Get("action")),
			Typed:  strings.TrimSpace(form.Get("value")),
			Proof:  c.QueryParam("proof"),
		}
		return s.carryOut(c, s.Flow.Press(c.Request().Context(), s.pageBrowser(c), state, input))
	}
}

// carryOut answers the browser with the step that the flow has decided on.
func (s *Site) carryOut(c echo.Context, step login.Step) error {
	telemetry.Reference(c.Request().Context(), step.Reference)
	s.keepCookies(c, step)
	if step.Front == oidc.Name {
		s.allowHandOver(c) // any form of this login may end in a redirect to the client, and on from there
	}
	switch next := step.Next.(type) {
	case login.GoTo:
		return c.Redirect(http.StatusSeeOther, s.pageURL(step.Reference, next))
	case login.HandOver:
		return s.handOver(c, next)
	case login.CountryPage:
		return s.showCountries(c, step, next)
	case login.ProviderPage:
		return s.showProviders(c, step, next)
	case login.MethodPage:
		return s.showMethods(c, step, next)
	case login.WalletPage:
		return s.showWallet(c, step, next)
	case login.ConsentPage:
		return s.showConsent(c, step, next)
	case login.NumberPage:
		return s.showNumber(c, step, next)
	case login.SignPage:
		return s.showSign(c, step, next)
	case login.AttributePage:
		return s.showAttribute(c, step, next)
	case login.ErrorPage:
		return s.showFailure(c, step, next)
	}
	return fmt.Errorf("there is no page for %T", step.Next)
}
