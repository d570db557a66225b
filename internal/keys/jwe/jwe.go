// Package jwe encrypts and decrypts compact JSON Web Encryption messages on go-jose, with the
// algorithms that the connector allows. It decrypts with any of our keys, those in an HSM included.
package jwe

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/rsa"
	"encoding/base64"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/go-jose/go-jose/v4"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/keys/jws"
)

// Algorithm protects the key of a message.
type Algorithm = jose.KeyAlgorithm

// Cipher protects its content.
type Cipher = jose.ContentEncryption

var (
	rsaAlgorithms = []Algorithm{jose.RSA_OAEP, jose.RSA_OAEP_256}
	ecAlgorithms  = []Algorithm{jose.ECDH_ES, jose.ECDH_ES_A128KW, jose.ECDH_ES_A256KW}
	// keySizes are in bytes.
	keySizes = map[Cipher]int{
		jose.A128GCM: 16, jose.A192GCM: 24, jose.A256GCM: 32,
		jose.A128CBC_HS256: 32, jose.A192CBC_HS384: 48, jose.A256CBC_HS512: 64,
	}
)

// Algorithms returns all that are accepted.
func Algorithms() []Algorithm { return slices.Concat(rsaAlgorithms, ecAlgorithms) }

// AlgorithmsOf returns those that a key can be used with.
func AlgorithmsOf(key crypto.PublicKey) []Algorithm {
	switch key.(type) {
	case *rsa.PublicKey:
		return rsaAlgorithms
	case *ecdsa.PublicKey:
		return ecAlgorithms
	}
	return nil
}

// Ciphers returns all that are accepted.
func Ciphers() []Cipher { return slices.Sorted(maps.Keys(keySizes)) }

// Recipient is whom a message is encrypted to, and how.
type Recipient struct {
	Key       jose.JSONWebKey
	Algorithm Algorithm
	Cipher    Cipher
}

// Among returns a recipient with the set's key for the algorithm. One that is marked for encryption goes first.
func Among(set jws.KeySet, algorithm Algorithm, cipher Cipher) (Recipient, error) {
	for _, use := range []string{"enc", ""} {
		for _, key := range set {
			isMeant := key.Use == use && (key.Algorithm == "" || key.Algorithm == string(algorithm))
			if isMeant && slices.Contains(AlgorithmsOf(key.Key), algorithm) {
				return Recipient{key, algorithm, cipher}, nil
			}
		}
	}
	return Recipient{}, errors.New("no key is for encryption with " + string(algorithm))
}

// Encrypt returns a compact message. The content type, unless empty, goes in its header.
func (r Recipient) Encrypt(plaintext []byte, contentType string) (string, error) {
	options := new(jose.EncrypterOptions)
	if contentType != "" {
		options.WithContentType(jose.ContentType(contentType))
	}
	recipient := jose.Recipient{Algorithm: r.Algorithm, Key: r.Key.Key, KeyID: r.Key.KeyID}
	encrypter, err := jose.NewEncrypter(r.Cipher, recipient, options)
	if err != nil {
		return "", err
	}
	encrypted, err := encrypter.Encrypt(plaintext)
	if err != nil {
		return "", err
	}
	return encrypted.CompactSerialize()
}

// IsEncrypted tells a compact encrypted message from a signed one.
func IsEncrypted(compact string) bool { return strings.Count(compact, ".") == 4 }

// Message is an encrypted message. Its errors repeat nothing of the sender's.
type Message struct {
	Header
	parsed *jose.JSONWebEncryption
}

// Header is what a message's header says.
type Header struct {
	Algorithm Algorithm `json:"alg"`
	Cipher    Cipher    `json:"enc"`
	KeyID     string    `json:"kid"`

	// Ephemeral is no JWK of go-jose's, which would spend a tenth of a second on checking an RSA private key.
	Ephemeral   point   `json:"epk"`
	PartyU      string  `json:"apu"`
	PartyV      string  `json:"apv"`
	Compression *string `json:"zip"`
}

// point is an EC public key, as a JWK has it.
type point struct {
	Curve string `json:"crv"`
	X     string `json:"x"`
	Y     string `json:"y"`
}

// errUndecryptable is the one answer for every fault past the header, so that none can be told from another.
var errUndecryptable = errors.New("it can't be decrypted")

// Parse reads a compact message.
func Parse(compact string) (message Message, _ error) {
	encoded, _, _ := strings.Cut(compact, ".")
	header, err := base64.RawURLEncoding.DecodeString(encoded)
	if err := jws.CheckHeaderSize(header); err != nil {
		return Message{}, err
	}
	switch {
	case err != nil || !IsEncrypted(compact) || jws.Unmarshal(header, &message.Header) != nil:
		return Message{}, errors.New("it is not a JWE in compact form")
	case message.Compression != nil:
		return Message{}, errors.New("it is compressed, which is not accepted")
	case !slices.Contains(Algorithms(), message.Algorithm) || keySizes[message.Cipher] == 0:
		return Message{}, errors.New("its encryption algorithm is not accepted")
	}
	message.parsed, err = jose.ParseEncryptedCompact(compact, Algorithms(), Ciphers())
	if err != nil {
		return Message{}, errUndecryptable
	}
	return message, nil
}

// Decrypt tries the key whose thumbprint the header names or, if there is none such, each that fits.
func (m Message) Decrypt(ours ...crypto.Signer) ([]byte, error) {
	isNamed := func(key crypto.Signer) bool {
		id, _ := jws.Thumbprint(key.Public())
		return id == m.KeyID
	}
	if at := slices.IndexFunc(ours, isNamed); at >= 0 {
		ours = ours[at : at+1]
	}
	for _, key := range ours {
		if !slices.Contains(AlgorithmsOf(key.Public()), m.Algorithm) {
			continue
		}
		opener := &keyOpener{key: key, header: m.Header}
		plaintext, err := m.parsed.Decrypt(opener)
		if err == nil {
			return plaintext, nil
		} else if errors.Is(opener.failure, keys.ErrOutOfOrder) {
			return nil, opener.failure
		}
	}
	return nil, errUndecryptable
}
