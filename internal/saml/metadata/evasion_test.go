package metadata

import (
	"bytes"
	"crypto/elliptic"
	"crypto/sha256"
	"crypto/x509"
	"encoding/asn1"
	"fmt"
	"math/big"
	"net/http"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/crypto/ocsp"

	"example.org/eidas-connector/internal/lab/pki"
	"example.org/eidas-connector/internal/lab/testenv"
)

func TestARevokedCAInTrustIsCheckedThoughKeyInfoLeavesItOut(t *testing.T) {
	web, root := newSite(t), pki.Issue(t, "root", nil, pki.IsCA)
	middle := pki.Issue(t, "middle", &root, pki.NamingCRL(web.URL+"/root.crl", pki.IsCA))
	leaf := pki.Issue(t, "leaf", &middle, nil)
	leaf.Chain = leaf.Chain[:1]
	web.put("/root.crl", pki.CRL(root, nil))
	start(t, options(signedSource(web, leaf, root, middle))).want("XA=a", "")
	web.put("/root.crl", pki.CRL(root, nil, middle))
	start(t, options(signedSource(web, leaf, root, middle))).want("", `"CN=middle" is revoked`)

	// The longest path that KeyInfo has room for.
	lowest := middle
	for i := range maxCertificatesOfAKey - 1 {
		lowest = pki.Issue(t, fmt.Sprint("below ", i), &lowest, pki.IsCA)
	}
	leaf = pki.Issue(t, "leaf", &lowest, nil)
	leaf.Chain = leaf.Chain[:maxCertificatesOfAKey]
	start(t, options(signedSource(web, leaf, root, middle))).want("", `"CN=middle" is revoked`)
}

// twin returns the certificate with the other valid ECDSA signature, which anyone can work out.
func twin(t *testing.T, der []byte) []byte {
	var certificate struct {
		Signed, Algorithm asn1.RawValue
		Signature         asn1.BitString
	}
	var signature struct{ R, S *big.Int }
	testenv.Must(asn1.Unmarshal(der, &certificate))
	testenv.Must(asn1.Unmarshal(certificate.Signature.Bytes, &signature))
	signature.S.Sub(elliptic.P256().Params().N, signature.S)
	changed := testenv.Must(asn1.Marshal(signature))
	certificate.Signature = asn1.BitString{Bytes: changed, BitLength: 8 * len(changed)}
	varied := testenv.Must(asn1.Marshal(certificate))
	if bytes.Equal(varied, der) {
		t.Fatal("the certificate is unchanged")
	}
	return varied
}

func TestARevocationHoldsForACertificatesTwin(t *testing.T) {
	web, root := newSite(t), pki.Issue(t, "root", nil, pki.IsCA)
	leaf := pki.Issue(t, "leaf", &root, pki.NamingCRL(web.URL+"/crl", nil))
	web.put("/crl", pki.CRL(root, nil, leaf))
	o := options(signedSource(web, leaf, root))
	o.CacheFolder = t.TempDir()
	r := start(t, o)
	r.want("", "is revoked")
	r.stop()

	web.put("/crl", pki.CRL(root, nil)) // an older list is replayed
	leaf.Chain = [][]byte{twin(t, leaf.Raw)}
	signedSource(web, leaf, root)
	start(t, o).want("", "is revoked")
}

func TestARevocationThatAnEarlierReleaseRememberedStillHolds(t *testing.T) {
	web, root := newSite(t), pki.Issue(t, "root", nil, pki.IsCA)
	leaf := pki.Issue(t, "leaf", &root, pki.NamingCRL(web.put("/crl", pki.CRL(root, nil)), nil))
	o := options(signedSource(web, leaf, root))
	o.CacheFolder = t.TempDir()
	testenv.Write(t, o.CacheFolder, fmt.Sprintf("v1/%x", sha256.Sum256(append([]byte("revoked "), leaf.Raw...))), "revoked\n")
	start(t, o).want("", "is revoked")
}

func TestAnIssuerFromKeyInfoIsNotFollowedUntilItIsVerified(t *testing.T) {
	web, root, stranger := newSite(t), pki.Issue(t, "root", nil, pki.IsCA), pki.Issue(t, "stranger", nil, pki.IsCA)
	middle := pki.Issue(t, "middle", &root, pki.NamingCRL(web.URL+"/root.crl", pki.IsCA))
	leaf := pki.Issue(t, "leaf", &middle, pki.NamingCRL(web.put("/middle.crl", pki.CRL(middle, nil)), nil))
	var lured atomic.Int32
	// It has the real CA's name and key, which are public, and a stranger's signature and address.
	lookalike := pki.Issue(t, "middle", &stranger, pki.NamingCRL(web.handle("/lure", func(http.ResponseWriter, *http.Request) { lured.Add(1) }), pki.IsCA))
	misled := leaf
	misled.Chain = [][]byte{leaf.Raw, lookalike.Raw, stranger.Raw}

	web.put("/root.crl", pki.CRL(root, nil))
	o := options(signedSource(web, misled, leaf, root))
	o.CacheFolder = t.TempDir()
	r := start(t, o)
	r.want("XA=a", "")
	if lured.Load() > 0 {
		t.Error("the stranger's address was fetched")
	}

	// Once the real CA has been seen, the lookalike can't take its place.
	signedSource(web, leaf, leaf, root)
	testenv.Eventually(t, "the real CA is remembered", func() bool {
		kept, _ := r.client.Cache.Read("issuer of " + string(leaf.RawTBSCertificate))
		return bytes.Equal(kept, middle.Raw)
	})
	r.stop()
	signedSource(web, misled, leaf, root)
	web.put("/root.crl", pki.CRL(root, nil, middle))
	start(t, o).await("", `"CN=middle" is revoked`)
}

// ECDSA lets a stranger find a second key under which a certificate's signature verifies.
func TestAnIssuersKeyMustBeTheOneThatTheCertificateNames(t *testing.T) {
	web := newSite(t)
	root := pki.Issue(t, "root", nil, func(c *x509.Certificate) { pki.IsCA(c); c.SubjectKeyId = []byte("no hash of the key") })
	leaf := pki.Issue(t, "leaf", &root, pki.NamingCRL(web.put("/crl", pki.CRL(root, nil)), nil))
	leaf.Chain = slices.Concat(leaf.Chain, root.Chain)
	start(t, options(signedSource(web, leaf, leaf))).want("XA=a", "without its issuer")

	// Such an issuer can't clear the certificate, but it can stop new documents.
	leaf = pki.Issue(t, "leaf", &root, func(c *x509.Certificate) { c.OCSPServer = []string{web.URL + "/ocsp"} })
	leaf.Chain = slices.Concat(leaf.Chain, root.Chain)
	web.put("/ocsp", testenv.Must(ocsp.CreateResponse(root.Certificate, root.Certificate, ocsp.Response{
		Status: ocsp.Revoked, SerialNumber: leaf.SerialNumber, ThisUpdate: time.Now(), RevokedAt: time.Now(),
	}, root.Key)))
	start(t, options(signedSource(web, leaf, leaf))).want("", "called revoked")
}

func TestALookalikeDoesNotKeepTheRealIssuerFromBeingFetched(t *testing.T) {
	web, root, stranger := newSite(t), pki.Issue(t, "root", nil, pki.IsCA), pki.Issue(t, "stranger", nil, pki.IsCA)
	middle := pki.Issue(t, "middle", &root, pki.NamingCRL(web.URL+"/root.crl", pki.IsCA))
	leaf := pki.Issue(t, "leaf", &middle, func(c *x509.Certificate) { c.IssuingCertificateURL = []string{web.put("/issuer", middle.Raw)} })
	leaf.Chain = [][]byte{leaf.Raw, pki.Issue(t, "middle", &stranger, pki.IsCA).Raw}
	web.put("/root.crl", pki.CRL(root, nil, middle))
	start(t, options(signedSource(web, leaf, leaf, root))).want("", `"CN=middle" is revoked`)
}

func TestAStolenCACannotVouchForItsOwnIssuer(t *testing.T) {
	web, root := newSite(t), pki.Issue(t, "root", nil, pki.IsCA)
	middle := pki.Issue(t, "middle", &root, pki.NamingCRL(web.URL+"/root.crl", pki.IsCA))
	cannotSignCRLs := pki.Issue(t, "root", &middle, func(c *x509.Certificate) { pki.IsCA(c); c.KeyUsage = x509.KeyUsageCertSign })
	leaf := pki.Issue(t, "leaf", &middle, nil)
	leaf.Chain = [][]byte{leaf.Raw, cannotSignCRLs.Raw}
	web.put("/root.crl", pki.CRL(root, nil, middle))
	start(t, options(signedSource(web, leaf, middle))).want("", `"CN=middle" is revoked`)
}
