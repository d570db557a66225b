package oidc

import (
	"encoding/json"
	"net/url"
	"reflect"
	"strings"
	"unicode/utf8"
)

// parameters are those of an authorization request, from a query, a form or a request object.
// Their JSON names are the protocol's, and a pushed request is stored under them.
type parameters struct {
	ClientID     string `json:"client_id,omitempty"`
	RedirectURI  string `json:"redirect_uri,omitempty"`
	ResponseType string `json:"response_type,omitempty"`
	ResponseMode string `json:"response_mode,omitempty"`
	Scope        string `json:"scope,omitempty"`
	State        string `json:"state,omitempty"`
	Nonce        string `json:"nonce,omitempty"`
	Prompt       string `json:"prompt,omitempty"`
	ACRValues    string `json:"acr_values,omitempty"`
	UILocales    string `json:"ui_locales,omitempty"`
	IDTokenHint  string `json:"id_token_hint,omitempty"`

	Challenge       string `json:"code_challenge,omitempty"`
	ChallengeMethod string `json:"code_challenge_method,omitempty"`

	Request    string `json:"request,omitempty"`
	RequestURI string `json:"request_uri,omitempty"`

	AuthnProvider string `json:"https://id.oidc.se/param/authnProvider,omitempty"`

	// These are strings in a query, and JSON of any kind in a request object.
	MaxAge       jsonOrText `json:"max_age,omitempty"`
	Claims       jsonOrText `json:"claims,omitempty"`
	Registration jsonOrText `json:"registration,omitempty"`
	UserMessage  jsonOrText `json:"https://id.oidc.se/param/userMessage,omitempty"`
	SignRequest  jsonOrText `json:"https://id.oidc.se/param/signRequest,omitempty"`
}

// jsonOrText is a string's content, or the source text of any other JSON value.
type jsonOrText string

// UnmarshalJSON implements [json.Unmarshaler].
func (t *jsonOrText) UnmarshalJSON(data []byte) error {
	var content string
	if json.Unmarshal(data, &content) != nil {
		content = string(data)
	}
	*t = jsonOrText(content)
	return nil
}

// readForm fills the string fields of a struct from the parameters that their JSON names name. One
// that is given twice is left empty, so that it is never trusted, and the error names the first such.
func readForm[T any](form url.Values) (read T, err error) {
	for field, value := range reflect.ValueOf(&read).Elem().Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		switch values := form[name]; {
		case len(values) == 1 && utf8.ValidString(values[0]):
			value.SetString(values[0])
		case len(values) > 0 && err == nil:
			err = fault(invalidRequest, "the parameter %s is given twice, or is not UTF-8", name)
		}
	}
	return read, err
}
