package bench

import (
	"context"
	"fmt"
	"net/http"

	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/prid"
)

// logInByWallet goes on from the country page. Every other person's PID is an mdoc.
func (p *peers) logInByWallet(
	ctx context.Context,
	browser *mock.Browser,
	page *mock.Page,
	login errand,
	number string,
) error {
	format := []string{mock.SDJWT, mock.Mdoc}[number[len(number)-1]%2]
	page, err := page.Press(ctx, "country", string(p.issuer.Country))
	if err != nil {
		return err
	}
	phone := p.newBrowser()
	request, err := mock.OpenWalletLink(ctx, phone, page.Links["wallet-link"])
	if err != nil {
		return err
	}
	held := mock.Holders(p.issuer.Country)[0].Claims.With(
		mock.Object{"personal_administrative_number": mock.JSON(number)},
	)
	showing, err := p.issuer.Show(request, format, held)
	if err != nil {
		return err
	}
	answer, err := showing.Send(ctx, phone)
	if err != nil {
		return err
	} else if answer.Status != http.StatusOK {
		return fmt.Errorf("the connector answers the wallet with status %d: %s", answer.Status, answer.Description)
	}
	page, err = browser.Get(ctx, answer.RedirectURI)
	if err != nil {
		return err
	}
	expected, err := prid.Default.Generate(p.issuer.Identifier(held))
	if err != nil {
		return err
	}
	return login.finish(ctx, page, expected)
}
