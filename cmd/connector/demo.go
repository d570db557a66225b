package main

import (
	"fmt"
	"log/slog"

	"github.com/spf13/cobra"

	"example.org/eidas-connector/internal/lab/demo"
)

func demoCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "demo",
		Short: "Run one login against mock peers on loopback, then serve for a browser",
		Args:  cobra.NoArgs,
	}
	once := command.Flags().Bool("once", false, "exit after the login")
	command.RunE = job(func(command *cobra.Command, _ []string) error {
		ctx, out := command.Context(), command.OutOrStdout()
		log := slog.New(slog.NewTextHandler(command.ErrOrStderr(), &slog.HandlerOptions{Level: slog.LevelWarn}))
		return demo.Run(ctx, log, func(running *demo.Demo) error {
			rows, err := running.LogIn(ctx)
			if err != nil {
				return err
			}
			fmt.Fprint(out, "A fictional citizen of the test country XA logged in. The SP received:\n\n")
			for _, row := range rows {
				printAttribute(out, row[0], row[1])
			}
			if !*once {
				fmt.Fprintf(out, "\nOpen %s/ to log in yourself. Ctrl-C stops the demo.\n%s\n", running.URL, demo.Tour)
				<-ctx.Done()
			}
			return nil
		})
	})
	return command
}
