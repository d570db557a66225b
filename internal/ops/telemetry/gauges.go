package telemetry

import (
	"strings"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"example.org/eidas-connector/internal/ops/health"
)

func describe(name, help string, labels ...string) *prometheus.Desc {
	return prometheus.NewDesc(name, help, labels, nil)
}

var (
	buildInfo     = describe("connector_build_info", "Always 1.", "version")
	ready         = describe("connector_ready", "1 if logins can succeed.")
	componentUp   = describe("connector_component_up", "1 if the component works.", "component")
	countryUp     = describe("connector_country_up", "1 if the country can be chosen.", "country")
	providers     = describe("connector_service_providers", "SPs that can be served.")
	unusable      = describe("connector_service_providers_unusable", "SPs in the metadata that no login can serve.")
	openIDClients = describe("connector_oidc_clients", "OpenID clients that are known.", "usable")
	pidProviderUp = describe(
		"connector_pid_provider_up", "1 if the provider's wallets can be used.", "provider", "country",
	)
	sourceUp = describe(
		"connector_metadata_source_up", "1 if the latest attempt to load the source succeeded.", "side", "source",
	)
	sourceAge = describe(
		"connector_metadata_age_seconds", "Time since the source last confirmed our copy.", "side", "source",
	)
	sourceExpiry = describe(
		"connector_metadata_expiry_timestamp_seconds",
		"When our copy of the source stops being valid.",
		"side",
		"source",
	)
	keyExpiry = describe(
		"connector_certificate_expiry_timestamp_seconds",
		"When a certificate of ours or a trust anchor expires.",
		"key",
	)
)

// gauges is a collector that turns the status into metrics.
type gauges func() health.Status

func (gauges) Describe(out chan<- *prometheus.Desc) {
	gauges := []*prometheus.Desc{
		buildInfo, ready, componentUp, countryUp, providers, unusable, sourceUp, sourceAge, sourceExpiry, keyExpiry,
		openIDClients, pidProviderUp,
	}
	for _, gauge := range gauges {
		out <- gauge
	}
}

func (g gauges) Collect(out chan<- prometheus.Metric) {
	type series struct {
		gauge  *prometheus.Desc
		labels string
	}
	// A repeated series, as from a source that is listed twice, would fail the whole scrape.
	sent := map[series]bool{}
	send := func(gauge *prometheus.Desc, value float64, labels ...string) {
		id := series{gauge, strings.Join(labels, "\x00")}
		metric, err := prometheus.NewConstMetric(gauge, prometheus.GaugeValue, value, labels...)
		if err == nil && !sent[id] {
			sent[id] = true
			out <- metric
		}
	}
	status := g()
	send(buildInfo, 1, status.Version)
	send(ready, one(status.Ready))
	send(providers, float64(status.ServiceProviders))
	send(unusable, float64(len(status.Services)-status.ServiceProviders))
	byVerdict := map[bool]float64{}
	for _, client := range status.Clients {
		byVerdict[client.Healthy]++
	}
	send(openIDClients, byVerdict[true], "true")
	send(openIDClients, byVerdict[false], "false")
	for _, provider := range status.Providers {
		send(pidProviderUp, one(provider.Healthy), provider.Name, provider.Country)
	}
	for _, component := range status.Components {
		send(componentUp, one(component.Healthy), component.Name)
	}
	up := map[string]bool{}
	for _, country := range status.Countries {
		up[country.Code] = up[country.Code] || country.Healthy
	}
	for code, healthy := range up {
		if code != "" {
			send(countryUp, one(healthy), code)
		}
	}
	for _, source := range status.Sources {
		send(sourceUp, one(source.Healthy), source.Side, source.Location)
		if !source.Confirmed.IsZero() {
			send(sourceAge, time.Since(source.Confirmed).Seconds(), source.Side, source.Location)
		}
		if !source.ValidUntil.IsZero() {
			send(sourceExpiry, float64(source.ValidUntil.Unix()), source.Side, source.Location)
		}
	}
	for _, certificate := range status.Certificates {
		send(keyExpiry, float64(certificate.NotAfter.Unix()), certificate.Key)
	}
}

func one(yes bool) float64 {
	if yes {
		return 1
	}
	return 0
}
