# The eIDAS connector. docs/operators/configuration.md has every key.
# Relative paths start at this file's folder. Any value can be set from the
# environment: listen is CONNECTOR_LISTEN.

# The address that browsers and peers use. Both entityIDs derive from it.
base_url: "BASE_URL"
listen: "LISTEN"
# /healthz, /readyz, /metrics and /status. Keep it off the internet.
admin_listen: 127.0.0.1:9090

# Behind a reverse proxy, name it, or all users count as one client.
# trusted_proxies: [10.0.0.0/8]

# Back this file up. With another secret, every persistent NameID changes.
secret_file: keys/secret
data_dir: data

# Both metadata documents name the operator. The default is the host name.
# organization:
#   name: {sv: Exempelmyndigheten, en: The Example Agency}
#   number: "5560000000"
#   url: https://www.example.se
#   support_email: support@example.se
#   technical_email: drift@example.se

# The identity provider that Swedish service providers see.
national:
  signing: {cert: keys/idp.crt, key: keys/idp.key}
  # For encrypted sign messages.
  encryption:
    - {cert: keys/idp-enc.crt, key: keys/idp-enc.key}
  metadata:
    # Every .xml file here is trusted as it is.
    - location: metadata/service-providers
    # - {location: https://md.example.se/sp.xml, trust: keys/federation.crt}

# The service provider that member states see.
eidas:
  signing: {cert: keys/sp.crt, key: keys/sp.key}
  # The first is published, and all decrypt.
  encryption:
    - {cert: keys/sp-enc.crt, key: keys/sp-enc.key}
  metadata:
    - location: metadata/countries
    # - {location: https://md.example.se/eu.xml, trust: keys/eu.crt}
  # countries:
  #   DK: {skip_scoping: true}

# OpenID Connect, for services that don't speak SAML. See docs/operators/openid-clients.md.
# oidc:
#   # Every .json file here is a client, or a list of them.
#   clients:
#     - location: clients

# EU identity wallets. See docs/operators/wallets.md.
# wallet:
#   access: {cert: keys/wallet.crt, key: keys/wallet.key}

prid:
  policy: prid-policy.yaml
  # A country without a rule: default (default-eIDAS, class C) or refuse.
  unlisted: default

# Swedish identity numbers, for users who have one. See docs/operators/identity-numbers.md.
# binding:
#   source: local

# See docs/operators/pages.md. A Swedish authority must link to its accessibility statement.
# pages:
#   accessibility_url: https://www.example.se/tillganglighet

# More than one replica needs Redis.
# store:
#   redis: {url: "redis://127.0.0.1:6379/0"}

# The default is stdout.
# audit:
#   file: data/audit.jsonl
