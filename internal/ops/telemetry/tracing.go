package telemetry

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"os"
	"strings"
	"sync/atomic"
	"time"

	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace/otlptracegrpc"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace/otlptracehttp"
	"go.opentelemetry.io/otel/sdk/resource"
	"go.opentelemetry.io/otel/sdk/trace"

	"example.org/eidas-connector/internal/ops/version"
)

const flushTime = 3 * time.Second

// exportMemory is for how long a failed export counts as a fault. It outlasts the alert's delay.
const exportMemory = 15 * time.Minute

// Tracing exports the process's spans, if OpenTelemetry's variables ask for it.
// A fault never stops the server: [Tracing.Problem] tells of it.
type Tracing struct {
	provider   *trace.TracerProvider
	badSetting error
	lastExport atomic.Pointer[failedExport]
}

type failedExport struct {
	err error
	at  time.Time
}

// StartTracing makes its provider that of the process.
func StartTracing(ctx context.Context, log *slog.Logger) *Tracing {
	t := &Tracing{}
	otel.SetErrorHandler(otel.ErrorHandlerFunc(func(err error) {
		t.lastExport.Store(&failedExport{err, time.Now()})
		log.Warn("traces can't be exported", "error", err.Error())
	}))
	exporter, err := newExporter(ctx)
	if exporter == nil || err != nil {
		t.badSetting = err
		return t
	}
	self, err := resource.New(
		ctx,
		resource.WithTelemetrySDK(),
		resource.WithAttributes(
			attribute.String("service.name", "eidas-connector"), attribute.String("service.version", version.Number),
		),
		resource.WithFromEnv(),
	)
	if err != nil {
		t.badSetting = fmt.Errorf("OTEL_RESOURCE_ATTRIBUTES is used only in part: %w", err)
	}
	t.provider = trace.NewTracerProvider(trace.WithBatcher(exporter), trace.WithResource(self))
	otel.SetTracerProvider(t.provider)
	return t
}

// Problem says what is wrong with the settings, or with a recent export.
func (t *Tracing) Problem() error {
	if last := t.lastExport.Load(); t.badSetting == nil && last != nil && time.Since(last.at) < exportMemory {
		return last.err
	}
	return t.badSetting
}

// Stop sends the spans that are left.
func (t *Tracing) Stop() {
	flush, cancel := context.WithTimeout(context.Background(), flushTime)
	defer cancel()
	if t.provider != nil {
		_ = t.provider.Shutdown(flush) // traces are not worth a failed exit
	}
}

func newExporter(ctx context.Context) (trace.SpanExporter, error) {
	setting := func(name string) string {
		return cmp.Or(os.Getenv("OTEL_EXPORTER_OTLP_TRACES_"+name), os.Getenv("OTEL_EXPORTER_OTLP_"+name))
	}
	kind := strings.ToLower(os.Getenv("OTEL_TRACES_EXPORTER"))
	switch {
	case strings.EqualFold(os.Getenv("OTEL_SDK_DISABLED"), "true"),
		kind == "none",
		kind == "" && setting("ENDPOINT") == "":
		return nil, nil
	case kind != "" && kind != "otlp":
		return nil, fmt.Errorf("OTEL_TRACES_EXPORTER: %q is neither otlp nor none", kind)
	}
	protocol := strings.ToLower(setting("PROTOCOL"))
	switch protocol {
	case "", "http/protobuf":
		return otlptracehttp.New(ctx)
	case "grpc":
		return otlptracegrpc.New(ctx)
	default:
		return nil, fmt.Errorf("OTEL_EXPORTER_OTLP_PROTOCOL: %q is neither http/protobuf nor grpc", protocol)
	}
}
