package login

import (
	"strings"

	"example.org/eidas-connector/eidas"
)

// CountryAliasPrefix and a country code name that country's node, in SAML and
// in OpenID Connect (Sweden Connect's Registry for Identifiers, section 3.1.9.1).
const CountryAliasPrefix = "http://id.swedenconnect.se/eidas/1.0/proxy-service/"

// CountryAlias returns the name of a country's node.
func CountryAlias(country eidas.Country) string {
	return CountryAliasPrefix + strings.ToLower(string(country))
}

// ParseCountries returns each country that the codes name, once. It passes over what is no code.
func ParseCountries(codes []string) (countries []eidas.Country) {
	seen := map[eidas.Country]bool{}
	for _, code := range codes {
		if country, err := eidas.ParseCountry(code); err == nil && !seen[country.ISO()] {
			seen[country.ISO()] = true
			countries = append(countries, country)
		}
	}
	return countries
}
