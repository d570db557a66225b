package metadata

import (
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"io"
	"net/http"
	"slices"
	"testing"
	"time"

	"golang.org/x/crypto/ocsp"

	"example.org/eidas-connector/internal/lab/pki"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/xmlsec"
)

func signedSource(web *site, signer pki.Certified, trusted ...pki.Certified) Source {
	source := Source{Location: web.put("/md", signedBy(signer.Pair, node("XA", "a")))}
	for _, anchor := range trusted {
		source.Trust = append(source.Trust, anchor.Pair.Certificate())
	}
	return source
}

func TestASignerIsPinnedOrHasAPath(t *testing.T) {
	root, otherRoot := pki.Issue(t, "root", nil, pki.IsCA), pki.Issue(t, "other root", nil, pki.IsCA)
	middle, notCA := pki.Issue(t, "middle", &root, pki.IsCA), pki.Issue(t, "not a CA", &root, nil)
	lapsed := pki.Issue(t, "leaf", &middle, func(c *x509.Certificate) { c.NotAfter = time.Now().Add(-time.Hour) })
	leaf := pki.Issue(t, "leaf", &middle, nil)
	borrowed := leaf
	borrowed.Key = signerKey("stranger").Key
	borrowed.Chain = slices.Concat(leaf.Chain, signerKey("stranger").Chain)
	for name, c := range map[string]struct {
		signer, anchor pki.Certified
		refusal        string
	}{
		"path":               {leaf, root, ""},
		"anchored half-way":  {leaf, middle, ""},
		"pinned leaf":        {leaf, leaf, ""},
		"pinned and expired": {lapsed, lapsed, ""},
		"renewed, same key":  {leaf, lapsed, ""},
		"expired in a path":  {lapsed, root, "expired"},
		"another root":       {leaf, otherRoot, "unknown authority"},
		"issued by a leaf":   {pki.Issue(t, "leaf", &notCA, nil), root, "no valid path"},
		"by a pinned leaf":   {pki.Issue(t, "leaf", &notCA, nil), notCA, "no valid path"},
		"another's chain":    {borrowed, root, "no valid path"},
		"for encryption":     {pki.Issue(t, "leaf", &root, func(c *x509.Certificate) { c.KeyUsage = x509.KeyUsageKeyAgreement }), root, "not for signing"},
	} {
		t.Run(name, func(t *testing.T) {
			r := start(t, options(signedSource(newSite(t), c.signer, c.anchor)))
			if c.refusal == "" {
				r.want("XA=a", "")
			} else {
				r.want("", c.refusal)
			}
		})
	}

	now, o := &clock{}, options(signedSource(newSite(t), leaf, root))
	o.Now = now.now
	r := start(t, o)
	now.advance(49 * time.Hour)
	r.want("", "expired")
}

func TestThePolicyHoldsForTheWholePath(t *testing.T) {
	root := pki.Issue(t, "rsa root", nil, pki.IsCA)
	o := options(signedSource(newSite(t), pki.Issue(t, "leaf", &root, nil), root))
	start(t, o).want("XA=a", "")
	o.Policy.Signatures = xmlsec.ECDSA
	start(t, o).want("", "PKCS#1")
	o.Policy = xmlsec.Supported()
	o.Policy.MinRSABits = 3072
	start(t, o).want("", "RSA-2048")
}

func TestRevocationByCRL(t *testing.T) {
	web, root := newSite(t), pki.Issue(t, "root", nil, pki.IsCA)
	middle := pki.Issue(t, "middle", &root, pki.NamingCRL(web.URL+"/root.crl", pki.IsCA))
	leaf := pki.Issue(t, "leaf", &middle, pki.NamingCRL(web.URL+"/middle.crl", nil))
	forger := middle
	forger.Key = root.Key
	critical := func(id asn1.ObjectIdentifier, value string) func(*x509.RevocationList) {
		return func(l *x509.RevocationList) {
			l.ExtraExtensions = []pkix.Extension{{Id: id, Critical: true, Value: []byte(value)}}
		}
	}
	for name, c := range map[string]struct {
		anchor           pki.Certified
		ofRoot, ofMiddle []byte
		served, cause    string
	}{
		"good":                   {root, pki.CRL(root, nil), pki.CRL(middle, nil), "XA=a", ""},
		"leaf revoked":           {root, pki.CRL(root, nil), pki.CRL(middle, nil, leaf), "", `"CN=leaf" is revoked`},
		"CA revoked":             {root, pki.CRL(root, nil, middle), pki.CRL(middle, nil), "", `"CN=middle" is revoked`},
		"pinned, revoked":        {leaf, pki.CRL(root, nil), pki.CRL(middle, nil, leaf), "", `"CN=leaf" is revoked`},
		"pinned, no root":        {leaf, nil, pki.CRL(middle, nil), "XA=a", "its own revocation is not checked"},
		"no list":                {root, pki.CRL(root, nil), nil, "", "can't tell"},
		"forged list":            {root, pki.CRL(root, nil), pki.CRL(forger, nil), "", "verification failure"},
		"another's list":         {root, pki.CRL(root, nil), pki.CRL(root, nil), "", "another issuer"},
		"old list":               {root, pki.CRL(root, nil), pki.CRL(middle, func(l *x509.RevocationList) { l.NextUpdate = time.Now().Add(-time.Hour) }), "", "out of date"},
		"delta":                  {root, pki.CRL(root, nil), pki.CRL(middle, critical(asn1.ObjectIdentifier{2, 5, 29, 27}, "\x02\x01\x01")), "", "does not cover"},
		"another partition":      {root, pki.CRL(root, nil), pki.CRL(middle, pki.Scope(true, pki.Partition(web.URL+"/2.crl"))), "", "does not cover"},
		"a longer name":          {root, pki.CRL(root, nil), pki.CRL(middle, pki.Scope(true, pki.Partition(web.URL+"/middle.crl.2"))), "", "does not cover"},
		"not marked critical":    {root, pki.CRL(root, nil), pki.CRL(middle, pki.Scope(false, pki.Partition(web.URL+"/2.crl"))), "", "does not cover"},
		"CAs' list for a leaf":   {root, pki.CRL(root, nil), pki.CRL(middle, pki.Scope(true, "\x82\x01\xff")), "", "does not cover"},
		"leaves' list for a CA":  {root, pki.CRL(root, pki.Scope(true, "\x81\x01\xff")), pki.CRL(middle, nil), "", "does not cover"},
		"each kind's own list":   {root, pki.CRL(root, pki.Scope(true, "\x82\x01\xff")), pki.CRL(middle, pki.Scope(true, "\x81\x01\xff")), "XA=a", ""},
		"some reasons":           {root, pki.CRL(root, nil), pki.CRL(middle, pki.Scope(true, "\x83\x02\x03\x08")), "", "does not cover"},
		"attribute certificates": {root, pki.CRL(root, nil), pki.CRL(middle, pki.Scope(true, "\x85\x01\xff")), "", "does not cover"},
		"own partition":          {root, pki.CRL(root, nil), pki.CRL(middle, pki.Scope(true, pki.Partition(web.URL+"/middle.crl"))), "XA=a", ""},
	} {
		t.Run(name, func(t *testing.T) {
			web.put("/root.crl", c.ofRoot)
			web.put("/middle.crl", c.ofMiddle)
			o := options(signedSource(web, leaf, c.anchor))
			start(t, o).want(c.served, c.cause)
			o.Sources[0].SkipRevocation = true
			start(t, o).want("XA=a", "")
		})
	}
}

func TestARevokedSignersCopyIsDroppedAndStaysDropped(t *testing.T) {
	web, root := newSite(t), pki.Issue(t, "root", nil, pki.IsCA)
	leaf := pki.Issue(t, "leaf", &root, pki.NamingCRL(web.put("/crl", pki.CRL(root, nil)), nil))
	o := options(signedSource(web, leaf, root))
	o.CacheFolder = t.TempDir()
	start(t, o).stop()

	// With everything down, what is on disk still holds.
	web.handle("/crl", nil)
	web.handle("/md", nil)
	r := start(t, o)
	r.want("XA=a", "status 404")

	web.put("/crl", pki.CRL(root, nil, leaf))
	r.await("", "is revoked")
	r.stop()

	// The older list is replayed.
	web.put("/crl", pki.CRL(root, nil))
	signedSource(web, leaf, root)
	start(t, o).want("", "is revoked")
}

func TestAPinnedLeafCannotEscapeRevocationByHidingItsIssuer(t *testing.T) {
	root := pki.Issue(t, "root", nil, pki.IsCA)
	for _, issuerFrom := range []string{"an earlier KeyInfo", "the URL in the leaf", "nowhere"} {
		t.Run(issuerFrom, func(t *testing.T) {
			web := newSite(t)
			leaf := pki.Issue(t, "leaf", &root, pki.NamingCRL(web.put("/crl", pki.CRL(root, nil)), func(c *x509.Certificate) {
				c.IssuingCertificateURL = []string{web.URL + "/issuer"}
			}))
			first := leaf
			switch issuerFrom {
			case "an earlier KeyInfo":
				first.Chain = slices.Concat(leaf.Chain, root.Chain)
			case "the URL in the leaf":
				web.put("/issuer", root.Raw)
			}
			o := options(signedSource(web, first, leaf))
			o.CacheFolder = t.TempDir()
			start(t, o).stop()

			signedSource(web, leaf, leaf)
			web.put("/crl", pki.CRL(root, nil, leaf))
			r := start(t, o)
			if issuerFrom == "nowhere" {
				// Anybody could have written that list, so the copy in use stays.
				r.await("XA=a", "listed on a CRL that can't be verified")
				return
			}
			r.await("", "is revoked")
			r.stop()
			web.handle("/crl", nil)
			web.handle("/issuer", nil)
			o.Now = func() time.Time { return time.Now().Add(24 * time.Hour) }
			start(t, o).want("", "is revoked")
		})
	}
}

func TestAHoldCanBeLifted(t *testing.T) {
	web, root := newSite(t), pki.Issue(t, "root", nil, pki.IsCA)
	leaf := pki.Issue(t, "leaf", &root, pki.NamingCRL(web.URL+"/crl", nil))
	web.put("/crl", pki.CRL(root, func(l *x509.RevocationList) { l.RevokedCertificateEntries[0].ReasonCode = ocsp.CertificateHold }, leaf))
	r := start(t, options(signedSource(web, leaf, root)))
	r.want("", "for the time being")
	web.put("/crl", pki.CRL(root, nil))
	r.await("XA=a", "")
}

func TestRevocationByOCSP(t *testing.T) {
	web, root := newSite(t), pki.Issue(t, "root", nil, pki.IsCA)
	leaf := pki.Issue(t, "leaf", &root, func(c *x509.Certificate) { c.OCSPServer = []string{web.URL + "/ocsp"} })
	delegate := pki.Issue(t, "responder", &root, func(c *x509.Certificate) { c.ExtKeyUsage = []x509.ExtKeyUsage{x509.ExtKeyUsageOCSPSigning} })
	for name, c := range map[string]struct {
		responder     pki.Certified
		status        int
		served, cause string
	}{
		"good":              {root, ocsp.Good, "XA=a", ""},
		"by a delegate":     {delegate, ocsp.Good, "XA=a", ""},
		"revoked":           {delegate, ocsp.Revoked, "", "is revoked"},
		"unknown":           {root, ocsp.Unknown, "", "does not know"},
		"vouching for self": {leaf, ocsp.Good, "", "not from an authorised"},
	} {
		t.Run(name, func(t *testing.T) {
			web.handle("/ocsp", func(w http.ResponseWriter, r *http.Request) {
				body, _ := io.ReadAll(r.Body)
				if request, err := ocsp.ParseRequest(body); err == nil {
					_, _ = w.Write(testenv.Must(ocsp.CreateResponse(root.Certificate, c.responder.Certificate, ocsp.Response{
						Status: c.status, SerialNumber: request.SerialNumber, Certificate: c.responder.Certificate,
						ThisUpdate: time.Now(), NextUpdate: time.Now().Add(time.Hour), RevokedAt: time.Now(),
					}, c.responder.Key)))
				}
			})
			start(t, options(signedSource(web, leaf, root))).want(c.served, c.cause)
		})
	}
}
