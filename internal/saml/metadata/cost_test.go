package metadata

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"example.org/eidas-connector/internal/lab/pki"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// BenchmarkDownloads shows what a stranger's download costs before it is refused, at one and ten times a size.
func BenchmarkDownloads(b *testing.B) {
	root := pki.Issue(b, "root", nil, pki.IsCA)
	measure := func(name string, data []byte, work func([]byte)) {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			for b.Loop() {
				work(data)
			}
		})
	}
	readMetadata := func(data []byte) {
		if tree, err := parseXML(data, 128<<20); err == nil {
			_, _, _ = verifyRoot(tree, anchors(root.Pair), xmlsec.Supported(), time.Now())
		}
	}
	for _, times := range []int{1, 10} {
		for name, piece := range map[string]string{"dense": "<a/>                ", "entities": string(xmltree.Marshal(node("XA", "a")))} {
			measure(fmt.Sprintf("metadata/%s/x%d", name, times), []byte("<r>"+strings.Repeat(piece, times*1e6/len(piece))+"</r>"), readMetadata)
		}
	}
}
