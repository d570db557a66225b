package oidc

import (
	"cmp"
	"crypto"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/go-jose/go-jose/v4"

	"example.org/eidas-connector/internal/front/oidc/clients"
	"example.org/eidas-connector/internal/keys/jwe"
	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/login"
)

// Keys are our own.
type Keys struct {
	// Of the Signing keys, the first that has an algorithm signs with it. The rest are only published.
	Signing []crypto.Signer
	// Verifying keys are published too: those that are soon to sign, and those that lately did.
	Verifying []crypto.PublicKey
	// Decrypting keys begin with the Offered ones, which are published.
	Decrypting []crypto.Signer
	Offered    int
}

func publicKeys(signers []crypto.Signer) (public []crypto.PublicKey) {
	for _, signer := range signers {
		public = append(public, signer.Public())
	}
	return public
}

func (k Keys) signatureKeys() jws.KeySet {
	return jws.Publish("sig", slices.Concat(publicKeys(k.Signing), k.Verifying)...)
}

// Published returns our JWKS.
func (k Keys) Published() jws.KeySet {
	return append(k.signatureKeys(), jws.Publish("enc", publicKeys(k.Decrypting[:k.Offered])...)...)
}

// algorithmsOf returns the algorithms of any of the keys, each once.
func algorithmsOf[T comparable](signers []crypto.Signer, of func(crypto.PublicKey) []T) (all []T) {
	for _, key := range publicKeys(signers) {
		for _, algorithm := range of(key) {
			if !slices.Contains(all, algorithm) {
				all = append(all, algorithm)
			}
		}
	}
	return all
}

// sealing is how one kind of token is written for one client.
type sealing struct {
	algorithm jws.Algorithm
	key       crypto.Signer
	// recipient is nil if the token is not encrypted.
	recipient *jwe.Recipient
}

// signerFor takes RS256 for a client that names no algorithm, or else ES256, which every Swedish client has.
func (k Keys) signerFor(wish jws.Algorithm) (jws.Algorithm, crypto.Signer, error) {
	choices := []jws.Algorithm{wish}
	if wish == "" {
		choices = []jws.Algorithm{jose.RS256, jose.ES256}
	}
	for _, algorithm := range choices {
		for _, key := range k.Signing {
			if slices.Contains(jws.AlgorithmsOf(key.Public()), algorithm) {
				return algorithm, key, nil
			}
		}
	}
	return "", nil, fmt.Errorf("the connector has no key that signs with %s", choices[0])
}

func (p *Provider) sealingFor(client *clients.Client, wish clients.Protection) (s sealing, err error) {
	s.algorithm, s.key, err = p.Keys.signerFor(cmp.Or(wish.Signature, client.IDToken.Signature))
	if err != nil || wish.Encryption == "" {
		return s, err
	}
	set, err := p.Clients.Keys(client)
	if err != nil {
		return s, err
	}
	recipient, err := jwe.Among(set, wish.Encryption, wish.Cipher)
	s.recipient = &recipient
	return s, err
}

// sealings returns how a client's ID tokens and UserInfo are written, or why they can't be.
func (p *Provider) sealings(client *clients.Client) (idToken, userInfo sealing, _ error) {
	idToken, idTokenErr := p.sealingFor(client, client.IDToken)
	userInfo, userInfoErr := p.sealingFor(client, client.UserInfo)
	err := cmp.Or(idTokenErr, userInfoErr)
	if errors.Is(err, clients.ErrUnreachable) {
		return idToken, userInfo, keysUnreachable(err)
	} else if err != nil {
		return idToken, userInfo, fault(unauthorizedClient, "tokens can't be written as the service has registered").
			Because(err)
	}
	return idToken, userInfo, nil
}

func keysUnreachable(err error) error {
	return login.Unavailable.Withf("the service's keys can't be fetched now").Because(err)
}

// write signs the claims, and then encrypts them if the client wants that.
func (s sealing) write(claims claimSet) (string, error) {
	id, err := jws.Thumbprint(s.key.Public())
	if err != nil {
		return "", err
	}
	signed, err := jws.Write(jws.Header{Algorithm: s.algorithm, KeyID: id}, s.key, claims)
	if err != nil || s.recipient == nil {
		return signed, err
	}
	return s.recipient.Encrypt([]byte(signed), "JWT")
}

// claimSet is the claims of a token, by name.
type claimSet map[string]json.RawMessage

// asJSON is for values that can always be encoded.
func asJSON[T any](value T) json.RawMessage {
	encoded, _ := login.EncodeJSON(value)
	return encoded
}
