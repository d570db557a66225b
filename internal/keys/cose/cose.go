// Package cose verifies COSE_Sign1 messages (RFC 9052) on go-cose, with the algorithms that the
// connector allows, and reads a peer's CBOR within limits. It is to CBOR what package jws is to JSON.
//
// A message is read with [Parse], and its payload comes from [Message.Verify].
package cose

import (
	"bytes"
	"crypto"
	"crypto/ecdsa"
	"crypto/elliptic"
	"errors"
	"slices"

	"github.com/fxamacker/cbor/v2"
	gocose "github.com/veraison/go-cose"
)

// algorithms has the plain algorithm for each one that is accepted. The numbers -9, -51
// and -52 are the same algorithms with the curve in their names, which go-cose lacks.
var algorithms = map[gocose.Algorithm]gocose.Algorithm{
	gocose.AlgorithmES256: gocose.AlgorithmES256, -9: gocose.AlgorithmES256,
	gocose.AlgorithmES384: gocose.AlgorithmES384, -51: gocose.AlgorithmES384,
	gocose.AlgorithmES512: gocose.AlgorithmES512, -52: gocose.AlgorithmES512,
}

var curveAlgorithms = map[string]gocose.Algorithm{
	"P-256": gocose.AlgorithmES256, "P-384": gocose.AlgorithmES384, "P-521": gocose.AlgorithmES512,
}

// The first bytes of a tagged COSE_Sign1, and of a tagged CBOR Web Token.
var sign1Tag, tokenTag = []byte{0xd2}, []byte{0xd8, 0x3d}

var (
	errNotSign1  = errors.New("it is not a COSE_Sign1")
	errSignature = errors.New("the signature is not by the key")
)

// Message is a COSE_Sign1 that has not been verified. Its errors repeat nothing of the sender's.
type Message struct {
	// Type is the protected typ, or "".
	Type string
	// Chain has the certificates of x5chain in DER, the signer's own first.
	Chain [][]byte

	signed    gocose.Sign1Message
	algorithm gocose.Algorithm
}

// Parse reads a message, with or without its tags.
func Parse(data []byte) (Message, error) {
	data = bytes.TrimPrefix(bytes.TrimPrefix(data, tokenTag), sign1Tag)
	var untagged gocose.UntaggedSign1Message
	if Unmarshal(data, new(cbor.RawMessage)) != nil || untagged.UnmarshalCBOR(data) != nil {
		return Message{}, errNotSign1
	}
	m := Message{signed: gocose.Sign1Message(untagged)}
	protected := m.signed.Headers.Protected
	m.algorithm, _ = protected.Algorithm() // with none it is zero
	if _, accepted := algorithms[m.algorithm]; !accepted {
		return Message{}, errors.New("its signature algorithm is not accepted")
	}
	if _, hasCritical := protected[gocose.HeaderLabelCritical]; hasCritical {
		return Message{}, errors.New("its header has an extension that is not supported")
	}
	m.Type, _ = protected[gocose.HeaderLabelType].(string)

	chain, isProtected := protected[gocose.HeaderLabelX5Chain]
	if !isProtected {
		chain = m.signed.Headers.Unprotected[gocose.HeaderLabelX5Chain]
	}
	switch chain := chain.(type) {
	case []byte:
		m.Chain = [][]byte{chain}
	case []any:
		for _, item := range chain {
			certificate, _ := item.([]byte) // anything else fails as a certificate
			m.Chain = append(m.Chain, certificate)
		}
	}
	return m, nil
}

// Verify returns the payload, if this key has signed it.
func (m Message) Verify(key crypto.PublicKey) ([]byte, error) {
	plain := algorithms[m.algorithm]
	if ec, isEC := key.(*ecdsa.PublicKey); !isEC || curveAlgorithms[ec.Params().Name] != plain {
		return nil, errors.New("the algorithm does not fit the key")
	}
	verifier, err := gocose.NewVerifier(plain, key)
	if err != nil || m.signed.Verify(nil, renamed{verifier, m.algorithm}) != nil {
		return nil, errSignature
	}
	return m.signed.Payload, nil
}

// VerifyDetached says why this key has not signed a payload that the message leaves out, or returns nil.
func (m Message) VerifyDetached(key crypto.PublicKey, payload []byte) error {
	if m.signed.Payload != nil {
		return errors.New("it has a payload of its own")
	}
	m.signed.Payload = payload
	_, err := m.Verify(key)
	return err
}

// renamed lets a verifier answer to the number that the message gives its algorithm.
type renamed struct {
	gocose.Verifier
	number gocose.Algorithm
}

func (r renamed) Algorithm() gocose.Algorithm { return r.number }

// ParseKey reads a COSE_Key that is an EC public key.
func ParseKey(data []byte) (crypto.PublicKey, error) {
	var key struct {
		Type  int    `cbor:"1,keyasint"`
		Curve int    `cbor:"-1,keyasint"`
		X     []byte `cbor:"-2,keyasint"`
		Y     []byte `cbor:"-3,keyasint"`
	}
	const ec2, uncompressed = 2, 4
	curves := map[int]elliptic.Curve{1: elliptic.P256(), 2: elliptic.P384(), 3: elliptic.P521()}
	if Unmarshal(data, &key) != nil || key.Type != ec2 || curves[key.Curve] == nil {
		return nil, errors.New("it is not a key on P-256, P-384 or P-521")
	}
	return ecdsa.ParseUncompressedPublicKey(curves[key.Curve], slices.Concat([]byte{uncompressed}, key.X, key.Y))
}
