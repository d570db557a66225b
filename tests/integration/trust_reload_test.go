package integration

import (
	"cmp"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/ops/health"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

func (r *rig) signedBy(signer keys.Pair, metadata *element) []byte {
	testenv.OK(r.t, xmlsec.Signer{Key: signer.Key, Certificates: signer.Chain, Method: xmlsec.ECDSASHA256, Digest: xmlsec.SHA256}.Sign(metadata, protocol.XS.Prefix))
	return xmltree.Marshal(metadata)
}

// component returns the problem that /status gives for a component, or "ok".
func (r *rig) component(name string) string {
	var status health.Status
	testenv.OK(r.t, json.Unmarshal(r.admin("/status").Body.Bytes(), &status))
	for _, component := range status.Components {
		if component.Name == name {
			return cmp.Or(component.Problem, "ok")
		}
	}
	return "missing"
}

func TestTrustFollowsItsFile(t *testing.T) {
	earlier, next := testenv.Key(keys.P256, "federation"), testenv.Key(keys.P256, "next federation")
	var served atomic.Pointer[[]byte]
	publisher := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		if document := served.Load(); document != nil {
			_, _ = w.Write(*document)
		}
	}))
	t.Cleanup(publisher.Close)

	for name, location := range map[string]string{"a URL": publisher.URL, "a file": "federation/other.xml", "a folder": "federation"} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, setup{
				files: map[string]string{"federation.crt": string(earlier.CertificatePEM())},
				env:   []string{"NATIONAL_METADATA_1_LOCATION=" + location, "NATIONAL_METADATA_1_TRUST=federation.crt", "METADATA_REFRESH=20ms"},
			})
			publish := func(signer keys.Pair) {
				document := r.signedBy(signer, r.sp.Metadata().Set("entityID", otherSP))
				served.Store(&document)
				testenv.Write(t, r.folder, "federation/other.xml", document)
			}
			isKnown := func() bool { return r.in(t).begin(fromOther).offered() != "" }
			trust := func(content []byte) {
				reloads := strings.Count(r.log.String(), "trusted certificates")
				testenv.Write(t, r.folder, "federation.crt", content)
				testenv.Eventually(t, "the file is read", func() bool { return strings.Count(r.log.String(), "trusted certificates") > reloads })
			}
			publish(earlier)
			testenv.Eventually(t, "the SP is known", isKnown)

			trust(slices.Concat(next.CertificatePEM(), earlier.CertificatePEM()))
			equal(t, "known while both signers are trusted", isKnown(), true)

			trust(next.CertificatePEM()[:100])
			equal(t, "known with half a file", isKnown(), true)
			testenv.Contains(t, r.component("trust_files"), "damaged")

			trust(next.CertificatePEM())
			equal(t, "known once its signer is removed", isKnown(), false)
			equal(t, "the component", r.component("trust_files"), "ok")

			publish(next)
			testenv.Eventually(t, "the new signer is believed", isKnown)
		})
	}
}

func TestAPolicyThatLosesARuleIsRefused(t *testing.T) {
	const first, second = "policy:\n  XA: {algorithm: default-eIDAS, persistenceClass: A}\n", "  XB: {algorithm: special-characters-eIDAS, persistenceClass: B}\n"
	r := newRig(t, setup{})
	pridOfXB := func() string {
		return r.visit().begin().choose("XB").answer(values(eidas.PersonIdentifier, "XB/SE/0123456789ABCDEF")).released()["prid"]
	}
	before := pridOfXB()
	for content, problem := range map[string]string{first: "has no rule for XB", first + second[:20]: "YAML"} {
		testenv.Write(t, r.folder, "policy.yaml", content)
		testenv.Eventually(t, "the refusal shows", func() bool { return strings.Contains(r.component("prid.policy"), problem) })
		equal(t, "the prid", pridOfXB(), before)
	}
	testenv.Write(t, r.folder, "policy.yaml", first+strings.Replace(second, "special-characters", "default", 1))
	testenv.Eventually(t, "a rule that is changed on purpose is taken", func() bool { return r.component("prid.policy") == "ok" })
	equal(t, "the prid", pridOfXB(), "XB:0123456789abcdef")
}
