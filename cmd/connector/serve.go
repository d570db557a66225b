package main

import (
	"log/slog"
	"os"
	"os/signal"
	"runtime/pprof"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/ops/logsink"
	"example.org/eidas-connector/internal/ops/telemetry"
	"example.org/eidas-connector/internal/server"
	"example.org/eidas-connector/internal/store/redisconn"
)

func serveCommand() *cobra.Command {
	command := &cobra.Command{Use: "serve --config FILE", Short: "Run the proxy", Args: cobra.NoArgs}
	file := requiredFlag(command, "config", "the configuration file")
	profile := command.Flags().String("cpu-profile", "", "write a CPU profile of the whole run to this file")
	command.RunE = job(func(command *cobra.Command, _ []string) error {
		stopProfile, err := startProfile(*profile)
		if err != nil {
			return err
		}
		defer stopProfile()
		settings, err := config.Load(*file, os.Environ())
		if err != nil {
			return err
		}
		var level slog.Level
		if err := level.UnmarshalText([]byte(settings.LogLevel)); err != nil {
			return err
		}
		sink := logsink.New(command.ErrOrStderr())
		defer sink.Close()
		log := slog.New(slog.NewJSONHandler(sink, &slog.HandlerOptions{Level: level}))
		redisconn.LogTo(log)
		signal.Ignore(syscall.SIGPIPE) // a closed stdout is then an audit error, not a crash
		tracing := telemetry.StartTracing(command.Context(), log)
		defer tracing.Stop()
		connector, err := server.New(command.Context(), settings, server.Environment{
			Log:            log,
			Now:            time.Now,
			AuditStream:    command.OutOrStdout(),
			LogProblem:     sink.Problem,
			TracingProblem: tracing.Problem,
		})
		if err != nil {
			return err
		}
		defer connector.Close()
		go server.TuneCollector(command.Context())
		return connector.ListenAndServe(command.Context())
	})
	return command
}

// startProfile does nothing for an empty path.
func startProfile(path string) (stop func(), _ error) {
	if path == "" {
		return func() {}, nil
	}
	file, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	return func() {
		pprof.StopCPUProfile()
		_ = file.Close() // a profile that is cut can't be read, and so shows
	}, pprof.StartCPUProfile(file)
}
