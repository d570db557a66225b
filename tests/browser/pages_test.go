package browser

import (
	"strings"
	"testing"

	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/proto"

	"example.org/eidas-connector/internal/lab/testenv"
)

const (
	countryPage = "Choose your country"
	statePage   = "Mock member state"
	consentPage = "Share your Swedish"
)

func (b *tab) start(signing bool) *tab {
	b.t.Helper()
	b.MustNavigate(b.sp)
	b.await("The Example Service")
	if signing {
		b.tabTo("[name=sp]").Keyboard.MustType(input.ArrowDown)
	}
	return b.press("[value=eidas-nf-sub]")
}

func (b *tab) authenticate(persona string) *tab {
	b.t.Helper()
	return b.press("[value=DE]").handOver("Taking you to Germany").await(statePage).press("[name=persona][value='" + persona + "']").handOver("Back to Sweden")
}

func TestAWholeSignatureByKeyboard(t *testing.T) {
	axeCore(t)
	s := startSites(t)
	for name, c := range map[string]struct {
		width   int
		scripts bool
	}{"phone": {360, true}, "plain": {360, false}, "desktop": {1100, true}} {
		t.Run(name, func(t *testing.T) {
			b := open(t, s, c.width, c.scripts).start(true).await(countryPage).inspect("country")
			if shown := strings.Contains(b.text(), "Search for a country"); shown != c.scripts {
				t.Errorf("the search box is shown: %t", shown)
			}
			b.authenticate("low").await(countryPage).inspect("again")
			testenv.Contains(t, b.text(), "Germany could not identify you", "Last used")
			b.authenticate("0").await(consentPage).inspect("consent").press("[value=accept]").await("Review and sign").inspect("sign").press("[value=accept]")
			if !c.scripts {
				b.await("Taking you back").inspect("handover").press("button")
			}
			testenv.Contains(t, b.await("Logged in").text(), "DE:1234567890", "195006262546", "signMessageDigest")

			b.start(false).await(countryPage).inspect("login").authenticate("none").await("You could not be logged in").inspect("error")
			testenv.Contains(t, b.press("form button").await("Not logged in").text(), "AuthnFailed")
			b.start(false).await(countryPage).press(".languages summary").inspect("languages").press("[hreflang=sv]").await("Välj land").inspect("swedish")
		})
	}
}

func TestTheSearchBoxNarrowsTheList(t *testing.T) {
	b := open(t, startSites(t), 360, true).start(false).await(countryPage).tabTo("#search")
	for _, c := range [][2]string{{"LAND", "FI DE NL PL IS IE"}, {"osterr", "AT"}, {"ελλαδ", "EL"}, {"atlantis", ""}, {"deutsch", "DE"}} {
		b.run("document.activeElement.select()")
		b.MustInsertText(c[0])
		if got := b.run(`[...document.querySelectorAll("[name=country]")].filter(e => e.offsetParent).map(e => e.value).join(" ")`); got != c[1] {
			t.Errorf("%s leaves %q, want %q", c[0], got, c[1])
		}
		if told := strings.Contains(b.text(), "No country matches"); told != (c[1] == "") {
			t.Errorf("%s is said to match nothing: %t", c[0], told)
		}
	}
	b.Keyboard.MustType(input.Enter)
	b.await(statePage + " DE")
}

func TestBackReloadAndADoubleClick(t *testing.T) {
	axeCore(t)
	b := open(t, startSites(t), 360, true).start(false).await(countryPage)
	countries := b.run("location.href")
	b.MustReload()
	b.await(countryPage).press("[value=NO]").await(statePage + " NO").run("history.back()")
	b.await(countryPage).authenticate("0").await(consentPage).MustReload()
	b.await(consentPage).MustNavigate(countries)

	// On a slow network the second click comes long before the answer to the first.
	b.await(consentPage)
	testenv.OK(t, proto.NetworkEmulateNetworkConditions{Latency: 600, DownloadThroughput: -1, UploadThroughput: -1}.Call(b))
	b.run(`{const button = document.querySelector("[value=accept]"); button.click(); setTimeout(() => button.click(), 200)}`)
	testenv.Contains(t, b.await("Logged in").text(), "195006262546")
	b.MustNavigate(countries)
	b.await("This login has ended").inspect("ended")
}

func TestSingleSignOnWorksAcrossSites(t *testing.T) {
	b := open(t, startSites(t, "CONNECTOR_NATIONAL_SINGLE_SIGN_ON=10m"), 360, true)
	b.start(false).await(countryPage).authenticate("1").await("Logged in")
	testenv.Contains(t, b.start(false).await("Logged in").text(), "Dokimi")
}

func TestTheAccessibilityCheckCanFail(t *testing.T) {
	axeCore(t)
	b := open(t, startSites(t), 360, true).start(false).await(countryPage)
	b.run(`document.querySelector("label").remove()`)
	testenv.Contains(t, b.violations(), `"label"`)
}
