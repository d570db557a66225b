package oidc

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/pnrbinding"
)

// Each function here reads only the released attributes, so the release rules are those of SAML.

func text(value string) json.RawMessage {
	if value == "" {
		return nil
	}
	return asJSON(value)
}

func object[T comparable](value T) json.RawMessage {
	var empty T
	if value == empty {
		return nil
	}
	return asJSON(value)
}

// birthdate gives the year alone if the day or month is unknown, the only such form that Core has.
func birthdate(release login.Release) json.RawMessage {
	date := release.Attributes.First(attrsets.DateOfBirth)
	if year, rest, _ := strings.Cut(date, "-"); strings.Contains("-"+rest, "-00") {
		return text(strings.TrimPrefix(year, "0000"))
	}
	return text(date)
}

func numberOfKind(release login.Release, coordination bool) json.RawMessage {
	number := release.Attributes.First(attrsets.MappedPersonalIdentityNumber)
	if pnrbinding.Number(number).IsCoordination() != coordination {
		return nil
	}
	return text(number)
}

func personalNumber(release login.Release) json.RawMessage     { return numberOfKind(release, false) }
func coordinationNumber(release login.Release) json.RawMessage { return numberOfKind(release, true) }

// splitBirthName takes the last word for the family name, as DIGG's connector does. eIDAS has the name as one text.
func splitBirthName(release login.Release) (given, family string) {
	name := release.Attributes.First(attrsets.BirthName)
	space := strings.LastIndexByte(name, ' ')
	return strings.TrimSpace(name[:space+1]), name[space+1:]
}

func birthGivenName(release login.Release) json.RawMessage {
	given, _ := splitBirthName(release)
	return text(given)
}

func birthFamilyName(release login.Release) json.RawMessage {
	_, family := splitBirthName(release)
	return text(family)
}

// placeOfBirth has a country only if the source has stated one. The end of "Boston, MA" is not Morocco.
func placeOfBirth(release login.Release) json.RawMessage {
	var place struct {
		Locality string        `json:"locality,omitempty"`
		Country  eidas.Country `json:"country,omitempty"`
	}
	place.Locality = release.Attributes.First(attrsets.PlaceOfBirth)
	if place.Locality != "" && release.CountryOfBirth != "" {
		place.Country = release.CountryOfBirth.ISO()
		// The attribute then ends with the country.
		place.Locality = strings.TrimSpace(place.Locality[:max(0, strings.LastIndexByte(place.Locality, ','))])
	}
	return object(place)
}

func address(release login.Release) json.RawMessage {
	parts := map[string]string{}
	whole := attrsets.Attributes(nil).
		With(attrsets.EidasNaturalPersonAddress, release.Attributes.First(attrsets.EidasNaturalPersonAddress))
	for _, attribute := range convert.NewBundle(whole, nil) {
		for _, part := range attribute.Parts {
			parts[part.Name] = part.Value
		}
	}
	street := strings.TrimSpace(parts["Thoroughfare"] + " " + parts["LocatorDesignator"])
	lines := slices.DeleteFunc(
		[]string{parts["LocatorName"], street, parts["CvaddressArea"], parts["PoBox"]},
		func(line string) bool { return line == "" },
	)
	// The first unit is free text, and nearly always the country.
	country := parts["AdminunitFirstline"]
	if _, err := eidas.ParseCountry(country); err != nil {
		country = cmp.Or(release.Attributes.First(attrsets.CountryOfResidence), country)
	}
	return object(struct {
		Street     string `json:"street_address,omitempty"`
		Locality   string `json:"locality,omitempty"`
		Region     string `json:"region,omitempty"`
		PostalCode string `json:"postal_code,omitempty"`
		Country    string `json:"country,omitempty"`
	}{strings.Join(lines, "\n"), parts["PostName"], parts["AdminunitSecondline"], parts["PostCode"], country})
}

func gender(release login.Release) json.RawMessage {
	return text(map[string]string{"M": "male", "F": "female"}[release.Attributes.First(attrsets.Gender)])
}

func nationalities(release login.Release) json.RawMessage {
	if countries := release.Attributes.Get(attrsets.CountryOfCitizenship); countries != nil {
		return asJSON(countries)
	}
	return nil
}

func authnProvider(release login.Release) json.RawMessage { return text(release.Authority) }
