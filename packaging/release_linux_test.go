// Package packaging tests what operators install: the binary, the archive, the image and the chart.
package packaging

import (
	"crypto/x509"
	"debug/elf"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	v1 "github.com/google/go-containerregistry/pkg/v1"

	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/ops/version"
)

func wantDemo(t *testing.T, command *exec.Cmd) {
	t.Helper()
	output, err := command.CombinedOutput()
	testenv.Contains(t, string(output), "XA:1234567890", "198005170009")
	testenv.OK(t, err)
}

func demoFromAnEmptyFolder(t *testing.T, program string) {
	t.Helper()
	command := exec.CommandContext(t.Context(), program, "demo", "--once")
	command.Dir = t.TempDir()
	wantDemo(t, command)
}

func install(t *testing.T) string {
	t.Setenv("GOBIN", t.TempDir())
	testenv.Run(t, "go", "install", "-C", "..", "./cmd/connector")
	return filepath.Join(os.Getenv("GOBIN"), "connector")
}

func TestGoInstallGivesAWorkingProgram(t *testing.T) {
	program := install(t)
	demoFromAnEmptyFolder(t, program)
	testenv.Contains(t, string(testenv.Run(t, program, "version")), version.Number)
	script := testenv.Write(t, t.TempDir(), "completion", testenv.Run(t, program, "completion", "bash"))
	testenv.Contains(t, string(testenv.Run(t, testenv.Program(t, "bash", "bash"), "-c", "source "+script+"; complete -p connector")), "__start_connector")
	testenv.Contains(t, string(testenv.Run(t, program, "__complete", "binding", "")), "import", "lookup")
}

func unpack(t *testing.T, archive string) string {
	folder := t.TempDir()
	testenv.OK(t, os.Chmod(folder, 0o755))
	testenv.Run(t, testenv.Program(t, "tar", "tar"), "-xpf", archive, "-C", folder)
	return folder
}

func only(t *testing.T, pattern string) string {
	found := testenv.Must(filepath.Glob(pattern))
	if len(found) != 1 {
		t.Fatalf("%s matches %q", pattern, found)
	}
	return found[0]
}

func TestOneCommandBuildsAnArchiveAndAnImageThatRun(t *testing.T) {
	dist := t.TempDir()
	if sums := testenv.Run(t, "go", "run", "./release", "-out", dist); string(sums) != string(testenv.Run(t, "go", "run", "./release", "-out", dist)) {
		t.Error("a second build differs")
	}
	demoFromAnEmptyFolder(t, only(t, unpack(t, only(t, dist+"/*.tar.gz"))+"/*/connector"))

	verify := exec.CommandContext(t.Context(), "sh", "-c", "sha256sum --strict -c *.sha256")
	verify.Dir = dist
	testenv.Contains(t, string(testenv.Must(verify.Output())), ".tar.gz: OK", ".image.tar: OK", ".cdx.json: OK")
	crewjam := strings.TrimSpace(string(testenv.Run(t, "go", "list", "-C", "..", "-m", "-f", "{{.Path}}@{{.Version}}", "github.com/crewjam/saml")))
	testenv.Contains(t, string(testenv.Read(t, only(t, dist+"/*.cdx.json"))), `"bomFormat": "CycloneDX"`, `"pkg:golang/`+crewjam+`"`, "pkg:golang/stdlib@")

	saved := unpack(t, only(t, dist+"/*.image.tar"))
	var manifest []struct {
		Config string
		Layers []string
	}
	var image v1.ConfigFile
	testenv.OK(t, json.Unmarshal(testenv.Read(t, saved+"/manifest.json"), &manifest))
	testenv.OK(t, json.Unmarshal(testenv.Read(t, filepath.Join(saved, manifest[0].Config)), &image))
	files, entrypoint := unpack(t, filepath.Join(saved, manifest[0].Layers[0])), image.Config.Entrypoint[0]

	program := testenv.Must(elf.Open(files + entrypoint))
	defer program.Close()
	if slices.ContainsFunc(program.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_INTERP }) {
		t.Error("the program is not static")
	}
	if roots := testenv.Read(t, files+"/etc/ssl/certs/ca-certificates.crt"); !x509.NewCertPool().AppendCertsFromPEM(roots) || strings.Count(string(roots), "BEGIN") < 50 {
		t.Error("the CA roots are missing")
	}
	dockerfile := string(testenv.Read(t, "../Dockerfile"))
	testenv.Contains(t, dockerfile[strings.LastIndex(dockerfile, "FROM"):], "USER "+image.Config.User, "ENV "+image.Config.Env[0],
		`ENTRYPOINT ["`+entrypoint+`"]`, `CMD ["`+strings.Join(image.Config.Cmd, `", "`)+`"]`)
	testenv.Contains(t, image.Config.User, "65532:65532")

	// The image's files are all that the program sees, and it is not root.
	command := exec.CommandContext(t.Context(), entrypoint, "demo", "--once")
	command.Dir, command.Env = "/", image.Config.Env
	command.SysProcAttr = &syscall.SysProcAttr{Chroot: files, Credential: &syscall.Credential{Uid: 65532, Gid: 65532}}
	if os.Geteuid() != 0 {
		command.SysProcAttr = &syscall.SysProcAttr{
			Chroot: files, Cloneflags: syscall.CLONE_NEWUSER,
			UidMappings: []syscall.SysProcIDMap{{ContainerID: 65532, HostID: os.Geteuid(), Size: 1}},
		}
	}
	wantDemo(t, command)
}
