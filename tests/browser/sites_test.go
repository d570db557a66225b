// Package browser tests the pages in Chromium. The SP, the connector and the
// member states are on three loopback addresses, which are three sites to a browser.
package browser

import (
	"io"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/server"
	"example.org/eidas-connector/internal/server/scaffold"
)

type sites struct {
	sp, connector, states string
	// issuer is the PID provider of France, which has a node too.
	issuer *mock.Issuer
}

func site(t *testing.T, host string) (string, *http.ServeMux) {
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", host+":0")
	if err != nil {
		testenv.Missing(t, "the loopback address "+host)
	}
	routes := http.NewServeMux()
	served := &httptest.Server{Listener: listener, Config: &http.Server{Handler: routes}}
	served.Start()
	t.Cleanup(served.Close)
	return served.URL, routes
}

func startSites(t *testing.T, env ...string) (s sites) {
	var spRoutes, connectorRoutes, stateRoutes *http.ServeMux
	s.connector, connectorRoutes = site(t, "127.0.0.1")
	s.sp, spRoutes = site(t, "127.0.0.2")
	s.states, stateRoutes = site(t, "127.0.0.3")
	folder := t.TempDir()
	testenv.Must(scaffold.Write(folder, s.connector, scaffold.Keys{National: keys.RSA2048, EIDAS: keys.P256, Wallet: true}))
	s.issuer = testenv.Must(mock.NewIssuer("FR", "", testenv.Key(keys.P256, "CA"), testenv.Key(keys.P256, "signer")))
	testenv.Write(t, folder, "fr.crt", s.issuer.CA.CertificatePEM())
	written := string(testenv.Read(t, filepath.Join(folder, scaffold.ConfigFile)))
	testenv.Write(t, folder, scaffold.ConfigFile, strings.Replace(written, "\nwallet:\n",
		"\nwallet:\n  providers: {fr: {country: FR, trust: fr.crt, level: eidas-nf-high}}\n", 1))
	testenv.Write(t, folder, "bindings.csv", "prid,personalIdentityNumber,binding\nDE:1234567890,195006262546,urn:x:a\n")

	var service mock.TestService
	for _, path := range []string{"/login-service", "/signature-service"} {
		sp := testenv.Must(mock.NewServiceProvider(s.sp+path, testenv.Key(keys.RSA2048, "SP")))
		service.Providers = append(service.Providers, sp)
		if path == "/signature-service" {
			sp.Categories = append(sp.Categories, mock.SignatureCategory)
		}
		testenv.Write(t, folder, scaffold.ProvidersFolder+path+".xml", xmltree.Marshal(sp.Metadata()))
	}
	spRoutes.Handle("/", service.Handler())
	var states []*mock.MemberState
	for code := range strings.FieldsSeq("AT BE BG CY CZ DE DK EE EL ES FI FR HR HU IE IS IT LI LT LU LV MT NL NO PL PT RO SI SK") {
		level := eidas.Level{Assurance: eidas.High, Notified: code != "IE" && code != "IS"}
		state := mock.NewMemberState(eidas.Country(code), s.states+"/"+code, testenv.Key(keys.P256, code), level)
		states = append(states, state)
		stateRoutes.Handle("/"+code+"/", http.StripPrefix("/"+code, state.Handler()))
		testenv.Write(t, folder, scaffold.CountriesFolder+"/"+code+".xml", xmltree.Marshal(state.Metadata()))
	}

	env = append(env, "CONNECTOR_BINDING_FILE=bindings.csv", "CONNECTOR_PAGES_ACCESSIBILITY_URL="+s.sp+"/",
		"CONNECTOR_PAGES_PRIVACY_URL="+s.sp+"/", "CONNECTOR_ORGANIZATION_DISPLAY_NAME_EN=The Example Agency", "CONNECTOR_ORGANIZATION_SUPPORT_EMAIL=help@example.se")
	settings := testenv.Must(config.Load(filepath.Join(folder, scaffold.ConfigFile), env))
	connector := testenv.Must(server.New(t.Context(), settings, server.Environment{Log: slog.New(slog.DiscardHandler), Now: time.Now, AuditStream: io.Discard}))
	t.Cleanup(connector.Close)
	connector.AwaitMetadata(t.Context())
	connectorRoutes.Handle("/", connector.Public)

	get := func(path string) []byte {
		return []byte(testenv.Must(mock.NewBrowser().Get(t.Context(), s.connector+path)).Body)
	}
	for _, sp := range service.Providers {
		testenv.OK(t, sp.Trust(get("/metadata/idp.xml")))
	}
	for _, state := range states {
		testenv.OK(t, state.Trust(get("/metadata/sp")))
	}
	return s
}
