package trust

import (
	"crypto/x509"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"golang.org/x/crypto/ocsp"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/pki"
	"example.org/eidas-connector/internal/lab/testenv"
)

func TestOCSPAnswersThatOpenSSLWroteAreJudgedAsItJudgesThem(t *testing.T) {
	openssl, folder := testenv.Program(t, "openssl", "openssl"), t.TempDir()
	forOCSP := func(c *x509.Certificate) { c.ExtKeyUsage = []x509.ExtKeyUsage{x509.ExtKeyUsageOCSPSigning} }
	root := pki.Issue(t, "root", nil, pki.IsCA)
	middle := pki.Issue(t, "rsa root", &root, pki.IsCA)
	leaf := pki.Issue(t, "leaf", &middle, nil)
	file := func(c pki.Certified) (certificate, key string) {
		return testenv.WriteKey(t, folder, c.Subject.CommonName, keys.Pair{Key: c.Key, Chain: c.Chain[:1]})
	}
	rootFile, _ := file(root)
	middleFile, _ := file(middle)
	leafFile, _ := file(leaf)
	serial := fmt.Sprintf("%X", leaf.SerialNumber.Bytes())
	index := testenv.Write(t, folder, "index", "V\t400101000000Z\t\t"+serial+"\tunknown\t/CN=leaf\n")
	answer := filepath.Join(folder, "answer")

	for name, c := range map[string]struct {
		signer  pki.Certified
		options []string
		good    bool
	}{
		"the issuer, with its certificate": {middle, nil, true},
		"the issuer, with none":            {middle, []string{"-resp_no_certs"}, true},
		"the issuer, by key ID":            {middle, []string{"-resp_key_id"}, true},
		"the issuer, with its chain":       {middle, []string{"-rother", rootFile}, true},
		"the issuer, with PSS":             {middle, []string{"-rsigopt", "rsa_padding_mode:pss"}, true},
		"a responder":                      {pki.Issue(t, "responder", &middle, forOCSP), []string{"-rother", middleFile}, true},
		"a responder of next year": {pki.Issue(t, "early", &middle, func(c *x509.Certificate) {
			forOCSP(c)
			c.NotBefore = time.Now().Add(24 * time.Hour)
		}), nil, false},
		"a responder of the root": {pki.Issue(t, "root's responder", &root, forOCSP), nil, false},
		"the certificate itself":  {leaf, []string{"-rother", middleFile}, false},
		"a stranger":              {pki.Issue(t, "stranger", nil, forOCSP), []string{"-rother", middleFile}, false},
	} {
		certificate, key := file(c.signer)
		about := []string{"ocsp", "-issuer", middleFile, "-cert", leafFile, "-no_nonce"}
		testenv.Run(t, openssl, slices.Concat(about, c.options, []string{
			"-index", index, "-CA", middleFile, "-rsigner", certificate, "-rkey", key, "-ndays", "1", "-respout", answer, "-noverify",
		})...)
		trusted := testenv.Write(t, folder, "trusted", slices.Concat(testenv.Read(t, rootFile), testenv.Read(t, middleFile)))
		theirs := exec.CommandContext(t.Context(), openssl, append(about, "-respin", answer, "-CAfile", trusted, "-verify_other", middleFile)...).Run()
		_, ours := link{certificate: leaf.Certificate, issuer: middle.Certificate}.judgeOCSP(testenv.Read(t, answer), time.Now())
		if (ours == nil) != c.good || (theirs == nil) != c.good {
			t.Errorf("%s: we say %v, and OpenSSL %v", name, ours, theirs)
		}
	}
}

func TestAnOCSPAnswerAboutAnotherIssuersCertificateIsRefused(t *testing.T) {
	root, other := pki.Issue(t, "root", nil, pki.IsCA), pki.Issue(t, "other", nil, pki.IsCA)
	leaf := pki.Issue(t, "leaf", &root, nil)
	good := ocsp.Response{SerialNumber: leaf.SerialNumber, ThisUpdate: time.Now()}
	answer := testenv.Must(ocsp.CreateResponse(other.Certificate, root.Certificate, good, root.Key))
	_, err := link{certificate: leaf.Certificate, issuer: root.Certificate}.judgeOCSP(answer, time.Now())
	testenv.Refused(t, err, "another issuer")
}

func FuzzOCSP(f *testing.F) {
	root := pki.Issue(f, "root", nil, pki.IsCA)
	leaf, stranger := pki.Issue(f, "leaf", &root, nil), pki.Issue(f, "stranger", nil, pki.IsCA)
	good := ocsp.Response{SerialNumber: leaf.SerialNumber, ThisUpdate: time.Now(), Certificate: stranger.Certificate}
	f.Add(testenv.Must(ocsp.CreateResponse(root.Certificate, stranger.Certificate, good, stranger.Key)))
	f.Fuzz(func(t *testing.T, der []byte) {
		if _, err := (link{certificate: leaf.Certificate, issuer: root.Certificate}).judgeOCSP(der, time.Now()); isAnswer(err) {
			t.Error("an answer that the issuer never signed is believed")
		}
	})
}
