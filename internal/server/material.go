package server

import (
	"crypto/sha256"
	"crypto/x509"
	"fmt"
	"net/url"
	"slices"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/ops/health"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/web/theme"
)

// findings are what loading showed.
type findings struct {
	problems []error
	warnings []string
	// certificates are those whose expiry is watched.
	certificates []health.Certificate
}

// material is what the files named by the configuration hold, but for our own keys.
type material struct {
	findings
	secret keys.Secret
	policy *policyFile
	theme  *theme.Theme

	serviceSources, eidasSources []metadata.Source
	proxy                        *url.URL
	roots                        *x509.CertPool
}

// loadMaterial goes on past a problem, so that all are listed at once. It
// passes over what is not configured, which config has already judged.
func loadMaterial(c *config.Config) *material {
	m := &material{}
	var err error
	if c.SecretFile != "" {
		m.secret, err = keys.LoadSecret(string(c.SecretFile))
		m.check("secret_file", err)
	}
	m.policy, err = loadPolicyFile(c.Prid)
	m.check("prid.policy", err)
	if c.Prid.Policy == "" {
		m.warnings = append(m.warnings, "prid.policy is not set, so no country has a rule of its own")
	}
	m.theme = m.loadTheme(c.Pages, c.Organization)
	m.serviceSources = m.sources("national.metadata", c.National.Metadata)
	m.eidasSources = m.sources("eidas.metadata", c.EIDAS.Metadata)
	unbound := slices.DeleteFunc(slices.Clone(m.eidasSources), func(s metadata.Source) bool {
		return s.Trust == nil || s.Country != ""
	})
	if len(unbound) > 1 {
		m.warnings = append(m.warnings, "eidas.metadata has several signed sources without country, "+
			"and each of their signers can speak for any country: set country on every source that one country controls")
	}
	m.loadTransport(c.Metadata)
	return m
}

func (m *material) loadTransport(c config.Metadata) {
	if c.Proxy != "" {
		m.proxy, _ = url.Parse(c.Proxy)
	}
	m.roots = m.loadRoots("metadata.ca_file", c.CAFile)
}

func (f *findings) check(key string, err error) {
	if err != nil {
		f.problems = append(f.problems, fmt.Errorf("%s: %w", key, err))
	}
}

func isStrict(c config.EIDAS) bool { return c.Algorithms == "strict" }

// sources leaves out a source whose anchors can't be read: without them it would be trusted unsigned.
func (m *material) sources(key string, configured []config.Source) (sources []metadata.Source) {
	for i, c := range configured {
		source := metadata.Source{Location: string(c.Location), Country: c.Country, SkipRevocation: c.SkipRevocation}
		var err error
		source.Trust, err = m.anchors(fmt.Sprintf("%s.%d.trust", key, i), c.Trust)
		if err == nil && source.Location != "" {
			sources = append(sources, source)
		}
	}
	return sources
}

// anchors returns nil for no file.
func (f *findings) anchors(key string, file config.Path) ([]keys.Certificate, error) {
	if file == "" {
		return nil, nil
	}
	anchors, err := keys.LoadCertificates(string(file))
	f.check(key, err)
	for i, anchor := range anchors {
		f.watchExpiry(fmt.Sprintf("%s.%d", key, i), anchor.DER)
	}
	return anchors, err
}

func (f *findings) watchExpiry(key string, der []byte) {
	if certificate, err := x509.ParseCertificate(der); err == nil {
		f.certificates = append(f.certificates, health.Certificate{
			Key:         key,
			NotBefore:   certificate.NotBefore,
			NotAfter:    certificate.NotAfter,
			Kind:        keys.Describe(certificate.PublicKey),
			Fingerprint: fmt.Sprintf("%x", sha256.Sum256(der)),
		})
	}
}

// loadRoots adds a file's certificates to the system's. With no file it returns nil, which means the system's.
func (f *findings) loadRoots(key string, file config.Path) *x509.CertPool {
	return f.addRoots(nil, key, file)
}

// addRoots returns a pool with a file's certificates beside the earlier ones, which are the system's if nil.
func (f *findings) addRoots(earlier *x509.CertPool, key string, file config.Path) *x509.CertPool {
	if file == "" {
		return earlier
	}
	certificates, err := keys.LoadCertificates(string(file))
	f.check(key, err)
	roots, err := x509.SystemCertPool()
	if earlier != nil {
		roots = earlier.Clone()
	} else if err != nil {
		roots = x509.NewCertPool()
	}
	for _, certificate := range certificates {
		parsed, err := x509.ParseCertificate(certificate.DER)
		f.check(key, err)
		if err == nil {
			roots.AddCert(parsed)
		}
	}
	return roots
}
