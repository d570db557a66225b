//go:build mutation

// Package mutation shows that the guard tests can fail. It takes one check at a
// time out of the source, through the compiler's overlay, and requires that the
// check's test notices. It compiles once for each, so it has a build tag.
package mutation

import (
	"encoding/json"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/lab/testenv"
)

// mutant replaces one piece of source under internal/.
type mutant struct {
	name, file, old, new string
	test                 string // in tests/integration, or "package:Test" under internal/
}

// disable makes a condition false, and leaves its variables in use.
func disable(name, file, condition, test string) mutant {
	return mutant{name, file, condition, "false && (" + condition + ")", test}
}

// goCommand returns the output of a go command on the changed source.
func (m mutant) goCommand(t *testing.T, verb string, args ...string) string {
	root := testenv.Must(filepath.Abs("../.."))
	path := filepath.Join(root, "internal", m.file)
	source := string(testenv.Read(t, path))
	if count := strings.Count(source, m.old); count != 1 {
		t.Fatalf("%s has %q %d times, not once", m.file, m.old, count)
	}
	folder := t.TempDir()
	overlay := testenv.Must(json.Marshal(struct{ Replace map[string]string }{
		map[string]string{path: testenv.Write(t, folder, "mutant.go", strings.Replace(source, m.old, m.new, 1))},
	}))
	command := exec.CommandContext(t.Context(), "go", append([]string{verb, "-overlay", testenv.Write(t, folder, "overlay.json", overlay)}, args...)...)
	command.Dir = root
	output, _ := command.CombinedOutput()
	return string(output)
}

func TestEachGuardTestFailsWithoutItsCheck(t *testing.T) {
	for _, m := range slices.Concat(mutants, claimMutants) {
		t.Run(m.name, func(t *testing.T) {
			t.Parallel()
			target, test := "./tests/integration", m.test
			if inner, name, found := strings.Cut(m.test, ":"); found {
				target, test = "./internal/"+inner, name
			}
			output := m.goCommand(t, "test", "-vet=off", "-count=1", "-run", "^"+test, target)
			// A mutant that does not compile has shown nothing.
			if name, _, _ := strings.Cut(test, "/"); !strings.Contains(output, "--- FAIL: "+name) {
				t.Errorf("%s did not fail:\n%s", test, output)
			}
		})
	}
}
