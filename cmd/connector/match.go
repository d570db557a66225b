package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"time"

	"github.com/spf13/cobra"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/matching/register"
	"example.org/eidas-connector/internal/ops/logsink"
	"example.org/eidas-connector/internal/server"
)

func matchCommand() *cobra.Command {
	parent := group("match", "Run a matching service over a register of people")
	add := func(use, short string, args int, do matchJob) {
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
	add(
		"block ID",
		"Keep those linked to one of the register's ids from matching again",
		1,
		changeLinks("blocked", (*register.Links).Block),
	)
	add(
		"unlink ID",
		"Remove the links and blocks for one of the register's ids",
		1,
		changeLinks("removed", (*register.Links).Remove),
	)
	return parent
}

func serveMatching(command *cobra.Command, settings *config.MatchingService, _ []string) error {
	sink := logsink.New(command.ErrOrStderr())
	defer sink.Close()
	log := slog.New(slog.NewJSONHandler(sink, nil))
	service, err := server.NewMatchingService(command.Context(), settings, server.Environment{Log: log, Now: time.Now})
	if err != nil {
		return err
	}
	defer service.Close()
	return service.ListenAndServe(command.Context())
}

type matchJob func(*cobra.Command, *config.MatchingService, []string) error

func changeLinks(done string, change func(*register.Links, context.Context, string) (int64, error)) matchJob {
	return func(command *cobra.Command, settings *config.MatchingService, args []string) error {
		links := register.NewLinks(string(settings.DataDir))
		defer links.Close()
		count, err := change(links, command.Context(), args[0])
		if err == nil && count == 0 {
			err = errors.New("there is no link to that id")
		} else if err == nil {
			fmt.Fprintln(command.OutOrStdout(), count, done)
		}
		return err
	}
}
