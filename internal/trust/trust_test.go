package trust_test

import (
	"crypto"
	"errors"
	"net/http"
	"net/http/httptest"
	"sync"
	"testing"
	"time"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/pki"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/trust"
)

// The rest of the package is tested through SAML metadata, in internal/saml/metadata.
func TestADocumentOfAnyFormatCanBeFetchedKeptAndRevoked(t *testing.T) {
	var served sync.Map
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := served.Load(r.URL.Path)
		_, _ = w.Write(body.([]byte))
	}))
	defer site.Close()
	root := pki.Issue(t, "root", nil, pki.IsCA)
	leaf := pki.Issue(t, "leaf", &root, pki.NamingCRL(site.URL+"/crl", nil))
	certificate := func(c pki.Certified) []keys.Certificate { return []keys.Certificate{{DER: c.Raw, Key: c.PublicKey}} }

	client := &trust.Client{Timeout: time.Minute, Now: time.Now, Cache: trust.Cache{Folder: t.TempDir(), MaxBytes: 1 << 20}}
	client.UseHTTP(site.Client())
	remote := trust.Remote{Client: client, URL: site.URL + "/list", MaxBytes: 100}
	accept := func([]byte) error {
		anyKey := trust.Rules{CheckKey: func(crypto.PublicKey) error { return nil }}
		signer, err := trust.Signer{Key: leaf.PublicKey, Offered: certificate(leaf)}.Under(certificate(root), anyKey, time.Now())
		if err == nil {
			_, err = client.CheckRevocation(t.Context(), signer, false)
		}
		return err
	}
	served.Store("/crl", pki.CRL(root, nil))
	served.Store("/list", []byte("first"))
	testenv.OK(t, remote.Fetch(t.Context(), accept))

	served.Store("/crl", pki.CRL(root, nil, leaf))
	served.Store("/list", []byte("second"))
	if err := remote.Fetch(t.Context(), accept); !errors.Is(err, trust.ErrRevoked) {
		t.Errorf("a revoked signer gives %v", err)
	}
	if kept, _ := remote.Kept(); string(kept) != "first" {
		t.Errorf("the last good copy is %q", kept)
	}
}
