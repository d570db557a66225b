package metadata

import (
	"bytes"
	"context"
	"crypto/sha1" //nolint:gosec // see namesKeyOf
	"crypto/sha256"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"slices"
)

// link is a certificate with its issuer, which is nil if it is not known.
type link struct{ certificate, issuer *x509.Certificate }

func issued(issuer, certificate *x509.Certificate) bool {
	return bytes.Equal(issuer.RawSubject, certificate.RawIssuer) && certificate.CheckSignatureFrom(issuer) == nil
}

func namesRevocationSource(certificate *x509.Certificate) bool {
	return len(certificate.CRLDistributionPoints)+len(certificate.OCSPServer) > 0
}

// links returns what to check for revocation: the signer's path, and above its anchor
// as far as issuers can be verified. An anchor can be revoked like any other certificate.
func (r *Registry) links(ctx context.Context, s signer) (links []link) {
	if len(s.path) == 0 {
		return nil
	}
	for i := range len(s.path) - 1 {
		links = append(links, link{s.path[i], s.path[i+1]})
	}
	top := s.path[len(s.path)-1]
	for len(links) < maxCertificatesOfAKey && !bytes.Equal(top.RawIssuer, top.RawSubject) {
		issuer, whole := r.issuerOf(ctx, top, s)
		links = append(links, link{top, issuer})
		if !whole {
			break
		}
		top = issuer
	}
	return links
}

// issuerOf finds the issuer of a trusted certificate, without which no answer about that can be
// verified. One that has been seen is remembered: else the holder of a stolen key could turn the
// check off by leaving the issuer out of KeyInfo. Unless it is whole, only its name and key are known.
func (r *Registry) issuerOf(ctx context.Context, certificate *x509.Certificate, s signer) (issuer *x509.Certificate, whole bool) {
	anchors, candidates := parseAll(s.anchors), append(r.rememberedIssuers(certificate), parseAll(s.offered)...)
	found, whole := pickIssuer(certificate, anchors, candidates)
	for _, url := range certificate.IssuingCertificateURL {
		if found != nil || !namesRevocationSource(certificate) {
			break
		}
		fresh, err := r.download(ctx, target{url: url, maxBytes: maxSmallDownload})
		if downloaded, parseErr := x509.ParseCertificate(fresh.body); err == nil && parseErr == nil {
			found, whole = pickIssuer(certificate, anchors, append(candidates, downloaded))
		}
	}
	if found == nil {
		return nil, false
	}
	if kept, _ := r.recallAbout("issuer of ", certificate); !bytes.Equal(kept, found.Raw) {
		r.rememberAbout("issuer of ", certificate, found.Raw)
	}
	if whole {
		return found, true
	}
	return &x509.Certificate{
		RawSubject: found.RawSubject, RawIssuer: found.RawIssuer, RawSubjectPublicKeyInfo: found.RawSubjectPublicKeyInfo,
		PublicKey: found.PublicKey, PublicKeyAlgorithm: found.PublicKeyAlgorithm,
	}, false
}

// pickIssuer takes a candidate as a whole only if it has a chain to an anchor. Otherwise anyone
// may have made it, with the real issuer's name and key or with another key that fits the signature.
func pickIssuer(certificate *x509.Certificate, anchors, candidates []*x509.Certificate) (issuer *x509.Certificate, whole bool) {
	verified := slices.Clone(anchors)
	for i := 0; i < len(verified); i++ {
		for _, candidate := range candidates {
			if !slices.ContainsFunc(verified, candidate.Equal) && issued(verified[i], candidate) {
				verified = append(verified, candidate)
			}
		}
	}
	for _, candidate := range verified {
		if issued(candidate, certificate) {
			return candidate, true
		}
	}
	for _, candidate := range candidates {
		if namesKeyOf(certificate, candidate) && issued(candidate, certificate) {
			return candidate, false
		}
	}
	return nil, false
}

// namesKeyOf reports whether a certificate's authority key identifier is a hash of the
// candidate's key, by RFC 5280, section 4.2.1.2 or RFC 7093, section 2.
func namesKeyOf(certificate, candidate *x509.Certificate) bool {
	var keyInfo struct {
		Algorithm pkix.AlgorithmIdentifier
		Key       asn1.BitString
	}
	if _, err := asn1.Unmarshal(candidate.RawSubjectPublicKeyInfo, &keyInfo); err != nil {
		return false
	}
	older, newer := sha1.Sum(keyInfo.Key.Bytes), sha256.Sum256(keyInfo.Key.Bytes) //nolint:gosec // to forge it takes a second preimage
	return bytes.Equal(certificate.AuthorityKeyId, older[:]) || bytes.Equal(certificate.AuthorityKeyId, newer[:len(older)])
}

func (r *Registry) rememberedIssuers(certificate *x509.Certificate) (chain []*x509.Certificate) {
	for len(chain) < maxCertificatesOfAKey {
		kept, _ := r.recallAbout("issuer of ", certificate)
		issuer, err := x509.ParseCertificate(kept)
		if err != nil {
			break
		}
		chain, certificate = append(chain, issuer), issuer
	}
	return chain
}

// rememberAbout goes by what the issuer signed, since anyone can vary an ECDSA signature.
func (r *Registry) rememberAbout(subject string, certificate *x509.Certificate, fact []byte) {
	r.cache.remember(subject+string(certificate.RawTBSCertificate), fact)
}

// recallAbout also finds what an earlier release kept under the whole certificate.
func (r *Registry) recallAbout(subject string, certificate *x509.Certificate) (fact []byte, found bool) {
	if fact, found := r.cache.recall(subject + string(certificate.RawTBSCertificate)); found {
		return fact, true
	}
	if fact, found = r.cache.recall(subject + string(certificate.Raw)); found {
		r.rememberAbout(subject, certificate, fact)
	}
	return fact, found
}
