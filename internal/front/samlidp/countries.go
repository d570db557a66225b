package samlidp

import (
	"slices"
	"strings"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// proxyServiceAlias and a country code name that country's node (Registry for
// Identifiers, section 3.1.9.1).
const proxyServiceAlias = "http://id.swedenconnect.se/eidas/1.0/proxy-service/"

func (idp *IdentityProvider) countryAlias(country eidas.Country) string {
	if !idp.CountryAuthority {
		return ""
	}
	return proxyServiceAlias + strings.ToLower(string(country))
}

// requestedCountries reads Scoping and PrincipalSelection's c. Where both name
// countries, a country must be in both.
func requestedCountries(scoping *saml.Scoping, extensions *xmltree.Element) ([]eidas.Country, error) {
	var scoped []string
	selected := matchValues(extensions, attrsets.Country)
	if scoping != nil && scoping.IDPList != nil {
		for _, entry := range scoping.IDPList.IDPEntries {
			if code, isAlias := strings.CutPrefix(entry.ProviderID, proxyServiceAlias); isAlias {
				scoped = append(scoped, code)
			}
		}
	}
	countries, others := parseCountries(scoped), parseCountries(selected)
	if scoped == nil {
		countries = others
	} else if selected != nil {
		countries = slices.DeleteFunc(countries, func(country eidas.Country) bool {
			return !slices.ContainsFunc(others, country.Same)
		})
	}
	if len(countries) == 0 && len(scoped)+len(selected) > 0 {
		return nil, requesterFault(
			saml.StatusNoSupportedIDP, "Scoping and PrincipalSelection leave no country to choose",
		)
	}
	return countries, nil
}

func parseCountries(codes []string) (countries []eidas.Country) {
	seen := map[eidas.Country]bool{}
	for _, code := range codes {
		if country, err := eidas.ParseCountry(code); err == nil && !seen[country.ISO()] {
			seen[country.ISO()] = true
			countries = append(countries, country)
		}
	}
	return countries
}
