package e2e

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

// releasedCommit is the oldest release whose programs and stored data must go on working.
const releasedCommit = "ba52077"

// releasedSource unpacks that commit from the repository's history.
func releasedSource(t *testing.T) (folder string) {
	t.Helper()
	git, tar := testenv.Program(t, "git", "git"), testenv.Program(t, "tar", "tar")
	folder = t.TempDir()
	archive := filepath.Join(t.TempDir(), "source.tar")
	if exec.CommandContext(t.Context(), git, "-C", "../..", "archive", "-o", archive, releasedCommit).Run() != nil {
		testenv.Missing(t, "the commit "+releasedCommit+" in the git history")
	}
	testenv.Run(t, tar, "-xf", archive, "-C", folder)
	return folder
}

func TestThePublicPackagesHaveNoBreak(t *testing.T) {
	source, apidiff := releasedSource(t), filepath.Join(t.TempDir(), "apidiff")
	testenv.Run(t, "go", "build", "-C", "../../tools", "-o", apidiff, "golang.org/x/exp/cmd/apidiff")
	export := func(folder, name string) string {
		file := filepath.Join(t.TempDir(), name)
		command := exec.CommandContext(t.Context(), apidiff, "-w", file, "./"+name)
		command.Dir = folder
		if output, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		return file
	}
	breaks := func(before, after string) string {
		return string(testenv.Run(t, apidiff, "-incompatible", before, after))
	}
	for _, name := range []string{"eidas", "convert", "prid", "pnrbinding", "attrsets"} {
		released, current := export(source, name), export("../..", name)
		if report := breaks(released, current); report != "" {
			t.Errorf("%s:\n%s", name, report)
		}
		if name == "prid" { // to show that the check can fail
			testenv.Contains(t, breaks(current, released), "Drops: removed")
		}
	}
}

// releasedSettings must load unchanged in every release.
const releasedSettings = `
base_url: http://%[1]s
listen: %[1]s
secret_file: keys/secret
national:
  signing: {cert: keys/idp.crt, key: keys/idp.key}
  metadata: [{location: %[2]s/metadata/service-providers.xml, trust: peers/signer.crt}]
  single_sign_on: 10m
eidas:
  signing: {cert: keys/sp.crt, key: keys/sp.key}
  encryption: [{cert: keys/sp-enc.crt, key: keys/sp-enc.key}]
  metadata: [{location: %[2]s/metadata/countries.xml, trust: peers/signer.crt}]
  countries: {XH: {profile: ida-hub}}
prid: {policy: peers/prid-policy.yaml}
binding: {source: local}
release:
  service_providers: {"%[2]s/sp/openfed/metadata": {profile: openfed}, "%[2]s/sp/safeb64/metadata": {profile: safeb64}}
audit: {file: data/audit.jsonl}
`

// upgrade is one node's folder, which the released build and the current one take turns to serve.
type upgrade struct {
	t                           *testing.T
	folder, url, peersURL, file string
	env                         []string
	server                      *process
	metadataIsDown              atomic.Bool
}

func newUpgrade(t *testing.T, released string, env []string) *upgrade {
	address, peers := testenv.FreeAddress(t), httptest.NewUnstartedServer(nil)
	u := &upgrade{t: t, folder: t.TempDir(), url: "http://" + address, peersURL: "http://" + peers.Listener.Addr().String(), env: env}
	testenv.Run(t, released, "init", u.folder, "--base-url", u.url, "--keys", "p256")
	testenv.WriteKey(t, u.folder, "keys/idp", testenv.Key(keys.RSA2048, "IdP")) // crewjam/saml verifies RSA only
	u.file = testenv.Write(t, u.folder, "connector.yaml", fmt.Sprintf(releasedSettings, address, u.peersURL))

	federation := testenv.Must(mock.NewFederation(u.peersURL, t.TempDir(), map[eidas.Country]string{"XA": "eu-node", "XH": "ida-hub"}, mock.Services))
	testenv.OK(t, federation.Write(filepath.Join(u.folder, "peers"), true))
	handler := federation.Handler(mock.TargetAt(u.url), mock.NewBrowser())
	peers.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if u.metadataIsDown.Load() && strings.HasPrefix(r.URL.Path, "/metadata/") {
			http.NotFound(w, r)
			return
		}
		handler.ServeHTTP(w, r)
	})
	peers.Start()
	t.Cleanup(peers.Close)
	return u
}

func (u *upgrade) serve(program string) {
	if u.server != nil {
		testenv.OK(u.t, u.server.Process.Signal(syscall.SIGTERM))
		testenv.OK(u.t, <-u.server.exited)
	}
	u.server = launch(u.t, u.env, program, "serve", "--config", u.file)
	awaitPage(u.t, mock.NewBrowser(), u.url+"/metadata/sp")
}

func (u *upgrade) run(program string, args ...string) string {
	command := exec.CommandContext(u.t.Context(), program, append(args, "--config", u.file)...)
	command.Env = append(os.Environ(), u.env...)
	output, err := command.CombinedOutput()
	if err != nil {
		u.t.Fatalf("%s: %v\n%s", args, err, output)
	}
	return string(output)
}

// The places of services in [mock.Services].
const publicService, signatureService, openfedService = "0", "2", "3"

var (
	inXA, inXH       = mock.Button{Name: "country", Value: "XA"}, mock.Button{Name: "country", Value: "XH"}
	asAlfa, accepted = mock.Button{Name: "persona", Value: "0"}, mock.Button{Name: "action", Value: "accept"}
)

// begin clicks for as long as a page has one of the buttons. Of XH's providers, only one reaches the level.
func (u *upgrade) begin(browser *mock.Browser, service string, buttons ...mock.Button) *mock.Page {
	form := url.Values{"sp": {service}, "level": {"eidas-high"}, "sign_message": {"I agree"}}
	return testenv.Must(testenv.Must(browser.Post(u.t.Context(), u.peersURL+"/login", form)).Click(u.t.Context(), buttons...))
}

// identifiers finishes a login, and returns all that the service keys an account on.
func (u *upgrade) identifiers(page *mock.Page, buttons ...mock.Button) (found string) {
	u.t.Helper()
	page = testenv.Must(page.Click(u.t.Context(), buttons...))
	for _, row := range page.Tables["received"] {
		if slices.Contains([]string{"NameID", "prid", "subject-id", "pairwise-id", "personalIdentityNumber", "signMessageDigest"}, row[0]) {
			found += row[0] + "=" + row[1] + " "
		}
	}
	if found == "" {
		u.t.Fatalf("nobody was logged in: %s", page.Text)
	}
	return found
}

func TestTheCurrentBuildCarriesOnFromTheReleasedOne(t *testing.T) {
	released := filepath.Join(t.TempDir(), "connector")
	testenv.Run(t, "go", "build", "-C", releasedSource(t), "-o", released, "./cmd/connector")
	logins := []struct {
		service string
		buttons []mock.Button
	}{
		{publicService, []mock.Button{inXA, asAlfa, accepted}},
		{signatureService, []mock.Button{inXA, asAlfa, accepted}},
		{openfedService, []mock.Button{inXA, asAlfa}},
		{publicService, []mock.Button{inXH, asAlfa}},
	}
	for _, store := range []string{"sqlite", "redis"} {
		t.Run(store, func(t *testing.T) {
			var env []string
			if store == "redis" {
				env = testenv.StartRedis(t, "single").Variables()
			}
			u := newUpgrade(t, released, env)
			u.run(released, "binding", "import", testenv.Write(t, u.folder, "one.csv", bindingHeader+boundRow))
			u.serve(released)

			// Each login is run whole, and is then left waiting at each of its pages.
			want, waiting := make([]string, len(logins)), make([][]*mock.Page, len(logins))
			for i, login := range logins {
				want[i] = u.identifiers(u.begin(mock.NewBrowser(), login.service), login.buttons...)
				for pressed := range login.buttons {
					waiting[i] = append(waiting[i], u.begin(mock.NewBrowser(), login.service, login.buttons[:pressed]...))
				}
			}
			testenv.Contains(t, want[0], "personalIdentityNumber=195006262546", "NameID=")
			atSignPage := testenv.Must(u.begin(mock.NewBrowser(), signatureService, inXA, asAlfa).Press(t.Context(), accepted.Name, accepted.Value))
			testenv.Contains(t, atSignPage.Text, "I agree")
			waiting[1] = append(waiting[1], atSignPage)
			withSession := mock.NewBrowser()
			u.begin(withSession, publicService, logins[0].buttons...)

			u.metadataIsDown.Store(true) // so the cache must be read
			u.serve(binary)
			for i, login := range logins {
				pages := []*mock.Page{u.begin(mock.NewBrowser(), login.service)}
				if store == "redis" {
					pages = append(pages, waiting[i]...)
				}
				for j, page := range pages {
					if got := u.identifiers(page, login.buttons...); got != want[i] {
						t.Errorf("login %d, from page %d, gives\n%s, and gave\n%s", i, j, got, want[i])
					}
				}
			}
			if store == "redis" && u.identifiers(u.begin(withSession, publicService)) != want[0] {
				t.Error("the session is another person's")
			}
			testenv.Contains(t, u.run(binary, "binding", "export"), boundRow)
			if report := u.run(binary, "audit", "verify", filepath.Join(u.folder, "data/audit.jsonl")); strings.Count(report, "chain ") != 1 {
				t.Errorf("the audit log is not one chain:\n%s", report)
			}
		})
	}
}
