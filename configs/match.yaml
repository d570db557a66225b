# A matching service: connector match serve --config match.yaml. See docs/operators/matching.md.
base_url: https://match.example.se
listen: 127.0.0.1:8081

signing: {cert: keys/match.crt, key: keys/match.key}
encryption:
  - {cert: keys/match.crt, key: keys/match.key}

# The IdP metadata of each connector that may ask.
connectors:
  - {location: https://connector.example.se/idp/metadata/idp.xml, trust: connector.crt}
# The member states and providers whose assertions count.
identity_providers:
  - {location: https://md.example.se/eu.xml, trust: keys/eu.crt}

register: register.csv
