package config

import (
	"fmt"
	"strings"

	"example.org/eidas-connector/internal/trust"
)

// OIDC is the side that faces OpenID Connect clients.
type OIDC struct {
	Signing               []KeyPair      `key:"signing"`
	Encryption            []KeyPair      `key:"encryption"`
	Clients               []ClientSource `key:"clients"`
	Federation            Federation     `key:"federation"`
	RequireSignedRequests bool           `key:"require_signed_requests"`
	Documentation         string         `key:"documentation_url"`
}

// ClientSource is a file of clients, or a folder of such files.
type ClientSource struct {
	Location Path `key:"location"`
}

// Federation is the OpenID Federation that the connector is a member of.
type Federation struct {
	TrustAnchor     string   `key:"trust_anchor"`
	Trust           Path     `key:"trust"`
	Resolver        string   `key:"resolver"`
	AuthorityHints  []string `key:"authority_hints"`
	Signing         KeyPair  `key:"signing"`
	NextSigningCert Path     `key:"next_signing_cert"`
	TrustMarks      []Path   `key:"trust_marks"`
	CAFile          Path     `key:"ca_file"`
}

// IsOn reports whether OpenID Connect is served.
func (o OIDC) IsOn() bool { return len(o.Clients) > 0 || o.Federation.TrustAnchor != "" }

func (r *reader) validateOIDC(o *OIDC) {
	if r.givenUnder("oidc") && len(o.Clients) == 0 && !r.givenUnder("oidc.federation") {
		r.report("oidc", "give clients, federation or both")
	}
	r.validatePairs("oidc.signing", o.Signing)
	r.validatePairs("oidc.encryption", o.Encryption)
	r.validateSecureURL("oidc.documentation_url", o.Documentation)
	for i, source := range o.Clients {
		path := fmt.Sprintf("oidc.clients.%d.location", i)
		r.require(path, source.Location != "")
		if strings.Contains(string(source.Location), ":/") {
			r.report(path, "must be a file or a folder: clients from elsewhere come through oidc.federation")
		}
	}
	if !r.givenUnder("oidc.federation") {
		return
	}
	federation := &o.Federation
	r.require("oidc.federation.trust_anchor", federation.TrustAnchor != "")
	r.require("oidc.federation.trust", federation.Trust != "")
	r.validatePair("oidc.federation.signing", federation.Signing, false)
	r.validateSecureURL("oidc.federation.trust_anchor", federation.TrustAnchor)
	r.validateSecureURL("oidc.federation.resolver", federation.Resolver)
	for i, hint := range federation.AuthorityHints {
		r.validateSecureURL(fmt.Sprintf("oidc.federation.authority_hints.%d", i), hint)
	}
	if len(federation.AuthorityHints) == 0 {
		federation.AuthorityHints = []string{federation.TrustAnchor}
	}
}

// validateSecureURL passes over an empty one.
func (r *reader) validateSecureURL(path, location string) {
	if err := trust.CheckSecureURL(location); location != "" && err != nil {
		r.report(path, "%v", err)
	}
}
