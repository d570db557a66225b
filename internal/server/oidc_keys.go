package server

import (
	"crypto"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/files/textfile"
	"example.org/eidas-connector/internal/front/oidc"
	"example.org/eidas-connector/internal/front/oidc/clients"
	"example.org/eidas-connector/internal/front/samlidp"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/keys/jws"
)

const maxTrustMark = 64 << 10

// openIDKeys are the OpenID Provider's part of our own keys.
type openIDKeys struct {
	signing, encryption []keys.Pair
	// offered counts the encryption keys that are not retired.
	offered int
	// next are to sign soon, and retired did until a reload.
	next    []keys.Certificate
	retired []keys.Pair

	federation     keys.Pair
	federationNext []keys.Certificate
	trustMarks     []clients.TrustMark
}

func openIDKeyFiles(c config.OIDC) (pairs []config.KeyPair, others []config.Path) {
	pairs = slices.Concat(c.Signing, c.Encryption, []config.KeyPair{c.Federation.Signing})
	return pairs, append(slices.Clone(c.Federation.TrustMarks), c.Federation.NextSigningCert)
}

func (k *ownKeys) loadOpenIDKeys(c config.OIDC, issuer string) {
	if !c.IsOn() {
		return
	}
	o, policy := &k.openID, samlidp.Policy()
	o.signing = k.pairs("oidc.signing", c.Signing, policy)
	if o.signing == nil {
		o.signing, o.next = []keys.Pair{k.idpSigning}, k.idpNext
	}
	o.encryption = k.pairs("oidc.encryption", c.Encryption, policy)
	o.offered = len(o.encryption)
	o.federation = k.pair("oidc.federation.signing", c.Federation.Signing, policy)
	o.federationNext = k.next("oidc.federation.next_signing_cert", c.Federation.NextSigningCert, policy)

	if c.Federation.TrustAnchor != "" && !c.Federation.Signing.Complete() {
		o.federation = o.signing[0]
		k.warnings = append(k.warnings, "oidc.federation.signing is not set, so the key that signs tokens is also "+
			"the one that the federation knows us by: give it one of its own before you register")
	}

	signing := signers(o.signing)
	for _, key := range signers(o.encryption) {
		if slices.ContainsFunc(
			signing, func(other crypto.Signer) bool { return keys.Equal(key.Public(), other.Public()) },
		) {
			k.problems = append(
				k.problems, errors.New("oidc.encryption: a key can't be for both signing and encryption"),
			)
		}
	}
	hasRS256 := func(key crypto.Signer) bool { return slices.Contains(jws.AlgorithmsOf(key.Public()), "RS256") }
	if signing != nil && !slices.ContainsFunc(signing, hasRS256) {
		k.warnings = append(k.warnings, "oidc.signing has no RSA key, and most clients expect RS256: add one")
	}
	for i, path := range c.Federation.TrustMarks {
		mark, err := loadTrustMark(string(path), issuer)
		k.check(fmt.Sprintf("oidc.federation.trust_marks.%d", i), err)
		o.trustMarks = append(o.trustMarks, mark)
	}
}

func loadTrustMark(path, issuer string) (clients.TrustMark, error) {
	data, err := textfile.ReadFile(path, maxTrustMark)
	if err != nil {
		return clients.TrustMark{}, err
	}
	text, _ := textfile.Decode(data) // what can't be decoded is no trust mark
	token := strings.TrimSpace(text)
	claims, err := clients.PeekAtMark(token)
	if err != nil {
		return clients.TrustMark{}, fmt.Errorf("%s: %w", path, err)
	}
	if claims.Subject != issuer {
		return clients.TrustMark{}, fmt.Errorf("%s is issued to %.200q, and not to base_url", path, claims.Subject)
	}
	return clients.TrustMark{Type: claims.Type, Token: token}, nil
}

// inherit keeps publishing a signing key that has been replaced, since its tokens are still on their way.
func (o *openIDKeys) inherit(previous openIDKeys) {
	o.encryption = withRetired(o.encryption, previous.encryption)
	o.retired = withRetired(slices.Clone(o.signing), slices.Concat(previous.signing, previous.retired))[len(o.signing):]
}

// signers leaves out the keys that could not be loaded.
func signers(pairs []keys.Pair) (loaded []crypto.Signer) {
	for _, pair := range pairs {
		if pair.Key != nil {
			loaded = append(loaded, pair.Key)
		}
	}
	return loaded
}

func (o openIDKeys) forProvider() oidc.Keys {
	set := oidc.Keys{Signing: signers(o.signing), Verifying: keys.PublicKeys(o.next), Decrypting: signers(o.encryption)}
	set.Offered = min(o.offered, len(set.Decrypting))
	for _, pair := range o.retired {
		set.Verifying = append(set.Verifying, pair.Key.Public())
	}
	return set
}
