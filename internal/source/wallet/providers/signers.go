package providers

import (
	"context"
	"crypto"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/trust"
)

// Signer is a key that may sign one provider's PIDs.
type Signer struct {
	Key      crypto.PublicKey
	Provider *Provider

	organization []string
}

// candidate is a party whose anchors vouch for a signer. Its provider is nil if it is not configured.
type candidate struct {
	provider *Provider
	country  eidas.Country
	signer   trust.Signer
}

// Identify returns the one provider whose PIDs the chain's first certificate may sign.
func (s *Snapshot) Identify(ctx context.Context, chain [][]byte) (Signer, error) {
	sum := sha256.Sum256(fmt.Appendf(nil, "%x", chain))
	now := s.directory.options.Client.Now()
	signer, err := s.signers.Get(string(sum[:]), func() (none trust.Lease[Signer], _ error) {
		found, err := s.find(chain, now)
		if err == nil {
			err = s.directory.checkRevocation(ctx, found.signer)
		}
		if err != nil {
			return none, err
		}
		until := trust.Earliest(now.Add(s.directory.options.Refresh), found.signer.Certificate().NotAfter)
		until = trust.Earliest(until, found.signer.NotAfter())
		signer := Signer{found.signer.Key, found.provider, found.signer.Certificate().Subject.Organization}
		return trust.Lease[Signer]{Value: signer, Renew: until, Expires: until}, nil
	})
	if err != nil {
		return Signer{}, err
	}
	return signer, signer.Provider.Problem(now)
}

func (s *Snapshot) find(chain [][]byte, now time.Time) (candidate, error) {
	offered, err := parseChain(chain)
	if err != nil {
		return candidate{}, err
	}
	candidates := s.candidates(offered, now)
	// Where parties share a CA, the signer is the one's who has pinned it, or else whose country its certificate names.
	candidates = prefer(candidates, func(c candidate) bool { return c.signer.IsPinned() })
	candidates = prefer(candidates, func(c candidate) bool {
		named := c.signer.Certificate().Subject.Country
		return len(named) == 1 && c.country.Same(eidas.Country(named[0]))
	})
	switch {
	case len(candidates) == 0:
		return candidate{}, errors.New("its signer is no trusted provider's")
	case len(candidates) > 1:
		return candidate{}, errors.New("its signer could be that of several providers, whose numbers may overlap")
	case candidates[0].provider == nil:
		return candidate{}, errors.New("its provider is in a trust list, and is not configured")
	case candidates[0].signer.IsPinned():
		return candidates[0], nil
	}
	return candidates[0], s.checkCertified(candidates[0])
}

// checkCertified is for a signer that only a CA vouches for. That CA may serve others too.
func (s *Snapshot) checkCertified(c candidate) error {
	certificate := c.signer.Certificate()
	if !isForPIDs(certificate) {
		return errors.New("its signer is not pinned, and its certificate lacks the QcType of a PID signer")
	}
	if owner, isPinned := s.pins[keyID(c.signer.Key)]; isPinned && !owner.is(c.provider.Settings) {
		isOwnListing := c.provider.ListedAs == "" && slices.ContainsFunc(owner.Issuance, c.provider.hasAnchor)
		if !isOwnListing {
			return errors.New("a trust list has given its signer to another provider")
		}
	}
	// A test PKI may put one made-up country in all its certificates.
	for _, code := range certificate.Subject.Country {
		if !c.country.Same(eidas.Country(code)) && !slices.Contains(certificate.Issuer.Country, code) {
			return errors.New("its signer's certificate is for another country than the provider's")
		}
	}
	return nil
}

func (p *Provider) hasAnchor(certificate keys.Certificate) bool {
	return slices.ContainsFunc(
		p.Issuance, func(own keys.Certificate) bool { return keys.Equal(own.Key, certificate.Key) },
	)
}

func (s *Snapshot) candidates(offered []keys.Certificate, now time.Time) (all []candidate) {
	for _, provider := range s.Providers {
		if signer, err := signerUnder(provider.Issuance, offered, now); err == nil {
			all = append(all, candidate{provider, provider.Country, signer})
		}
	}
	// Certificates that the operator has given a provider by hand count above what a list says of them.
	if slices.ContainsFunc(all, func(c candidate) bool { return c.provider.ListedAs == "" }) {
		return all
	}
	for _, entity := range s.Unconfigured {
		if signer, err := signerUnder(entity.Issuance, offered, now); err == nil {
			all = append(all, candidate{nil, entity.Country, signer})
		}
	}
	return all
}

// prefer returns the candidates that fit, or all if none does.
func prefer(all []candidate, fits func(candidate) bool) []candidate {
	if !slices.ContainsFunc(all, fits) {
		return all
	}
	return slices.DeleteFunc(all, func(c candidate) bool { return !fits(c) })
}

// StatusKey returns the key of a chain's first certificate, if that may sign the status lists for a signer's PIDs.
func (s *Snapshot) StatusKey(ctx context.Context, of Signer, chain [][]byte) (crypto.PublicKey, error) {
	provider := of.Provider
	offered, err := parseChain(chain)
	if err != nil {
		return nil, err
	}
	anchors := provider.Revocation
	if anchors == nil {
		anchors = provider.Issuance
	}
	signer, err := signerUnder(anchors, offered, s.directory.options.Client.Now())
	if err == nil && provider.Revocation == nil && !signer.IsPinned() &&
		!slices.Equal(signer.Certificate().Subject.Organization, of.organization) {
		return nil, errors.New("its signer is of another organisation than the PID's")
	} else if err != nil {
		return nil, errors.New("its signer is not one of the provider's for status lists")
	}
	return signer.Key, s.directory.checkRevocation(ctx, signer)
}

// checkRevocation outlasts the request that has called for it, since others may wait for the verdict.
func (d *Directory) checkRevocation(ctx context.Context, signer trust.Signer) error {
	_, err := d.options.LookUps.CheckRevocation(context.WithoutCancel(ctx), signer, false)
	return err
}
