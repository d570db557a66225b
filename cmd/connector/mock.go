package main

import (
	"fmt"
	"log/slog"
	"net"

	"github.com/spf13/cobra"

	"example.org/eidas-connector/internal/bindings"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/mock"
	"example.org/eidas-connector/internal/server"
)

func mockCommand() *cobra.Command {
	idm := &cobra.Command{
		Use:   "idm FILE --cert FILE --client-id ID",
		Short: "Serve a CSV file of bindings as the Identity Matching API, with a token endpoint at /token",
		Args:  cobra.ExactArgs(1),
	}
	certificateFile := requiredFlag(idm, "cert", "the certificate of the key that the connector signs tokens with")
	clientID := requiredFlag(idm, "client-id", "the connector's client ID, by default its IdP entityID")
	address := idm.Flags().String("listen", "127.0.0.1:8090", "the address to serve on")
	idm.RunE = job(func(command *cobra.Command, args []string) error {
		file, err := bindings.OpenFile(args[0])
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
		api := &mock.IDM{URL: "http://" + listener.Addr().String(), ClientID: *clientID, ClientKey: certificates[0].Key, Bindings: file.Table()}
		fmt.Fprintln(command.OutOrStdout(), "Set binding.idm.url to", api.URL)
		return server.Serve(command.Context(), slog.New(slog.DiscardHandler), server.Site{Listener: listener, Handler: api.Handler()})
	})
	parent := group("mock", "Run a mock of a service that the connector calls")
	parent.AddCommand(idm)
	return parent
}
