package mock

import (
	"cmp"
	"crypto"
	"crypto/ecdsa"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/fxamacker/cbor/v2"

	"example.org/eidas-connector/internal/keys"
)

const pidDocType = "eu.europa.ec.eudi.pid.1"

// Map is a CBOR map that a test can bend, member by member.
type Map map[string]cbor.RawMessage

// CBOR encodes a value that is known to have an encoding.
func CBOR[T any](value T) cbor.RawMessage {
	encoded, _ := cbor.Marshal(value)
	return encoded
}

func array(items ...cbor.RawMessage) cbor.RawMessage { return CBOR(items) }

func tagged[T any](number uint64, value T) cbor.RawMessage {
	return CBOR(cbor.RawTag{Number: number, Content: CBOR(value)})
}

// Embedded puts CBOR in a byte string with tag 24.
func Embedded(encoded []byte) cbor.RawMessage { return tagged(24, encoded) }

func (m Map) edited(edit func(Map)) cbor.RawMessage {
	if edit != nil {
		edit(m)
	}
	return CBOR(m)
}

// sign1 is a COSE_Sign1 on P-256. It is written out here, so that it shares no code with the connector.
type sign1 struct {
	signer    keys.Pair
	algorithm int
	// A mediaType is for a status list, whose chain is protected.
	mediaType  string
	payload    []byte
	isDetached bool
}

func (s sign1) encode() (cbor.RawMessage, error) {
	protected, unprotected := map[int]cbor.RawMessage{1: CBOR(s.algorithm)}, map[int]cbor.RawMessage{}
	if s.mediaType != "" {
		protected[16], protected[33] = CBOR(s.mediaType), CBOR(s.signer.Chain)
	} else if !s.isDetached {
		unprotected[33] = CBOR(s.signer.Chain[0])
	}
	header := CBOR([]byte(CBOR(protected)))
	sum := sha256.Sum256(array(CBOR("Signature1"), header, CBOR([]byte{}), CBOR(s.payload)))
	key, isEC := s.signer.Key.(*ecdsa.PrivateKey)
	if !isEC {
		return nil, errors.New("an mdoc needs an EC key")
	}
	first, second, err := ecdsa.Sign(rand.Reader, key, sum[:])
	if err != nil {
		return nil, err
	}
	if s.isDetached {
		s.payload = nil
	}
	signature := slices.Concat(first.FillBytes(make([]byte, 32)), second.FillBytes(make([]byte, 32)))
	return array(header, CBOR(unprotected), CBOR(s.payload), CBOR(signature)), nil
}

// elementNames has the elements whose names differ from their claims'. A part of the address is "address.part".
var elementNames = map[string]string{
	"birthdate": "birth_date", "nationalities": "nationality", "email": "email_address",
	"phone_number": "mobile_phone_number", "birth_given_name": "given_name_birth",
	"birth_family_name": "family_name_birth", "address.street_address": "resident_street",
	"address.locality": "resident_city", "address.postal_code": "resident_postal_code",
	"address.region": "resident_state", "address.country": "resident_country",
}

// flattened has each part of the address as a claim of its own.
func flattened(claims Object) Object {
	var address Object
	_ = json.Unmarshal(claims["address"], &address) // there may be none
	flat := claims.With(Object{"address": nil})
	for part, value := range address {
		flat["address."+part] = value
	}
	return flat
}

func asElement(name string, value json.RawMessage) cbor.RawMessage {
	var text string
	var number int
	var texts []string
	var place map[string]string
	switch {
	case json.Unmarshal(value, &text) == nil && name == "birthdate":
		return tagged(1004, text)
	case json.Unmarshal(value, &text) == nil:
		return CBOR(text)
	case json.Unmarshal(value, &number) == nil:
		return CBOR(number)
	case json.Unmarshal(value, &texts) == nil:
		return CBOR(texts)
	}
	_ = json.Unmarshal(value, &place) // anything else is null
	return CBOR(place)
}

// Item returns an element as an issuer signs it.
func Item(id int, name string, value cbor.RawMessage) cbor.RawMessage {
	return Embedded(CBOR(Map{
		"digestID":          CBOR(id),
		"random":            CBOR([]byte(rand.Text())),
		"elementIdentifier": CBOR(name),
		"elementValue":      value,
	}))
}

func (s *Showing) securityObject(digests map[int][]byte) Map {
	point, _ := s.HolderKey.Key.Public().(*ecdsa.PublicKey).Bytes() // the curve is a standard one
	key := map[int]cbor.RawMessage{1: CBOR(2), -1: CBOR(1), -2: CBOR(point[1:33]), -3: CBOR(point[33:])}
	date := func(t time.Time) cbor.RawMessage { return tagged(0, t.UTC().Format(time.RFC3339)) }
	security := Map{
		"version":         CBOR("1.0"),
		"digestAlgorithm": CBOR("SHA-256"),
		"valueDigests":    CBOR(Map{pidDocType: CBOR(digests)}),
		"deviceKeyInfo":   CBOR(Map{"deviceKey": CBOR(key)}),
		"docType":         CBOR(s.Type),
		"validityInfo":    CBOR(Map{"signed": date(s.From), "validFrom": date(s.From), "validUntil": date(s.Until)}),
	}
	if s.IdentifierList != "" {
		entry := Map{"id": CBOR(fmt.Appendf(nil, "%c", s.Entry)), "uri": CBOR(s.IdentifierList)}
		security["status"] = CBOR(Map{"identifier_list": CBOR(entry)})
	} else if s.StatusList != "" {
		security["status"] = CBOR(Map{"status_list": CBOR(Map{"idx": CBOR(s.Entry), "uri": CBOR(s.StatusList)})})
	}
	return security
}

func (r WalletRequest) transcript() cbor.RawMessage {
	thumbprint, _ := r.Key.Thumbprint(crypto.SHA256) // a request without a key has been refused
	kind, details := "OpenID4VPHandover", array(CBOR(r.ClientID), CBOR(r.Nonce), CBOR(thumbprint), CBOR(r.ResponseURI))
	if r.Origin != "" {
		kind, details = "OpenID4VPDCAPIHandover", array(CBOR(r.Origin), CBOR(r.Nonce), CBOR(thumbprint))
	}
	sum, null := sha256.Sum256(details), CBOR([]byte(nil))
	return array(null, null, array(CBOR(kind), CBOR(sum[:])))
}

func (s *Showing) deviceResponse() (string, error) {
	var items []cbor.RawMessage
	digests, claims := map[int][]byte{}, flattened(s.Claims)
	for id, name := range slices.Sorted(maps.Keys(claims)) {
		items = append(items, Item(id, cmp.Or(elementNames[name], name), asElement(name, claims[name])))
		sum := sha256.Sum256(items[id])
		digests[id] = sum[:]
	}
	algorithm, own := cmp.Or(s.Edits.Algorithm, -7), Embedded(CBOR(Map{}))
	security := Embedded(s.securityObject(digests).edited(s.Edits.Security))
	issuerAuth, issuerErr := sign1{signer: s.Signer, algorithm: algorithm, payload: security}.encode()
	proved := Embedded(array(CBOR("DeviceAuthentication"), s.Request.transcript(), CBOR(s.Type), own))
	proof, proofErr := sign1{signer: s.Prover, algorithm: algorithm, payload: proved, isDetached: true}.encode()
	document := Map{
		"docType": CBOR(s.Type),
		"issuerSigned": CBOR(Map{
			"nameSpaces": CBOR(Map{pidDocType: CBOR(edited(items, s.Edits.Items))}), "issuerAuth": issuerAuth,
		}),
		"deviceSigned": CBOR(Map{"nameSpaces": own, "deviceAuth": CBOR(Map{"deviceSignature": proof})}),
	}
	response := Map{"version": CBOR("1.0"), "documents": array(document.edited(s.Edits.Document)), "status": CBOR(0)}
	return base64.RawURLEncoding.EncodeToString(response.edited(s.Edits.DeviceResponse)), cmp.Or(issuerErr, proofErr)
}
