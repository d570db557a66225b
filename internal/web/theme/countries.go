package theme

import (
	"golang.org/x/text/collate"
	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"example.org/eidas-connector/eidas"
)

// isTest holds for the user-assigned codes from XA on, but for Kosovo's XK.
func isTest(country eidas.Country) bool { return country[0] == 'X' && country != "XK" }

func regionName(country eidas.Country, in language.Tag) string {
	region, err := language.ParseRegion(string(country.ISO()))
	if namer := display.Regions(in); err == nil && namer != nil && !isTest(country) {
		return namer.Name(region)
	}
	return ""
}

// CountryName is from CLDR.
func (l *Language) CountryName(country eidas.Country) string {
	if isTest(country) {
		return l.TestCountry + " " + string(country)
	}
	for _, in := range []language.Tag{l.Tag, language.English} {
		if name := regionName(country, in); name != "" {
			return name
		}
	}
	return string(country)
}

// OwnName returns a country's name in its main language, or "".
func OwnName(country eidas.Country) (name, languageCode string) {
	base, _ := language.Make("und-" + string(country.ISO())).Base()
	return regionName(country, language.Make(base.String())), base.String()
}

// SortKey orders names as the language's alphabet does.
func (l *Language) SortKey(name string) string {
	return string(collate.New(l.Tag).KeyFromString(new(collate.Buffer), name))
}
