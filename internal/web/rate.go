package web

import (
	"fmt"
	"net/http"
	"net/netip"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/labstack/echo/v4"
	"golang.org/x/time/rate"
)

// Rate limits the requests of each client address.
type Rate struct {
	PerMinute       int // also the burst
	IncludeLoopback bool
	Now             func() time.Time
}

// maxClients bounds one generation of the table. Echo's own store grows without
// bound while addresses keep coming.
const maxClients = 50_000

// Limiter keeps two generations of buckets. A bucket is full again after a
// minute, so nothing is lost when a generation that old is dropped.
type Limiter struct {
	Rate
	lock              sync.Mutex
	current, previous map[netip.Prefix]*rate.Limiter
	since             time.Time
	// fromLoopback counts the requests since the last one from elsewhere.
	fromLoopback atomic.Int64
}

// SeesOnlyLoopback reports whether more requests in a row have come from loopback than an operator would send.
func (l *Limiter) SeesOnlyLoopback() bool { return l.fromLoopback.Load() >= 100 }

// admit counts a request, and returns the refusal if it is one too many.
func (l *Limiter) admit(c echo.Context) error {
	client := l.client(c)
	if client.IsValid() {
		l.fromLoopback.Store(0)
	} else {
		l.fromLoopback.Add(1)
	}
	if l.allow(client) {
		return nil
	}
	c.Response().Header().Set(echo.HeaderRetryAfter, strconv.Itoa(1+59/l.PerMinute))
	return echo.NewHTTPError(
		http.StatusTooManyRequests, fmt.Sprintf("over the limit of %d requests a minute", l.PerMinute),
	)
}

// client returns the network that a request counts against, or zero if no limit applies to it.
func (l *Limiter) client(c echo.Context) netip.Prefix {
	address, err := netip.ParseAddr(c.RealIP())
	if err != nil {
		address = netip.IPv4Unspecified() // all that can't be read count as one
	}
	address = address.Unmap()
	if address.IsLoopback() && !l.IncludeLoopback {
		return netip.Prefix{}
	}
	client, _ := address.Prefix(min(address.BitLen(), 64)) // an IPv6 client has a whole /64
	return client
}

func (l *Limiter) allow(client netip.Prefix) bool {
	if !client.IsValid() {
		return true
	}
	now := l.Now()

	l.lock.Lock()
	defer l.lock.Unlock()
	if l.current == nil || now.Sub(l.since) >= time.Minute || len(l.current) >= maxClients {
		l.current, l.previous, l.since = map[netip.Prefix]*rate.Limiter{}, l.current, now
	}
	bucket := l.current[client]
	if bucket == nil {
		bucket = l.previous[client]
		if bucket == nil {
			bucket = rate.NewLimiter(rate.Limit(l.PerMinute)/60, l.PerMinute)
		}
		l.current[client] = bucket
	}
	return bucket.AllowN(now, 1)
}
