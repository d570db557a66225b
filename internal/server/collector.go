package server

import (
	"context"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// headroom is the garbage that may gather between two collections. With Go's
// default, a heap as small as ours is collected every dozen logins, and one
// with a large aggregate doubles.
const headroom = 16 << 20

// TuneCollector steers the process's garbage collector until ctx ends, unless GOGC does.
func TuneCollector(ctx context.Context) {
	live, current := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}, 100
	for tick := time.Tick(time.Second); os.Getenv("GOGC") == ""; {
		select {
		case <-ctx.Done():
			return
		case <-tick:
		}
		metrics.Read(live)
		// Each change stops the world, so it goes by steps.
		if wanted := 50 * int(min(max(2*headroom/(live[0].Value.Uint64()+1), 1), 8)); wanted != current {
			debug.SetGCPercent(wanted)
			current = wanted
		}
	}
}
