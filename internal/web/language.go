package web

import (
	"time"

	"github.com/labstack/echo/v4"
	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"example.org/eidas-connector/eidas"
)

// texts are the words of the pages in one language.
type texts struct {
	Code, Name string
	regions    display.Namer

	ChooseTitle, LoggingInTo, ChooseLead string
	NoCountries, Declined, Cancel        string
	LevelTooLow, NotServed, TestCountry  string

	ConsentTitle, ConsentLead, ConsentOptional, ConsentRequired, Accept, Decline string

	HandOverTitle, HandOverLead, Continue string

	BadRequest, NoLogin, Failed, Unavailable, NotFound notice
	Return, Details, Reference                         string
}

type notice struct{ Title, Advice string }

var english = texts{
	Code: "en", Name: "English", regions: display.English.Regions(),
	ChooseTitle: "Choose your country",
	LoggingInTo: "You are logging in to",
	ChooseLead:  "Choose the country that issued your eID.",
	NoCountries: "No country is available right now.",
	Declined:    "That country can't be used for this login.",
	Cancel:      "Cancel",
	LevelTooLow: "Does not offer the level of assurance that this service needs",
	NotServed:   "Not available for this service",
	TestCountry: "Test country",

	ConsentTitle:    "Share your Swedish identity number?",
	ConsentLead:     "Your eID is linked to a Swedish personal identity number or coordination number. The service asks for that number.",
	ConsentOptional: "If you don't share it, you are logged in without it.",
	ConsentRequired: "The service requires the number. If you don't share it, you can't log in.",
	Accept:          "Share the number",
	Decline:         "Don't share",

	HandOverTitle: "One moment",
	HandOverLead:  "If nothing happens, press Continue.",
	Continue:      "Continue",

	BadRequest:  notice{"The login can't start", "There is a fault in the request. Contact the service that you came from if it happens again."},
	NoLogin:     notice{"This login has ended", "Go back to the service and log in again. Use the same browser all the way, with cookies allowed."},
	Failed:      notice{"You could not be logged in", "Go back to the service and try again."},
	Unavailable: notice{"Login is not available right now", "Wait a moment and try again."},
	NotFound:    notice{"There is no such page", "To log in, start from the service that you want to use."},
	Return:      "Return to the service",
	Details:     "Technical details",
	Reference:   "Reference",
}

var swedish = texts{
	Code: "sv", Name: "Svenska", regions: display.Swedish.Regions(),
	ChooseTitle: "Välj land",
	LoggingInTo: "Du loggar in på",
	ChooseLead:  "Välj det land som har utfärdat din e-legitimation.",
	NoCountries: "Inget land är tillgängligt just nu.",
	Declined:    "Det landet kan inte användas för den här inloggningen.",
	Cancel:      "Avbryt",
	LevelTooLow: "Erbjuder inte den tillitsnivå som tjänsten kräver",
	NotServed:   "Inte tillgängligt för den här tjänsten",
	TestCountry: "Testland",

	ConsentTitle:    "Vill du dela ditt svenska identitetsnummer?",
	ConsentLead:     "Din e-legitimation är kopplad till ett svenskt personnummer eller samordningsnummer. Tjänsten ber om det numret.",
	ConsentOptional: "Om du inte delar det loggas du in utan det.",
	ConsentRequired: "Tjänsten kräver numret. Om du inte delar det kan du inte logga in.",
	Accept:          "Dela numret",
	Decline:         "Dela inte",

	HandOverTitle: "Ett ögonblick",
	HandOverLead:  "Tryck på Fortsätt om inget händer.",
	Continue:      "Fortsätt",

	BadRequest:  notice{"Inloggningen kan inte starta", "Det är något fel på begäran. Kontakta tjänsten du kom från om det händer igen."},
	NoLogin:     notice{"Inloggningen är avslutad", "Gå tillbaka till tjänsten och logga in igen. Använd samma webbläsare hela vägen och tillåt kakor."},
	Failed:      notice{"Du kunde inte loggas in", "Gå tillbaka till tjänsten och försök igen."},
	Unavailable: notice{"Det går inte att logga in just nu", "Vänta en stund och försök igen."},
	NotFound:    notice{"Sidan finns inte", "Börja hos den tjänst du vill använda för att logga in."},
	Return:      "Tillbaka till tjänsten",
	Details:     "Teknisk information",
	Reference:   "Referens",
}

// English is first, since most users are foreign.
var (
	languages       = []*texts{&english, &swedish}
	languageMatcher = language.NewMatcher([]language.Tag{language.English, language.Swedish})
)

const (
	languageCookie    = "lang"
	languageMemory    = 24 * time.Hour
	maxAcceptLanguage = 256 // parsing a longer one is slow
)

func languageNamed(code string) *texts {
	for _, candidate := range languages {
		if candidate.Code == code {
			return candidate
		}
	}
	return nil
}

// language goes by the user's choice, and then by the browser.
func (s *Site) language(c echo.Context) *texts {
	for _, code := range []string{c.QueryParam("lang"), cookieValue(c, s.cookieName(languageCookie))} {
		if chosen := languageNamed(code); chosen != nil {
			return chosen
		}
	}
	accepted := c.Request().Header.Get("Accept-Language")
	_, index := language.MatchStrings(languageMatcher, accepted[:min(len(accepted), maxAcceptLanguage)])
	return languages[index]
}

func (s *Site) rememberLanguage(c echo.Context) {
	if chosen := languageNamed(c.QueryParam("lang")); chosen != nil {
		setCookie(c, s.cookieName(languageCookie), chosen.Code, languageMemory)
	}
}

// countryName is from CLDR. The user-assigned codes from XA on are test
// countries, but for Kosovo's XK.
func (t *texts) countryName(country eidas.Country) string {
	if country[0] == 'X' && country != "XK" {
		return t.TestCountry + " " + string(country)
	}
	if region, err := language.ParseRegion(string(country.ISO())); err == nil {
		if name := t.regions.Name(region); name != "" {
			return name
		}
	}
	return string(country)
}
