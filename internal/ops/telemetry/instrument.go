package telemetry

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"strconv"
	"time"

	"github.com/labstack/echo/v4"
	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/propagation"
	"go.opentelemetry.io/otel/trace"

	"example.org/eidas-connector/internal/store"
	"example.org/eidas-connector/pnrbinding"
)

var tracer = otel.Tracer("example.org/eidas-connector")

// Requests times and traces each request by its route. The usual middleware
// records URLs and client addresses, and our URLs hold SAML messages.
func (m *Metrics) Requests(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		start, route, request := time.Now(), cmp.Or(c.Path(), "unknown"), c.Request()
		method := request.Method
		if method != http.MethodGet && method != http.MethodPost && method != http.MethodHead {
			method = "_OTHER"
		}
		ctx := propagation.TraceContext{}.Extract(request.Context(), propagation.HeaderCarrier(request.Header))
		ctx, span := tracer.Start(ctx, method+" "+route, trace.WithSpanKind(trace.SpanKindServer))
		defer span.End()
		c.SetRequest(request.WithContext(ctx))
		if err := next(c); err != nil {
			c.Error(err)
		}
		status := c.Response().Status
		span.SetAttributes(
			attribute.String("http.request.method", method),
			attribute.String("http.route", route),
			attribute.Int("http.response.status_code", status),
		)
		if status >= http.StatusInternalServerError {
			span.SetStatus(codes.Error, "")
		}
		m.latency.WithLabelValues(route, strconv.Itoa(status)).Observe(time.Since(start).Seconds())
		return nil
	}
}

// Reference ties the request's span to the log lines and audit events of a login.
func Reference(ctx context.Context, reference string) {
	trace.SpanFromContext(ctx).SetAttributes(attribute.String("connector.reference", reference))
}

// call traces a call to a back end, and reports whether it failed in another way than the expected.
func call(ctx context.Context, name string, do func(context.Context) error, expected ...error) (failed bool) {
	ctx, span := tracer.Start(ctx, name, trace.WithSpanKind(trace.SpanKindClient))
	defer span.End()
	err := do(ctx)
	for _, usual := range append(expected, nil, context.Canceled) {
		if errors.Is(err, usual) {
			return false
		}
	}
	span.SetStatus(codes.Error, "")
	return true
}

// Store traces a backend and counts its errors.
func (m *Metrics) Store(backend store.Backend) store.Backend { return watchedStore{backend, m} }

type watchedStore struct {
	store.Backend
	metrics *Metrics
}

func (w watchedStore) call(ctx context.Context, name string, do func(context.Context) error) {
	if call(ctx, name, do, store.ErrNotFound, store.ErrSeen) {
		w.metrics.storeErrors.Inc()
	}
}

func (w watchedStore) Put(ctx context.Context, record store.Entry, value []byte, mark *store.Entry) (err error) {
	w.call(
		ctx,
		"store put",
		func(ctx context.Context) error { err = w.Backend.Put(ctx, record, value, mark); return err },
	)
	return err
}

func (w watchedStore) Claim(ctx context.Context, claim store.Entry, owner store.Key) (err error) {
	w.call(ctx, "store claim", func(ctx context.Context) error { err = w.Backend.Claim(ctx, claim, owner); return err })
	return err
}

func (w watchedStore) Get(ctx context.Context, key store.Key) (value []byte, err error) {
	w.call(ctx, "store get", func(ctx context.Context) error { value, err = w.Backend.Get(ctx, key); return err })
	return value, err
}

func (w watchedStore) Take(ctx context.Context, key store.Key) (value []byte, err error) {
	w.call(ctx, "store take", func(ctx context.Context) error { value, err = w.Backend.Take(ctx, key); return err })
	return value, err
}

func (w watchedStore) Redeem(
	ctx context.Context,
	key, owner store.Key,
	marks []store.Entry,
) (value []byte, seen []bool, err error) {
	w.call(ctx, "store redeem", func(ctx context.Context) error {
		value, seen, err = w.Backend.Redeem(ctx, key, owner, marks)
		return err
	})
	return value, seen, err
}

// Source traces a source of bindings.
type Source struct{ pnrbinding.Source }

// Has implements [pnrbinding.Source].
func (s Source) Has(ctx context.Context, query pnrbinding.Query) (has bool, err error) {
	call(ctx, "binding check", func(ctx context.Context) error { has, err = s.Source.Has(ctx, query); return err })
	return has, err
}

// Get implements [pnrbinding.Source].
func (s Source) Get(ctx context.Context, query pnrbinding.Query) (binding pnrbinding.Binding, err error) {
	call(
		ctx,
		"binding get",
		func(ctx context.Context) error { binding, err = s.Source.Get(ctx, query); return err },
		pnrbinding.ErrNone,
	)
	return binding, err
}
