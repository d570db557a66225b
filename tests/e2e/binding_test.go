package e2e

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/lab/testenv"
)

const (
	bindingHeader = "prid,personalIdentityNumber,binding,eidasPersonIdentifier\n"
	boundRow      = wantPrid + ",19500626-2546,urn:x:a,\n"
)

func TestBindingsAreManagedWhileTheServerRunsAndAKilledImportLeavesNothing(t *testing.T) {
	var large strings.Builder
	for i := range 150_000 {
		fmt.Fprintf(&large, "XB:%012d,197309069289,urn:x:a\n", i)
	}
	for _, store := range []string{"sqlite", "redis"} {
		t.Run(store, func(t *testing.T) {
			env := []string{"CONNECTOR_BINDING_SOURCE=local"}
			if store == "redis" {
				env = append(env, testenv.StartRedis(t, "single").Variables()...)
			}
			f := newFleet(t, 1).start(env...)
			binding := func(args ...string) *exec.Cmd {
				command := exec.CommandContext(t.Context(), binary, append([]string{"binding", "--config", f.configFile()}, args...)...)
				command.Env = append(os.Environ(), env...)
				return command
			}
			wantNumber := func(want bool) {
				t.Helper()
				if strings.Contains(testenv.Must(f.logIn(0)).Body, "195006262546") != want {
					t.Fatalf("the number is released: %v", !want)
				}
			}
			wantNumber(false)
			testenv.OK(t, binding("import", testenv.Write(t, f.folder, "one.csv", bindingHeader+boundRow)).Run())
			wantNumber(true)

			file := testenv.Write(t, f.folder, "large.csv", bindingHeader+large.String())
			killed := binding("import", file)
			progress := bufio.NewScanner(testenv.Must(killed.StderrPipe()))
			testenv.OK(t, killed.Start())
			for progress.Scan() {
				if strings.HasPrefix(progress.Text(), "written 30000 ") {
					testenv.OK(t, killed.Process.Kill())
				}
			}
			testenv.Refused(t, killed.Wait(), "killed")
			if exported := string(testenv.Must(binding("export").Output())); exported != bindingHeader+boundRow {
				t.Fatalf("the store holds %.500s", exported)
			}
			testenv.Contains(t, string(testenv.Must(binding("import", file).Output())), "150000 added")
			wantNumber(true)
			testenv.OK(t, binding("remove", wantPrid).Run())
			wantNumber(false)
		})
	}
}

func TestTheMockOfTheIdentityMatchingAPIServesAConnector(t *testing.T) {
	f, address := newFleet(t, 1), testenv.FreeAddress(t)
	api := launch(t, nil, binary, "mock", "idm", "../../configs/bindings.csv", "--listen", address,
		"--cert", f.folder+"/keys/idp.crt", "--client-id", f.url+"/metadata/idp.xml")
	testenv.Eventually(t, "the mock listens", func() bool { return strings.Contains(api.log(), address) })
	f.start("CONNECTOR_BINDING_SOURCE=idm", "CONNECTOR_BINDING_IDM_URL=http://"+address)
	testenv.Contains(t, testenv.Must(f.logIn(0)).Body, "195006262546", "populationregister")
}
