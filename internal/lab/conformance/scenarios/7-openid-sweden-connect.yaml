# Profile is the OpenID Connect Profile for Sweden Connect 1.0, and Claims its Claims and Scopes Specification.
# From OIDC Sweden come Base (the Swedish OpenID Connect Profile), Parameters (the request parameter extensions 1.1),
# Signature (the signature extension 1.1) and Federation (the federation profile's draft of March 2026).
specification: OpenID Connect for Sweden Connect, with its claims and the Swedish extensions
short: oidc-sc
needs: [openid]

clients:
  - name: signer
    metadata: {scope: "openid $sc/scope/eidasNaturalPersonIdentity $se/scope/naturalPersonInfo $se/scope/signApproval"}
  - {name: member, federated: true}
  - {name: private-member, federated: true, metadata: {sector: private}}

requirements:
  - section: Profile 2.1
    level: MUST
    text: Discovery lists Swedish and English as languages of the pages.
    scenarios:
      - {name: locales, expect: {discovery: {ui_locales_supported: {includes: [sv, en]}}}}
  - section: Profile 2.2.1
    level: MUST
    text: A request with no prompt authenticates anew.
    scenarios:
      - name: no-prompt
        openid: {}
        expect: {outcome: assertion}
        then: {openid: {}, expect: {outcome: assertion, facts: {node: XA}}}
  - section: Profile 2.2.1
    level: MUST
    text: prompt=none reuses no login for another client, another acr, or other claims than were consented to.
    scenarios:
      - name: session-of-another-client
        needs: [single-sign-on]
        openid: &first {parameters: {acr_values: $loa/eidas-nf-sub}}
        expect: &in {outcome: assertion}
        then:
          openid:
            parameters: &silent {prompt: none, acr_values: $loa/eidas-nf-sub}
            spoil: {parameters: {client_id: $peers/client/other, redirect_uri: $peers/client/other/callback}}
          expect: {outcome: error, status: login_required}
      - name: session-at-another-acr
        needs: [single-sign-on]
        openid: *first
        level: http://eidas.europa.eu/LoA/substantial
        expect: *in
        then: {openid: {parameters: *silent, spoil: {parameters: {acr_values: $loa/eidas-nf-high}}}, expect: {outcome: error, status: login_required}}
      - name: session-for-other-claims
        needs: [single-sign-on]
        openid: {parameters: {prompt: login consent, acr_values: $loa/eidas-nf-sub}}
        expect: *in
        then: {openid: {parameters: *silent, spoil: {parameters: {claims: {userinfo: {email: ~}}}}}, expect: {outcome: error, status: interaction_required}}
  - section: Profile 2.2.1
    level: MUST
    text: A session lasts sixty minutes at most, and after it prompt=none gets login_required.
    untested: It would take an hour.
  - section: Profile 2.2.2, 2.2.3
    level: SHOULD
    text: The parameters userMessage and authnProvider are supported, as discovery says.
    scenarios:
      - {name: message-declared, expect: {discovery: {$se/disco/userMessageSupported: "true"}}}
      - {name: authn-provider-declared, expect: {discovery: {$se/disco/authnProviderSupported: "true"}}}
  - section: Profile 2.2.2, 2.2.3
    level: MUST
    text: A provider that supports either parameter declares it, with the types of message that it shows.
    untested: The suite knows of the support only by that declaration.
  - section: Profile 2.3.1
    level: MUST
    text: A client that has registered private_key_jwt gets no tokens by a secret.
    scenarios:
      - name: client-secret
        openid: {spoil: {token: {client_assertion: ~, client_assertion_type: ~, client_id: $client, client_secret: secret}}}
        expect: {outcome: error}
  - section: Profile 2.3.1
    level: MUST
    text: No client of the federation has another method than private_key_jwt or mutual TLS.
    untested: The suite has no secret that a provider knows, and discovery may list methods for clients outside the federation.
  - section: Profile 2.3.2
    level: MUST
    text: The access token reveals nothing of the person or the login.
    scenarios:
      - {name: access-token, openid: {}, expect: {outcome: assertion, facts: {access_token_decoded: {lacks: ["1234567890", Testperson, "1980-05-17", loa/1.0/, auth_time]}}}}
  - section: Claims 3.1.1; Base 4.2
    level: MUST
    text: eidasNaturalPersonIdentity gives the prid and its persistence in both places, and the identifier in UserInfo.
    scenarios:
      - name: identity-scope
        openid: {parameters: {scope: openid $sc/scope/eidasNaturalPersonIdentity}}
        expect:
          outcome: assertion
          id_token: {$sc/claim/prid: "XA:1234567890", $sc/claim/pridPersistence: &class {matches: "^[ABC]$"}}
          userinfo: {$sc/claim/prid: "XA:1234567890", $sc/claim/pridPersistence: *class, $sc/claim/eidasPersonIdentifier: XA/SE/1234567890}
  - section: Claims 2.1.3, 3.1.2; Base 4.2
    level: MUST
    text: eidasSwedishIdentity gives one mapped number with its binding, in UserInfo.
    scenarios:
      - name: number-scope
        needs: [bindings]
        openid: {parameters: {scope: openid $sc/scope/eidasSwedishIdentity, acr_values: $loa/eidas-nf-sub}}
        person: {PersonIdentifier: XA/SE/5555555555}
        expect:
          outcome: assertion
          userinfo:
            $sc/claim/mappedPersonalIdentityNumber: "195006262546"
            $sc/claim/mappedCoordinationNumber: ~
            $sc/claim/identityBinding: http://id.swedenconnect.se/id-binding/process/populationregister
            $se/claim/personalIdentityNumber: ~
  - section: Claims 3.1.3, appendix A; Base 4.2
    level: MUST
    text: naturalPersonInfo gives the name and the birth date, and the other eIDAS attributes come by name.
    scenarios:
      - {name: person-scope, openid: {}, expect: {outcome: assertion, userinfo: {family_name: Testperson, given_name: Alfa, birthdate: "1980-05-17"}}}
      - name: optional-claims
        openid:
          parameters:
            claims: {userinfo: {txn: ~, $sc/claim/eidasCountry: ~, gender: ~, nationalities: ~, email: ~, phone_number: ~, address: ~, place_of_birth: ~}}
        expect:
          outcome: assertion
          userinfo:
            {txn: $foreign_assertion_id, $sc/claim/eidasCountry: XA, gender: female, nationalities: {includes: FI}, email: alfa@example.org,
             phone_number: "+46701740605", address: {matches: 123 45}, place_of_birth: {matches: Testville}}
  - section: Parameters 2.1
    level: MUST
    text: A user message is shown in the page's language, else untagged, and never in an unsupported type or under prompt=none.
    scenarios:
      # The provider chooses the page's language, so both that it must have get the same text.
      - name: message-language
        needs: [openid-message]
        openid:
          send: signed
          parameters:
            $se/param/userMessage:
              {message: "base64:For anyone", "message#fi": "base64:Hei kaikille", "message#sv": &hello "base64:Hello there", "message#en": *hello}
        expect: {outcome: assertion, shows: Hello there, hides: [For anyone, Hei kaikille]}
      - name: message-untagged
        needs: [openid-message]
        openid: {send: signed, parameters: {$se/param/userMessage: {"message#fi": "base64:Hei siellä", message: "base64:For anyone"}}}
        expect: {outcome: assertion, shows: For anyone}
      - name: message-type
        needs: [openid-message]
        openid: {send: signed, parameters: {$se/param/userMessage: {message: "base64:Not to be seen", mime_type: application/x-unknown}}}
        expect: {outcome: either, hides: Not to be seen}
        twin: {openid: {send: signed, parameters: {$se/param/userMessage: {message: "base64:To be seen"}}}, expect: {shows: To be seen}}
      - name: message-without-login
        needs: [openid-message]
        openid: {send: signed, parameters: {$se/param/userMessage: {message: "base64:Only at a login"}}, spoil: {parameters: {prompt: none}}}
        expect: {outcome: refused, hides: Only at a login}
        twin: {expect: {shows: Only at a login}}
  - section: Parameters 2.2
    level: SHOULD
    text: authnProvider picks where the user is authenticated.
    untested: Each provider chooses its own values.
  - section: Signature 5.1
    level: MUST
    text: A signature approval shows its message, from a signed request object or a JWT of its own, and gives no tokens if the user declines.
    scenarios:
      - name: sign-in-object
        needs: &signs [sign-approval]
        openid: &approval
          client: signer
          send: signed
          parameters: &in-object
            {scope: openid $sc/scope/eidasNaturalPersonIdentity $se/scope/signApproval, prompt: login consent,
             $se/param/signRequest: &content {sign_message: {message: "base64:I agree to this"}}}
        expect: &shown {outcome: assertion, shows: I agree to this}
      - name: sign-in-jwt
        needs: *signs
        openid: {client: signer, parameters: &plain {scope: openid $se/scope/signApproval, prompt: login consent}, sign_request: *content}
        expect: *shown
      - {name: sign-declined, needs: *signs, openid: *approval, answer: decline, expect: {outcome: refused}}
  - section: Signature 3.1, 5.1
    level: MUST
    text: A signature approval needs the scope, a signed signRequest with a message that can be shown, and prompt login and consent.
    scenarios:
      - name: sign-without-parameter
        needs: *signs
        openid: {client: signer, send: signed, parameters: *in-object, spoil: {parameters: {$se/param/signRequest: ~}}}
        expect: &invalid {outcome: error, status: invalid_request}
      - name: sign-without-scope
        needs: *signs
        openid: {client: signer, parameters: *plain, sign_request: *content, spoil: {parameters: {scope: openid}}}
        expect: *invalid
      - name: sign-without-consent
        needs: *signs
        openid: {client: signer, send: signed, parameters: *in-object, spoil: {parameters: {prompt: login}}}
        expect: *invalid
      - name: sign-without-login
        needs: *signs
        openid: {client: signer, send: signed, parameters: *in-object, spoil: {parameters: {prompt: consent}}}
        expect: *invalid
      - name: sign-without-message
        needs: *signs
        openid: {client: signer, send: signed, parameters: *in-object, spoil: {parameters: {$se/param/signRequest: {}}}}
        expect: {outcome: error}
      # The request object may be refused as such, with a code of its own.
      - name: sign-in-unsigned-object
        needs: *signs
        openid: {client: signer, send: signed, parameters: *in-object, spoil: {twist: unsigned-request}}
        expect: {outcome: refused}
      - name: sign-unsigned
        needs: *signs
        openid: {client: signer, parameters: *plain, sign_request: *content, spoil: {twist: unsigned-request}}
        expect: *invalid
      - name: sign-by-stranger
        needs: *signs
        openid: {client: signer, parameters: *plain, sign_request: *content, spoil: {twist: stranger-signs-request}}
        expect: *invalid
      - name: sign-unshowable
        needs: *signs
        openid:
          {client: signer, send: signed, parameters: *in-object,
           spoil: {parameters: {$se/param/signRequest: {sign_message: {message: "base64:x", mime_type: application/x-unknown}}}}}
        expect: {outcome: error}
  - section: Signature 5.1
    level: MUST
    text: A client that is not entitled to signature approval gets unauthorized_client.
    scenarios:
      - name: sign-unentitled
        needs: *signs
        openid: {client: signer, parameters: *plain, sign_request: *content, spoil: {parameters: {client_id: $peers/client/limited, redirect_uri: $peers/client/limited/callback}}}
        expect: {outcome: error, status: unauthorized_client}
  - section: Signature 5.1
    level: MUST
    text: The message is shown only to a user who has the essential values.
    scenarios:
      - name: sign-by-another
        needs: *signs
        openid:
          client: signer
          send: signed
          parameters:
            {scope: openid $sc/scope/eidasNaturalPersonIdentity $se/scope/signApproval, prompt: login consent, $se/param/signRequest: *content,
             claims: {id_token: {$sc/claim/prid: {essential: true, value: "XA:1234567890"}}}}
        person: {PersonIdentifier: XA/SE/2222222222}
        expect: {outcome: error, hides: I agree to this}
  - section: Signature 5.3
    level: MUST
    text: Discovery has the claims of every scope, and says whether request_uri is supported.
    scenarios:
      - name: sign-discovery
        needs: *signs
        expect:
          discovery:
            claims_supported: {includes: [$sc/claim/prid, $sc/claim/pridPersistence, $sc/claim/eidasPersonIdentifier, family_name, given_name, middle_name, name, birthdate]}
            request_uri_parameter_supported: {matches: "^(true|false)$"}
  - section: Federation 2.2, 2.4.1; OpenID Federation 3, 5.1.3
    level: MUST
    text: The entity configuration is a leaf's, signed and current, with no federation_entity metadata.
    scenarios:
      - name: entity-configuration
        needs: &federation [federation]
        expect:
          entity_configuration:
            iss: $issuer
            sub: $issuer
            exp: {time: future}
            authority_hints: {matches: .}
            metadata openid_provider issuer: $issuer
            metadata federation_entity: ~
          facts: {entity_signature: valid, entity_type: entity-statement+jwt}
  - section: Federation 3, 4.2
    level: MUST
    text: A client that the trust anchor vouches for is served without registering.
    scenarios:
      - {name: member, needs: *federation, openid: {client: member, send: signed}, expect: {outcome: assertion}}
      - {name: member-without-mark, needs: *federation, openid: {client: private-member, send: signed}, expect: {outcome: assertion}}
  - section: Federation 4.2.1
    level: MUST
    text: A request to the resolver names only the known trust anchor.
    untested: The suite does not look at its anchor's requests.
  - section: Federation 4.2.2
    level: MUST
    text: A resolver's answer is not used past its exp.
    untested: The suite's anchor gives answers that last an hour.
