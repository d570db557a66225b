package national

import (
	"slices"
	"strings"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/protocol"
	"example.org/eidas-connector/internal/xmlsec"
	"example.org/eidas-connector/internal/xmltree"
)

// proxyServiceAlias and a country code name that country's node (Registry for
// Identifiers, section 3.1.9.1).
const proxyServiceAlias = "http://id.swedenconnect.se/eidas/1.0/proxy-service/"

var dssExtension = xmltree.Namespace{Prefix: "csig", URI: "http://id.elegnamnden.se/csig/1.1/dss-ext/ns"}

// requestedCountries reads Scoping and PrincipalSelection's c. Where both name
// countries, a country must be in both.
func requestedCountries(scoping *saml.Scoping, extensions *xmltree.Element) ([]eidas.Country, error) {
	var scoped, selected []string
	if scoping != nil && scoping.IDPList != nil {
		for _, entry := range scoping.IDPList.IDPEntries {
			if code, isAlias := strings.CutPrefix(entry.ProviderID, proxyServiceAlias); isAlias {
				scoped = append(scoped, code)
			}
		}
	}
	for _, match := range extensions.Child(protocol.PrincipalSelection, "PrincipalSelection").Children(protocol.PrincipalSelection, "MatchValue") {
		if attrsets.Name(match.Attr("Name")) == attrsets.Country && match.Text() != "" {
			selected = append(selected, match.Text())
		}
	}
	countries := parseCountries(scoped)
	if others := parseCountries(selected); scoped == nil {
		countries = others
	} else if selected != nil {
		countries = slices.DeleteFunc(countries, func(country eidas.Country) bool { return !slices.ContainsFunc(others, country.Same) })
	}
	if len(countries) == 0 && len(scoped)+len(selected) > 0 {
		return nil, protocol.RequesterFault(saml.StatusNoSupportedIDP, "Scoping and PrincipalSelection leave no country to choose")
	}
	return countries, nil
}

func parseCountries(codes []string) (countries []eidas.Country) {
	for _, code := range codes {
		if country, err := eidas.ParseCountry(code); err == nil && !slices.ContainsFunc(countries, country.Same) {
			countries = append(countries, country)
		}
	}
	return countries
}

// checkSignMessage refuses what the Deployment Profile forbids us to ignore: a
// message that must be shown, and one under a refused algorithm.
func checkSignMessage(extensions *xmltree.Element) (err error) {
	for _, message := range extensions.Children(dssExtension, "SignMessage") {
		message.Walk(func(e *xmltree.Element) bool {
			if e.Is(xmlsec.XEnc, "EncryptedKey") {
				err = xmlsec.ReadKeyMethod(e.Child(xmlsec.XEnc, "EncryptionMethod")).Check(Policy())
			}
			return err == nil
		})
		if err != nil {
			return protocol.RequesterFault(saml.StatusRequestDenied, "the SignMessage is refused: %v", err)
		}
		if mustShow := message.Attr("MustShow"); mustShow != "" && mustShow != "false" && mustShow != "0" {
			return protocol.ResponderFault(saml.StatusRequestUnsupported, "the connector can't show a SignMessage")
		}
	}
	return nil
}
