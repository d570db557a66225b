//go:build unix

package manual

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"example.org/eidas-connector/internal/lab/testenv"
)

// preamble keeps a walkthrough on this machine. The mocks get a free port in place of their
// default one, and npm gives the package that is already here, if that is the version asked for.
const preamble = `set -eo pipefail
connector() {
	if [ "$1" = mock ]; then
		echo "listen: $MOCK_ADDRESS" > mock.yaml
		set -- "$@" --config mock.yaml
	fi
	command connector "$@"
}
npm() {
	grep "\"version\": \"${2##*@}\"" "$NODE_MODULES/${2%@*}/package.json"
	ln -s "$NODE_MODULES" node_modules
}
`

// terminal is a reader's shell. Only its folder lasts from one block of commands to the next.
type terminal struct {
	t      *testing.T
	env    []string
	folder string
}

// newTerminal gives the reader a home of their own, with Go's caches as they are.
func newTerminal(t *testing.T, mockAddress string) *terminal {
	home := t.TempDir()
	programs := filepath.Join(home, "go", "bin")
	env := append(os.Environ(), "HOME="+home, "GOBIN="+programs, "PATH="+programs+":"+os.Getenv("PATH"), "GOPROXY=off", "GOSUMDB=off",
		"XDG_CONFIG_HOME="+testenv.Must(os.UserConfigDir()), "MOCK_ADDRESS="+mockAddress, "CONNECTOR_ADMIN_LISTEN=127.0.0.1:0")
	for _, name := range []string{"GOCACHE", "GOMODCACHE", "GOENV"} {
		env = append(env, name+"="+strings.TrimSpace(string(testenv.Run(t, "go", "env", name))))
	}
	return &terminal{t, env, root}
}

// start returns the command, and a function that gives its output so far.
func (s *terminal) start(script string) (*exec.Cmd, func() string) {
	output := testenv.Must(os.Create(filepath.Join(s.t.TempDir(), "output")))
	defer output.Close()
	command := exec.CommandContext(s.t.Context(), testenv.Program(s.t, "bash", "bash"), "-c", preamble+script)
	command.Dir, command.Env, command.Stdout, command.Stderr = s.folder, s.env, output, output
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
	testenv.OK(s.t, command.Start())
	return command, func() string { return string(testenv.Read(s.t, output.Name())) }
}

func (s *terminal) run(script string) func() string {
	last := filepath.Join(s.t.TempDir(), "folder")
	command, output := s.start(script + "pwd > '" + last + "'")
	if err := command.Wait(); err != nil {
		s.t.Fatalf("%s%v:\n%s", script, err, output())
	}
	s.folder = strings.TrimSpace(string(testenv.Read(s.t, last)))
	return output
}

// leaveRunning has the reader open a new terminal, in a folder that holds nothing.
func (s *terminal) leaveRunning(script string) func() string {
	command, output := s.start(script)
	s.t.Cleanup(func() {
		_ = command.Wait() // it has been killed
		if s.t.Failed() {
			s.t.Logf("%s%s", script, output())
		}
	})
	s.folder = s.t.TempDir()
	return output
}
