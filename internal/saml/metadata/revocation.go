package metadata

import (
	"bytes"
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
	"time"

	"golang.org/x/crypto/ocsp"

	"example.org/eidas-connector/internal/keys"
)

var (
	errRevoked = errors.New("revoked")
	// errOnHold is a revocation that can be lifted.
	errOnHold = fmt.Errorf("%w for the time being", errRevoked)
	// errAccused may be anybody's word, so it stops new documents and drops none.
	errAccused = errors.New("called revoked by OCSP or listed on a CRL that can't be verified")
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
	for _, link := range r.links(ctx, s) {
		if !namesRevocationSource(link.certificate) {
			continue
		}
		name := link.certificate.Subject.String()
		switch verdict := r.verdict(ctx, link, preferKept); {
		case errors.Is(verdict, errRevoked):
			return nil, fmt.Errorf("the certificate %q is %w", name, verdict)
		case errors.Is(verdict, errAccused):
			err = fmt.Errorf("the certificate %q is %w", name, verdict)
		case link.issuer == nil, link.proof == noProof && verdict == nil:
			// Many states hand over a leaf alone.
			notes = append(notes, fmt.Sprintf("the trusted certificate %q comes without its issuer, so its revocation status can't be proved", name))
		case verdict != nil:
			err = fmt.Errorf("can't tell whether the certificate %q is revoked: %w", name, verdict)
		case link.proof == keyProof && !bytes.Equal(link.issuer.RawIssuer, link.issuer.RawSubject):
			notes = append(notes, fmt.Sprintf("the issuer of %q has no chain to a trusted certificate, so its own revocation is not checked", name))
		}
	}
	return notes, err
}

// verdict remembers a revocation for good, so that neither an outage nor an
// older answer, replayed over plain HTTP, can undo it.
func (r *Registry) verdict(ctx context.Context, l link, preferKept bool) (err error) {
	if _, revoked := r.recallAbout("revoked ", l.certificate); revoked {
		return errRevoked
	}
	for _, witness := range l.witnesses() {
		if err = r.ask(ctx, witness, preferKept); isAnswer(err) {
			break
		}
	}
	if errors.Is(err, errRevoked) && l.proof == noProof {
		return errAccused
	}
	if errors.Is(err, errRevoked) && !errors.Is(err, errOnHold) {
		r.rememberAbout("revoked ", l.certificate, []byte("revoked\n"))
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
	if responder := response.Certificate; responder != nil && !keys.Equal(responder.PublicKey, l.issuer.PublicKey) &&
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

func checkCurrent(thisUpdate, nextUpdate, now time.Time) error {
	if nextUpdate.IsZero() {
		nextUpdate = thisUpdate.Add(24 * time.Hour)
	}
	if thisUpdate.After(now.Add(evidenceSkew)) || expired(nextUpdate, now) {
		return errors.New("the revocation data is out of date")
	}
	return nil
}
