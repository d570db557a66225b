package trust

import (
	"bytes"
	"crypto/x509"
	"encoding/asn1"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"time"

	"golang.org/x/crypto/cryptobyte"
	tags "golang.org/x/crypto/cryptobyte/asn1"
	"golang.org/x/crypto/ocsp"
)

var (
	oidDeltaCRL                 = asn1.ObjectIdentifier{2, 5, 29, 27}
	oidIssuingDistributionPoint = asn1.ObjectIdentifier{2, 5, 29, 28}
	oidDistributionPoints       = asn1.ObjectIdentifier{2, 5, 29, 31}

	errMalformedCRL = errors.New("the CRL is malformed")
)

func (l link) judgeCRL(evidence []byte, now time.Time) (time.Time, error) {
	list, err := parseCRLFor(evidence, l.certificate.SerialNumber)
	if err != nil {
		return time.Time{}, err
	}
	if !bytes.Equal(list.RawIssuer, l.certificate.RawIssuer) {
		return time.Time{}, errors.New("the CRL is from another issuer")
	}
	if l.issuer != nil {
		if err := list.CheckSignatureFrom(l.issuer); err != nil {
			return time.Time{}, err
		}
	}
	if err := checkCurrent(list.ThisUpdate, list.NextUpdate, now); err != nil {
		return time.Time{}, err
	}
	for _, entry := range list.RevokedCertificateEntries {
		if entry.ReasonCode == ocsp.RemoveFromCRL {
			continue
		}
		return list.NextUpdate, revokedFor(entry.ReasonCode)
	}
	// A delta, or a list of other certificates, says nothing by its silence.
	for _, extension := range list.Extensions {
		covers := !extension.Critical && !extension.Id.Equal(oidDeltaCRL)
		if extension.Id.Equal(oidIssuingDistributionPoint) {
			covers = isInScope(l.certificate, extension.Value)
		}
		if !covers {
			return time.Time{}, fmt.Errorf("the CRL's extension %s does not cover the certificate", extension.Id)
		}
	}
	return list.NextUpdate, nil
}

// parseCRLFor leaves out the entries of other certificates. Parsed, they would take
// thirty times their size in memory before the signature is known to be good.
func parseCRLFor(der []byte, serial *big.Int) (*x509.RevocationList, error) {
	var whole, signed, fields cryptobyte.String
	input := cryptobyte.String(der)
	if !input.ReadASN1(&whole, tags.SEQUENCE) || !whole.ReadASN1Element(&signed, tags.SEQUENCE) {
		return nil, errMalformedCRL
	}
	if content := signed; !content.ReadASN1(&fields, tags.SEQUENCE) {
		return nil, errMalformedCRL
	}

	var kept []byte
	for sequences := 0; !fields.Empty(); {
		var field cryptobyte.String
		var tag tags.Tag
		if !fields.ReadAnyASN1Element(&field, &tag) {
			return nil, errMalformedCRL
		}
		if tag == tags.SEQUENCE {
			sequences++
		}
		const entries = 3 // after the algorithm and the issuer
		if tag == tags.SEQUENCE && sequences == entries {
			entry, err := findEntry(field, serial)
			if err != nil {
				return nil, err
			}
			field = sequence(entry)
		}
		if len(kept)+len(field) > maxSmallDownload {
			return nil, errMalformedCRL
		}
		kept = append(kept, field...)
	}
	list, err := x509.ParseRevocationList(sequence(append(sequence(kept), whole...)))
	if err != nil {
		return nil, err
	}
	list.RawTBSRevocationList = signed
	return list, nil
}

// findEntry returns nil if the serial number is not listed.
func findEntry(list cryptobyte.String, serial *big.Int) ([]byte, error) {
	var entries, entry, fields cryptobyte.String
	var listed big.Int
	list.ReadASN1(&entries, tags.SEQUENCE)
	for !entries.Empty() {
		if !entries.ReadASN1Element(&entry, tags.SEQUENCE) {
			return nil, errMalformedCRL
		}
		if content := entry; !content.ReadASN1(&fields, tags.SEQUENCE) || !fields.ReadASN1Integer(&listed) {
			return nil, errMalformedCRL
		}
		if listed.Cmp(serial) == 0 {
			return entry, nil
		}
	}
	return nil, nil
}

func sequence(content []byte) []byte { return wrap(tags.SEQUENCE, content) }

func wrap(tag tags.Tag, content []byte) []byte {
	var builder cryptobyte.Builder
	builder.AddASN1(tag, func(inner *cryptobyte.Builder) { inner.AddBytes(content) })
	return builder.BytesOrPanic() // only a length past 4 GiB fails
}

// distributionPoint is the start of both a certificate's DistributionPoint and a CRL's
// IssuingDistributionPoint (RFC 5280, sections 4.2.1.13 and 5.2.5).
type distributionPoint struct {
	FullName []asn1.RawValue `asn1:"optional,tag:0"`
	Relative asn1.RawValue   `asn1:"optional,tag:1"`
}

func (p distributionPoint) names() (names []string) {
	for _, name := range append(p.FullName, p.Relative) {
		if len(name.FullBytes) > 0 {
			names = append(names, string(name.FullBytes))
		}
	}
	return names
}

// isInScope reports whether a CRL would list the certificate, whatever it was revoked for.
func isInScope(certificate *x509.Certificate, issuingDistributionPoint []byte) bool {
	var scope struct {
		Point          distributionPoint `asn1:"optional,tag:0"`
		OnlyUsers      bool              `asn1:"optional,tag:1"`
		OnlyCAs        bool              `asn1:"optional,tag:2"`
		OnlyReasons    asn1.BitString    `asn1:"optional,tag:3"`
		Indirect       bool              `asn1:"optional,tag:4"`
		OnlyAttributes bool              `asn1:"optional,tag:5"`
	}
	if _, err := asn1.Unmarshal(issuingDistributionPoint, &scope); err != nil {
		return false
	}
	if scope.OnlyUsers && certificate.IsCA || scope.OnlyCAs && !certificate.IsCA || scope.OnlyReasons.BitLength > 0 ||
		scope.OnlyAttributes {
		return false
	}
	own, covered := distributionPointNames(certificate), scope.Point.names()
	return covered == nil || slices.ContainsFunc(covered, func(name string) bool { return slices.Contains(own, name) })
}

func distributionPointNames(certificate *x509.Certificate) (names []string) {
	for _, extension := range certificate.Extensions {
		var points []struct {
			Point distributionPoint `asn1:"optional,tag:0"`
		}
		if !extension.Id.Equal(oidDistributionPoints) {
			continue
		}
		_, _ = asn1.Unmarshal(extension.Value, &points) // what can't be read has no names
		for _, point := range points {
			names = append(names, point.Point.names()...)
		}
	}
	return names
}
