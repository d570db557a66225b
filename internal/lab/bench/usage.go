package bench

import (
	"context"
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
)

// Usage is what the connector's process has used so far.
type Usage struct {
	CPU time.Duration
	// MemoryMB is what is resident now.
	MemoryMB float64
}

const cpuMetric = "process_cpu_seconds_total"

var errNoUsage = errors.New("this system does not tell a process's CPU time")

// Usage reads the connector's metrics.
func (r *Rig) Usage(ctx context.Context) (Usage, error) {
	page, err := r.newBrowser().Get(ctx, r.admin+"/metrics")
	if err != nil {
		return Usage{}, err
	}
	read := func(name string) (float64, error) {
		_, rest, _ := strings.Cut(page.Body, "\n"+name+" ")
		value, _, _ := strings.Cut(rest, "\n")
		return strconv.ParseFloat(value, 64)
	}
	seconds, err := read(cpuMetric)
	if err != nil {
		return Usage{}, errNoUsage
	}
	memory, _ := read("process_resident_memory_bytes") // some systems leave it out
	return Usage{time.Duration(seconds * float64(time.Second)), memory / 1e6}, nil
}

// ownCPU has the same source as the connector's figure.
func ownCPU() (time.Duration, error) {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	families, err := registry.Gather()
	for _, family := range families {
		if family.GetName() == cpuMetric {
			return time.Duration(family.GetMetric()[0].GetCounter().GetValue() * float64(time.Second)), nil
		}
	}
	return 0, errors.Join(errNoUsage, err)
}
