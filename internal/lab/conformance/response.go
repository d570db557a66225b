package conformance

import (
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/beevik/etree"
	"github.com/go-jose/go-jose/v4"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

func (v *visit) verify(text []byte) string {
	root, err := xmltree.Parse(string(text), protocol.MessageLimits)
	if err == nil {
		_, err = xmlsec.Verify(root, keys.PublicKeys(v.connector.signing), xmlsec.Supported())
	}
	return verdict(err)
}

// receive takes the Response as an SP would, but opens even a faulty one: any assertion in it counts as issued.
func (v *visit) receive(page *mock.Page) error {
	encoded := page.Fields.Get("SAMLResponse")
	text, err := xmltree.DecodeBase64(encoded)
	if err == nil {
		v.response, err = v.keep("The response to the SP", text)
	}
	if err != nil {
		return fmt.Errorf("the response to the SP: %w", err)
	}
	v.facts = append(
		v.facts,
		fact{"delivered_to", page.Action},
		fact{"relay_state", page.Fields.Get("RelayState")},
		fact{"response_signature", v.verify(text)},
		fact{
			"has_doctype",
			fmt.Sprint(strings.Contains(string(text), "<!DOCTYPE")),
		},
		fact{"buttons", fmt.Sprint(len(page.Buttons))},
	)
	v.outcome = Error
	if v.response.FindElement("/*/EncryptedAssertion") == nil && v.response.FindElement("/*/Assertion") == nil {
		return nil
	}
	v.outcome = Asserted
	text, err = v.open(text)
	if err == nil {
		v.assertion, err = v.keep("The assertion", text)
	}
	if err != nil {
		// Only the scenarios that look into it are without a verdict.
		v.assertion = nil
		v.note("Why the assertion can't be read", []byte(err.Error()))
		return nil
	}
	_, refusal := v.sp.Accept(encoded, v.variables["request_id"])
	v.facts = append(v.facts, fact{"assertion_signature", v.verify(text)}, fact{"stock_crewjam", verdict(refusal)})
	v.readValues()
	return nil
}

func (v *visit) open(response []byte) ([]byte, error) {
	root, err := xmltree.Parse(string(response), protocol.MessageLimits)
	if err != nil {
		return nil, err
	} else if plain := root.Child(protocol.SAML, "Assertion"); plain != nil {
		return xmltree.Marshal(plain), nil
	}
	encrypted := root.Child(protocol.SAML, "EncryptedAssertion")
	plaintext, err := xmlsec.DecryptUnverified(
		encrypted.Child(xmlsec.XEnc, "EncryptedData"), []xmlsec.PrivateKey{v.sp.Pair.Key}, xmlsec.Supported(),
	)
	if err != nil {
		return nil, err
	}
	assertion, err := protocol.ParseDecrypted(encrypted, plaintext)
	if err != nil {
		return nil, err
	}
	return xmltree.Marshal(assertion), nil
}

func attributePath(name string) string { return "//Attribute[@Name='" + name + "']/AttributeValue" }

// readValues makes facts of what attributes hold in an encoding.
func (v *visit) readValues() {
	for _, attribute := range v.assertion.FindElements("//Attribute") {
		name := attribute.SelectAttrValue("Name", "")
		values, _ := valuesAt(v.assertion, attributePath(name))
		value := strings.Join(values, "")
		switch {
		case name == v.peers.attributeName("sad"):
			v.facts = append(v.facts, fact{"sad_signature", verdict(v.readSAD(value))})
		case name == v.peers.attributeName("authServerSignature"):
			decoded, _ := base64.StdEncoding.DecodeString(value)
			if document, err := parse(decoded); err == nil && document.Root() != nil {
				v.facts = append(v.facts, fact{"foreign_assertion_id", document.Root().SelectAttrValue("ID", "")})
			}
		case name == v.peers.attributeName("subject-id") || name == v.peers.attributeName("pairwise-id"):
			_, scope, _ := strings.Cut(value, "@")
			declared, _ := valuesAt(v.connector.idp, "//IDPSSODescriptor/Extensions/Scope")
			if slices.Contains(declared, scope) {
				scope = "declared"
			}
			v.facts = append(v.facts, fact{"scope", scope})
		case strings.Contains(name, "safeb64"):
			decoded, _ := base64.URLEncoding.DecodeString(value) // a bad one decodes to nothing that matches
			v.facts = append(v.facts, fact{"safeb64", value}, fact{"safeb64_document", string(decoded)})
		}
	}
}

func (v *visit) readSAD(token string) error {
	signed, err := jose.ParseSignedCompact(
		token,
		[]jose.SignatureAlgorithm{
			jose.RS256,
			jose.RS384,
			jose.RS512,
			jose.PS256,
			jose.PS384,
			jose.PS512,
			jose.ES256,
			jose.ES384,
			jose.ES512,
		},
	)
	if err != nil {
		return err
	}
	v.facts = append(v.facts, fact{"sad_alg", signed.Signatures[0].Header.Algorithm})
	v.addClaims(signed.UnsafePayloadWithoutVerification())
	if !slices.ContainsFunc(
		v.connector.signing, func(c keys.Certificate) bool { _, err := signed.Verify(c.Key); return err == nil },
	) {
		return errors.New("no key in the metadata verifies it")
	}
	return nil
}

func (v *visit) addClaims(object []byte) {
	var claims map[string]json.RawMessage
	_ = json.Unmarshal(object, &claims) // what is no object has no claims
	for _, name := range slices.Sorted(maps.Keys(claims)) {
		text := string(claims[name])
		v.addClaims(claims[name])
		if strings.HasPrefix(text, `"`) {
			_ = json.Unmarshal(claims[name], &text)
		}
		v.facts = append(v.facts, fact{"sad_" + name, text})
	}
}

func (v *visit) factsDocument() *etree.Document {
	document := etree.NewDocument()
	for _, f := range v.facts {
		document.CreateElement(f.name).SetText(f.value)
	}
	return document
}
