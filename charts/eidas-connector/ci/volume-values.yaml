# One replica with its bindings and its audit log on a volume, and a key in PKCS#12.
config:
  base_url: https://connector.example.se
  national:
    signing: {store: keys/idp.p12}
    metadata: [{location: metadata/service-providers}]
  eidas:
    metadata: [{location: metadata/countries}]
  binding: {source: local}
  audit: {file: data/audit.jsonl}
env:
  - name: CONNECTOR_NATIONAL_SIGNING_PASSWORD
    valueFrom: {secretKeyRef: {name: connector-passwords, key: idp}}
persistence: {enabled: true}
ingress: {enabled: true}
