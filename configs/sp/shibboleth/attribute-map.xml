<Attributes xmlns="urn:mace:shibboleth:2.0:attribute-map" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <Attribute name="urn:oid:1.2.752.201.3.4" id="prid"/>
  <Attribute name="urn:oid:1.2.752.201.3.5" id="pridPersistence"/>
  <Attribute name="urn:oid:1.2.752.201.3.7" id="eidasPersonIdentifier"/>
  <Attribute name="urn:oid:1.2.752.201.3.2" id="transactionIdentifier"/>
  <Attribute name="urn:oid:2.5.4.4" id="sn"/>
  <Attribute name="urn:oid:2.5.4.42" id="givenName"/>
  <Attribute name="urn:oid:1.3.6.1.5.5.7.9.1" id="dateOfBirth"/>
  <!-- With the release profile openfed. -->
  <Attribute name="https://openfed.se/attributes/subject-id" id="subject-id"><AttributeDecoder xsi:type="ScopedAttributeDecoder" caseSensitive="false"/></Attribute>
  <Attribute name="https://openfed.se/attributes/pairwise-id" id="pairwise-id"><AttributeDecoder xsi:type="ScopedAttributeDecoder" caseSensitive="false"/></Attribute>
</Attributes>
