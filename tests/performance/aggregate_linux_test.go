package performance

import (
	"fmt"
	"os"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/bench"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

var federationKey = func() keys.Pair { return testenv.Key(keys.RSA3072, "federation") }

// aggregate is all SPs, so that every entity is read and kept.
func aggregate(b *testing.B, megabytes int) (document []byte, entities int) {
	root := xmltree.New(protocol.MD, "EntitiesDescriptor").Set("ID", protocol.NewID()).Set("validUntil", protocol.Instant(time.Now().Add(time.Hour)))
	for size := 0; size < megabytes*1e6; entities++ {
		sp := testenv.Must(mock.NewServiceProvider(fmt.Sprintf("https://sp%d.invalid", entities), testenv.Key(keys.RSA3072, "SP")))
		sp.Requested = []string{"urn:oid:2.5.4.4", "urn:oid:2.5.4.42", "urn:oid:1.2.752.201.3.4"}
		entity := sp.Metadata()
		size += len(xmltree.Marshal(entity))
		root.Append(entity)
	}
	testenv.OK(b, xmlsec.Signer{Key: federationKey().Key, Method: xmlsec.RSASHA256, Digest: xmlsec.SHA256}.Sign(root))
	return xmltree.Marshal(root), entities
}

// peak is the most that a running process has had resident, in MB.
func peak(b testing.TB, pid int) float64 {
	_, rest, _ := strings.Cut(string(testenv.Read(b, fmt.Sprintf("/proc/%d/status", pid))), "VmHWM:")
	return testenv.Must(strconv.ParseFloat(strings.Fields(rest)[0], 64)) * 1024 / 1e6
}

func BenchmarkAggregate(b *testing.B) {
	xmlsec1 := testenv.Program(b, "xmlsec1", "xmlsec1")
	for _, megabytes := range []int{5, 25, 50} {
		b.Run(fmt.Sprint(megabytes, "MB"), func(b *testing.B) {
			document, entities := aggregate(b, megabytes)
			folder := b.TempDir()
			path, trust := testenv.Write(b, folder, "all.xml", document), testenv.Write(b, folder, "signer.crt", federationKey().CertificatePEM())
			started := time.Now()
			testenv.Run(b, xmlsec1, "--verify", "--pubkey-cert-pem", trust, "--id-attr:ID", "EntitiesDescriptor", path)
			b.ReportMetric(float64(time.Since(started).Milliseconds()), "xmlsec1-ms")

			rig := start(b, keys.P256, "CONNECTOR_METADATA_POLL=50ms", "CONNECTOR_NATIONAL_METADATA_0_LOCATION="+path, "CONNECTOR_NATIONAL_METADATA_0_TRUST="+trust)
			loads := func() int {
				return strings.Count(string(testenv.Read(b, rig.Path(bench.LogFile))), fmt.Sprintf(`"entities":%d`, entities))
			}
			if loads() != 1 {
				b.Fatal("the aggregate was not loaded at the start")
			}
			b.ReportMetric(float64(entities), "SPs")
			b.ReportMetric(float64(rig.Startup.Milliseconds()), "start-ms")
			b.ReportMetric(peak(b, rig.PID()), "MB-peak")

			document, _ = aggregate(b, megabytes)
			runtime.GC() // of this process, which would disturb the logins
			testenv.OK(b, os.Rename(testenv.Write(b, folder, "next", document), path))
			during := drive(b, bench.Load{Rate: 100, Duration: 4 * time.Second}, rig.LogIn)
			if loads() != 2 || during.TurnedAway > 0 {
				b.Fatal("the reload took over 4 s, or logins were turned away")
			}
			b.ReportMetric(during.Percentile(100), "slowest-login-ms")
			b.ReportMetric(peak(b, rig.PID()), "MB-peak-reloading")
			b.ReportMetric(memory(b, rig), "MB-after")
		})
	}
}
