package integration

import (
	"bytes"
	"encoding/base64"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

type bend func(*mock.Draft)

func inResponse(edit func(*element)) bend  { return func(d *mock.Draft) { edit(d.Response) } }
func inAssertion(edit func(*element)) bend { return func(d *mock.Draft) { edit(d.Assertion) } }

func (v *visit) answerWith(change bend) *visit {
	draft := v.draft()
	change(draft)
	return v.deliver(v.sealed(draft))
}

func clone(e *element) *element { return parse(xmltree.Marshal(e)) }

func double(local string) func(*element) {
	return func(root *element) { find(root, local).Parent.Append(clone(find(root, local))) }
}

// Each response here is signed by the country that was asked.
func TestASignedResponseWithAFaultIsRefused(t *testing.T) {
	r := newRig(t, setup{})
	const confirmation = "SubjectConfirmationData"
	value := func(attributes, text string) string {
		return "<saml2:AttributeValue " + attributes + ">" + text + "</saml2:AttributeValue>"
	}
	for name, c := range map[string]struct {
		change bend
		cause  string
	}{
		"Destination":        {inResponse(set("Response", "Destination", "https://other.invalid")), "wrong Destination"},
		"no Destination":     {inResponse(unset("Response", "Destination")), "wrong Destination"},
		"Issuer with a port": {inResponse(setText("Issuer", "https://xa.invalid:443/metadata")), "wrong Response Issuer"},
		"no Issuer":          {inResponse(remove("Issuer")), "no Issuer"},
		"version":            {inResponse(set("Response", "Version", "1.1")), "wrong Response Version"},
		"stale response":     {inResponse(set("Response", "IssueInstant", in(-7*time.Minute))), "the Response expired"},
		"unknown element":    {inResponse(add("Response", "<saml2p:Extra/>")), "Extra is unknown"},
		"two statuses":       {inResponse(double("Status")), "Status is unknown, repeated"},
		"no assertion":       {func(d *mock.Draft) { d.Assertion = nil }, "exactly one assertion"},
		"plain assertion":    {func(d *mock.Draft) { d.Response.Append(d.Assertion); d.Assertion = nil }, "exactly one assertion"},
		"plain beside":       {func(d *mock.Draft) { d.Response.Append(clone(d.Assertion)) }, "exactly one assertion"},
		"two assertions":     {func(d *mock.Draft) { _ = d.Encrypt(xmltree.Marshal(d.Assertion)) }, "exactly one assertion"},

		"our entityID as Issuer":  {inAssertion(setText("Issuer", r.url+"/metadata/sp")), "wrong Assertion Issuer"},
		"stale assertion":         {inAssertion(set("Assertion", "IssueInstant", in(-7*time.Minute))), "the Assertion expired"},
		"expired":                 {inAssertion(set("Conditions", "NotOnOrAfter", in(-61*time.Second))), "the Assertion expired"},
		"not yet valid":           {inAssertion(set("Conditions", "NotBefore", in(3*time.Minute))), "the Assertion is not valid until"},
		"audience":                {inAssertion(setText("Audience", r.url+consumer)), `wrong Audience: it is \"` + r.url + consumer + `\" and must be \"` + r.url + `/metadata/sp`},
		"second audience":         {inAssertion(add("Conditions", "<saml2:AudienceRestriction><saml2:Audience>urn:x</saml2:Audience></saml2:AudienceRestriction>")), "wrong Audience"},
		"no audience":             {inAssertion(remove("AudienceRestriction")), "no Audience"},
		"no conditions":           {inAssertion(remove("Conditions")), "no Audience"},
		"unknown condition":       {inAssertion(add("Conditions", "<saml2:Condition/>")), "unknown condition"},
		"no proxying":             {inAssertion(add("Conditions", `<saml2:ProxyRestriction Count="0"/>`)), "may not be passed on"},
		"proxying elsewhere":      {inAssertion(add("Conditions", `<saml2:ProxyRestriction><saml2:Audience>urn:x</saml2:Audience></saml2:ProxyRestriction>`)), "may not be passed on"},
		"recipient":               {inAssertion(set(confirmation, "Recipient", r.url+"/metadata/sp")), "wrong Recipient"},
		"another request":         {inAssertion(set(confirmation, "InResponseTo", "_other")), "wrong InResponseTo in the SubjectConfirmation"},
		"confirmation expired":    {inAssertion(set(confirmation, "NotOnOrAfter", in(-2*time.Minute))), "the SubjectConfirmation expired"},
		"confirmation for ever":   {inAssertion(unset(confirmation, "NotOnOrAfter")), "no NotOnOrAfter"},
		"no confirmation":         {inAssertion(remove("SubjectConfirmation")), "no bearer"},
		"no method":               {inAssertion(unset("SubjectConfirmation", "Method")), "no bearer"},
		"sender-vouches":          {inAssertion(set("SubjectConfirmation", "Method", "urn:oasis:names:tc:SAML:2.0:cm:sender-vouches")), "no bearer"},
		"no NameID":               {inAssertion(remove("NameID")), "no NameID"},
		"session over":            {inAssertion(set("AuthnStatement", "SessionNotOnOrAfter", in(-2*time.Minute))), "the AuthnStatement expired"},
		"two AuthnStatements":     {inAssertion(double("AuthnStatement")), "exactly one AuthnStatement"},
		"two AttributeStatements": {inAssertion(double("AttributeStatement")), "exactly one AuthnStatement"},
		"an earlier session":      {inAssertion(set("AuthnStatement", "AuthnInstant", in(-7*time.Minute))), "from before this login"},
		"empty expiry":            {inAssertion(set("Conditions", "NotOnOrAfter", "")), "empty NotOnOrAfter"},
		"expiry in the year 1":    {inAssertion(set("Conditions", "NotOnOrAfter", "0001-01-01T00:00:00Z")), "empty NotOnOrAfter"},
		"two proxy rules":         {inAssertion(add("Conditions", `<saml2:ProxyRestriction Count="0"/>`, `<saml2:ProxyRestriction Count="5"/>`)), "more than one ProxyRestriction"},
		"unescaped value":         {func(d *mock.Draft) { d.Assertion = nil; _ = d.Encrypt([]byte("<a><Testperson@example.org></a>")) }, "not well-formed XML, at line 1"},
		"two Subjects":            {inAssertion(double("Subject")), "Subject is unknown, repeated"},
		"bad inner signature": {func(d *mock.Draft) {
			_ = d.Signer.Sign(d.Assertion)
			values(eidas.CurrentFamilyName, "Other")(d.Assertion)
		}, "the Assertion was changed"},

		"another country's citizen":       {inAssertion(values(eidas.PersonIdentifier, "XB/SE/1234567890123456")), "is of XB, but XA was asked"},
		"not for Sweden":                  {inAssertion(values(eidas.PersonIdentifier, "XA/DK/1234567890")), "addressed to DK"},
		"no prefix":                       {inAssertion(values(eidas.PersonIdentifier, "1234567890")), "two country codes"},
		"too short":                       {inAssertion(values(eidas.PersonIdentifier, "XA/SE/12345")), "fewer than 6"},
		"Greek letters in the identifier": {inAssertion(values(eidas.PersonIdentifier, "XA/SE/ΑΒ123456")), "letters outside ASCII"},
		"two identifiers":                 {inAssertion(values(eidas.PersonIdentifier, "XA/SE/1234567890", "XA/SE/1234567891")), "several different values"},
		"no birth date":                   {inAssertion(values(eidas.DateOfBirth)), "DateOfBirth is missing"},
		"no Latin name":                   {inAssertion(values(eidas.CurrentFamilyName, value(`LatinScript="false"`, "Δοκιμή"))), "no value in Latin script"},
		"unclear script":                  {inAssertion(values(eidas.CurrentFamilyName, value(`LatinScript="maybe"`, "Test"))), "not plain text"},
		"element in a value":              {inAssertion(values(eidas.PersonIdentifier, value("", "XA/SE/1234567890<x/>1"))), "not plain text"},
		"representative":                  {inAssertion(values("http://eidas.europa.eu/attributes/naturalperson/representative/DateOfBirth", "1970-01-01")), "representative attributes"},
	} {
		t.Run(name, func(t *testing.T) {
			v := r.in(t).begin().choose("XA").answerWith(c.change)
			v.wantRefusal(c.cause)
			if told := v.logged() + v.page.Body + string(v.rawResponse()); regexp.MustCompile(`Testperson|1980-05|/SE/12345|Δοκιμή`).MatchString(told) {
				t.Errorf("personal data leaks:\n%s", told)
			}
		})
	}
}

func TestWhatRealNodesSendIsAccepted(t *testing.T) {
	r := newRig(t, setup{})
	const natural = `xmlns:n="http://eidas.europa.eu/attributes/naturalperson"`
	surname := func(sources ...string) bend { return inAssertion(values(eidas.CurrentFamilyName, sources...)) }
	original := func(flag string) string {
		return "<saml2:AttributeValue " + natural + " " + flag + ">Δοκιμή</saml2:AttributeValue>"
	}
	identifier := func(text string) bend { return inAssertion(values(eidas.PersonIdentifier, text)) }
	address := func(fragment string) bend {
		return inAssertion(values(eidas.CurrentAddress, base64.StdEncoding.EncodeToString([]byte(fragment))))
	}
	for name, c := range map[string]struct {
		change          bend
		attribute, want string
	}{
		"qualified flag first": {surname(original(`n:LatinScript="false"`), "Dokimi"), "sn", "Dokimi"},
		"bare flag last":       {surname(`<saml2:AttributeValue LatinScript="1">Dokimi</saml2:AttributeValue>`, original(`LatinScript="0"`)), "sn", "Dokimi"},
		"unusual prefixes": {surname(`<saml2:AttributeValue xmlns:b="` + protocol.XSI.URI + `" ` + natural + ` b:type="n:CurrentFamilyNameType">Test</saml2:AttributeValue>`),
			"sn", "Test"},
		"markup in a name": {surname(`O'<b>&"`), "sn", `O'<b>&"`},
		"loose Attribute": {inAssertion(func(a *element) {
			attributeNamed(a, eidas.Gender).Set("Name", " "+string(eidas.Gender)).Set("NameFormat", "urn:oasis:names:tc:SAML:2.0:attrnameformat:uri").
				Set("FriendlyName", "FamilyName").SetQualified(xmltree.Namespace{Prefix: "o", URI: "urn:o"}, "OriginalIssuer", "x")
		}), "gender", "F"},
		"padding": {func(d *mock.Draft) {
			for _, local := range []string{"Issuer", "Audience", "AuthnContextClassRef", "AttributeValue"} {
				for _, e := range append(all(d.Response, local), all(d.Assertion, local)...) {
					e.SetText("\r\n\t  " + e.Text() + "\n  ")
				}
			}
		}, "eidasPersonIdentifier", "XA/SE/1234567890"},
		"legal person too":   {inAssertion(values("http://eidas.europa.eu/attributes/legalperson/VATRegistration", "x")), "sn", "Testperson"},
		"transient NameID":   {inAssertion(both(set("NameID", "Format", string(saml.TransientNameIDFormat)), setText("NameID", "XA/SE/9999999999"))), "prid", "XA:1234567890"},
		"six characters":     {identifier("XA/SE/123456"), "prid", "XA:0000123456"},
		"long hex":           {identifier("XA/SE/" + strings.Repeat("0123456789ABCDEF", 4)), "prid", "XA:ea37c243f60974b0d54c6b2d76cece"},
		"UUID":               {identifier("xa/se/00000000-1111-4222-8333-444444444444"), "prid", "XA:6bda766231cc1a705b966314dba71f"},
		"partial birth date": {inAssertion(values(eidas.DateOfBirth, "1980-00-00")), "dateOfBirth", "1980-00-00"},
		"bad gender":         {inAssertion(values(eidas.Gender, "?")), "gender", ""},
		"empty address":      {address(""), "eidasNaturalPersonAddress", ""},
		"malformed address":  {address("<e:PostCode>1</e:Postcode>"), "eidasNaturalPersonAddress", ""},
		"country as it came": {address("<e:AdminunitSecondline>D</e:AdminunitSecondline>"), "eidasNaturalPersonAddress", "AdminunitSecondline=D"},
		"clock ahead": {inAssertion(both(set("Assertion", "IssueInstant", in(50*time.Second)), set("Conditions", "NotBefore", in(50*time.Second)),
			set("AuthnStatement", "AuthnInstant", in(50*time.Second)))), "sn", "Testperson"},
		"several audiences": {inAssertion(insert("AudienceRestriction", 0, "<saml2:Audience>urn:x</saml2:Audience>")), "sn", "Testperson"},
		"foreign advice":    {inAssertion(insert("Assertion", 3, `<saml2:Advice><x xmlns="urn:x" id="urn:a/b"/></saml2:Advice>`)), "sn", "Testperson"},
		"signed assertion":  {func(d *mock.Draft) { _ = d.Signer.Sign(d.Assertion, "eidas-legal", "eidas-natural") }, "sn", "Testperson"},
		"inherited prefix": {func(d *mock.Draft) {
			_ = d.Encrypt(bytes.Replace(xmltree.Marshal(d.Assertion), []byte(` xmlns:saml2="`+protocol.SAML.URI+`"`), nil, 1))
			d.Assertion = nil
		}, "sn", "Testperson"},
	} {
		t.Run(name, func(t *testing.T) {
			equal(t, c.attribute, r.in(t).begin().choose("XA").answerWith(c.change).released()[c.attribute], c.want)
		})
	}
}

func TestAProxyRestrictionIsPassedOnWithOneHopLess(t *testing.T) {
	v := newRig(t, setup{}).visit().begin().choose("XA").answer(add("Conditions", `<saml2:ProxyRestriction Count="1"/>`))
	equal(t, "Count", find(v.assertion(), "ProxyRestriction").Attr("Count"), "0")
}

func TestCaseSensitiveIdentifiersKeepTwoPeopleApart(t *testing.T) {
	r := newRig(t, setup{})
	prid := func(identifier string) string {
		return r.visit().begin().choose("XB").answer(values(eidas.PersonIdentifier, identifier)).released()["prid"]
	}
	equal(t, "the specification's example", prid("XB/SE/Zk2ME2pjxwzQOjVeFGeqSIage34="), "XB:50bwytdle2mzexopcolmdhmhznihms")
	if prid("XB/SE/ab/cd+efghijklmnop=") == prid("XB/SE/Ab/cd+efghijklmnop=") || prid("XB/SE/ΑΒ12345678901234") == prid("XB/SE/ΓΔ12345678901234") {
		t.Error("two people share a prid")
	}
}

func TestCountryAliasesMatchAndTheIdentifierStaysAsItIs(t *testing.T) {
	for published, sent := range map[eidas.Country]string{"GR": "EL", "EL": "GR", "GB": "UK"} {
		r := newRig(t, setup{states: func(states map[eidas.Country]*mock.MemberState) {
			states[published] = newState(published, keys.P256, notifiedHigh)
		}})
		released := r.visit().begin(scoping(sent)).arriveAt(published).answer(values(eidas.PersonIdentifier, sent+"/SE/1234567890")).released()
		equal(t, "the identifiers", released["prid"]+" "+released["eidasPersonIdentifier"]+" "+released["c"], sent+":1234567890 "+sent+"/SE/1234567890 "+sent)
	}
}

func TestLineBreaksInBase64AreAccepted(t *testing.T) {
	v := newRig(t, setup{}).visit().begin().choose("XA")
	wrap := func(text string) string { return regexp.MustCompile(`.{64}`).ReplaceAllString(text, "$0\r\n") }
	draft := v.draft()
	testenv.OK(t, draft.Encrypt(xmltree.Marshal(draft.Assertion)))
	draft.Assertion = nil
	for _, value := range all(draft.Response, "CipherValue") {
		value.SetText(wrap(value.Text()))
	}
	response := bytes.ReplaceAll(v.sealed(draft), []byte("&#xD;"), []byte("&#13;"))
	v.page = testenv.Must(v.tab.Post(t.Context(), v.url+consumer, url.Values{
		"SAMLResponse": {wrap(base64.StdEncoding.EncodeToString(response))}, "RelayState": {v.asked.RelayState},
	}))
	equal(t, "sn", v.released()["sn"], "Testperson")
}

func TestALaxCountryMayLeaveTheConfirmationOutButNotGetItWrong(t *testing.T) {
	r := newRig(t, setup{env: []string{"EIDAS_COUNTRIES_XA_LAX_SUBJECT_CONFIRMATION=true"}})
	noMethod := unset("SubjectConfirmation", "Method")
	for _, edit := range []func(*element){remove("SubjectConfirmation"), noMethod} {
		equal(t, "sn", r.visit().begin().choose("XA").answer(edit).released()["sn"], "Testperson")
		r.visit().begin().choose("XB").answer(edit).wantRefusal("no bearer")
	}
	r.visit().begin().choose("XA").answer(noMethod, set("SubjectConfirmationData", "InResponseTo", "_other")).wantRefusal("wrong InResponseTo")
	r.visit().begin().choose("XA").answerWith(func(d *mock.Draft) {
		remove("SubjectConfirmation")(d.Assertion)
		d.Response.Set("InResponseTo", "_other")
	}).wantRefusal("wrong InResponseTo")
}

func TestAMemberStatesErrorReachesTheSPWithoutItsFreeText(t *testing.T) {
	r := newRig(t, setup{})
	for sent, want := range map[string]string{
		saml.StatusNoAuthnContext: saml.StatusNoAuthnContext, saml.StatusRequestDenied: saml.StatusRequestDenied,
		protocol.StatusCancel: protocol.StatusCancel, saml.StatusInvalidNameIDPolicy: saml.StatusAuthnFailed, "urn:own": saml.StatusAuthnFailed,
	} {
		v := r.visit().begin().choose("XA")
		draft := v.state.Decline(v.asked, sent)
		add("Status", "<saml2p:StatusMessage>Testperson gave up</saml2p:StatusMessage>")(draft.Response)
		add("Response", `<saml2:Assertion ID="_dummy"><saml2:Subject/></saml2:Assertion>`)(draft.Response)
		v.deliver(v.sealed(draft)).wantStatus(saml.StatusResponder, want, "login ")
		if strings.Contains(v.logged()+v.page.Body+string(v.rawResponse()), "Testperson") {
			t.Error("the StatusMessage leaks")
		}
	}
	v := r.visit().begin().choose("XA")
	v.answerWith(inResponse(set("StatusCode", "Value", saml.StatusResponder))).wantRefusal("did not authenticate")
}

func TestAlgorithmPolicies(t *testing.T) {
	withRSA2048 := func(states map[eidas.Country]*mock.MemberState) {
		states["XC"] = newState("XC", keys.RSA2048, notifiedHigh)
	}
	usual := newRig(t, setup{states: withRSA2048})
	strict := newRig(t, setup{env: []string{"EIDAS_ALGORITHMS=strict"}})
	excepted := newRig(t, setup{states: withRSA2048, env: []string{"EIDAS_COUNTRIES_XB_ALLOW_AES_CBC=true", "EIDAS_COUNTRIES_XC_ALLOW_RSA_2048=true"}})
	transport := func(method xmlsec.KeyMethod) bend {
		return func(d *mock.Draft) {
			d.Recipient.Key, d.Recipient.Certificate, d.Recipient.KeyMethod = usual.ownKeys["old-enc"].Key.Public(), nil, method
		}
	}
	cbc := func(d *mock.Draft) { d.Recipient.Cipher = xmlsec.AES256CBC }
	for name, c := range map[string]struct {
		change                     bend
		byDefault, inStrictRefusal string
	}{
		"PSS and ECDH-ES": {func(*mock.Draft) {}, "", ""},
		"OAEP to old key": {transport(xmlsec.KeyMethod{Algorithm: xmlsec.OAEP, Digest: xmlsec.SHA256, Mask: xmlsec.MGF1SHA256}), "", ""},
		"OAEP with SHA-1": {transport(xmlsec.KeyMethod{Algorithm: xmlsec.OAEP, Digest: xmlsec.SHA1}), "", "SHA-1 in RSA-OAEP"},
		"mgf1p":           {transport(xmlsec.KeyMethod{Algorithm: xmlsec.OAEPMGF1P, Digest: xmlsec.SHA256}), "", "mgf1p"},
		"PKCS#1":          {func(d *mock.Draft) { d.Signer.Method = xmlsec.RSASHA512 }, "", "rsa-sha512"},
		"CBC":             {cbc, "aes256-cbc", "aes256-cbc"},
		"kw-aes192":       {func(d *mock.Draft) { d.Recipient.KeyMethod.Algorithm = xmlsec.KeyWrap192 }, "kw-aes192", "kw-aes192"},
	} {
		t.Run(name, func(t *testing.T) {
			for r, refusal := range map[*rig]string{usual: c.byDefault, strict: c.inStrictRefusal} {
				v := r.in(t).begin().choose("XB").answerWith(func(d *mock.Draft) {
					values(eidas.PersonIdentifier, "XB/SE/1234567890123456")(d.Assertion)
					c.change(d)
				})
				if refusal == "" {
					v.assertion()
				} else {
					v.wantRefusal(refusal)
				}
			}
		})
	}
	equal(t, "without the exception", usual.visit().begin().offered(), "XA XB [XC]")
	excepted.visit().begin().choose("XC").answer().assertion()
	excepted.visit().begin().choose("XB").answerWith(func(d *mock.Draft) {
		values(eidas.PersonIdentifier, "XB/SE/1234567890123456")(d.Assertion)
		cbc(d)
	}).assertion()
	excepted.visit().begin().choose("XA").answerWith(cbc).wantRefusal("aes256-cbc")
}

func TestEveryDecryptionFailureLooksAlikeFromOutside(t *testing.T) {
	r := newRig(t, setup{})
	plaintext := func(text string) bend {
		return func(d *mock.Draft) { d.Assertion = nil; _ = d.Encrypt([]byte(text)) }
	}
	varying := regexp.MustCompile(`value="[^"]*"|[0-9a-f-]{36}`)
	answers := map[string]bool{}
	for _, change := range []bend{
		func(d *mock.Draft) { d.Recipient.Key = testenv.Key(keys.P256, "stranger").Key.Public() },
		func(d *mock.Draft) { d.Recipient.Cipher = xmlsec.AES128CBC },
		func(d *mock.Draft) { plaintext("x")(d); all(d.Response, "CipherValue")[1].SetBase64(make([]byte, 64)) },
		plaintext("<broken"), plaintext("<other/>"), plaintext("<saml2:Assertion/>"),
	} {
		v := r.visit().begin().choose("XA").answerWith(change)
		v.wantRefusal("can't be decrypted and read")
		answers[texts(v.response(), "StatusMessage")+varying.ReplaceAllString(v.page.Body, "")] = true
	}
	equal(t, "the count of different answers", len(answers), 1)
}
