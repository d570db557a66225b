# The sections are those of the draft of version 1.9. Its section 1 brings in SAML's own rules.
specification: Deployment Profile
short: profile

service_providers:
  - name: other
    categories: &plain [http://id.elegnamnden.se/ec/1.0/eidas-naturalperson, http://id.elegnamnden.se/st/1.0/public-sector-sp]
  - {name: expired-certificate, categories: *plain, expired_certificate: true}
  - {name: second-rsa, categories: *plain, second_key: rsa2048}
  - {name: p256, categories: *plain, second_key: p256}
  - {name: p384, categories: *plain, second_key: p384}
  - {name: p521, categories: *plain, second_key: p521}
  - {name: may-not-sign, categories: *plain, metadata: {//SPSSODescriptor/@AuthnRequestsSigned: "false"}}
  - {name: signed-assertions, categories: *plain, metadata: {//SPSSODescriptor/@WantAssertionsSigned: "true"}}
  - {name: no-encryption-key, categories: *plain, metadata: {//KeyDescriptor/@use: signing}}
  - {name: lapsed, categories: *plain, metadata: {/EntityDescriptor/@validUntil: "2020-01-01T00:00:00Z"}}
  - {name: scoped, categories: *plain, requested: [https://openfed.se/attributes/subject-id], settings: "profile: openfed"}
  - name: transient
    categories: *plain
    metadata: {//KeyDescriptor: {after: "<md:NameIDFormat>urn:oasis:names:tc:SAML:2.0:nameid-format:transient</md:NameIDFormat>"}}
  - name: consumers
    categories: *plain
    metadata:
      //AssertionConsumerService:
        after: >-
          <md:AssertionConsumerService Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST" Location="$acs/default" index="1" isDefault="true"/>
          <md:AssertionConsumerService Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST" Location="$acs/second" index="2"/>
          <md:AssertionConsumerService Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-Artifact" Location="$acs/artifact" index="3"/>
  - name: no-default
    categories: *plain
    metadata:
      //AssertionConsumerService/@index: "5"
      //SPSSODescriptor: {append: '<md:AssertionConsumerService Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST" Location="$acs/lowest" index="2"/>'}
  - name: services
    categories: *plain
    requested: [countryOfCitizenship]
    metadata:
      //AttributeConsumingService/@isDefault: "true"
      //SPSSODescriptor:
        append: >-
          <md:AttributeConsumingService index="1"><md:ServiceName xml:lang="en">Mail</md:ServiceName>
          <md:RequestedAttribute Name="urn:oid:0.9.2342.19200300.100.1.3"/></md:AttributeConsumingService>
  - {name: impossible, categories: *plain, requested: [employeeHsaId], metadata: {//RequestedAttribute/@isRequired: "true"}}
  - name: modern
    categories: *plain
    metadata:
      /EntityDescriptor/Extensions: {append: '<alg:SigningMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#rsa-sha512"/><alg:SigningMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha512"/>'}
      //KeyDescriptor: {append: '<md:EncryptionMethod Algorithm="http://www.w3.org/2009/xmlenc11#aes128-gcm"/>'}
  - name: branded
    categories: *plain
    metadata:
      //UIInfo/DisplayName: The Example Service
      //UIInfo:
        append: >-
          <mdui:Description xml:lang="en">Permits for examples</mdui:Description>
          <mdui:Logo width="8" height="8">data:image/png;base64,iVBORw0KGgo=</mdui:Logo>
  - name: signature
    categories: [http://id.elegnamnden.se/ec/1.0/eidas-naturalperson, http://id.elegnamnden.se/st/1.0/public-sector-sp, http://id.elegnamnden.se/st/1.0/sigservice]

requirements:
  - section: "1"
    level: MUST
    text: As SAML has it, a bad signature is refused even where none is needed, and so is an unknown major version.
    scenarios:
      - {name: needless-bad-signature, sp: may-not-sign, sign: tampered, expect: {outcome: refused}}
      - {name: version-mismatch, request: {/AuthnRequest/@Version: "3.0"}, expect: {outcome: refused}}
  - section: "2"
    level: MUST
    text: The IdP has SAML 2.0 metadata.
    scenarios:
      - name: metadata
        expect:
          idp_metadata:
            /EntityDescriptor/@entityID: {count: 1}
            //IDPSSODescriptor/@protocolSupportEnumeration: {matches: "urn:oasis:names:tc:SAML:2.0:protocol"}
  - section: "2"
    level: MUST
    text: Peers' metadata is consumed by its processing rules.
    scenarios:
      - {name: unknown-sp, request: {//Issuer: $peers/stranger}, expect: {outcome: nothing}}
      - {name: expired-metadata, sp: lapsed, expect: {outcome: refused}, twin: &good-sp {sp: plain}}
  - section: "2"
    level: MUST
    text: Metadata is fetched periodically, and trusted only when its signature verifies.
    untested: The suite can't change what the connector fetches.
  - section: 2.1.1.1
    level: MUST
    text: The metadata has an Organization, and UIInfo with a Swedish name and a logo.
    scenarios:
      - name: organization
        expect: {idp_metadata: {//OrganizationName: {matches: .}, //OrganizationDisplayName: {matches: .}, //OrganizationURL: {matches: .}}}
      - name: display
        expect: {idp_metadata: {"//IDPSSODescriptor/Extensions/UIInfo/DisplayName[@lang='sv']": {matches: .}, //UIInfo/Logo: {matches: .}}}
  - section: 2.1.1.1
    level: MUST
    text: The organisation's names are its registered ones.
    untested: Only the federation operator knows them.
  - section: 2.1.1.2
    level: MUST
    text: Keys are published as certificates, and a peer's expired certificate is no reason to refuse it.
    scenarios:
      - {name: certificates, expect: {idp_metadata: {//KeyDescriptor//X509Certificate: {matches: .}}}}
      - {name: expired-certificate, sp: expired-certificate, expect: {outcome: assertion}}
  - section: 2.1.1.2
    level: MUST
    text: A signature by any of a peer's signing keys is accepted.
    scenarios:
      - {name: second-signing-key, sp: second-rsa, sign: second-key, expect: {outcome: assertion}}
  - section: 2.1.1.2
    level: MUST
    text: During a rollover both the old and the new key decrypt.
    untested: The suite can't change the connector's keys.
  - section: 2.1.1.3, 8
    level: SHOULD
    text: Neither SHA-1 nor key transport by RSA PKCS#1 v1.5 is declared.
    scenarios:
      - name: declared-algorithms
        expect:
          idp_metadata:
            "//SigningMethod[@Algorithm='http://www.w3.org/2000/09/xmldsig#rsa-sha1']": ~
            "//Extensions/DigestMethod[@Algorithm='http://www.w3.org/2000/09/xmldsig#sha1']": ~
            "//EncryptionMethod[@Algorithm='http://www.w3.org/2001/04/xmlenc#rsa-1_5']": ~
  - section: 2.1.2, 5.3, 6.2.1
    level: SHOULD
    text: The RequestedAttributes of the chosen service are released, beside those of the entity categories.
    scenarios:
      - {name: default-service, sp: services, expect: {outcome: assertion, attributes: {sn: Testperson, countryOfCitizenship: {includes: [XA, FI]}}}}
      - name: indexed-service
        sp: services
        request: {/AuthnRequest/@AttributeConsumingServiceIndex: "1"}
        expect: {outcome: assertion, attributes: {sn: Testperson, mail: alfa@example.org}}
  - section: 2.1.3
    level: MUST
    text: The metadata names at least one level.
    scenarios:
      - name: levels-declared
        expect:
          idp_metadata:
            "//Attribute[@Name='urn:oasis:names:tc:SAML:attribute:assurance-certification']/AttributeValue": {matches: .}
  - section: 2.1.3
    level: SHOULD
    text: The metadata names the category of the attribute set that it delivers.
    scenarios:
      - name: category-declared
        expect:
          idp_metadata:
            "//Attribute[@Name='http://macedir.org/entity-category']/AttributeValue": {includes: "http://id.elegnamnden.se/ec/1.0/eidas-naturalperson"}
  - section: 2.1.3.1, 6.2.1
    level: MUST
    text: The scope of scoped attributes is declared in the IdP's role.
    scenarios:
      - {name: scope-declared, needs: [openfed], sp: scoped, expect: {outcome: assertion, facts: {scope: declared}}}
  - section: 2.1.3.2, 6.2.2
    level: MUST
    text: Holder-of-key, where it is offered, follows its profile.
    untested: The suite has no client certificates.
  - section: "3"
    level: MUST
    text: Persistent and transient NameIDs are supported, and persistent is the default.
    scenarios:
      - name: persistent-by-default
        expect: {outcome: assertion, assertion: {//Subject/NameID/@Format: "urn:oasis:names:tc:SAML:2.0:nameid-format:persistent"}}
        then: {request: &forced {/AuthnRequest/@ForceAuthn: "true"}, expect: {outcome: assertion, assertion: {//Subject/NameID: $earlier_name_id}}}
      - name: transient-by-request
        request: {//Issuer: {after: '<saml2p:NameIDPolicy Format="urn:oasis:names:tc:SAML:2.0:nameid-format:transient"/>'}}
        expect: &transient {outcome: assertion, assertion: {//Subject/NameID/@Format: "urn:oasis:names:tc:SAML:2.0:nameid-format:transient"}}
      - name: transient-by-metadata
        sp: transient
        expect: *transient
        then: {sp: transient, request: *forced, expect: &another {outcome: assertion, assertion: {//Subject/NameID: {excludes: $earlier_name_id}}}}
  - section: "5.2"
    level: MUST
    text: The endpoints are protected by TLS.
    scenarios:
      - {name: tls, expect: {idp_metadata: {//SingleSignOnService/@Location: {matches: "^https://"}}}}
  - section: "5.2"
    level: MUST
    text: Both HTTP-Redirect and HTTP-POST are supported.
    scenarios:
      - {name: post, expect: &delivered {outcome: assertion, facts: {delivered_to: $acs, relay_state: $relay_state}}}
      - {name: redirect, redirect: true, expect: *delivered}
  - section: 5.2, 2.1.2
    level: MUST
    text: A request that must be signed and is not, or whose signature fails, gets an error.
    scenarios:
      - {name: unsigned, sign: none, expect: {outcome: error}}
      - {name: unsigned-redirect, redirect: true, sign: none, expect: {outcome: error}}
      - {name: tampered, sign: tampered, expect: {outcome: error}}
      - {name: tampered-redirect, redirect: true, sign: tampered, expect: {outcome: error}}
      - {name: stranger, sign: stranger, expect: {outcome: error}}
  - section: "5.3"
    level: SHOULD
    text: "Our own rule: a request with a DTD, which an SP may not send, is refused."
    scenarios:
      - {name: request-doctype, needs: [own-rules], twist: request-doctype, expect: {outcome: refused}}
  - section: "5.3"
    level: MUST
    text: IsPassive and ForceAuthn are supported.
    scenarios:
      - name: passive
        request: &passive {/AuthnRequest/@IsPassive: "true"}
        expect: {outcome: error, facts: {node: ~, offered: ~}}
      - name: passive-with-session
        needs: [single-sign-on]
        expect: {outcome: assertion}
        then: {request: *passive, expect: {outcome: assertion, facts: {node: ~}}}
  - section: "5.3"
    level: SHOULD
    text: "Our own rule: a request is used once, and while it is fresh."
    scenarios:
      - {name: request-replay, needs: [own-rules], request: *forced, twist: request-again, expect: {outcome: refused}}
      - {name: stale-request, needs: [own-rules], request: {/AuthnRequest/@IssueInstant: $now-1h}, expect: {outcome: refused}}
  - section: 5.3.1
    level: MUST
    text: An assertion has exactly one of the requested levels.
    scenarios:
      - name: exact-level
        level: http://eidas.europa.eu/LoA/high
        expect: {outcome: either, assertion: {//AuthnContextClassRef: "http://id.elegnamnden.se/loa/1.0/eidas-nf-sub"}}
      - name: one-of-several
        levels: [eidas-nf-sub, eidas-nf-high]
        level: http://eidas.europa.eu/LoA/high
        expect: {outcome: either, assertion: {//AuthnContextClassRef: {matches: "/eidas-nf-(sub|high)$"}}}
      - name: non-notified-level
        needs: [non-notified]
        levels: [eidas-nf-sub, eidas-sub]
        country: XC
        expect: {outcome: assertion, assertion: {//AuthnContextClassRef: "http://id.elegnamnden.se/loa/1.0/eidas-sub"}}
  - section: 5.3.2
    level: SHOULD
    text: Scoping chooses the country.
    scenarios:
      - name: scoping
        request:
          /AuthnRequest: {append: '<saml2p:Scoping><saml2p:IDPList><saml2p:IDPEntry ProviderID="http://id.swedenconnect.se/eidas/1.0/proxy-service/xe"/></saml2p:IDPList></saml2p:Scoping>'}
        expect: {outcome: assertion, facts: {node: XE}}
  - section: 5.4.1
    level: MUST
    text: Destination is present, and is the IdP's own.
    scenarios:
      - {name: no-destination, request: {/AuthnRequest/@Destination: ~}, expect: {outcome: refused}}
      - {name: wrong-destination, request: {/AuthnRequest/@Destination: $peers/sso}, expect: {outcome: refused}}
  - section: 5.4.2
    level: MUST
    text: The response goes to a POST consumer in the SP's metadata, by URL, by index or by default.
    scenarios:
      - {name: consumer-url, sp: consumers, request: {/AuthnRequest/@AssertionConsumerServiceURL: $acs/second}, expect: &second {outcome: assertion, facts: {delivered_to: $acs/second}}}
      - {name: consumer-index, sp: consumers, request: {/AuthnRequest/@AssertionConsumerServiceIndex: "2"}, expect: *second}
      - {name: consumer-default, sp: consumers, expect: {outcome: assertion, facts: {delivered_to: $acs/default}}}
      - {name: consumer-lowest, sp: no-default, expect: {outcome: assertion, facts: {delivered_to: $acs/lowest}}}
      - {name: consumer-unknown, request: {/AuthnRequest/@AssertionConsumerServiceURL: $peers/thief}, expect: {outcome: refused, hides: /thief"}}
      - {name: consumer-longer, request: {/AuthnRequest/@AssertionConsumerServiceURL: $acs/x}, expect: {outcome: refused}}
      - {name: consumer-unknown-index, request: {/AuthnRequest/@AssertionConsumerServiceIndex: "9"}, expect: {outcome: refused}}
      - {name: consumer-artifact, sp: consumers, request: {/AuthnRequest/@AssertionConsumerServiceIndex: "3"}, expect: {outcome: refused}}
  - section: 5.4.3
    level: MUST
    text: What is shown of the SP comes from its UIInfo.
    scenarios:
      - name: display-of-sp
        sp: branded
        request: {/AuthnRequest/@ProviderName: Somebody Else}
        expect: {outcome: assertion, hides: Somebody Else}
        twin: {expect: {shows: The Example Service}}
  - section: 5.4.3
    level: MUST
    text: A description and a logo can be handled, and so can an inline or vector image where logos are shown.
    untested: A connector need show neither, and its metadata does not say whether it does.
  - section: 5.4.4
    level: MUST
    text: If no requested level is supported, the status is Requester.
    scenarios:
      - {name: unsupported-level, levels: [loa3], expect: {outcome: error, status: Requester}, twin: {levels: [eidas-nf-sub]}}
      - name: some-supported-level
        levels: [loa3, eidas-nf-sub]
        expect: {outcome: assertion, assertion: {//AuthnContextClassRef: "http://id.elegnamnden.se/loa/1.0/eidas-nf-sub"}}
  - section: 5.4.5
    level: MUST
    text: An earlier authentication is not reused with ForceAuthn, or for another level.
    scenarios:
      - {name: force-authn, expect: {outcome: assertion}, then: {request: *forced, expect: &anew {outcome: assertion, facts: {node: XA}}}}
      - name: other-level
        expect: {outcome: assertion}
        then: {levels: [eidas-nf-high], expect: *anew}
  - section: 5.4.5
    level: MUST
    text: An authentication is not reused when it has expired.
    untested: It would take as long as the connector's session.
  - section: "6.1"
    level: MUST
    text: The Response is signed, and so is the assertion for an SP that wants it.
    scenarios:
      - {name: response-signed, expect: {outcome: assertion, facts: {response_signature: valid}}}
      - {name: error-signed, status: AuthnFailed, expect: {outcome: error, facts: {response_signature: valid}}}
      - {name: assertion-signed, sp: signed-assertions, expect: {outcome: assertion, facts: {assertion_signature: valid}}}
  - section: "6.1"
    level: MUST
    text: The assertion is encrypted as a whole.
    scenarios:
      - name: encrypted
        expect: {outcome: assertion, response: {/Response/EncryptedAssertion: {count: 1}, /Response/Assertion: ~}, assertion: {//EncryptedID: ~, //EncryptedAttribute: ~}}
      - {name: never-plaintext, sp: no-encryption-key, expect: {outcome: either, response: {/Response/Assertion: ~}}, twin: *good-sp}
  - section: 6.1, 8
    level: MUST
    text: An SP that declares no algorithm gets the mandatory ones.
    scenarios:
      - name: mandatory-algorithms
        expect:
          outcome: assertion
          response:
            //SignatureMethod/@Algorithm: {matches: "xmldsig-more#(rsa|ecdsa)-sha256$"}
            //Reference/DigestMethod/@Algorithm: http://www.w3.org/2001/04/xmlenc#sha256
            //EncryptedData/EncryptionMethod/@Algorithm: {matches: "xmlenc#aes(128|192|256)-cbc$"}
            //EncryptedKey/EncryptionMethod/@Algorithm: http://www.w3.org/2001/04/xmlenc#rsa-oaep-mgf1p
            "//EncryptedKey//DigestMethod[@Algorithm='http://www.w3.org/2001/04/xmlenc#sha256']": ~
            "//EncryptedKey//DigestMethod[@Algorithm='http://www.w3.org/2001/04/xmldsig-more#sha384']": ~
            "//EncryptedKey//DigestMethod[@Algorithm='http://www.w3.org/2001/04/xmlenc#sha512']": ~
  - section: 6.1, 8
    level: SHOULD
    text: An SP gets the algorithms that it prefers.
    scenarios:
      - name: preferred-algorithms
        sp: modern
        expect:
          outcome: assertion
          response: {//SignatureMethod/@Algorithm: {matches: "-sha512$"}, //EncryptedData/EncryptionMethod/@Algorithm: "http://www.w3.org/2009/xmlenc11#aes128-gcm"}
  - section: 6.2, 1
    level: MUST
    text: The Response has no DTD, names its issuer, request and destination, and has one statement of each kind.
    scenarios:
      - name: response-content
        expect:
          outcome: assertion
          status: Success
          facts: {has_doctype: "false"}
          response: {/Response/Issuer: $idp, /Response/@InResponseTo: $request_id, /Response/@Destination: $acs}
          assertion: {/Assertion/Issuer: $idp, //AuthnStatement: {count: 1}, //AttributeStatement: {count: 1}}
  - section: "6.2"
    level: MUST
    text: AuthnInstant is when the authentication took place.
    scenarios:
      - {name: authn-instant, expect: {outcome: assertion, assertion: {//AuthnStatement/@AuthnInstant: {time: past}}}}
      - name: authn-instant-reused
        needs: [single-sign-on]
        expect: {outcome: assertion}
        then: {expect: {outcome: assertion, assertion: {//AuthnStatement/@AuthnInstant: $earlier_instant}, facts: {node: ~}}}
  - section: "6.2"
    level: MUST
    text: The NameID is a pseudonym, unique to the SP and the person.
    scenarios:
      - name: pseudonym
        expect: {outcome: assertion, assertion: {//Subject/NameID: {lacks: "1234567890", count: 1}}}
      - {name: name-id-for-each-sp, expect: {outcome: assertion}, then: {sp: other, expect: *another}}
      - name: name-id-for-each-person
        expect: {outcome: assertion}
        then: {request: *forced, person: &vita {PersonIdentifier: XA/SE/9999999999, CurrentGivenName: Vita, BirthName: []}, expect: *another}
  - section: "6.2"
    level: MUST
    text: Every statement is about the assertion's subject.
    scenarios:
      - name: nothing-from-an-earlier-login
        expect: {outcome: assertion}
        then: {request: *forced, person: *vita, expect: {outcome: assertion, attributes: {givenName: Vita, birthName: ~}}}
  - section: "6.2"
    level: MUST
    text: One bearer confirmation has InResponseTo, Recipient, NotOnOrAfter and Address.
    scenarios:
      - name: subject-confirmation
        expect:
          outcome: assertion
          assertion:
            //SubjectConfirmation/@Method: urn:oasis:names:tc:SAML:2.0:cm:bearer
            //SubjectConfirmationData/@InResponseTo: $request_id
            //SubjectConfirmationData/@Recipient: $acs
            //SubjectConfirmationData/@NotOnOrAfter: {time: future}
            //SubjectConfirmationData/@Address: {matches: "^[0-9a-fA-F.:]+$"}
  - section: "6.2"
    level: MUST
    text: The Conditions have the SP as Audience, NotBefore and NotOnOrAfter.
    scenarios:
      - name: conditions
        expect: {outcome: assertion, assertion: {//Audience: {includes: $sp}, //Conditions/@NotBefore: {time: past}, //Conditions/@NotOnOrAfter: {time: future}}}
  - section: "6.2"
    level: SHOULD
    text: A proxy names the authenticating authority by its entityID.
    scenarios:
      - {name: authority, expect: {outcome: assertion, assertion: {//AuthenticatingAuthority: {includes: $node}}}}
  - section: 6.2.1
    level: SHOULD
    text: Attributes that the SP has not asked for are not released.
    scenarios:
      - name: only-what-is-asked
        sp: name-only
        person: {Gender: Female, EmailAddress: alfa@example.org}
        expect: {outcome: either, attributes: {prid: ~, dateOfBirth: ~, gender: ~, mail: ~, eidasPersonIdentifier: ~}}
        twin: {sp: plain, expect: {attributes: {dateOfBirth: {count: 1}}}}
  - section: 6.2.1
    level: SHOULD
    text: An SP that requires what can never be supplied gets an error.
    scenarios:
      - {name: impossible-attribute, sp: impossible, expect: {outcome: error}, twin: *good-sp}
  - section: "6.3"
    level: SHOULD
    text: "Our own rule: an SP of another make accepts the response. It is stock crewjam/saml, which knows RSA PKCS#1 alone."
    scenarios:
      - {name: independent-sp, needs: [own-rules, rsa-key], sp: signed-assertions, expect: {outcome: assertion, facts: {stock_crewjam: valid}}}
  - section: "6.4"
    level: MUST
    text: An error reaches the SP as the answer to its request, with an allowed top-level code and no assertion.
    scenarios:
      - name: error-content
        status: AuthnFailed
        expect:
          outcome: error
          response: {/Response/Status/StatusCode/@Value: {matches: ":(Requester|Responder)$"}, /Response/@InResponseTo: $request_id}
          facts: {delivered_to: $acs, relay_state: $relay_state}
  - section: "6.4"
    level: SHOULD
    text: A user who cancels gives the cancel status.
    scenarios:
      - {name: cancel, country: cancel, expect: &cancelled {outcome: error, response: {//StatusCode/StatusCode/@Value: "http://id.elegnamnden.se/status/1.0/cancel"}}}
      - {name: sign-declined, sp: signature, sign_message: {text: Pay}, answer: decline, expect: *cancelled}
  - section: "7.1"
    level: MUST
    text: The pages tell the user of a signature service that they are signing.
    untested: No program can judge the wording of any connector's pages.
  - section: 7.1.1, 7.2
    level: MUST
    text: A sign message is shown in its format, or refused for it. Accepting it gives signMessageDigest.
    scenarios:
      - name: sign-message
        sp: signature
        sign_message: &message {text: I hereby confirm that I want to join example.com as a customer}
        expect: &signed
          outcome: assertion
          shows: I hereby confirm that I want to join example.com as a customer
          attributes: {signMessageDigest: "http://www.w3.org/2001/04/xmlenc#sha256;0yKaSVsYeh+PX2Q6diqO2w89+a3Dm303tp3AVjgxwj0="}
      - name: sign-markdown
        sp: signature
        sign_message: {text: "Pay **100** now", mime_type: text/markdown}
        expect: {outcome: either, shows: ">100</", hides: "**100**"}
        twin: &plain-text {sign_message: {text: Pay}}
      - name: sign-html
        sp: signature
        sign_message: {text: "<p>Pay <b>100</b></p>", mime_type: text/html}
        expect: {outcome: either, shows: ">100</", hides: "&lt;b&gt;100"}
        twin: *plain-text
      - {name: no-digest-without-message, sp: signature, request: *forced, expect: {outcome: assertion, attributes: {signMessageDigest: ~}}}
  - section: 7.1.1
    level: MUST
    text: A message is filtered, and one that can't be shown gives an error.
    scenarios:
      - name: sign-text-is-escaped
        sp: signature
        sign_message: {text: "Pay <img src=x onerror=alert(1)>"}
        expect: {outcome: either, hides: <img src=x}
        twin: *plain-text
      - name: sign-html-is-filtered
        sp: signature
        sign_message: {text: '<p onclick="alert(1)" style="display:none">Pay</p>', mime_type: text/html}
        expect: {outcome: either, hides: ['onclick="alert', "onclick='alert", onclick=alert]}
        twin: {sign_message: {text: <p>Pay</p>, mime_type: text/html}}
      - {name: sign-unknown-format, sp: signature, sign_message: {text: Pay, mime_type: application/pdf}, expect: {outcome: error}, twin: *plain-text}
  - section: 7.1.1
    level: MUST
    text: A sign message always takes a new authentication.
    scenarios:
      - name: sign-never-by-session
        expect: {outcome: assertion}
        then: {sp: signature, sign_message: *message, request: {/AuthnRequest/@ForceAuthn: "false"}, expect: {outcome: either, facts: {node: XA}}}
  - section: 7.1.1
    level: MUST
    text: Another person than the selected principal sees no message, and gives UnknownPrincipal.
    scenarios:
      - name: right-principal
        needs: [principal-selection]
        sp: signature
        sign_message: *message
        extensions: <psc:PrincipalSelection><psc:MatchValue Name="urn:oid:1.2.752.201.3.4">XA:1234567890</psc:MatchValue></psc:PrincipalSelection>
        expect: *signed
      - name: wrong-principal
        needs: [principal-selection]
        sp: signature
        sign_message: *message
        extensions: <psc:PrincipalSelection><psc:MatchValue Name="urn:oid:1.2.752.201.3.4">XA:9999999999</psc:MatchValue></psc:PrincipalSelection>
        expect: {outcome: error, hides: I hereby confirm, response: {//StatusCode/StatusCode/@Value: "urn:oasis:names:tc:SAML:2.0:status:UnknownPrincipal"}}
        twin: {person: {PersonIdentifier: XA/SE/9999999999}}
  - section: 7.1.2, Signature Activation Protocol 3.2.1
    level: MUST
    text: An IdP that declares scal2 answers a SADRequest with a SAD, signed with a key from its metadata.
    scenarios:
      - name: sad
        needs: [scal2]
        sp: signature
        sign_message: *message
        extensions: >-
          <sap:SADRequest ID="_sad1"><sap:RequesterID>$sp</sap:RequesterID><sap:SignRequestID>order-7</sap:SignRequestID>
          <sap:DocCount>3</sap:DocCount></sap:SADRequest>
        expect:
          outcome: assertion
          facts:
            sad_signature: valid
            sad_alg: {matches: "^[RE]S256$"}
            # The IdP chooses the identifier: prid or eidasPersonIdentifier.
            sad_sub: {matches: "^XA(:|/SE/)1234567890$"}
            sad_attr: {matches: '^urn:oid:1\.2\.752\.201\.3\.[47]$'}
            sad_aud: $sp
            sad_iss: $idp
            sad_irt: _sad1
            sad_reqid: order-7
            sad_docs: "3"
            sad_loa: http://id.elegnamnden.se/loa/1.0/eidas-nf-sub
            sad_jti: {matches: .}
            sad_iat: {matches: "^[0-9]+$", time: past}
            sad_exp: {matches: "^[0-9]+$", time: future}
  - section: "8"
    level: MUST
    text: The IdP's keys have 2048 bits of RSA or 256 of EC, and ECDSA on the three NIST curves is accepted.
    scenarios:
      - {name: key-sizes, expect: {facts: {idp_key: {matches: "^(RSA.(204[89]|20[5-9][0-9]|2[1-9][0-9]{2}|[3-9][0-9]{3}|[0-9]{5})|.*P-(256|384|521))$"}}}}
      - {name: ecdsa-p256, sp: p256, sign: second-key, expect: {outcome: assertion}}
      - {name: ecdsa-p384, sp: p384, sign: second-key, expect: {outcome: assertion}}
      - {name: ecdsa-p521, sp: p521, sign: second-key, redirect: true, expect: {outcome: assertion}}
  - section: "8"
    level: SHOULD
    text: A signature with SHA-1 is not accepted, and gives an error.
    scenarios:
      - {name: sha1-request, sign: sha1, expect: {outcome: error}}
  - section: 8, 8.2
    level: SHOULD
    text: The optional signature algorithms are supported.
    scenarios:
      - {name: sha512-request, sign: sha512, expect: {outcome: assertion}}
  - section: 8.3, 8.4
    level: MUST
    text: AES-CBC of each size is decrypted.
    scenarios:
      - {name: aes128-cbc, needs: [encryption-key], sp: signature, sign_message: {<<: *message, cipher: "http://www.w3.org/2001/04/xmlenc#aes128-cbc"}, expect: *signed}
      - {name: aes192-cbc, needs: [encryption-key], sp: signature, sign_message: {<<: *message, cipher: "http://www.w3.org/2001/04/xmlenc#aes192-cbc"}, expect: *signed}
      - {name: aes256-cbc, needs: [encryption-key], sp: signature, sign_message: {<<: *message, cipher: "http://www.w3.org/2001/04/xmlenc#aes256-cbc"}, expect: *signed}
