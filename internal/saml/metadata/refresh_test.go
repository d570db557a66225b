package metadata

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"crypto/x509"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"testing"
	"time"

	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/trust"
)

func TestAURLIsRefreshedWithConditionalRequests(t *testing.T) {
	web := newSite(t)
	r := start(t, options(web.source("eu", node("XA", "a"))))
	r.want("XA=a", "")
	testenv.Eventually(t, "a request is answered with 304", func() bool { return web.notModified.Load() > 0 })
	r.want("XA=a", "<nil> []\n<nil>")
	web.source("eu", aggregate(node("XB", "b"), aggregate(node("XC", "c"))))
	r.await("XB=b XC=c", "")
}

func TestABadDownloadNeverReplacesTheLastGoodCopy(t *testing.T) {
	web := newSite(t)
	o := options(web.source("eu", node("XA", "a")))
	o.CacheFolder, o.Timeout = t.TempDir(), time.Second
	r := start(t, o)
	body := func(content []byte) http.HandlerFunc {
		return func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(content) }
	}
	good := signedBy(signerKey("eu"), node("XA", "new"))
	var bomb bytes.Buffer
	compressor := gzip.NewWriter(&bomb)
	testenv.Must(compressor.Write(make([]byte, 8<<20)))
	testenv.OK(t, compressor.Close())
	for cause, handler := range map[string]http.HandlerFunc{
		"status 404":                http.NotFound,
		"the document ends":         body(bytes.TrimSuffix(good, []byte("</md:EntityDescriptor>"))),
		"not signed":                body(xmltree.Marshal(node("XA", "new"))),
		"no valid path":             body(signedBy(signerKey("stranger"), node("XA", "new"))),
		"changed after":             body(bytes.ReplaceAll(good, []byte("new.invalid"), []byte("bad.invalid"))),
		"expired":                   body(signedBy(signerKey("eu"), validFor(node("XA", "new"), -time.Second))),
		"has no entities":           body(signedBy(signerKey("eu"), aggregate())),
		"no entity in the new copy": body(signedBy(signerKey("eu"), without(node("XA", "new"), "KeyDescriptor"))),
		"no NodeCountry":            body(signedBy(signerKey("eu"), without(node("XA", "new"), "NodeCountry"))),
		"DTD":                       body([]byte("<!DOCTYPE html><html>Maintenance</html>")),
		"elements and attributes":   body(append([]byte("<a>"), bytes.Repeat([]byte("<b/>"), 100_000)...)),
		"5 redirects":               func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, "/eu", http.StatusFound) },
		"no complete answer":        func(w http.ResponseWriter, r *http.Request) { w.(http.Flusher).Flush(); <-r.Context().Done() },
		"over the limit of 1048576": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Encoding", "gzip")
			_, _ = w.Write(bomb.Bytes())
		},
	} {
		web.handle("/eu", handler)
		r.await("XA=a", cause)
	}
	r.stop()

	web.handle("/eu", nil)
	restarted := start(t, o)
	restarted.want("XA=a", "status 404")
	web.put("/eu", good)
	restarted.await("XA=new", "<nil> []\n<nil>")
}

// The path is the stored format: a later release must still find the file.
func TestTheCopyOnDiskIsVerifiedAgain(t *testing.T) {
	o := options(Source{Location: newSite(t).URL + "/down", Trust: anchors(signerKey("eu"))})
	o.CacheFolder = t.TempDir()
	name := fmt.Sprintf("v1/%x", sha256.Sum256([]byte(o.Sources[0].Location)))
	for served, kept := range map[string][][]byte{
		"XA=a": {signedBy(signerKey("eu"), node("XA", "a"))},
		"":     {signedBy(signerKey("stranger"), node("XA", "a")), signedBy(signerKey("eu"), validFor(node("XA", "a"), -time.Second))},
	} {
		for _, document := range kept {
			testenv.Write(t, o.CacheFolder, name, document)
			start(t, o).want(served, "status 404")
		}
	}
}

func TestExpiredMetadataIsNeverUsed(t *testing.T) {
	web, now := newSite(t), &clock{}
	byRole := node("XB", "b")
	validFor(find(byRole, "IDPSSODescriptor"), 2*time.Hour)
	o := options(web.source("eu", validFor(aggregate(
		validFor(node("XA", "a"), time.Hour), byRole, validFor(aggregate(node("XC", "c")), 3*time.Hour), validFor(node("XD", "d"), 9*time.Hour),
	), 4*time.Hour)))
	o.Now, o.Refresh = now.now, time.Hour
	r := start(t, o)
	for _, served := range []string{"XA=a XB=b XC=c XD=d", "XB=b XC=c XD=d", "XC=c XD=d", "XD=d"} {
		r.want(served, "")
		testenv.OK(t, r.Snapshot().Ready())
		now.advance(time.Hour)
	}
	r.want("", "the metadata expired")
	testenv.Refused(t, r.Snapshot().Ready(), "no peer")
}

func TestCacheDurationBringsTheRefreshForward(t *testing.T) {
	web := newSite(t)
	o := options(web.source("eu", aggregate(node("XA", "a").Set("cacheDuration", "P1D")).Set("cacheDuration", "PT1S")))
	o.Refresh = time.Hour
	r := start(t, o)
	web.source("eu", node("XA", "new"))
	r.await("XA=new", "")
}

func TestNoCacheDurationMakesADownloadDear(t *testing.T) {
	for name, c := range map[string]struct {
		root *xmltree.Element
		size int
		want time.Duration
	}{
		"zero on one entity":  {aggregate(node("XA", "a").Set("cacheDuration", "PT0S"), node("XB", "b")), 0, 5 * time.Minute},
		"a second on one":     {aggregate(node("XA", "a").Set("cacheDuration", "PT1S"), node("XB", "b")), 0, 5 * time.Minute},
		"a long time on one":  {aggregate(node("XA", "a").Set("cacheDuration", "PT20M"), node("XB", "b")), 0, 20 * time.Minute},
		"zero on the root":    {aggregate(node("XA", "a")).Set("cacheDuration", "PT0S"), 0, time.Minute},
		"a second, and 50 MB": {aggregate(node("XA", "a")).Set("cacheDuration", "PT1S"), 50e6, 500 * time.Second},
		"expiring, and 50 MB": {validFor(aggregate(node("XA", "a")), time.Hour/2), 50e6, 15 * time.Minute},
	} {
		o := options()
		o.Refresh = time.Hour
		f := feed{registry: &Registry{options: o}, document: testenv.Must(readDocument(c.root, Source{}, o))}
		f.document.size = c.size
		if got := f.interval().Round(10 * time.Second); got != c.want {
			t.Errorf("%s: it waits %s, want %s", name, got, c.want)
		}
	}
}

func TestTheIntervalFollowsExpiryAndBacksOff(t *testing.T) {
	now := time.Now()
	f := feed{registry: &Registry{options: Options{Refresh: time.Hour, Now: func() time.Time { return now }}}}
	f.document = &document{validUntil: now.Add(10 * time.Minute)}
	if got := f.interval(); got != 5*time.Minute {
		t.Errorf("ten minutes from expiry it waits %s", got)
	}
	for failures, longest := range map[int]time.Duration{1: time.Second, 2: 2 * time.Second, 6: 32 * time.Second, 1000: 5 * time.Minute} {
		f.failures = failures
		if f.interval() > longest || f.interval() < longest*3/4 {
			t.Errorf("after %d failures it waits %s", failures, f.interval())
		}
	}
}

func TestOneBrokenEntityOrFileLeavesTheOthers(t *testing.T) {
	badCertificate, badEndpoint := node("XB", "b"), without(node("XC", "c"), "SingleSignOnService")
	find(badCertificate, "X509Certificate").SetText("AAAA")
	find(badEndpoint, "IDPSSODescriptor").Add(md, "SingleSignOnService").
		Set("Binding", "urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST").Set("Location", "javascript:alert(1)")
	folder := t.TempDir()
	testenv.Write(t, folder, "broken.xml", "<md:Entity")
	testenv.Write(t, folder, "README.txt", "not metadata")
	testenv.Write(t, folder, "eu.XML", xmltree.Marshal(aggregate(
		badCertificate, badEndpoint, node("XD", "d").Set("validUntil", "soon"), without(node("XE", "e"), "NodeCountry"), node("XA", "a"))))
	r := start(t, options(Source{Location: folder}, Source{Location: filepath.Join(folder, "missing")}))
	for _, cause := range []string{"not an X.509", "not an http or https URL", "validUntil is not a time", "no NodeCountry", "XML line 1", "no such file"} {
		r.want("XA=a", cause)
	}

	added := testenv.Write(t, folder, "f.xml", xmltree.Marshal(node("XF", "f")))
	r.await("XA=a XF=f", "")
	testenv.Write(t, folder, "f.xml", "<half")
	r.await("XA=a XF=f", "<half> is malformed")
	testenv.Write(t, folder, "f.xml", xmltree.Marshal(node("XF", "g")))
	r.await("XA=a XF=g", "")
	testenv.OK(t, os.Remove(added))
	r.await("XA=a", "")
}

func TestOnlyTheRootsOwnSignatureCounts(t *testing.T) {
	inner := func() *xmltree.Element {
		entity := node("XA", "a").Set("ID", "_same")
		signedBy(signerKey("eu"), entity)
		return entity
	}
	// Under a good root signature, broken inner ones and entities that share an ID do no harm.
	start(t, options(newSite(t).source("eu", aggregate(without(inner(), "SignatureValue"), node("XB", "b").Set("ID", "_same"))))).want("XA=a XB=b", "")

	wrapped := testenv.Write(t, t.TempDir(), "eu.xml", xmltree.Marshal(aggregate(inner(), node("XB", "forged"))))
	start(t, options(Source{Location: wrapped, Trust: anchors(signerKey("eu"))})).want("", "not signed")

	signed := aggregate(node("XA", "a"))
	signedBy(signerKey("eu"), signed)
	find(signed, "KeyInfo").Append(node("XB", "forged"))
	smuggled := testenv.Write(t, t.TempDir(), "eu.xml", xmltree.Marshal(signed))
	start(t, options(Source{Location: smuggled, Trust: anchors(signerKey("eu"))})).want("XA=a", "")
}

func TestAURLIsNeverTrustedUnsigned(t *testing.T) {
	start(t, options(Source{Location: newSite(t).put("/eu", xmltree.Marshal(node("XA", "a")))})).want("", "not signed")
}

func TestTheProxyAndExtraRootsAreUsed(t *testing.T) {
	web := newSite(t)
	source := web.source("eu", node("XA", "a"))

	// A proxy gets the whole URL, so the host in it is never dialled.
	o := options(Source{Location: "http://127.0.0.1:1/eu", Trust: source.Trust})
	o.Client = trust.NewHTTPClient(testenv.Must(url.Parse(web.URL)), nil)
	start(t, o).want("XA=a", "")

	secure := httptest.NewTLSServer(web.Config.Handler)
	defer secure.Close()
	o = options(Source{Location: secure.URL + "/eu", Trust: source.Trust})
	start(t, o).want("", "certificate")
	roots := x509.NewCertPool()
	roots.AddCert(secure.Certificate())
	o.Client = trust.NewHTTPClient(nil, roots)
	start(t, o).want("XA=a", "")

	web.handle("/down", func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, source.Location, http.StatusFound) })
	o.Sources = []Source{{Location: secure.URL + "/down", Trust: source.Trust}}
	start(t, o).want("", "from https to http")
}
