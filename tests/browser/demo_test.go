package browser

import (
	"log/slog"
	"slices"
	"testing"

	"github.com/go-rod/rod/lib/input"

	"example.org/eidas-connector/internal/lab/demo"
	"example.org/eidas-connector/internal/lab/testenv"
)

func TestThePagesOfTheHubAndOfMatching(t *testing.T) {
	axeCore(t)
	testenv.OK(t, demo.Run(t.Context(), slog.New(slog.DiscardHandler), demo.Options{}, func(d *demo.Demo) error {
		b := open(t, sites{sp: d.URL}, 360, true)
		b.MustNavigate(b.sp)
		b.await("The Example Service").inspect("start").press("[value=eidas-sub]").await(countryPage).press("[value=XH]").await("Choose your identity provider").inspect("provider")
		b.press("[name=provider]").await(statePage).inspect("mock").press("[name=persona]").await("Do you have a Swedish").tabTo("[name=value]").MustInsertText("1")
		b.Keyboard.MustType(input.Enter)
		testenv.Eventually(t, "the number is refused", func() bool { return b.run(`document.querySelectorAll("[role=alert]").length`) == "1" })
		b.await("Do you have a Swedish").inspect("number")

		b.MustNavigate(b.sp)
		b.await("The Example Service").tabTo("[name=sp]").Keyboard.MustType(slices.Repeat([]input.Key{input.ArrowDown}, 5)...)
		b.press("[value=eidas-nf-sub]").await(countryPage).press("[value=XE]").await(statePage).press("[name=persona][value='1']")
		b.await("Help the service find you").inspect("attribute").tabTo("[name=value]").MustInsertText("1002")
		testenv.Contains(t, b.press("[value=accept]").await("Logged in").text(), "199211030003")

		b.MustSetViewport(1100, 800, 1, false).MustNavigate(b.sp)
		b.await("The Example Service").inspect("wide-start").press("[value=eidas-nf-sub]").await(countryPage).press("[value=XW]")
		b.await(walletPage).press("#wallet-link").await("Mock wallet").inspect("mock-wallet").press("[name=persona]")
		b.await("Logged in").inspect("wallet-result")
		b.MustNavigate(b.sp)
		b.await("The Example Service").press("[value=eidas-nf-sub]").await(countryPage).press("[value=XA]").await(statePage).inspect("wide-mock")
		b.press("[name=persona]").await(consentPage).press("[value=accept]").await("Logged in").inspect("result")
		testenv.Contains(t, b.text(), "Example Street", "198005170009")
		return nil
	}))
}
