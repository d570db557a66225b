package protocol

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/xmltree"
)

func parse(document []byte) *xmltree.Element {
	return testenv.Must(xmltree.Parse(string(document), MessageLimits))
}

func TestRealMessagesPassUnlessTheSchemaRefusesThemToo(t *testing.T) {
	// These are test data of their projects, not a node's output.
	refused := map[string]string{
		"req-de-providername-requesterid.xml": "NameIDPolicy is unknown, repeated or out of order",
		"resp-cz-error-signed.xml":            "Issuer is unknown, repeated or out of order",
		"resp-uk-stub-country.xml":            "is a duplicate",
	}
	for _, path := range testenv.Must(filepath.Glob(testenv.Corpus(t, "messages/*.xml"))) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			document := testenv.Read(t, path)
			cause := refused[filepath.Base(path)]
			if cause == "" {
				testenv.OK(t, CheckModel(parse(document)))
				return
			}
			testenv.Refused(t, CheckModel(parse(document)), cause)
			if testenv.SchemaErrors(t, document)[0] == "" {
				t.Error("xmllint finds it valid")
			}
		})
	}
}

func elements(root *xmltree.Element) (found []*xmltree.Element) {
	root.Walk(func(e *xmltree.Element) bool {
		found = append(found, e)
		return true
	})
	return found
}

var mutations = map[string]func(e *xmltree.Element){
	"removed":            func(e *xmltree.Element) { e.Parent.Remove(e) },
	"doubled":            func(e *xmltree.Element) { e.Parent.InsertAt(e.Parent.Index(e), parse(xmltree.Marshal(e))) },
	"first":              func(e *xmltree.Element) { e.Parent.Remove(e); e.Parent.InsertAt(0, e) },
	"last":               func(e *xmltree.Element) { e.Parent.Remove(e); e.Parent.Append(e) },
	"renamed":            func(e *xmltree.Element) { e.Local = "Unknown" },
	"given a child":      func(e *xmltree.Element) { e.Add(e.Space, "Unknown") },
	"given an attribute": func(e *xmltree.Element) { e.Set("unknown", "x") },
}

// Every element of real messages is mutated in each way, and xmllint's verdict is the standard.
func TestTheModelAgreesWithXmllintOnMutatedMessages(t *testing.T) {
	var (
		documents [][]byte
		labels    []string
	)
	for _, name := range []string{"req-ee-ecdsa-p384", "req-se-signservice-signmessage", "resp-eunode-rsa-oaep-sha1", "resp-se-shibboleth-cbc", "resp-se-shibboleth-cbc.plain"} {
		original := testenv.ReadCorpus(t, "messages/"+name+".xml")
		for index, target := range elements(parse(original)) {
			// The model leaves what a wildcard admits to its reader.
			if target.Parent == nil || !modelled(target) {
				continue
			}
			for how, mutate := range mutations {
				root := parse(original)
				mutate(elements(root)[index])
				documents, labels = append(documents, xmltree.Marshal(root)), append(labels, target.Local+" "+how)
			}
		}
	}
	// What the model leaves open, or to the code that reads the message.
	looser := []string{
		"AuthnContextClassRef removed", "Extensions given a child", "KeyInfo given a child", "AttributeValue given a child",
		"AttributeValue given an attribute", "CanonicalizationMethod given a child", "SignatureMethod given a child",
		"DigestMethod given a child", "Transform given a child", "EncryptionMethod given a child",
	}
	stricter := []string{"Reference doubled"}
	refusals := 0
	for i, schemaError := range testenv.SchemaErrors(t, documents...) {
		err := CheckModel(parse(documents[i]))
		switch {
		case err == nil && schemaError != "" && !slices.Contains(looser, labels[i]):
			t.Errorf("%s passes, but: %s", labels[i], schemaError)
		case err != nil && schemaError == "" && !slices.Contains(stricter, labels[i]):
			t.Errorf("%s is valid, but: %v", labels[i], err)
		case err != nil:
			refusals++
		}
	}
	t.Logf("%d mutants, %d refused", len(documents), refusals)
	if refusals < 300 {
		t.Error("too few mutants were refused for this test to mean much")
	}
}

func modelled(e *xmltree.Element) bool {
	parent, known := model[nameOf(e.Parent)]
	_, hasRule := model[nameOf(e)]
	return known && hasRule && !parent.open
}

func TestDuplicateIDsAreRefusedUnderAnyName(t *testing.T) {
	for _, name := range []string{"ID", "Id", "xml:id"} {
		request := `<AuthnRequest xmlns="` + SAMLP.URI + `" ID="_1" Version="2.0" IssueInstant="x"><Extensions><x xmlns="urn:x" NAME=" _1"/></Extensions></AuthnRequest>`
		testenv.Refused(t, CheckModel(parse([]byte(strings.Replace(request, "NAME", name, 1)))), "duplicate")
	}
}
