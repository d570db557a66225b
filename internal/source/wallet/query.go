package wallet

import (
	"encoding/base64"
	"slices"

	"example.org/eidas-connector/internal/source/wallet/mdoc"
	"example.org/eidas-connector/internal/source/wallet/pid"
	"example.org/eidas-connector/internal/source/wallet/providers"
	"example.org/eidas-connector/internal/source/wallet/sdjwt"
)

// formats has the format of each of our credential queries, by its ID.
var formats = map[string]string{sdjwtQuery: sdjwt.MediaType, mdocQuery: mdoc.Format}

const sdjwtQuery, mdocQuery = "pid-sd-jwt", "pid-mdoc"

// query is in the Digital Credentials Query Language (OpenID4VP, section 6).
type query struct {
	Credentials  []credentialQuery `json:"credentials"`
	Alternatives [1]struct {
		Options [][]string `json:"options"`
	} `json:"credential_sets"`
}

type credentialQuery struct {
	ID     string `json:"id"`
	Format string `json:"format"`
	Meta   struct {
		Types   []string `json:"vct_values,omitempty"`
		DocType string   `json:"doctype_value,omitempty"`
	} `json:"meta"`
	Authorities []authorities `json:"trusted_authorities,omitempty"`
	Claims      []claimQuery  `json:"claims"`
	ClaimSets   [][]pid.Claim `json:"claim_sets"`
}

type authorities struct {
	Type   string   `json:"type"`
	Values []string `json:"values"`
}

type claimQuery struct {
	ID   pid.Claim `json:"id"`
	Path []string  `json:"path"`
}

// claimsIn returns what an exchange asks for in a format, which is nothing if we are not registered for it.
func (v Verifier) claimsIn(format string, wishes pid.Wishes) []pid.Claim {
	if !v.Registration.allowsLogin(format) {
		return nil
	}
	return wishes.Claims(func(claim pid.Claim) bool { return v.Registration.allows(format, claim) })
}

// newQuery asks for one PID from any of the issuers, in either format.
func newQuery(verifier Verifier, wishes pid.Wishes, issuers []*providers.Provider) (q query) {
	for _, id := range []string{sdjwtQuery, mdocQuery} {
		format := formats[id]
		claims := verifier.claimsIn(format, wishes)
		if claims == nil {
			continue
		}
		credential := credentialQuery{
			ID: id, Format: format, Authorities: authoritiesOf(issuers), ClaimSets: wishes.Sets(claims),
		}
		for _, claim := range claims {
			credential.Claims = append(credential.Claims, claimQuery{claim, pathIn(format, claim)})
		}
		if id == mdocQuery {
			credential.Meta.DocType = pid.DocType
		} else {
			credential.Meta.Types = typesOf(issuers...)
		}
		q.Credentials = append(q.Credentials, credential)
		q.Alternatives[0].Options = append(q.Alternatives[0].Options, []string{id})
	}
	return q
}

// typesOf names each country's own type too, since a wallet need not know that it extends the PID's.
func typesOf(issuers ...*providers.Provider) []string {
	types := []string{pid.BaseType}
	for _, issuer := range issuers {
		types = append(types, issuer.Types...)
	}
	slices.Sort(types)
	return slices.Compact(types)
}

// authoritiesOf returns nil unless all are known, since a wallet withholds a PID that is under none of them.
func authoritiesOf(issuers []*providers.Provider) []authorities {
	var values []string
	for _, issuer := range issuers {
		if issuer.Authorities == nil {
			return nil
		}
		for _, identifier := range issuer.Authorities {
			values = append(values, base64.RawURLEncoding.EncodeToString(identifier))
		}
	}
	if values == nil {
		return nil
	}
	slices.Sort(values)
	return []authorities{{"aki", slices.Compact(values)}}
}
