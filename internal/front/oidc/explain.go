package oidc

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.org/eidas-connector/internal/front/oidc/clients"
	"example.org/eidas-connector/internal/login"
)

// Explanation is what "connector check" and the status page say of a client.
type Explanation struct {
	// Problem says why it can't be served.
	Problem      error
	Facts, Notes []string
}

// Explain judges a client. With fetch, it also tries keys that the client has at an address.
func (p *Provider) Explain(client *clients.Client, fetch bool) Explanation {
	e := Explanation{
		Problem: client.Problem,
		Notes:   slices.Clone(client.Notes),
		Facts:   []string{"from " + client.Origin},
	}
	if e.Problem != nil {
		return e
	}
	algorithm, _, idTokenErr := p.Keys.signerFor(client.IDToken.Signature)
	_, _, userInfoErr := p.Keys.signerFor(cmp.Or(client.UserInfo.Signature, client.IDToken.Signature))
	e.Problem = cmp.Or(idTokenErr, userInfoErr, p.checkEntitled(client, false))
	if e.Problem == nil && (fetch || client.HasOwnKeys()) {
		_, keysErr := p.Clients.Keys(client)
		_, _, err := p.sealings(client)
		e.Problem = cmp.Or(keysErr, errors.Unwrap(err))
	}

	sector, subject := "private", "the public sub"
	if client.Public {
		sector = "public"
	}
	if client.Sector != "" {
		subject = "the pairwise sub of " + client.Sector
	}
	var released []string
	for _, claim := range p.claimsFor(client) {
		released = append(released, shortName(claim.name))
	}
	e.Facts = append(e.Facts,
		fmt.Sprintf("%s sector; gets %s; we sign its ID tokens with %s", sector, subject, algorithm),
		"may receive: "+strings.Join(released, ", "),
	)
	if p.mayAskFor(client, signApprovalScope) {
		e.Facts = append(e.Facts, "may ask for signature approval")
	}
	e.Notes = append(e.Notes, p.slips(client)...)
	return e
}

func (p *Provider) slips(client *clients.Client) (notes []string) {
	if p.mayAskFor(client, signApprovalScope) && !p.mustSign(client) && !client.MustPush {
		notes = append(notes, "a user can remove the signRequest from its plain requests: "+
			"set require_signed_request_object, or have it check "+approvalClaim)
	}
	for _, scope := range client.Scopes {
		if !slices.Contains(p.scopes(), scope) {
			notes = append(notes, fmt.Sprintf("its scope %.100q is not offered here", scope))
		}
	}
	if len(levelsAmong(client.DefaultLevels)) < len(client.DefaultLevels) {
		notes = append(
			notes, "one of its default_acr_values is not an eIDAS level, such as "+login.LevelURI(p.DefaultLevels[0]),
		)
	}
	return notes
}
