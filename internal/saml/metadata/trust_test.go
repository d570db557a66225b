package metadata

import (
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"io"
	"math/big"
	"net/http"
	"slices"
	"testing"
	"time"

	"golang.org/x/crypto/ocsp"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/xmlsec"
)

type certified struct {
	keys.Pair // its chain has every issuer but the root
	*x509.Certificate
}

func isCA(c *x509.Certificate) {
	c.IsCA, c.BasicConstraintsValid, c.KeyUsage = true, true, x509.KeyUsageCertSign|x509.KeyUsageCRLSign
}

func issue(t testing.TB, name string, issuer *certified, edit func(*x509.Certificate)) certified {
	t.Helper()
	kind := keys.P256
	if name == "rsa root" {
		kind = keys.RSA2048
	}
	key := testenv.Key(kind, name).Key
	template := &x509.Certificate{Subject: pkix.Name{CommonName: name}, NotBefore: time.Now().Add(-48 * time.Hour), NotAfter: time.Now().Add(48 * time.Hour)}
	if edit != nil {
		edit(template)
	}
	parent := certified{keys.Pair{Key: key}, template}
	if issuer != nil {
		parent = *issuer
	}
	der := testenv.Must(x509.CreateCertificate(rand.Reader, template, parent.Certificate, key.Public(), parent.Key))
	chain := [][]byte{der}
	if issuer != nil && issuer.Issuer.CommonName != issuer.Subject.CommonName {
		chain = append(chain, issuer.Chain...)
	}
	return certified{keys.Pair{Key: key, Chain: chain}, testenv.Must(x509.ParseCertificate(der))}
}

func signedSource(web *site, signer certified, trusted ...certified) Source {
	source := Source{Location: web.put("/md", signedBy(signer.Pair, node("XA", "a")))}
	for _, anchor := range trusted {
		source.Trust = append(source.Trust, anchor.Pair.Certificate())
	}
	return source
}

func TestASignerIsPinnedOrHasAPath(t *testing.T) {
	root, otherRoot := issue(t, "root", nil, isCA), issue(t, "other root", nil, isCA)
	middle, notCA := issue(t, "middle", &root, isCA), issue(t, "not a CA", &root, nil)
	lapsed := issue(t, "leaf", &middle, func(c *x509.Certificate) { c.NotAfter = time.Now().Add(-time.Hour) })
	leaf := issue(t, "leaf", &middle, nil)
	borrowed := leaf
	borrowed.Key = signerKey("stranger").Key
	borrowed.Chain = slices.Concat(leaf.Chain, signerKey("stranger").Chain)
	for name, c := range map[string]struct {
		signer, anchor certified
		refusal        string
	}{
		"path":               {leaf, root, ""},
		"anchored half-way":  {leaf, middle, ""},
		"pinned leaf":        {leaf, leaf, ""},
		"pinned and expired": {lapsed, lapsed, ""},
		"renewed, same key":  {leaf, lapsed, ""},
		"expired in a path":  {lapsed, root, "expired"},
		"another root":       {leaf, otherRoot, "unknown authority"},
		"issued by a leaf":   {issue(t, "leaf", &notCA, nil), root, "no valid path"},
		"by a pinned leaf":   {issue(t, "leaf", &notCA, nil), notCA, "no valid path"},
		"another's chain":    {borrowed, root, "no valid path"},
		"for encryption":     {issue(t, "leaf", &root, func(c *x509.Certificate) { c.KeyUsage = x509.KeyUsageKeyAgreement }), root, "not for signing"},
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
	root := issue(t, "rsa root", nil, isCA)
	o := options(signedSource(newSite(t), issue(t, "leaf", &root, nil), root))
	start(t, o).want("XA=a", "")
	o.Policy.Signatures = xmlsec.ECDSA
	start(t, o).want("", "PKCS#1")
	o.Policy = xmlsec.Supported()
	o.Policy.MinRSABits = 3072
	start(t, o).want("", "RSA-2048")
}

func crl(issuer certified, edit func(*x509.RevocationList), revoked ...certified) []byte {
	list := &x509.RevocationList{Number: big.NewInt(1), ThisUpdate: time.Now().Add(-2 * time.Hour), NextUpdate: time.Now().Add(time.Hour)}
	for _, c := range revoked {
		list.RevokedCertificateEntries = append(list.RevokedCertificateEntries, x509.RevocationListEntry{SerialNumber: c.SerialNumber, RevocationTime: time.Now()})
	}
	if edit != nil {
		edit(list)
	}
	return testenv.Must(x509.CreateRevocationList(rand.Reader, list, issuer.Certificate, issuer.Key))
}

func tagged(tag byte, content string) string {
	return string([]byte{tag, byte(len(content))}) + content
}

// partition is the field of an IssuingDistributionPoint that names one.
func partition(url string) string { return tagged(0xa0, tagged(0xa0, tagged(0x86, url))) }

func scope(critical bool, fields string) func(*x509.RevocationList) {
	return func(l *x509.RevocationList) {
		l.ExtraExtensions = []pkix.Extension{{Id: asn1.ObjectIdentifier{2, 5, 29, 28}, Critical: critical, Value: []byte(tagged(0x30, fields))}}
	}
}

func namingCRL(url string, more func(*x509.Certificate)) func(*x509.Certificate) {
	return func(c *x509.Certificate) {
		if c.CRLDistributionPoints = []string{url}; more != nil {
			more(c)
		}
	}
}

func TestRevocationByCRL(t *testing.T) {
	web, root := newSite(t), issue(t, "root", nil, isCA)
	middle := issue(t, "middle", &root, namingCRL(web.URL+"/root.crl", isCA))
	leaf := issue(t, "leaf", &middle, namingCRL(web.URL+"/middle.crl", nil))
	forger := middle
	forger.Key = root.Key
	critical := func(id asn1.ObjectIdentifier, value string) func(*x509.RevocationList) {
		return func(l *x509.RevocationList) {
			l.ExtraExtensions = []pkix.Extension{{Id: id, Critical: true, Value: []byte(value)}}
		}
	}
	for name, c := range map[string]struct {
		anchor           certified
		ofRoot, ofMiddle []byte
		served, cause    string
	}{
		"good":                   {root, crl(root, nil), crl(middle, nil), "XA=a", ""},
		"leaf revoked":           {root, crl(root, nil), crl(middle, nil, leaf), "", `"CN=leaf" is revoked`},
		"CA revoked":             {root, crl(root, nil, middle), crl(middle, nil), "", `"CN=middle" is revoked`},
		"pinned, revoked":        {leaf, crl(root, nil), crl(middle, nil, leaf), "", `"CN=leaf" is revoked`},
		"pinned, no root":        {leaf, nil, crl(middle, nil), "XA=a", "its own revocation is not checked"},
		"no list":                {root, crl(root, nil), nil, "", "can't tell"},
		"forged list":            {root, crl(root, nil), crl(forger, nil), "", "verification failure"},
		"another's list":         {root, crl(root, nil), crl(root, nil), "", "another issuer"},
		"old list":               {root, crl(root, nil), crl(middle, func(l *x509.RevocationList) { l.NextUpdate = time.Now().Add(-time.Hour) }), "", "out of date"},
		"delta":                  {root, crl(root, nil), crl(middle, critical(asn1.ObjectIdentifier{2, 5, 29, 27}, "\x02\x01\x01")), "", "does not cover"},
		"another partition":      {root, crl(root, nil), crl(middle, scope(true, partition(web.URL+"/2.crl"))), "", "does not cover"},
		"a longer name":          {root, crl(root, nil), crl(middle, scope(true, partition(web.URL+"/middle.crl.2"))), "", "does not cover"},
		"not marked critical":    {root, crl(root, nil), crl(middle, scope(false, partition(web.URL+"/2.crl"))), "", "does not cover"},
		"CAs' list for a leaf":   {root, crl(root, nil), crl(middle, scope(true, "\x82\x01\xff")), "", "does not cover"},
		"leaves' list for a CA":  {root, crl(root, scope(true, "\x81\x01\xff")), crl(middle, nil), "", "does not cover"},
		"each kind's own list":   {root, crl(root, scope(true, "\x82\x01\xff")), crl(middle, scope(true, "\x81\x01\xff")), "XA=a", ""},
		"some reasons":           {root, crl(root, nil), crl(middle, scope(true, "\x83\x02\x03\x08")), "", "does not cover"},
		"attribute certificates": {root, crl(root, nil), crl(middle, scope(true, "\x85\x01\xff")), "", "does not cover"},
		"own partition":          {root, crl(root, nil), crl(middle, scope(true, partition(web.URL+"/middle.crl"))), "XA=a", ""},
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
	web, root := newSite(t), issue(t, "root", nil, isCA)
	leaf := issue(t, "leaf", &root, namingCRL(web.put("/crl", crl(root, nil)), nil))
	o := options(signedSource(web, leaf, root))
	o.CacheFolder = t.TempDir()
	start(t, o).stop()

	// With everything down, what is on disk still holds.
	web.handle("/crl", nil)
	web.handle("/md", nil)
	r := start(t, o)
	r.want("XA=a", "status 404")

	web.put("/crl", crl(root, nil, leaf))
	r.await("", "is revoked")
	r.stop()

	// The older list is replayed.
	web.put("/crl", crl(root, nil))
	signedSource(web, leaf, root)
	start(t, o).want("", "is revoked")
}

func TestAPinnedLeafCannotEscapeRevocationByHidingItsIssuer(t *testing.T) {
	root := issue(t, "root", nil, isCA)
	for _, issuerFrom := range []string{"an earlier KeyInfo", "the URL in the leaf", "nowhere"} {
		t.Run(issuerFrom, func(t *testing.T) {
			web := newSite(t)
			leaf := issue(t, "leaf", &root, namingCRL(web.put("/crl", crl(root, nil)), func(c *x509.Certificate) {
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
			web.put("/crl", crl(root, nil, leaf))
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
	web, root := newSite(t), issue(t, "root", nil, isCA)
	leaf := issue(t, "leaf", &root, namingCRL(web.URL+"/crl", nil))
	web.put("/crl", crl(root, func(l *x509.RevocationList) { l.RevokedCertificateEntries[0].ReasonCode = ocsp.CertificateHold }, leaf))
	r := start(t, options(signedSource(web, leaf, root)))
	r.want("", "for the time being")
	web.put("/crl", crl(root, nil))
	r.await("XA=a", "")
}

func TestRevocationByOCSP(t *testing.T) {
	web, root := newSite(t), issue(t, "root", nil, isCA)
	leaf := issue(t, "leaf", &root, func(c *x509.Certificate) { c.OCSPServer = []string{web.URL + "/ocsp"} })
	delegate := issue(t, "responder", &root, func(c *x509.Certificate) { c.ExtKeyUsage = []x509.ExtKeyUsage{x509.ExtKeyUsageOCSPSigning} })
	for name, c := range map[string]struct {
		responder     certified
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
