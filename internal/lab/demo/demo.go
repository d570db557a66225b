// Package demo runs a connector with mock member states, SPs and a matching
// service, all on loopback. The user can add services of their own.
package demo

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"net"
	"slices"
	"sync"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testbed"
	"example.org/eidas-connector/internal/server"
	"example.org/eidas-connector/internal/server/scaffold"
)

// Two of XA's personas have a binding. The numbers have the serial 000, so that they are nobody's.
const (
	bindings = `prid,personalIdentityNumber,binding
XA:1234567890,198005170009,http://id.swedenconnect.se/id-binding/process/populationregister
XA:0ab-000123,199211030003,http://id.swedenconnect.se/id-binding/process/swedish-eid
`
	// Alfa is here under her former surname, and Vita has a namesake.
	register = `id,givenName,surname,dateOfBirth,customerNumber
198005170009,Alfa,Example,1980-05-17,1001
199211030003,Vita,Dokimi,1992-11-03,1002
199211630000,Víta,DOKIMI,1992-11-03,1003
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
metadata: {poll: 200ms}
oidc: {federation: {signing: {cert: keys/federation.crt, key: keys/federation.key}}}
binding: {source: matching, file: bindings.csv, matching: {service: "%s/metadata"}}
`
)

// Tour says what there is to try.
const Tour = `In XA, Alfa and Vita have a Swedish number. From another country, Alfa can link 19800517-0009.
The service with a matching service asks Vita for a customer number: 1002.
XH, outside eIDAS, is offered at the levels that take any eID.
XW has a wallet, and XG has one beside its node.`

// Demo is a running federation.
type Demo struct {
	// URL is the SPs' start page.
	URL string

	// Connector has the addresses that a service needs.
	Connector mock.Target
	*testbed.Bed

	matchingURL string
	following   sync.WaitGroup
}

// Run starts the federation, calls use, and stops it when use returns.
func Run(ctx context.Context, log *slog.Logger, options Options, use func(*Demo) error) error {
	bed, err := testbed.New(log)
	if err != nil {
		return err
	}
	defer bed.Close()
	bed.Advise = advise
	peers, peersErr := bed.Listen(ctx)
	matching, matchingErr := bed.Listen(ctx)
	connector, err := bed.ListenOn(ctx, cmp.Or(options.Listen, "127.0.0.1:0"))
	if err := cmp.Or(peersErr, matchingErr, err); err != nil {
		return err
	}
	base := "http://" + connector.Addr().String() + "/idp"
	if host, _, _ := net.SplitHostPort(options.Listen); host != "" {
		_, port, _ := net.SplitHostPort(connector.Addr().String())
		base = "http://" + net.JoinHostPort(host, port)
	}
	d := &Demo{
		URL:         "http://" + peers.Addr().String(),
		Connector:   mock.TargetAt(base),
		Bed:         bed,
		matchingURL: "http://" + matching.Addr().String(),
	}
	ctx, stop := context.WithCancel(ctx)
	defer d.following.Wait()
	defer stop()
	if err := d.start(ctx, options, peers, connector, matching); err != nil {
		return err
	}
	return use(d)
}

func (d *Demo) start(ctx context.Context, options Options, peers, connector, matching net.Listener) error {
	own, err := d.ownSettings(ctx, options)
	if err != nil {
		return err
	}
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
		federation.AddUsualIssuers(d.URL),
		federation.Write(d.Folder, false),
		d.WriteKey("federation", keys.P256),
		d.Write("bindings.csv", []byte(bindings)),
		d.Write("register.csv", []byte(register)),
		d.Write("matching.yaml", fmt.Appendf(nil, matchingSettings, d.matchingURL)),
		d.Configure(
			d.Connector.Issuer,
			scaffold.Keys{National: keys.RSA2048, EIDAS: keys.P256, Wallet: true},
			fmt.Sprintf(connectorSettings, d.matchingURL)+own,
		),
	); err != nil {
		return err
	}
	if options.KeyFolder != "" {
		if err := d.keepKeys(options.KeyFolder); err != nil {
			return fmt.Errorf("keeping the keys in %s: %w", options.KeyFolder, err)
		}
	}
	d.Add(server.Site{Listener: peers, Handler: federation.Handler(d.Connector, mock.NewBrowser())})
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
	return d.download(ctx, d.Connector.IDPMetadata, "connector.xml")
}

func (d *Demo) download(ctx context.Context, address, name string) error {
	page, err := mock.NewBrowser().Get(ctx, address)
	if err != nil {
		return err
	}
	return d.Write(name, []byte(page.Body))
}

// LogIn clicks through one login from a country, and returns what the SP received: rows of a name and its value.
func (d *Demo) LogIn(ctx context.Context, country string) ([][]string, error) {
	browser := mock.NewBrowser()
	buttons := []mock.Button{
		{Name: "country", Value: country}, {Name: "persona", Value: "0"}, {Name: "action", Value: "accept"},
	}
	page, err := browser.Get(ctx, d.URL)
	if err == nil {
		page, err = page.Press(ctx, "level", "eidas-nf-sub")
	}
	if err == nil {
		page, err = page.Click(ctx, buttons...)
	}
	if err == nil && page.Links["wallet-link"] != "" {
		page, err = browser.Get(ctx, page.Links["wallet-link"])
		if err == nil {
			page, err = page.Click(ctx, buttons...)
		}
	}
	if err != nil {
		return nil, err
	}
	if len(page.Tables["received"]) == 0 {
		return nil, fmt.Errorf("the SP received no attributes:\n%s", page.Body)
	}
	return page.Tables["received"], nil
}
