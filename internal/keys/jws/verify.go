package jws

import (
	"crypto"
	"encoding/base64"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/go-jose/go-jose/v4"
)

// Unsecured is the algorithm of a token with no signature. Such a token never verifies.
const Unsecured Algorithm = "none"

// ErrNoKey means that none of the keys made a token's signature.
var ErrNoKey = errors.New("the signature is not by a known key")

var errNotJWT = errors.New("it is not a JWT in compact form")

// Token is a JWT that has not been verified. Its errors repeat nothing of the sender's.
type Token struct {
	Header
	compact string
	payload []byte
}

// Parse reads a compact JWT.
func Parse(compact string) (Token, error) {
	parts := strings.SplitN(compact, ".", 4)
	if len(parts) != 3 || strings.ContainsAny(compact, " \t\r\n") {
		return Token{}, errNotJWT
	}
	var header struct {
		Algorithm Algorithm `json:"alg"`
		Type      string    `json:"typ"`
		KeyID     string    `json:"kid"`
		Chain     [][]byte  `json:"x5c"`
		Critical  *[]string `json:"crit"`
		Encoded   *bool     `json:"b64"`
	}
	headerJSON, headerErr := base64.RawURLEncoding.DecodeString(parts[0])
	if err := CheckHeaderSize(headerJSON); err != nil {
		return Token{}, err
	}
	payload, payloadErr := base64.RawURLEncoding.DecodeString(parts[1])
	switch {
	case headerErr != nil || payloadErr != nil || Unmarshal(headerJSON, &header) != nil:
		return Token{}, errNotJWT
	case header.Critical != nil || header.Encoded != nil:
		return Token{}, errors.New("its header has an extension that is not supported")
	case header.Algorithm == Unsecured && parts[2] != "":
		return Token{}, errNotJWT
	case header.Algorithm != Unsecured && !slices.Contains(Algorithms(), header.Algorithm):
		return Token{}, errors.New("its signature algorithm is not accepted")
	}
	read := Header{Algorithm: header.Algorithm, Type: header.Type, KeyID: header.KeyID, Chain: header.Chain}
	return Token{read, compact, payload}, nil
}

// Is reports whether the header's typ names a media type. RFC 7515 lets it have the prefix, and any case.
func (h Header) Is(mediaType string) bool {
	return strings.TrimPrefix(strings.ToLower(h.Type), "application/") == mediaType
}

// Unverified returns the claims as anyone could have written them.
func (t Token) Unverified() []byte { return t.payload }

// Verify returns the claims, if a signing key of the set has signed them.
func (t Token) Verify(set KeySet) ([]byte, error) {
	signed, err := t.signed()
	if err != nil {
		return nil, ErrNoKey
	}
	for _, key := range set {
		isNamed := t.KeyID == "" || key.KeyID == "" || key.KeyID == t.KeyID
		isMeant := key.Use != "enc" && (key.Algorithm == "" || key.Algorithm == string(t.Algorithm))
		if !isNamed || !isMeant || !t.fits(key.Key) {
			continue
		}
		if claims, err := signed.Verify(key.Key); err == nil {
			return claims, nil
		}
	}
	return nil, ErrNoKey
}

// VerifyWith returns the claims, if this key has signed them.
func (t Token) VerifyWith(key crypto.PublicKey) ([]byte, error) {
	if !t.fits(key) {
		return nil, fmt.Errorf("%w: the algorithm does not fit the key", ErrNoKey)
	}
	signed, err := t.signed()
	if err != nil {
		return nil, errNotJWT
	}
	claims, err := signed.Verify(key)
	if err != nil {
		return nil, ErrNoKey
	}
	return claims, nil
}

func (t Token) fits(key crypto.PublicKey) bool {
	return slices.Contains(AlgorithmsOf(key), t.Algorithm)
}

func (t Token) signed() (*jose.JSONWebSignature, error) {
	return jose.ParseSignedCompact(t.compact, []Algorithm{t.Algorithm})
}
