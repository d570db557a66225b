<?xml version="1.0" encoding="UTF-8"?>
<!-- A service's metadata, with all that the connector reads. Put in your own names, address and certificate. -->
<md:EntityDescriptor entityID="https://sp.example.se/metadata"
    xmlns:md="urn:oasis:names:tc:SAML:2.0:metadata" xmlns:saml="urn:oasis:names:tc:SAML:2.0:assertion"
    xmlns:mdattr="urn:oasis:names:tc:SAML:metadata:attribute" xmlns:mdui="urn:oasis:names:tc:SAML:metadata:ui"
    xmlns:ds="http://www.w3.org/2000/09/xmldsig#">
  <md:Extensions>
    <mdattr:EntityAttributes>
      <saml:Attribute Name="http://macedir.org/entity-category" NameFormat="urn:oasis:names:tc:SAML:2.0:attrname-format:uri">
        <!-- This asks for the prid, the name, the birth date and the rest of the eIDAS set. -->
        <saml:AttributeValue>http://id.elegnamnden.se/ec/1.0/eidas-naturalperson</saml:AttributeValue>
        <saml:AttributeValue>http://id.elegnamnden.se/st/1.0/public-sector-sp</saml:AttributeValue>
      </saml:Attribute>
    </mdattr:EntityAttributes>
  </md:Extensions>
  <md:SPSSODescriptor AuthnRequestsSigned="true" protocolSupportEnumeration="urn:oasis:names:tc:SAML:2.0:protocol">
    <md:Extensions>
      <mdui:UIInfo>
        <!-- Users read this on the connector's pages. -->
        <mdui:DisplayName xml:lang="sv">Exempeltjänsten</mdui:DisplayName>
        <mdui:DisplayName xml:lang="en">The Example Service</mdui:DisplayName>
      </mdui:UIInfo>
    </md:Extensions>
    <!-- With no "use", one key both signs requests and decrypts assertions. Nobody has this one's private key. -->
    <md:KeyDescriptor>
      <ds:KeyInfo>
        <ds:X509Data>
          <ds:X509Certificate>
            MIIEETCCAnmgAwIBAgIUW3eghqjT3aGNKZ9F3FusCawtm28wDQYJKoZIhvcNAQEL
            BQAwGDEWMBQGA1UEAwwNc3AuZXhhbXBsZS5zZTAeFw0yNjEyMTkyMzE3NTJaFw00
            NjEyMTQyMzE3NTJaMBgxFjAUBgNVBAMMDXNwLmV4YW1wbGUuc2UwggGiMA0GCSqG
            SIb3DQEBAQUAA4IBjwAwggGKAoIBgQDe7GCzI2RcvYaCwBs+gmeSn8HOmQ3PnFmg
            XH6u9FvaBnBq8CY2eotrwDvCRTTPj7d6qzlwHt0PjSoW6fRXUnLYSNHoPeW1CugN
            j0vPvjzpWGdwjnS4HGoZST6ktMs1OJt7prAunM/wfUHuMQNwkMCesf+aEBQWvP9E
            2sBPrEaEE9LVsBRsjtFQZjyk4dNZUjNlhWTxfEzOkBOMqe2ePDsy7Ld+pVfVx6i+
            7RRx4xkYLMj14cqL+CxdKWFeHch14TMGkUER2NhEb1HuMa0OuIPat8eDZSX+o5JD
            xKL/Njc02Vc5bKWG5M7lFf1k9YIP6digvW5d5PABPxAoCRiRgrfgmLWvfyEV7eOw
            Hvn01Gps2TpUwy9QlzSpTWSBywbr6G05YRz36tTySaCpIzO9a46SBuh/Yf+XX9o+
            f9YjhhjJRaokppGP3XDB/jPVrBOsCX6swniUA7bgpcGCE4tL9EP+akQK0i/idB0t
            /GYC2Qy9XTYBatQJOpy/20knwlrYIpMCAwEAAaNTMFEwHQYDVR0OBBYEFODo7WXX
            /4p3Y7iOkcWWDqrDHuAiMB8GA1UdIwQYMBaAFODo7WXX/4p3Y7iOkcWWDqrDHuAi
            MA8GA1UdEwEB/wQFMAMBAf8wDQYJKoZIhvcNAQELBQADggGBAEgK8huEBibwlU2q
            6YAdprMXmN3aK7tzd33xw44olaxctObDL7QBFV8h51W8+OoHbFR6o2aVJ6LQfPV4
            r9rB7JdFwAj49HoYVwO8OoRSYT8jvT2lSk2kzhrbOFqH0L8CIIe1DGgg+I5qNalU
            zbGKAMa7hLM4AuX6MTkEBuoRor+3AUW112UtkIUSLDF7h7kqjwvIDjjyOt1uLILI
            9vd/y2E0z2867X8cY365E8cagzbHZkPHPS35gpFxlL+tCsUfKYq8JFJlujijiGt0
            /jLjI7ynKv4JagwtXLFzrgbKq/YqCa7dF4e+tGmsQrw44NyN9Bz0s/ve5HCMWZZF
            GEeHLFsWiqcHScPnBi+Jz0ZJoiyTMInYtJdNvwSQywSeH2Di905CWsOOPidzWHWX
            BRPmcar+5lfOg5ELlm069tnaX8vn6GM+nomAGcvQWEzu97+fXbseK2PE3kkUtueN
            oU41A9J24xRpVa/Cfov4PSZVTgdLRhWRjewHcjYhus8d4KAiVw==
          </ds:X509Certificate>
        </ds:X509Data>
      </ds:KeyInfo>
    </md:KeyDescriptor>
    <md:NameIDFormat>urn:oasis:names:tc:SAML:2.0:nameid-format:persistent</md:NameIDFormat>
    <md:AssertionConsumerService index="0" Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST"
        Location="https://sp.example.se/acs"/>
    <!-- Attributes beyond the set. -->
    <md:AttributeConsumingService index="0">
      <md:ServiceName xml:lang="en">The Example Service</md:ServiceName>
      <md:RequestedAttribute FriendlyName="mail" Name="urn:oid:0.9.2342.19200300.100.1.3"/>
    </md:AttributeConsumingService>
  </md:SPSSODescriptor>
</md:EntityDescriptor>
