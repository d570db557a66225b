package metadata

import (
	"bytes"
	"crypto/elliptic"
	"crypto/sha256"
	"crypto/x509"
	"encoding/asn1"
	"encoding/pem"
	"fmt"
	"math/big"
	"net/http"
	"os/exec"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/crypto/ocsp"

	"example.org/eidas-connector/internal/lab/testenv"
)

func TestARevokedCAInTrustIsCheckedThoughKeyInfoLeavesItOut(t *testing.T) {
	web, root := newSite(t), issue(t, "root", nil, isCA)
	middle := issue(t, "middle", &root, namingCRL(web.URL+"/root.crl", isCA))
	leaf := issue(t, "leaf", &middle, nil)
	leaf.Chain = leaf.Chain[:1]
	web.put("/root.crl", crl(root, nil))
	start(t, options(signedSource(web, leaf, root, middle))).want("XA=a", "")
	web.put("/root.crl", crl(root, nil, middle))
	start(t, options(signedSource(web, leaf, root, middle))).want("", `"CN=middle" is revoked`)

	// The longest path that KeyInfo has room for.
	lowest := middle
	for i := range maxCertificatesOfAKey - 1 {
		lowest = issue(t, fmt.Sprint("below ", i), &lowest, isCA)
	}
	leaf = issue(t, "leaf", &lowest, nil)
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
	web, root := newSite(t), issue(t, "root", nil, isCA)
	leaf := issue(t, "leaf", &root, namingCRL(web.URL+"/crl", nil))
	web.put("/crl", crl(root, nil, leaf))
	o := options(signedSource(web, leaf, root))
	o.CacheFolder = t.TempDir()
	r := start(t, o)
	r.want("", "is revoked")
	r.stop()

	web.put("/crl", crl(root, nil)) // an older list is replayed
	leaf.Chain = [][]byte{twin(t, leaf.Raw)}
	signedSource(web, leaf, root)
	start(t, o).want("", "is revoked")
}

func TestARevocationThatAnEarlierReleaseRememberedStillHolds(t *testing.T) {
	web, root := newSite(t), issue(t, "root", nil, isCA)
	leaf := issue(t, "leaf", &root, namingCRL(web.put("/crl", crl(root, nil)), nil))
	o := options(signedSource(web, leaf, root))
	o.CacheFolder = t.TempDir()
	testenv.Write(t, o.CacheFolder, fmt.Sprintf("v1/%x", sha256.Sum256(append([]byte("revoked "), leaf.Raw...))), "revoked\n")
	start(t, o).want("", "is revoked")
}

func TestAnIssuerFromKeyInfoIsNotFollowedUntilItIsVerified(t *testing.T) {
	web, root, stranger := newSite(t), issue(t, "root", nil, isCA), issue(t, "stranger", nil, isCA)
	middle := issue(t, "middle", &root, namingCRL(web.URL+"/root.crl", isCA))
	leaf := issue(t, "leaf", &middle, namingCRL(web.put("/middle.crl", crl(middle, nil)), nil))
	var lured atomic.Int32
	// It has the real CA's name and key, which are public, and a stranger's signature and address.
	lookalike := issue(t, "middle", &stranger, namingCRL(web.handle("/lure", func(http.ResponseWriter, *http.Request) { lured.Add(1) }), isCA))
	misled := leaf
	misled.Chain = [][]byte{leaf.Raw, lookalike.Raw, stranger.Raw}

	web.put("/root.crl", crl(root, nil))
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
		kept, _ := r.cache.recall("issuer of " + string(leaf.RawTBSCertificate))
		return bytes.Equal(kept, middle.Raw)
	})
	r.stop()
	signedSource(web, misled, leaf, root)
	web.put("/root.crl", crl(root, nil, middle))
	start(t, o).await("", `"CN=middle" is revoked`)
}

// ECDSA lets a stranger find a second key under which a certificate's signature verifies.
func TestAnIssuersKeyMustBeTheOneThatTheCertificateNames(t *testing.T) {
	web := newSite(t)
	root := issue(t, "root", nil, func(c *x509.Certificate) { isCA(c); c.SubjectKeyId = []byte("no hash of the key") })
	leaf := issue(t, "leaf", &root, namingCRL(web.put("/crl", crl(root, nil)), nil))
	leaf.Chain = slices.Concat(leaf.Chain, root.Chain)
	start(t, options(signedSource(web, leaf, leaf))).want("XA=a", "without its issuer")

	// Such an issuer can't clear the certificate, but it can stop new documents.
	leaf = issue(t, "leaf", &root, func(c *x509.Certificate) { c.OCSPServer = []string{web.URL + "/ocsp"} })
	leaf.Chain = slices.Concat(leaf.Chain, root.Chain)
	web.put("/ocsp", testenv.Must(ocsp.CreateResponse(root.Certificate, root.Certificate, ocsp.Response{
		Status: ocsp.Revoked, SerialNumber: leaf.SerialNumber, ThisUpdate: time.Now(), RevokedAt: time.Now(),
	}, root.Key)))
	start(t, options(signedSource(web, leaf, leaf))).want("", "called revoked")
}

func TestALookalikeDoesNotKeepTheRealIssuerFromBeingFetched(t *testing.T) {
	web, root, stranger := newSite(t), issue(t, "root", nil, isCA), issue(t, "stranger", nil, isCA)
	middle := issue(t, "middle", &root, namingCRL(web.URL+"/root.crl", isCA))
	leaf := issue(t, "leaf", &middle, func(c *x509.Certificate) { c.IssuingCertificateURL = []string{web.put("/issuer", middle.Raw)} })
	leaf.Chain = [][]byte{leaf.Raw, issue(t, "middle", &stranger, isCA).Raw}
	web.put("/root.crl", crl(root, nil, middle))
	start(t, options(signedSource(web, leaf, leaf, root))).want("", `"CN=middle" is revoked`)
}

func TestAStolenCACannotVouchForItsOwnIssuer(t *testing.T) {
	web, root := newSite(t), issue(t, "root", nil, isCA)
	middle := issue(t, "middle", &root, namingCRL(web.URL+"/root.crl", isCA))
	cannotSignCRLs := issue(t, "root", &middle, func(c *x509.Certificate) { isCA(c); c.KeyUsage = x509.KeyUsageCertSign })
	leaf := issue(t, "leaf", &middle, nil)
	leaf.Chain = [][]byte{leaf.Raw, cannotSignCRLs.Raw}
	web.put("/root.crl", crl(root, nil, middle))
	start(t, options(signedSource(web, leaf, middle))).want("", `"CN=middle" is revoked`)
}

func TestCRLsThatOpenSSLWroteAreJudgedAsItJudgesThem(t *testing.T) {
	openssl, folder, web := testenv.Program(t, "openssl", "openssl"), t.TempDir(), newSite(t)
	root := issue(t, "root", nil, isCA)
	leaf := issue(t, "leaf", &root, namingCRL(web.URL+"/crl", nil))
	rootFile, keyFile := testenv.WriteKey(t, folder, "root", root.Pair)
	leafFile, _ := testenv.WriteKey(t, folder, "leaf", leaf.Pair)
	for _, scope := range []string{"fullname=URI:" + web.URL + "/crl", "fullname=URI:" + web.URL + "/other", "onlyuser=TRUE", "onlyCA=TRUE", "onlysomereasons=superseded"} {
		settings := testenv.Write(t, folder, "ca.cnf", "[ca]\ndefault_ca=own\n[own]\ndefault_md=sha256\ncrl_extensions=extensions\ndatabase="+testenv.Write(t, folder, "index", "")+
			"\n[extensions]\nissuingDistributionPoint=critical,@scope\n[scope]\n"+scope)
		list := testenv.Run(t, openssl, "ca", "-config", settings, "-gencrl", "-crldays", "1", "-cert", rootFile, "-keyfile", keyFile)
		theirs := exec.CommandContext(t.Context(), openssl, "verify", "-crl_check", "-CAfile", rootFile, "-CRLfile", testenv.Write(t, folder, "crl", list), leafFile).Run()
		block, _ := pem.Decode(list)
		if _, ours := (link{certificate: leaf.Certificate, issuer: root.Certificate}).judgeCRL(block.Bytes, time.Now()); (ours == nil) != (theirs == nil) {
			t.Errorf("%s: we say %v, and OpenSSL %v", scope, ours, theirs)
		}
	}
}

func FuzzCRL(f *testing.F) {
	root := issue(f, "root", nil, isCA)
	leaf := issue(f, "leaf", &root, namingCRL("http://crl.invalid", nil))
	f.Add(crl(root, scope(true, partition("http://crl.invalid")), root, leaf))
	f.Fuzz(func(t *testing.T, der []byte) {
		isInScope(leaf.Certificate, der)
		whole, err := x509.ParseRevocationList(der)
		if err != nil {
			_, _ = parseCRLFor(der, leaf.SerialNumber) // it must only not panic
			return
		}
		listed := slices.ContainsFunc(whole.RevokedCertificateEntries, func(e x509.RevocationListEntry) bool { return e.SerialNumber.Cmp(leaf.SerialNumber) == 0 })
		if cut, err := parseCRLFor(der, leaf.SerialNumber); err == nil && (len(cut.RevokedCertificateEntries) == 1) != listed {
			t.Errorf("the whole list says %t", listed)
		}
	})
}
