# A test environment: mock member states, and no real ones. Anyone can log in as anyone,
# so it has a name, keys and a namespace of its own. docs/testers/mock.md has the steps.
keys: {existingSecret: connector-test-keys}
mock:
  enabled: true
  baseURL: https://mock.test.example.se
  tlsSecret: mock-tls
ingress: {enabled: true, className: nginx, tlsSecret: connector-test-tls}
