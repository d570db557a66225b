package metadata

import (
	"bytes"
	"context"
	"crypto/x509"
	"encoding/asn1"
	"errors"
	"fmt"
	"slices"
	"time"

	"golang.org/x/crypto/ocsp"
)

var (
	errRevoked = errors.New("revoked")
	// errOnHold is a revocation that can be lifted.
	errOnHold = fmt.Errorf("%w for the time being", errRevoked)
	// errAccused may be anybody's word, so it stops new documents and drops none.
	errAccused = errors.New("listed on a CRL that can't be verified")
)

func revokedFor(reason int) error {
	if reason == ocsp.CertificateHold {
		return errOnHold
	}
	return errRevoked
}

// evidenceSkew allows for a responder whose clock is ahead of ours.
const evidenceSkew = 5 * time.Minute

// witness is one place that can tell whether a certificate is revoked.
type witness struct {
	target
	// judge returns nil for a good certificate, and until when the evidence holds.
	judge func(evidence []byte, now time.Time) (nextUpdate time.Time, err error)
}

// checkRevocation asks about each certificate that names a source. With
// preferKept, evidence on disk that still holds saves the download.
func (r *Registry) checkRevocation(ctx context.Context, s signer, preferKept bool) (notes []string, err error) {
	for _, link := range s.links {
		if len(link.certificate.CRLDistributionPoints)+len(link.certificate.OCSPServer) == 0 {
			continue
		}
		link = r.withIssuer(ctx, link)
		name := link.certificate.Subject.String()
		switch verdict := r.verdict(ctx, link, preferKept); {
		case errors.Is(verdict, errRevoked):
			return nil, fmt.Errorf("the certificate %q is %w", name, verdict)
		case errors.Is(verdict, errAccused):
			err = fmt.Errorf("the certificate %q is %w", name, verdict)
		case link.issuer == nil:
			// Many states hand over a leaf alone.
			notes = append(notes, fmt.Sprintf("the pinned certificate %q comes without its issuer, so its revocation status can't be proved", name))
		case verdict != nil:
			err = fmt.Errorf("can't tell whether the certificate %q is revoked: %w", name, verdict)
		}
	}
	return notes, err
}

// verdict remembers a revocation for good, so that neither an outage nor an
// older answer, replayed over plain HTTP, can undo it.
func (r *Registry) verdict(ctx context.Context, l link, preferKept bool) (err error) {
	key := "revoked " + string(l.certificate.Raw)
	if _, revoked := r.cache.recall(key); revoked {
		return errRevoked
	}
	for _, witness := range l.witnesses() {
		if err = r.ask(ctx, witness, preferKept); isAnswer(err) {
			break
		}
	}
	if errors.Is(err, errRevoked) && !errors.Is(err, errOnHold) {
		r.cache.remember(key, []byte("revoked\n"))
	}
	return err
}

func isAnswer(err error) bool {
	return err == nil || errors.Is(err, errRevoked) || errors.Is(err, errAccused)
}

// ask falls back on the answer that it kept, for as long as that holds.
func (r *Registry) ask(ctx context.Context, w witness, preferKept bool) error {
	key := w.url + string(w.ocspRequest)
	kept, _ := r.cache.read(key)
	nextUpdate, keptVerdict := w.judge(kept, r.options.Now())
	keptHolds := isAnswer(keptVerdict) && !nextUpdate.IsZero()
	if keptHolds && preferKept {
		return keptVerdict
	}
	fresh, err := r.download(ctx, w.target)
	if err == nil {
		if _, err = w.judge(fresh.body, r.options.Now()); isAnswer(err) {
			if !bytes.Equal(fresh.body, kept) {
				r.cache.write(key, fresh.body)
			}
			return err
		}
	}
	if keptHolds {
		return keptVerdict
	}
	return fmt.Errorf("%s: %w", w.url, err)
}

func (l link) witnesses() (witnesses []witness) {
	if l.issuer != nil {
		if request, err := ocsp.CreateRequest(l.certificate, l.issuer, nil); err == nil {
			for _, url := range l.certificate.OCSPServer {
				witnesses = append(witnesses, witness{target{url: url, maxBytes: maxSmallDownload, ocspRequest: request}, l.judgeOCSP})
			}
		}
	}
	for _, url := range l.certificate.CRLDistributionPoints {
		witnesses = append(witnesses, witness{target{url: url, maxBytes: maxCRL}, l.judgeCRL})
	}
	return witnesses
}

func (l link) judgeOCSP(evidence []byte, now time.Time) (time.Time, error) {
	response, err := ocsp.ParseResponseForCert(evidence, l.certificate, l.issuer)
	if err != nil {
		return time.Time{}, err
	}
	// The library accepts any certificate from the issuer as a responder, the revoked one included.
	if responder := response.Certificate; responder != nil && !responder.Equal(l.issuer) &&
		(!slices.Contains(responder.ExtKeyUsage, x509.ExtKeyUsageOCSPSigning) || now.After(responder.NotAfter)) {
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

var oidIssuingDistributionPoint = asn1.ObjectIdentifier{2, 5, 29, 28}

func (l link) judgeCRL(evidence []byte, now time.Time) (time.Time, error) {
	list, err := x509.ParseRevocationList(evidence)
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
		if entry.SerialNumber.Cmp(l.certificate.SerialNumber) == 0 {
			if l.issuer == nil {
				return list.NextUpdate, errAccused
			}
			return list.NextUpdate, revokedFor(entry.ReasonCode)
		}
	}
	for _, extension := range list.Extensions {
		// A delta, or a partition for other certificates, says nothing by its silence.
		covers := extension.Id.Equal(oidIssuingDistributionPoint) &&
			(!bytes.Contains(extension.Value, []byte("://")) || slices.ContainsFunc(l.certificate.CRLDistributionPoints,
				func(url string) bool { return bytes.Contains(extension.Value, []byte(url)) }))
		if extension.Critical && !covers {
			return time.Time{}, fmt.Errorf("the CRL's critical extension %s does not cover the certificate", extension.Id)
		}
	}
	return list.NextUpdate, nil
}

func checkCurrent(thisUpdate, nextUpdate, now time.Time) error {
	if nextUpdate.IsZero() {
		nextUpdate = thisUpdate.Add(24 * time.Hour)
	}
	if thisUpdate.After(now.Add(evidenceSkew)) || expired(nextUpdate, now) {
		return errors.New("the revocation data is out of date")
	}
	return nil
}
