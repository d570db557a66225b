<SPConfig xmlns="urn:mace:shibboleth:3.0:native:sp:config" clockSkew="60">
  <ApplicationDefaults entityID="https://sp.example.se/shibboleth" signing="true" REMOTE_USER="prid">
    <Sessions handlerSSL="true" cookieProps="https" redirectLimit="exact">
      <SSO entityID="https://connector.example.se/idp/metadata/idp.xml"
           authnContextClassRef="http://id.elegnamnden.se/loa/1.0/eidas-nf-sub">SAML2</SSO>
      <Handler type="MetadataGenerator" Location="/Metadata" signing="false"/>
      <Handler type="Session" Location="/Session" showAttributeValues="true"/>
    </Sessions>
    <MetadataProvider type="XML" validate="true" path="/etc/sp/connector.xml">
      <MetadataFilter type="Signature" certificate="/etc/sp/connector.crt"/>
    </MetadataProvider>
    <AttributeExtractor type="XML" validate="true" path="/etc/sp/attribute-map.xml"/>
    <AttributeFilter type="XML" validate="true" path="/etc/sp/attribute-policy.xml"/>
    <CredentialResolver type="File" key="/etc/sp/sp.key" certificate="/etc/sp/sp.crt"/>
  </ApplicationDefaults>
  <SecurityPolicyProvider type="XML" validate="true" path="security-policy.xml"/>
  <ProtocolProvider type="XML" validate="true" path="protocols.xml"/>
</SPConfig>
