groups:
  - name: eidas-connector
    rules:
      - alert: ConnectorNotReady
        expr: connector_ready == 0
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} can't log anyone in. Its /status says why."}
      - alert: ConnectorAbsent
        expr: absent(connector_ready)
        for: 5m
        labels: {severity: critical}
        annotations: {summary: No connector is being scraped.}
      - alert: ConnectorAuditErrors
        expr: increase(connector_audit_errors_total[10m]) > 0
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} has failed to write audit events."}
      - alert: ConnectorStoreErrors
        expr: increase(connector_store_errors_total[5m]) > 0
        for: 5m
        labels: {severity: critical}
        annotations: {summary: "The store of logins is failing or full for {{ $labels.instance }}."}
      - alert: ConnectorIdentifiersChanged
        expr: connector_component_up{component="identifiers"} == 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} may give users other identifiers than before. Its /status says why."}
      - alert: ConnectorDataAtRisk
        expr: connector_component_up{component=~"binding.store|store.redis.settings"} == 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "Stored data is lost or may be: see {{ $labels.component }} on {{ $labels.instance }}."}
      - alert: ConnectorServiceUnusable
        expr: max(connector_service_providers_unusable) > max(min_over_time(connector_service_providers_unusable[1d]))
        for: 10m
        labels: {severity: warning}
        annotations: {summary: More service providers can't be served than a day ago. /status lists them.}
      - alert: ConnectorClientUnusable
        expr: max(connector_oidc_clients{usable="false"}) > max(min_over_time(connector_oidc_clients{usable="false"}[1d]))
        for: 10m
        labels: {severity: warning}
        annotations: {summary: More OpenID clients can't be served than a day ago. /status lists them.}
      - alert: ConnectorClientCallsFailing
        expr: sum(increase(connector_oidc_calls_total{result=~"temporarily_unavailable|server_error"}[10m])) > 5
        for: 10m
        labels: {severity: warning}
        annotations: {summary: OpenID clients can't get their tokens. The log says why.}
      - alert: ConnectorComponentDown
        expr: connector_component_up{component!~"identifiers|binding.store|store.redis.settings"} == 0
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.component }} is failing on {{ $labels.instance }}."}
      - alert: ConnectorBindingErrors
        expr: increase(connector_binding_errors_total[5m]) > 0
        for: 10m
        labels: {severity: warning}
        annotations: {summary: Users are being logged in without their Swedish number.}
      - alert: ConnectorCountryFailing
        expr: |
          sum by (country) (increase(connector_logins_total{country!="", outcome="refused"}[30m])) >= 10
          unless sum by (country) (increase(connector_logins_total{outcome="success"}[30m])) > 0
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "Every login from {{ $labels.country }} is refused."}
      - alert: ConnectorCountryUnusable
        expr: max by (country) (connector_country_up) == 0
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.country }} can't be chosen. /status says why."}
      - alert: ConnectorMetadataStale
        expr: min by (source) (connector_metadata_source_up) == 0
        for: 1h
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.source }} has not loaded for an hour."}
      - alert: ConnectorMetadataExpiring
        expr: |
          min by (source) (connector_metadata_expiry_timestamp_seconds) - time() < 6 * 3600
          and (
            max by (source) (connector_metadata_age_seconds) > 1800
            # A publisher that is stuck still answers. Its copy has then used up half of the time that it has had.
            or min by (source) (connector_metadata_expiry_timestamp_seconds) - time()
              < max by (source) (max_over_time((connector_metadata_expiry_timestamp_seconds - time())[2d:5m])) / 2
          )
        labels: {severity: critical}
        annotations: {summary: "Our copy of {{ $labels.source }} expires within six hours and is not being renewed."}
      - alert: ConnectorCertificateExpiring
        expr: min by (key) (connector_certificate_expiry_timestamp_seconds) - time() < 45 * 86400
        labels: {severity: warning}
        annotations: {summary: "The certificate of {{ $labels.key }} expires within 45 days."}
      - alert: ConnectorSlow
        expr: histogram_quantile(0.99, sum by (le) (rate(connector_http_request_duration_seconds_bucket[10m]))) > 2
        for: 15m
        labels: {severity: warning}
        annotations: {summary: One request in a hundred takes over two seconds.}
