package sdjwt

import (
	"errors"
	"fmt"
	"time"

	"example.org/eidas-connector/internal/keys/jws"
)

// Binding is what a key binding JWT must say.
type Binding struct {
	Audience, Nonce string
	Now             time.Time
	// It may be MaxAge old, by a clock that may be off by Skew.
	MaxAge, Skew time.Duration
}

// Bound returns the credential, if its holder has presented it to us, just now, in answer to our request.
func (i Issued) Bound(wanted Binding) (Credential, error) {
	if i.binding == "" {
		return Credential{}, errors.New("it has no key binding")
	}
	if err := i.checkBinding(wanted); err != nil {
		return Credential{}, fmt.Errorf("its key binding: %w", err)
	}
	if i.credential.Audience != nil && !i.credential.Audience.Contains(wanted.Audience) {
		return Credential{}, errors.New("it was issued for another verifier")
	}
	return i.credential, nil
}

// checkBinding is step 5 of RFC 9901, section 7.3.
func (i Issued) checkBinding(wanted Binding) error {
	holder, err := jws.ParseKeySet(fmt.Appendf(nil, `{"keys":[%s]}`, i.holderKey))
	if err != nil {
		return errors.New("the credential has no usable cnf.jwk")
	}
	token, err := jws.Parse(i.binding)
	if err != nil {
		return err
	}
	if !token.Is("kb+jwt") {
		return errors.New("its type is not kb+jwt")
	}
	payload, err := token.VerifyWith(holder[0].Key)
	if err != nil {
		return errors.New("it is not signed with the holder's key")
	}
	var claims struct {
		jws.Times
		Audience string `json:"aud"`
		Nonce    string `json:"nonce"`
		Hash     string `json:"sd_hash"`
	}
	switch {
	case jws.Unmarshal(payload, &claims) != nil:
		return errClaims
	case claims.Audience != wanted.Audience:
		return errors.New("it is for another verifier")
	case claims.Nonce != wanted.Nonce:
		return errors.New("it is for another request")
	case claims.Hash != digest(i.hash, i.presented):
		return errors.New("it is for other disclosures")
	case claims.IssuedAt == nil || int64(*claims.IssuedAt) < wanted.Now.Add(-wanted.MaxAge-wanted.Skew).Unix():
		return errors.New("it is too old")
	}
	return claims.Check(wanted.Now, wanted.Skew)
}
