// Package keys loads and makes the connector's own keys and secret, and reads
// peers' public keys out of certificates.
// A [Pair] signs or decrypts, and the [Secret] gives a derived key for each purpose.
package keys

import (
	"bytes"
	"crypto"
	"crypto/ecdsa"
	"crypto/rsa"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.org/eidas-connector/internal/files/textfile"
)

const maxFileSize = 1 << 20

// Pair is one of our private keys with its certificates.
type Pair struct {
	Key   crypto.Signer
	Chain [][]byte // DER, the key's own certificate first
}

// LoadPair reads a certificate file and a key file, which may be the same file.
func LoadPair(certificateFile, keyFile string) (Pair, error) {
	return LoadProtectedPair(certificateFile, keyFile, "")
}

// LoadProtectedPair is [LoadPair] for a key that may have a password.
func LoadProtectedPair(certificateFile, keyFile, password string) (Pair, error) {
	key, err := loadPrivateKey(keyFile, password)
	if err != nil {
		return Pair{}, err
	}
	certificates, err := LoadCertificates(certificateFile)
	if err != nil {
		return Pair{}, err
	}
	var own, others [][]byte
	for _, certificate := range certificates {
		if Equal(certificate.Key, key.Public()) {
			own = append(own, certificate.DER)
		} else {
			others = append(others, certificate.DER)
		}
	}
	if own == nil {
		return Pair{}, fmt.Errorf("%s holds no certificate for the key in %s", certificateFile, keyFile)
	}
	return Pair{key, append(own, others...)}, nil
}

// LoadPrivateKey reads an RSA or EC key in PKCS#8, PKCS#1 or SEC 1, as PEM or DER.
func LoadPrivateKey(path string) (crypto.Signer, error) { return loadPrivateKey(path, "") }

func loadPrivateKey(path, password string) (crypto.Signer, error) {
	blocks, err := readBlocks(path, "PRIVATE KEY")
	if err != nil {
		return nil, err
	}
	if len(blocks) > 1 {
		return nil, fmt.Errorf("%s holds %d private keys, not one", path, len(blocks))
	}
	block, err := unprotect(blocks[0], password)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	key, err := parsePrivateKey(block)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return key, nil
}

func parsePrivateKey(block *pem.Block) (crypto.Signer, error) {
	if key, err := x509.ParsePKCS1PrivateKey(block.Bytes); err == nil {
		return key, nil
	}
	if key, err := x509.ParseECPrivateKey(block.Bytes); err == nil {
		return key, nil
	}
	key, err := x509.ParsePKCS8PrivateKey(block.Bytes)
	switch key := key.(type) {
	case *rsa.PrivateKey:
		return key, nil
	case *ecdsa.PrivateKey:
		return key, nil
	}
	if namesBrainpool(block.Bytes) {
		return nil, errors.New("a brainpool key is refused, since Go has no constant-time code for those curves " +
			"and timing could give the key away: use RSA, P-256, P-384 or P-521")
	}
	if err != nil && strings.Contains(err.Error(), oidRSAPSS.String()) {
		return nil, errors.New(
			"a key of the type RSA-PSS is not supported: use a plain RSA key, which signs with PSS too",
		)
	} else if err != nil {
		return nil, errors.New("not a private key in PKCS#8, PKCS#1 or SEC 1")
	}
	return nil, errors.New("the key is neither RSA nor EC")
}

var blockEnd = regexp.MustCompile(`-----END [A-Z0-9 ]+-----`)

// readBlocks returns the PEM blocks whose type ends in kind, or a DER file as one block.
func readBlocks(path, kind string) ([]*pem.Block, error) {
	data, err := textfile.ReadFile(path, maxFileSize)
	if err != nil {
		return nil, err
	}
	const derSequence, begin = 0x30, "-----BEGIN "
	if len(data) > 0 && data[0] == derSequence && !bytes.Contains(data, []byte(begin)) {
		return []*pem.Block{{Type: kind, Bytes: data}}, nil
	}
	// Text around the blocks, such as OpenSSL's bag attributes, may be in any code page.
	if text, err := textfile.Decode(data); err == nil {
		data = []byte(text)
	}
	// One block at a time: pem.Decode passes over a damaged block, and over one that
	// does not start its line, as when files have been joined.
	var blocks []*pem.Block
	for i, piece := range bytes.Split(data, []byte(begin))[1:] {
		block, _ := pem.Decode(slices.Concat([]byte(begin), blockEnd.ReplaceAll(piece, []byte("$0\n"))))
		if block == nil {
			return nil, fmt.Errorf("%s: PEM block %d is damaged", path, i+1)
		}
		if strings.HasSuffix(block.Type, kind) {
			blocks = append(blocks, block)
		}
	}
	if blocks == nil {
		return nil, fmt.Errorf("%s holds no %s in PEM or DER", path, strings.ToLower(kind))
	}
	return blocks, nil
}

// Equal reports whether two public keys are the same.
func Equal(a, b crypto.PublicKey) bool {
	key, known := a.(interface{ Equal(crypto.PublicKey) bool })
	return known && key.Equal(b)
}

// Describe names a key's kind and size, as in "RSA-3072" or "P-256".
func Describe(key crypto.PublicKey) string {
	switch key := key.(type) {
	case *rsa.PublicKey:
		return fmt.Sprintf("RSA-%d", key.N.BitLen())
	case *ecdsa.PublicKey:
		return key.Params().Name
	}
	return "neither RSA nor EC"
}

// ErrOutOfOrder means that a key's token does not answer, whatever it is asked.
var ErrOutOfOrder = errors.New("the key's token is out of order")
