package providers

import (
	"crypto"
	"crypto/x509"
	"encoding/asn1"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/trust"
)

const maxChain = 6

var pathRules = trust.Rules{
	AllowPKCS1: true, // the Commission's own CA signs so
	CheckKey: func(key crypto.PublicKey) error {
		if jws.AlgorithmsOf(key) == nil {
			return fmt.Errorf("a key of the kind %s is not accepted", keys.Describe(key))
		}
		return nil
	},
}

// parseChain returns at least one certificate, or an error.
func parseChain(chain [][]byte) (certificates []keys.Certificate, _ error) {
	if len(chain) == 0 || len(chain) > maxChain {
		return nil, fmt.Errorf("it must come with a chain of 1 to %d certificates", maxChain)
	}
	for _, der := range chain {
		certificate, err := keys.ParseCertificate(der)
		if err != nil {
			return nil, errors.New("a certificate in its chain can't be read")
		}
		if err := pathRules.CheckKey(certificate.Key); err != nil {
			return nil, err
		}
		certificates = append(certificates, certificate)
	}
	return certificates, nil
}

// signerUnder is stricter than the rule for metadata, where a pinned certificate counts whatever its dates.
func signerUnder(anchors, offered []keys.Certificate, now time.Time) (trust.Signer, error) {
	current := slices.DeleteFunc(slices.Clone(anchors), func(anchor keys.Certificate) bool {
		parsed, err := x509.ParseCertificate(anchor.DER)
		return err != nil || now.Before(parsed.NotBefore) || now.After(parsed.NotAfter)
	})
	return trust.Signer{Key: offered[0].Key, Offered: offered}.Under(current, pathRules, now)
}

// The identifiers of RFC 3739, ETSI EN 319 412-5 and ETSI TS 119 412-6.
var (
	QCStatements = asn1.ObjectIdentifier{1, 3, 6, 1, 5, 5, 7, 1, 3}
	QCType       = asn1.ObjectIdentifier{0, 4, 0, 1862, 1, 6}
	PIDSigner    = asn1.ObjectIdentifier{0, 4, 0, 194126, 1, 1}
)

// isForPIDs reports whether a CA has certified the key for signing PIDs. The same CA may certify verifiers too.
func isForPIDs(certificate *x509.Certificate) bool {
	for _, extension := range certificate.Extensions {
		var statements []struct {
			ID      asn1.ObjectIdentifier
			Details asn1.RawValue `asn1:"optional"`
		}
		if extension.Id.Equal(QCStatements) {
			_, _ = asn1.Unmarshal(extension.Value, &statements) // what can't be read states nothing
		}
		for _, statement := range statements {
			var types []asn1.ObjectIdentifier
			_, _ = asn1.Unmarshal(statement.Details.FullBytes, &types)
			if statement.ID.Equal(QCType) && slices.ContainsFunc(types, PIDSigner.Equal) {
				return true
			}
		}
	}
	return false
}

// authorityKeys returns the key identifiers by which a wallet can tell that a PID
// is under these anchors. It returns nil if there is an anchor that has none.
func authorityKeys(anchors []keys.Certificate) (identifiers [][]byte) {
	for _, anchor := range anchors {
		parsed, err := x509.ParseCertificate(anchor.DER)
		if err != nil {
			continue // it vouches for nothing
		}
		identifier := parsed.AuthorityKeyId
		if parsed.IsCA {
			identifier = parsed.SubjectKeyId
		}
		if len(identifier) == 0 {
			return nil
		}
		identifiers = append(identifiers, identifier)
	}
	return identifiers
}
