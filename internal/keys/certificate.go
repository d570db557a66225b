package keys

import (
	"bytes"
	"crypto"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/x509"
	"encoding/asn1"
	"errors"
	"fmt"
	"math/big"

	"github.com/ProtonMail/go-crypto/brainpool"
	"golang.org/x/crypto/cryptobyte"
	tags "golang.org/x/crypto/cryptobyte/asn1"
)

// Certificate is a certificate as the carrier of a public key. Its names, dates
// and signature are not checked: real ones break rules that crypto/x509 enforces.
type Certificate struct {
	DER []byte
	Key crypto.PublicKey

	issuer, subject []byte
}

// Issued reports whether c names the issuer of other. It tells
// the ends of a chain apart, and proves nothing.
func (c Certificate) Issued(other Certificate) bool {
	return c.subject != nil && bytes.Equal(c.subject, other.issuer) && !bytes.Equal(other.subject, other.issuer)
}

// LoadCertificates reads every certificate of a PEM file, or a DER file.
func LoadCertificates(path string) ([]Certificate, error) {
	blocks, err := readBlocks(path, "CERTIFICATE")
	if err != nil {
		return nil, err
	}
	certificates := make([]Certificate, len(blocks))
	for i, block := range blocks {
		certificates[i], err = ParseCertificate(block.Bytes)
		if err != nil {
			return nil, fmt.Errorf("%s: certificate %d: %w", path, i+1, err)
		}
	}
	return certificates, nil
}

// ParseCertificate takes the public key out of a DER certificate.
func ParseCertificate(der []byte) (Certificate, error) {
	var certificate, signed, issuer, subject, keyInfo cryptobyte.String
	input := cryptobyte.String(der)
	if !input.ReadASN1(&certificate, tags.SEQUENCE) || !certificate.ReadASN1(&signed, tags.SEQUENCE) ||
		!signed.SkipOptionalASN1(tags.Tag(0).Constructed().ContextSpecific()) || // version
		!signed.SkipASN1(tags.INTEGER) || !signed.SkipASN1(tags.SEQUENCE) || // serial number, signature algorithm
		!signed.ReadASN1(&issuer, tags.SEQUENCE) || !signed.SkipASN1(tags.SEQUENCE) || // validity
		!signed.ReadASN1(&subject, tags.SEQUENCE) ||
		!signed.ReadASN1Element(&keyInfo, tags.SEQUENCE) {
		return Certificate{}, errors.New("not an X.509 certificate")
	}
	key, err := x509.ParsePKIXPublicKey(keyInfo)
	if err != nil {
		key, err = parseUncommonKey(keyInfo)
		if err != nil {
			return Certificate{}, err
		}
	}
	return Certificate{der, key, issuer, subject}, nil
}

var (
	oidRSAPSS = asn1.ObjectIdentifier{1, 2, 840, 113549, 1, 1, 10}

	// brainpoolArc is the DER of 1.3.36.3.3.2.8.1.1, which one more octet makes a curve.
	brainpoolArc    = []byte{0x06, 0x09, 0x2B, 0x24, 0x03, 0x03, 0x02, 0x08, 0x01, 0x01}
	brainpoolCurves = map[byte]func() elliptic.Curve{7: brainpool.P256r1, 11: brainpool.P384r1, 13: brainpool.P512r1}
)

func namesBrainpool(der []byte) bool { return bytes.Contains(der, brainpoolArc) }

// parseUncommonKey reads the keys that eIDAS allows and crypto/x509 does not
// know: RSA keys marked for PSS, and points on the brainpool curves.
func parseUncommonKey(keyInfo cryptobyte.String) (crypto.PublicKey, error) {
	var (
		fields, parameters cryptobyte.String
		algorithm          asn1.ObjectIdentifier
		key                []byte
	)
	if !keyInfo.ReadASN1(&fields, tags.SEQUENCE) || !fields.ReadASN1(&parameters, tags.SEQUENCE) ||
		!parameters.ReadASN1ObjectIdentifier(&algorithm) || !fields.ReadASN1BitStringAsBytes(&key) {
		return nil, errors.New("the certificate's public key is malformed")
	}
	if algorithm.Equal(oidRSAPSS) {
		return x509.ParsePKCS1PublicKey(key)
	}
	last, isBrainpool := bytes.CutPrefix(parameters, brainpoolArc)
	if !isBrainpool || len(last) != 1 || brainpoolCurves[last[0]] == nil {
		return nil, errors.New("the certificate's key is neither RSA nor a point on a named NIST or brainpool curve")
	}
	curve := brainpoolCurves[last[0]]()
	width := curve.Params().BitSize / 8
	const uncompressed = 4
	if len(key) != 1+2*width || key[0] != uncompressed {
		return nil, errors.New("the certificate's brainpool point is malformed")
	}
	x, y := new(big.Int).SetBytes(key[1:1+width]), new(big.Int).SetBytes(key[1+width:])
	prime := curve.Params().P
	if x.Cmp(prime) >= 0 || y.Cmp(prime) >= 0 || !curve.IsOnCurve(x, y) { //nolint:staticcheck // as below
		return nil, errors.New("the certificate's brainpool point is not on its curve")
	}
	//nolint:staticcheck // the only way to a curve outside NIST's
	return &ecdsa.PublicKey{
		Curve: curve,
		X:     x,
		Y:     y,
	}, nil
}

// PublicKeys returns the keys of certificates.
func PublicKeys(certificates []Certificate) []crypto.PublicKey {
	keys := make([]crypto.PublicKey, len(certificates))
	for i, certificate := range certificates {
		keys[i] = certificate.Key
	}
	return keys
}
