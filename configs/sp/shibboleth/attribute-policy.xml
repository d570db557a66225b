<AttributeFilterPolicyGroup xmlns="urn:mace:shibboleth:2.0:afp" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xmlns:basic="urn:mace:shibboleth:2.0:afp:mf:basic" xmlns:saml="urn:mace:shibboleth:2.0:afp:mf:saml">
  <AttributeFilterPolicy>
    <PolicyRequirementRule xsi:type="basic:ANY"/>
    <AttributeRule attributeID="subject-id"><PermitValueRule xsi:type="saml:AttributeScopeMatchesShibMDScope"/></AttributeRule>
    <AttributeRule attributeID="pairwise-id"><PermitValueRule xsi:type="saml:AttributeScopeMatchesShibMDScope"/></AttributeRule>
    <AttributeRule attributeID="*" permitAny="true"/>
  </AttributeFilterPolicy>
</AttributeFilterPolicyGroup>
