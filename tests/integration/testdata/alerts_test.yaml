# For promtool test rules: the alerts whose expressions compare series.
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
