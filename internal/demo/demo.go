// Package demo runs a connector with mock member states and an SP, all on
// loopback and with throwaway keys.
package demo

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"time"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/mock"
	"example.org/eidas-connector/internal/scaffold"
	"example.org/eidas-connector/internal/server"
	"example.org/eidas-connector/internal/web"
	"example.org/eidas-connector/internal/xmltree"
)

const policy = `policy:
  XA: {algorithm: default-eIDAS, persistenceClass: A}
  XB: {algorithm: colresist-eIDAS, persistenceClass: B}
`

// Two of XA's personas have a binding, with numbers from the specifications' examples.
const bindings = `prid,personalIdentityNumber,binding
XA:1234567890,195006262546,http://id.swedenconnect.se/id-binding/process/populationregister
XA:0ab-000123,197010632391,http://id.swedenconnect.se/id-binding/process/swedish-eid
`

var countries = []struct {
	code  eidas.Country
	level eidas.Level
}{
	{"XA", eidas.Level{Assurance: eidas.High, Notified: true}},
	{"XB", eidas.Level{Assurance: eidas.Substantial, Notified: true}},
	{"XC", eidas.Level{Assurance: eidas.Substantial}},
}

var serviceKinds = []struct {
	path, label string
	categories  []string
}{
	{"", "A public service", []string{mock.EidasCategory, mock.PublicCategory, attrsets.CoordinationCategory}},
	{"/private", "A private service that asks for the name alone", []string{"http://id.swedenconnect.se/ec/1.0/loa3-name", mock.PrivateCategory}},
	{"/signature", "A signature service", []string{mock.EidasCategory, mock.PublicCategory, mock.SignatureCategory}},
}

// Demo is a running federation.
type Demo struct {
	// URL is the SP's start page.
	URL string

	folder       string
	connectorURL string
	peers        *http.ServeMux
	service      mock.TestService
	states       []*mock.MemberState
}

// Run starts the federation, calls use, and stops it when use returns.
func Run(ctx context.Context, log *slog.Logger, use func(*Demo) error) error {
	folder, err := os.MkdirTemp("", "connector-demo-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	var listeners [2]net.Listener
	for i := range listeners {
		if listeners[i], err = new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0"); err != nil {
			return err
		}
		defer listeners[i].Close()
	}
	d := &Demo{folder: folder, connectorURL: "http://" + listeners[0].Addr().String() + "/idp", peers: http.NewServeMux()}
	d.service.Journal = &mock.Journal{}
	connector, err := d.build(ctx, "http://"+listeners[1].Addr().String(), log)
	if err != nil {
		return err
	}
	defer connector.Close()

	ctx, stop := context.WithCancel(ctx)
	served := make(chan error, 1)
	go func() {
		served <- server.Serve(ctx, log, server.Site{Listener: listeners[0], Handler: connector.Public}, server.Site{Listener: listeners[1], Handler: d.peers})
	}()
	if err = d.introduceConnector(ctx); err == nil {
		err = use(d)
	}
	stop()
	return errors.Join(err, <-served)
}

// build sets the connector up as an operator would: init, then the peers' metadata in its folders.
func (d *Demo) build(ctx context.Context, peersURL string, log *slog.Logger) (*server.Server, error) {
	// The SP is stock crewjam/saml, which can verify RSA only.
	if _, err := scaffold.Write(d.folder, d.connectorURL, scaffold.Keys{National: keys.RSA2048, EIDAS: keys.P256}); err != nil {
		return nil, err
	}
	if err := errors.Join(d.write(scaffold.PolicyFile, []byte(policy)), d.write("bindings.csv", []byte(bindings)),
		d.addServiceProvider(peersURL), d.addMemberStates(peersURL)); err != nil {
		return nil, err
	}
	settings, err := config.Load(filepath.Join(d.folder, scaffold.ConfigFile), []string{"CONNECTOR_BINDING_FILE=bindings.csv"})
	if err != nil {
		return nil, err
	}
	connector, err := server.New(ctx, settings, server.Environment{Log: log, Now: time.Now, AuditStream: io.Discard})
	if err != nil {
		return nil, err
	}
	connector.AwaitMetadata(ctx)
	return connector, nil
}

func (d *Demo) write(name string, content []byte) error {
	return os.WriteFile(filepath.Join(d.folder, name), content, 0o600)
}

func (d *Demo) addServiceProvider(peersURL string) error {
	pair, err := keys.Generate(keys.RSA2048, "demo SP")
	if err != nil {
		return err
	}
	for i, kind := range serviceKinds {
		sp, err := mock.NewServiceProvider(peersURL+kind.path, pair)
		if err != nil {
			return err
		}
		sp.Kind, sp.Categories = kind.label, kind.categories
		d.service.Providers = append(d.service.Providers, sp)
		if err := d.write(fmt.Sprintf("%s/%d.xml", scaffold.ProvidersFolder, i), xmltree.Marshal(sp.Metadata())); err != nil {
			return err
		}
	}
	d.URL = peersURL + "/"
	d.peers.Handle("/", d.service.Handler())
	return nil
}

func (d *Demo) addMemberStates(peersURL string) error {
	for _, country := range countries {
		pair, err := keys.Generate(keys.P256, "demo "+string(country.code))
		if err != nil {
			return err
		}
		path := "/" + string(country.code)
		state := mock.NewMemberState(country.code, peersURL+path, pair, country.level)
		state.Journal = d.service.Journal
		d.states = append(d.states, state)
		d.peers.Handle(path+"/", http.StripPrefix(path, state.Handler()))
		if err := d.write(scaffold.CountriesFolder+path+".xml", xmltree.Marshal(state.Metadata())); err != nil {
			return err
		}
	}
	return nil
}

func (d *Demo) introduceConnector(ctx context.Context) error {
	browser := mock.NewBrowser()
	idp, err := browser.Get(ctx, d.connectorURL+web.IDPMetadataPath)
	if err != nil {
		return err
	}
	connector, err := browser.Get(ctx, d.connectorURL+web.SPMetadataPath)
	if err != nil {
		return err
	}
	for _, sp := range d.service.Providers {
		err = errors.Join(err, sp.Trust([]byte(idp.Body)))
	}
	for _, state := range d.states {
		err = errors.Join(err, state.Trust([]byte(connector.Body)))
	}
	return err
}

// LogIn clicks through one login, and returns the rows of the SP's last page: a
// name and its value.
func (d *Demo) LogIn(ctx context.Context) ([][]string, error) {
	page, err := mock.NewBrowser().Get(ctx, d.URL)
	if err == nil {
		page, err = page.Press(ctx, "level", "eidas-nf-sub")
	}
	if err == nil {
		page, err = page.Click(ctx, mock.Button{Name: "country", Value: "XA"}, mock.Button{Name: "persona", Value: "0"}, mock.Button{Name: "action", Value: "accept"})
	}
	if err != nil {
		return nil, err
	}
	if len(page.Tables["received"]) == 0 {
		return nil, fmt.Errorf("the SP received no attributes:\n%s", page.Body)
	}
	return page.Tables["received"], nil
}
