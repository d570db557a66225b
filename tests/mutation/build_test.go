//go:build mutation

package mutation

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"example.org/eidas-connector/internal/lab/testenv"
)

// To compile and link once for each mutant would take half an hour. So one build holds them all: a
// mutated function starts with its changed copy, which runs if the environment has the mutant's number.
// Only a mutant outside any function, as of a constant, gets a build of its own.

const switchVariable = "MUTANT"

var (
	root = testenv.Must(filepath.Abs("../.."))

	// The go commands that make a program.
	testProgram = []string{"test", "-c", "-vet=off"}
	mainProgram = []string{"build", "-pgo=off"}
)

// mutated is the source with a list of mutants in it.
type mutated struct {
	shared *overlay
	alone  map[int]*overlay
}

// overlay is changed source, and the programs that have been built from it.
type overlay struct {
	folder   string
	settings string
	programs sync.Map // of func() (string, error), by package
}

// insertion is text to put into a file.
type insertion struct {
	at   int
	text string
}

func mutate(t *testing.T, mutants []mutant) mutated {
	result := mutated{alone: map[int]*overlay{}}
	insertions, files := map[string][]insertion{}, map[string]string{}
	for i, m := range mutants {
		path := filepath.Join(root, "internal", m.file)
		source := string(testenv.Read(t, path))
		found := pattern(m.old).FindAllStringIndex(source, -1)
		if len(found) != 1 {
			t.Errorf("%s: %s has %q %d times, not once", m.name, m.file, m.old, len(found))
			continue
		}
		start, end := found[0][0], found[0][1]
		syntax := testenv.Must(parser.ParseFile(token.NewFileSet(), path, source, parser.SkipObjectResolution))
		function := enclosing(syntax, start, end)
		if function == nil {
			result.alone[i] = newOverlay(t, map[string]string{path: source[:start] + m.new + source[end:]})
			continue
		}
		body := source[offset(function.Body.Lbrace):start] + m.new + source[end:offset(function.Body.End())]
		call := "func() " + body + "()\nreturn"
		if results := function.Type.Results; results != nil {
			call = "return func() " + source[offset(results.Pos()):offset(results.End())] + " " + body + "()"
		}
		guarded := fmt.Sprintf("\nif mutantInUse == \"%d\" {\n%s\n}\n", i, call)
		insertions[path] = append(insertions[path], insertion{offset(function.Body.Lbrace) + 1, guarded})
		files[filepath.Join(filepath.Dir(path), "mutant.go")] = fmt.Sprintf(
			"package %s\nimport \"os\"\nvar mutantInUse = os.Getenv(%q)\n", syntax.Name, switchVariable)
	}
	if t.Failed() {
		t.FailNow()
	}
	for path, list := range insertions {
		source := string(testenv.Read(t, path))
		slices.SortFunc(list, func(a, b insertion) int { return b.at - a.at })
		for _, one := range list {
			source = source[:one.at] + one.text + source[one.at:]
		}
		files[path] = source
	}
	result.shared = newOverlay(t, files)
	return result
}

func pattern(text string) *regexp.Regexp {
	words := strings.Fields(text)
	for i := range words {
		words[i] = regexp.QuoteMeta(words[i])
	}
	return regexp.MustCompile(strings.Join(words, `\s+`))
}

// offset holds for the only file in a file set.
func offset(position token.Pos) int { return int(position) - 1 }

func enclosing(syntax *ast.File, start, end int) *ast.FuncDecl {
	for _, declaration := range syntax.Decls {
		function, isFunction := declaration.(*ast.FuncDecl)
		if isFunction && offset(function.Body.Lbrace) < start && end < offset(function.Body.End()) {
			return function
		}
	}
	return nil
}

func newOverlay(t *testing.T, files map[string]string) *overlay {
	folder, replaced := t.TempDir(), map[string]string{}
	for path, content := range files {
		replaced[path] = testenv.Write(t, folder, fmt.Sprint(len(replaced), ".go"), content)
	}
	settings := testenv.Must(json.Marshal(struct{ Replace map[string]string }{replaced}))
	return &overlay{folder: folder, settings: testenv.Write(t, folder, "overlay.json", settings)}
}

func (o *overlay) program(ctx context.Context, kind []string, target string) (string, error) {
	build, _ := o.programs.LoadOrStore(target, sync.OnceValues(func() (string, error) {
		path := filepath.Join(o.folder, filepath.Base(target))
		args := slices.Concat(kind, []string{"-overlay", o.settings, "-o", path, target})
		command := exec.CommandContext(ctx, "go", args...)
		command.Dir = root
		if output, err := command.CombinedOutput(); err != nil {
			return "", fmt.Errorf("%w\n%s", err, output)
		}
		return path, nil
	}))
	return build.(func() (string, error))()
}

// run returns the output of a package's program with one mutant in use, or none for -1.
func (m mutated) run(t *testing.T, mutant int, kind []string, target string, args ...string) string {
	program, err := cmp.Or(m.alone[mutant], m.shared).program(t.Context(), kind, target)
	if err != nil {
		t.Fatal("a mutant that does not compile has shown nothing:", err)
	}
	command := exec.CommandContext(t.Context(), program, args...)
	command.Dir = filepath.Join(root, target)
	command.Env = append(os.Environ(), fmt.Sprint(switchVariable, "=", mutant))
	output, _ := command.CombinedOutput()
	return string(output)
}
