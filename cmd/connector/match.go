package main

import (
	"errors"
	"fmt"
	"log/slog"
	"os"
	"time"

	"github.com/spf13/cobra"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/register"
	"example.org/eidas-connector/internal/server"
)

func matchCommand() *cobra.Command {
	parent := group("match", "Run a matching service over a register of people")
	add := func(use, short string, args int, do func(*cobra.Command, *config.MatchingService, []string) error) {
		command := &cobra.Command{Use: use + " --config FILE", Short: short, Args: cobra.ExactArgs(args)}
		file := requiredFlag(command, "config", "the matching service's configuration file")
		command.RunE = job(func(command *cobra.Command, args []string) error {
			settings, err := config.LoadMatchingService(*file, os.Environ())
			if err != nil {
				return err
			}
			return do(command, settings, args)
		})
		parent.AddCommand(command)
	}
	add("serve", "Answer a connector's queries", 0, serveMatching)
	add("unlink ID", "Remove the links to one of the register's ids, after a wrong match", 1, unlink)
	return parent
}

func serveMatching(command *cobra.Command, settings *config.MatchingService, _ []string) error {
	log := slog.New(slog.NewJSONHandler(command.ErrOrStderr(), nil))
	service, err := server.NewMatchingService(command.Context(), settings, server.Environment{Log: log, Now: time.Now})
	if err != nil {
		return err
	}
	defer service.Close()
	return service.ListenAndServe(command.Context())
}

func unlink(command *cobra.Command, settings *config.MatchingService, args []string) error {
	links := register.NewLinks(string(settings.DataDir))
	defer links.Close()
	count, err := links.Remove(command.Context(), args[0])
	if err == nil && count == 0 {
		err = errors.New("there is no link to that id")
	} else if err == nil {
		fmt.Fprintf(command.OutOrStdout(), "%d removed\n", count)
	}
	return err
}
