# A bare number is a section of the profile. Core is OpenID Connect Core.
specification: The Swedish OpenID Connect Profile 1.0, with OpenID Connect Core
short: oidc
needs: [openid]

clients:
  - {name: plain, metadata: {subject_type: public}}
  - {name: other, metadata: {subject_type: public}}
  - {name: limited, metadata: {scope: "openid $se/scope/naturalPersonInfo"}}
  - {name: pairwise, metadata: {subject_type: pairwise}}
  - {name: signs-requests, metadata: {request_object_signing_alg: ES256}}
  - {name: es256, metadata: {id_token_signed_response_alg: ES256}}
  - name: encrypted
    metadata:
      {id_token_encrypted_response_alg: RSA-OAEP, id_token_encrypted_response_enc: A128GCM,
       userinfo_encrypted_response_alg: RSA-OAEP, userinfo_encrypted_response_enc: A256GCM}

requirements:
  - section: 2; Core 3.1.2.1
    level: MUST
    text: The code flow is served, by GET and by POST.
    scenarios:
      - {name: code-flow, openid: {}, expect: {outcome: assertion, facts: {delivered_to: $redirect_uri}}}
      - {name: by-post, openid: {send: post}, expect: {outcome: assertion}}
  - section: 2.1, 2.2; Core 3.1.2.2, 3.1.2.6
    level: MUST
    text: Another response_type than code gets an error response, and no token.
    scenarios:
      # The implicit flow answers in the fragment, which only delivered_to has.
      - name: implicit-flow
        openid: {spoil: {parameters: {response_type: id_token}}}
        expect: {outcome: error, facts: {delivered_to: {lacks: id_token=}}}
  - section: 2.1, 2.2; Core 3.1.2.2
    level: MUST
    text: A login needs client_id, response_type, the scope openid and state, but no nonce.
    scenarios:
      - {name: no-client-id, openid: {spoil: {parameters: {client_id: ~}}}, expect: {outcome: nothing}}
      - {name: unknown-client, openid: {spoil: {parameters: {client_id: $peers/client/unknown}}}, expect: {outcome: nothing}}
      - {name: no-response-type, openid: {spoil: {parameters: {response_type: ~}}}, expect: {outcome: refused}}
      # It may be served as plain OAuth.
      - {name: no-openid-scope, openid: {spoil: {parameters: {scope: $se/scope/naturalPersonInfo}}}, expect: {outcome: either, tokens: {id_token: ~}}}
      - {name: no-state, openid: {spoil: {parameters: {state: ~}}}, expect: {outcome: refused}}
      - {name: no-nonce, openid: {parameters: {nonce: ~}}, expect: {outcome: assertion}}
  - section: 2.1.2
    level: MUST
    text: The response has the request's state.
    scenarios:
      - {name: state, openid: {parameters: {state: &odd '$state&b="<c> +%20'}}, expect: {outcome: assertion, facts: {state: *odd}}}
      - {name: state-in-error, openid: {}, status: AuthnFailed, expect: {outcome: error, facts: {state: $state}}}
  - section: 2.1.3
    level: MUST
    text: The redirect URI is compared exactly, and nothing is sent to another.
    scenarios:
      - {name: no-redirect-uri, openid: {spoil: {parameters: {redirect_uri: ~}}}, expect: {outcome: nothing}}
      - {name: longer-redirect-uri, openid: {spoil: {parameters: {redirect_uri: $redirect_uri/more}}}, expect: {outcome: nothing}}
      - {name: others-redirect-uri, openid: {spoil: {parameters: {redirect_uri: $peers/client/other/callback}}}, expect: {outcome: nothing}}
  - section: 2.1.4; Core 3.1.2.1
    level: MUST
    text: prompt=login authenticates anew, and prompt=none shows no page and goes with no other value.
    scenarios:
      - name: prompt-login
        openid: {}
        expect: {outcome: assertion}
        then: {openid: {parameters: {prompt: login}}, expect: {outcome: assertion, facts: {node: XA}}}
      - name: prompt-none
        openid: {spoil: {parameters: {prompt: none}}}
        expect: {outcome: error, facts: {page_before_response: "false", offered: ~, node: ~}}
      # Without an earlier login, none alone would give an error too.
      - name: prompt-none-and-login
        openid: {}
        expect: {outcome: assertion}
        then: {openid: {spoil: {parameters: {prompt: none login}}}, expect: {outcome: error}}
  - section: 2.1.6, 4.2
    level: MUST
    text: The claims parameter is taken, plain or in a request object, and a claim goes where it says.
    scenarios:
      - name: claims-plain
        openid: {parameters: &named {scope: openid, claims: {id_token: {given_name: ~}, userinfo: {family_name: ~}}}}
        expect: &delivered {outcome: assertion, id_token: {given_name: Alfa}, userinfo: {family_name: Testperson}}
      - {name: claims-in-object, openid: {send: signed, parameters: *named}, expect: *delivered}
      - name: claim-and-scope
        openid: {parameters: {claims: {id_token: {given_name: ~}}}}
        expect: {outcome: assertion, id_token: {given_name: Alfa}, userinfo: {given_name: Alfa}}
  - section: 2.1.7
    level: MUST
    text: A request object is taken by value, signed, encrypted or both, for the issuer or the authorization endpoint.
    scenarios:
      - {name: signed-object, openid: {send: signed}, expect: {outcome: assertion, id_token: {nonce: $nonce}}}
      - {name: object-for-endpoint, openid: {send: signed, parameters: {aud: $authorization_endpoint}}, expect: {outcome: assertion}}
      - {name: encrypted-object, openid: {send: encrypted}, expect: {outcome: assertion, id_token: {nonce: $nonce}}}
      - {name: signed-and-encrypted-object, openid: {send: signed-encrypted}, expect: {outcome: assertion, id_token: {nonce: $nonce}}}
  - section: 2.1.7; Core 6.3.2; RFC 7519, 4.1.3 and 4.1.4
    level: MUST
    text: A signed request object is by the client's key, has iss, is for this provider, has not expired, and is signed as registered.
    scenarios:
      - {name: object-by-stranger, openid: {send: signed, spoil: {twist: stranger-signs-request}}, expect: {outcome: refused}}
      - {name: object-without-iss, openid: {send: signed, spoil: {parameters: {iss: ~}}}, expect: {outcome: refused}}
      - {name: object-without-aud, openid: {send: signed, spoil: {parameters: {aud: ~}}}, expect: {outcome: refused}}
      - {name: object-for-another, openid: {send: signed, spoil: {parameters: {aud: $peers/provider}}}, expect: {outcome: refused}}
      - {name: expired-object, openid: {send: signed, spoil: {parameters: {exp: $epoch-1h}}}, expect: {outcome: refused}}
      - {name: object-unsigned, openid: {client: signs-requests, send: signed, spoil: {twist: unsigned-request}}, expect: {outcome: refused}}
  - section: 2.1.8, 3.1
    level: MUST
    text: PKCE with S256 is checked, and plain is refused.
    scenarios:
      - name: pkce-plain
        openid:
          spoil:
            parameters: {code_challenge_method: plain, code_challenge: &verifier vvvvvvvvvvvvvvvvvvvvvvvvvvvvvvvvvvvvvvvvvvv}
            token: {code_verifier: *verifier}
        expect: {outcome: refused}
      - {name: wrong-verifier, openid: {spoil: {token: {code_verifier: *verifier}}}, expect: {outcome: error, status: invalid_grant}}
      - {name: no-verifier, openid: {spoil: {token: {code_verifier: ~}}}, expect: {outcome: error}}
  - section: 2.2, 3.2.1.3
    level: MUST
    text: An essential acr is met and returned, or the login stops.
    scenarios:
      - name: essential-acr
        openid: {parameters: &high {claims: {id_token: {acr: {essential: true, values: [$loa/eidas-nf-high]}}}}}
        expect: {outcome: assertion, id_token: {acr: $loa/eidas-nf-high}}
      - {name: essential-acr-not-reached, openid: {parameters: *high}, level: "http://eidas.europa.eu/LoA/substantial", expect: {outcome: refused}}
      - name: essential-acr-unknown
        openid: {spoil: {parameters: &unknown {claims: {id_token: {acr: {essential: true, values: [$peers/acr]}}}}}}
        expect: {outcome: refused}
  - section: "2.2"
    level: SHOULD
    text: An essential acr that can't be met gives unmet_authentication_requirements.
    scenarios:
      - {name: unmet-requirements, openid: {spoil: {parameters: *unknown}}, expect: {outcome: error, status: unmet_authentication_requirements}}
  - section: "2.1; Core 5.5.1.1, 15.1"
    level: MUST
    text: acr_values is a wish, and one that is not known fails no login.
    scenarios:
      - {name: acr-values, openid: {parameters: {acr_values: $peers/acr $loa/eidas-nf-sub}}, expect: {outcome: assertion}}
  - section: "2.3"
    level: MUST
    text: A login that is not completed gives an error response, and the user is first told of a failure.
    scenarios:
      - {name: cancel, openid: {}, country: cancel, expect: {outcome: error}}
      - {name: failure, openid: {}, status: AuthnFailed, expect: {outcome: error, facts: {page_before_response: "true"}}}
  - section: "2.3"
    level: SHOULD
    text: The error of a login that is not completed is access_denied.
    scenarios:
      - {name: cancel-code, openid: {}, country: cancel, expect: &denied {outcome: error, status: access_denied}}
      - {name: failure-code, openid: {}, status: AuthnFailed, expect: *denied}
  - section: Core 3.1.2.2
    level: MUST
    text: A request that names a sub gives no tokens for anybody else.
    scenarios:
      - name: another-sub
        openid: {spoil: {parameters: {claims: {id_token: {sub: {value: somebody-else}}}}}}
        expect: {outcome: refused}
      - name: hint-of-another
        openid: {}
        expect: {outcome: assertion}
        then: {openid: {parameters: {prompt: login}, spoil: {parameters: {id_token_hint: $earlier_id_token}}}, persona: 1, expect: {outcome: refused}}
  - section: 3.1.1; Core 9; RFC 7523, 3.2
    level: MUST
    text: A client authenticates by a signed assertion that is its own, for this provider, fresh and new.
    scenarios:
      - {name: no-assertion, openid: {spoil: {token: {client_assertion: ~, client_assertion_type: ~, client_id: $client}}}, expect: {outcome: error}}
      - {name: assertion-by-stranger, openid: {spoil: {twist: stranger-signs-assertion}}, expect: &unknown-client {outcome: error, status: invalid_client}}
      - {name: assertion-unsigned, openid: {spoil: {twist: unsigned-assertion}}, expect: {outcome: error}}
      - {name: assertion-for-another, openid: {spoil: {assertion: {aud: $peers/provider}}}, expect: *unknown-client}
      - {name: assertion-of-another, openid: {spoil: {assertion: {iss: $peers/client/other}}}, expect: *unknown-client}
      - {name: assertion-expired, openid: {spoil: {assertion: {exp: $epoch-1h, iat: $epoch-61m}}}, expect: *unknown-client}
      - {name: assertion-without-jti, openid: {spoil: {assertion: {jti: ~}}}, expect: {outcome: error}}
      - name: assertion-again
        openid: {}
        expect: {outcome: assertion}
        then: {openid: {spoil: {twist: assertion-again}}, expect: *unknown-client}
  - section: 3.1.1
    level: SHOULD
    text: The issuer is taken as an assertion's audience.
    scenarios:
      - {name: assertion-for-issuer, openid: {spoil: {assertion: {aud: $issuer}}}, expect: {outcome: assertion}}
  - section: 3.1.1
    level: MUST
    text: Mutual TLS, where it is offered, follows RFC 8705.
    untested: The suite has no client certificates.
  - section: 3.1; Core 3.1.3.2, 3.1.3.4; RFC 6749, 4.1.2
    level: MUST
    text: A code works once, for its own client and redirect URI.
    scenarios:
      - {name: code-again, openid: {spoil: {twist: code-again}}, expect: &bad-grant {outcome: error, status: invalid_grant}}
      - {name: code-of-another, openid: {spoil: {twist: other-client}}, expect: *bad-grant}
      - {name: code-elsewhere, openid: {spoil: {token: {redirect_uri: $redirect_uri/more}}}, expect: *bad-grant}
  - section: 3.2; Core 3.1.3.3
    level: MUST
    text: The token response has a bearer token and an ID token, and is not cached.
    scenarios:
      - name: token-response
        openid: {}
        expect:
          outcome: assertion
          tokens: {access_token: {matches: .}, id_token: {matches: .}, token_type: {matches: "(?i)^bearer$"}}
          facts: {token_cache_control: {matches: no-store}}
  - section: 3.2.1, 3.2.1.2
    level: MUST
    text: The ID token is signed, has iss, sub, aud, iat, auth_time and the nonce, and lasts five minutes at most.
    scenarios:
      - name: id-token
        openid: {}
        expect:
          outcome: assertion
          id_token: {iss: $issuer, sub: {matches: .}, aud: {includes: $client}, iat: {time: past}, auth_time: {time: past}, exp: {time: future}, nonce: $nonce}
          facts: {id_token_signature: valid, id_token_within_five_minutes: "true"}
  - section: 3.2.1
    level: MUST
    text: A login that is reused keeps its auth_time.
    scenarios:
      - name: auth-time-of-session
        needs: [single-sign-on]
        openid: {parameters: {acr_values: $loa/eidas-nf-sub}}
        expect: {outcome: assertion}
        then:
          openid: {parameters: {prompt: none, acr_values: $loa/eidas-nf-sub}}
          expect: {outcome: assertion, id_token: {auth_time: $earlier_auth_time}}
  - section: 3.2.1.1; Core 2, 8
    level: MUST
    text: The public sub is one person's, is the same for all clients, and reveals nothing of the person.
    scenarios:
      - name: sub
        openid: {}
        expect: {outcome: assertion, id_token: {sub: {lacks: ["1234567890", Testperson, "1980-05-17", "19800517"]}}}
        then: {openid: {client: other}, expect: {outcome: assertion, id_token: {sub: $earlier_sub}}}
      - name: sub-of-another
        openid: {}
        expect: {outcome: assertion}
        then: {openid: {parameters: {prompt: login}}, persona: 1, expect: {outcome: assertion, id_token: {sub: {excludes: $earlier_sub}}}}
  - section: 3.2.1.1, 5.2
    level: SHOULD
    text: A pairwise sub is offered.
    scenarios:
      - {name: pairwise-declared, expect: {discovery: {subject_types_supported: {includes: pairwise}}}}
      - name: pairwise-sub
        needs: [pairwise]
        openid: {}
        expect: {outcome: assertion}
        then: {openid: {client: pairwise}, expect: {outcome: assertion, id_token: {sub: {excludes: $earlier_sub}}}}
  - section: 4.1; Core 5.3.2
    level: MUST
    text: UserInfo is signed, is about the same person, and needs a valid access token.
    scenarios:
      - name: userinfo
        openid: {}
        expect:
          outcome: assertion
          userinfo: {iss: $issuer, aud: {includes: $client}}
          facts: {userinfo_signature: valid, userinfo_type: application/jwt, same_sub: "true"}
      - {name: wrong-access-token, openid: {spoil: {twist: wrong-access-token}}, expect: {outcome: error, facts: {refused_at: userinfo}}}
      - {name: no-access-token, openid: {spoil: {twist: no-access-token}}, expect: {outcome: error, facts: {refused_at: userinfo}}}
  - section: 4.1; Core 5.3
    level: MUST
    text: UserInfo answers POST as well as GET.
    untested: The suite's client asks by GET only.
  - section: "4.2"
    level: MUST
    text: No identity claim is released that was not requested, or that the client may not have.
    scenarios:
      - name: nothing-unrequested
        openid: {parameters: {scope: openid}}
        expect:
          outcome: assertion
          id_token: &none {$sc/claim/prid: ~, $sc/claim/eidasPersonIdentifier: ~, family_name: ~, given_name: ~, birthdate: ~, email: ~}
          userinfo: *none
      # How a client is authorized is left open. Its registered scope is all that the suite can set.
      - name: nothing-unauthorized
        openid: {client: limited, parameters: &identity {scope: openid $sc/scope/eidasNaturalPersonIdentity}}
        expect: {outcome: either, id_token: *none, userinfo: *none}
        twin: {openid: {client: plain, parameters: *identity}, expect: {userinfo: {$sc/claim/prid: {count: 1}}}}
  - section: "4.2; Core 5.5.1"
    level: MUST
    text: A claim that the person lacks fails no login, even if it is essential.
    scenarios:
      - name: best-effort
        openid: {parameters: {claims: {userinfo: {email: {essential: true}}}}}
        persona: 1
        expect: {outcome: assertion, userinfo: {email: ~}}
  - section: "5.2"
    level: MUST
    text: The discovery document has the required members and values.
    scenarios:
      - name: discovery
        expect:
          discovery:
            issuer: $issuer
            authorization_endpoint: &url {matches: "^https?://"}
            token_endpoint: *url
            userinfo_endpoint: *url
            jwks_uri: *url
            scopes_supported: {includes: openid}
            response_types_supported: {includes: code}
            acr_values_supported: {matches: .}
            claims_supported: {matches: .}
            subject_types_supported: {includes: public}
            id_token_signing_alg_values_supported: {includes: RS256}
            token_endpoint_auth_methods_supported: {includes: private_key_jwt}
            token_endpoint_auth_signing_alg_values_supported: {includes: [RS256, ES256], excludes: none}
            claims_parameter_supported: "true"
            request_parameter_supported: "true"
            code_challenge_methods_supported: {includes: S256, excludes: plain}
  - section: "6"
    level: MUST
    text: A client's registered parameters are kept and followed.
    scenarios:
      - name: encrypted-tokens
        needs: [token-encryption, userinfo-encryption]
        openid: {client: encrypted}
        expect:
          outcome: assertion
          facts: {id_token_encryption: RSA-OAEP, id_token_signature: valid, userinfo_encryption: RSA-OAEP, userinfo_signature: valid}
  - section: "6"
    level: MUST
    text: A client's keys can be registered by jwks_uri.
    untested: The suite's clients have no address that the provider can reach.
  - section: "7"
    level: MUST
    text: Every endpoint has TLS.
    scenarios:
      - name: https
        expect: {discovery: {authorization_endpoint: &https {matches: "^https://"}, token_endpoint: *https, userinfo_endpoint: *https, jwks_uri: *https}}
  - section: "7"
    level: MUST
    text: TLS follows NIST 800-52, and the precautions of RFC 6749 and RFC 6819 are taken.
    untested: They are advice on a whole deployment, and most of it does not show from outside.
  - section: "7.1"
    level: MUST
    text: No key is RSA of under 2048 bits, or EC of under 256.
    scenarios:
      - name: keys
        expect: {facts: {openid_key: {matches: '^(RSA-(204[89]|20[5-9]\d|2[1-9]\d\d|[3-9]\d{3}|\d{5})|P-(256|384|521)|neither RSA nor EC)$'}}}
  - section: 7.1, 7.2
    level: MUST
    text: Tokens are signed with RS256 or ES256 as the client has registered, and name their key.
    scenarios:
      - {name: rs256, openid: {}, expect: {outcome: assertion, facts: {id_token_alg: RS256, id_token_signature: valid}}}
      - {name: es256, openid: {client: es256}, expect: {outcome: assertion, facts: {id_token_alg: ES256, id_token_signature: valid}}}
  - section: "7.1"
    level: MUST
    text: No algorithm is used that is neither required nor declared by the client.
    scenarios:
      - {name: userinfo-algorithm, openid: {}, expect: {outcome: assertion, facts: {userinfo_alg: {matches: "^[REH]S256$"}}}}
  - section: "7.1"
    level: MUST
    text: Every required algorithm is accepted from a client, and no short key or SHA-1 digest is.
    untested: The suite's clients have one signing key, and one way to encrypt.
  - section: "5.2"
    level: SHOULD
    text: Each published key has a kid.
    scenarios:
      - {name: key-ids, expect: {facts: {openid_kid: {matches: .}}}}
  - section: 2.1.3; RFC 9126, 2 and 4
    level: MUST
    text: A pushed request is checked as any other, and leads to a login.
    scenarios:
      - {name: pushed, needs: [par], openid: {send: pushed}, expect: {outcome: assertion}}
      - name: pushed-elsewhere
        needs: [par]
        openid: {send: pushed, spoil: {parameters: {redirect_uri: $peers/client/other/callback}}}
        expect: {outcome: refused}
  - section: RFC 9207, 2
    level: MUST
    text: A provider that says so names itself in every response.
    scenarios:
      - {name: iss, needs: [iss-parameter], openid: {}, expect: {outcome: assertion, facts: {iss: $issuer}}}
      - {name: iss-in-error, needs: [iss-parameter], openid: {}, country: cancel, expect: {outcome: error, facts: {iss: $issuer}}}
