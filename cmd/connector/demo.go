package main

import (
	"fmt"
	"io"
	"log/slog"
	"net"

	"github.com/spf13/cobra"

	"example.org/eidas-connector/internal/lab/demo"
	"example.org/eidas-connector/internal/trust"
)

func demoCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "demo",
		Short: "Run one login against mock peers on loopback, then serve for a browser",
		Long: `Run one login against mock peers on loopback, then serve for a browser.

To try a service of your own, give --listen, and its metadata or its client file.
Changes to those are picked up while the demo runs.`,
		Args: cobra.NoArgs,
	}
	var options demo.Options
	flags := command.Flags()
	once := flags.Bool("once", false, "exit after the login")
	byWallet := flags.Bool("wallet", false, "make that login with a wallet")
	flags.StringVar(&options.Listen, "listen", "", "a fixed loopback address for the connector, as in 127.0.0.1:8800")
	folder := flags.String("dir", "demo-data", "with --listen, the folder that keeps the keys between runs")
	flags.StringArrayVar(&options.ServiceMetadata, "sp-metadata", nil, "the file or URL of your SP's SAML metadata")
	flags.StringArrayVar(&options.Clients, "client", nil, "the JSON file of your OpenID client")
	command.PreRunE = func(*cobra.Command, []string) error {
		if options.Listen == "" {
			return nil
		}
		options.KeyFolder = *folder
		if host, _, err := net.SplitHostPort(options.Listen); err != nil || !trust.IsLoopback(host) {
			return fmt.Errorf("--listen %q is not a loopback address, such as 127.0.0.1:8800", options.Listen)
		}
		return nil
	}
	command.RunE = job(func(command *cobra.Command, _ []string) error {
		ctx, out := command.Context(), command.OutOrStdout()
		log := slog.New(slog.NewTextHandler(command.ErrOrStderr(), &slog.HandlerOptions{Level: slog.LevelWarn}))
		country, way := "XA", "logged in"
		if *byWallet {
			country, way = "XW", "logged in with a wallet"
		}
		return demo.Run(ctx, log, options, func(running *demo.Demo) error {
			rows, err := running.LogIn(ctx, country)
			if err != nil {
				return err
			}
			fmt.Fprintf(out, "A fictional citizen of the test country %s %s. The SP received:\n\n", country, way)
			for _, row := range rows {
				printAttribute(out, row[0], row[1])
			}
			printAddresses(out, running, options)
			if *once {
				return nil
			}
			if options.ServiceMetadata == nil && options.Clients == nil {
				fmt.Fprintf(out, "\nOpen %s/ to log in yourself.", running.URL)
			} else {
				fmt.Fprintf(out, "\nLog in from your own service. The demo's own are at %s/.", running.URL)
			}
			fmt.Fprintf(out, " Ctrl-C stops the demo.\n%s\n", demo.Tour)
			<-ctx.Done()
			return nil
		})
	})
	return command
}

func printAddresses(out io.Writer, running *demo.Demo, options demo.Options) {
	if options.Listen == "" && options.ServiceMetadata == nil && options.Clients == nil {
		return
	}
	fmt.Fprintf(out, "\nGive your SAML service this IdP metadata:  %s\n", running.Connector.IDPMetadata)
	fmt.Fprintf(out, "Give your OpenID client this issuer:       %s\n", running.Connector.Issuer)
	if options.Listen == "" {
		fmt.Fprintln(out, "The address and the keys are new at each run. With --listen 127.0.0.1:8800 they stay.")
	} else {
		fmt.Fprintf(out, "The keys are kept in %s.\n", options.KeyFolder)
	}
}
