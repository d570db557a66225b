# VP is OpenID for Verifiable Presentations 1.0, numbered as in its errata of July 2026, and HAIP its High Assurance
# Interoperability Profile. SD is the SD-JWT specification, VC that of SD-JWT VC, TSL the Token Status List,
# and Rulebook the EU's PID Rulebook.
specification: EU identity wallets
short: wallet
needs: [wallet]

requirements:
  - section: HAIP 5, 5.1; VP 5, 5.1, 8.2
    level: MUST
    text: The request is signed and sent by reference, with an x509_hash client, DCQL and an encrypted response.
    scenarios:
      - name: request
        wallet: {}
        expect:
          outcome: assertion
          wallet_request:
            header typ: oauth-authz-req+jwt
            client_id: {matches: "^x509_hash:"}
            response_type: vp_token
            response_mode: direct_post.jwt
            dcql_query credentials: {matches: .}
            redirect_uri: ~
            client_metadata encrypted_response_enc_values_supported: {includes: [A128GCM, A256GCM]}
          facts: {wallet_key_algorithm: ECDH-ES, wallet_key_id: {matches: .}}
  - section: HAIP 5
    level: MUST
    text: The request's certificate is not self-signed, and its chain leaves out the trust anchor.
    untested: The suite's wallet takes any certificate.
  - section: VP 5.2; HAIP 5
    level: MUST
    text: Each request has a nonce and an encryption key of its own.
    scenarios:
      - name: fresh
        wallet: {}
        expect: {outcome: assertion}
        then:
          wallet: {}
          request: {/AuthnRequest/@ForceAuthn: "true"}
          expect: {outcome: assertion, facts: {wallet_nonce: {excludes: $earlier_wallet_nonce}, wallet_key: {excludes: $earlier_wallet_key}}}
  - section: VP 15.4.2
    level: SHOULD
    text: A verifier asks for no more claims than it needs.
    scenarios:
      - name: least-claims
        sp: name-only
        wallet: {}
        expect: {outcome: assertion, facts: {wallet_claim: {excludes: [picture, portrait, sex, email, address.locality]}}}
  - section: HAIP 5; Rulebook 3, 4
    level: MUST
    text: A PID is taken in each format that the verifier asks for.
    scenarios:
      - {name: sd-jwt, wallet: {}, expect: &alfa {outcome: assertion, attributes: {sn: Testperson, givenName: Alfa, dateOfBirth: "1980-05-17"}}}
      - {name: mdoc, wallet: {format: mso_mdoc}, expect: *alfa}
      - {name: by-openid, openid: {}, wallet: {}, expect: {outcome: assertion, userinfo: {family_name: Testperson}}}
  - section: VP 14.5
    level: MUST
    text: A user is known by a claim that is stable and never given to another.
    scenarios:
      - name: same-holder
        wallet: {}
        expect: {outcome: assertion}
        then:
          wallet: {}
          request: &forced {/AuthnRequest/@ForceAuthn: "true"}
          expect: {outcome: assertion, assertion: {//Subject/NameID: $earlier_name_id}}
      - name: namesakes
        wallet: {}
        expect: {outcome: assertion}
        then:
          wallet: {claims: {personal_administrative_number: "9876543210"}}
          request: *forced
          expect: {outcome: assertion, assertion: {//Subject/NameID: {excludes: $earlier_name_id}}}
      # Nothing in these two PIDs tells one person from a namesake.
      - name: no-number
        wallet: &numberless {claims: {personal_administrative_number: ~}}
        expect: {outcome: either}
        then:
          wallet: *numberless
          request: *forced
          expect: {outcome: either, assertion: {//Subject/NameID: {excludes: $earlier_name_id}}}
  - section: VP 14.5
    level: MUST
    text: That claim is used only together with its issuer.
    untested: The suite has one PID provider.
  - section: HAIP 5.1; VP 8.2, 14.3
    level: MUST
    text: Only the browser that began the login, and that brings the response code, gets its result.
    scenarios:
      - {name: other-browser, wallet: {twist: other-browser}, expect: &refused {outcome: refused}}
      - {name: no-code, wallet: {twist: no-code}, expect: *refused}
  - section: HAIP 5.1; VP 8.1, 8.6, 14.11
    level: MUST
    text: A response is encrypted, and has what the query asks for.
    scenarios:
      - {name: unencrypted, wallet: {twist: unencrypted}, expect: *refused}
      - {name: declined, wallet: {twist: declines}, expect: *refused}
      - {name: two-presentations, wallet: {fault: two-presentations}, expect: *refused}
      - {name: two-presentations-mdoc, wallet: {format: mso_mdoc, fault: two-presentations}, expect: *refused}
      - {name: other-type, wallet: {fault: other-type}, expect: *refused}
      - {name: other-type-mdoc, wallet: {format: mso_mdoc, fault: other-type}, expect: *refused}
  - section: VP 5.2, 14.4.2
    level: SHOULD
    text: A request has a state, and a response with another is refused.
    scenarios:
      - {name: other-state, wallet: {fault: other-state}, expect: *refused}
  - section: SD 7.1; VP 8.6; HAIP 6.1.1
    level: MUST
    text: The issuer is trusted, has signed the PID, and the PID is valid now.
    scenarios:
      - {name: unknown-issuer, wallet: {fault: unknown-issuer}, expect: *refused}
      - {name: unknown-issuer-mdoc, wallet: {format: mso_mdoc, fault: unknown-issuer}, expect: *refused}
      - {name: forged, wallet: {fault: forged}, expect: *refused}
      - {name: forged-mdoc, wallet: {format: mso_mdoc, fault: forged}, expect: *refused}
      - {name: expired, wallet: {fault: expired}, expect: *refused}
      - {name: expired-mdoc, wallet: {format: mso_mdoc, fault: expired}, expect: *refused}
      - {name: not-yet-valid, wallet: {fault: not-yet-valid}, expect: *refused}
      - {name: not-yet-valid-mdoc, wallet: {format: mso_mdoc, fault: not-yet-valid}, expect: *refused}
  - section: VC 2.2.1; VP 8.6
    level: MUST
    text: An SD-JWT VC has its own typ.
    scenarios:
      - {name: other-typ, wallet: {fault: other-typ}, expect: *refused}
  - section: SD 7.1
    level: MUST
    text: Each disclosure is one that the issuer has signed by a secure digest, used once and in its place.
    scenarios:
      - {name: added-disclosure, wallet: {fault: added-disclosure}, expect: *refused}
      - {name: digest-twice, wallet: {fault: digest-twice}, expect: *refused}
      - {name: name-twice, wallet: {fault: name-twice}, expect: *refused}
      - {name: reserved-name, wallet: {fault: reserved-name}, expect: *refused}
      - {name: nameless-member, wallet: {fault: nameless-member}, expect: *refused}
      - {name: weak-digest, wallet: {fault: weak-digest}, expect: *refused}
  - section: SD 7.3; VP 8.6, 14.2.2, B.2.6, B.3.6
    level: MUST
    text: The holder proves, for this verifier and this request, that it has the key.
    scenarios:
      - {name: stolen, wallet: {fault: stolen}, expect: *refused}
      - {name: stolen-mdoc, wallet: {format: mso_mdoc, fault: stolen}, expect: *refused}
      - {name: other-nonce, wallet: {fault: other-nonce}, expect: *refused}
      - {name: other-nonce-mdoc, wallet: {format: mso_mdoc, fault: other-nonce}, expect: *refused}
      - {name: other-verifier, wallet: {fault: other-verifier}, expect: *refused}
      - {name: other-verifier-mdoc, wallet: {format: mso_mdoc, fault: other-verifier}, expect: *refused}
      - {name: no-binding, wallet: {fault: no-binding}, expect: *refused}
      - {name: binding-typ, wallet: {fault: binding-typ}, expect: *refused}
      - {name: old-binding, wallet: {fault: ancient-binding}, expect: *refused}
      - {name: other-disclosures, wallet: {fault: other-disclosures}, expect: *refused}
  - section: VP 8.6; HAIP 5.3.1
    level: MUST
    text: Each element of an mdoc is one that the issuer has signed, in one document of the signed type.
    scenarios:
      - {name: changed-element, wallet: {format: mso_mdoc, fault: changed-element}, expect: *refused}
      - {name: signed-as-other-type, wallet: {format: mso_mdoc, fault: signed-as-other-type}, expect: *refused}
      - {name: two-documents, wallet: {format: mso_mdoc, fault: two-documents}, expect: *refused}
  - section: TSL 8.3
    level: MUST
    text: A PID whose index is outside its status list is refused.
    scenarios:
      - {name: past-the-list, wallet: {fault: past-the-list}, expect: *refused}
      - {name: past-the-list-mdoc, wallet: {format: mso_mdoc, fault: past-the-list}, expect: *refused}
  - section: TSL 8.3
    level: SHOULD
    text: A status list is verified, and a PID that it does not call valid is refused.
    scenarios:
      - {name: revoked, wallet: {fault: revoked}, expect: *refused}
      - {name: revoked-mdoc, wallet: {format: mso_mdoc, fault: revoked}, expect: *refused}
      - {name: list-expired, wallet: {fault: list-expired}, expect: *refused}
      - {name: list-expired-mdoc, wallet: {format: mso_mdoc, fault: list-expired}, expect: *refused}
      - {name: list-another, wallet: {fault: list-another}, expect: *refused}
      - {name: list-another-mdoc, wallet: {format: mso_mdoc, fault: list-another}, expect: *refused}
      - {name: list-forged, wallet: {fault: list-forged}, expect: *refused}
      - {name: list-forged-mdoc, wallet: {format: mso_mdoc, fault: list-forged}, expect: *refused}
