package browser

import (
	"log/slog"
	"testing"

	"github.com/go-rod/rod/lib/input"

	"example.org/eidas-connector/internal/lab/demo"
	"example.org/eidas-connector/internal/lab/testenv"
)

func TestThePagesOfTheHubAndOfMatching(t *testing.T) {
	axeCore(t)
	testenv.OK(t, demo.Run(t.Context(), slog.New(slog.DiscardHandler), func(d *demo.Demo) error {
		b := open(t, sites{sp: d.URL}, 360, true)
		b.MustNavigate(b.sp)
		b.await("The Example Service").press("[value=eidas-sub]").await(countryPage).press("[value=XH]").await("Choose your identity provider").inspect("provider")
		b.press("[name=provider]").await(statePage).inspect("mock").press("[name=persona]").await("Do you have a Swedish").tabTo("[name=value]").MustInsertText("1")
		b.Keyboard.MustType(input.Enter)
		testenv.Eventually(t, "the number is refused", func() bool { return b.run(`document.querySelectorAll("[role=alert]").length`) == "1" })
		b.await("Do you have a Swedish").inspect("number")

		b.MustNavigate(b.sp)
		b.await("The Example Service").tabTo("[name=sp]").Keyboard.MustType(input.ArrowUp)
		b.press("[value=eidas-nf-sub]").await(countryPage).press("[value=XE]").await(statePage).press("[name=persona][value='1']")
		b.await("Help the service find you").inspect("attribute").tabTo("[name=value]").MustInsertText("1002")
		testenv.Contains(t, b.press("[value=accept]").await("Logged in").text(), "199211030003")
		return nil
	}))
}
