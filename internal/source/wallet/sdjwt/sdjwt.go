// Package sdjwt verifies a presented SD-JWT VC, by RFC 9901, section 7, and the SD-JWT VC draft.
//
// An SD-JWT is an issuer's JWT with digests in the place of claims. The holder adds a "disclosure" for
// each claim that it shows, and a "key binding" JWT, which proves that it holds the credential's key:
//
//	issuer's JWT ~ disclosure ~ … ~ key binding JWT
//
// [Read] checks what the issuer has signed, and [Issued.Bound] the key binding. No error quotes a claim.
package sdjwt

import (
	"crypto"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/go-jose/go-jose/v4/jwt"

	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/source/wallet/status"
)

// MediaType is the type of an SD-JWT VC, and its format's name in OpenID4VP.
const MediaType = "dc+sd-jwt"

const maxDisclosures = 256

// Credential is what an issuer has signed, as far as the holder has disclosed it.
type Credential struct {
	// Type is the vct, and OtherTypes are the aka_vcts.
	Type       string   `json:"vct"`
	OtherTypes []string `json:"aka_vcts"`
	jws.Times
	Audience jwt.Audience `json:"aud"`
	// Status is nil if it has none.
	Status *status.Claim `json:"status"`
	// Claims are all of them, by their names.
	Claims map[string]json.RawMessage `json:"-"`
}

// Issued is a presentation whose issuer's part has been verified. Anyone could have copied it.
type Issued struct {
	credential Credential
	hash       crypto.Hash
	holderKey  json.RawMessage
	// presented is the text through the last tilde, and binding is what follows.
	presented, binding string
}

// Read verifies the issuer's signature and the disclosures. Vouch returns the key that must have signed.
func Read(presentation string, vouch func(jws.Header) (crypto.PublicKey, error)) (Issued, error) {
	parts := strings.SplitN(presentation, "~", maxDisclosures+3)
	if len(parts) < 2 {
		return Issued{}, errors.New("it is not an SD-JWT")
	} else if len(parts) > maxDisclosures+2 {
		return Issued{}, fmt.Errorf("it has more disclosures than the limit of %d", maxDisclosures)
	}
	payload, err := verifyIssuer(parts[0], vouch)
	if err != nil {
		return Issued{}, fmt.Errorf("the issuer's JWT: %w", err)
	}
	binding := parts[len(parts)-1]
	issued := Issued{presented: strings.TrimSuffix(presentation, binding), binding: binding}
	if err := issued.readClaims(payload, parts[1:len(parts)-1]); err != nil {
		return Issued{}, err
	}
	return issued, nil
}

func verifyIssuer(compact string, vouch func(jws.Header) (crypto.PublicKey, error)) ([]byte, error) {
	token, err := jws.Parse(compact)
	if err != nil {
		return nil, err
	}
	key, err := vouch(token.Header)
	if err != nil {
		return nil, err
	}
	return token.VerifyWith(key)
}

var hashes = map[string]crypto.Hash{"sha-256": crypto.SHA256, "sha-384": crypto.SHA384, "sha-512": crypto.SHA512}

// neverDisclosed are the claims that limit a credential, which a holder must not be able to hide.
var neverDisclosed = []string{"iss", "nbf", "exp", "cnf", "vct", "vct#integrity", "aka_vcts", "status", "_sd_alg"}

func (i *Issued) readClaims(payload []byte, disclosures []string) error {
	signed := struct {
		Hash         string `json:"_sd_alg"`
		Confirmation struct {
			Key json.RawMessage `json:"jwk"`
		} `json:"cnf"`
	}{Hash: "sha-256"}
	var plain map[string]json.RawMessage
	if jws.Unmarshal(payload, &signed) != nil || jws.Unmarshal(payload, &plain) != nil {
		return errClaims
	}
	i.hash, i.holderKey = hashes[signed.Hash], signed.Confirmation.Key
	if i.hash == 0 {
		return errors.New("its digest algorithm is not accepted")
	}
	claims, err := disclose(plain, disclosures, i.hash)
	if err != nil {
		return err
	}
	for _, name := range neverDisclosed {
		// What is inside one is read as it was signed, so a digest there hides nothing from a check.
		if asSigned, isPlain := plain[name]; isPlain {
			claims[name] = asSigned
		} else if _, isDisclosed := claims[name]; isDisclosed {
			return fmt.Errorf("its claim %s comes from a disclosure", name)
		}
	}
	delete(claims, "_sd_alg")
	whole, err := json.Marshal(claims)
	if err != nil || jws.Unmarshal(whole, &i.credential) != nil {
		return errClaims
	}
	i.credential.Claims = claims
	return nil
}

var errClaims = errors.New("its claims can't be read")

// Unbound returns the credential without any proof of who presents it. It is for display only.
func (i Issued) Unbound() Credential { return i.credential }
