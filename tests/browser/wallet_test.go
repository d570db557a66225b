package browser

import (
	"testing"

	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

const (
	methodPage = "How do you want to identify"
	walletPage = "Open your identity wallet"

	// stubbedAPI keeps each call to the Digital Credentials API open until the test answers it.
	stubbedAPI = `window.DigitalCredential = {userAgentAllowsProtocol: protocol => protocol === "openid4vp-v1-signed"};
		navigator.credentials.get = options => new Promise((answer, refuse) => { window.call = {options, answer, refuse} });`
)

func (b *tab) askWallet() mock.WalletRequest {
	b.t.Helper()
	b.start(false).await(countryPage).press("[value=FR]").await(methodPage).inspect("method")
	b.press("[value=wallet]").await(walletPage).inspect("wallet").press("#wallet-link")
	testenv.Eventually(b.t, "the API is called", func() bool {
		return b.run("call.options.digital.requests.map(request => request.protocol).join()") == "openid4vp-v1-signed"
	})
	request := testenv.Must(mock.ReadWalletRequest(b.run("call.options.digital.requests[0].data.request")))
	request.Origin = b.run("location.origin")
	return request
}

func (b *tab) showPID(request mock.WalletRequest, format string) *mock.Showing {
	return testenv.Must(b.issuer.Show(request, format, mock.Holders("FR")[0].Claims))
}

func TestAWalletAnswersThroughTheBrowsersAPI(t *testing.T) {
	axeCore(t)
	b := open(t, startSites(t), 360, true)
	b.MustEvalOnNewDocument(stubbedAPI)
	answer := func(request mock.WalletRequest, format string) {
		b.run(`call.answer({data: {response: "` + testenv.Must(b.showPID(request, format).Seal()) + `"}})`)
	}
	for _, format := range []string{mock.SDJWT, mock.Mdoc} {
		answer(b.askWallet(), format)
		testenv.Contains(t, b.await("Logged in").text(), "FR/SE/", "Testperson")
	}

	phished := b.askWallet()
	phished.Origin = b.sp
	answer(phished, mock.SDJWT)
	testenv.Contains(t, b.await(methodPage).inspect("refused").text(), "could not check")

	b.askWallet()
	b.run(`call.refuse(new DOMException("", "NotAllowedError"))`)
	testenv.Eventually(t, "the page offers the link", func() bool { return b.run(`String(document.getElementById("wallet-retry").hidden)`) == "false" })
}

func TestAWalletAnswersByTheLinkWithoutJavaScript(t *testing.T) {
	b := open(t, startSites(t), 360, false)
	b.start(false).await(countryPage).press("[value=FR]").await(methodPage).press("[value=wallet]").await(walletPage)
	link, phone := b.tabTo("#wallet-link").run("document.activeElement.href"), mock.NewBrowser()
	testenv.Contains(t, link, "haip-vp://?client_id=x509_hash")
	request := testenv.Must(mock.OpenWalletLink(t.Context(), phone, link))
	b.MustNavigate(testenv.Must(b.showPID(request, mock.Mdoc).Send(t.Context(), phone)).RedirectURI)
	testenv.Contains(t, b.handOver("Taking you back").await("Logged in").text(), "FR/SE/", "Testperson")
}
