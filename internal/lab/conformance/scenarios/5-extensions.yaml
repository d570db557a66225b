specification: Optional profiles
short: optional

attribute_names:
  pairwise-id: https://openfed.se/attributes/pairwise-id
  subject-id: https://openfed.se/attributes/subject-id
  openfed-sn: https://openfed.se/attributes/sn

service_providers:
  - {name: openfed, categories: &public [http://id.elegnamnden.se/st/1.0/public-sector-sp], requested: [pairwise-id, subject-id, openfed-sn], settings: "profile: openfed"}
  - {name: openfed-other, categories: *public, requested: [pairwise-id], settings: "profile: openfed"}
  - {name: safeb64, categories: [http://id.elegnamnden.se/ec/1.0/eidas-naturalperson], settings: "profile: safeb64"}

requirements:
  - section: User Message 3.1
    level: MUST
    text: A user message is shown as text or Markdown, and never under another type.
    scenarios:
      - name: user-message
        needs: [user-message]
        # Bring the **blue folder**
        extensions: &markdown <umsg:UserMessage mimeType="text/markdown"><umsg:Message xml:lang="en">QnJpbmcgdGhlICoqYmx1ZSBmb2xkZXIqKg==</umsg:Message></umsg:UserMessage>
        expect: {outcome: assertion, shows: blue folder, hides: "**blue folder**"}
      - name: user-message-of-unknown-type
        needs: [user-message]
        extensions: <umsg:UserMessage mimeType="text/x-other"><umsg:Message xml:lang="en">QnJpbmcgdGhlICoqYmx1ZSBmb2xkZXIqKg==</umsg:Message></umsg:UserMessage>
        expect: {outcome: either, hides: blue folder}
        twin: {extensions: *markdown, expect: {shows: blue folder}}
  - section: openfed, Attribute Definitions
    level: MUST
    text: Attributes have their https names. The identifiers are opaque, scoped and stable, and pairwise-id differs for each SP.
    scenarios:
      - name: openfed
        needs: [openfed]
        sp: openfed
        expect:
          outcome: assertion
          attributes: {openfed-sn: Testperson, subject-id: &scoped {matches: "^[^@]+@[^@]+$", lacks: "1234567890", count: 1}, pairwise-id: *scoped}
        then: {sp: openfed, request: {/AuthnRequest/@ForceAuthn: "true"}, expect: {outcome: assertion, attributes: {pairwise-id: $earlier_pairwise_id}}}
      - name: pairwise
        needs: [openfed]
        sp: openfed-other
        expect: {outcome: assertion, attributes: {pairwise-id: {count: 1}}}
        then: {sp: openfed, expect: {outcome: assertion, attributes: {pairwise-id: {excludes: $earlier_pairwise_id}}}}
  - section: safeb64, Method
    level: MUST
    text: The bundle is XML in URL-safe base64 with no whitespace.
    scenarios:
      - name: safeb64
        needs: [safeb64]
        sp: safeb64
        # Wherever it stands, this name gives a slash in plain base64.
        person: {CurrentFamilyName: Testÿÿÿ}
        expect: {outcome: assertion, facts: {safeb64: {matches: "^[A-Za-z0-9_-]+=*$"}, safeb64_document: {matches: '(?s)^\x{FEFF}?<.*>$'}}}
  - section: Hub Service Profile, step 6
    level: MUST
    text: The request is signed, keeps the SP's ID but not its RelayState, and asks for a persistent NameID.
    scenarios:
      - name: hub-login
        needs: [ida-hub]
        levels: [eidas-sub]
        country: XH
        expect:
          outcome: assertion
          node_request: {/AuthnRequest/@ID: $request_id}
          facts: {node_rules: valid, node_relay_state: {excludes: $relay_state}}
  - section: Hub Service Profile, steps 7 and 8
    level: SHOULD
    text: "Our own rule: the two assertions are about one person, and a pending user does not get the level that was asked for."
    scenarios:
      - {name: hub-two-people, needs: [own-rules, ida-hub], levels: [eidas-sub], country: XH, fault: two-people, expect: {outcome: refused}}
      - {name: hub-pending, needs: [own-rules, ida-hub], levels: [eidas-sub], country: XH, fault: pending, expect: {outcome: either, assertion: {//AuthnContextClassRef: {lacks: [-sub, -high]}}}}
  - section: Hub Service Profile, 2.1.3.8.3
    level: MUST
    text: A fraud event gives AuthnFailed with the GPG45 code.
    scenarios:
      - name: hub-fraud
        needs: [ida-hub]
        levels: [eidas-sub]
        country: XH
        fault: fraud
        expect: {outcome: error, status: [Responder, AuthnFailed], response: {//StatusDetail/StatusValue: FI01}}
  - section: Hub Service Profile, steps 20 to 26
    level: MUST
    text: A matching service is asked and answered as the hub profile says.
    untested: The connector would have to reach a server of the suite's.
