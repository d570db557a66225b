package oidc

import (
	"encoding/json"
	"slices"
	"strings"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/internal/front/oidc/clients"
	"example.org/eidas-connector/internal/login"
)

// The prefixes of Sweden Connect's names, and of the Swedish OpenID profile's.
const (
	swedenConnect = "https://id.swedenconnect.se/"
	oidcSweden    = "https://id.oidc.se/"
)

const (
	openIDScope       = "openid"
	identityScope     = swedenConnect + "scope/eidasNaturalPersonIdentity"
	numberScope       = swedenConnect + "scope/eidasSwedishIdentity"
	personScope       = oidcSweden + "scope/naturalPersonInfo"
	signApprovalScope = oidcSweden + "scope/signApproval"
	// signScope asks for the user's own signature, which no foreign eID gives us.
	signScope = oidcSweden + "scope/sign"
	// These are OpenID Connect Core's.
	profileScope, emailScope, phoneScope, addressScope = "profile", "email", "phone", "address"
)

const (
	personalNumberClaim     = swedenConnect + "claim/mappedPersonalIdentityNumber"
	coordinationNumberClaim = swedenConnect + "claim/mappedCoordinationNumber"
	bindingClaim            = swedenConnect + "claim/identityBinding"
	countryClaim            = swedenConnect + "claim/eidasCountry"
)

// shortName is how a scope or a claim is stored.
func shortName(name string) string { return name[strings.LastIndexByte(name, '/')+1:] }

// claim is one that we can release.
type claim struct {
	name string
	// from has the attributes that it is made of.
	from []attrsets.Name
	// value returns nil if the person has none. If it is nil itself, the claim is its attribute's text.
	value func(login.Release) json.RawMessage

	// scope asks for it, and a client that may not ask for that scope can't have it by name either.
	scope string
	// shorthand is a scope of Core's that also asks for it.
	shorthand string
	// inIDToken is set if its scope puts it in the ID token, and not in UserInfo alone.
	inIDToken bool
}

func from(names ...attrsets.Name) []attrsets.Name { return names }

var allClaims = []claim{
	{name: swedenConnect + "claim/prid", from: from(attrsets.Prid), scope: identityScope, inIDToken: true},
	{
		name: swedenConnect + "claim/pridPersistence", from: from(attrsets.PridPersistence),
		scope: identityScope, inIDToken: true,
	},
	{
		name:  swedenConnect + "claim/eidasPersonIdentifier",
		from:  from(attrsets.EidasPersonIdentifier),
		scope: identityScope,
	},

	{name: "family_name", from: from(attrsets.Surname), scope: personScope, shorthand: profileScope},
	{name: "given_name", from: from(attrsets.GivenName), scope: personScope, shorthand: profileScope},
	{name: "name", from: from(attrsets.DisplayName), scope: personScope, shorthand: profileScope},
	{
		name:      "birthdate",
		from:      from(attrsets.DateOfBirth),
		value:     birthdate,
		scope:     personScope,
		shorthand: profileScope,
	},

	{
		name:  personalNumberClaim,
		from:  from(attrsets.MappedPersonalIdentityNumber),
		value: personalNumber,
		scope: numberScope,
	},
	{
		name: coordinationNumberClaim, from: from(attrsets.MappedPersonalIdentityNumber),
		value: coordinationNumber, scope: numberScope,
	},
	{name: bindingClaim, from: from(attrsets.PersonalIdentityNumberBinding), scope: numberScope},

	{name: countryClaim, from: from(attrsets.Country)},
	{name: "txn", from: from(attrsets.TransactionIdentifier)},
	{name: "birth_family_name", from: from(attrsets.BirthName), value: birthFamilyName},
	{name: "birth_given_name", from: from(attrsets.BirthName), value: birthGivenName},
	{name: "place_of_birth", from: from(attrsets.PlaceOfBirth), value: placeOfBirth},
	{
		name: "address", from: from(attrsets.EidasNaturalPersonAddress, attrsets.CountryOfResidence),
		value: address, shorthand: addressScope,
	},
	{name: "gender", from: from(attrsets.Gender), value: gender, shorthand: profileScope},
	{name: "nationalities", from: from(attrsets.CountryOfCitizenship), value: nationalities},
	{name: "phone_number", from: from(attrsets.TelephoneNumber), shorthand: phoneScope},
	{name: "email", from: from(attrsets.Mail), shorthand: emailScope},
	{name: oidcSweden + "claim/authnEvidence", from: from(attrsets.AuthServerSignature)},
	{name: oidcSweden + "claim/authnProvider", value: authnProvider},
}

func (c claim) isNumber() bool {
	return c.name == personalNumberClaim || c.name == coordinationNumberClaim
}

func (c claim) valueIn(release login.Release) json.RawMessage {
	if c.value != nil {
		return c.value(release)
	}
	return text(release.Attributes.First(c.from[0]))
}

// scopes returns those that count here.
func (p *Provider) scopes() []string {
	scopes := []string{
		openIDScope, identityScope, personScope, signApprovalScope, profileScope, emailScope, phoneScope, addressScope,
	}
	if p.WithNumbers {
		scopes = append(scopes, numberScope)
	}
	return scopes
}

// mayAskFor reports whether a client may ask for a scope. A federation's
// member writes its own list, which therefore can't give it signature approval.
func (p *Provider) mayAskFor(client *clients.Client, scope string) bool {
	isListed := slices.Contains(client.Scopes, scope)
	if scope == signApprovalScope {
		return isListed && !client.Federated || p.Exceptions[client.ID].SignApproval
	}
	// These give only claims that are open to all by name.
	isOpen := slices.Contains([]string{openIDScope, emailScope, phoneScope, addressScope}, scope)
	return isListed || isOpen || client.Scopes == nil
}

// claimsFor returns the claims that a client may have.
func (p *Provider) claimsFor(client *clients.Client) []claim {
	return slices.DeleteFunc(slices.Clone(allClaims), func(c claim) bool {
		if c.scope == numberScope && !p.WithNumbers {
			return true
		}
		byShorthand := c.shorthand != "" && p.mayAskFor(client, c.shorthand)
		return c.scope != "" && !p.mayAskFor(client, c.scope) && !byShorthand
	})
}
