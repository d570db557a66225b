package metadata

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/trust"
)

// verifyRoot returns what a document's signature covers, if the anchors vouch for its signer.
func verifyRoot(
	root *xmltree.Element,
	anchors []keys.Certificate,
	policy xmlsec.Policy,
	now time.Time,
) (*xmltree.Element, trust.Signer, error) {
	offered, _ := readCertificates(
		root.Child(xmlsec.DS, "Signature").Child(xmlsec.DS, "KeyInfo"),
	) // a pinned key needs none

	verified, err := xmlsec.Verify(root, keys.PublicKeys(anchors), policy)
	if errors.Is(err, xmlsec.ErrSignature) {
		verified, err = xmlsec.Verify(root, keys.PublicKeys(offered), policy)
	}
	if err != nil {
		return nil, trust.Signer{}, err
	}
	signer, err := vouchFor(trust.Signer{Key: verified.Key(), Offered: offered}, anchors, policy, now)
	if err != nil {
		return nil, trust.Signer{}, err
	}
	return verified.Element(), signer, nil
}

// vouchFor holds the signer's certificates to the same policy as its signature.
func vouchFor(
	signer trust.Signer,
	anchors []keys.Certificate,
	policy xmlsec.Policy,
	now time.Time,
) (trust.Signer, error) {
	rules := trust.Rules{CheckKey: policy.CheckKey, AllowPKCS1: slices.Contains(policy.Signatures, xmlsec.RSASHA256)}
	vouched, err := signer.Under(anchors, rules, now)
	if errors.Is(err, trust.ErrUnknownSigner) {
		return vouched, xmlsec.ErrSignature
	} else if err != nil {
		return vouched, fmt.Errorf("%w, and the signer has no valid path to one: %w", xmlsec.ErrSignature, err)
	}
	return vouched, nil
}
