<?xml version="1.0" encoding="UTF-8"?>
<!-- A fictional citizen's assertion, cut down to what "connector convert" reads. -->
<saml2:Assertion xmlns:saml2="urn:oasis:names:tc:SAML:2.0:assertion"
    ID="_example" IssueInstant="2026-01-01T12:00:00Z" Version="2.0">
  <saml2:Issuer>https://node.example.org/metadata</saml2:Issuer>
  <saml2:AttributeStatement>
    <saml2:Attribute Name="http://eidas.europa.eu/attributes/naturalperson/PersonIdentifier">
      <saml2:AttributeValue>NO/SE/00000012345</saml2:AttributeValue>
    </saml2:Attribute>
    <saml2:Attribute Name="http://eidas.europa.eu/attributes/naturalperson/CurrentFamilyName">
      <saml2:AttributeValue>Prøvesen</saml2:AttributeValue>
    </saml2:Attribute>
    <saml2:Attribute Name="http://eidas.europa.eu/attributes/naturalperson/CurrentGivenName">
      <saml2:AttributeValue>Åse Test</saml2:AttributeValue>
    </saml2:Attribute>
    <saml2:Attribute Name="http://eidas.europa.eu/attributes/naturalperson/DateOfBirth">
      <saml2:AttributeValue>1980-05-17</saml2:AttributeValue>
    </saml2:Attribute>
    <saml2:Attribute Name="http://eidas.europa.eu/attributes/naturalperson/CurrentAddress">
      <saml2:AttributeValue>PGVpZGFzOlRob3JvdWdoZmFyZT5UZXN0dmVpZW4gMTwvZWlkYXM6VGhvcm91Z2hmYXJlPjxlaWRhczpQb3N0TmFtZT5Cb2TDuDwvZWlkYXM6UG9zdE5hbWU+</saml2:AttributeValue>
    </saml2:Attribute>
    <saml2:Attribute Name="http://eidas.europa.eu/attributes/naturalperson/Gender">
      <saml2:AttributeValue>Female</saml2:AttributeValue>
    </saml2:Attribute>
  </saml2:AttributeStatement>
</saml2:Assertion>
