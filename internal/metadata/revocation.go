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

var errRevoked = errors.New("revoked")

// evidenceSkew allows for a responder whose clock is ahead of ours.
const evidenceSkew = 5 * time.Minute

// witness is one place that can tell whether a certificate is revoked.
type witness struct {
	url     string
	request []byte // for OCSP
	// judge returns nil for a good certificate, and until when the evidence holds.
	judge func(evidence []byte, now time.Time) (nextUpdate time.Time, err error)
}

// checkRevocation asks about each certificate that names a source. With
// preferKept, evidence on disk that still holds saves the download.
func (r *Registry) checkRevocation(ctx context.Context, s signer, preferKept bool) (notes []string, err error) {
	for _, link := range s.links {
		var unanswered error
		for _, witness := range link.witnesses() {
			if unanswered = r.ask(ctx, witness, preferKept); unanswered == nil || errors.Is(unanswered, errRevoked) {
				break
			}
		}
		name := link.certificate.Subject.String()
		switch {
		case errors.Is(unanswered, errRevoked):
			return nil, fmt.Errorf("the certificate %q is %w", name, errRevoked)
		case link.issuer == nil && len(link.certificate.CRLDistributionPoints)+len(link.certificate.OCSPServer) > 0:
			// Many states hand over a leaf alone. Its CRL can then condemn it, but not clear it.
			notes = append(notes, fmt.Sprintf("the pinned certificate %q comes without its issuer, so its revocation status can't be proved", name))
		case unanswered != nil:
			err = fmt.Errorf("can't tell whether the certificate %q is revoked: %w", name, unanswered)
		}
	}
	return notes, err
}

func (r *Registry) ask(ctx context.Context, w witness, preferKept bool) error {
	key := w.url + string(w.request)
	keptHolds := false
	if kept, found := r.cache.read(key); found {
		nextUpdate, err := w.judge(kept, r.options.Now())
		if errors.Is(err, errRevoked) && !nextUpdate.IsZero() {
			return err // an older answer, replayed over plain HTTP, must not undo this
		}
		keptHolds = err == nil && !nextUpdate.IsZero()
	}
	if keptHolds && preferKept {
		return nil
	}
	fresh, err := r.download(ctx, w.url, w.request, validators{})
	if err == nil {
		if _, err = w.judge(fresh.body, r.options.Now()); err == nil || errors.Is(err, errRevoked) {
			r.cache.write(key, fresh.body)
			return err
		}
	}
	if keptHolds {
		return nil
	}
	return fmt.Errorf("%s: %w", w.url, err)
}

func (l link) witnesses() (witnesses []witness) {
	if l.issuer != nil {
		if request, err := ocsp.CreateRequest(l.certificate, l.issuer, nil); err == nil {
			for _, url := range l.certificate.OCSPServer {
				witnesses = append(witnesses, witness{url, request, l.judgeOCSP})
			}
		}
	}
	for _, url := range l.certificate.CRLDistributionPoints {
		witnesses = append(witnesses, witness{url, nil, l.judgeCRL})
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
		return response.NextUpdate, errRevoked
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
	nextUpdate := time.Time{} // a list that can't be verified is not worth keeping
	if l.issuer != nil {
		if err := list.CheckSignatureFrom(l.issuer); err != nil {
			return time.Time{}, err
		}
		nextUpdate = list.NextUpdate
	}
	if err := checkCurrent(list.ThisUpdate, list.NextUpdate, now); err != nil {
		return time.Time{}, err
	}
	for _, entry := range list.RevokedCertificateEntries {
		if entry.SerialNumber.Cmp(l.certificate.SerialNumber) == 0 {
			return nextUpdate, errRevoked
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
	return nextUpdate, nil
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
