package mock

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"

	"example.org/eidas-connector/internal/keys"
)

// The files for OpenID Connect. The settings stand apart, since they turn that front on.
const (
	clientsFile        = "clients.json"
	anchorFile         = "anchor.jwks"
	OpenIDSettingsFile = "openid.yaml"
)

// AddClient adds an OpenID client. All share their keys, since RSA keys are slow to make.
func (f *Federation) AddClient(name, about string, metadata Object) (*Client, error) {
	signing, signingErr := f.Key("client", keys.P256)
	encryption, encryptionErr := f.Key("sp", keys.RSA2048)
	client := &Client{
		ID:          f.BaseURL + "/client/" + name,
		RedirectURI: f.BaseURL + "/client/" + name + "/callback",
		About:       about,
		Signing:     signing,
		Encryption:  encryption,
		Extra:       Object{"sector": JSON("public")}.With(metadata),
	}
	f.Clients = append(f.Clients, client)
	return client, cmp.Or(signingErr, encryptionErr)
}

// AddAnchor adds a trust anchor that is reached at an address, and moves some clients from their file to it.
func (f *Federation) AddAnchor(id string, members ...*Client) error {
	key, err := f.Key("anchor", keys.P256)
	f.Anchor = &Anchor{ID: id, Key: key, Members: members}
	return err
}

// AddUsualClients adds the OpenID clients that the test service's page offers, and their trust anchor.
func (f *Federation) AddUsualClients() error {
	signingScopes := "openid " + IdentityScope + " " + PersonScope + " " + NumberScope + " " + SignApprovalScope
	_, plainErr := f.AddClient("public", "A public service", nil)
	_, signerErr := f.AddClient("signature", "A signature service", Object{"scope": JSON(signingScopes)})
	member, memberErr := f.AddClient("federated", "A member of the federation, with a pairwise sub", Object{
		"subject_type": JSON("pairwise"), "id_token_encrypted_response_alg": JSON("RSA-OAEP"),
	})
	return cmp.Or(plainErr, signerErr, memberErr, f.AddAnchor(f.BaseURL+"/anchor", member))
}

func (f *Federation) openIDDocuments() map[string]func() ([]byte, error) {
	if f.Clients == nil {
		return nil
	}
	registered := []Object{}
	for _, client := range f.Clients {
		if f.Anchor == nil || !slices.Contains(f.Anchor.Members, client) {
			registered = append(registered, client.Metadata())
		}
	}
	settings := "# What a connector needs for the mock OpenID clients. Merge it into its configuration.\n" +
		"oidc:\n  clients:\n    - {location: " + clientsFile + "}\n"
	documents := map[string]func() ([]byte, error){
		clientsFile: func() ([]byte, error) { return json.MarshalIndent(registered, "", "  ") },
	}
	if f.Anchor != nil {
		settings += fmt.Sprintf("  federation:\n    trust_anchor: %s\n    trust: %s\n", f.Anchor.ID, anchorFile)
		documents[anchorFile] = func() ([]byte, error) { return f.Anchor.Keys(), nil }
	}
	documents[OpenIDSettingsFile] = func() ([]byte, error) { return []byte(settings), nil }
	return documents
}
