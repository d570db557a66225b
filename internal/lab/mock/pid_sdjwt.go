package mock

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"slices"
	"strings"

	"github.com/go-jose/go-jose/v4"
)

// Disclosure encodes a salt with a value, or with a name and a value.
func Disclosure(content ...json.RawMessage) string {
	return base64.RawURLEncoding.EncodeToString(JSON(append([]json.RawMessage{JSON(rand.Text())}, content...)))
}

// Digest returns the SHA-256 of a text, in base64url.
func Digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return base64.RawURLEncoding.EncodeToString(sum[:])
}

// conceal returns a value with digests for all that is in it, and adds the disclosures.
func conceal(value json.RawMessage, disclosures *[]string) json.RawMessage {
	hide := func(content ...json.RawMessage) string {
		disclosure := Disclosure(content...)
		*disclosures = append(*disclosures, disclosure)
		return Digest(disclosure)
	}
	var members Object
	var items []json.RawMessage
	switch {
	case json.Unmarshal(value, &members) == nil && members != nil:
		digests := []string{Digest(rand.Text())} // as of a claim that is not disclosed
		for name, member := range members {
			digests = append(digests, hide(JSON(name), conceal(member, disclosures)))
		}
		slices.Sort(digests)
		return JSON(Object{"_sd": JSON(digests)})
	case json.Unmarshal(value, &items) == nil && items != nil:
		hidden := []Object{{"...": JSON(Digest(rand.Text()))}}
		for _, item := range items {
			hidden = append(hidden, Object{"...": JSON(hide(item))})
		}
		return JSON(hidden)
	}
	return value
}

func (s *Showing) sdJWT() (string, error) {
	var disclosures []string
	var concealed struct {
		Digests []string `json:"_sd"`
	}
	_ = json.Unmarshal(conceal(JSON(s.Claims), &disclosures), &concealed) // it was made here
	for _, content := range s.Edits.Hidden {
		disclosure := base64.RawURLEncoding.EncodeToString(content)
		disclosures, concealed.Digests = append(disclosures, disclosure), append(concealed.Digests, Digest(disclosure))
	}
	issued := Object{
		"_sd":     JSON(concealed.Digests),
		"_sd_alg": JSON("sha-256"),
		"vct":     JSON(s.Type),
		"iat":     JSON(s.From.Unix()),
		"exp":     JSON(s.Until.Unix()),
		"cnf":     JSON(Object{"jwk": JSON(jose.JSONWebKey{Key: s.HolderKey.Key.Public()})}),
	}
	if s.StatusList != "" {
		issued["status"] = JSON(Object{"status_list": JSON(Object{"idx": JSON(s.Entry), "uri": JSON(s.StatusList)})})
	}
	header := Object{"typ": JSON(SDJWT), "x5c": JSON(s.Signer.Chain)}.With(s.Edits.Header)
	token, err := SignJWT(s.Signer, header, issued.With(s.Edits.Issued))
	if err != nil {
		return "", err
	}
	presented := strings.Join(
		slices.Concat([]string{token}, edited(disclosures, s.Edits.Disclosures), []string{""}), "~",
	)

	audience := s.Request.ClientID
	if s.Request.Origin != "" {
		audience = "origin:" + s.Request.Origin
	}
	claims := Object{
		"aud":     JSON(audience),
		"nonce":   JSON(s.Request.Nonce),
		"iat":     JSON(s.BoundAt.Unix()),
		"sd_hash": JSON(Digest(presented)),
	}
	binding, err := SignJWT(s.Prover, Typed("kb+jwt").With(s.Edits.BindingHeader), claims.With(s.Edits.Binding))
	return presented + binding, err
}
