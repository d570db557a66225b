# Replicas on Redis, with every optional object.
config:
  base_url: https://connector.example.se/idp
  national:
    metadata: [{location: metadata/service-providers}]
  eidas:
    metadata: [{location: metadata/countries}]
    countries:
      "NO": {skip_scoping: true}
  binding: {source: local}
  limits: {pending_logins: 1000000}
pridPolicy: |
  policy:
    XA: {algorithm: default-eIDAS, persistenceClass: A}
env:
  - name: CONNECTOR_STORE_REDIS_URL
    valueFrom: {secretKeyRef: {name: connector-redis, key: CONNECTOR_STORE_REDIS_URL}}
envFrom:
  - secretRef: {name: connector-redis}
autoscaling: {enabled: true}
ingress: {enabled: true, className: nginx, tlsSecret: connector-tls}
networkPolicy:
  enabled: true
  publicFrom:
    - namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: ingress}}
  egress:
    - ports: [{port: 443}, {port: 6379}]
serviceMonitor: {enabled: true, labels: {release: prometheus}}
prometheusRule: {enabled: true}
dashboard: {enabled: true}
podLabels: {team: identity}
priorityClassName: high
imagePullSecrets: [{name: registry}]
