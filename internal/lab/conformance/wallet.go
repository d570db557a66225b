package conformance

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"example.org/eidas-connector/internal/lab/mock"
)

// walletCountry has wallets, and no node.
const walletCountry = "XW"

// Wallet makes a login one with a wallet.
type Wallet struct {
	Format string `yaml:"format"`
	// Claims change the PID, by their names in an SD-JWT VC.
	Claims Members `yaml:"claims"`
	Fault  string  `yaml:"fault"`
	Twist  string  `yaml:"twist"`
}

var walletTwists = []string{"", "declines", "unencrypted", "response-again", "other-browser", "no-code"}

func (w *Wallet) format() string { return cmp.Or(w.Format, mock.SDJWT) }

func (w *Wallet) validate() error {
	if w == nil {
		return nil
	}
	faults := []string{""}
	for _, fault := range mock.WalletFaults {
		if fault.Format == "" || fault.Format == w.format() {
			faults = append(faults, fault.Name)
		}
	}
	return cmp.Or(
		oneOf("format", w.Format, []string{"", mock.SDJWT, mock.Mdoc}),
		oneOf("the wallet's twist", w.Twist, walletTwists),
		oneOf("the wallet's fault in this format", w.Fault, faults),
	)
}

// walletLinkOn returns "" if the page opens no wallet.
func walletLinkOn(page *mock.Page) string {
	at := slices.IndexFunc(page.Targets, func(target string) bool { return strings.Contains(target, "request_uri=") })
	if at < 0 {
		return ""
	}
	return page.Targets[at]
}

// answerAsWallet returns the browser's way on, or nil if the connector gives the wallet none.
func (v *visit) answerAsWallet(ctx context.Context, page *mock.Page) (step, error) {
	phone, issuer := v.connector.newBrowser(), v.peers.federation.Issuers[0]
	request, err := mock.OpenWalletLink(ctx, phone, walletLinkOn(page))
	if err != nil {
		return nil, fmt.Errorf("the request to the wallet: %w", err)
	}
	v.walletRequest = request.Claims.With(mock.Object{"header": mock.JSON(request.Header)})
	v.noteJSON("The request to the wallet", v.walletRequest)
	v.variables["wallet_nonce"], v.variables["wallet_key"] = request.Nonce, string(mock.JSON(request.Key.Key))
	v.facts = append(v.facts, fact{"wallet_nonce", request.Nonce}, fact{"wallet_key", v.variables["wallet_key"]},
		fact{"wallet_key_algorithm", request.Key.Algorithm}, fact{"wallet_key_id", request.Key.KeyID})
	for _, claim := range request.Asked(v.Wallet.format()) {
		v.facts = append(v.facts, fact{"wallet_claim", claim})
	}

	form, err := v.walletResponse(issuer, request)
	if err != nil {
		return nil, err
	}
	answer, err := request.Post(ctx, phone, form)
	if err == nil && v.Wallet.Twist == "response-again" {
		answer, err = request.Post(ctx, phone, form)
	}
	v.note(
		"The answer to the wallet, with status "+strconv.Itoa(answer.Status),
		[]byte(answer.RedirectURI+answer.Description),
	)
	if err != nil || answer.RedirectURI == "" {
		return nil, err
	}
	switch v.Wallet.Twist {
	case "other-browser":
		v.browser = v.connector.newBrowser()
	case "no-code":
		answer.RedirectURI = page.URL.String()
	}
	return func(ctx context.Context) (*mock.Page, error) { return v.browser.Get(ctx, answer.RedirectURI) }, nil
}

// errOtherFormat is no fault, since HAIP demands only one of the two formats.
var errOtherFormat = errors.New("the connector asks wallets only for the other format")

func (v *visit) walletResponse(issuer *mock.Issuer, request mock.WalletRequest) (url.Values, error) {
	if !request.AsksFor(v.Wallet.format()) && (request.AsksFor(mock.SDJWT) || request.AsksFor(mock.Mdoc)) {
		return nil, errOtherFormat
	}
	declined := url.Values{"error": {"access_denied"}, "state": {request.State}}
	held := mock.Holders(walletCountry)[0].Claims.With(v.Wallet.Claims.object(v.variables))
	showing, err := issuer.Show(request, v.Wallet.format(), held)
	if err != nil || v.Wallet.Twist == "declines" {
		return declined, nil //nolint:nilerr // so answers a wallet that has nothing to show
	}
	if v.Wallet.Fault != "" {
		if err := issuer.Spoil(showing, v.Wallet.Fault); err != nil {
			return nil, mistakeIn(v.Wallet.Fault, "%v", err)
		}
	}
	v.noteJSON("The claims that the wallet shows", showing.Claims)
	var plain mock.Object
	edit := showing.Edits.Response
	showing.Edits.Response = func(response mock.Object) mock.Object {
		plain = response
		if edit != nil {
			plain = edit(response)
		}
		return plain
	}
	sealed, err := showing.Seal()
	v.noteJSON("The wallet's response", plain)
	if v.Wallet.Twist == "unencrypted" {
		return plain.Form(), err
	}
	return url.Values{"response": {sealed}}, err
}
