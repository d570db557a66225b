package browser

import (
	"testing"

	"example.org/eidas-connector/internal/web/theme"
)

// inEveryLanguage loads the page again in each language, and leaves it in English.
func (b *tab) inEveryLanguage(title func(*theme.Language) string) {
	b.t.Helper()
	address, languages := b.run("location.href"), theme.Default().Languages
	for _, language := range append(languages[1:], languages[0]) {
		b.MustNavigate(address + "&lang=" + language.Code)
		b.await(title(language))
		// The pages would break a word that is too long. Without that, it widens the page or sticks out of its box.
		cut := b.run(`document.body.style.overflowWrap = "normal"; [...document.querySelectorAll("html, h1, p, button, .button, summary")]
			.filter(e => e.clientWidth > 0 && e.scrollWidth > e.clientWidth).map(e => e.innerText).join("|")`)
		if cut != "" {
			b.t.Errorf("%q in %s is too wide at: %.200s", title(language), language.Code, cut)
		}
	}
}

func TestEveryLanguageFitsAPhone(t *testing.T) {
	axeCore(t)
	s := startSites(t)
	b := open(t, s, 360, true).start(true).await(countryPage)
	b.inEveryLanguage(func(l *theme.Language) string { return l.ChooseTitle })
	b.press("[value=FR]").await(methodPage).inEveryLanguage(func(l *theme.Language) string { return l.MethodTitle })
	b.press("[value=wallet]").await(walletPage).inEveryLanguage(func(l *theme.Language) string { return l.WalletTitle })
	b.start(true).await(countryPage).authenticate("0").await(consentPage)
	consent := b.run("location.href")
	b.inEveryLanguage(func(l *theme.Language) string { return l.ConsentTitle })
	b.press("[value=accept]").await("Review and sign").inEveryLanguage(func(l *theme.Language) string { return l.SignTitle })
	b.press("[value=accept]").await("Logged in").MustNavigate(consent)
	b.await("This login has ended").inEveryLanguage(func(l *theme.Language) string { return l.NoLoginTitle })
	b.MustNavigate(consent + "&lang=el")
	b.await(theme.Default().Language("el").NoLoginTitle).inspect("greek")
}
