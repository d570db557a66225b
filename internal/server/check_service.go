package server

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"strings"
	"time"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/trust"
)

// CheckServices judges the SPs in a file of metadata as a node with this configuration would. It asks no peer or back end.
func CheckServices(ctx context.Context, c config.Config, file string, now func() time.Time) ([]Finding, error) {
	c.National.Metadata, c.EIDAS.Metadata = []config.Source{{Location: config.Location(file)}}, nil
	c.Wallet, c.OIDC, c.Store.Redis.URL = config.Wallet{}, config.OIDC{}, ""
	withNumbers := c.Binding.Source != ""
	c.Binding = config.Binding{}
	s, own := load(&c, Environment{Log: slog.New(slog.DiscardHandler), Now: now})
	ctx, s.stop = context.WithCancel(ctx)
	s.startRegistries(ctx, true)
	defer s.Close()
	s.AwaitMetadata(ctx)

	snapshot, current := s.serviceProviders.Snapshot(), s.newSides(own)
	for _, source := range snapshot.Sources {
		s.check(source.Location, source.Failure)
	}
	var findings []Finding
	for _, sp := range snapshot.ServiceProviders {
		finding := current.explainServiceProvider(sp, withNumbers)
		finding.noteOversights(sp, current.idp.UsualService(sp), now())
		findings = append(findings, finding)
	}
	if findings == nil && s.problems == nil {
		return nil, errors.New(file + " has no SPSSODescriptor: is it the metadata of an identity provider?")
	}
	return findings, errors.Join(s.problems...)
}

// noteOversights is for an SP's own developer. An operator's list of a whole federation would drown in these.
func (f *Finding) noteOversights(sp *metadata.ServiceProvider, service login.Service, now time.Time) {
	names := service.Attributes.Names()
	if !slices.Contains(names, attrsets.Prid) && !service.Attributes.Openfed {
		f.note("it gets no prid, the identifier to key accounts on: add the entity category %s", attrsets.EidasCategory)
	}
	for _, requested := range service.Attributes.Attributes {
		if !login.CanSupply(service, requested.Name, true) && !service.Attributes.Openfed {
			f.note(
				"it requests %.200q, which it never gets: attributes go by names such as %s",
				requested.Name,
				attrsets.Prid,
			)
		}
	}
	if service.Attributes.Number().Required {
		f.note("it requires a Swedish identity number, which most foreign users lack, so they can't log in")
	}
	if !slices.ContainsFunc(
		sp.Categories, func(category string) bool { return strings.HasSuffix(category, "-sector-sp") },
	) {
		f.note("it names no sector, so member states are told that it is public")
	}
	if len(sp.SigningKeys) == 0 {
		f.note("it has no signing key, so any request that it signs is refused")
	}
	for _, consumer := range sp.Consumers {
		if trust.OnLoopback(consumer.Location) {
			f.note("%.200q is on loopback, which suits the demo and no real users", consumer.Location)
		} else if !strings.HasPrefix(consumer.Location, "https:") {
			f.note("%.200q is not https, so a real node does not use it", consumer.Location)
		}
	}
	if trust.Expired(sp.ValidUntil, now.AddDate(0, 0, 14)) && sp.Problem == nil {
		f.note("its validUntil is within two weeks: a node must be able to fetch a newer copy")
	}
}
