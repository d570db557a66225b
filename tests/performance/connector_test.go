// Package performance has the benchmarks behind docs/operators/performance.md. Each runs
// the built binary in a process of its own, or what it is compared with.
package performance

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/bench"
	"example.org/eidas-connector/internal/lab/testenv"
)

var folder string

var binary = sync.OnceValue(func() string {
	path := filepath.Join(folder, "connector")
	if output, err := exec.CommandContext(context.Background(), "go", "build", "-o", path, "../../cmd/connector").CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v: %s", err, output))
	}
	return path
})

func TestMain(m *testing.M) {
	folder = testenv.Must(os.MkdirTemp("", "performance"))
	defer os.RemoveAll(folder)
	m.Run()
}

func start(t testing.TB, kind keys.Kind, variables ...string) *bench.Rig {
	return startWith(t, bench.Setup{Keys: kind, Variables: variables})
}

func startWith(t testing.TB, setup bench.Setup) *bench.Rig {
	setup.Program, setup.PeerKeys = binary(), keys.P256
	rig := testenv.Must(bench.Start(t.Context(), setup))
	t.Cleanup(rig.Close)
	return rig
}

func drive(t testing.TB, load bench.Load, attempt func(context.Context) error) bench.Tally {
	tally := bench.Drive(t.Context(), load, attempt)
	testenv.OK(t, tally.FirstError)
	return tally
}

func memory(b *testing.B, rig *bench.Rig) float64 {
	return testenv.Must(rig.Usage(b.Context())).MemoryMB
}

func TestEachWrongResultIsAnError(t *testing.T) {
	policy := testenv.Write(t, t.TempDir(), "policy.yaml", "policy: {XA: {algorithm: special-characters-eIDAS, persistenceClass: A}}")
	tally := bench.Drive(t.Context(), bench.Load{Users: 2, Count: 5}, start(t, keys.P256, "CONNECTOR_PRID_POLICY="+policy).LogIn)
	testenv.Refused(t, tally.FirstError, "not about the person")
	if tally.Errors != 5 || tally.Times != nil {
		t.Errorf("got %+v", tally)
	}
}

func BenchmarkMemory(b *testing.B) {
	follow := func(b *testing.B, rig *bench.Rig, attempt func(context.Context) error) {
		b.ReportMetric(memory(b, rig), "MB-idle")
		done := 0
		for _, count := range []int{10_000, 50_000, 100_000} {
			if tally := drive(b, bench.Load{Users: 8, Count: count - done}, attempt); tally.TurnedAway > 0 {
				b.Fatal(tally.TurnedAway, "were turned away")
			}
			done = count
			b.ReportMetric(memory(b, rig), fmt.Sprintf("MB-at-%d", count))
		}
	}
	b.Run("logins", func(b *testing.B) {
		rig := start(b, keys.P256)
		follow(b, rig, rig.LogIn)
	})
	b.Run("logins with Redis", func(b *testing.B) {
		rig := start(b, keys.P256, testenv.StartRedis(b, "single").Variables()...)
		follow(b, rig, rig.LogIn)
	})
	b.Run("abandoned", func(b *testing.B) {
		// No login may expire before the limit is reached, even on a slow machine.
		const loginTime = 6 * time.Minute
		rig := start(b, keys.P256, "CONNECTOR_LIMITS_LOGIN_TIME="+loginTime.String())
		follow(b, rig, rig.Abandon)
		if turnedAway := drive(b, bench.Load{Users: 8, Count: 10_000}, rig.Abandon).TurnedAway; turnedAway != 10_000 {
			b.Fatalf("only %d of 10,000 past the limit were turned away: had the first logins expired?", turnedAway)
		}
		b.ReportMetric(memory(b, rig), "MB-then")
		time.Sleep(loginTime)
		b.ReportMetric(float64(len(drive(b, bench.Load{Users: 8, Count: 50_000}, rig.Abandon).Times)), "of-50000-let-in-after-expiry")
		b.ReportMetric(memory(b, rig), "MB-after-expiry")
	})
}

// The connector gets one core, so that the other can offer twice what it serves.
func BenchmarkOverload(b *testing.B) {
	rig := start(b, keys.RSA3072, "GOMAXPROCS=1")
	full := drive(b, bench.Load{Users: 8, Duration: 5 * time.Second}, rig.LogIn)
	capacity := float64(len(full.Times)) / full.Elapsed.Seconds()
	over := bench.Drive(b.Context(), bench.Load{Rate: int(2 * capacity), Duration: 30 * time.Second}, rig.LogIn)
	b.ReportMetric(capacity, "capacity/s")
	b.ReportMetric(float64(len(over.Times))/over.Elapsed.Seconds(), "served/s")
	b.ReportMetric(float64(over.TurnedAway)/over.Elapsed.Seconds(), "turned-away/s")
	b.ReportMetric(float64(over.Errors), "errors")
	b.ReportMetric(over.Percentile(50), "p50-ms")
	b.ReportMetric(over.Percentile(99), "p99-ms")
	b.ReportMetric(memory(b, rig), "MB")
}
