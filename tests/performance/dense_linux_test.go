package performance

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/bench"
	"example.org/eidas-connector/internal/lab/testenv"
)

// The chart gives the connector 1 GiB, and a download is not yet trusted when it is parsed.
func TestTheLargestDenseDownloadsFitTheChartsMemory(t *testing.T) {
	const size = 127 << 20
	publisher := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		// With no length and with CRLF, which both cost a copy.
		line := strings.Repeat("<a/>         \r\n     ", 1<<10)
		_, _ = io.WriteString(w, "<r>")
		for range size / len(line) {
			_, _ = io.WriteString(w, line)
		}
		_, _ = io.WriteString(w, "</r>")
	}))
	t.Cleanup(publisher.Close)
	trust := testenv.Write(t, t.TempDir(), "signer.crt", testenv.Key(keys.P256, "federation").CertificatePEM())
	rig := start(t, keys.P256, "CONNECTOR_NATIONAL_METADATA_0_LOCATION="+publisher.URL, "CONNECTOR_NATIONAL_METADATA_0_TRUST="+trust)
	testenv.Eventually(t, "the download is refused", func() bool {
		return strings.Contains(string(testenv.Read(t, rig.Path(bench.LogFile))), "over the limit")
	})
	if megabytes := peak(t, rig.PID()); megabytes > 1000 {
		t.Errorf("the peak is %.0f MB", megabytes)
	} else {
		t.Logf("the peak is %.0f MB", megabytes)
	}
}
