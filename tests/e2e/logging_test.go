package e2e

import (
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

func TestNeitherAStderrThatNobodyReadsNorABadTracingSettingStopsLoginsOrTheShutdown(t *testing.T) {
	f := newFleet(t, 1).start()
	r := f.replicas[0]
	testenv.OK(t, r.Process.Signal(syscall.SIGTERM))
	<-r.exited //nolint:errcheck // it was told to stop

	unread, stderr, err := os.Pipe()
	testenv.OK(t, err)
	defer unread.Close()
	defer stderr.Close()
	env := append(os.Environ(), "CONNECTOR_LISTEN="+r.public, "CONNECTOR_ADMIN_LISTEN="+r.admin,
		"OTEL_TRACES_EXPORTER=otlp", "OTEL_EXPORTER_OTLP_ENDPOINT="+f.spURL, "OTEL_RESOURCE_ATTRIBUTES=team=a,")
	server := exec.CommandContext(t.Context(), binary, "serve", "--config", f.configFile())
	server.Env, server.Stderr = env, stderr
	testenv.OK(t, server.Start())
	awaitPage(t, mock.NewBrowser(), "http://"+r.admin+"/readyz")

	browser := mock.NewBrowser()
	testenv.Eventually(t, "log lines are dropped", func() bool {
		for range 500 {
			testenv.Must(browser.Get(t.Context(), "http://"+r.public+"/extauth/country")) // each logs a refusal
		}
		return strings.Contains(string(awaitPage(t, browser, "http://"+r.admin+"/metrics")), `connector_component_up{component="log"} 0`)
	})
	testenv.Must(f.logIn(0))
	testenv.Contains(t, string(awaitPage(t, browser, "http://"+r.admin+"/metrics")), `connector_component_up{component="tracing"} 0`)
	testenv.OK(t, server.Process.Signal(syscall.SIGTERM))
	testenv.OK(t, server.Wait())

	check := exec.CommandContext(t.Context(), binary, "check", "--config", f.configFile())
	check.Env = env
	testenv.Contains(t, string(testenv.Must(check.CombinedOutput())), "warning: tracing: OTEL_RESOURCE_ATTRIBUTES")
}
