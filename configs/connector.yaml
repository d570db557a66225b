# A national node behind a reverse proxy, with the federation's aggregate of SPs
# and the eIDAS service list. "connector init" writes a shorter file to start
# from, with keys. docs/operators/configuration.md has every key.

base_url: https://connector.example.se/idp
listen: 0.0.0.0:8080
admin_listen: 0.0.0.0:9090
trusted_proxies: [10.0.0.0/8]
secret_file: keys/secret
data_dir: data

organization:
  name: {sv: Exempelmyndigheten, en: The Example Agency}
  url: https://www.example.se
  support_email: support@example.se
  technical_email: drift@example.se

national:
  signing: {cert: keys/idp.crt, key: keys/idp.key}
  metadata:
    - location: https://md.example.se/sp.xml
      trust: keys/federation.crt

eidas:
  signing: {cert: keys/sp.crt, key: keys/sp.key}
  encryption:
    - {cert: keys/sp-enc.crt, key: keys/sp-enc.key}
  metadata:
    - location: https://md.example.se/service-list.xml
      trust: keys/service-list.crt
    # Germany's middleware runs in Sweden, and its metadata is handed over as a file.
    - location: metadata/de-middleware.xml
      country: DE
  countries:
    DK: {skip_scoping: true}

prid:
  policy: prid-policy.yaml
  unlisted: refuse
