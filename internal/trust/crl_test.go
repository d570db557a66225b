package trust

import (
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"os/exec"
	"slices"
	"testing"
	"time"

	"example.org/eidas-connector/internal/lab/pki"
	"example.org/eidas-connector/internal/lab/testenv"
)

func TestCRLsThatOpenSSLWroteAreJudgedAsItJudgesThem(t *testing.T) {
	openssl, folder := testenv.Program(t, "openssl", "openssl"), t.TempDir()
	const site = "http://crl.invalid"
	root := pki.Issue(t, "root", nil, pki.IsCA)
	leaf := pki.Issue(t, "leaf", &root, pki.NamingCRL(site+"/crl", nil))
	rootFile, keyFile := testenv.WriteKey(t, folder, "root", root.Pair)
	leafFile, _ := testenv.WriteKey(t, folder, "leaf", leaf.Pair)
	for _, scope := range []string{"fullname=URI:" + site + "/crl", "fullname=URI:" + site + "/other", "onlyuser=TRUE", "onlyCA=TRUE", "onlysomereasons=superseded"} {
		settings := testenv.Write(t, folder, "ca.cnf", "[ca]\ndefault_ca=own\n[own]\ndefault_md=sha256\ncrl_extensions=extensions\ndatabase="+testenv.Write(t, folder, "index", "")+
			"\n[extensions]\nissuingDistributionPoint=critical,@scope\n[scope]\n"+scope)
		list := testenv.Run(t, openssl, "ca", "-config", settings, "-gencrl", "-crldays", "1", "-cert", rootFile, "-keyfile", keyFile)
		theirs := exec.CommandContext(t.Context(), openssl, "verify", "-crl_check", "-CAfile", rootFile, "-CRLfile", testenv.Write(t, folder, "crl", list), leafFile).Run()
		block, _ := pem.Decode(list)
		if _, ours := (link{certificate: leaf.Certificate, issuer: root.Certificate}).judgeCRL(block.Bytes, time.Now()); (ours == nil) != (theirs == nil) {
			t.Errorf("%s: we say %v, and OpenSSL %v", scope, ours, theirs)
		}
	}
}

func FuzzCRL(f *testing.F) {
	root := pki.Issue(f, "root", nil, pki.IsCA)
	leaf := pki.Issue(f, "leaf", &root, pki.NamingCRL("http://crl.invalid", nil))
	f.Add(pki.CRL(root, pki.Scope(true, pki.Partition("http://crl.invalid")), root, leaf))
	f.Fuzz(func(t *testing.T, der []byte) {
		isInScope(leaf.Certificate, der)
		whole, err := x509.ParseRevocationList(der)
		if err != nil {
			_, _ = parseCRLFor(der, leaf.SerialNumber) // it must only not panic
			return
		}
		listed := slices.ContainsFunc(whole.RevokedCertificateEntries, func(e x509.RevocationListEntry) bool { return e.SerialNumber.Cmp(leaf.SerialNumber) == 0 })
		if cut, err := parseCRLFor(der, leaf.SerialNumber); err == nil && (len(cut.RevokedCertificateEntries) == 1) != listed {
			t.Errorf("the whole list says %t", listed)
		}
	})
}

// BenchmarkDownloads shows what a stranger's CRL costs before it is refused, at one and ten times a size.
func BenchmarkDownloads(b *testing.B) {
	root := pki.Issue(b, "root", nil, pki.IsCA)
	toRoot := link{certificate: pki.Issue(b, "leaf", &root, nil).Certificate, issuer: root.Certificate}
	for _, times := range []int{1, 10} {
		list := pki.CRL(root, nil, slices.Repeat([]pki.Certified{root}, times*25_000)...)
		b.Run(fmt.Sprintf("CRL/x%d", times), func(b *testing.B) {
			b.SetBytes(int64(len(list)))
			b.ReportAllocs()
			for b.Loop() {
				_, _ = toRoot.judgeCRL(list, time.Now())
			}
		})
	}
}
