// Package telemetry gives Prometheus metrics and OpenTelemetry traces. No label
// or span holds anything that a client chose.
package telemetry

import (
	"cmp"
	"net/http"
	"path"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/ops/health"
)

// Metrics are those of one connector.
type Metrics struct {
	registry *prometheus.Registry

	logins, frontLogins, clientCalls               *prometheus.CounterVec
	latency                                        *prometheus.HistogramVec
	begun, storeErrors, bindingErrors, auditErrors prometheus.Counter
}

// NewMetrics returns metrics whose gauges come from status, at each scrape.
func NewMetrics(status func() health.Status) *Metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(
		collectors.NewGoCollector(),
		collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}),
		gauges(status),
	)
	factory := promauto.With(registry)
	counter := func(name, help string) prometheus.Counter {
		return factory.NewCounter(prometheus.CounterOpts{Name: name, Help: help})
	}
	return &Metrics{
		registry: registry,
		logins: factory.NewCounterVec(prometheus.CounterOpts{
			Name: "connector_logins_total",
			Help: "Logins that have ended. Country and level are empty until they are known.",
		}, []string{"country", "level", "outcome"}),
		frontLogins: factory.NewCounterVec(prometheus.CounterOpts{
			Name: "connector_front_logins_total", Help: "Logins that have ended, by the service's protocol.",
		}, []string{"front", "outcome"}),
		clientCalls: factory.NewCounterVec(prometheus.CounterOpts{
			Name: "connector_oidc_calls_total",
			Help: "Calls that OpenID clients made themselves, by OAuth error or ok.",
		}, []string{"endpoint", "result"}),
		latency: factory.NewHistogramVec(prometheus.HistogramOpts{
			Name: "connector_http_request_duration_seconds", Help: "Time to answer a request on the public address.",
			Buckets: []float64{.001, .0025, .005, .01, .025, .05, .1, .25, .5, 1, 2.5, 5, 10},
		}, []string{"route", "code"}),
		begun:       counter("connector_logins_begun_total", "Requests from SPs that started a login."),
		storeErrors: counter("connector_store_errors_total", "Calls that the store of logins could not serve."),
		bindingErrors: counter(
			"connector_binding_errors_total", "Calls that the source of bindings could not answer in time.",
		),
		auditErrors: counter("connector_audit_errors_total", "Audit events that could not be written."),
	}
}

// Handler serves the metrics.
func (m *Metrics) Handler() http.Handler {
	return promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{})
}

// ClientCall counts a call to an OpenID endpoint.
func (m *Metrics) ClientCall(endpoint, result string) {
	m.clientCalls.WithLabelValues(endpoint, result).Inc()
}

func (m *Metrics) ended(event audit.Event, outcome string) {
	_, level := path.Split(event.Level)
	m.logins.WithLabelValues(event.Country, level, outcome).Inc()
	m.frontLogins.WithLabelValues(cmp.Or(event.Front, "saml"), outcome).Inc()
}

// Audited counts the events that pass on their way to record.
func (m *Metrics) Audited(record func(audit.Event) error) func(audit.Event) error {
	return func(event audit.Event) error {
		err := record(event)
		if err != nil {
			m.auditErrors.Inc()
		}
		switch {
		case event.Kind == audit.Request:
			m.begun.Inc()
		case event.Kind == audit.Binding && event.Outcome == audit.Unavailable:
			m.bindingErrors.Inc()
		case event.Kind == audit.Release && err == nil:
			m.ended(event, "success")
		case event.Kind == audit.Failure:
			m.ended(event, string(event.Outcome))
		}
		return err
	}
}
