package integration

import (
	"encoding/json"
	"fmt"
	"net/http"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/ops/health"
)

const (
	alertsFile    = "../../charts/eidas-connector/files/alerts.yaml"
	dashboardFile = "../../charts/eidas-connector/files/dashboard.json"
)

// busy returns a connector that has seen a success and a refusal.
func busy(t *testing.T) *rig {
	const provider = "  providers: {xw-pid: {country: XW, trust: xw-pid.crt, level: eidas-nf-high}}\n"
	r := startWalletRig(t, provider, setup{xa: set("EntityDescriptor", "validUntil", in(time.Hour))},
		func(t *testing.T, s setup) *rig { return newOpenIDRig(t, s) }).rig
	r.visit().as(plainClient).trade("made-up", nil)
	r.visit().logIn().assertion()
	r.visit().logIn(setText("Audience", "urn:other"))
	r.get("/chosen-by-a-client")
	// A request is counted just after its answer has gone.
	testenv.Eventually(t, "both responses are counted", func() bool {
		return strings.Contains(r.admin("/metrics").Body.String(), `_count{code="200",route="/idp/extauth/saml2/post"} 2`)
	})
	return r
}

func TestEveryMetricThatTheDashboardTheAlertsAndTheManualNameExists(t *testing.T) {
	metrics, name := busy(t).admin("/metrics").Body.String(), regexp.MustCompile(`\bconnector_[a-z_]+`)
	testenv.Contains(t, metrics, "connector_logins_begun_total 2", `connector_country_up{country="XA"} 1`,
		`connector_logins_total{country="XA",level="eidas-nf-sub",outcome="success"} 1`, `connector_logins_total{country="XA",level="",outcome="refused"} 1`,
		`connector_http_request_duration_seconds_count{code="200",route="/idp/extauth/saml2/post"} 2`, `timestamp_seconds{key="national.signing"}`)
	equal(t, "a client has chosen a label", strings.Contains(metrics, "chosen-by"), false)
	for _, file := range []string{alertsFile, dashboardFile, "../../docs/operators/monitoring.md"} {
		named := name.FindAllString(string(testenv.Read(t, file)), -1)
		equal(t, file+" names metrics", len(named) > 10, true)
		for _, metric := range named {
			if !regexp.MustCompile(`(?m)^(# TYPE )?` + metric + `[ {]`).MatchString(metrics) {
				t.Errorf("%s names %s, which does not exist", file, metric)
			}
		}
	}
}

func TestPromtoolAcceptsTheMetricsTheAlertsAndTheDashboardsQueries(t *testing.T) {
	promtool := testenv.Program(t, "promtool", "prometheus")
	lint := exec.CommandContext(t.Context(), promtool, "check", "metrics")
	lint.Stdin = busy(t).admin("/metrics").Body
	if output, err := lint.CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, output)
	}
	var dashboard struct {
		Panels []struct{ Targets []struct{ Expr string } }
	}
	testenv.OK(t, json.Unmarshal(testenv.Read(t, dashboardFile), &dashboard))
	rules := "groups:\n- name: dashboard\n  rules:\n"
	for i, panel := range dashboard.Panels {
		for j, target := range panel.Targets {
			rules += fmt.Sprintf("  - {record: panel%d_%d, expr: %q}\n", i, j, strings.ReplaceAll(target.Expr, "$__rate_interval", "5m"))
		}
	}
	testenv.Run(t, promtool, "check", "rules", alertsFile, testenv.Write(t, t.TempDir(), "dashboard.yaml", rules))
	testenv.Run(t, promtool, "test", "rules", "testdata/alerts_test.yaml")
}

func TestStatusShowsEachCountryAndSourceAsJSONAndAsAPage(t *testing.T) {
	r := newRig(t, setup{
		env: []string{"PRID_UNLISTED=refuse"}, files: map[string]string{"countries/<b>broken.xml": "not XML"},
	})
	var status health.Status
	testenv.OK(t, json.Unmarshal(r.admin("/status").Body.Bytes(), &status))
	var verdicts []string
	for _, country := range status.Countries {
		verdicts = append(verdicts, fmt.Sprint(country.Code, " ", country.Healthy))
	}
	for _, source := range status.Sources {
		equal(t, source.Location+" is healthy", source.Healthy && !source.Confirmed.IsZero(), !strings.Contains(source.Location, "broken"))
	}
	equal(t, "the status", fmt.Sprint(status.Ready, status.ServiceProviders, len(status.Sources), verdicts), "true 1 7 [XA true XB true XC false]")
	testenv.Contains(t, r.admin("/status?format=html").Body.String(), "&lt;b&gt;broken.xml", "non-notified substantial", "national.signing")
	for _, path := range []string{"/status", "/metrics"} {
		equal(t, path+" on the public address", r.visit().open(r.url+path).page.Status, http.StatusNotFound)
	}
}

func TestEachRowOfTheTableOfFailuresNamesWhatExists(t *testing.T) {
	var source strings.Builder
	for _, pattern := range []string{"../*/*_test.go", "../../internal/*/*_test.go", "../../internal/*/*/*_test.go", "../../internal/server/*.go"} {
		for _, path := range testenv.Must(filepath.Glob(pattern)) {
			source.Write(testenv.Read(t, path))
		}
	}
	alerts, fired := string(testenv.Read(t, alertsFile)), string(testenv.Read(t, "testdata/alerts_test.yaml"))
	rows := regexp.MustCompile("(?m)^\\|.*\\| ?(.*)\\| ?(\\w*) \\| (`Test.*) \\|$").FindAllStringSubmatch(string(testenv.Read(t, "../../docs/operators/failures.md")), -1)
	equal(t, "the table has rows", len(rows) > 25, true)
	for _, row := range rows {
		if component, named := strings.CutPrefix(row[1], "`"); named {
			equal(t, row[1]+"exists", strings.Contains(source.String(), `"`+strings.TrimSuffix(component, "` ")+`"`), true)
		}
		equal(t, row[2]+" exists", row[2] == "" || strings.Contains(alerts, "alert: "+row[2]+"\n"), true)
		for _, test := range regexp.MustCompile(`Test\w+`).FindAllString(row[3], -1) {
			equal(t, test+" exists", strings.Contains(source.String(), "func "+test+"("), true)
		}
	}
	for _, alert := range regexp.MustCompile(`alert: (\w+)`).FindAllStringSubmatch(alerts, -1) {
		equal(t, alert[1]+" is seen to fire", strings.Contains(fired, "alertname: "+alert[1]+"\n        exp_alerts:\n"), true)
	}
}
