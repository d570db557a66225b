// Package mdoc verifies a presented mobile document, by ISO/IEC 18013-5, section 9.1, as OpenID4VP uses it.
//
// The issuer signs a "mobile security object" with a digest of each element and the holder's key. The
// holder sends the elements that it shows, and signs a transcript of the session with that key.
//
// [Split] reads a DeviceResponse, [Presented.Read] checks what the issuer has signed,
// and [Issued.Bound] the holder's signature. No error quotes an element.
package mdoc

import (
	"bytes"
	"crypto"
	_ "crypto/sha512" // for SHA-384 and SHA-512
	"encoding/base64"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/fxamacker/cbor/v2"

	"example.org/eidas-connector/internal/keys/cose"
	"example.org/eidas-connector/internal/source/wallet/status"
)

// Format is the name of the format in OpenID4VP.
const Format = "mso_mdoc"

const maxElements = 256

// Presented is one document of a DeviceResponse, as anyone could have written it.
type Presented struct{ wire document }

type document struct {
	Type   string `cbor:"docType"`
	Issuer struct {
		Items     map[string][]cbor.RawMessage `cbor:"nameSpaces"`
		Signature cbor.RawMessage              `cbor:"issuerAuth"`
	} `cbor:"issuerSigned"`
	Device deviceSigned `cbor:"deviceSigned"`
}

// Split returns the documents of a DeviceResponse in base64url.
func Split(presentation string) (documents []Presented, _ error) {
	data, err := base64.RawURLEncoding.DecodeString(strings.TrimRight(presentation, "="))
	if err != nil {
		return nil, errors.New("it is not base64url")
	}
	var response struct {
		Version   string     `cbor:"version"`
		Documents []document `cbor:"documents"`
		Status    *uint64    `cbor:"status"`
	}
	if err := cose.Unmarshal(data, &response); err != nil {
		return nil, err
	}
	if !strings.HasPrefix(response.Version, "1.") || response.Status == nil || *response.Status != 0 {
		return nil, errors.New("it is not a DeviceResponse of version 1 with status 0")
	}
	for _, wire := range response.Documents {
		documents = append(documents, Presented{wire})
	}
	return documents, nil
}

// Document is what an issuer has signed, as far as the holder has disclosed it.
type Document struct {
	Type                  string
	ValidFrom, ValidUntil time.Time
	// Status is nil if it has none.
	Status *status.Claim
	// Elements are keyed by namespace and then by name.
	Elements map[string]map[string]cbor.RawMessage
}

// Issued is a document whose issuer's part has been verified. Anyone could have copied it.
type Issued struct {
	document  Document
	holderKey cbor.RawMessage
	device    deviceSigned
}

// Unbound returns the document without any proof of who presents it. It is for display only.
func (i Issued) Unbound() Document { return i.document }

type securityObject struct {
	Version string                       `cbor:"version"`
	Hash    string                       `cbor:"digestAlgorithm"`
	Digests map[string]map[uint64][]byte `cbor:"valueDigests"`
	Holder  struct {
		Key cbor.RawMessage `cbor:"deviceKey"`
	} `cbor:"deviceKeyInfo"`
	Type     string `cbor:"docType"`
	Validity struct {
		From  time.Time `cbor:"validFrom"`
		Until time.Time `cbor:"validUntil"`
	} `cbor:"validityInfo"`
	Status *status.Claim `cbor:"status"`
}

// Read verifies the issuer's signature and each element. Vouch returns the key that must have signed.
func (p Presented) Read(vouch func(chain [][]byte) (crypto.PublicKey, error)) (Issued, error) {
	signed, err := verifyIssuer(p.wire.Issuer.Signature, vouch)
	switch {
	case err != nil:
		return Issued{}, fmt.Errorf("its issuerAuth: %w", err)
	case !strings.HasPrefix(signed.Version, "1."):
		return Issued{}, errors.New("its security object is not of version 1")
	case signed.Type != p.wire.Type:
		return Issued{}, errors.New("its docType is not the one that the issuer has signed")
	case signed.Validity.From.IsZero() || signed.Validity.Until.IsZero():
		return Issued{}, errors.New("it does not say when it is valid")
	}
	elements, err := signed.readItems(p.wire.Issuer.Items)
	if err != nil {
		return Issued{}, err
	}
	verified := Document{signed.Type, signed.Validity.From, signed.Validity.Until, signed.Status, elements}
	return Issued{verified, signed.Holder.Key, p.wire.Device}, nil
}

func verifyIssuer(data []byte, vouch func([][]byte) (crypto.PublicKey, error)) (signed securityObject, _ error) {
	message, err := cose.Parse(data)
	if err != nil {
		return signed, err
	}
	key, err := vouch(message.Chain)
	if err != nil {
		return signed, err
	}
	payload, err := message.Verify(key)
	if err != nil {
		return signed, err
	}
	err = cose.UnmarshalEmbedded(payload, &signed)
	return signed, err
}

var hashes = map[string]crypto.Hash{"SHA-256": crypto.SHA256, "SHA-384": crypto.SHA384, "SHA-512": crypto.SHA512}

func (s securityObject) readItems(items map[string][]cbor.RawMessage) (map[string]map[string]cbor.RawMessage, error) {
	hash := hashes[s.Hash]
	if hash == 0 {
		return nil, errors.New("its digest algorithm is not accepted")
	}
	elements, count := map[string]map[string]cbor.RawMessage{}, 0
	for namespace, encodedItems := range items {
		count += len(encodedItems)
		if count > maxElements {
			return nil, fmt.Errorf("it has more elements than the limit of %d", maxElements)
		}
		elements[namespace] = map[string]cbor.RawMessage{}
		for _, encoded := range encodedItems {
			var item struct {
				ID    uint64          `cbor:"digestID"`
				Name  string          `cbor:"elementIdentifier"`
				Value cbor.RawMessage `cbor:"elementValue"`
			}
			if err := cose.UnmarshalEmbedded(encoded, &item); err != nil {
				return nil, fmt.Errorf("an element: %w", err)
			}
			// The digest is of the item as it was received, with its tag.
			sum := hash.New()
			sum.Write(encoded)
			if !bytes.Equal(sum.Sum(nil), s.Digests[namespace][item.ID]) {
				return nil, errors.New("an element is not among those that the issuer has signed")
			}
			if _, isRepeated := elements[namespace][item.Name]; isRepeated {
				return nil, errors.New("an element stands twice")
			}
			elements[namespace][item.Name] = item.Value
		}
	}
	return elements, nil
}
