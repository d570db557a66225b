package status

import (
	"bytes"
	"crypto"
	"encoding/base64"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/fxamacker/cbor/v2"
	"github.com/go-jose/go-jose/v4/jwt"

	"example.org/eidas-connector/internal/keys/cose"
	"example.org/eidas-connector/internal/keys/jws"
)

// The media types of lists.
const (
	StatusListJWT     = "application/statuslist+jwt"
	StatusListCWT     = "application/statuslist+cwt"
	IdentifierListCWT = "application/identifierlist+cwt"
)

// Vouch returns the key of a chain's first certificate, if that may sign the list.
type Vouch func(chain [][]byte) (crypto.PublicKey, error)

var (
	errType   = errors.New("its type is not that of a status list")
	errClaims = errors.New("its claims can't be read")
)

// Verify returns the list in a JWT or a CWT. Its times and its subject are the caller's to check.
func Verify(token []byte, vouch Vouch) (List, error) {
	// A JWT begins with `{"` in base64, and no COSE message does.
	if text := bytes.TrimSpace(token); bytes.HasPrefix(text, []byte("e")) {
		return verifyJWT(string(text), vouch)
	}
	return verifyCWT(token, vouch)
}

func verifyJWT(compact string, vouch Vouch) (List, error) {
	token, err := jws.Parse(compact)
	if err != nil {
		return List{}, err
	}
	if !token.Is(strings.TrimPrefix(StatusListJWT, "application/")) {
		return List{}, errType
	}
	key, err := vouch(token.Chain)
	if err != nil {
		return List{}, err
	}
	payload, err := token.VerifyWith(key)
	if err != nil {
		return List{}, err
	}
	var claims struct {
		jws.Times
		Subject string  `json:"sub"`
		TTL     float64 `json:"ttl"`
		List    struct {
			Width      uint64 `json:"bits"`
			Compressed string `json:"lst"`
		} `json:"status_list"`
	}
	if jws.Unmarshal(payload, &claims) != nil {
		return List{}, errClaims
	}
	compressed, _ := base64.RawURLEncoding.DecodeString(claims.List.Compressed) // a part of it fails the checksum
	bits, err := NewBits(claims.List.Width, compressed)
	return List{Subject: claims.Subject, Times: claims.Times, TTL: seconds(claims.TTL), bits: bits}, err
}

// cwtClaims has the keys of RFC 8392, of the Token Status List draft and of ISO/IEC 18013-5.
type cwtClaims struct {
	Subject   string   `cbor:"2,keyasint"`
	Expires   *float64 `cbor:"4,keyasint"`
	NotBefore *float64 `cbor:"5,keyasint"`
	IssuedAt  *float64 `cbor:"6,keyasint"`
	TTL       float64  `cbor:"65534,keyasint"`
	List      struct {
		Width      uint64 `cbor:"bits"`
		Compressed []byte `cbor:"lst"`
	} `cbor:"65533,keyasint"`
	Revoked struct {
		Identifiers map[cbor.ByteString]cbor.RawMessage `cbor:"identifiers"`
	} `cbor:"65530,keyasint"`
}

func verifyCWT(data []byte, vouch Vouch) (List, error) {
	message, err := cose.Parse(data)
	if err != nil {
		return List{}, err
	}
	if message.Type != StatusListCWT && message.Type != IdentifierListCWT {
		return List{}, errType
	}
	key, err := vouch(message.Chain)
	if err != nil {
		return List{}, err
	}
	payload, err := message.Verify(key)
	if err != nil {
		return List{}, err
	}
	var claims cwtClaims
	if err := cose.UnmarshalList(payload, &claims); err != nil {
		return List{}, fmt.Errorf("%w: %w", errClaims, err)
	}
	times := jws.Times{
		IssuedAt:  date(claims.IssuedAt),
		NotBefore: date(claims.NotBefore),
		Expires:   date(claims.Expires),
	}
	list := List{Subject: claims.Subject, Times: times, TTL: seconds(claims.TTL)}
	if message.Type == IdentifierListCWT {
		list.revoked = claims.Revoked.Identifiers
		return list, nil
	}
	list.bits, err = NewBits(claims.List.Width, claims.List.Compressed)
	return list, err
}

func date(unix *float64) *jwt.NumericDate {
	if unix == nil {
		return nil
	}
	return new(jwt.NumericDate(*unix))
}

// seconds caps a TTL, which also keeps it from overflowing.
func seconds(count float64) time.Duration {
	if count > 0 {
		return time.Duration(min(count, maxCached.Seconds()) * float64(time.Second))
	}
	return 0
}
