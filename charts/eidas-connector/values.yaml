# The pod sees the folder that `connector init` writes, at /etc/connector:
# connector.yaml from `config`, keys/ from a Secret, data/, and `files`.

image:
  repository: eidas-connector
  # The default is the chart's appVersion. A digest outranks the tag.
  tag: ""
  digest: ""
  pullPolicy: IfNotPresent
imagePullSecrets: []

# More than one needs Redis: config.store.redis.url, or CONNECTOR_STORE_REDIS_URL in env.
replicaCount: 1

# The text of the connector.yaml that init wrote: --set-file configFile=node/connector.yaml
# Where both set a key, it outranks config.
configFile: ""

# Settings as in connector.yaml; see docs/operators/configuration.md. The chart sets listen,
# admin_listen and data_dir, and leaves TLS to the ingress. All lands in a
# ConfigMap, so give passwords through env.
config:
  # Required, as are the two lists of metadata.
  base_url: ""
  secret_file: keys/secret
  # Time for the ingress to notice that a pod is leaving. At most 25s.
  shutdown_delay: 5s
  # Only the ingress should reach the pods. Narrow this to its addresses.
  trusted_proxies: [10.0.0.0/8, 172.16.0.0/12, 192.168.0.0/16, 100.64.0.0/10, "fc00::/7"]
  national:
    signing: {cert: keys/idp.crt, key: keys/idp.key}
    metadata: []
  eidas:
    signing: {cert: keys/sp.crt, key: keys/sp.key}
    encryption:
      - {cert: keys/sp-enc.crt, key: keys/sp-enc.key}
    metadata: []
  # EU identity wallets; see docs/operators/wallets.md. Their certificates go in the
  # Secret, so that they reload. Any egress rules must let status lists be fetched.
  # wallet:
  #   access: {cert: keys/wallet.crt, key: keys/wallet.key}
  #   providers:
  #     no-pid: {country: "NO", trust: keys/no-pid.crt, level: eidas-nf-high}

# The text of the prid policy: --set-file pridPolicy=node/prid-policy.yaml
pridPolicy: ""
# More files, by their path under /etc/connector: trust anchors, local metadata.
files: {}

# OpenID clients: the JSON of each file, by a name that ends in .json. Any entry
# turns OpenID Connect on. Changes reload without a restart.
#   --set-file 'openidClients.tax\.json=node/clients/tax.json'
openidClients: {}

keys:
  # An existing Secret with the files of keys/. Changes reload without a restart.
  existingSecret: connector-keys

env: []
# - name: CONNECTOR_STORE_REDIS_PASSWORD
#   valueFrom: {secretKeyRef: {name: connector-redis, key: password}}
envFrom: []
extraVolumes: []
extraVolumeMounts: []

# A volume for data/. It is required for audit.file, and for local bindings
# without Redis. Uninstalling keeps the claim.
persistence:
  enabled: false
  existingClaim: ""
  storageClass: ""
  # Several replicas need ReadWriteMany.
  accessMode: ReadWriteOnce
  size: 2Gi

service:
  type: ClusterIP
  port: 80
  annotations: {}

# The host and the path are those of config.base_url.
ingress:
  enabled: false
  className: ""
  annotations: {}
  tlsSecret: ""

# Mock member states and a test SP, which the connector then trusts: anyone can
# log in as anyone. For a test environment only. See docs/testers/mock.md.
mock:
  enabled: false
  # Where browsers and the connector reach them. It has no path.
  baseURL: ""
  # An existing Secret with the keys that `connector mock --prepare` writes.
  existingSecret: connector-mock-keys
  tlsSecret: ""
  resources:
    requests: {cpu: 50m, memory: 64Mi}
    limits: {memory: 256Mi}

resources:
  requests: {cpu: 250m, memory: 256Mi}
  limits: {memory: 1Gi}

autoscaling:
  enabled: false
  minReplicas: 2
  maxReplicas: 6
  targetCPUUtilizationPercentage: 70

# It is rendered only with more than one replica.
podDisruptionBudget:
  enabled: true
  maxUnavailable: 1

networkPolicy:
  enabled: false
  # Who may reach the public port. Empty is everyone.
  publicFrom: []
  # Who may reach the admin port, besides the chart's test.
  adminFrom:
    - namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: monitoring}}
  # Rules for outgoing traffic, to which DNS is added. Empty allows all.
  egress: []

# These two need the Prometheus Operator.
serviceMonitor:
  enabled: false
  interval: 30s
  labels: {}
prometheusRule:
  enabled: false
  labels: {}
# A ConfigMap for Grafana's dashboard sidecar.
dashboard:
  enabled: false
  labels: {grafana_dashboard: "1"}

# Both keep to the restricted pod security profile.
podSecurityContext:
  runAsNonRoot: true
  runAsUser: 65532
  runAsGroup: 65532
  fsGroup: 65532
  seccompProfile: {type: RuntimeDefault}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: {drop: [ALL]}

# Empty spreads the pods over nodes and zones where it can.
topologySpreadConstraints: []
nodeSelector: {}
tolerations: []
affinity: {}
priorityClassName: ""
podAnnotations: {}
podLabels: {}
fullnameOverride: ""
