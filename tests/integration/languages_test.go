package integration

import (
	"html"
	"strings"
	"testing"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/web/theme"
)

func (r *rig) visitIn(languages string) *visit {
	v := r.visit()
	v.tab.Header.Set("Accept-Language", languages)
	return v
}

func TestTheBrowserChoosesTheLanguage(t *testing.T) {
	r := newRig(t, setup{})
	for accepted, want := range map[string]string{
		"de-AT,de;q=0.9,en;q=0.8": "de", "pt-BR": "pt", "ja,fr;q=0.5": "fr", "ja": "en", "": "en", "en;q=0.1,el": "el",
		"no": "nb", "nb-NO": "nb", "nn-NO": "nb", "ga-IE": "ga", "mt": "mt", "sl,hr": "sl", ";;=": "en",
	} {
		testenv.Contains(t, r.visitIn(accepted).begin().page.Body, `<html lang="`+want+`"`)
	}
}

func TestAnOperatorLimitsTheLanguages(t *testing.T) {
	r := newRig(t, setup{config: "pages: {only_languages: [sv, fi]}"})
	page := r.visitIn("de, fi;q=0.5").begin().page
	testenv.Contains(t, page.Body, `<html lang="fi"`, `hreflang="en"`, `hreflang="sv"`)
	equal(t, "the other languages", strings.Count(page.Body, "hreflang="), 2)
	testenv.Refused(t, theme.Default().Limit([]string{"se"}), `no language "se"`)
}

func TestAFailureSaysWhatHappenedWhatToDoAndWhomToContact(t *testing.T) {
	r := newRig(t, setup{config: `
organization: {display_name: The Example Agency, support_email: help@example.se}
pages: {privacy_url: "https://example.se/privacy"}`})
	for _, language := range theme.Default().Languages {
		for status, advice := range map[string]string{
			saml.StatusAuthnFailed: language.NotIdentifiedAdvice, saml.StatusRequestDenied: language.NotSharedAdvice,
		} {
			v := r.visitIn(language.Code).begin().choose("XA")
			page := v.deliver(v.sealed(v.state.Decline(v.asked, status))).page
			ownLanguage, _, _ := strings.Cut(page.Body, `<div class="more">`)
			for _, text := range []string{
				language.FailedTitle, advice, theme.Fill(language.ContactOperator, "help@example.se"), language.ReturnToService,
			} {
				testenv.Contains(t, html.UnescapeString(ownLanguage), text)
			}
			testenv.Contains(t, page.Body, `href="https://example.se/privacy"`)
			testenv.Contains(t, html.UnescapeString(page.Body), theme.Fill(language.OperatedBy, "The Example Agency"))
		}
	}
}
