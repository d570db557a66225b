package metadata

import (
	"bytes"
	"context"
	"crypto/x509"
)

func (l link) issuedBy(issuer *x509.Certificate) bool {
	return bytes.Equal(issuer.RawSubject, l.certificate.RawIssuer) && l.certificate.CheckSignatureFrom(issuer) == nil
}

// withIssuer finds the issuer of a pinned leaf, without which no answer about it
// can be verified. One that has been seen is remembered: else the holder of a
// stolen key could turn the check off by leaving the issuer out of KeyInfo.
func (r *Registry) withIssuer(ctx context.Context, l link) link {
	key := "issuer of " + string(l.certificate.Raw)
	adopt := func(der []byte) {
		if issuer, err := x509.ParseCertificate(der); err == nil && l.issuer == nil && l.issuedBy(issuer) {
			l.issuer = issuer
		}
	}
	kept, _ := r.cache.recall(key)
	adopt(kept)
	for _, url := range l.certificate.IssuingCertificateURL {
		if l.issuer != nil {
			break
		}
		if fresh, err := r.download(ctx, target{url: url, maxBytes: maxSmallDownload}); err == nil {
			adopt(fresh.body)
		}
	}
	if l.issuer != nil && !bytes.Equal(kept, l.issuer.Raw) {
		r.cache.remember(key, l.issuer.Raw)
	}
	return l
}
