package trust

import (
	"bytes"
	"context"
	"crypto/sha1" //nolint:gosec // see namesKeyOf
	"crypto/sha256"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"slices"

	"example.org/eidas-connector/internal/keys"
)

// maxChain bounds the way up from a certificate.
const maxChain = 10

// link is a certificate with its issuer, which is nil if it is not known.
type link struct {
	certificate, issuer *x509.Certificate
	proof               proof
}

// proof is how much is known of an issuer.
type proof int

const (
	// wholeProof is a chain to an anchor.
	wholeProof proof = iota
	// keyProof is that the certificate names the issuer's key. The rest may be anybody's word.
	keyProof
	// noProof leaves only that the key fits the signature, and a stranger can work out such a key.
	noProof
)

func issued(issuer, certificate *x509.Certificate) bool {
	return bytes.Equal(issuer.RawSubject, certificate.RawIssuer) && certificate.CheckSignatureFrom(issuer) == nil
}

func namesRevocationSource(certificate *x509.Certificate) bool {
	return len(certificate.CRLDistributionPoints)+len(certificate.OCSPServer) > 0
}

// links returns what to check for revocation: the signer's path, and above its anchor
// as far as issuers can be verified. An anchor can be revoked like any other certificate.
func (c *Client) links(ctx context.Context, s Signer) (links []link) {
	if len(s.path) == 0 {
		return nil
	}
	for i := range len(s.path) - 1 {
		links = append(links, link{certificate: s.path[i], issuer: s.path[i+1]})
	}
	top, anchors := s.path[len(s.path)-1], parseAll(s.anchors)
	for range maxChain {
		if bytes.Equal(top.RawIssuer, top.RawSubject) {
			break
		}
		// A CA whose key has been stolen must not be able to vouch for its own issuer.
		anchors = slices.DeleteFunc(anchors, func(anchor *x509.Certificate) bool {
			return keys.Equal(anchor.PublicKey, top.PublicKey)
		})
		next := c.linkUp(ctx, top, anchors, parseAll(s.Offered))
		links = append(links, next)
		if next.proof != wholeProof {
			break
		}
		top = next.issuer
	}
	return links
}

// linkUp finds the issuer of a trusted certificate, without which no answer about that can be
// verified. One that has been proved is remembered: else the holder of a stolen key could turn the
// check off by leaving the issuer out of KeyInfo.
func (c *Client) linkUp(ctx context.Context, certificate *x509.Certificate, anchors, offered []*x509.Certificate) link {
	candidates := append(c.rememberedIssuers(certificate), offered...)
	best := pickIssuer(certificate, anchors, candidates)
	// Without a CA among the anchors no issuer can be proved whole, and one is needed only to check this certificate.
	canBeWhole := slices.ContainsFunc(anchors, func(anchor *x509.Certificate) bool { return anchor.IsCA })
	for _, url := range certificate.IssuingCertificateURL {
		if best.proof == wholeProof || !canBeWhole && (best.proof == keyProof || !namesRevocationSource(certificate)) {
			break
		}
		fresh, _ := c.download(ctx, target{url: url, maxBytes: maxSmallDownload}) // then there is nothing to parse
		if downloaded, err := x509.ParseCertificate(fresh.body); err == nil {
			candidates = append(candidates, downloaded)
			best = pickIssuer(certificate, anchors, candidates)
		}
	}
	kept, _ := c.recallAbout("issuer of ", certificate)
	if best.proof != noProof && !bytes.Equal(kept, best.issuer.Raw) {
		c.rememberAbout("issuer of ", certificate, best.issuer.Raw)
	}
	if issuer := best.issuer; issuer != nil && best.proof != wholeProof {
		best.issuer = &x509.Certificate{
			RawSubject:              issuer.RawSubject,
			RawIssuer:               issuer.RawIssuer,
			RawSubjectPublicKeyInfo: issuer.RawSubjectPublicKeyInfo,
			PublicKey:               issuer.PublicKey,
			PublicKeyAlgorithm:      issuer.PublicKeyAlgorithm,
		}
	}
	return best
}

// pickIssuer returns the link with the best proof.
func pickIssuer(certificate *x509.Certificate, anchors, candidates []*x509.Certificate) link {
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
			return link{certificate, candidate, wholeProof}
		}
	}
	best := link{certificate: certificate, proof: noProof}
	for _, candidate := range candidates {
		if !issued(candidate, certificate) {
			continue
		}
		if namesKeyOf(certificate, candidate) {
			return link{certificate, candidate, keyProof}
		}
		best.issuer = candidate
	}
	return best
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
	//nolint:gosec // to forge it takes a second preimage
	older, newer := sha1.Sum(keyInfo.Key.Bytes), sha256.Sum256(keyInfo.Key.Bytes)
	return bytes.Equal(certificate.AuthorityKeyId, older[:]) ||
		bytes.Equal(certificate.AuthorityKeyId, newer[:len(older)])
}

func (c *Client) rememberedIssuers(certificate *x509.Certificate) (chain []*x509.Certificate) {
	for len(chain) < maxChain {
		kept, _ := c.recallAbout("issuer of ", certificate)
		issuer, err := x509.ParseCertificate(kept)
		if err != nil {
			break
		}
		chain, certificate = append(chain, issuer), issuer
	}
	return chain
}

// rememberAbout goes by what the issuer signed, since anyone can vary an ECDSA signature.
func (c *Client) rememberAbout(subject string, certificate *x509.Certificate, fact []byte) {
	c.Cache.remember(subject+string(certificate.RawTBSCertificate), fact)
}

// recallAbout also finds what an earlier release kept under the whole certificate.
func (c *Client) recallAbout(subject string, certificate *x509.Certificate) (fact []byte, found bool) {
	if fact, found := c.Cache.recall(subject + string(certificate.RawTBSCertificate)); found {
		return fact, true
	}
	fact, found = c.Cache.recall(subject + string(certificate.Raw))
	if found {
		c.rememberAbout(subject, certificate, fact)
	}
	return fact, found
}
