package metadata

import (
	"crypto"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// signer is what must stay true of a document's signer for as long as it is used.
type signer struct {
	key crypto.PublicKey // nil for a local document that the operator vouches for
	// anchors are the operator's. Offered are those of the signature's KeyInfo, which nothing has signed.
	anchors, offered []keys.Certificate
	// path is verified, and ends in an anchor. A pinned key has its own certificate, if Go can parse that.
	path     []*x509.Certificate
	notAfter time.Time // of the path; zero for a pinned key
}

// verifyRoot trusts a signature made by the key of an anchor, whatever that
// certificate's dates, or by a certificate with an RFC 5280 path to an anchor.
func verifyRoot(root *xmltree.Element, anchors []keys.Certificate, policy xmlsec.Policy, now time.Time) (*xmltree.Element, signer, error) {
	offered, _ := readCertificates(root.Child(xmlsec.DS, "Signature").Child(xmlsec.DS, "KeyInfo")) // a pinned key needs none

	verified, err := xmlsec.Verify(root, keys.PublicKeys(anchors), policy)
	if errors.Is(err, xmlsec.ErrSignature) {
		verified, err = xmlsec.Verify(root, keys.PublicKeys(offered), policy)
	}
	if err != nil {
		return nil, signer{}, err
	}
	vouched, err := signer{key: verified.Key(), offered: offered}.under(anchors, policy, now)
	if err != nil {
		return nil, signer{}, err
	}
	return verified.Element(), vouched, nil
}

// under returns the signer as these anchors vouch for it, or says why they don't.
func (s signer) under(anchors []keys.Certificate, policy xmlsec.Policy, now time.Time) (signer, error) {
	vouched := signer{key: s.key, anchors: anchors, offered: s.offered}
	hasKey := func(certificate keys.Certificate) bool { return keys.Equal(certificate.Key, s.key) }
	if at := slices.IndexFunc(anchors, hasKey); at >= 0 {
		vouched.path = parseAll(anchors[at : at+1])
		return vouched, nil
	}
	err := xmlsec.ErrSignature
	for _, leaf := range parseAll(s.offered) {
		if !keys.Equal(leaf.PublicKey, s.key) {
			continue
		}
		if vouched.path, err = findPath(leaf, anchors, s.offered, policy, now); err == nil {
			for _, certificate := range vouched.path {
				vouched.notAfter = earliest(vouched.notAfter, certificate.NotAfter)
			}
			return vouched, nil
		}
		err = fmt.Errorf("%w, and the signer has no valid path to one: %w", xmlsec.ErrSignature, err)
	}
	return signer{}, err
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
