package metadata

import (
	"bytes"
	"crypto"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/xmlsec"
	"example.org/eidas-connector/internal/xmltree"
)

// signer is what must stay true of a document's signer for as long as it is used.
type signer struct {
	links    []link    // to check for revocation
	notAfter time.Time // of the path; zero for a pinned key
}

// link is a certificate with its issuer, which is nil if it is not known.
type link struct{ certificate, issuer *x509.Certificate }

// verifyRoot trusts a signature made by the key of an anchor, whatever that
// certificate's dates, or by a certificate with an RFC 5280 path to an anchor.
func verifyRoot(root *xmltree.Element, anchors []keys.Certificate, policy xmlsec.Policy, now time.Time) (*xmltree.Element, signer, error) {
	offered, _ := readCertificates(root.Child(xmlsec.DS, "Signature").Child(xmlsec.DS, "KeyInfo")) // a pinned key needs none

	verified, err := xmlsec.Verify(root, keys.PublicKeys(anchors), policy)
	if err == nil {
		return verified.Element(), pinnedSigner(verified.Key(), anchors, offered), nil
	}
	if !errors.Is(err, xmlsec.ErrSignature) {
		return nil, signer{}, err
	}
	verified, offeredErr := xmlsec.Verify(root, keys.PublicKeys(offered), policy)
	if offeredErr != nil {
		return nil, signer{}, offeredErr
	}
	// The signature is sound, but by a key that only a path can vouch for.
	for _, leaf := range parseAll(offered) {
		if !keys.Equal(leaf.PublicKey, verified.Key()) {
			continue
		}
		var path []*x509.Certificate
		if path, err = findPath(leaf, anchors, offered, policy, now); err == nil {
			return verified.Element(), pathSigner(path), nil
		}
		err = fmt.Errorf("%w, and the signer has no valid path to one: %w", xmlsec.ErrSignature, err)
	}
	return nil, signer{}, err
}

// parseAll leaves out what crypto/x509 refuses: such a certificate can only be pinned.
func parseAll(certificates []keys.Certificate) (parsed []*x509.Certificate) {
	for _, certificate := range certificates {
		if full, err := x509.ParseCertificate(certificate.DER); err == nil {
			parsed = append(parsed, full)
		}
	}
	return parsed
}

func pool(certificates []keys.Certificate) *x509.CertPool {
	pool := x509.NewCertPool()
	for _, certificate := range parseAll(certificates) {
		pool.AddCert(certificate)
	}
	return pool
}

func findPath(leaf *x509.Certificate, anchors, offered []keys.Certificate, policy xmlsec.Policy, now time.Time) ([]*x509.Certificate, error) {
	if leaf.KeyUsage != 0 && leaf.KeyUsage&(x509.KeyUsageDigitalSignature|x509.KeyUsageContentCommitment) == 0 {
		return nil, errors.New("its certificate is not for signing")
	}
	paths, err := leaf.Verify(x509.VerifyOptions{
		Roots: pool(anchors), Intermediates: pool(offered), CurrentTime: now, KeyUsages: []x509.ExtKeyUsage{x509.ExtKeyUsageAny},
	})
	// The longest path has the most certificates to check for revocation.
	slices.SortStableFunc(paths, func(a, b []*x509.Certificate) int { return len(b) - len(a) })
	for _, path := range paths {
		if err = checkPathAlgorithms(path, policy); err == nil {
			return path, nil
		}
	}
	return nil, err
}

func checkPathAlgorithms(path []*x509.Certificate, policy xmlsec.Policy) error {
	pkcs1 := []x509.SignatureAlgorithm{x509.SHA256WithRSA, x509.SHA384WithRSA, x509.SHA512WithRSA}
	for i, certificate := range path {
		if err := policy.CheckKey(certificate.PublicKey); err != nil {
			return err
		}
		isAnchor := i == len(path)-1
		if !isAnchor && slices.Contains(pkcs1, certificate.SignatureAlgorithm) && !slices.Contains(policy.Signatures, xmlsec.RSASHA256) {
			return errors.New("a certificate is signed with RSA PKCS#1, which is not accepted")
		}
	}
	return nil
}

func pathSigner(path []*x509.Certificate) (s signer) {
	for i, certificate := range path {
		s.notAfter = earliest(s.notAfter, certificate.NotAfter)
		if i+1 < len(path) {
			s.links = append(s.links, link{certificate, path[i+1]})
		}
	}
	return s
}

// pinnedSigner follows a pinned certificate upwards as far as its issuers are at hand.
func pinnedSigner(key crypto.PublicKey, anchors, offered []keys.Certificate) (s signer) {
	trusted := parseAll(anchors)
	known := append(slices.Clip(trusted), parseAll(offered)...)
	at := slices.IndexFunc(trusted, func(c *x509.Certificate) bool { return keys.Equal(c.PublicKey, key) })
	for at >= 0 && len(s.links) < maxCertificatesOfAKey && !bytes.Equal(known[at].RawIssuer, known[at].RawSubject) {
		step := link{certificate: known[at]}
		at = slices.IndexFunc(known, step.issuedBy)
		if at >= 0 {
			step.issuer = known[at]
		}
		s.links = append(s.links, step)
	}
	return s
}
