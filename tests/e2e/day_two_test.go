package e2e

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/lab/testenv"
)

func (f *fleet) command(args ...string) string {
	f.t.Helper()
	command := exec.CommandContext(f.t.Context(), binary, args...)
	command.Env, command.Dir = append(os.Environ(), f.env...), f.folder
	var stderr bytes.Buffer
	command.Stderr = &stderr
	output, err := command.Output()
	if err != nil {
		f.t.Fatalf("%v: %v\n%s%s", args, err, output, &stderr)
	}
	return string(output)
}

const bindingRows = "prid,personalIdentityNumber,binding\n" + wantPrid + ",195006262546,urn:x:a\n"

func TestAPodsMixedLogVerifiesAndTellsEachLoginsStory(t *testing.T) {
	f := newFleet(t, 1).start("CONNECTOR_BINDING_SOURCE=local", "CONNECTOR_METADATA_POLL=20ms")
	f.command("binding", "import", testenv.Write(t, f.folder, "new.csv", bindingRows), "--config", "connector.yaml")
	f.command("binding", "remove", wantPrid, "--config", "connector.yaml")

	success := testenv.Must(f.logIn(0))
	transaction := regexp.MustCompile(`(?s)transactionIdentifier.*?(_[0-9a-f]{20,})`).FindStringSubmatch(success.Body)[1]
	abroad := testenv.Must(f.begin())
	abroad.Fields.Set("fault", "unknown-key")
	failure := testenv.Must(testenv.Must(abroad.Press(t.Context(), "persona", "0")).Continue(t.Context()))
	reference := regexp.MustCompile(`<dd>([0-9a-f-]{36})</dd>`).FindStringSubmatch(failure.Body)[1]
	logs := f.replicas[0].log
	testenv.Eventually(t, "the commands are audited", func() bool { return strings.Contains(logs(), `"outcome":"removed"`) })
	testenv.Contains(t, logs(), `"event":"binding_change","outcome":"added"`, `"event":"key_change"`, `"msg":"login completed"`)
	if strings.Contains(logs(), "5006262546") || strings.Contains(logs(), "1234567890") {
		t.Error("the log has a number")
	}

	// This is how kubectl logs --prefix --timestamps gives it.
	prefixed := regexp.MustCompile(`(?m)^\{`).ReplaceAllString(logs(), "[pod/connector-0/connector] 2030-01-01T00:00:00.1Z {")
	testenv.Write(t, f.folder, "pods.log", prefixed)
	testenv.Contains(t, f.command("audit", "verify", "pods.log", "--config", "connector.yaml"), "ok: ")
	testenv.Contains(t, f.command("audit", "show", transaction, "pods.log"),
		"Service:     "+f.spURL, "The service asked", "XA authenticated the user at eidas-nf-sub", "Result:      logged in")
	story := f.command("audit", "show", reference, "pods.log")
	testenv.Contains(t, story, "Country:     XA", "Responder/AuthnFailed", "Cause:       the member state's response is refused: its signature", "new signing key")
	t.Log(story)

	without := regexp.MustCompile(`(?m)^.*"event":"country".*\n`).ReplaceAllString(prefixed, "")
	output, _ := exec.CommandContext(t.Context(), binary, "audit", "verify", testenv.Write(t, f.folder, "cut.log", without)).CombinedOutput()
	testenv.Contains(t, string(output), "lines before it are missing")
}

// It follows docs/operators/backup.md.
func TestABackupRestoresEveryIdentifierAndNumberAfterAllIsLost(t *testing.T) {
	tar := testenv.Program(t, "tar", "tar")
	testenv.Program(t, "gzip", "gzip") // which tar runs
	for _, where := range []string{"SQLite", "Redis"} {
		t.Run(where, func(t *testing.T) {
			env, lose := []string{"CONNECTOR_BINDING_SOURCE=local"}, func() {}
			if where == "Redis" {
				deployment := testenv.StartRedis(t, "single")
				env = append(env, deployment.Variables()...)
				lose = func() { testenv.OK(t, deployment.Nodes[0].Admin.FlushAll(t.Context()).Err()) }
			}
			f := newFleet(t, 1).start(env...)
			f.command("binding", "import", testenv.Write(t, t.TempDir(), "new.csv", bindingRows), "--config", "connector.yaml")
			identity := func() string {
				page := testenv.Must(f.logIn(0))
				testenv.Contains(t, page.Body, "195006262546")
				return regexp.MustCompile(`\b[0-9a-f]{64}\b`).FindString(page.Body) // the NameID
			}
			before := identity()

			backup := t.TempDir()
			testenv.Run(t, tar, "-czf", backup+"/node.tar.gz", "-C", f.folder, "--exclude=./data", ".")
			testenv.Write(t, backup, "bindings.csv", f.command("binding", "export", "--config", "connector.yaml"))
			testenv.OK(t, f.replicas[0].Process.Kill())
			<-f.replicas[0].exited //nolint:errcheck // it was told to stop
			testenv.OK(t, errors.Join(os.RemoveAll(f.folder), os.Mkdir(f.folder, 0o700)))
			lose()

			testenv.Run(t, tar, "-xzf", backup+"/node.tar.gz", "-C", f.folder)
			f.command("binding", "import", backup+"/bindings.csv", "--config", "connector.yaml")
			f.command("check", "--config", "connector.yaml")
			f.launch(f.replicas[0])
			if after := identity(); after != before || before == "" {
				t.Errorf("the NameID was %q and is %q", before, after)
			}
		})
	}
}

func TestANewKeyPairWorksWhereItsStepsPutIt(t *testing.T) {
	f := newFleet(t, 1)
	steps := f.command("key", "new", "eidas.signing", "--keys", "p256", "--config", "connector.yaml")
	files := regexp.MustCompile(`\{cert: (\S+), key: (\S+)\}`).FindStringSubmatch(steps)
	fingerprint := regexp.MustCompile(`SHA-256 [0-9a-f]{64}`).FindString(steps)
	theirs := testenv.Run(t, testenv.Program(t, "openssl", "openssl"), "x509", "-noout", "-fingerprint", "-sha256", "-in", filepath.Join(f.folder, files[1]))
	testenv.Contains(t, strings.ToLower(strings.ReplaceAll(string(theirs), ":", "")), strings.TrimPrefix(fingerprint, "SHA-256 "))

	f.env = []string{"CONNECTOR_EIDAS_NEXT_SIGNING_CERT=" + files[1]}
	testenv.Contains(t, f.command("check", "--config", "connector.yaml"), "ok        eidas.next_signing_cert", fingerprint)
	testenv.Must(f.start("CONNECTOR_EIDAS_SIGNING_CERT="+files[1], "CONNECTOR_EIDAS_SIGNING_KEY="+files[2]).logIn(0))

	output, _ := exec.CommandContext(t.Context(), binary, "key", "new", "eidas.signing", "--config", f.configFile()).CombinedOutput()
	testenv.Contains(t, string(output), "exists, so nothing was written")
}

func TestATranslatedJavaConnectorUsesItsKeyStoreAndGivesItsNameIDs(t *testing.T) {
	f, java := newFleet(t, 1), t.TempDir()
	keytool := testenv.Program(t, "keytool", "default-jdk-headless")
	for _, alias := range []string{"sign", "encrypt"} {
		testenv.Run(t, keytool, "-genkeypair", "-keystore", java+"/keys.jks", "-storetype", "JKS", "-storepass", "store-secret",
			"-keypass", "key-secret", "-alias", alias, "-keyalg", "RSA", "-keysize", "3072", "-dname", "CN="+alias)
	}
	testenv.Write(t, java, "policy.properties", "policy.XA.algorithm=default-eIDAS\npolicy.XA.persistenceClass=A\n")
	settings := testenv.Write(t, java, "application.yml", `
credential.bundles:
  keystore: {own: {location: "file:keys.jks", password: store-secret, type: JKS}}
  jks:
    sign: {store-reference: own, key: {alias: sign, key-password: key-secret}}
    encrypt: {store-reference: own, key: {alias: encrypt, key-password: key-secret}}
connector: {base-url: "`+f.url+`", prid: {policy-resource: "file:policy.properties"}}
saml.idp: {entity-id: "urn:old", credentials: {sign: {bundle: sign}, encrypt: {bundle: encrypt}}}
`)
	f.folder = t.TempDir()
	f.command("init", ".", "--from-java", settings)
	page := testenv.Must(f.start().logIn(0))
	sum := sha256.Sum256([]byte(f.spURL + "/metadata!urn:old!" + wantPrid))
	testenv.Contains(t, html.UnescapeString(page.Body), base64.StdEncoding.EncodeToString(sum[:]))
}
