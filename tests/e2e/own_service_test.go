package e2e

import (
	"errors"
	"net/http/httptest"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/xmltree"
)

func startOwnDemo(t *testing.T, address, folder string, args ...string) *process {
	demo := launch(t, nil, binary, append([]string{"demo", "--listen", address, "--dir", folder}, args...)...)
	testenv.Eventually(t, "the demo is up", func() bool { return strings.Contains(demo.log(), "Ctrl-C") })
	return demo
}

func TestTheDemoFollowsOnesOwnServiceAndSaysWhatToChange(t *testing.T) {
	folder, address, site := t.TempDir(), testenv.FreeAddress(t), httptest.NewUnstartedServer(nil)
	own := "http://" + site.Listener.Addr().String()
	sp := testenv.Must(mock.NewServiceProvider(own, testenv.Key(keys.RSA2048, "SP")))
	good := string(xmltree.Marshal(sp.Metadata()))
	file := testenv.Write(t, folder, "sp.xml", strings.Replace(good, sp.EntityID, "urn:misspelt", 1))
	client := &mock.Client{ID: "mine", RedirectURI: own + "/callback", Signing: testenv.Key(keys.P256, "client"), Encryption: sp.Pair}
	args := []string{"--sp-metadata", file, "--client", testenv.Write(t, folder, "client.json", []byte(mock.JSON(client.Metadata())))}
	demo := startOwnDemo(t, address, folder, args...)
	idpMetadata := regexp.MustCompile(`IdP metadata: +(\S+)`).FindStringSubmatch(demo.log())[1]
	testenv.Contains(t, idpMetadata, "http://"+address+"/metadata/idp.xml")
	testenv.OK(t, sp.Trust(awaitPage(t, mock.NewBrowser(), idpMetadata)))
	site.Config.Handler = sp.Handler()
	site.Start()
	defer site.Close()

	buttons := []mock.Button{{Name: "country", Value: "XA"}, {Name: "persona", Value: "0"}, {Name: "action", Value: "accept"}}
	try := func() string {
		start := testenv.Must(sp.Request(mock.Wish{Level: "eidas-nf-sub"})).URL
		return logIn(t, start, buttons...).Text
	}
	testenv.Contains(t, try(), "What to change", sp.EntityID, "must equal the entityID")
	testenv.Write(t, folder, "sp.xml", good)
	testenv.Eventually(t, "the new metadata counts", func() bool { return strings.Contains(try(), wantPrid) })

	attempt := client.Begin(testenv.Must(mock.Discover(t.Context(), mock.NewBrowser(), "http://"+address)))
	elsewhere := attempt.Parameters().With(mock.Object{"redirect_uri": mock.JSON(own + "/other")})
	testenv.Contains(t, logIn(t, attempt.URL(elsewhere), buttons...).Text, "must equal one of redirect_uris")
	testenv.Contains(t, testenv.Must(mock.NewBrowser().Get(t.Context(), attempt.URL(attempt.Parameters()))).Text, "Choose your country")

	// The service still trusts the first run's key.
	nameID := regexp.MustCompile(`NameID ?([0-9a-f]{64})`)
	before := nameID.FindString(try())
	testenv.OK(t, errors.Join(demo.Process.Signal(syscall.SIGTERM), <-demo.exited))
	startOwnDemo(t, address, folder, args...)
	if after := nameID.FindString(try()); before == "" || after != before {
		t.Errorf("the NameID was %q, and is %q", before, after)
	}
}

func TestOnesOwnMetadataIsJudgedWithoutANode(t *testing.T) {
	example := string(testenv.Read(t, "../../configs/sp/example/metadata.xml"))
	check := func(old, replacement string) (string, error) {
		file := testenv.Write(t, t.TempDir(), "sp.xml", regexp.MustCompile(old).ReplaceAllString(example, replacement))
		output, err := exec.CommandContext(t.Context(), binary, "check", "--sp-metadata", file).CombinedOutput()
		return strings.ReplaceAll(string(output), filepath.Dir(file), ""), err
	}
	output, err := check("^$", "")
	if testenv.Contains(t, output, "1 of 1 usable", "may receive: prid"); err != nil || strings.Contains(output, "note:") {
		t.Errorf("%v: %s", err, output)
	}
	for _, c := range []struct {
		old, replacement, said string
		works                  bool
	}{
		{"eidas-naturalperson", "loa3-name", "it gets no prid", true},
		{"urn:oid:0.9.2342.19200300.100.1.3", "email", `it requests "email", which it never gets`, true},
		{"https://sp.example.se/acs", "http://sp.example.se/acs", "is not https", true},
		{"<md:KeyDescriptor>", `<md:KeyDescriptor use="signing">`, "no usable encryption key", false},
		{"HTTP-POST", "HTTP-Artifact", "no usable AssertionConsumerService", false},
		{"SPSSODescriptor", "IDPSSODescriptor", "SPSSODescriptor", false},
		{"</md:EntityDescriptor>", "", "line", false},
	} {
		output, err := check(c.old, c.replacement)
		if testenv.Contains(t, output, c.said); (err == nil) != c.works {
			t.Errorf("with %s, the exit status is %v", c.replacement, err)
		}
	}
}
