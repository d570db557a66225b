package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"example.org/eidas-connector/internal/keys"
)

// Result is one run's figures.
type Result struct {
	Keys            keys.Kind `json:"keys"`
	Front           string    `json:"front"`
	Cores           int       `json:"cores"`
	Logins          int       `json:"logins"`
	LoginsPerSecond float64   `json:"logins_per_second"`
	P50             float64   `json:"p50_ms"`
	P90             float64   `json:"p90_ms"`
	P99             float64   `json:"p99_ms"`
	TurnedAway      int       `json:"turned_away"`
	Errors          int       `json:"errors"`
	FirstError      string    `json:"first_error,omitempty"`
	CPU             float64   `json:"connector_cpu_ms_per_login"`
	KeyCPU          float64   `json:"key_operations_cpu_ms_per_login"`
	Startup         float64   `json:"start_to_ready_ms"`
	IdleMemory      float64   `json:"connector_idle_memory_mb"`
	Memory          float64   `json:"connector_memory_mb"`
}

const (
	// warmUp is enough logins for the heap to reach its size.
	warmUp = 100
	// Logins and key operations take turns, so that both meet the same machine. A virtual one's speed drifts in seconds.
	fewestRounds = 4
	longestRound = time.Second
	// shortestKeyRound is many ticks of the clock that counts CPU time.
	shortestKeyRound = 100 * time.Millisecond
)

// Measure runs a load that has a Duration.
func (r *Rig) Measure(ctx context.Context, load Load) (Result, error) {
	idle, idleErr := r.Usage(ctx)
	operations, keyErr := keyOperations(r.setup)
	if err := cmp.Or(idleErr, keyErr, Drive(ctx, Load{Users: 2, Count: warmUp}, r.LogIn).FirstError); err != nil {
		return Result{}, err
	}
	before, err := r.Usage(ctx)
	var (
		tally     Tally
		keyCPU    time.Duration
		keyRounds int
	)
	turns := max(fewestRounds, int(load.Duration/longestRound))
	if load.Rate > 0 {
		turns = 1 // a pause would let a queue drain
	}
	for load.Duration /= time.Duration(turns); turns > 0 && err == nil; turns-- {
		tally.add(Drive(ctx, load, r.LogIn))
		cpu, count, keyErr := timeKeys(ctx, operations, load.Rate, max(load.Duration/2, shortestKeyRound))
		keyCPU, keyRounds, err = keyCPU+cpu, keyRounds+count, keyErr
	}
	after, afterErr := r.Usage(ctx)
	logins := len(tally.Times)
	err = cmp.Or(err, afterErr)
	if err != nil || logins == 0 {
		return Result{}, cmp.Or(err, errors.Join(errors.New("no login was completed"), tally.FirstError))
	}
	result := Result{
		Keys:            r.setup.Keys,
		Front:           cmp.Or(r.setup.Front, "saml"),
		Cores:           runtime.GOMAXPROCS(0),
		Logins:          logins,
		LoginsPerSecond: float64(logins) / tally.Elapsed.Seconds(),
		P50:             tally.Percentile(50),
		P90:             tally.Percentile(90),
		P99:             tally.Percentile(99),
		TurnedAway:      tally.TurnedAway,
		Errors:          tally.Errors,
		CPU:             milliseconds(after.CPU-before.CPU) / float64(logins),
		KeyCPU:          milliseconds(keyCPU) / float64(keyRounds),
		Startup:         milliseconds(r.Startup),
		IdleMemory:      idle.MemoryMB,
		Memory:          after.MemoryMB,
	}
	if tally.FirstError != nil {
		result.FirstError = tally.FirstError.Error()
	}
	return result, nil
}

func (r Result) String() string {
	return fmt.Sprintf(
		`Front             %s
Keys              %s
Logins            %d, or %.0f a second, on %d cores that the mocks share
Time for a login  %.1f ms (median), %.1f ms (90 %%), %.1f ms (99 %%)
Errors            %d, and %d turned away with 503
Connector's CPU   %.2f ms a login, or %.2f times its key operations
Key operations    %.2f ms a login
Memory            %.0f MB idle, %.0f MB at the end
Start to ready    %.0f ms`,
		r.Front,
		r.Keys,
		r.Logins,
		r.LoginsPerSecond,
		r.Cores,
		r.P50,
		r.P90,
		r.P99,
		r.Errors,
		r.TurnedAway,
		r.CPU,
		r.CPU/r.KeyCPU,
		r.KeyCPU,
		r.IdleMemory,
		r.Memory,
		r.Startup,
	)
}
