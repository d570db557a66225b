package oidc

import (
	"fmt"
	"slices"
	"strings"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/login"
)

const maxClaimsParameter = 16 << 10

// claimsRequest is the claims parameter of Core, section 5.5.
type claimsRequest struct {
	IDToken  map[string]claimRequest `json:"id_token"`
	UserInfo map[string]claimRequest `json:"userinfo"`
}

type claimRequest struct {
	Essential bool         `json:"essential"`
	Value     *jsonOrText  `json:"value"`
	Values    []jsonOrText `json:"values"`
}

// values returns those that the claim must be among, or nil.
func (c claimRequest) values() (values []string) {
	if c.Value != nil {
		return []string{string(*c.Value)}
	}
	for _, value := range c.Values {
		values = append(values, string(value))
	}
	return values
}

// readWishes reads what the client asks to be told, and whom and what it demands.
func (p *Provider) readWishes(request *Request, given parameters) error {
	var asked claimsRequest
	if len(given.Claims) > maxClaimsParameter {
		return fault(invalidRequest, "claims is over the limit of %d bytes", maxClaimsParameter)
	}
	if given.Claims != "" && jws.Unmarshal([]byte(given.Claims), &asked) != nil {
		return fault(invalidRequest, "claims is not a JSON object of the form that OpenID Connect Core, 5.5, gives")
	}
	p.readClaims(request, asked)
	if err := p.readLevels(request, asked.IDToken["acr"], given.ACRValues); err != nil {
		return err
	}
	if err := p.readCountries(request, asked, given.AuthnProvider); err != nil {
		return err
	}
	return p.readPrincipal(request, asked, given.IDTokenHint)
}

// readClaims follows the Swedish profile, section 4.2: a claim goes both where its scope puts it and where it is named.
func (p *Provider) readClaims(request *Request, asked claimsRequest) {
	request.IDToken, request.UserInfo = wanted{}, wanted{}
	for _, claim := range p.claimsFor(request.client) {
		name := shortName(claim.name)
		if request.hasScope(claim.scope) || request.hasScope(claim.shorthand) {
			request.UserInfo[name] = nil
			if claim.inIDToken {
				request.IDToken[name] = nil
			}
		}
		want := func(in wanted, named map[string]claimRequest) {
			wish, isNamed := named[claim.name]
			// A country's value picks the country, which may have two codes.
			if isNamed && claim.name == countryClaim {
				in[name] = nil
			} else if isNamed {
				in[name] = wish.values()
			}
		}
		want(request.IDToken, asked.IDToken)
		want(request.UserInfo, asked.UserInfo)
	}
}

func levelsAmong(uris []string) login.Levels {
	return slices.DeleteFunc(eidas.Levels(), func(level eidas.Level) bool {
		return !slices.Contains(uris, login.LevelURI(level))
	})
}

// readLevels makes an essential acr a demand, and any other a preference (Core, section 5.5.1.1).
func (p *Provider) readLevels(request *Request, acr claimRequest, acrValues string) error {
	if acr.Essential && acr.values() != nil {
		request.Levels = levelsAmong(acr.values())
		if len(request.Levels) == 0 {
			return login.LevelNotOffered.Withf(
				"no essential acr is one of the six eIDAS levels, such as %s",
				login.LevelURI(eidas.Level{Assurance: eidas.Substantial, Notified: true}),
			)
		}
		return nil
	}
	for _, uris := range [][]string{acr.values(), strings.Fields(acrValues), request.client.DefaultLevels} {
		if len(request.Preferred) == 0 {
			request.Preferred = levelsAmong(uris)
		}
	}
	request.Levels = slices.DeleteFunc(eidas.Levels(), func(level eidas.Level) bool {
		return !slices.Contains(p.DefaultLevels, level) && !slices.Contains(request.Preferred, level)
	})
	return nil
}

// readCountries takes a country only if it is among all that the request names.
func (p *Provider) readCountries(request *Request, asked claimsRequest, authnProvider string) error {
	lists := [][]string{asked.IDToken[countryClaim].values(), asked.UserInfo[countryClaim].values()}
	if authnProvider != "" {
		lists = append(lists, []string{p.countryOf(authnProvider)})
	}
	for _, codes := range lists {
		if codes == nil {
			continue
		}
		earlier := request.Countries
		request.Countries = slices.DeleteFunc(login.ParseCountries(codes), func(country eidas.Country) bool {
			return earlier != nil && !slices.ContainsFunc(earlier, country.Same)
		})
		if len(request.Countries) == 0 {
			return login.CountryNotOffered.Withf("no requested country is available").
				Because(fmt.Errorf("authnProvider is %.200q", authnProvider))
		}
	}
	return nil
}

// countryOf takes a country's alias, or what the claim authnProvider has said of an earlier login.
func (p *Provider) countryOf(authnProvider string) string {
	if code, isAlias := strings.CutPrefix(authnProvider, login.CountryAliasPrefix); isAlias {
		return code
	}
	for _, source := range p.Sources {
		for _, offer := range source.Offers("", login.Needs{Levels: eidas.Levels()}) {
			if offer.ID == authnProvider {
				return string(offer.Country)
			}
		}
	}
	return ""
}
