package server

import (
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"net/url"
	"slices"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/memberstate"
	"example.org/eidas-connector/internal/metadata"
	"example.org/eidas-connector/internal/national"
	"example.org/eidas-connector/internal/xmlsec"
)

// material is what the files named by the configuration hold.
type material struct {
	secret keys.Secret
	tls    *tls.Config
	policy *policyFile

	nationalSigning               keys.Pair
	eidasSigning, metadataSigning keys.Pair
	nationalEncryption            []keys.Pair
	eidasEncryption               []keys.Pair

	nationalSources, eidasSources []metadata.Source
	proxy                         *url.URL
	roots                         *x509.CertPool

	problems []error
	warnings []string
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
	if pair := m.pair("tls", c.TLS, national.Policy()); pair.Key != nil {
		m.tls = tlsConfig(pair)
	}
	m.nationalSigning = m.pair("national.signing", c.National.Signing, national.Policy())
	m.nationalEncryption = m.pairs("national.encryption", c.National.Encryption, national.Policy())
	m.loadEIDASKeys(c.EIDAS)

	m.nationalSources = m.sources("national.metadata", c.National.Metadata)
	m.eidasSources = m.sources("eidas.metadata", c.EIDAS.Metadata)
	unbound := slices.DeleteFunc(slices.Clone(m.eidasSources), func(s metadata.Source) bool { return s.Trust == nil || s.Country != "" })
	if len(unbound) > 1 {
		m.warnings = append(m.warnings, "eidas.metadata has several signed sources without country, "+
			"and each of their signers can speak for any country: set country on every source that one country controls")
	}
	if c.Metadata.Proxy != "" {
		m.proxy, _ = url.Parse(c.Metadata.Proxy)
	}
	m.loadRoots(c.Metadata.CAFile)
	return m
}

func (m *material) check(key string, err error) {
	if err != nil {
		m.problems = append(m.problems, fmt.Errorf("%s: %w", key, err))
	}
}

func (m *material) pair(key string, files config.KeyPair, policy xmlsec.Policy) keys.Pair {
	if files.Cert == "" || files.Key == "" {
		return keys.Pair{}
	}
	pair, err := keys.LoadPair(string(files.Cert), string(files.Key))
	if err == nil {
		err = policy.CheckKey(pair.Key.Public())
	}
	m.check(key, err)
	return pair
}

func (m *material) pairs(key string, files []config.KeyPair, policy xmlsec.Policy) (pairs []keys.Pair) {
	for i, pair := range files {
		pairs = append(pairs, m.pair(fmt.Sprintf("%s.%d", key, i), pair, policy))
	}
	return pairs
}

// loadEIDASKeys warns of what eIDAS forbids and nodes tolerate. In strict mode it is refused.
func (m *material) loadEIDASKeys(c config.EIDAS) {
	policy := memberstate.MetadataPolicy(false)
	m.eidasSigning = m.pair("eidas.signing", c.Signing, policy)
	m.eidasEncryption = m.pairs("eidas.encryption", c.Encryption, policy)
	m.metadataSigning = m.pair("eidas.metadata_signing", c.MetadataSigning, policy)

	advise := func(key, problem string) {
		if isStrict(c) {
			m.problems = append(m.problems, fmt.Errorf("%s: %s", key, problem))
		} else {
			m.warnings = append(m.warnings, key+": "+problem)
		}
	}
	adviseOnSize := func(key string, pair keys.Pair) {
		if pair.Key != nil && memberstate.Policy(true).CheckKey(pair.Key.Public()) != nil {
			advise(key, "eIDAS wants an RSA key of 3072 bits or more, and member states may refuse this one")
		}
	}
	adviseOnSize("eidas.signing", m.eidasSigning)
	adviseOnSize("eidas.metadata_signing", m.metadataSigning)
	if len(m.eidasEncryption) > 0 && m.eidasEncryption[0].Key != nil {
		published := m.eidasEncryption[0]
		adviseOnSize("eidas.encryption.0", published)
		if m.eidasSigning.Key != nil && keys.Equal(published.Key.Public(), m.eidasSigning.Key.Public()) {
			advise("eidas.encryption.0", "eIDAS wants different keys for signing and encryption")
		}
	}
	if m.metadataSigning.Key == nil {
		m.metadataSigning = m.eidasSigning
	}
}

func isStrict(c config.EIDAS) bool { return c.Algorithms == "strict" }

// sources leaves out a source whose anchors can't be read: without them it would be trusted unsigned.
func (m *material) sources(key string, configured []config.Source) (sources []metadata.Source) {
	for i, c := range configured {
		source := metadata.Source{Location: string(c.Location), Country: c.Country, SkipRevocation: c.SkipRevocation}
		var err error
		if c.Trust != "" {
			source.Trust, err = keys.LoadCertificates(string(c.Trust))
			m.check(fmt.Sprintf("%s.%d.trust", key, i), err)
		}
		if err == nil && source.Location != "" {
			sources = append(sources, source)
		}
	}
	return sources
}

func (m *material) loadRoots(file config.Path) {
	if file == "" {
		return
	}
	certificates, err := keys.LoadCertificates(string(file))
	m.check("metadata.ca_file", err)
	if m.roots, err = x509.SystemCertPool(); err != nil {
		m.roots = x509.NewCertPool()
	}
	for _, certificate := range certificates {
		parsed, err := x509.ParseCertificate(certificate.DER)
		if m.check("metadata.ca_file", err); err == nil {
			m.roots.AddCert(parsed)
		}
	}
}

// tlsConfig follows the eIDAS Cryptographic Requirements, section 2: forward secrecy, and no CBC.
func tlsConfig(pair keys.Pair) *tls.Config {
	return &tls.Config{
		Certificates: []tls.Certificate{{Certificate: pair.Chain, PrivateKey: pair.Key}},
		MinVersion:   tls.VersionTLS12,
		CipherSuites: []uint16{
			tls.TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256, tls.TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384,
			tls.TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256, tls.TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384,
		},
	}
}
