// Package e2e tests the built binary from outside, with real SAML products as its SPs.
package e2e

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/xmltree"
)

const wantPrid = "XA:1234567890"

var binary, buildTags string

func TestMain(m *testing.M) {
	folder := testenv.Must(os.MkdirTemp("", "connector-e2e-"))
	defer os.RemoveAll(folder)
	binary = filepath.Join(folder, "connector")
	if output, err := exec.CommandContext(context.Background(), "go", "build", "-tags", buildTags, "-o", binary, "../../cmd/connector").CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v\n%s", err, output))
	}
	m.Run()
}

// process is a server that runs until the test ends. A failed test shows its output.
type process struct {
	*exec.Cmd
	logFile string
	exited  chan error
}

func launch(t *testing.T, env []string, program string, args ...string) *process {
	t.Helper()
	p := &process{Cmd: exec.CommandContext(t.Context(), program, args...), logFile: filepath.Join(t.TempDir(), "log"), exited: make(chan error, 1)}
	log := testenv.Must(os.Create(p.logFile))
	p.Env, p.Stdout, p.Stderr = append(os.Environ(), env...), log, log
	p.Cancel, p.WaitDelay = func() error { return p.Process.Signal(syscall.SIGTERM) }, 10*time.Second
	testenv.OK(t, p.Start())
	go func() { p.exited <- p.Wait(); close(p.exited) }()
	t.Cleanup(func() {
		<-p.exited //nolint:errcheck // it was told to stop
		testenv.OK(t, log.Close())
		if t.Failed() {
			t.Logf("%s said:\n%s", filepath.Base(program), p.log())
		}
	})
	return p
}

func (p *process) log() string { return string(testenv.Must(os.ReadFile(p.logFile))) }

// awaitPage waits for a server to come up.
func awaitPage(t *testing.T, browser *mock.Browser, url string) (body []byte) {
	t.Helper()
	testenv.Eventually(t, url+" answers", func() bool {
		page, err := browser.Get(t.Context(), url)
		if err == nil {
			body = []byte(page.Body)
		}
		return err == nil && page.Status == http.StatusOK
	})
	return body
}

// node is a connector as "connector init" and "connector serve" make it, with one mock member state.
type node struct {
	*process
	t                     *testing.T
	folder, url, stateURL string
	state                 *mock.MemberState
}

func startNode(t *testing.T, settings ...string) *node {
	t.Helper()
	n := &node{t: t, folder: t.TempDir(), url: "http://" + testenv.FreeAddress(t) + "/idp"}
	testenv.Run(t, binary, "init", n.folder, "--base-url", n.url)

	testenv.Write(t, n.folder, "connector.yaml", string(testenv.Read(t, filepath.Join(n.folder, "connector.yaml")))+strings.Join(settings, "\n"))

	site := httptest.NewUnstartedServer(nil)
	n.stateURL = "http://" + site.Listener.Addr().String()
	n.state = mock.NewMemberState("XA", n.stateURL, testenv.Key(keys.RSA3072, "XA"), eidas.Level{Assurance: eidas.High, Notified: true})
	testenv.Write(t, n.folder, "metadata/countries/XA.xml", xmltree.Marshal(n.state.Metadata()))

	admin := testenv.FreeAddress(t)
	n.process = launch(t, []string{"CONNECTOR_ADMIN_LISTEN=" + admin, "CONNECTOR_METADATA_POLL=20ms"},
		binary, "serve", "--config", filepath.Join(n.folder, "connector.yaml"))
	awaitPage(t, mock.NewBrowser(), "http://"+admin+"/readyz")

	testenv.OK(t, n.state.Trust(awaitPage(t, mock.NewBrowser(), n.url+"/metadata/sp")))
	site.Config.Handler = n.state.Handler()
	site.Start()
	t.Cleanup(site.Close)
	return n
}

// integration is an SP's folder, with its key and what it must know of the connector.
type integration struct {
	*node
	folder, address, url string
}

func (n *node) integrate() integration {
	// Apache's workers run as another user, who can't enter a t.TempDir.
	folder := testenv.Must(os.MkdirTemp("", "connector-sp-"))
	n.t.Cleanup(func() { testenv.OK(n.t, os.RemoveAll(folder)) })
	testenv.OK(n.t, os.Chmod(folder, 0o755))
	address := testenv.FreeAddress(n.t)
	i := integration{n, folder, address, "http://" + address}
	pair := testenv.Key(keys.RSA2048, "SP")
	i.write("sp.crt", string(pair.CertificatePEM()))
	i.write("sp.key", string(testenv.Must(pair.KeyPEM())))
	i.write("connector.crt", string(testenv.Read(n.t, filepath.Join(n.folder, "keys/idp.crt"))))
	i.write("connector.xml", string(awaitPage(n.t, mock.NewBrowser(), n.url+"/metadata/idp.xml")))
	return i
}

func (i integration) write(name, content string) string {
	path := filepath.Join(i.folder, name)
	testenv.OK(i.t, os.WriteFile(path, []byte(content), 0o644))
	return path
}

// example installs one of the settings files that the manual gives to SP integrators.
func (i integration) example(path string, more ...string) string {
	local := strings.NewReplacer(append(more, "https://sp.example.se", i.url, "https://connector.example.se/idp", i.node.url, "/etc/sp", i.folder)...)
	return i.write(filepath.Base(path), local.Replace(string(testenv.Read(i.t, "../../configs/sp/"+path))))
}

// register gives the connector the metadata that the product itself publishes.
func (i integration) register(metadataPath string) {
	i.t.Helper()
	testenv.Write(i.t, i.node.folder, "metadata/service-providers/sp.xml", awaitPage(i.t, mock.NewBrowser(), i.url+metadataPath))
	testenv.Eventually(i.t, "the connector has the SP", func() bool { return strings.Contains(i.log(), `sp.xml","entities":1`) })
}

// logIn clicks from an SP's page through the connector and the member state, and back.
func logIn(t *testing.T, start string, choices ...mock.Button) *mock.Page {
	t.Helper()
	return logInFrom(t, testenv.Must(mock.NewBrowser().Get(t.Context(), start)), choices...)
}

func logInFrom(t *testing.T, page *mock.Page, choices ...mock.Button) *mock.Page {
	t.Helper()
	if choices == nil {
		choices = []mock.Button{{Name: "country", Value: "XA"}, {Name: "persona", Value: "0"}}
	}
	return testenv.Must(page.Click(t.Context(), choices...))
}
