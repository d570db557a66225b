package main

import (
	"errors"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"example.org/eidas-connector/internal/lab/testenv"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"connector": main}) }

func runScripts(t *testing.T, folder, corpus string) {
	configs := testenv.Must(filepath.Abs("../../configs"))
	testscript.Run(t, testscript.Params{
		Dir: folder,
		Setup: func(env *testscript.Env) error {
			env.Setenv("CONFIGS", configs)
			env.Setenv("CORPUS", corpus)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": wantStatus},
	})
}

// wantStatus is "status N ARGS...": it runs connector and requires the exit status.
func wantStatus(script *testscript.TestScript, _ bool, args []string) {
	status, err := 0, script.Exec("connector", args[1:]...)
	if exit, exited := errors.AsType[*exec.ExitError](err); exited {
		status = exit.ExitCode()
	} else {
		script.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		script.Fatalf("the exit status is %d", status)
	}
}

func TestCommands(t *testing.T) { runScripts(t, "testdata/script", "") }

func TestCommandsOnTheCorpus(t *testing.T) { runScripts(t, "testdata/corpus", testenv.Corpus(t, "")) }
