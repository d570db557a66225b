// Package testenv finds what tests need from outside the repository. A test
// that lacks something skips and names it; with CI set, it fails instead.
package testenv

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Missing skips the test, or fails it in CI.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf("CI must provide %s", what)
	}
	t.Skipf("needs %s", what)
}

// Corpus returns the path of a file or folder in the corpus of real messages.
func Corpus(t testing.TB, path string) string {
	t.Helper()
	root := os.Getenv("CONNECTOR_CORPUS")
	if root == "" {
		Missing(t, "the corpus, in the folder named by CONNECTOR_CORPUS")
	}
	return filepath.Join(root, path)
}

// ReadCorpus returns the content of a corpus file.
func ReadCorpus(t testing.TB, path string) []byte {
	t.Helper()
	return Read(t, Corpus(t, path))
}

// Program returns the path of an outside program.
func Program(t testing.TB, name, debianPackage string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, name+" (Debian: "+debianPackage+")")
	}
	return path
}

// Installed returns path, which a Debian package provides.
func Installed(t testing.TB, path, debianPackage string) string {
	t.Helper()
	if _, err := os.Stat(path); err != nil {
		Missing(t, path+" (Debian: "+debianPackage+")")
	}
	return path
}

// Python returns a Python interpreter that has the module.
func Python(t testing.TB, module, debianPackage string) string {
	t.Helper()
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if exec.CommandContext(t.Context(), python, "-c", "import "+module).Run() == nil {
			return python
		}
	}
	Missing(t, "the Python module "+module+" (Debian: "+debianPackage+")")
	return ""
}

// NodeModule returns the node_modules folder that has a package from npm.
func NodeModule(t testing.TB, npmPackage string) string {
	t.Helper()
	folder := os.Getenv("NODE_MODULES")
	if _, err := os.Stat(filepath.Join(folder, npmPackage)); folder == "" || err != nil {
		Missing(t, "npm's "+npmPackage+", in the folder named by NODE_MODULES")
	}
	return folder
}

// Run runs a program that must succeed, and returns its standard output.
func Run(t testing.TB, program string, args ...string) []byte {
	t.Helper()
	var stderr bytes.Buffer
	command := exec.CommandContext(t.Context(), program, args...)
	command.Stderr = &stderr
	stdout, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", filepath.Base(program), err, stdout, &stderr)
	}
	return stdout
}
