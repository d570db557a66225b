package integration

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"errors"
	"math/big"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/pki"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/server"
)

const etsi = "http://uri.etsi.org/19602/"

var commission = testenv.Key(keys.P256, "commission")

// listed is an entity of a trust list. Its services are keyed by Issuance or Revocation.
func listed(name, country string, services map[string]keys.Pair) members {
	var all []members
	for kind, pair := range services {
		all = append(all, members{"ServiceInformation": members{
			"ServiceTypeIdentifier":  etsi + "SvcType/PID/" + kind,
			"ServiceDigitalIdentity": members{"X509Certificates": []members{{"val": pair.Chain[0]}}},
		}})
	}
	return members{"TrustedEntityServices": all, "TrustedEntityInformation": members{
		"TEName":           []members{{"lang": "xx", "value": "Another name"}, {"lang": "en", "value": name}},
		"TEInformationURI": []members{{"uriValue": etsi + "ListOfTrustedEntities/PIDProvider/" + country}},
	}}
}

func trustList(signer keys.Pair, changes members, entities ...members) string {
	information := members{"LoTEType": etsi + "LoTEType/EUPIDProvidersList", "LoTESequenceNumber": 5, "NextUpdate": in(time.Hour)}
	list := members{"ListAndSchemeInformation": information.object().With(changes.object()), "TrustedEntitiesList": entities}
	return testenv.Must(mock.SignJWT(signer, mock.Object{"x5c": mock.JSON(signer.Chain)}, members{"LoTE": list}))
}

// served is a document that a test can change. An empty one is answered with 503.
type served struct {
	atomic.Value
	url string
}

func serveChanging(t *testing.T, content string) *served {
	document := &served{}
	document.Store(content)
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		if document.Load() == "" {
			w.WriteHeader(http.StatusServiceUnavailable)
		}
		_, _ = w.Write([]byte(document.Load().(string)))
	}))
	t.Cleanup(site.Close)
	document.url = site.URL
	return document
}

func newListRig(t *testing.T, list string, signer keys.Pair) (walletRig, *served) {
	document := serveChanging(t, list)
	return newWalletRig(t, "  trust_lists: [{location: '"+document.url+"', trust: commission.crt}]\n  providers: {xw-pid: {country: XW, listed_as: Registry}}\n",
		setup{env: []string{"METADATA_REFRESH=50ms"}, files: map[string]string{"commission.crt": string(signer.CertificatePEM())}}), document
}

func (r walletRig) awaitStatus(text string) {
	r.t.Helper()
	testenv.Eventually(r.t, "the status has "+text, func() bool { return strings.Contains(r.admin("/status").Body.String(), text) })
}

func (r walletRig) refuses(issuer *mock.Issuer, cause string) {
	r.t.Helper()
	h := r.visit().begin().openWallet(issuer)
	h.respond(h.showing(mock.SDJWT, nil)).wantRefused(cause)
}

func TestATrustListIsFollowedAndNeverGoesBack(t *testing.T) {
	issuer, unconfigured := newIssuer(t, "XW", "XW"), newIssuer(t, "XW", "unconfigured")
	entities := []members{listed("Registry", "XW", map[string]keys.Pair{"Issuance": issuer.CA}), listed("Bank", "XW", map[string]keys.Pair{"Issuance": unconfigured.CA})}
	r, list := newListRig(t, trustList(commission, nil, entities...), commission)
	v := r.visit().begin(levels("", "eidas-nf-high")).openWallet(issuer).show(mock.SDJWT, nil)
	equal(t, "the identifier", v.released()["eidasPersonIdentifier"], alfaByWallet)
	r.refuses(unconfigured, "is not configured")

	for cause, bad := range map[string]string{
		"sequence number is 4":  trustList(commission, members{"LoTESequenceNumber": 4}),
		"its LoTEType":          trustList(commission, members{"LoTEType": etsi + "LoTEType/EUWalletProvidersList"}),
		"past its NextUpdate":   trustList(commission, members{"NextUpdate": in(-time.Minute)}),
		"signer is not trusted": trustList(testenv.Key(keys.P256, "stranger"), nil),
		"status 503":            "",
	} {
		list.Store(bad)
		r.awaitStatus(cause)
		testenv.Contains(t, r.visit().begin().offered(), " XW")
	}

	// The last good copy, and its number, outlast a restart.
	list.Store(trustList(commission, members{"LoTESequenceNumber": 3}))
	r.connector = r.replica()
	r.awaitStatus("sequence number is 3")
	testenv.Contains(t, r.admin("/metrics").Body.String(), `connector_pid_provider_up{country="XW",provider="xw-pid"} 1`)

	list.Store(trustList(commission, members{"LoTESequenceNumber": 6}, entities[1]))
	testenv.Eventually(t, "the provider is gone", func() bool { return strings.Contains(r.visit().begin().offered(), "[XW]") })
	testenv.Contains(t, r.audit.String(), `"removed":["xw-pid"]`)
}

func TestAListThatIsOutOfDateVouchesForNobody(t *testing.T) {
	issuer := newIssuer(t, "XW", "XW")
	r, list := newListRig(t, trustList(commission, members{"NextUpdate": in(2 * time.Minute)}, listed("Registry", "XW", map[string]keys.Pair{"Issuance": issuer.CA})), commission)
	list.Store("")
	h := r.visit().begin().openWallet(issuer)
	r.ahead.Store(int64(3 * time.Minute))
	if h.respond(h.showing(mock.SDJWT, nil)).answer.Status != http.StatusBadRequest {
		t.Error("the PID is accepted")
	}
}

func TestAListKeepsCountriesAndServicesApart(t *testing.T) {
	issuer, statuses := newIssuer(t, "XW", "XW"), newIssuer(t, "XW", "statuses")
	r, list := newListRig(t, trustList(commission, nil, listed("Registry", "XW", map[string]keys.Pair{"Issuance": issuer.CA, "Revocation": statuses.CA})), commission)
	r.refuses(statuses, "no trusted provider's")
	r.visit().begin().openWallet(issuer).show(mock.SDJWT, nil).wantAnotherChoice("could not check", "not one of the provider's")
	r.visit().begin().openWallet(issuer).show(mock.SDJWT, nil, func(s *mock.Showing) { s.StatusList = statuses.StatusURL + "/list" }).released()

	one := listed("Registry", "XW", map[string]keys.Pair{"Issuance": issuer.CA})
	list.Store(trustList(commission, nil, one, one))
	r.awaitStatus("2 providers named")
	list.Store(trustList(commission, nil, listed("Registry", "XA", map[string]keys.Pair{"Issuance": issuer.CA})))
	r.awaitStatus("no trust list that is in use has")
}

func TestASignerThatTwoProvidersCouldClaimIsRefused(t *testing.T) {
	r := newWalletRig(t, usualProviders+"    twin: {country: XW, trust: xw-pid.crt, level: eidas-nf-high}\n    xv: {country: XV, trust: xa-pid.crt, level: eidas-nf-high}\n", setup{})
	r.refuses(r.xw, "several providers")
	// Where two countries share a CA, the certificate says whose signer it is.
	equal(t, "the country", r.visit().begin().openWallet(r.xa).show(mock.SDJWT, nil).released()["c"], "XA")
	h := r.visit().begin().press("country", "XV").followLink(r.xa)
	h.respond(h.showing(mock.SDJWT, members{"issuing_country": "XV"})).wantRefused("its provider speaks for XA")
}

func TestAPinnedSignerNeedsNoQcTypeAndMustBeCurrent(t *testing.T) {
	r := newWalletRig(t, usualProviders, setup{})
	r.xw.Signer = r.xw.Clerk
	r.refuses(r.xw, "QcType")
	testenv.Write(t, r.folder, "xw-pid.crt", r.xw.Clerk.CertificatePEM())
	testenv.Eventually(t, "the file is read", func() bool { return strings.Contains(r.log.String(), "what the wallet source trusts reloaded") })
	r.visit().begin().openWallet(r.xw).show(mock.SDJWT, nil).released()

	expired := testenv.Must(r.xw.Certify("signer", r.xw.Signer, func(c *x509.Certificate) { c.NotAfter = time.Now().Add(-time.Hour) }))
	testenv.Write(t, r.folder, "xw-pid.crt", expired.CertificatePEM())
	testenv.Eventually(t, "the file is read", func() bool { return strings.Count(r.log.String(), "what the wallet source trusts reloaded") == 2 })
	r.refuses(r.xw, "no trusted provider's")
}

func TestARevokedCertificateSignsNoPIDAndNoList(t *testing.T) {
	issuer := newIssuer(t, "XW", "XW")
	ca := pki.Certified{Pair: issuer.CA, Certificate: testenv.Must(x509.ParseCertificate(issuer.CA.Chain[0]))}
	crl := serveChanging(t, string(pki.CRL(ca, nil)))
	signer, listSigner := pki.Issue(t, "PID signer", &ca, pki.NamingCRL(crl.url, mock.ForPIDs)), pki.Issue(t, "list signer", &ca, pki.NamingCRL(crl.url, nil))
	r, _ := newListRig(t, trustList(listSigner.Pair, nil, listed("Registry", "XW", map[string]keys.Pair{"Issuance": issuer.CA})), issuer.CA)
	signedBy := func(s *mock.Showing) { s.Signer = signer.Pair }
	r.visit().begin().openWallet(issuer).show(mock.Mdoc, nil, signedBy).released()

	crl.Store(string(pki.CRL(ca, nil, signer)))
	r.ahead.Store(int64(time.Second)) // past the time for which the verdict is kept
	h := r.visit().begin().openWallet(issuer)
	showing := h.showing(mock.Mdoc, nil)
	signedBy(showing)
	h.respond(showing).wantRefused("is revoked")

	crl.Store(string(pki.CRL(ca, nil, listSigner)))
	testenv.Eventually(t, "the list is dropped", func() bool { return strings.Contains(r.visit().begin().offered(), "[XW]") })
}

func TestTheWalletsFilesKeepTheirLastGoodCopyAndAreReported(t *testing.T) {
	lapsed := testenv.Must(mock.SignJWT(commission, nil, members{"exp": time.Now().Add(time.Minute).Unix()}))
	r := newWalletRig(t, "  registration: registration.jwt\n"+usualProviders, setup{files: map[string]string{"registration.jwt": lapsed}})
	await := func(component, value string) {
		t.Helper()
		line := `connector_component_up{component="` + component + `"} ` + value
		testenv.Eventually(t, "the metrics have "+line, func() bool { return strings.Contains(r.admin("/metrics").Body.String(), line) })
	}
	whole := r.xw.CA.CertificatePEM()
	testenv.Write(t, r.folder, "xw-pid.crt", whole[:len(whole)/2])
	await("wallet.trust_files", "0")
	equal(t, "the country", r.visit().begin().openWallet(r.xw).show(mock.SDJWT, nil).released()["c"], "XW")
	testenv.Write(t, r.folder, "xw-pid.crt", whole)
	await("wallet.trust_files", "1")

	await("wallet.registration", "1")
	r.ahead.Store(int64(2 * time.Minute))
	await("wallet.registration", "0")
}

func TestCheckTellsOfWallets(t *testing.T) {
	r := newWalletRig(t, usualProviders, setup{})
	r.awaitStatus(`"xw-pid"`)
	check := func(old, replacement string) (server.Report, error) {
		text := strings.Replace(baseConfig+walletAccess+usualProviders, old, replacement, 1)
		settings, err := config.Load(testenv.Write(t, r.folder, "other.yaml", text), r.env)
		report := server.Check(t.Context(), settings, time.Now)
		return report, errors.Join(append(report.Problems, err)...)
	}
	report, err := check("", "")
	if err != nil || len(report.Providers) != 2 {
		t.Fatalf("got %v and %v", report.Providers, err)
	}
	testenv.Write(t, r.folder, "narrow.jwt", registration("family_name"))
	testenv.Eventually(t, "the providers are remembered", func() bool { _, err := check("xw-pid:", "renamed:"); return err != nil })
	for cause, change := range map[string][2]string{
		"seems to have been xw-pid":       {"xw-pid:", "renamed:"},
		"changes its users' identifiers":  {"nf-high", "nf-high, identifier: node"},
		"a Swedish PID":                   {"country: XW", "country: SE"},
		"xw-pid.level: required":          {", level: eidas-nf-high", ""},
		"give one of trust and listed_as": {"trust: xw-pid.crt, ", ""},
		"wallets need P-256":              {"cert: wallet.crt, key: wallet.key", "cert: idp.crt, key: idp.key"},
		"not a wallet's scheme":           {"  providers:", "  link: 'javascript://'\n  providers:"},
		"does not register all":           {"  providers:", "  registration: narrow.jwt\n  providers:"},
		"must have the DNS name":          {"  providers:", "  client_id: x509_san_dns\n  providers:"},
	} {
		_, err := check(change[0], change[1])
		testenv.Refused(t, err, cause)
	}
}

func TestASharedCALendsNoSignerAnotherProvidersName(t *testing.T) {
	issuer := newIssuer(t, "XW", "XW")
	certified := func(name string, edit func(*x509.Certificate)) *mock.Issuer {
		signer := testenv.Must(issuer.Certify(name, testenv.Key(keys.P256, name), func(c *x509.Certificate) { mock.ForPIDs(c); edit(c) }))
		return &mock.Issuer{Country: "XW", CA: issuer.CA, Signer: signer}
	}
	bank, registry := certified("bank", func(*x509.Certificate) {}), listed("Registry", "XW", map[string]keys.Pair{"Issuance": issuer.CA})
	r, list := newListRig(t, trustList(commission, nil, registry, listed("Bank", "XW", map[string]keys.Pair{"Issuance": bank.Signer})), commission)
	r.refuses(bank, "is not configured")
	next := in(2 * time.Hour)
	list.Store(trustList(commission, members{"NextUpdate": next}, registry))
	r.awaitStatus(next[:19])
	r.refuses(bank, "given its signer to another provider")
	r.refuses(certified("abroad", func(c *x509.Certificate) { c.Subject.Country = []string{"XV"} }), "for another country")

	verifier := certified("verifier", func(c *x509.Certificate) { c.Subject.Organization = []string{"A shop"} })
	ownSigner := issuer.Signer
	issuer.Signer = verifier.Signer // of the status lists
	r.visit().begin().openWallet(issuer).show(mock.SDJWT, nil, func(s *mock.Showing) { s.Signer = ownSigner }).
		wantAnotherChoice("could not check", "another organisation")
}

func TestAChainWithAHugeKeyIsRefusedBeforeAnyArithmetic(t *testing.T) {
	r := newWalletRig(t, usualProviders, setup{})
	huge := &rsa.PublicKey{N: new(big.Int).SetBit(big.NewInt(1), 20_000, 1), E: 65537}
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour)}
	r.xw.Signer.Chain = append(r.xw.Signer.Chain, testenv.Must(x509.CreateCertificate(rand.Reader, template, template, huge, r.xw.CA.Key)))
	h := r.visit().begin().openWallet(r.xw)
	for range 3 {
		h.respond(h.showing(mock.SDJWT, nil)).wantRefused("RSA-20001 is not accepted")
	}
	equal(t, "the audit lines of one exchange", strings.Count(r.audit.String(), "RSA-20001"), 1)
}

func TestAStatusListThatCannotBeHadIsReportedUntilOneCan(t *testing.T) {
	r := newWalletRig(t, usualProviders, setup{})
	wantUp := func(value string) {
		t.Helper()
		testenv.Contains(t, r.admin("/metrics").Body.String(), `connector_component_up{component="wallet.status_lists"} `+value)
	}
	showWith := func(fault, cause string) {
		t.Helper()
		h := r.visit().begin().openWallet(r.xw)
		showing := h.showing(mock.SDJWT, nil)
		testenv.OK(t, r.xw.Spoil(showing, fault))
		h.respond(showing)
		h.comeBack().wantAnotherChoice("national eID", cause)
	}
	showWith("revoked", "revoked")
	wantUp("1")

	showWith("list-down", "its status list")
	wantUp("0")
	report := r.admin("/status").Body.String()
	testenv.Contains(t, report, "xw-pid: its status list")
	if strings.Contains(report, r.xw.StatusURL) {
		t.Error("/status has the list's address, which may be one person's")
	}
	equal(t, "/readyz", r.admin("/readyz").Code, 200)

	r.visit().begin().openWallet(r.xw).show(mock.SDJWT, nil).released()
	wantUp("1")
}
