package trust

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"time"

	"golang.org/x/crypto/ocsp"
)

var (
	// ErrRevoked means that every document from the signer must go out of use.
	ErrRevoked = errors.New("revoked")
	// errOnHold is a revocation that can be lifted.
	errOnHold = fmt.Errorf("%w for the time being", ErrRevoked)
	// errAccused may be anybody's word, so it stops new documents and drops none.
	errAccused = errors.New("called revoked by OCSP or listed on a CRL that can't be verified")
)

func revokedFor(reason int) error {
	if reason == ocsp.CertificateHold {
		return errOnHold
	}
	return ErrRevoked
}

// evidenceSkew allows for a responder whose clock is ahead of ours.
const evidenceSkew = 5 * time.Minute

// witness is one place that can tell whether a certificate is revoked.
type witness struct {
	target
	// judge returns nil for a good certificate, and until when the evidence holds.
	judge func(evidence []byte, now time.Time) (nextUpdate time.Time, err error)
}

// CheckRevocation asks about each certificate that names a source. With
// preferKept, evidence on disk that still holds saves the download.
func (c *Client) CheckRevocation(ctx context.Context, s Signer, preferKept bool) (notes []string, err error) {
	for _, link := range c.links(ctx, s) {
		if !namesRevocationSource(link.certificate) {
			continue
		}
		name := link.certificate.Subject.String()
		verdict := c.verdict(ctx, link, preferKept)
		switch {
		case errors.Is(verdict, ErrRevoked):
			return nil, fmt.Errorf("the certificate %q is %w", name, verdict)
		case errors.Is(verdict, errAccused):
			err = fmt.Errorf("the certificate %q is %w", name, verdict)
		case link.issuer == nil, link.proof == noProof && verdict == nil:
			// Many states hand over a leaf alone.
			notes = append(
				notes,
				fmt.Sprintf(
					"the trusted certificate %q comes without its issuer, so its revocation status can't be proved",
					name,
				),
			)
		case verdict != nil:
			err = fmt.Errorf("can't tell whether the certificate %q is revoked: %w", name, verdict)
		case link.proof == keyProof && !bytes.Equal(link.issuer.RawIssuer, link.issuer.RawSubject):
			notes = append(
				notes,
				fmt.Sprintf(
					"the issuer of %q has no chain to a trusted certificate, so its own revocation is not checked",
					name,
				),
			)
		}
	}
	return notes, err
}

// verdict remembers a revocation for good, so that neither an outage nor an
// older answer, replayed over plain HTTP, can undo it.
func (c *Client) verdict(ctx context.Context, l link, preferKept bool) (err error) {
	if _, revoked := c.recallAbout("revoked ", l.certificate); revoked {
		return ErrRevoked
	}
	for _, witness := range l.witnesses() {
		err = c.ask(ctx, witness, preferKept)
		if isAnswer(err) {
			break
		}
	}
	if errors.Is(err, ErrRevoked) && l.proof == noProof {
		return errAccused
	}
	if errors.Is(err, ErrRevoked) && !errors.Is(err, errOnHold) {
		c.rememberAbout("revoked ", l.certificate, []byte("revoked\n"))
	}
	return err
}

func isAnswer(err error) bool {
	return err == nil || errors.Is(err, ErrRevoked) || errors.Is(err, errAccused)
}

// ask falls back on the answer that it kept, for as long as that holds.
func (c *Client) ask(ctx context.Context, w witness, preferKept bool) error {
	key := w.url + string(w.ocspRequest)
	kept, _ := c.Cache.Read(key)
	nextUpdate, keptVerdict := w.judge(kept, c.Now())
	keptHolds := isAnswer(keptVerdict) && !nextUpdate.IsZero()
	if keptHolds && preferKept {
		return keptVerdict
	}
	fresh, err := c.download(ctx, w.target)
	if err == nil {
		_, err = w.judge(fresh.body, c.Now())
		if isAnswer(err) {
			if !bytes.Equal(fresh.body, kept) {
				c.Cache.write(key, fresh.body)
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
				witnesses = append(
					witnesses,
					witness{target{url: url, maxBytes: maxSmallDownload, ocspRequest: request}, l.judgeOCSP},
				)
			}
		}
	}
	for _, url := range l.certificate.CRLDistributionPoints {
		witnesses = append(witnesses, witness{target{url: url, maxBytes: maxCRL}, l.judgeCRL})
	}
	return witnesses
}

func checkCurrent(thisUpdate, nextUpdate, now time.Time) error {
	if nextUpdate.IsZero() {
		nextUpdate = thisUpdate.Add(24 * time.Hour)
	}
	if thisUpdate.After(now.Add(evidenceSkew)) || Expired(nextUpdate, now) {
		return errors.New("the revocation data is out of date")
	}
	return nil
}
