package oidc

import (
	"encoding/json"

	"example.org/eidas-connector/internal/login"
)

// details is what only this front needs of a request. Its JSON names are a stored format.
type details struct {
	RedirectURI string `json:"redirect_uri"`
	State       string `json:"state,omitempty"`
	FormPost    bool   `json:"form_post,omitempty"`
	Nonce       string `json:"nonce,omitempty"`
	Challenge   string `json:"code_challenge,omitempty"`
	// Scopes are those that count, by their short names.
	Scopes   []string `json:"scopes,omitempty"`
	IDToken  wanted   `json:"id_token,omitempty"`
	UserInfo wanted   `json:"userinfo,omitempty"`
}

// wanted has claims by their short names, each with the values that it must be among, if any.
type wanted map[string][]string

func (w wanted) has(c claim) bool {
	_, found := w[shortName(c.name)]
	return found
}

// detailsOf leaves unreadable details empty. No client has the empty address, so nothing is then sent.
func detailsOf(request login.Request) details {
	var read details
	if json.Unmarshal(request.Details, &read) != nil {
		return details{}
	}
	return read
}
