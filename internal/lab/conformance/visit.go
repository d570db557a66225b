package conformance

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/saml/protocol"
)

// Message is a document that was exchanged.
type Message struct{ Title, Text string }

// visit is one login as it is played.
type visit struct {
	*Login
	peers     *Peers
	connector *connector
	browser   *mock.Browser
	sp        provider
	variables variables

	messages []Message
	facts    []fact
	// pages is the HTML of all that the connector showed, and texts what a reader saw of it.
	pages, texts string

	outcome                          Outcome
	chosen, hasDeclined              bool
	walletRequest                    mock.Object
	nodeRequest, response, assertion *etree.Document

	// hasPressed is set if the user has pressed a button since the member state's answer, or with none, at all.
	hasPressed bool

	// These are for OpenID Connect.
	attempt                      mock.Attempt
	earlierCredentials           mock.Object
	oauthError, oauthDescription string
	tokens, idToken, userInfo    mock.Object
}

func (p *Peers) newVisit(login *Login, c *connector, browser *mock.Browser) (*visit, error) {
	sp, known := p.providers[cmp.Or(login.SP, "plain")]
	if !known {
		return nil, fmt.Errorf("there is no SP %q", login.SP)
	}
	v := &visit{
		Login:     login,
		peers:     p,
		connector: c,
		browser:   browser,
		sp:        sp,
		variables: maps.Clone(c.variables),
		facts:     slices.Clone(c.facts),
	}
	v.variables["sp"], v.variables["acs"], v.variables["request_id"], v.variables["relay_state"] = sp.EntityID, sp.AcsURL.String(), protocol.NewID(), relayState
	if login.OpenID != nil {
		return v, v.beginOpenID()
	}
	return v, nil
}

func (v *visit) note(title string, text []byte) {
	v.messages = append(v.messages, Message{title, string(text)})
}

func (v *visit) keep(title string, text []byte) (*etree.Document, error) {
	v.note(title, text)
	return parse(text)
}

// play runs the login. An error means that the scenario could not be carried out.
func (v *visit) play(ctx context.Context) error {
	first, err := v.firstStep(ctx)
	if err != nil || first == nil {
		return err
	}
	answer, err := v.follow(ctx, first)
	again := map[string]step{"request-again": first, "response-again": answer}
	if repeat, repeated := again[v.Twist]; err != nil || !repeated {
		return err
	} else if v.outcome != Asserted || repeat == nil {
		return errors.New("the login failed before anything was sent again")
	}
	v.response, v.assertion, v.idToken, v.userInfo, v.chosen = nil, nil, nil, nil, false
	_, err = v.follow(ctx, again[v.Twist])
	return err
}

const maxPages = 12

// follow clicks on until something reaches the SP, or a page leads nowhere. It
// returns the step that delivered the member state's response.
func (v *visit) follow(ctx context.Context, next step) (answer step, _ error) {
	for range maxPages {
		page, err := next(ctx)
		if err != nil {
			return nil, err
		}
		v.pages, v.texts = v.pages+page.Body, v.texts+" "+page.Text
		target, query, _ := strings.Cut(cmp.Or(page.Header.Get("Location"), page.Action), "?")
		state := v.peers.state(target)
		switch {
		case state != nil:
			message, err := protocol.FromPost(page.Fields, protocol.RequestField)
			if page.Header.Get("Location") != "" {
				message, err = protocol.FromRedirect(query, protocol.RequestField)
			}
			if err == nil {
				next, err = v.answerAs(state, message)
			}
			if err != nil {
				return nil, err
			}
			answer, v.hasPressed = v.withCookies(next), false
			if v.Twist == "other-browser" {
				v.browser = v.connector.newBrowser()
			}
		case v.Wallet != nil && v.walletRequest == nil && walletLinkOn(page) != "":
			next, err = v.answerAsWallet(ctx, page)
			if err != nil || next == nil {
				v.outcome = Nothing
				return nil, err
			}
		case v.OpenID != nil && callbackOn(page) != nil:
			return answer, v.receiveCallback(ctx, page, callbackOn(page))
		case page.Fields.Has("SAMLResponse"):
			return answer, v.receive(page)
		case page.Status >= http.StatusInternalServerError && page.Status != http.StatusInternalServerError:
			return nil, fmt.Errorf("the connector answers with status %d", page.Status)
		default:
			next = v.press(page)
			if next == nil {
				v.outcome = Nothing
				v.note(fmt.Sprintf("The last page, with status %d", page.Status), []byte(page.Text))
				return answer, nil
			}
		}
	}
	return nil, errors.New("the login goes round in circles")
}

// withCookies repeats a step with the cookies of now, as one who had copied them would.
func (v *visit) withCookies(s step) step {
	address, _ := url.Parse(v.variables["connector_acs"])
	cookies := v.browser.Client.Jar.Cookies(address)
	return func(ctx context.Context) (*mock.Page, error) {
		for _, cookie := range cookies {
			cookie.Path = "/"
		}
		v.browser.Client.Jar.SetCookies(address, cookies)
		return s(ctx)
	}
}

// press goes by a button's value, since connectors name their buttons differently.
func (v *visit) press(page *mock.Page) step {
	for _, button := range page.Buttons {
		if !v.chosen && len(button.Value) == 2 && !button.Disabled {
			v.facts = append(v.facts, fact{"offered", strings.ToUpper(button.Value)})
		}
	}
	for _, value := range v.wanted() {
		for _, button := range page.Buttons {
			isProvider := button.Name == "provider" && v.nodeRequest == nil
			if !button.Disabled && (strings.EqualFold(button.Value, value) || isProvider) {
				v.hasDeclined = v.hasDeclined || value == "decline" || value == cancel && v.chosen
				v.chosen, v.hasPressed = true, true
				return func(ctx context.Context) (*mock.Page, error) { return page.Press(ctx, button.Name, button.Value) }
			}
		}
	}
	return nil
}

// wanted returns the values of the buttons that the user would press, the best first.
func (v *visit) wanted() (values []string) {
	country, method := "XA", "eid"
	if v.Wallet != nil {
		country, method = walletCountry, "wallet"
	}
	if !v.chosen {
		values = append(values, cmp.Or(v.Country, country))
	} else if v.nodeRequest == nil && v.walletRequest == nil {
		values = append(values, method)
	}
	switch {
	case v.Answer != "decline":
		return append(values, "accept", "ok")
	case v.chosen:
		return append(values, "decline", cancel)
	}
	return append(values, "decline")
}
