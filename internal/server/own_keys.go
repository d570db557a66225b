package server

import (
	"cmp"
	"crypto/x509"
	"fmt"
	"slices"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/front/samlidp"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/keys/hsm"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/source/samlsp"
	"example.org/eidas-connector/internal/store"
)

// maxRetired bounds the replaced decryption keys that are kept until a restart.
const maxRetired = 2

// ownKeys are the keys that reload when their files change.
type ownKeys struct {
	findings
	tls, idm                      keys.Pair
	idpSigning                    keys.Pair
	eidasSigning, metadataSigning keys.Pair
	idpNext, eidasNext            []keys.Certificate
	idpEncryption                 []keys.Pair
	eidasEncryption               []keys.Pair
	openID                        openIDKeys
	wallet                        walletKeys
	sealer                        *store.Sealer
	// The CAs of the services that we call with them.
	idmRoots, matchingRoots *x509.CertPool
	// inToken are those that can be lost while we run.
	inToken []pinger
}

type pinger interface{ Ping() error }

func keyFiles(c *config.Config) (files []string) {
	paths := append(
		[]config.Path{c.National.NextSigningCert, c.EIDAS.NextSigningCert, c.Matching.CAFile, c.Binding.IDM.CAFile},
		c.Store.SealingSecrets...)
	singles := []config.KeyPair{
		c.TLS,
		c.Binding.IDM.Signing,
		c.National.Signing,
		c.EIDAS.Signing,
		c.EIDAS.MetadataSigning,
	}
	openIDPairs, openIDPaths := openIDKeyFiles(c.OIDC)
	walletPairs, walletPaths := walletKeyFiles(c)
	paths = slices.Concat(paths, openIDPaths, walletPaths)
	for _, pair := range slices.Concat(singles, c.National.Encryption, c.EIDAS.Encryption, openIDPairs, walletPairs) {
		paths = append(paths, pair.Cert, pair.Key, pair.Store)
	}
	for _, path := range paths {
		if path != "" {
			files = append(files, string(path))
		}
	}
	return files
}

func loadOwnKeys(c *config.Config, secret keys.Secret) *ownKeys {
	k := &ownKeys{}
	k.tls = k.pair("tls", c.TLS, samlidp.Policy())
	k.idpSigning = k.pair("national.signing", c.National.Signing, samlidp.Policy())
	k.idpNext = k.next("national.next_signing_cert", c.National.NextSigningCert, samlidp.Policy())
	k.idpEncryption = k.pairs("national.encryption", c.National.Encryption, samlidp.Policy())
	k.loadEIDASKeys(c.EIDAS)
	k.loadOpenIDKeys(c.OIDC, c.BaseURL)
	k.loadWalletKeys(c)
	k.idm = k.pair("binding.idm.signing", c.Binding.IDM.Signing, samlidp.Policy())
	if k.idm.Key == nil {
		k.idm = k.idpSigning
	}
	k.matchingRoots = k.loadRoots("matching.ca_file", c.Matching.CAFile)
	k.idmRoots = k.loadRoots("binding.idm.ca_file", c.Binding.IDM.CAFile)

	var sealing []keys.Secret
	for i, path := range c.Store.SealingSecrets {
		loaded, err := keys.LoadSecret(string(path))
		k.check(fmt.Sprintf("store.sealing_secrets.%d", i), err)
		sealing = append(sealing, loaded)
	}
	if sealing == nil {
		sealing = []keys.Secret{secret}
	}
	k.sealer = store.NewSealer("store sealing", sealing...)
	return k
}

// inherit keeps decrypting with keys that have been replaced: peers use the old
// one until they have fetched our metadata again.
func (k *ownKeys) inherit(previous *ownKeys) {
	k.eidasEncryption = withRetired(k.eidasEncryption, previous.eidasEncryption)
	k.idpEncryption = withRetired(k.idpEncryption, previous.idpEncryption)
	k.openID.inherit(previous.openID)
}

func withRetired(pairs, previous []keys.Pair) []keys.Pair {
	limit := len(pairs) + maxRetired
	for _, old := range previous {
		same := func(pair keys.Pair) bool { return keys.Equal(pair.Key.Public(), old.Key.Public()) }
		if len(pairs) < limit && !slices.ContainsFunc(pairs, same) {
			pairs = append(pairs, old)
		}
	}
	return pairs
}

func loadPair(c config.KeyPair) (pair keys.Pair, err error) {
	switch {
	case c.Store != "":
		return keys.Store{
			Path:        string(c.Store),
			Alias:       c.Alias,
			Password:    c.Password,
			KeyPassword: c.KeyPassword,
		}.Load()
	case c.PKCS11.Module == "":
		return keys.LoadProtectedPair(string(c.Cert), string(c.Key), cmp.Or(c.KeyPassword, c.Password))
	}
	var chain []keys.Certificate
	if c.Cert != "" {
		chain, err = keys.LoadCertificates(string(c.Cert))
		if err != nil {
			return pair, err
		}
	}
	return hsm.Open(
		hsm.Reference{Module: string(c.PKCS11.Module), Token: c.PKCS11.Token, Label: c.PKCS11.Label, PIN: c.PKCS11.PIN},
		chain,
	)
}

func (k *ownKeys) pair(key string, c config.KeyPair, policy xmlsec.Policy) keys.Pair {
	if !c.Complete() {
		return keys.Pair{}
	}
	pair, err := loadPair(c)
	if err == nil {
		err = policy.CheckKey(pair.Key.Public())
		k.watchExpiry(key, pair.Chain[0])
	}
	if remote, inToken := pair.Key.(pinger); inToken {
		k.inToken = append(k.inToken, remote)
	}
	k.check(key, err)
	return pair
}

func (k *ownKeys) pairs(key string, files []config.KeyPair, policy xmlsec.Policy) (pairs []keys.Pair) {
	for i, pair := range files {
		pairs = append(pairs, k.pair(fmt.Sprintf("%s.%d", key, i), pair, policy))
	}
	return pairs
}

// next takes the file's first certificate only. The rest is a chain, and a CA's key must not become ours.
func (k *ownKeys) next(key string, file config.Path, policy xmlsec.Policy) []keys.Certificate {
	if file == "" {
		return nil
	}
	certificates, err := keys.LoadCertificates(string(file))
	if err == nil && slices.ContainsFunc(certificates[1:], certificates[0].Issued) {
		err = fmt.Errorf("%s begins with a CA's certificate: put the key's own first", file)
	} else if err == nil {
		certificates, err = certificates[:1], policy.CheckKey(certificates[0].Key)
		k.watchExpiry(key, certificates[0].DER)
	}
	k.check(key, err)
	return certificates
}

// loadEIDASKeys warns of what eIDAS forbids and nodes tolerate. In strict mode it is refused.
func (k *ownKeys) loadEIDASKeys(c config.EIDAS) {
	policy := samlsp.MetadataPolicy(false)
	k.eidasSigning = k.pair("eidas.signing", c.Signing, policy)
	k.eidasNext = k.next("eidas.next_signing_cert", c.NextSigningCert, policy)
	k.eidasEncryption = k.pairs("eidas.encryption", c.Encryption, policy)
	k.metadataSigning = k.pair("eidas.metadata_signing", c.MetadataSigning, policy)

	advise := func(key, problem string) {
		if isStrict(c) {
			k.problems = append(k.problems, fmt.Errorf("%s: %s", key, problem))
		} else {
			k.warnings = append(k.warnings, key+": "+problem)
		}
	}
	adviseOnSize := func(key string, pair keys.Pair) {
		if pair.Key != nil && samlsp.Policy(true).CheckKey(pair.Key.Public()) != nil {
			advise(key, "eIDAS wants an RSA key of 3072 bits or more, and member states may refuse this one")
		}
	}
	adviseOnSize("eidas.signing", k.eidasSigning)
	adviseOnSize("eidas.metadata_signing", k.metadataSigning)
	if len(k.eidasEncryption) > 0 && k.eidasEncryption[0].Key != nil {
		published := k.eidasEncryption[0]
		adviseOnSize("eidas.encryption.0", published)
		if k.eidasSigning.Key != nil && keys.Equal(published.Key.Public(), k.eidasSigning.Key.Public()) {
			advise("eidas.encryption.0", "eIDAS wants different keys for signing and encryption")
		}
	}
	// A request carries the key's own certificate, and the metadata its signer's whole chain.
	if k.metadataSigning.Key == nil {
		k.metadataSigning = k.eidasSigning
		k.warnOfWeakCertificates("eidas.signing", k.eidasSigning.Chain)
		return
	}
	k.warnOfWeakCertificates("eidas.metadata_signing", k.metadataSigning.Chain)
	k.warnOfWeakCertificates("eidas.signing", k.eidasSigning.Chain[:min(1, len(k.eidasSigning.Chain))])
}

var weakSignatures = []x509.SignatureAlgorithm{x509.MD5WithRSA, x509.SHA1WithRSA, x509.DSAWithSHA1, x509.ECDSAWithSHA1}

// warnOfWeakCertificates has the EU node's rule for every certificate in a signature.
func (k *ownKeys) warnOfWeakCertificates(key string, chain [][]byte) {
	for i, der := range chain {
		var fault string
		certificate, err := x509.ParseCertificate(der)
		switch {
		case err != nil:
			continue // Java reads some that Go can't
		case slices.Contains(weakSignatures, certificate.SignatureAlgorithm):
			fault = "is signed with " + certificate.SignatureAlgorithm.String()
		case i > 0 && samlsp.Policy(true).CheckKey(certificate.PublicKey) != nil:
			fault = "has an " + keys.Describe(certificate.PublicKey) + " key"
		default:
			continue
		}
		k.warnings = append(
			k.warnings,
			fmt.Sprintf(
				"%s: certificate %d %s, and an EU node refuses a signature that carries one below RSA-3072, P-256 or SHA-256",
				key,
				i+1,
				fault,
			),
		)
	}
}
