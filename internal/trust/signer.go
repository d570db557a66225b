package trust

import (
	"crypto"
	"crypto/rsa"
	"crypto/x509"
	"errors"
	"slices"
	"time"

	"example.org/eidas-connector/internal/keys"
)

// ErrUnknownSigner means that a key is no anchor's, and came with no certificate.
var ErrUnknownSigner = errors.New("the signer is not known")

// Signer is what must stay true of a document's signer for as long as the document is used.
// The zero value is for a document that the operator vouches for.
type Signer struct {
	// Key has made the signature.
	Key crypto.PublicKey
	// Offered are the certificates that came with it, which are anybody's word.
	Offered []keys.Certificate

	anchors []keys.Certificate
	// path is verified, and ends in an anchor. A pinned key has its own certificate, if Go can parse that.
	path     []*x509.Certificate
	notAfter time.Time
}

// Rules are the demands on the certificates of a path.
type Rules struct {
	CheckKey func(crypto.PublicKey) error
	// AllowPKCS1 accepts certificates that are signed with RSA PKCS#1.
	AllowPKCS1 bool
}

// NotAfter returns when the signer's path expires. It is zero for a pinned key.
func (s Signer) NotAfter() time.Time { return s.notAfter }

// IsPinned reports whether the key is an anchor's own, and not one that an anchor has certified.
func (s Signer) IsPinned() bool { return len(s.path) <= 1 }

// Certificate returns the one that vouches for the key. It is nil for a pinned one that Go can't parse.
func (s Signer) Certificate() *x509.Certificate {
	if len(s.path) == 0 {
		return nil
	}
	return s.path[0]
}

// Under returns the signer as these anchors vouch for it, or says why they don't. They vouch for an anchor's
// own key, whatever that certificate's dates, and for a key with an RFC 5280 path to an anchor.
func (s Signer) Under(anchors []keys.Certificate, rules Rules, now time.Time) (Signer, error) {
	vouched := Signer{Key: s.Key, Offered: s.Offered, anchors: anchors}
	hasKey := func(certificate keys.Certificate) bool { return keys.Equal(certificate.Key, s.Key) }
	if at := slices.IndexFunc(anchors, hasKey); at >= 0 {
		vouched.path = parseAll(anchors[at : at+1])
		return vouched, nil
	}
	err := ErrUnknownSigner
	for _, leaf := range parseAll(s.Offered) {
		if !keys.Equal(leaf.PublicKey, s.Key) {
			continue
		}
		vouched.path, err = findPath(leaf, anchors, s.Offered, rules, now)
		if err == nil {
			for _, certificate := range vouched.path {
				vouched.notAfter = Earliest(vouched.notAfter, certificate.NotAfter)
			}
			return vouched, nil
		}
	}
	return Signer{}, err
}

// maxRSABits holds before any path is built. To verify with a stranger's larger key could take many seconds.
const maxRSABits = 16384

// parseAll leaves out what crypto/x509 refuses: such a certificate can only be pinned.
func parseAll(certificates []keys.Certificate) (parsed []*x509.Certificate) {
	for _, certificate := range certificates {
		if key, isRSA := certificate.Key.(*rsa.PublicKey); isRSA && key.N.BitLen() > maxRSABits {
			continue
		}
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

func findPath(
	leaf *x509.Certificate,
	anchors, offered []keys.Certificate,
	rules Rules,
	now time.Time,
) ([]*x509.Certificate, error) {
	if leaf.KeyUsage != 0 && leaf.KeyUsage&(x509.KeyUsageDigitalSignature|x509.KeyUsageContentCommitment) == 0 {
		return nil, errors.New("its certificate is not for signing")
	}
	paths, err := leaf.Verify(x509.VerifyOptions{
		Roots:         pool(anchors),
		Intermediates: pool(offered),
		CurrentTime:   now,
		KeyUsages:     []x509.ExtKeyUsage{x509.ExtKeyUsageAny},
	})
	// The longest path has the most certificates to check for revocation.
	slices.SortStableFunc(paths, func(a, b []*x509.Certificate) int { return len(b) - len(a) })
	for _, path := range paths {
		err = checkPathAlgorithms(path, rules)
		if err == nil {
			return path, nil
		}
	}
	return nil, err
}

func checkPathAlgorithms(path []*x509.Certificate, rules Rules) error {
	pkcs1 := []x509.SignatureAlgorithm{x509.SHA256WithRSA, x509.SHA384WithRSA, x509.SHA512WithRSA}
	for i, certificate := range path {
		if err := rules.CheckKey(certificate.PublicKey); err != nil {
			return err
		}
		isAnchor := i == len(path)-1
		if !isAnchor && slices.Contains(pkcs1, certificate.SignatureAlgorithm) && !rules.AllowPKCS1 {
			return errors.New("a certificate is signed with RSA PKCS#1, which is not accepted")
		}
	}
	return nil
}
