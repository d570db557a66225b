# The least that runs. The test adds the peers under files.
config:
  base_url: https://connector.example.se/idp
  national:
    metadata: [{location: metadata/service-providers}]
  eidas:
    metadata: [{location: metadata/countries}]
