<Attributes xmlns="urn:mace:shibboleth:2.0:attribute-map">
  <Attribute name="urn:oid:1.2.752.201.3.4" id="prid"/>
  <Attribute name="urn:oid:1.2.752.201.3.5" id="pridPersistence"/>
  <Attribute name="urn:oid:1.2.752.201.3.7" id="eidasPersonIdentifier"/>
  <Attribute name="urn:oid:1.2.752.201.3.2" id="transactionIdentifier"/>
  <Attribute name="urn:oid:2.5.4.4" id="sn"/>
  <Attribute name="urn:oid:2.5.4.42" id="givenName"/>
  <Attribute name="urn:oid:1.3.6.1.5.5.7.9.1" id="dateOfBirth"/>
</Attributes>
