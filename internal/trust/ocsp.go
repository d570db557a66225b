package trust

import (
	"bytes"
	"crypto"
	"crypto/rsa"
	"crypto/x509"
	"errors"
	"slices"
	"time"

	"golang.org/x/crypto/cryptobyte"
	tags "golang.org/x/crypto/cryptobyte/asn1"
	"golang.org/x/crypto/ocsp"
)

var errMalformedOCSP = errors.New("the OCSP answer is malformed")

func (l link) judgeOCSP(evidence []byte, now time.Time) (time.Time, error) {
	// The library takes the first enclosed certificate for the signer, and any that the issuer has
	// signed for a responder. It also refuses the issuer's own. So it gets none, and checks no signature.
	bare, enclosed, err := splitOCSP(evidence)
	if err != nil {
		return time.Time{}, err
	}
	response, err := ocsp.ParseResponseForCert(bare, l.certificate, nil)
	if err != nil {
		return time.Time{}, err
	}
	if !l.isNamedIn(response) {
		return time.Time{}, errors.New("the answer is about a certificate from another issuer")
	}
	responders := slices.DeleteFunc(enclosed, func(responder *x509.Certificate) bool {
		mayAnswer := slices.Contains(responder.ExtKeyUsage, x509.ExtKeyUsageOCSPSigning) &&
			!now.After(responder.NotAfter) && !now.Add(evidenceSkew).Before(responder.NotBefore)
		return !mayAnswer ||
			l.issuer.CheckSignature(
				responder.SignatureAlgorithm, responder.RawTBSCertificate, responder.Signature,
			) != nil
	})
	hasSigned := func(signer *x509.Certificate) bool { return signedOCSP(signer, response) }
	if !hasSigned(l.issuer) && !slices.ContainsFunc(responders, hasSigned) {
		return time.Time{}, errors.New("the answer is not from an authorised OCSP responder")
	}
	if err := checkCurrent(response.ThisUpdate, response.NextUpdate, now); err != nil {
		return time.Time{}, err
	}
	switch response.Status {
	case ocsp.Good:
		return response.NextUpdate, nil
	case ocsp.Revoked:
		return response.NextUpdate, revokedFor(response.RevocationReason)
	}
	return time.Time{}, errors.New("the responder does not know the certificate")
}

// isNamedIn looks for the issuer's hashes before the serial number. The library compares the serial number alone.
func (l link) isNamedIn(response *ocsp.Response) bool {
	der, err := ocsp.CreateRequest(l.certificate, l.issuer, &ocsp.RequestOptions{Hash: response.IssuerHash})
	if err != nil {
		return false
	}
	wanted, err := ocsp.ParseRequest(der)
	if err != nil {
		return false
	}
	var id cryptobyte.Builder
	id.AddASN1OctetString(wanted.IssuerNameHash)
	id.AddASN1OctetString(wanted.IssuerKeyHash)
	id.AddASN1BigInt(wanted.SerialNumber)
	return bytes.Contains(response.TBSResponseData, id.BytesOrPanic())
}

// signedOCSP tries RSA-PSS where the library does not know the algorithm.
func signedOCSP(signer *x509.Certificate, response *ocsp.Response) bool {
	key, isRSA := signer.PublicKey.(*rsa.PublicKey)
	if response.SignatureAlgorithm != x509.UnknownSignatureAlgorithm || !isRSA {
		return response.CheckSignatureFrom(signer) == nil
	}
	return slices.ContainsFunc([]crypto.Hash{crypto.SHA256, crypto.SHA384, crypto.SHA512}, func(hash crypto.Hash) bool {
		digest := hash.New()
		digest.Write(response.TBSResponseData)
		return rsa.VerifyPSS(key, hash, digest.Sum(nil), response.Signature, nil) == nil
	})
}

// splitOCSP takes the certificates out of an answer (RFC 6960, section 4.2.1). No signature covers them.
func splitOCSP(der []byte) (bare []byte, enclosed []*x509.Certificate, _ error) {
	explicit := tags.Tag(0).ContextSpecific().Constructed()
	var whole, status, tagged, typed, kind, octets, basic cryptobyte.String
	input := cryptobyte.String(der)
	if !input.ReadASN1(&whole, tags.SEQUENCE) || !whole.ReadASN1Element(&status, tags.ENUM) {
		return nil, nil, errMalformedOCSP
	}
	if whole.Empty() {
		return der, nil, nil // a refusal, which the library has words for
	}
	var signed, algorithm, signature, list, certificates cryptobyte.String
	isWhole := whole.ReadASN1(&tagged, explicit) &&
		tagged.ReadASN1(&typed, tags.SEQUENCE) &&
		typed.ReadASN1Element(&kind, tags.OBJECT_IDENTIFIER) &&
		typed.ReadASN1(&octets, tags.OCTET_STRING) &&
		octets.ReadASN1(&basic, tags.SEQUENCE) &&
		basic.ReadASN1Element(&signed, tags.SEQUENCE) &&
		basic.ReadASN1Element(&algorithm, tags.SEQUENCE) &&
		basic.ReadASN1Element(&signature, tags.BIT_STRING)
	if !isWhole {
		return nil, nil, errMalformedOCSP
	}
	if basic.ReadASN1(&list, explicit) && list.ReadASN1(&certificates, tags.SEQUENCE) {
		var one cryptobyte.String
		for len(enclosed) < maxChain && certificates.ReadASN1Element(&one, tags.SEQUENCE) {
			if certificate, err := x509.ParseCertificate(one); err == nil {
				enclosed = append(enclosed, certificate)
			}
		}
	}
	content := wrap(tags.OCTET_STRING, sequence(slices.Concat(signed, algorithm, signature)))
	return sequence(slices.Concat(status, wrap(explicit, sequence(slices.Concat(kind, content))))), enclosed, nil
}
