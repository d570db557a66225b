specification: Attribute Specification 1.4
short: attributes

attribute_names:
  sn: urn:oid:2.5.4.4
  givenName: urn:oid:2.5.4.42
  displayName: urn:oid:2.16.840.1.113730.3.1.241
  gender: urn:oid:1.3.6.1.5.5.7.9.3
  dateOfBirth: urn:oid:1.3.6.1.5.5.7.9.1
  birthName: urn:oid:1.2.752.201.3.8
  placeOfBirth: urn:oid:1.3.6.1.5.5.7.9.2
  c: urn:oid:2.5.4.6
  countryOfCitizenship: urn:oid:1.3.6.1.5.5.7.9.4
  mail: urn:oid:0.9.2342.19200300.100.1.3
  personalIdentityNumber: urn:oid:1.2.752.29.4.13
  personalIdentityNumberBinding: urn:oid:1.2.752.201.3.6
  transactionIdentifier: urn:oid:1.2.752.201.3.2
  prid: urn:oid:1.2.752.201.3.4
  pridPersistence: urn:oid:1.2.752.201.3.5
  eidasPersonIdentifier: urn:oid:1.2.752.201.3.7
  eidasNaturalPersonAddress: urn:oid:1.2.752.201.3.9
  sad: urn:oid:1.2.752.201.3.12
  authServerSignature: urn:oid:1.2.752.201.3.13
  signMessageDigest: urn:oid:1.2.752.201.3.14
  employeeHsaId: urn:oid:1.2.752.29.6.2.1

service_providers:
  - name: plain
    categories: &plain [http://id.elegnamnden.se/ec/1.0/eidas-naturalperson, http://id.elegnamnden.se/st/1.0/public-sector-sp]
  - {name: citizenship, categories: *plain, requested: [countryOfCitizenship]}
  - {name: proof, categories: *plain, requested: [authServerSignature]}
  - {name: name-only, categories: [http://id.swedenconnect.se/ec/1.0/loa3-name, http://id.elegnamnden.se/st/1.0/public-sector-sp]}

requirements:
  - section: "2"
    level: MUST
    text: No attribute occurs twice, and several values go in one attribute.
    scenarios:
      - name: no-attribute-twice
        expect: {outcome: assertion, assertion: {//Attribute/@Name: {distinct: true}}}
      # Version 1.4 has no conversion of Nationality, so a connector that releases none gets no verdict.
      - name: several-values
        sp: citizenship
        person: {Nationality: [FI, DK]}
        expect:
          outcome: assertion
          assertion: {//Attribute/@Name: {distinct: true}, //AttributeValue: {lacks: ["FI,DK", "FI, DK", "FI;DK", "FI DK"]}}
        twin:
          person: {Nationality: [FI, DK]}
          expect: {attributes: {countryOfCitizenship: {matches: .}}}
  - section: "2.2"
    level: MUST
    text: The natural person set has sn, givenName and displayName.
    scenarios:
      - name: name-set
        needs: [name-set]
        sp: name-only
        expect: {outcome: assertion, attributes: {sn: Testperson, givenName: Alfa, displayName: {matches: .}}}
  - section: 2.3, 2.4
    level: MUST
    text: The sets with a personnummer or an organisation have their required attributes.
    untested: A connector does not declare these sets.
  - section: "2.5"
    level: MUST
    text: The eIDAS set has its seven required attributes.
    scenarios:
      - name: required
        expect: &required
          outcome: assertion
          attributes:
            prid: {count: 1}
            pridPersistence: {count: 1}
            eidasPersonIdentifier: XA/SE/1234567890
            dateOfBirth: "1980-05-17"
            sn: Testperson
            givenName: Alfa
      - name: required-with-nothing-optional
        person: {BirthName: [], PlaceOfBirth: [], CurrentAddress: [], Gender: []}
        expect: *required
      - name: transaction-identifier
        expect: {outcome: assertion, attributes: {transactionIdentifier: $foreign_assertion_id}}
  - section: "2.5"
    level: MUST
    text: birthName, placeOfBirth, the address and gender are released when they are available.
    scenarios:
      - name: if-available
        expect:
          outcome: assertion
          attributes: {birthName: Alfa Example, placeOfBirth: Testville, gender: {count: 1}, eidasNaturalPersonAddress: {count: 1}}
  - section: "3.1"
    level: MUST
    text: A single-valued attribute has one value.
    scenarios:
      - name: two-surnames
        person: {CurrentFamilyName: [Testperson, Other]}
        expect: {outcome: either, attributes: {sn: {count: 1}}}
      - name: two-identifiers
        person: {PersonIdentifier: [XA/SE/1234567890, XA/SE/9999999999]}
        expect: {outcome: either, attributes: {eidasPersonIdentifier: {count: 1}}}
  - section: "3.2"
    level: MUST
    text: Attributes have the uri NameFormat, a URI as Name, and values of xs:string.
    scenarios:
      - name: name-format
        expect:
          outcome: assertion
          assertion:
            //Attribute/@NameFormat: {matches: "^urn:oasis:names:tc:SAML:2.0:attrname-format:uri$"}
            //Attribute/@Name: {matches: "^[a-z][a-z0-9+.-]*:."}
      - name: value-type
        expect:
          outcome: assertion
          assertion:
            //AttributeValue/@type: &string {matches: "(^|:)string$"}
            //AttributeValue/*: ~
            # The first path passes over a value that has no type.
            "//Attribute[@Name='urn:oid:2.5.4.4']/AttributeValue/@type": *string
            "//Attribute[@Name='urn:oid:2.5.4.42']/AttributeValue/@type": *string
            "//Attribute[@Name='urn:oid:1.3.6.1.5.5.7.9.1']/AttributeValue/@type": *string
            "//Attribute[@Name='urn:oid:1.2.752.201.3.7']/AttributeValue/@type": *string
  - section: 3.2.1
    level: MUST
    text: The keys and values of authContextParams are URL-encoded.
    untested: A connector has no such attribute to release.
  - section: 3.2.2
    level: SHOULD
    text: "Our own rule: the optional proof in authServerSignature is the member state's assertion."
    scenarios:
      - name: foreign-assertion
        needs: [foreign-assertion]
        sp: proof
        expect: {outcome: assertion, facts: {foreign_assertion_id: $foreign_assertion_id}}
  - section: 3.3.2
    level: MUST
    text: A personalIdentityNumber for an eIDAS identity comes with personalIdentityNumberBinding.
    scenarios:
      - name: number-with-binding
        needs: [bindings]
        person: &bound {PersonIdentifier: XA/SE/5555555555}
        expect:
          outcome: assertion
          attributes: {personalIdentityNumber: "195006262546", personalIdentityNumberBinding: "http://id.swedenconnect.se/id-binding/process/populationregister"}
      - name: no-number-without-binding
        expect: {outcome: assertion, attributes: {personalIdentityNumber: ~, personalIdentityNumberBinding: ~}}
      - name: no-number-from-abroad
        person: {"urn:oid:1.2.752.29.4.13": "195006262546"}
        expect: &withheld {outcome: either, attributes: {personalIdentityNumber: ~, personalIdentityNumberBinding: ~}}
  - section: 3.3.2 of version 1.8
    level: MUST
    text: The number is added only with the user's consent.
    scenarios:
      - {name: no-number-when-declined, needs: [bindings], person: *bound, answer: decline, expect: *withheld, twin: {person: *bound}}
  - section: 3.3.3
    level: MUST
    text: eIDAS attributes become the Swedish string attributes of the table.
    scenarios:
      - {name: gender-female, expect: {outcome: assertion, attributes: {gender: {matches: "^[Ff]$"}}}}
      - {name: gender-male, person: {Gender: Male}, expect: {outcome: assertion, attributes: {gender: {matches: "^[Mm]$"}}}}
      - {name: gender-unspecified, person: {Gender: Unspecified}, expect: {outcome: assertion, attributes: {gender: {matches: "^[Uu]$"}}}}
      - name: identifier-unchanged
        country: XD
        person: {PersonIdentifier: XD/SE/aB/c+D0123456789xyZ==}
        expect: {outcome: assertion, attributes: {eidasPersonIdentifier: XD/SE/aB/c+D0123456789xyZ==}}
      - name: text-stays-text
        person: {CurrentFamilyName: "O'Ñeill-Šťastný <&>"}
        expect: {outcome: assertion, attributes: {sn: "O'Ñeill-Šťastný <&>"}}
  - section: 3.3.3
    level: MUST
    text: A value with LatinScript false is no part of the result.
    scenarios:
      - {name: greek-first, country: XE, expect: &latin {outcome: assertion, attributes: {sn: Testperson, givenName: Alfa}}}
      - {name: cyrillic-first, country: XF, expect: *latin}
      - {name: greek-last, person: {CurrentFamilyName: [Testperson, "original:Δοκιμή"]}, expect: *latin}
      - {name: greek-alone, person: {CurrentFamilyName: "original:Δοκιμή"}, expect: {outcome: either, assertion: {//AttributeValue: {lacks: Δοκιμή}}}}
  - section: 3.3.3.1
    level: MUST
    text: The address is key=value pairs between semicolons, each URL-encoded.
    scenarios:
      - name: address
        expect:
          outcome: assertion
          attributes:
            eidasNaturalPersonAddress:
              matches: ^((LocatorDesignator=22|Thoroughfare=Example(%20|\+)Street|PostName=Testville|PostCode=123(%20|\+)45)(;|$)){4}$
      - name: address-encoding
        # <eidas:PostName>Å;b=c</eidas:PostName>
        person: {CurrentAddress: PGVpZGFzOlBvc3ROYW1lPsOFO2I9YzwvZWlkYXM6UG9zdE5hbWU+}
        expect: {outcome: assertion, attributes: {eidasNaturalPersonAddress: {matches: "^PostName=(?i:%C3%85%3B)b%3[Dd]c$"}}}
