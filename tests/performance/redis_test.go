package performance

import (
	"io"
	"net"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/bench"
	"example.org/eidas-connector/internal/lab/testenv"
)

// wire counts the times that a server starts to answer.
type wire struct {
	asked atomic.Bool
	trips atomic.Int64
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(data []byte) (int, error) { return f(data) }

func (w *wire) relay(t testing.TB, target string) string {
	listener := testenv.Must(new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0"))
	t.Cleanup(func() { _ = listener.Close() })
	pipe := func(to, from net.Conn, asking bool) {
		defer to.Close()
		_, _ = io.Copy(writerFunc(func(data []byte) (int, error) {
			if w.asked.Swap(asking) && !asking {
				w.trips.Add(1)
			}
			return to.Write(data)
		}), from)
	}
	go func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			if server, err := new(net.Dialer).DialContext(t.Context(), "tcp", target); err == nil {
				go pipe(server, client, true)
				go pipe(client, server, false)
			}
		}
	}()
	return listener.Addr().String()
}

func TestALoginTakesFourRoundTripsToRedis(t *testing.T) { wantRoundTrips(t, bench.Setup{}, 4) }

func TestAnOpenIDLoginTakesSevenRoundTripsToRedis(t *testing.T) {
	wantRoundTrips(t, bench.Setup{Front: "oidc"}, 7)
}

func wantRoundTrips(t *testing.T, setup bench.Setup, want int64) {
	var counter wire
	redis := testenv.StartRedis(t, "single")
	address, variables := redis.Nodes[0].Admin.Options().Addr, redis.Variables()
	for i, variable := range variables {
		if strings.Contains(variable, address) {
			variables[i] = strings.Replace(variable, address, counter.relay(t, address), 1)
		}
	}
	setup.Keys, setup.Variables = keys.P256, variables
	rig := startWith(t, setup)
	drive(t, bench.Load{Users: 1, Count: 2}, rig.LogIn) // to connect, and to load the script
	// The connector's own periodic calls fall in some logins, so most of them must have the count, and none less.
	var counts []int64
	for range 11 {
		counter.trips.Store(0)
		drive(t, bench.Load{Users: 1, Count: 1}, rig.LogIn)
		counts = append(counts, counter.trips.Load())
	}
	if slices.Sort(counts); counts[0] != want || counts[len(counts)/2] != want {
		t.Errorf("the logins took %v", counts)
	}
}

func BenchmarkRedis(b *testing.B) {
	redis := testenv.StartRedis(b, "single")
	used := func(section, name string) float64 {
		return testenv.Must(strconv.ParseFloat(redis.Nodes[0].Admin.InfoMap(b.Context()).Item(section, name), 64))
	}
	rig := start(b, keys.P256, redis.Variables()...)
	cpu := func() float64 { return used("CPU", "used_cpu_sys") + used("CPU", "used_cpu_user") }
	cpuBefore, memoryBefore := cpu(), used("Memory", "used_memory")
	result := testenv.Must(rig.Measure(b.Context(), bench.Load{Users: 8, Duration: 10 * time.Second}))
	b.ReportMetric(result.CPU, "connector-ms")
	b.ReportMetric(1000*(cpu()-cpuBefore)/float64(result.Logins), "redis-ms")
	b.ReportMetric((used("Memory", "used_memory")-memoryBefore)/float64(result.Logins), "redis-B/login")
	b.ReportMetric(float64(result.Errors), "errors")
}
