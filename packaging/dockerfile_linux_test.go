package packaging

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/lab/testenv"
)

// The base image is made here, and has the host's Go and shell mounted, so nothing is pulled.
func TestBuildahBuildsTheDockerfileIntoAnImageThatRuns(t *testing.T) {
	program, folder := testenv.Program(t, "buildah", "buildah"), t.TempDir()
	if os.Geteuid() != 0 {
		testenv.Missing(t, "root, which buildah needs to mount the host's Go")
	}
	t.Setenv("BUILDAH_ISOLATION", "chroot")
	buildah := func(args ...string) string {
		own := []string{"--root", folder + "/root", "--runroot", folder + "/run", "--storage-driver", "vfs"}
		return strings.TrimSpace(string(testenv.Run(t, program, append(own, args...)...)))
	}
	goEnv := func(name string) string { return strings.TrimSpace(string(testenv.Run(t, "go", "env", name))) }
	testenv.Run(t, "go", "mod", "download", "-C", "..")

	base, roots := buildah("from", "scratch"), "/etc/ssl/certs/ca-certificates.crt"
	buildah("copy", base, roots, roots)
	buildah("copy", base, t.TempDir(), "/tmp/")
	buildah("config", "--env", "PATH="+goEnv("GOROOT")+"/bin:/usr/bin:/bin", "--env", "GOPROXY=off", "--env", "GOTOOLCHAIN=local",
		"--env", "GOMODCACHE="+goEnv("GOMODCACHE"), "--env", "GOCACHE="+goEnv("GOCACHE"), base)
	builder := regexp.MustCompile(`FROM (golang\S+)`).FindSubmatch(testenv.Read(t, "../Dockerfile"))[1]
	buildah("commit", base, "docker.io/library/"+string(builder))

	build := []string{"build", "--pull-never", "--tag", "connector"}
	for _, path := range []string{"/usr", "/bin", "/lib", "/lib64", goEnv("GOROOT")} {
		if _, err := os.Stat(path); err == nil {
			build = append(build, "--volume", path+":"+path+":ro")
		}
	}
	for _, cache := range []string{goEnv("GOMODCACHE"), goEnv("GOCACHE")} {
		build = append(build, "--volume", cache+":"+cache)
	}
	buildah(append(build, "..")...)

	testenv.Contains(t, buildah("inspect", "--type", "image", "--format", "{{.OCIv1.Config.User}} {{.OCIv1.Config.Entrypoint}}", "connector"),
		"65532:65532 [/usr/local/bin/connector]")
	testenv.Contains(t, buildah("run", buildah("from", "--pull-never", "connector"), "connector", "demo", "--once"), "XA:1234567890")
}
