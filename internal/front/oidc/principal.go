package oidc

import (
	"errors"
	"maps"
	"slices"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/internal/keys/jws"
)

// notAboutThePerson are the claims whose essential values are no identity to hold a signer against.
var notAboutThePerson = []string{"acr", "auth_time", countryClaim}

// readPrincipal finds whom the client expects. Any login must be of the sub that is named (Core, section
// 3.1.2.2), and a signature also of every essential value (the Signature Extension, section 5.1).
func (p *Provider) readPrincipal(request *Request, asked claimsRequest, idTokenHint string) error {
	expect := func(name attrsets.Name, values ...string) {
		request.Principal = append(request.Principal, attrsets.Attribute{Name: name, Values: values})
	}
	if idTokenHint != "" {
		sub, err := p.subjectOfHint(idTokenHint, request.client.ID)
		if err != nil {
			return blame(err, invalidRequest, "id_token_hint")
		}
		expect(subjectAttribute, sub)
	}
	for _, named := range []map[string]claimRequest{asked.IDToken, asked.UserInfo} {
		for _, name := range slices.Sorted(maps.Keys(named)) {
			values := named[name].values()
			bindsSigner := request.Signing != nil && named[name].Essential && !slices.Contains(notAboutThePerson, name)
			if values == nil || name != "sub" && !bindsSigner {
				continue
			}
			attribute := p.comparableAttribute(request, name)
			if attribute == "" {
				return fault(invalidRequest, "an essential value is for a claim that the signer can't be held against")
			}
			expect(attribute, values...)
		}
	}
	return nil
}

// comparableAttribute returns the attribute that has a claim's very text, if the client may have it, or "".
func (p *Provider) comparableAttribute(request *Request, name string) attrsets.Name {
	switch name {
	case "sub":
		return subjectAttribute
	case oidcSweden + "claim/personalIdentityNumber", oidcSweden + "claim/coordinationNumber":
		// These are never released, but a signature service that knows its user's number names it so.
		name = personalNumberClaim
	}
	for _, claim := range p.claimsFor(request.client) {
		switch {
		case claim.name != name:
		case claim.isNumber():
			return attrsets.PersonalIdentityNumber
		case claim.name == "birthdate", claim.value == nil && claim.name != "name":
			return claim.from[0]
		}
	}
	return ""
}

// subjectOfHint returns the sub of an ID token that we have given this client. It may have expired.
func (p *Provider) subjectOfHint(hint, clientID string) (string, error) {
	content, err := p.decrypt(hint)
	if err != nil {
		return "", err
	}
	token, err := jws.Parse(string(content))
	if err != nil {
		return "", err
	}
	claims, err := token.Verify(p.Keys.signatureKeys())
	if err != nil {
		return "", err
	}
	var read envelope
	if jws.Unmarshal(claims, &read) != nil || read.Issuer != p.Issuer || !read.Audience.Contains(clientID) {
		return "", errors.New("it is not an ID token for this service")
	}
	return read.Subject, nil
}
