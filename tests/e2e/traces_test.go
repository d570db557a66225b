package e2e

import (
	"context"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"syscall"
	"testing"

	otlp "go.opentelemetry.io/proto/otlp/collector/trace/v1"
	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"

	"example.org/eidas-connector/internal/lab/testenv"
)

type collector struct {
	otlp.UnimplementedTraceServiceServer
	lock  sync.Mutex
	spans string
}

func (c *collector) Export(_ context.Context, request *otlp.ExportTraceServiceRequest) (*otlp.ExportTraceServiceResponse, error) {
	c.lock.Lock()
	defer c.lock.Unlock()
	c.spans += request.String()
	return &otlp.ExportTraceServiceResponse{}, nil
}

func (c *collector) ServeHTTP(_ http.ResponseWriter, r *http.Request) {
	var request otlp.ExportTraceServiceRequest
	if proto.Unmarshal(testenv.Must(io.ReadAll(r.Body)), &request) == nil {
		testenv.Must(c.Export(r.Context(), &request))
	}
}

func TestTracesAreExportedWhenTheStandardVariablesAreSet(t *testing.T) {
	for _, setting := range []string{"OTEL_SERVICE_NAME=node", "OTEL_EXPORTER_OTLP_PROTOCOL=grpc", "OTEL_SDK_DISABLED=true"} {
		t.Run(setting, func(t *testing.T) {
			received := &collector{}
			site := httptest.NewServer(received)
			defer site.Close()
			endpoint := site.URL
			if strings.HasSuffix(setting, "grpc") {
				listener, service := testenv.Must(new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")), grpc.NewServer()
				otlp.RegisterTraceServiceServer(service, received)
				go service.Serve(listener) //nolint:errcheck // it ends when stopped
				defer service.Stop()
				endpoint = "http://" + listener.Addr().String()
			}
			f := newFleet(t, 1)
			f.start(setting, "OTEL_EXPORTER_OTLP_ENDPOINT="+endpoint, "CONNECTOR_BINDING_FILE="+testenv.Write(t, f.folder, "b.csv", bindingHeader+boundRow))
			testenv.Must(f.logIn(0))
			testenv.OK(t, f.replicas[0].Process.Signal(syscall.SIGTERM))
			testenv.OK(t, <-f.replicas[0].exited)

			received.lock.Lock()
			defer received.lock.Unlock()
			forbidden := []string{"SAMLRequest", "1234567890", "5006262546", "Testperson", "127.0.0.1"}
			if strings.Contains(setting, "DISABLED") {
				forbidden = []string{"span"}
			} else {
				testenv.Contains(t, received.spans, "POST /extauth/saml2/post", "store take", "binding get", "connector.reference", "parent_span_id", "service.name")
			}
			for _, text := range forbidden {
				if strings.Contains(received.spans, text) {
					t.Errorf("%s is in %s", text, received.spans)
				}
			}
		})
	}
}
