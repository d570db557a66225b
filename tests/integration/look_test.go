package integration

import (
	"html"
	"strings"
	"testing"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/web/theme"
)

func europe(states map[eidas.Country]*mock.MemberState) {
	for code := range strings.FieldsSeq("AT BE BG CY CZ DE DK EE EL ES FI FR HR HU IE IS IT LI LT LU LV MT NL NO PL PT RO SI SK") {
		states[eidas.Country(code)] = newState(eidas.Country(code), keys.P256, notifiedHigh)
	}
}

func TestAnOperatorAddsALanguageALogoColoursAndALink(t *testing.T) {
	r := newRig(t, setup{
		states: europe,
		config: `pages: {languages: [tr.yaml, sv.yaml], logo: logo.svg, accent_color: "#7A1F5C", header_color: 123, accessibility_url: "https://example.se/a11y"}`,
		files:  map[string]string{"tr.yaml": "choose_title: <Ülkenizi> seçin", "sv.yaml": "cancel: Avsluta", "logo.svg": `<svg xmlns="http://www.w3.org/2000/svg"/>`},
	})
	testenv.Contains(t, r.log.String(), "leaves these texts in English: site_name")
	v := r.visit()
	v.tab.Header.Set("Accept-Language", "tr-CY, en;q=0.5")
	testenv.Contains(t, v.begin().page.Body, `<html lang="tr"`, "&lt;Ülkenizi&gt; seçin", "Yunanistan", `lang="el">Ελλάδα`, ">Cancel<", ">Svenska<",
		"--accent: #7a1f5c; --header: #112233; --header-ink: #ffffff", `href="https://example.se/a11y"`)
	testenv.Contains(t, v.open(v.page.URL.String()+"&lang=de").offered(), "NO AT PL") // Österreich sorts as O
	v.page.URL.RawQuery = strings.TrimSuffix(v.page.URL.RawQuery, "&lang=de")
	testenv.Contains(t, v.open(v.page.URL.String()+"&lang=sv").page.Body, "Avsluta", "Välj land", ">Deutsch<")
	testenv.Contains(t, v.offered(), "HU AT [XC]") // Österrike comes last
	equal(t, "the logo", v.open(r.url+"/assets/brand").page.Body, `<svg xmlns="http://www.w3.org/2000/svg"/>`)
	testenv.Contains(t, v.page.Header.Get("Content-Security-Policy"), "sandbox")
	testenv.Contains(t, v.open(r.url+"/nothing").page.Body, "Sidan finns inte", "There is no such page")
}

func TestACountryWithoutGoodMetadataIsShownWithItsReason(t *testing.T) {
	v := newRig(t, setup{
		xa:  set("IDPSSODescriptor", "validUntil", in(-time.Hour)),
		env: []string{"EIDAS_METADATA_1_LOCATION=broken.xml", "EIDAS_METADATA_1_COUNTRY=XD"}, files: map[string]string{"broken.xml": "<"},
	}).visit().begin()
	equal(t, "the countries", v.offered(), "XB [XA] [XC] [XD]")
	testenv.Contains(t, v.page.Body, "Not available right now", "Does not offer the level")
}

func TestTheLargestPagesStayUnder100kBInEveryLanguage(t *testing.T) {
	logo := `<svg xmlns="http://www.w3.org/2000/svg"><!--` + strings.Repeat("a", 24_000) + "--></svg>"
	inline := add("UIInfo", `<Logo xmlns="urn:oasis:names:tc:SAML:metadata:ui">data:image/png;base64,`+strings.Repeat("A", 49_000)+"</Logo>")
	r := newRig(t, setup{states: europe, sp: both(signs, inline), config: "pages: {logo: logo.svg}", files: map[string]string{"logo.svg": logo}})
	for _, language := range theme.Default().Languages {
		v := r.visit()
		v.tab.Header.Set("Accept-Language", language.Code)
		fits := func(title string) {
			testenv.Contains(t, v.page.Body, "<h1>"+html.EscapeString(title))
			if size := len(v.page.Body) + len(logo); size >= 100_000 {
				t.Errorf("%q in %s has %d bytes", title, language.Code, size)
			}
		}
		v.begin(signMessage("", message(strings.Repeat("'", 11_000))), userMessage("text/plain", "en", strings.Repeat("'", 8000)))
		fits(language.ChooseTitle)
		v.choose("XA").answer()
		fits(language.SignTitle)
		v.open(r.url + "/extauth/country")
		fits(language.NoLoginTitle)
	}
}
