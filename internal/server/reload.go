package server

import (
	"log/slog"
	"sync/atomic"

	"example.org/eidas-connector/internal/ops/health"
)

// reloadOutcome is how the latest reload of some files went. The zero value is healthy.
type reloadOutcome struct {
	latest atomic.Pointer[health.Verdict]
}

func (o *reloadOutcome) verdict() health.Verdict {
	if latest := o.latest.Load(); latest != nil {
		return *latest
	}
	return health.Judge(nil)
}

// reporter returns the function that takes each outcome. It logs a lasting fault once.
func (o *reloadOutcome) reporter(what string, log *slog.Logger) func(error) {
	return func(err error) {
		before, verdict := o.verdict(), health.Judge(err)
		o.latest.Store(&verdict)
		if err == nil {
			log.Info(what + " reloaded")
		} else if before != verdict {
			log.Warn(what+" can't be reloaded, and the last good copy stays", "error", err.Error())
		}
	}
}
