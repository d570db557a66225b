// Package demo runs a connector with mock member states, SPs and a matching
// service, all on loopback and with throwaway keys.
package demo

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"net"
	"slices"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testbed"
	"example.org/eidas-connector/internal/server"
	"example.org/eidas-connector/internal/server/scaffold"
)

// The numbers are from the specifications' examples. Two of XA's personas have a binding.
const (
	bindings = `prid,personalIdentityNumber,binding
XA:1234567890,195006262546,http://id.swedenconnect.se/id-binding/process/populationregister
XA:0ab-000123,197010632391,http://id.swedenconnect.se/id-binding/process/swedish-eid
`
	// Alfa is here under her former surname, and Vita has a namesake.
	register = `id,givenName,surname,dateOfBirth,customerNumber
195006262546,Alfa,Example,1980-05-17,1001
197010632391,Vita,Dokimi,1992-11-03,1002
197309069289,Víta,DOKIMI,1992-11-03,1003
`
	matchingSettings = `base_url: %s
signing: {cert: mock/matching.crt, key: mock/matching.key}
encryption: {cert: mock/matching.crt, key: mock/matching.key}
connectors: {location: connector.xml}
identity_providers: {location: countries.xml, trust: signer.crt}
metadata: {poll: 50ms}
register: register.csv
entered_attribute: customerNumber
`
	connectorSettings = `national: {metadata: [{location: matching.xml}]}
oidc: {federation: {signing: {cert: keys/federation.crt, key: keys/federation.key}}}
binding: {source: matching, file: bindings.csv, matching: {service: "%s/metadata"}}
`
)

// Tour says what there is to try.
const Tour = `In XA, Alfa and Vita have a Swedish number. From another country, Alfa can link 19500626-2546.
The service with a matching service asks Vita for a customer number: 1002.
XH, outside eIDAS, is offered at the levels that take any eID.`

// Demo is a running federation.
type Demo struct {
	// URL is the SPs' start page.
	URL string

	*testbed.Bed
	connectorURL, matchingURL string
}

// Run starts the federation, calls use, and stops it when use returns.
func Run(ctx context.Context, log *slog.Logger, use func(*Demo) error) error {
	bed, err := testbed.New(log)
	if err != nil {
		return err
	}
	defer bed.Close()
	var listeners [3]net.Listener
	for i := range listeners {
		listeners[i], err = bed.Listen(ctx)
		if err != nil {
			return err
		}
	}
	address := func(i int) string { return "http://" + listeners[i].Addr().String() }
	d := &Demo{URL: address(0), Bed: bed, connectorURL: address(1) + "/idp", matchingURL: address(2)}
	if err := d.start(ctx, listeners[0], listeners[1], listeners[2]); err != nil {
		return err
	}
	return use(d)
}

func (d *Demo) start(ctx context.Context, peers, connector, matching net.Listener) error {
	services := append(slices.Clone(mock.Services), mock.Service{
		Name:       "matched",
		About:      "A service with a matching service of its own",
		Categories: []string{"http://id.swedenconnect.se/ec/1.0/loa3-name", mock.PublicCategory},
		Settings: fmt.Sprintf(
			`matching: {service: "%s/metadata", entered_attribute: customerNumber, label: {sv: Kundnummer, en: Customer number}}`,
			d.matchingURL,
		),
	})
	federation, err := mock.NewFederation(d.URL, d.Path("mock"), mock.BuiltIn(), services)
	if err != nil {
		return err
	}
	matchingKey, err := federation.Key("matching", keys.P256)
	federation.Providers[len(services)-1].MatchingService = matchingKey.Certificate
	// The SPs are stock crewjam/saml, which can verify RSA only.
	if err := cmp.Or(
		err,
		federation.AddUsualClients(),
		federation.Write(d.Folder, false),
		d.WriteKey("federation", keys.P256),
		d.Write("bindings.csv", []byte(bindings)),
		d.Write("register.csv", []byte(register)),
		d.Write("matching.yaml", fmt.Appendf(nil, matchingSettings, d.matchingURL)),
		d.Configure(
			d.connectorURL,
			scaffold.Keys{National: keys.RSA2048, EIDAS: keys.P256},
			fmt.Sprintf(connectorSettings, d.matchingURL),
		),
	); err != nil {
		return err
	}
	d.Add(server.Site{Listener: peers, Handler: federation.Handler(mock.TargetAt(d.connectorURL), mock.NewBrowser())})
	// Each of the two needs the other's metadata. The matching service finds the connector's a moment later.
	quiet := d.Log
	d.Log = slog.New(slog.DiscardHandler)
	err = d.AddMatchingService(ctx, "matching.yaml", matching)
	d.Log = quiet
	if err == nil {
		err = d.download(ctx, d.matchingURL+"/metadata", "matching.xml")
	}
	if err == nil {
		err = d.AddConnector(ctx, connector)
	}
	if err != nil {
		return err
	}
	return d.download(ctx, mock.TargetAt(d.connectorURL).IDPMetadata, "connector.xml")
}

func (d *Demo) download(ctx context.Context, address, name string) error {
	page, err := mock.NewBrowser().Get(ctx, address)
	if err != nil {
		return err
	}
	return d.Write(name, []byte(page.Body))
}

// LogIn clicks through one login, and returns what the SP received: rows of a name and its value.
func (d *Demo) LogIn(ctx context.Context) ([][]string, error) {
	page, err := mock.NewBrowser().Get(ctx, d.URL)
	if err == nil {
		page, err = page.Press(ctx, "level", "eidas-nf-sub")
	}
	if err == nil {
		page, err = page.Click(
			ctx,
			mock.Button{Name: "country", Value: "XA"},
			mock.Button{Name: "persona", Value: "0"},
			mock.Button{Name: "action", Value: "accept"},
		)
	}
	if err != nil {
		return nil, err
	}
	if len(page.Tables["received"]) == 0 {
		return nil, fmt.Errorf("the SP received no attributes:\n%s", page.Body)
	}
	return page.Tables["received"], nil
}
