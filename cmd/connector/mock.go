package main

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"path/filepath"

	"github.com/spf13/cobra"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/numbers"
	"example.org/eidas-connector/internal/server"
	"example.org/eidas-connector/internal/trust"
)

func mockCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "mock [--config FILE]",
		Short: "Run mock member states and a test SP for a connector to talk to",
		Args:  cobra.NoArgs,
	}
	file := command.Flags().
		String("config", "", "the mocks' configuration file; without it, the built-in countries on 127.0.0.1:8090")
	connector := command.Flags().String("connector", "", "the connector's base URL, in place of the file's")
	prepare := command.Flags().Bool("prepare", false, "write the keys and what the connector must trust, and exit")
	command.RunE = job(func(command *cobra.Command, _ []string) error {
		settings, err := config.LoadMock(*file)
		if err != nil {
			return err
		}
		settings.Connector.BaseURL = cmp.Or(*connector, settings.Connector.BaseURL)
		return runMocks(command, settings, *prepare)
	})
	command.AddCommand(idmCommand())
	return command
}

func runMocks(command *cobra.Command, settings *config.Mock, prepare bool) error {
	countries, folder := mock.BuiltIn(), string(settings.DataDir)
	if settings.Countries != nil {
		clear(countries)
	}
	for code, country := range settings.Countries {
		countries[code] = cmp.Or(country.Kind, mock.Kinds[0].Name)
	}
	federation, err := mock.NewFederation(settings.BaseURL, filepath.Join(folder, "keys"), countries, mock.Services)
	if err != nil {
		return err
	}
	// A connector takes no redirect URI, trust anchor or status list over plain http from another host.
	if trust.CheckSecureURL(settings.BaseURL) == nil {
		if err := cmp.Or(federation.AddUsualClients(), federation.AddUsualIssuers(settings.BaseURL)); err != nil {
			return err
		}
	}
	browser, out := mock.NewBrowser(), command.OutOrStdout()
	if err := errors.Join(
		federation.Write(folder, true),
		browser.TrustCAs(string(settings.Connector.CAFile)),
	); err != nil {
		return err
	}
	for _, state := range federation.States {
		fmt.Fprintf(out, "%s  %-13s %s\n", state.Country, state.Kind.Name, state.EntityID())
	}
	fmt.Fprintf(out, "\n%s has what the connector's configuration needs.\n", filepath.Join(folder, mock.SettingsFile))
	if federation.Clients != nil {
		fmt.Fprintf(out, "%s has what it needs for OpenID Connect.\n", filepath.Join(folder, mock.OpenIDSettingsFile))
		fmt.Fprintf(out, "%s has what it needs for wallets.\n", filepath.Join(folder, mock.WalletSettingsFile))
	}
	if prepare {
		return nil
	}
	listener, err := new(net.ListenConfig).Listen(command.Context(), "tcp", settings.Listen)
	if err != nil {
		return err
	}
	target := mock.TargetAt(settings.Connector.BaseURL)
	target.IDPMetadata = cmp.Or(
		string(settings.Connector.IDPMetadata),
		target.IDPMetadata,
	)
	target.SPMetadata = cmp.Or(
		string(settings.Connector.SPMetadata),
		target.SPMetadata,
	)
	fmt.Fprintf(out, "Open %s/ to log in through the connector of %s\n", settings.BaseURL, target.IDPMetadata)
	return server.Serve(
		command.Context(),
		slog.New(slog.DiscardHandler),
		server.Site{Listener: listener, Handler: federation.Handler(target, browser)},
	)
}

func idmCommand() *cobra.Command {
	idm := &cobra.Command{
		Use:   "idm FILE --cert FILE --client-id ID",
		Short: "Serve a CSV file of bindings as the Identity Matching API, with a token endpoint at /token",
		Args:  cobra.ExactArgs(1),
	}
	certificateFile := requiredFlag(idm, "cert", "the certificate of the key that the connector signs tokens with")
	clientID := requiredFlag(idm, "client-id", "the connector's client ID, by default its IdP entityID")
	address := idm.Flags().String("listen", "127.0.0.1:8090", "the address to serve on")
	idm.RunE = job(func(command *cobra.Command, args []string) error {
		file, err := numbers.OpenFile(args[0])
		if err != nil {
			return err
		}
		certificates, err := keys.LoadCertificates(*certificateFile)
		if err != nil {
			return err
		}
		listener, err := new(net.ListenConfig).Listen(command.Context(), "tcp", *address)
		if err != nil {
			return err
		}
		api := &mock.IDM{
			URL:       "http://" + listener.Addr().String(),
			ClientID:  *clientID,
			ClientKey: certificates[0].Key,
			Bindings:  file.Table(),
		}
		fmt.Fprintln(command.OutOrStdout(), "Set binding.idm.url to", api.URL)
		return server.Serve(
			command.Context(), slog.New(slog.DiscardHandler), server.Site{Listener: listener, Handler: api.Handler()},
		)
	})
	return idm
}
