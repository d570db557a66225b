package bench

import (
	"cmp"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"path/filepath"
	"strings"
	"sync/atomic"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// The country page is as long as a real one. Every login goes to XA.
const countries = "XA AT BE BG CY CZ DE DK EE EL ES FI FR HR HU IE IS IT LI LT LU LV MT NL NO PL PT RO SI SK"

// peers are played in memory, and their host does not exist.
type peers struct {
	sp *mock.ServiceProvider
	// client, unless nil, takes the place of the SP.
	client   *mock.Client
	provider *mock.Provider
	state    *mock.MemberState
	// issuer, unless nil, takes the place of the member state.
	issuer    *mock.Issuer
	transport http.RoundTripper
	people    atomic.Int64
}

const peersHost = "bench.invalid"

// newPeers takes the address that an issuer's status lists are served at.
func newPeers(folder string, setup Setup, statusBase string) (*peers, error) {
	kind := setup.PeerKeys
	f, err := mock.NewFederation("https://"+peersHost, filepath.Join(folder, "peer-keys"), nil, nil)
	if err != nil {
		return nil, err
	}
	spKey, spErr := f.Key("sp", kind)
	stateKey, stateErr := f.Key("state", kind)
	if err := cmp.Or(spErr, stateErr); err != nil {
		return nil, err
	}
	sp, err := mock.NewServiceProvider(f.BaseURL+"/sp", spKey)
	if err != nil {
		return nil, err
	}
	f.Providers = append(f.Providers, sp)
	for code := range strings.FieldsSeq(countries) {
		f.States = append(
			f.States,
			mock.NewMemberState(
				eidas.Country(code), f.BaseURL+"/"+code, stateKey, eidas.Level{Assurance: eidas.High, Notified: true},
			),
		)
	}
	var client *mock.Client
	if setup.Front == "oidc" {
		client = &mock.Client{ID: f.BaseURL, RedirectURI: f.BaseURL + "/callback", Signing: spKey, Encryption: spKey}
		client.Extra = mock.Object{"sector": mock.JSON("public")}
		f.Clients = append(f.Clients, client)
	}
	var issuer *mock.Issuer
	if setup.Source == "wallet" {
		if err := f.AddIssuer("XW", statusBase); err != nil {
			return nil, err
		}
		issuer = f.Issuers[0]
	}
	return &peers{
		issuer:    issuer,
		client:    client,
		sp:        sp,
		state:     f.States[0],
		transport: &http.Transport{MaxIdleConnsPerHost: 1024},
	}, f.Write(folder, false)
}

func (p *peers) trust(idp, eidas []byte) error { return cmp.Or(p.sp.Trust(idp), p.state.Trust(eidas)) }

// newBrowser shares its connections, as the users behind an ingress do.
func (p *peers) newBrowser() *mock.Browser {
	browser := mock.NewBrowser()
	browser.Client.Transport = p.transport
	browser.Client.CheckRedirect = func(next *http.Request, _ []*http.Request) error {
		if next.URL.Host == peersHost {
			return http.ErrUseLastResponse
		}
		return nil
	}
	return browser
}

// errTurnedAway is for a login that the connector did not begin, and said so properly.
var errTurnedAway = errors.New("the connector answers 503 with Retry-After")

// begin returns the country page.
func (p *peers) begin(ctx context.Context, browser *mock.Browser) (*mock.Page, errand, error) {
	login, err := p.newErrand()
	if err != nil {
		return nil, login, err
	}
	page, err := browser.Get(ctx, login.start)
	if err != nil {
		return nil, login, err
	}
	isRefusedAtOnce := page.URL.String() == login.start && page.Header.Get("Retry-After") != ""
	switch {
	case page.Status == http.StatusServiceUnavailable && isRefusedAtOnce:
		return nil, login, errTurnedAway
	case page.Status != http.StatusOK:
		return nil, login, fmt.Errorf("the country page has status %d", page.Status)
	}
	return page, login, nil
}

// Abandon goes as far as the country page.
func (p *peers) Abandon(ctx context.Context) error {
	_, _, err := p.begin(ctx, p.newBrowser())
	return err
}

// LogIn logs a new person in, and checks that the SP is told of that person.
func (p *peers) LogIn(ctx context.Context) error {
	browser, number := p.newBrowser(), fmt.Sprintf("9%017d", p.people.Add(1))
	page, login, err := p.begin(ctx, browser)
	if err == nil && p.issuer != nil {
		return p.logInByWallet(ctx, browser, page, login, number)
	} else if err == nil {
		page, err = page.Press(ctx, "country", "XA")
	}
	if err != nil {
		return err
	}
	message, err := protocol.FromPost(page.Fields, protocol.RequestField)
	if err != nil {
		return err
	}
	request, err := p.state.ReadRequest(message)
	if err != nil {
		return err
	}
	page, err = Deliver(ctx, browser, p.state.Authenticate(request, p.person(number)), request)
	if err != nil {
		return err
	}
	return login.finish(ctx, page, "XA:"+number)
}

func (p *peers) person(number string) mock.Persona {
	return p.state.Personas()[0].With(eidas.PersonIdentifier, eidas.Value{Text: "XA/SE/" + number})
}

// Deliver seals a member state's response and posts it.
func Deliver(ctx context.Context, browser *mock.Browser, draft *mock.Draft, to mock.Request) (*mock.Page, error) {
	if err := draft.Seal(); err != nil {
		return nil, err
	}
	return browser.Post(ctx, draft.Response.Attr("Destination"), url.Values{
		"SAMLResponse": {
			base64.StdEncoding.EncodeToString(xmltree.Marshal(draft.Response)),
		},
		"RelayState": {to.RelayState},
	})
}

// WantAttribute says if an assertion lacks an attribute with one given value.
func WantAttribute(assertion *saml.Assertion, name, value string) error {
	for _, statement := range assertion.AttributeStatements {
		for _, attribute := range statement.Attributes {
			if attribute.Name == name && len(attribute.Values) == 1 && attribute.Values[0].Value == value {
				return nil
			}
		}
	}
	return errors.New("the assertion is not about the person who logged in")
}
