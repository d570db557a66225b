package web

import (
	"net/http"
	"runtime"
	"runtime/metrics"
	"sync"
	"time"

	"github.com/labstack/echo/v4"
)

const (
	// burstTime is how long a long queue may stand before it counts as overload.
	burstTime = 500 * time.Millisecond
	// calmTime is how long it must have been short for the next one to count as a burst again.
	calmTime = 2 * time.Second
)

// Admission turns new logins away while the cores can't keep up, so that those under way finish.
type Admission struct {
	// MaxQueue is how many tasks may wait for each core.
	MaxQueue int
	// Queue is [RunQueue], but for tests.
	Queue func() int
	Now   func() time.Time

	lock                sync.Mutex
	longSince, lastLong time.Time
}

// RunQueue returns how many goroutines wait for each core. Those that wait for a
// slow client or a back end don't count, so a slow upload turns nobody away.
func RunQueue() int {
	sample := [1]metrics.Sample{{Name: "/sched/goroutines/runnable:goroutines"}}
	metrics.Read(sample[:])
	return int(sample[0].Value.Uint64()) / runtime.GOMAXPROCS(0) //nolint:gosec // a count of goroutines
}

func (a *Admission) admits() bool {
	if a.Queue() <= a.MaxQueue {
		return true
	}
	now := a.Now()
	a.lock.Lock()
	defer a.lock.Unlock()
	if now.Sub(a.lastLong) > calmTime {
		a.longSince = now
	}
	a.lastLong = now
	return now.Sub(a.longSince) < burstTime
}

var errOverloaded = echo.NewHTTPError(http.StatusServiceUnavailable, "too many are logging in right now")

// guard refuses before the request is read, which costs no key operation.
func (a *Admission) guard(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		if a.admits() {
			return next(c)
		}
		c.Response().Header().Set(echo.HeaderRetryAfter, "5")
		return errOverloaded
	}
}
