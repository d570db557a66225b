# For promtool test rules. Each alert must fire in some test.
rule_files: [../../../charts/eidas-connector/files/alerts.yaml]
tests:
  - interval: 1m
    input_series:
      - {series: 'connector_logins_total{country="XA",outcome="refused"}', values: 0+1x60}
      - {series: 'connector_logins_total{country="XB",outcome="refused"}', values: 0+1x60}
      - {series: 'connector_logins_total{country="XB",level="eidas-sub",outcome="success"}', values: 0+1x60}
      - {series: 'connector_metadata_expiry_timestamp_seconds{source="stuck"}', values: 9000+0x60}
      - {series: 'connector_metadata_age_seconds{source="stuck"}', values: 0+60x60}
      - {series: 'connector_metadata_expiry_timestamp_seconds{source="short-lived"}', values: 9000+60x60}
      - {series: 'connector_metadata_age_seconds{source="short-lived"}', values: 30+0x60}
    alert_rule_test:
      - eval_time: 50m
        alertname: ConnectorCountryFailing
        exp_alerts:
          - exp_labels: {country: XA, severity: warning}
            exp_annotations: {summary: Every login from XA is refused.}
      - eval_time: 50m
        alertname: ConnectorMetadataExpiring
        exp_alerts:
          - exp_labels: {source: stuck, severity: critical}
            exp_annotations: {summary: Our copy of stuck expires within six hours and is not being renewed.}
  # A publisher that is stuck answers 304, so the age stays low.
  - interval: 1m
    input_series:
      - {series: 'connector_metadata_expiry_timestamp_seconds{source="stuck"}', values: 86400+0x1440}
      - {series: 'connector_metadata_age_seconds{source="stuck"}', values: 30+0x1440}
      - {series: 'connector_metadata_expiry_timestamp_seconds{source="renewed"}', values: 14400+60x1440}
      - {series: 'connector_metadata_age_seconds{source="renewed"}', values: 30+0x1440}
    alert_rule_test:
      - eval_time: 17h
        alertname: ConnectorMetadataExpiring
        exp_alerts: []
      - eval_time: 19h
        alertname: ConnectorMetadataExpiring
        exp_alerts:
          - exp_labels: {source: stuck, severity: critical}
            exp_annotations: {summary: "Our copy of stuck expires within six hours and is not being renewed."}
  - interval: 1m
    input_series:
      - {series: 'connector_ready{instance="a"}', values: 0+0x90}
      - {series: 'connector_ready{instance="b"}', values: 1+0x90}
      - {series: 'connector_audit_errors_total{instance="a"}', values: 0+1x90}
      - {series: 'connector_store_errors_total{instance="a"}', values: 0+1x90}
      - {series: 'connector_binding_errors_total', values: 0+1x90}
      - {series: 'connector_component_up{instance="a",component="identifiers"}', values: 0+0x90}
      - {series: 'connector_component_up{instance="a",component="binding.store"}', values: 0+0x90}
      - {series: 'connector_component_up{instance="a",component="log"}', values: 0+0x90}
      - {series: 'connector_component_up{instance="b",component="identifiers"}', values: 1+0x90}
      - {series: 'connector_service_providers_unusable', values: 3+0x20 4+0x70}
      - {series: 'connector_country_up{country="XA"}', values: 0+0x90}
      - {series: 'connector_metadata_source_up{source="down"}', values: 0+0x90}
      - {series: 'connector_certificate_expiry_timestamp_seconds{key="eidas.signing"}', values: 864000+0x90}
      - {series: 'connector_certificate_expiry_timestamp_seconds{key="tls"}', values: 8640000+0x90}
      - {series: 'connector_http_request_duration_seconds_bucket{le="1"}', values: 0+0x90}
      - {series: 'connector_http_request_duration_seconds_bucket{le="5"}', values: 0+9x90}
      - {series: 'connector_http_request_duration_seconds_bucket{le="+Inf"}', values: 0+9x90}
    alert_rule_test:
      - eval_time: 20m
        alertname: ConnectorServiceUnusable
        exp_alerts: []
      - eval_time: 80m
        alertname: ConnectorAbsent
        exp_alerts: []
      - eval_time: 80m
        alertname: ConnectorNotReady
        exp_alerts:
          - exp_labels: {instance: a, severity: critical}
            exp_annotations: {summary: "a can't log anyone in. Its /status says why."}
      - eval_time: 80m
        alertname: ConnectorAuditErrors
        exp_alerts:
          - exp_labels: {instance: a, severity: critical}
            exp_annotations: {summary: "a has failed to write audit events."}
      - eval_time: 80m
        alertname: ConnectorStoreErrors
        exp_alerts:
          - exp_labels: {instance: a, severity: critical}
            exp_annotations: {summary: "The store of logins is failing or full for a."}
      - eval_time: 80m
        alertname: ConnectorIdentifiersChanged
        exp_alerts:
          - exp_labels: {instance: a, component: identifiers, severity: critical}
            exp_annotations: {summary: "a may give users other identifiers than before. Its /status says why."}
      - eval_time: 80m
        alertname: ConnectorDataAtRisk
        exp_alerts:
          - exp_labels: {instance: a, component: binding.store, severity: critical}
            exp_annotations: {summary: "Stored data is lost or may be: see binding.store on a."}
      - eval_time: 80m
        alertname: ConnectorServiceUnusable
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "More service providers can't be served than a day ago. /status lists them."}
      - eval_time: 80m
        alertname: ConnectorComponentDown
        exp_alerts:
          - exp_labels: {instance: a, component: log, severity: warning}
            exp_annotations: {summary: "log is failing on a."}
      - eval_time: 80m
        alertname: ConnectorBindingErrors
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "Users are being logged in without their Swedish number."}
      - eval_time: 80m
        alertname: ConnectorCountryUnusable
        exp_alerts:
          - exp_labels: {country: XA, severity: warning}
            exp_annotations: {summary: "XA can't be chosen. /status says why."}
      - eval_time: 80m
        alertname: ConnectorMetadataStale
        exp_alerts:
          - exp_labels: {source: down, severity: warning}
            exp_annotations: {summary: "down has not loaded for an hour."}
      - eval_time: 80m
        alertname: ConnectorCertificateExpiring
        exp_alerts:
          - exp_labels: {key: eidas.signing, severity: warning}
            exp_annotations: {summary: "The certificate of eidas.signing expires within 45 days."}
      - eval_time: 80m
        alertname: ConnectorSlow
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "One request in a hundred takes over two seconds."}
  - interval: 1m
    input_series:
      - {series: 'up', values: 1+0x10}
    alert_rule_test:
      - eval_time: 10m
        alertname: ConnectorAbsent
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "No connector is being scraped."}
  - interval: 1m
    input_series:
      - {series: 'connector_oidc_clients{usable="false"}', values: 0+0x20 1+0x40}
      - {series: 'connector_oidc_calls_total{result="invalid_client"}', values: 0+9x60}
      - {series: 'connector_oidc_calls_total{result="temporarily_unavailable"}', values: 0+0x25 0+1x35}
    alert_rule_test:
      - eval_time: 20m
        alertname: ConnectorClientCallsFailing
        exp_alerts: []
      - eval_time: 60m
        alertname: ConnectorClientCallsFailing
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "OpenID clients can't get their tokens. The log says why."}
      - eval_time: 60m
        alertname: ConnectorClientUnusable
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "More OpenID clients can't be served than a day ago. /status lists them."}
