specification: eIDAS Constructed Attributes Specification
short: prid

# The prids are the specification's own examples, under a test country's code. That of
# special-characters-case is computed by 2.3.3.
requirements:
  - section: "2.1"
    level: MUST
    text: A prid is a country code, a colon, and 10 to 30 of 0-9, a-z and inner hyphens.
    scenarios:
      - name: form
        person: {PersonIdentifier: XA/SE/0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF}
        expect: {outcome: assertion, attributes: {prid: {matches: "^XA:[0-9a-z][0-9a-z-]{8,28}[0-9a-z]$", count: 1}}}
  - section: "2.2"
    level: MUST
    text: pridPersistence is A, B or C.
    scenarios:
      - {name: persistence-form, expect: {outcome: assertion, attributes: {pridPersistence: {matches: "^[ABC]$", count: 1}}}}
  - section: 2.3.1
    level: MUST
    text: default-eIDAS normalises the identifier, pads a short one and hashes a long one.
    scenarios:
      - {name: digits, person: {PersonIdentifier: XA/SE/05068907693}, expect: {outcome: assertion, attributes: {prid: "XA:05068907693"}}}
      - {name: hyphens, person: {PersonIdentifier: XA/SE/09208-2002-2-194967071622}, expect: {outcome: assertion, attributes: {prid: "XA:09208-2002-2-194967071622"}}}
      - {name: punctuation, person: {PersonIdentifier: "XA/SE/#12345-3456//ABC"}, expect: {outcome: assertion, attributes: {prid: "XA:12345-3456-abc"}}}
      - {name: padding, person: {PersonIdentifier: "XA/SE/aErf#(EAd9)"}, expect: {outcome: assertion, attributes: {prid: "XA:0aerf-ead9"}}}
      - {name: spaces, person: {PersonIdentifier: "XA/SE/(1952 12 14-1122)"}, expect: {outcome: assertion, attributes: {prid: "XA:19521214-1122"}}}
      - name: hashing
        person: {PersonIdentifier: XA/SE/1234567890123456789012345678901}
        expect: {outcome: assertion, attributes: {prid: "XA:3b7184c0ceaf76a9607a31e4e1f87f"}}
  - section: 2.3.1
    level: MUST
    text: An identifier that is not for SE, lacks its prefix or has under six characters gives no prid.
    scenarios:
      - {name: other-destination, person: {PersonIdentifier: XA/DK/1234567890}, expect: &none {outcome: either, attributes: {prid: ~}}, twin: &some {expect: {attributes: {prid: {count: 1}}}}}
      - {name: no-prefix, person: {PersonIdentifier: "1234567890"}, expect: *none, twin: *some}
      - {name: too-short, person: {PersonIdentifier: "XA/SE/aErf#(E)"}, expect: *none, twin: *some}
  - section: 2.3.2
    level: MUST
    text: colresist-eIDAS is the same, with its hash in base 36.
    scenarios:
      - name: colresist-short
        needs: [prid-policy]
        country: XB
        person: {PersonIdentifier: "XB/SE/aErf#(EAd9)"}
        expect: {outcome: assertion, attributes: {prid: "XB:0aerf-ead9"}}
      - name: colresist-hashing
        needs: [prid-policy]
        country: XB
        person: {PersonIdentifier: XB/SE/1234567890123456789012345678901}
        expect: {outcome: assertion, attributes: {prid: "XB:1hc3tpoleczqu3t8jz2995k2rq7nt8"}}
  - section: 2.3.3
    level: MUST
    text: special-characters-eIDAS hashes the identifier with its case, and needs 16 characters.
    scenarios:
      - name: special-characters
        needs: [prid-policy]
        country: XD
        person: {PersonIdentifier: XD/SE/Zk2ME2pjxwzQOjVeFGeqSIage34=}
        expect: {outcome: assertion, attributes: {prid: "XD:50bwytdle2mzexopcolmdhmhznihms"}}
      - name: special-characters-case
        needs: [prid-policy]
        country: XD
        person: {PersonIdentifier: XD/SE/zk2ME2pjxwzQOjVeFGeqSIage34=}
        expect: {outcome: assertion, attributes: {prid: "XD:3k9xqxv2d7ayg7d4mwdy24g9tfchpa"}}
      - {name: special-characters-short, needs: [prid-policy], country: XD, person: {PersonIdentifier: XD/SE/Zk2ME2pjxwzQ}, expect: *none, twin: *some}
  - section: "2.4"
    level: MUST
    text: A country of class A or B gives that class. Any other gives C, with default-eIDAS.
    scenarios:
      - {name: class-a, needs: [prid-policy], expect: {outcome: assertion, attributes: {pridPersistence: A}}}
      - {name: class-b, needs: [prid-policy], country: XB, expect: {outcome: assertion, attributes: {pridPersistence: B}}}
      - name: unlisted
        needs: [prid-policy, non-notified]
        levels: [eidas-sub]
        country: XC
        expect: {outcome: assertion, attributes: {prid: "XC:1234567890", pridPersistence: C}}
