//go:build mutation

// Package mutation shows that the guard tests can fail. It takes one check at a time out of the
// source, through the compiler's overlay, and requires that the check's test notices.
package mutation

import (
	"slices"
	"strings"
	"sync"
	"testing"

	"example.org/eidas-connector/internal/lab/testenv"
)

// mutant replaces one piece of source under internal/. White space in old matches any white space.
type mutant struct {
	name, file, old, new string
	test                 string // in tests/integration, or "package:Test" under internal/
}

// disable makes a condition false, and leaves its variables in use.
func disable(name, file, condition, test string) mutant {
	return mutant{name, file, condition, "false && (" + condition + ")", test}
}

func TestEachGuardTestFailsWithoutItsCheck(t *testing.T) {
	all := slices.Concat(mutants, claimMutants, modelMutants, failureMutants, openIDMutants, walletMutants)
	source := mutate(t, all)
	var triedWhole sync.Map
	for i, m := range all {
		t.Run(m.name, func(t *testing.T) {
			t.Parallel()
			target, test := "./tests/integration", m.test
			if inner, name, found := strings.Cut(m.test, ":"); found {
				target, test = "./internal/"+inner, name
			}
			args := []string{"-test.run", "^" + test}
			if target == "./internal/login" {
				args = append(args, "-rapid.shrinktime", "1ms")
			}
			// The build that holds the mutants must not be what makes tests fail.
			if _, tried := triedWhole.LoadOrStore(target, true); !tried {
				testenv.Contains(t, source.run(t, -1, testProgram, target, args...), "PASS")
			}
			output := source.run(t, i, testProgram, target, args...)
			if name, _, _ := strings.Cut(test, "/"); !strings.Contains(output, "--- FAIL: "+name) {
				t.Errorf("%s did not fail:\n%s", test, output)
			}
		})
	}
}
