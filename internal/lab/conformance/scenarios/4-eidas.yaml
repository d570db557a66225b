# MF is the SAML Message Format, AP the SAML Attribute Profile, CR the
# Cryptographic Requirements and IA the Interoperability Architecture.
specification: eIDAS 1.4
short: eidas

service_providers:
  - {name: private, categories: [http://id.elegnamnden.se/ec/1.0/eidas-naturalperson, http://id.elegnamnden.se/st/1.0/private-sector-sp]}
  - {name: pinger, categories: [http://id.elegnamnden.se/ec/1.0/eidas-naturalperson], settings: "allow_ping: true"}

requirements:
  - section: IA 3.2.1, CR 3.3.1, MF 2, 4
    level: MUST
    text: The request is signed with RSA-PSS or ECDSA and SHA-2, and a node finds no rule of eIDAS broken by it or by the metadata.
    scenarios:
      # A node's quirks are no rules. The EU node can't read HTTP-Redirect, which IA 3.2.1.1 recommends.
      - {name: accepted-by-eu-node, expect: &lawful {outcome: assertion, facts: {node_rules: {matches: '^(valid|(This kind of node: .*\n?)+)$'}}}}
      - {name: accepted-by-middleware, country: XB, expect: *lawful}
  - section: IA 3.2
    level: MUST
    text: A request goes only to a node with verified metadata.
    scenarios:
      - name: unknown-country
        request:
          /AuthnRequest: {append: '<saml2p:Scoping><saml2p:IDPList><saml2p:IDPEntry ProviderID="http://id.swedenconnect.se/eidas/1.0/proxy-service/zz"/></saml2p:IDPList></saml2p:Scoping>'}
        country: ZZ
        expect: {outcome: refused, facts: {node: ~}}
        twin:
          country: XA
          request:
            /AuthnRequest: {append: '<saml2p:Scoping><saml2p:IDPList><saml2p:IDPEntry ProviderID="http://id.swedenconnect.se/eidas/1.0/proxy-service/xa"/></saml2p:IDPList></saml2p:Scoping>'}
  - section: IA 3.2.1.1, 6.4, MF 2.4.1
    level: MUST
    text: The request names the connector and has ForceAuthn. Its Destination and RelayState follow the binding.
    scenarios:
      - name: request-envelope
        expect:
          outcome: assertion
          node_request: {/AuthnRequest/Issuer: $connector, /AuthnRequest/@Destination: $node_sso, /AuthnRequest/@ForceAuthn: {matches: "^(true|1)$"}}
          facts: {node_relay_state: {matches: "^.{0,80}$"}}
  - section: MF 2.4.1
    level: SHOULD
    text: It has a NameIDPolicy and a RequesterID, is not passive, and leaves the consumer's URL and binding out.
    scenarios:
      - name: request-advice
        expect:
          outcome: assertion
          node_request:
            //NameIDPolicy: {count: 1}
            //Scoping/RequesterID: {matches: .}
            "/AuthnRequest[@IsPassive='true']": ~
            "/AuthnRequest[@IsPassive='1']": ~
            /AuthnRequest/@AssertionConsumerServiceURL: ~
            /AuthnRequest/@ProtocolBinding: ~
  - section: MF 2.4.1
    level: MUST
    text: Notified levels are asked for as a minimum. With a non-notified one, each acceptable level is listed exactly.
    scenarios:
      - name: minimum-substantial
        expect: {outcome: assertion, node_request: {//RequestedAuthnContext/@Comparison: minimum, //AuthnContextClassRef: "http://eidas.europa.eu/LoA/substantial"}}
      - name: minimum-high
        levels: [eidas-nf-high]
        expect: {outcome: assertion, node_request: {//RequestedAuthnContext/@Comparison: minimum, //AuthnContextClassRef: "http://eidas.europa.eu/LoA/high"}}
      - name: exact-non-notified
        needs: [non-notified]
        levels: [eidas-sub]
        country: XC
        expect:
          outcome: assertion
          node_request:
            //RequestedAuthnContext/@Comparison: exact
            //AuthnContextClassRef: {includes: "http://eidas.europa.eu/NotNotified/LoA/substantial", excludes: "http://eidas.europa.eu/LoA/low"}
  - section: MF 4.1, 4.2
    level: MUST
    text: SPType says the SP's sector, in the request or the metadata but not both. NodeCountry is never in a request.
    scenarios:
      - {name: public-sector, expect: {outcome: assertion, facts: {sp_type: public}, node_request: {//NodeCountry: ~}}}
      - {name: private-sector, sp: private, expect: {outcome: either, facts: {sp_type: private}}, twin: {sp: plain}}
  - section: MF 2.3.2, AP 2.1
    level: MUST
    text: The mandatory attributes are requested as required, and others only as optional.
    scenarios:
      - name: requested-attributes
        expect:
          outcome: assertion
          node_request:
            "//RequestedAttribute[@isRequired='true']/@Name":
              count: 4
              matches: ^http://eidas.europa.eu/attributes/naturalperson/(PersonIdentifier|CurrentFamilyName|CurrentGivenName|DateOfBirth)$
              distinct: true
            //RequestedAttribute/@Name: {matches: "^http://eidas.europa.eu/attributes/naturalperson/[A-Za-z]+$"}
            //RequestedAttribute/@NameFormat: {matches: "attrname-format:uri$"}
  - section: IA 2.3.1
    level: MUST
    text: The optional attributes that an SP needs can be requested.
    scenarios:
      - name: optional-attributes
        sp: citizenship
        expect:
          outcome: assertion
          node_request: {//RequestedAttribute/@Name: {includes: [http://eidas.europa.eu/attributes/naturalperson/Nationality, http://eidas.europa.eu/attributes/naturalperson/CurrentAddress]}}
  - section: IA 4
    level: SHOULD
    text: Only countries that can meet the request are offered.
    scenarios:
      - {name: offered-at-high, levels: [eidas-nf-high], expect: {outcome: assertion, facts: {offered: {includes: [XA, XB], excludes: [XC, XE]}}}}
  - section: MF 2.1.1, IA 6.3
    level: MUST
    text: The connector's metadata is signed with an eIDAS algorithm, carries its certificate, and has a validUntil.
    scenarios:
      - name: metadata-signed
        expect:
          facts: {connector_metadata_signature: valid}
          connector_metadata: {/*/@validUntil: {time: future}, //SignatureMethod/@Algorithm: {matches: "(ecdsa-sha(256|384|512)|sha(256|384|512)-rsa-MGF1)$"}}
  - section: IA 6.3
    level: MUST
    text: That certificate's chain leads to the state's trust anchor.
    untested: The suite does not have the anchor.
  - section: MF 2.1.1, IA 6.4
    level: MUST
    text: The entityID is an https URL.
    scenarios:
      - {name: https-entity-id, expect: {connector_metadata: {/*/@entityID: {matches: "^https://"}}}}
  - section: MF 2.1.1, 4.2, IA 3.2.2.1, CR 3.5.2
    level: MUST
    text: Its role signs requests, and has NodeCountry, a POST consumer and different keys for signing and encryption, with their algorithms.
    scenarios:
      - name: metadata-role
        expect:
          connector_metadata:
            //SPSSODescriptor/@AuthnRequestsSigned: {matches: "^(true|1)$"}
            //SPSSODescriptor/Extensions/NodeCountry: SE
            //AssertionConsumerService/@Binding: {includes: "urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST"}
      - name: metadata-keys
        expect:
          connector_metadata:
            //KeyDescriptor/@use: {includes: [signing, encryption]}
            //KeyDescriptor//X509Certificate: {distinct: true}
            //SigningMethod/@Algorithm: {matches: .}
            "//KeyDescriptor[@use='encryption']/EncryptionMethod/@Algorithm": {includes: "http://www.w3.org/2009/xmlenc11#aes256-gcm"}
  - section: MF 2.1.1, 3.3
    level: SHOULD
    text: It has protocol versions, an application identifier, NameID formats, an Organization and contacts, and no logout.
    scenarios:
      - name: metadata-advice
        expect:
          connector_metadata:
            "//Attribute[@Name='http://eidas.europa.eu/entity-attributes/protocol-version']/AttributeValue": {matches: "^1\\.[0-9]"}
            "//Attribute[@Name='http://eidas.europa.eu/entity-attributes/application-identifier']/AttributeValue": {matches: "^[^:]+:[^:]+:[0-9]+\\.[0-9]+"}
            //NameIDFormat: {matches: .}
            //OrganizationName: {matches: .}
            //ContactPerson/@contactType: {includes: [support, technical]}
            //SingleLogoutService: ~
  - section: IA 6.5
    level: MUST
    text: A node's metadata is verified by a certificate path, with revocation.
    untested: The suite can't change what the connector fetches.
  - section: CR 2.1, 2.2
    level: MUST
    text: TLS 1.2 is supported. Older versions, and suites without forward secrecy, are refused.
    scenarios:
      - {name: tls-versions, expect: {facts: {tls_1_0: refused, tls_1_1: refused, tls_1_2: accepted}}}
      - {name: tls-forward-secrecy, expect: {facts: {tls_1_2: accepted, tls_without_forward_secrecy: refused}}}
  - section: CR 2.1
    level: SHOULD
    text: TLS 1.3 is supported.
    scenarios:
      - {name: tls-1.3, expect: {facts: {tls_1_3: accepted}}}
  - section: CR 2.3, 2.6
    level: MUST
    text: TLS uses named curves of 250 bits or more, no 0-RTT data, and CBC only with encrypt-then-MAC.
    untested: Go's TLS client can offer none of what is forbidden.
  - section: CR 3.2, 3.3.1
    level: MUST
    text: ECDSA, RSA-PSS and AES-GCM are accepted, with the published key.
    scenarios:
      - {name: ecdsa-response, needs: &modern [eidas-signatures], expect: {outcome: assertion, facts: {node: XA}}}
      - {name: pss-response, needs: *modern, country: XB, expect: {outcome: assertion, facts: {node: XB}}}
      - {name: aes128-gcm, fault: aes128-gcm, expect: {outcome: assertion}}
  - section: CR 3.2.2
    level: MUST
    text: Key transport and key agreement use the listed methods, and a KA-Nonce is understood.
    untested: A connector publishes one kind of key, and the suite uses that.
  - section: CR 3.1.1, 3.2.1, 3.3.1
    level: MUST
    text: Other signatures and ciphers are refused.
    scenarios:
      - {name: pkcs1-response, needs: *modern, country: XB, fault: pkcs1, expect: &refused {outcome: refused}}
      - {name: sha1-response, country: XB, fault: sha1, expect: *refused}
      - {name: cbc-response, fault: cbc, expect: *refused}
  - section: CR 3.1, 3.2, IA 7.6
    level: MUST
    text: Keys and nonces come from a secure generator, and private keys are stored securely.
    untested: It can't be seen from outside.
  - section: IA 3.2.2.2, 6.4
    level: MUST
    text: The Response is verified with a key from the metadata of the node that it and its assertion name as Issuer.
    scenarios:
      - {name: unsigned-response, fault: unsigned, expect: *refused}
      - {name: unknown-key, fault: unknown-key, expect: *refused}
      - {name: tampered-response, fault: tampered, expect: *refused}
      - {name: wrapped-response, fault: wrapped, expect: *refused}
      - {name: other-issuer, response: {/Response/Issuer: $peers/XE/metadata}, expect: *refused}
      - {name: other-assertion-issuer, assertion: {/Assertion/Issuer: $peers/XE/metadata}, expect: *refused}
  - section: IA 3.2.2.2, MF 2
    level: MUST
    text: A response is refused unless it answers a request that was sent to its node.
    scenarios:
      - {name: unsolicited, response: {/Response/@InResponseTo: ~}, assertion: {//SubjectConfirmationData/@InResponseTo: ~}, expect: *refused}
      - {name: other-request, fault: in-response-to, expect: *refused}
      - {name: response-for-other-request, response: {/Response/@InResponseTo: _other}, expect: *refused}
      - {name: assertion-for-other-request, assertion: {//SubjectConfirmationData/@InResponseTo: _other}, expect: *refused}
      - {name: signed-by-other-state, twist: other-state, expect: *refused}
  - section: IA 3.2.2.2
    level: SHOULD
    text: "Our own rule: a response is taken only from the browser that began the login."
    scenarios:
      - {name: other-browser, needs: [own-rules], twist: other-browser, expect: *refused}
  - section: AP 2.2.3
    level: SHOULD
    text: "Our own rule: an identifier that begins with another country's code than the node's is refused."
    scenarios:
      - {name: other-countrys-citizen, needs: [own-rules], person: {PersonIdentifier: XE/SE/1234567890}, expect: *refused}
  - section: IA 7.5
    level: MUST
    text: The Response and the decrypted assertion are validated by the schema.
    scenarios:
      - {name: invalid-response, response: {/Response/Issuer: {after: <saml2p:Unknown/>}}, expect: *refused}
      - {name: invalid-assertion, assertion: {/Assertion/Issuer: {after: <saml2:Unknown/>}}, expect: *refused}
  - section: IA 7.5
    level: SHOULD
    text: "Our own rule: a response with a DTD is refused."
    scenarios:
      - {name: response-doctype, needs: [own-rules], twist: response-doctype, expect: *refused}
  - section: IA 3.2.2, 5, CR 3.1, MF 2.4.2
    level: MUST
    text: A login takes a successful status, and an encrypted assertion that states its level.
    scenarios:
      - {name: plaintext-assertion, fault: plaintext, expect: *refused}
      - {name: no-authn-statement, assertion: {//AuthnStatement: ~}, expect: *refused}
      - {name: error-with-assertion, response: {//StatusCode/@Value: "urn:oasis:names:tc:SAML:2.0:status:Responder"}, expect: *refused}
  - section: IA 3.2.2, MF 2.4.2
    level: SHOULD
    text: "Our own rule: a second assertion or AttributeStatement, or a missing NameID, is refused. The text binds only the sender."
    scenarios:
      - {name: two-assertions, needs: [own-rules], fault: two-assertions, expect: *refused}
      - {name: no-name-id, needs: [own-rules], assertion: {//Subject/NameID: ~}, expect: *refused}
      - name: two-attribute-statements
        needs: [own-rules]
        assertion: {/Assertion: {append: '<saml2:AttributeStatement><saml2:Attribute Name="urn:example:a"/></saml2:AttributeStatement>'}}
        expect: *refused
  - section: MF 2.2
    level: MUST
    text: Persistent, transient and unspecified NameIDs are accepted.
    scenarios:
      - {name: persistent-name-id, assertion: {//NameID/@Format: "urn:oasis:names:tc:SAML:2.0:nameid-format:persistent"}, expect: &alfa {outcome: assertion}}
      - {name: transient-name-id, assertion: {//NameID/@Format: "urn:oasis:names:tc:SAML:2.0:nameid-format:transient"}, expect: *alfa}
      - {name: unspecified-name-id, assertion: {//NameID/@Format: "urn:oasis:names:tc:SAML:1.1:nameid-format:unspecified"}, expect: *alfa}
  - section: IA 5
    level: MUST
    text: The level equals or exceeds the one requested.
    scenarios:
      - {name: lower-level, level: "http://eidas.europa.eu/LoA/low", expect: *refused}
      - {name: substantial-for-high, levels: [eidas-nf-high], level: "http://eidas.europa.eu/LoA/substantial", expect: *refused}
      - {name: non-notified-for-notified, level: "http://eidas.europa.eu/NotNotified/LoA/high", expect: *refused}
      - {name: misspelt-non-notified, level: "http://eidas.europa.eu/LoA/NotNotified/high", expect: *refused}
      - {name: test-level, level: "http://eidas.europa.eu/LoA/test", expect: *refused}
      - {name: higher-level, level: "http://eidas.europa.eu/LoA/high", expect: *alfa}
  - section: IA 5
    level: SHOULD
    text: "Our own rule: an SP that is allowed to ping gets the test level, which eIDAS does not define."
    scenarios:
      - name: ping
        needs: [ping]
        sp: pinger
        levels: ["http://eidas.europa.eu/LoA/test"]
        expect: {outcome: assertion, assertion: {//AuthnContextClassRef: "http://eidas.europa.eu/LoA/test"}}
  - section: MF 2.3.3, 2.4.2, AP 2.2.6, Attribute Specification 2.5
    level: MUST
    text: No assertion is issued unless every required attribute has come, with a value of its form.
    scenarios:
      - {name: no-identifier, person: {PersonIdentifier: []}, expect: *refused}
      - {name: no-family-name, person: {CurrentFamilyName: []}, expect: *refused}
      - {name: no-given-name, person: {CurrentGivenName: []}, expect: *refused}
      - {name: no-birth-date, person: {DateOfBirth: []}, expect: *refused}
      - {name: empty-family-name, person: {CurrentFamilyName: ""}, expect: *refused}
      - {name: impossible-birth-date, person: {DateOfBirth: "1980-13-45"}, expect: *refused}
  - section: IA 2.3.1
    level: MUST
    text: An unsupported attribute is ignored.
    scenarios:
      - {name: unknown-attribute, person: {"urn:example:shoeSize": "38"}, expect: {outcome: assertion}}
  - section: AP 2.8
    level: SHOULD
    text: A connector without representation refuses representative attributes.
    scenarios:
      - {name: representative, fault: representative, expect: *refused}
  - section: MF 2
    level: MUST
    text: The Web SSO profile's audience, addresses and time limits are checked, and a response is used once.
    scenarios:
      - {name: other-audience, fault: audience, expect: *refused}
      - {name: no-audience, assertion: {//AudienceRestriction: ~}, expect: *refused}
      - {name: other-recipient, assertion: {//SubjectConfirmationData/@Recipient: $peers/acs}, expect: *refused}
      - {name: other-destination, response: {/Response/@Destination: $peers/acs}, expect: *refused}
      - {name: no-confirmation, assertion: {//SubjectConfirmation: ~}, expect: *refused}
      - {name: not-bearer, assertion: {//SubjectConfirmation/@Method: "urn:oasis:names:tc:SAML:2.0:cm:sender-vouches"}, expect: *refused}
      - {name: expired-conditions, fault: expired, expect: *refused}
      - {name: expired-confirmation, assertion: {//SubjectConfirmationData/@NotOnOrAfter: $now-1h}, expect: *refused}
      - {name: not-yet-valid, assertion: {//Conditions/@NotBefore: $now+1h, //Conditions/@NotOnOrAfter: $now+2h}, expect: *refused}
      - {name: response-replay, twist: response-again, expect: *refused}
  - section: IA 5, Deployment Profile 6.4
    level: MUST
    text: A failed check, or a node's error, ends in a SAML error to the SP.
    scenarios:
      - {name: failed-check-is-an-error, fault: audience, expect: {outcome: error}}
      - {name: node-error, status: AuthnFailed, expect: {outcome: error}}
      - {name: node-error-with-dummy, country: XB, status: AuthnFailed, expect: {outcome: error}}
  - section: IA 1.3
    level: SHOULD
    text: Padding and a small clock skew are tolerated. If a partial birth date or a broken address is tolerated, the year is kept and the address left out.
    scenarios:
      - {name: partial-birth-date, country: XB, person: {DateOfBirth: "1964-00-00"}, expect: {outcome: either, attributes: {dateOfBirth: {matches: ^1964}}}}
      - {name: padded-values, person: {CurrentFamilyName: "\n  Testperson\n"}, expect: {outcome: assertion, attributes: {sn: Testperson}}}
      - {name: broken-address, person: {CurrentAddress: REDACTED}, expect: {outcome: either, attributes: {eidasNaturalPersonAddress: ~}}}
      - {name: clock-ahead, assertion: {//Conditions/@NotBefore: $now+10s}, expect: *alfa}
  - section: IA 2.2, 7.1
    level: MUST
    text: Logs let an exchange be reconstructed, and hold no more personal data than that needs.
    untested: It can't be seen from outside.
