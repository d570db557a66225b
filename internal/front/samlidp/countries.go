package samlidp

import (
	"slices"
	"strings"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/xmltree"
)

func (idp *IdentityProvider) countryAlias(country eidas.Country) string {
	if !idp.CountryAuthority {
		return ""
	}
	return login.CountryAlias(country)
}

// requestedCountries reads Scoping and PrincipalSelection's c. Where both name
// countries, a country must be in both.
func requestedCountries(scoping *saml.Scoping, extensions *xmltree.Element) ([]eidas.Country, error) {
	var scoped []string
	selected := matchValues(extensions, attrsets.Country)
	if scoping != nil && scoping.IDPList != nil {
		for _, entry := range scoping.IDPList.IDPEntries {
			if code, isAlias := strings.CutPrefix(entry.ProviderID, login.CountryAliasPrefix); isAlias {
				scoped = append(scoped, code)
			}
		}
	}
	countries, others := login.ParseCountries(scoped), login.ParseCountries(selected)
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
