package testenv

import (
	"crypto/x509"
	"embed"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/keys"
)

// The functions in this file have software that we did not write check our XML.

//go:embed tools
var tools embed.FS

func tool(t testing.TB, name string) string {
	t.Helper()
	return Write(t, t.TempDir(), name, Must(tools.ReadFile("tools/"+name)))
}

func files(t testing.TB, documents ...[]byte) []string {
	t.Helper()
	folder := t.TempDir()
	paths := make([]string, len(documents))
	for i, document := range documents {
		paths[i] = Write(t, folder, fmt.Sprintf("%d.xml", i), document)
	}
	return paths
}

func java(t testing.TB, args ...string) []byte {
	t.Helper()
	Program(t, "javac", "default-jdk-headless")
	return Run(t, Program(t, "java", "default-jdk-headless"), args...)
}

func keyDER(t testing.TB, pair keys.Pair) string {
	t.Helper()
	return Write(t, t.TempDir(), "key.der", Must(x509.MarshalPKCS8PrivateKey(pair.Key)))
}

// JDKVerify requires that each root's signature verifies in javax.xml.crypto.
func JDKVerify(t testing.TB, certificatePEM []byte, documents ...[]byte) {
	t.Helper()
	args := []string{tool(t, "Signatures.java"), "verify", Write(t, t.TempDir(), "signer.crt", certificatePEM)}
	java(t, append(args, files(t, documents...)...)...)
}

// JDKSign signs a document with an RSA key in javax.xml.crypto, with the
// PrefixList "#default xs" on both canonicalizations.
func JDKSign(t testing.TB, signer keys.Pair, method string, document []byte) []byte {
	t.Helper()
	return java(t, tool(t, "Signatures.java"), "sign", keyDER(t, signer), method, files(t, document)[0])
}

// SantuarioDecrypt decrypts EncryptedData documents whose plaintext is one line.
func SantuarioDecrypt(t testing.TB, recipient keys.Pair, documents ...[]byte) []string {
	t.Helper()
	classPath := Installed(t, "/usr/share/java/xmlsec.jar", "libxml-security-java") +
		":/usr/share/java/slf4j-api.jar:/usr/share/java/slf4j-nop.jar:/usr/share/java/commons-codec.jar"
	args := []string{"-cp", classPath, tool(t, "Decrypt.java"), keyDER(t, recipient)}
	return strings.Split(strings.TrimSpace(string(java(t, append(args, files(t, documents...)...)...))), "\n")
}

// PythonDecryptECDH decrypts an EncryptedData document with pyca/cryptography.
func PythonDecryptECDH(t testing.TB, recipient keys.Pair, document []byte) []byte {
	t.Helper()
	_, keyFile := WriteKey(t, t.TempDir(), "recipient", recipient)
	return Run(
		t,
		Python(t, "cryptography", "python3-cryptography"),
		tool(t, "decrypt_ecdh.py"),
		keyFile,
		files(t, document)[0],
	)
}

// XMLSec1 runs xmlsec1 with the document as its last argument.
func XMLSec1(t testing.TB, document []byte, args ...string) []byte {
	t.Helper()
	return Run(t, Program(t, "xmlsec1", "xmlsec1"), append(args, files(t, document)...)...)
}

// XMLSec1Verify requires that the signature of the named root verifies in xmlsec1.
func XMLSec1Verify(t testing.TB, certificatePEM []byte, root string, document []byte) {
	t.Helper()
	XMLSec1(t, document, "--verify", "--enabled-key-data", "key-name", "--id-attr:ID", root,
		"--pubkey-cert-pem", Write(t, t.TempDir(), "signer.crt", certificatePEM))
}

// SchemaErrors validates documents against the OASIS, W3C, eIDAS and Sweden
// Connect schemas with xmllint. A valid document gets "".
func SchemaErrors(t testing.TB, documents ...[]byte) []string {
	t.Helper()
	paths := files(t, documents...)
	command := exec.CommandContext(t.Context(), Program(t, "xmllint", "libxml2-utils"),
		append([]string{"--nonet", "--noout", "--schema", allSchemas(t)}, paths...)...)
	command.Env = append(os.Environ(), "XML_CATALOG_FILES=")
	output, _ := command.CombinedOutput() // the verdicts are in the output
	verdicts := make([]string, len(paths))
	for i, path := range paths {
		for line := range strings.Lines(string(output)) {
			if strings.HasPrefix(line, path) {
				verdicts[i] += line
			}
		}
		switch verdicts[i] {
		case path + " validates\n":
			verdicts[i] = ""
		case "":
			t.Fatalf("xmllint gave no verdict on %s:\n%s", path, output)
		}
	}
	return verdicts
}

// SchemaValid requires that each document is valid.
func SchemaValid(t testing.TB, documents ...[]byte) {
	t.Helper()
	for i, problem := range SchemaErrors(t, documents...) {
		if problem != "" {
			t.Errorf("%s\nin %s", problem, documents[i])
		}
	}
}

func allSchemas(t testing.TB) string {
	t.Helper()
	w3c := Installed(t, "/usr/share/xml/xmltooling/", "xmltooling-schemas")
	oasis := Installed(t, "/usr/share/xml/opensaml/", "opensaml-schemas")
	corpus := Corpus(t, "schemas") + "/"
	// Two files share the eIDAS namespace, and a namespace can be imported only once.
	eidas := Write(
		t,
		t.TempDir(),
		"eidas.xsd",
		`<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="http://eidas.europa.eu/saml-extensions">
		<include schemaLocation="`+corpus+`saml_eidas_extension.xsd"/><include schemaLocation="`+corpus+`eidas_node_country.xsd"/></schema>`,
	)
	var imports strings.Builder
	for _, schema := range [][2]string{
		{"http://www.w3.org/XML/1998/namespace", w3c + "xml.xsd"},
		{"http://www.w3.org/2000/09/xmldsig#", w3c + "xmldsig-core-schema.xsd"},
		{"http://www.w3.org/2009/xmldsig11#", w3c + "xmldsig11-schema.xsd"},
		{"http://www.w3.org/2001/04/xmlenc#", w3c + "xenc-schema.xsd"},
		{"http://www.w3.org/2009/xmlenc11#", w3c + "xenc11-schema.xsd"},
		{"urn:oasis:names:tc:SAML:2.0:assertion", oasis + "saml-schema-assertion-2.0.xsd"},
		{"urn:oasis:names:tc:SAML:2.0:protocol", oasis + "saml-schema-protocol-2.0.xsd"},
		{"urn:oasis:names:tc:SAML:2.0:metadata", oasis + "saml-schema-metadata-2.0.xsd"},
		{"urn:oasis:names:tc:SAML:metadata:attribute", oasis + "sstc-metadata-attr.xsd"},
		{"urn:oasis:names:tc:SAML:metadata:algsupport", oasis + "sstc-saml-metadata-algsupport-v1.0.xsd"},
		{"urn:oasis:names:tc:SAML:metadata:ui", oasis + "sstc-saml-metadata-ui-v1.0.xsd"},
		{"http://www.w3.org/2001/10/xml-exc-c14n#", Write(t, t.TempDir(), "c14n.xsd", prefixListSchema)},
		{"http://eidas.europa.eu/saml-extensions", eidas},
		{"http://eidas.europa.eu/attributes/naturalperson", corpus + "saml_eidas_natural_person.xsd"},
		{"http://id.swedenconnect.se/authn/1.0/principal-selection/ns", corpus + "PrincipalSelection-1.0.xsd"},
	} {
		fmt.Fprintf(&imports, `<import namespace="%s" schemaLocation="%s"/>`, schema[0], schema[1])
	}
	return Write(
		t, t.TempDir(), "all.xsd", `<schema xmlns="http://www.w3.org/2001/XMLSchema">`+imports.String()+`</schema>`,
	)
}

// Debian has no schema for the one element of exclusive canonicalization.
const prefixListSchema = `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="http://www.w3.org/2001/10/xml-exc-c14n#">
	<element name="InclusiveNamespaces"><complexType><attribute name="PrefixList" type="string"/></complexType></element></schema>`
