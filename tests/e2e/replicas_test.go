package e2e

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"example.org/eidas-connector/internal/lab/testenv"
)

func TestReplicasRestartInTurnAndNoLoginFails(t *testing.T) {
	for _, mode := range testenv.RedisModes {
		t.Run(mode, func(t *testing.T) {
			f := newFleet(t, 2)
			bindings := testenv.Write(t, f.folder, "bindings.csv", bindingHeader+boundRow)
			f.start(append(testenv.StartRedis(t, mode).Variables(),
				"CONNECTOR_SHUTDOWN_DELAY=1s", "CONNECTOR_AUDIT_FILE=data/audit.jsonl", "CONNECTOR_BINDING_FILE="+bindings)...)
			paused, log := testenv.Must(f.begin()), filepath.Join(f.folder, "data/audit.jsonl")
			testenv.OK(t, errors.Join(f.underLoad(func(progress func()) {
				for _, r := range f.replicas {
					testenv.OK(t, r.Process.Signal(syscall.SIGTERM))
					testenv.OK(t, <-r.exited)
					f.launch(r)
					progress()
				}
			})...))
			testenv.OK(t, os.Rename(log, log+".1"))
			testenv.Contains(t, testenv.Must(f.finish(paused, 0)).Body, "195006262546")

			testenv.Run(t, testenv.Program(t, "gzip", "gzip"), log+".1")
			if verdict := testenv.Run(t, binary, "audit", "verify", log+".1.gz", log, "--config", f.configFile()); bytes.Count(verdict, []byte("chain")) != 2 {
				t.Errorf("each replica should have kept its chain:\n%s", verdict)
			}
		})
	}
}

func TestALoginOutlivesTheReplicaThatBeganIt(t *testing.T) {
	f := newFleet(t, 2).start(testenv.StartRedis(t, "single").Variables()...)
	paused := testenv.Must(f.begin()) // both replicas have had a turn
	f.underLoad(func(func()) {
		testenv.OK(t, f.replicas[0].Process.Kill())
		testenv.Eventually(t, "the balancer has noticed", func() bool { return !f.replicas[0].ready.Load() })
	})
	testenv.Must(f.finish(paused, 0))
	testenv.OK(t, errors.Join(f.underLoad(func(func()) {})...))
}

func TestLoginsGoOnAfterSentinelHasFailedOver(t *testing.T) {
	redis := testenv.StartRedis(t, "sentinel")
	f := newFleet(t, 2).start(redis.Variables()...)
	paused := testenv.Must(f.begin())
	f.underLoad(func(func()) {
		// What the replica of Redis has not received would be lost.
		testenv.OK(t, redis.Nodes[0].Admin.Set(t.Context(), "marker", "set", time.Hour).Err())
		testenv.Eventually(t, "the paused login is replicated", func() bool { return redis.Nodes[1].Admin.Get(t.Context(), "marker").Err() == nil })
		redis.Nodes[0].Kill()
	})
	for _, r := range f.replicas {
		testenv.Eventually(t, "the replica is ready", r.ready.Load)
	}
	testenv.Must(f.finish(paused, 1))
	testenv.OK(t, errors.Join(f.underLoad(func(func()) {})...))
}
